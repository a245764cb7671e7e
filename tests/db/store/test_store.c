/* What the store guarantees for a result, and which files it refuses to open. The disk under it
 * counts its writes and syncs, and can fail any one of them. */
#include "station/lot/inspection.h"
#include "station/sim/sim_rig.h"
#include "tests/support/disk.h"
#include "tests/support/run.h"
#include "tests/support/synthetic.h"

#include <math.h>

static Settings settings_for(const char *database)
{
    return (Settings){.fixture = "sim", .exposure_scans = 10, .database = database};
}

static void begin_lot_with_bad_unit(Inspection *inspection, const char *database, uint32_t quantity)
{
    const Settings settings = settings_for(database);
    const LotRequest request = {.code = "L", .part = "GDOA0069W", .quantity = quantity};
    g_assert_true(inspection_prepare(inspection, &settings, &request, NULL));
    g_assert_true(inspection_begin(inspection, NULL));
    g_assert_true(sim_seat_sample(&inspection->rig, inspection->lot.code, 1,
                                  (const char *const[]){"1:missing-row=2", NULL}, false,
                                  &(Findings){0}, NULL));
}

/* Fails the first write of a lot's last unit, then the second, and so on. */
static void test_no_verdict_without_its_record(void)
{
    const char *database = scratch_path("lots.db");
    g_auto(Inspection) inspection;
    begin_lot_with_bad_unit(&inspection, database, 1);
    g_auto(Unit) unit = {0};
    int failures = 0;
    for (;; failures++) {
        g_autoptr(GError) error = NULL;
        disk_fail(failures, DISK_FULL, false);
        if (inspection_test(&inspection, 1, &(Operator){0}, &unit, &error))
            break;
        assert_holds(error->message, "sample 1 was not stored");
        g_assert_cmpint(unit.verdict, ==, VERDICT_RETEST);
        g_assert_cmpuint(unit.reading_count, ==, 0);
        g_assert_cmpint(inspection.lot.status, ==, LOT_OPEN);
        g_assert_cmpint(
            sqlite_number(database, "SELECT count(*) FROM attempts, lots WHERE status <> 'open'"),
            ==, 0);
    }
    /* Each attempt has other readings, so an earlier one may have needed a page more than the
     * last. */
    g_assert_cmpint(failures, >=, disk_log().calls);
    g_assert_cmpint(disk_log().unsynced, ==, 0);
    disk_repair();
    g_assert_cmpint(
        sqlite_number(database,
                      "SELECT count(*) FROM unit_results, lots WHERE status = 'rejected'"),
        ==, 1);
    g_assert_cmpint(sqlite_number(database, "SELECT count(*) FROM evidence"), ==, 2);
    g_assert_cmpint(
        sqlite_number(database, "SELECT instr(text, 'name = GDOA0069W') > 0 FROM part_files"), ==,
        1);
    g_assert_cmpint(
        sqlite_number(database, "SELECT integrity_check = 'ok' FROM pragma_integrity_check"), ==,
        1);
}

static void test_stored_results_cannot_be_changed(void)
{
    const char *database = scratch_path("lots.db");
    g_auto(Inspection) inspection;
    begin_lot_with_bad_unit(&inspection, database, 1);
    g_auto(Unit) unit = {0};
    g_assert_true(inspection_test(&inspection, 1, &(Operator){0}, &unit, NULL));
    /* A statement that is refused gives NAN. */
    g_assert_true(isnan(sqlite_number(database, "UPDATE attempts SET verdict = 'pass'")));
    g_assert_true(isnan(sqlite_number(database, "DELETE FROM findings")));
}

static void test_second_program_cannot_store_the_same_sample(void)
{
    const char *database = scratch_path("lots.db");
    g_auto(Inspection) first, second;
    begin_lot_with_bad_unit(&first, database, 5);
    begin_lot_with_bad_unit(&second, database, 5);
    g_auto(Unit) stored = {0}, refused = {0};
    g_autoptr(GError) error = NULL;
    g_assert_true(inspection_test(&first, 1, &(Operator){0}, &stored, NULL));
    g_assert_false(inspection_test(&second, 1, &(Operator){0}, &refused, &error));
    assert_holds(error->message, "already tested sample 1");
}

static void test_simulated_and_real_never_mix(void)
{
    g_auto(Inspection) inspection;
    begin_lot_with_bad_unit(&inspection, scratch_path("lots.db"), 5);
    Lot real = {.code = "R"};
    g_autoptr(GError) error = NULL;
    g_assert_false(store_put_lot(inspection.store, &real, NULL, &error));
    assert_holds(error->message, "never mixed");
}

static void expect_untouched(const char *path, const char *words)
{
    g_autofree char *before = NULL, *after = NULL;
    gsize size_before = 0, size_after = 0;
    g_autoptr(GError) error = NULL;
    g_file_get_contents(path, &before, &size_before, NULL);
    g_assert_null(store_open(path, true, &error));
    assert_holds(error->message, words);
    g_file_get_contents(path, &after, &size_after, NULL);
    g_assert_cmpmem(before, size_before, after, size_after);
}

static void test_text_file_is_refused_untouched(void)
{
    expect_untouched(scratch_file("lots.csv", "lot,part,supplier\n1,2,3\n"), "not a database");
}

static void test_foreign_database_is_refused_untouched(void)
{
    const char *foreign = scratch_path("other.db");
    sqlite_number(foreign, "CREATE TABLE t (x)");
    expect_untouched(foreign, "another program's");
}

static void test_newer_format_is_refused_untouched(void)
{
    const char *newer = scratch_path("newer.db");
    store_close(store_open(newer, true, NULL));
    sqlite_number(newer, "PRAGMA user_version = 999");
    expect_untouched(newer, "newer oledqc");
}

static void test_reading_does_not_make_a_file(void)
{
    const char *absent = scratch_path("absent.db");
    store_close(store_open(absent, false, NULL));
    g_assert_false(g_file_test(absent, G_FILE_TEST_EXISTS));
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    disk_install();
    g_test_add_func("/store/no-verdict-without-its-record", test_no_verdict_without_its_record);
    g_test_add_func("/store/stored-results-cannot-be-changed",
                    test_stored_results_cannot_be_changed);
    g_test_add_func("/store/second-program-cannot-store-the-same-sample",
                    test_second_program_cannot_store_the_same_sample);
    g_test_add_func("/store/simulated-and-real-never-mix", test_simulated_and_real_never_mix);
    g_test_add_func("/store/text-file-is-refused-untouched", test_text_file_is_refused_untouched);
    g_test_add_func("/store/foreign-database-is-refused-untouched",
                    test_foreign_database_is_refused_untouched);
    g_test_add_func("/store/newer-format-is-refused-untouched",
                    test_newer_format_is_refused_untouched);
    g_test_add_func("/store/reading-does-not-make-a-file", test_reading_does_not_make_a_file);
    return g_test_run();
}

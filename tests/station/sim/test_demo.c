/* The lots that `oledqc demo` makes. */
#include "station/sim/demo.h"
#include "tests/support/run.h"
#include "tests/support/synthetic.h"

static int lots_inspected;

static void count_lot(const Lot *lot G_GNUC_UNUSED)
{
    lots_inspected++;
}

/* Makes the demonstration with only one of its 24 past lots, to save time. */
static void make_short_demo(const char *database)
{
    const Settings settings = {.fixture = "sim", .exposure_scans = 10, .database = database};
    g_autoptr(GError) error = NULL;
    g_autoptr(Table) demo = demo_load(&error);
    g_assert_no_error(error);
    for (guint row = demo->rows->len; row-- > 0;) {
        if (*table_text(demo, row, DEMO_DAYS_AGO) &&
            !g_str_equal(table_text(demo, row, DEMO_LOT), "DEMO-17"))
            g_ptr_array_remove_index(demo->rows, row);
    }
    const bool made = demo_make(demo, &settings, count_lot, &error);
    g_assert_no_error(error);
    g_assert_true(made);
}

/* The tests share this database, since none of them changes it. */
static const char *demo_database(void)
{
    static const char *database;
    if (!database) {
        database = scratch_path("demo.db");
        make_short_demo(database);
    }
    return database;
}

static double count_pending_lots(void)
{
    return sqlite_number(demo_database(),
                         "SELECT count(*) FROM lot_results WHERE status = 'pending'");
}

static void test_trays_get_receipts(void)
{
    g_assert_cmpfloat(count_pending_lots(), ==, 4);
}

static void test_past_lot_is_dated_back(void)
{
    const char *days_ago =
        "SELECT round(julianday() - julianday(closed)) FROM lot_results WHERE failed = 2";
    g_assert_cmpfloat(sqlite_number(demo_database(), days_ago), ==, 36);
}

static void test_second_run_adds_nothing(void)
{
    make_short_demo(demo_database());
    g_assert_cmpint(lots_inspected, ==, 1);
    g_assert_cmpfloat(count_pending_lots(), ==, 4);
}

static void test_database_with_a_real_lot_is_refused(const void *lot_code)
{
    const char *db = scratch_path("own.db");
    g_autofree char *receipts =
        g_strdup_printf("lot,part,supplier,quantity,received\n%s,GDOA0069W,S,9,2026-01-01\n",
                        (const char *)lot_code);
    g_autoptr(Run) imported =
        run_oledqc("lots", "import", "--db", db, scratch_file("a.csv", receipts), NULL);
    g_assert_cmpint(imported->status, ==, 0);
    g_autoptr(Run) refused = run_oledqc("demo", "--db", db, NULL);
    g_assert_cmpint(refused->status, ==, 2);
    g_assert_cmpfloat(sqlite_number(db, "SELECT count(*) FROM people"), ==, 0);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/demo/trays-get-receipts", test_trays_get_receipts);
    g_test_add_func("/demo/past-lot-is-dated-back", test_past_lot_is_dated_back);
    g_test_add_func("/demo/second-run-adds-nothing", test_second_run_adds_nothing);
    g_test_add_data_func("/demo/real-lot-is-refused", "A",
                         test_database_with_a_real_lot_is_refused);
    g_test_add_data_func("/demo/real-lot-named-like-a-demo-lot-is-refused", "DEMO-BOARD-7",
                         test_database_with_a_real_lot_is_refused);
    return g_test_run();
}

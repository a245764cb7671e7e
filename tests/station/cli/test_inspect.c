/* Tests `oledqc inspect` on the virtual bench. */
#include "tests/support/cable.h"
#include "tests/support/cli_checks.h"

#include <gio/gio.h>

#define INSPECT(db, part, lot, quantity, ...)                                                      \
    run_oledqc("inspect", "--json", "--db", db, "--part", part, "--lot", lot, "--quantity",        \
               quantity, __VA_ARGS__)

static const json_t *last_line(const Run *run)
{
    return json_array_get(run->lines, json_array_size(run->lines) - 1);
}

/* Two lots of 810 in one database. They are inspected once, for all the tests that read them. */
static struct {
    const char *db;
    Run *accepted, *rejected;
} two_lots;

static void inspect_two_lots(void)
{
    if (two_lots.db)
        return;
    two_lots.db = scratch_path("lots.db");
    two_lots.accepted =
        INSPECT(two_lots.db, "GDOA0069W", "A", "810", "--sim-unit", "80:missing-row=3",
                "--sim-unit", "2:empty", "--sim-unit", "5:crack", "--sim-unit", "6:crack", NULL);
    two_lots.rejected = INSPECT(two_lots.db, "GDOA0069W", "B", "810", "--sim-unit",
                                "1:missing-row=3", "--sim-unit", "80:missing-col=0", NULL);
}

static void test_one_major_in_80_is_accepted(void)
{
    inspect_two_lots();
    const Run *one = two_lots.accepted;
    g_assert_cmpint(one->status, ==, 0);
    g_assert_cmpuint(json_array_size(one->lines), ==, 80 + 1 + 1);
    g_assert_cmpstr(text_at(one->lines, "1.verdict"), ==, "retest");
    g_assert_cmpint(number_at(one->lines, "2.sample"), ==, 2);
    g_assert_cmpstr(text_at(last_line(one), "status"), ==, "accepted");
}

static void test_two_majors_in_80_are_rejected(void)
{
    inspect_two_lots();
    const Run *two = two_lots.rejected;
    g_assert_cmpint(two->status, ==, 1);
    g_assert_cmpstr(text_at(last_line(two), "status"), ==, "rejected");
}

static void test_stored_units_are_those_that_were_printed(void)
{
    inspect_two_lots();
    const char *db = two_lots.db;
    const Run *one = two_lots.accepted;
    g_autoptr(Run) shown = run_oledqc("lots", "show", "A", "--json", "--db", db, NULL);
    g_assert_cmpuint(json_array_size(json_at(shown->json, "units")), ==, 80);
    assert_same_json(json_at(shown->json, "units.79"), json_at(one->lines, "80"));
    assert_same_json(json_at(shown->json, "retests.0"), json_at(one->lines, "1"));
}

static void test_yield_counts_first_attempts(void)
{
    inspect_two_lots();
    const char *db = two_lots.db;
    g_autoptr(Run) yield = run_oledqc("yield", "--json", "--db", db, NULL);
    g_assert_cmpint(number_at(yield->json, "0.tested"), ==, 80);
    g_assert_cmpint(number_at(yield->json, "0.passed_first"), ==, 77);
    g_assert_cmpfloat(number_at(yield->json, "1.yield"), ==, 0.975);
}

/* The Minor plan counts only the first 50 samples, and accepts one defective. The second Minor
 * defect is in sample 51, so the lot is accepted but put on hold. */
static void test_minor_beyond_its_sample_holds_the_lot(void)
{
    g_autoptr(Run) run = INSPECT(scratch_path("lots.db"), "VGM256064A1B01", "V", "342",
                                 "--sim-unit", "50:blemish=stain", "--sim-unit", "51:blemish=stain",
                                 "--sim-unit", "80:crack", "--sim-unit", "80:missing-row=9", NULL);
    const json_t *lot = last_line(run);
    g_assert_cmpstr(text_at(lot, "status"), ==, "accepted");
    assert_holds(text_at(lot, "holds.0"), "minor 2/80");
    g_assert_cmpint(run->status, ==, 3);
    g_assert_cmpint(number_at(lot, "plan.major.n"), ==, 80);
    g_assert_cmpint(number_at(lot, "plan.minor.n"), ==, 50);
    g_assert_cmpint(number_at(lot, "plan.major.defective"), ==, 1);
    g_assert_cmpint(number_at(lot, "plan.minor.defective"), ==, 1);
    g_assert_cmpstr(text_at(lot, "units.50.verdict"), ==, "fail");
}

/* The simulated operator seats the module after each attempt on an empty socket. */
static void test_empty_socket_is_a_retest_at_every_position(void)
{
    static const char *const cameras[] = {"--operator=O", "--camera=none"};
    for (size_t i = 0; i < G_N_ELEMENTS(cameras); i++) {
        g_autoptr(Run) run = INSPECT(scratch_path("lots.db"), "VGM256064A1B01", "E", "4",
                                     cameras[i], "--sim-unit=1:empty", "--sim-unit=2:empty",
                                     "--sim-unit=3:empty", "--sim-unit=4:empty", NULL);
        g_assert_cmpint(run->status, ==, 0);
        g_assert_cmpuint(json_array_size(run->lines), ==, 2 * 4 + 1);
        for (size_t sample = 0; sample < 4; sample++) {
            const json_t *empty = json_array_get(run->lines, 2 * sample);
            g_assert_cmpstr(text_at(empty, "verdict"), ==, "retest");
            assert_holds(text_at(empty, "cause"), "socket is empty");
        }
    }
}

/* With a module seated, nothing could tell the adapter's leakage from the module's. */
static void test_leaky_adapter_stops_the_inspection(void)
{
    static const char *const leaks[] = {"vcc-load=7e5", "vbat-load=1e6", "vdd-load=100",
                                        "vcc-load=1"};
    Cable cable = {bench_process_start((const char *[]){"sim", "GDOA0069W", NULL}, NULL),
                   .replies_left = G_MAXINT};
    cable_plug(&cable);
    preload("pty_as_port");
    for (size_t i = 0; i < G_N_ELEMENTS(leaks); i++) {
        g_autofree char *request = g_strconcat("load\n1\nempty\n", leaks[i], NULL);
        g_bytes_unref(bench_process_ask(cable.bench, request, NULL));
        g_autoptr(Run) run = INSPECT(scratch_path("lots.db"), "GDOA0069W", "A", "2", "--fixture",
                                     cable.path, "--camera", "none", NULL);
        g_assert_cmpint(run->status, ==, 3);
        assert_holds(run->err, "the adapter");
    }
    preload(NULL);
    cable_pull(&cable);
    bench_process_stop(cable.bench);
}

static void test_shorted_module_is_not_taken_for_the_adapter(void)
{
    g_autoptr(Run) shorted =
        INSPECT(scratch_path("lots.db"), "GDOA0069W", "B", "1", "--sim-unit", "1:vcc-short", NULL);
    g_assert_cmpint(shorted->status, ==, 1);
}

static void test_killed_inspection_resumes_without_loss(void)
{
    const char *db = scratch_path("lots.db");
    g_autoptr(GSubprocess) child = g_subprocess_new(
        G_SUBPROCESS_FLAGS_STDOUT_PIPE, NULL, g_getenv("OLEDQC"), "inspect", "--json", "--db", db,
        "--part", "GDOA0069W", "--lot", "K", "--quantity", "12", "--sim-unit", "2:crack", NULL);
    g_autoptr(GDataInputStream) out = g_data_input_stream_new(g_subprocess_get_stdout_pipe(child));
    json_auto_t *printed = json_array();
    for (char *line; (line = g_data_input_stream_read_line(out, NULL, NULL, NULL)); g_free(line)) {
        json_array_append_new(printed, json_loads(line, 0, NULL));
        if (json_array_size(printed) == 3)
            g_subprocess_force_exit(child);
    }
    g_subprocess_wait(child, NULL, NULL);
    g_autoptr(Run) rest = run_oledqc("inspect", "--json", "--db", db, "--lot", "K", NULL);
    g_assert_cmpint(rest->status, ==, 1);
    const json_t *units = json_at(last_line(rest), "units");
    g_assert_cmpuint(json_array_size(units), ==, 12);
    for (size_t i = 0; i < json_array_size(printed); i++)
        assert_same_json(json_array_get(printed, i), json_array_get(units, i));
    g_autoptr(Run) again = run_oledqc("inspect", "--json", "--db", db, "--lot", "K", NULL);
    g_assert_cmpint(again->status, ==, 1);
    g_assert_cmpuint(json_array_size(again->lines), ==, 1);
}

static void test_equipment_fault_never_counts_against_the_lot(void)
{
    static const char *const faults[] = {"2:dead-monitor", "2:unplugged"};
    const char *db = scratch_path("lots.db");
    for (size_t i = 0; i < G_N_ELEMENTS(faults); i++) {
        g_autoptr(Run) run = INSPECT(db, "GDOA0069W", "E", "3", "--sim-unit", faults[i], NULL);
        g_assert_cmpint(run->status, ==, 3);
        g_assert_cmpstr(text_at(last_line(run), "status"), ==, "open");
        g_assert_cmpint(number_at(last_line(run), "tested"), ==, 1);
    }
    g_autoptr(Run) mended = INSPECT(db, "GDOA0069W", "E", "3", NULL);
    g_assert_cmpint(mended->status, ==, 0);
    g_assert_cmpint(number_at(mended->lines, "0.attempt"), ==, 7);
}

#define HOSTILE_CODE "-007'; DROP TABLE lots;<script>%s"

/* Returns a database whose one lot has markup and SQL in its texts. The tests only read it. */
static const char *hostile_database(void)
{
    static const char *db;
    if (!db) {
        db = scratch_path("lots.db");
        g_autoptr(Run) run =
            INSPECT(db, "GDOA0069W", HOSTILE_CODE, "2", "--supplier", "深圳 <b>&\"", "--operator",
                    "<img src=x>", "--sim-unit", "1:dark-pixel=1:1", NULL);
        g_assert_cmpint(run->status, ==, 1);
    }
    return db;
}

static void test_text_stays_text_in_json(void)
{
    const char *db = hostile_database();
    g_autoptr(Run) shown =
        run_oledqc("lots", "--json", "--db", db, "show", "--", HOSTILE_CODE, NULL);
    g_assert_cmpstr(text_at(shown->json, "lot"), ==, HOSTILE_CODE);
    g_assert_cmpstr(text_at(shown->json, "units.0.operator"), ==, "<img src=x>");
    g_autoptr(Run) json = run_oledqc("report", "--db", db, "--lot", HOSTILE_CODE, "--format",
                                     "json", "--out", "-", NULL);
    assert_same_json(json->json, shown->json);
}

static void test_text_stays_text_in_html(void)
{
    const char *db = hostile_database();
    const char *page = scratch_path("report.html");
    g_autoptr(Run) html = run_oledqc("report", "--db", db, "--lot", HOSTILE_CODE, "--format",
                                     "html", "--out", page, NULL);
    g_assert_cmpint(html->status, ==, 0);
    const char *text = file_text(page);
    static const char *const wanted[] = {"&lt;script&gt;%s",
                                         "深圳 &lt;b&gt;&amp;",
                                         "&lt;img src=x&gt;",
                                         "Simulated.",
                                         ">REJECTED<",
                                         "darker-pixel, row 1, column 1",
                                         "data:image/png;base64,iVBOR"};
    for (size_t i = 0; i < G_N_ELEMENTS(wanted); i++)
        assert_holds(text, wanted[i]);
    g_assert_null(strstr(text, "<script"));
}

static void test_report_cannot_overwrite_the_database(void)
{
    const char *db = hostile_database();
    g_autoptr(Run) clobber =
        run_oledqc("report", "--db", db, "--lot", HOSTILE_CODE, "--out", db, NULL);
    g_assert_cmpint(clobber->status, ==, 2);
}

static void test_yield_filters_by_part_and_date(void)
{
    const char *db = hostile_database();
    g_autoptr(Run) by = run_oledqc("yield", "--json", "--db", db, "--by", "supplier", "--part",
                                   "gdoa0069w", "--since", "2020-01-01", NULL);
    g_assert_cmpstr(text_at(by->json, "0.key"), ==, "深圳 <b>&\"");
    g_autoptr(Run) later = run_oledqc("yield", "--json", "--db", db, "--since", "2999-01-01", NULL);
    g_assert_cmpstr(later->out, ==, "[]\n");
}

static void test_bad_input_stores_no_lot(void)
{
    const char *db = scratch_path("lots.db");
    g_autoptr(Run) first = INSPECT(db, "GDOA0069W", "L", "1", NULL);
    g_assert_cmpint(first->status, ==, 0);
    static const char *const cases[][5] = {
        {"L", "2", "--bus", "i2c", "already on record"},
        {"L", "1", "--fixture", "tests/no-such-port", "is simulated"},
        {"M", "0", "--bus", "i2c", "--quantity"},
        {"M\n", "5", "--bus", "i2c", "control character"},
        {"M", "5", "--sim-unit", "6:dead", "from 1 to 5"},
        {"M", "5", "--sim-unit", "5:died", "no fault"},
        {"M", "5", "--operator", "", "is empty"}};
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(Run) run =
            INSPECT(db, "GDOA0069W", cases[i][0], cases[i][1], cases[i][2], cases[i][3], NULL);
        g_assert_cmpint(run->status, ==, 2);
        assert_holds(run->err, cases[i][4]);
    }
    g_autoptr(Run) list = run_oledqc("lots", "list", "--json", "--db", db, NULL);
    g_assert_cmpuint(json_array_size(list->json), ==, 1);
    g_assert_null(json_at(list->json, "0.units"));
    g_autoptr(Run) absent = run_oledqc("lots", "show", "M", "--db", db, NULL);
    g_assert_cmpint(absent->status, ==, 2);
}

static void test_impossible_date_is_refused(void)
{
    const char *db = scratch_path("lots.db");
    g_autoptr(Run) date = run_oledqc("yield", "--since", "2026-02-30", "--db", db, NULL);
    g_assert_cmpint(date->status, ==, 2);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/inspect/one-major-in-80-is-accepted", test_one_major_in_80_is_accepted);
    g_test_add_func("/inspect/two-majors-in-80-are-rejected", test_two_majors_in_80_are_rejected);
    g_test_add_func("/inspect/stored-units-are-those-that-were-printed",
                    test_stored_units_are_those_that_were_printed);
    g_test_add_func("/inspect/yield-counts-first-attempts", test_yield_counts_first_attempts);
    g_test_add_func("/inspect/minor-beyond-its-sample-holds-the-lot",
                    test_minor_beyond_its_sample_holds_the_lot);
    g_test_add_func("/inspect/empty-socket-is-a-retest-at-every-position",
                    test_empty_socket_is_a_retest_at_every_position);
    g_test_add_func("/inspect/leaky-adapter-stops-the-inspection",
                    test_leaky_adapter_stops_the_inspection);
    g_test_add_func("/inspect/shorted-module-is-not-taken-for-the-adapter",
                    test_shorted_module_is_not_taken_for_the_adapter);
    g_test_add_func("/inspect/killed-inspection-resumes-without-loss",
                    test_killed_inspection_resumes_without_loss);
    g_test_add_func("/inspect/equipment-fault-never-counts-against-the-lot",
                    test_equipment_fault_never_counts_against_the_lot);
    g_test_add_func("/inspect/text-stays-text-in-json", test_text_stays_text_in_json);
    g_test_add_func("/inspect/text-stays-text-in-html", test_text_stays_text_in_html);
    g_test_add_func("/inspect/report-cannot-overwrite-the-database",
                    test_report_cannot_overwrite_the_database);
    g_test_add_func("/inspect/yield-filters-by-part-and-date", test_yield_filters_by_part_and_date);
    g_test_add_func("/inspect/bad-input-stores-no-lot", test_bad_input_stores_no_lot);
    g_test_add_func("/inspect/impossible-date-is-refused", test_impossible_date_is_refused);
    return g_test_run();
}

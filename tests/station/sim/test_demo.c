#include "station/sim/demo.h"
#include "tests/support/made.h"
#include "tests/support/run.h"

static int made;

static void count_lot(const Lot *lot G_GNUC_UNUSED)
{
    made++;
}

/* With one past lot of the twenty-four, to save time. */
static void test_demo(void)
{
    const Settings settings = {
        .fixture = "sim", .exposure_scans = 10, .database = scratch_path("demo.db")};
    g_autoptr(Table) demo = demo_load(NULL);
    for (guint row = demo->rows->len; row-- > 0;) {
        if (*table_text(demo, row, DEMO_DAYS_AGO) &&
            strcmp(table_text(demo, row, DEMO_LOT), "DEMO-17") != 0)
            g_ptr_array_remove_index(demo->rows, row);
    }
    g_assert_true(demo_make(demo, &settings, count_lot, NULL) &&
                  demo_make(demo, &settings, count_lot, NULL));
    g_assert_cmpint(made, ==, 1);
    g_assert_cmpint(
        made_ask(settings.database, "SELECT count(*) FROM lot_results WHERE status = 'pending'"),
        ==, 4);
    g_assert_cmpint(
        made_ask(settings.database,
                 "SELECT round(julianday() - julianday(closed)) FROM lot_results WHERE failed = 2"),
        ==, 36);
    const char *own = scratch_path("own.db");
    g_autoptr(Run) imported = run_oledqc(
        "lots", "import", "--db", own,
        scratch_file("a.csv", "lot,part,supplier,quantity,received\nA,GDOA0069W,S,9,2026-01-01\n"),
        NULL);
    g_autoptr(Run) refused = run_oledqc("demo", "--db", own, NULL);
    g_assert_true(imported->status == 0 && refused->status == 2 &&
                  made_ask(own, "SELECT count(*) FROM people") == 0);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/demo/history", test_demo);
    return g_test_run();
}

#include "db/store/golden.h"
#include "tests/support/run.h"

#define PART "--part", "GDOA0069W", "--camera", "none"

static const char *db;

static void expect_golden(const char *act, const char *fault, int status, const char *said)
{
    g_autoptr(Run) run =
        run_oledqc("golden", act, PART, "--db", db, fault ? "--sim-fault" : NULL, fault, NULL);
    g_assert_cmpint(run->status, ==, status);
    assert_holds(status < 2 ? run->out : run->err, said);
}

static Run *inspect(const char *lot, const char *config, int status)
{
    Run *run = run_oledqc("inspect", "--json", PART, "--db", db, "--lot", lot, "--quantity", "1",
                          "--config", scratch_file("station.ini", config), NULL);
    g_assert_cmpint(run->status, ==, status);
    return run;
}

static void test_shifts(void)
{
    db = scratch_path("lots.db");
    expect_golden("check", NULL, 2, "has no golden module");
    expect_golden("set", "ibat=0.02", 2, "cannot be the golden one");
    expect_golden("set", NULL, 0, "reference");
    expect_golden("check", "empty", 3, "socket is empty");
    expect_golden("check", "coarse-gain=0.93", 1, "misreads the fixture's test load");
    expect_golden("check", "fine-gain=0.75", 1, "misreads the fixture's test load");
    /* The module is within its limits, and the station reads it 7 % low. */
    expect_golden("check", "ibat=0.011", 1, "ibat (pump) is");
    g_autoptr(Run) barred = inspect("A", "", 3);
    assert_holds(barred->err, "failed its last check");
    g_assert_cmpuint(json_array_size(barred->lines), ==, 0);
    expect_golden("set", "ibat=0.011", 2, "golden retire");
    g_autoptr(Run) real =
        run_oledqc("golden", "check", PART, "--db", db, "--fixture", scratch_path("port"), NULL);
    assert_holds(real->err, "is simulated, and this fixture is not");
    expect_golden("check", "coarse-gain=0.98", 0, "pass");

    Golden old = {GOLDEN_PASSED, .part = "GDOA0069W", .time = "2020-01-01T00:00:00Z"};
    g_autoptr(Store) store = store_open(db, false, NULL);
    g_assert_true(golden_add(store, &old, "", true, NULL));
    g_autoptr(Run) blocked = inspect("A", "[calibration]\ngolden_overdue = block\n", 3),
                   warned = inspect("A", "", 0);
    assert_holds(blocked->err, "check is due");
    assert_holds(warned->err, "check is due");
    assert_holds(text_at(warned->lines, "0.calibration"), "golden check overdue");
    expect_golden("retire", NULL, 0, "retired");
    g_autoptr(Run) free_again = inspect("B", "[calibration]\ngolden_overdue = block\n", 0);
    g_assert_cmpstr(free_again->err, ==, "");
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/golden/shifts", test_shifts);
    return g_test_run();
}

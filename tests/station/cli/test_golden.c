/* Tests `oledqc golden`, and how a golden module's state affects an inspection. */
#include "db/store.h"
#include "db/store/golden.h"
#include "tests/support/run.h"

#define PART "--part", "GDOA0069W", "--camera", "none"

static const char *db;

static void expect_golden(const char *action, const char *fault, int status, const char *said)
{
    g_autoptr(Run) run =
        run_oledqc("golden", action, PART, "--db", db, fault ? "--sim-fault" : NULL, fault, NULL);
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

static void start_with_reference(void)
{
    db = scratch_path("lots.db");
    expect_golden("set", NULL, 0, "reference");
}

static void start_with_overdue_check(void)
{
    start_with_reference();
    GoldenEntry old = {
        .outcome = GOLDEN_PASSED, .part = "GDOA0069W", .time = "2020-01-01T00:00:00Z"};
    g_autoptr(GError) error = NULL;
    g_autoptr(Store) store = store_open(db, false, NULL);
    golden_add(store, &old, "", true, &error);
    g_assert_no_error(error);
}

static void test_check_needs_a_reference(void)
{
    db = scratch_path("lots.db");
    expect_golden("check", NULL, 2, "has no golden module");
}

/* The reference is taken without a camera, so it has no readings of the glass. */
static void test_reference_needs_no_readings_of_the_glass(void)
{
    start_with_reference();
    g_autoptr(Run) run = run_oledqc("golden", "check", "--part", "GDOA0069W", "--db", db, NULL);
    g_assert_cmpstr(run->err, ==, "");
    g_assert_cmpint(run->status, ==, 0);
}

static void test_bad_module_cannot_be_the_reference(void)
{
    db = scratch_path("lots.db");
    expect_golden("set", "ibat=0.02", 2, "cannot be the golden one");
}

static void test_empty_socket_gives_no_verdict(void)
{
    start_with_reference();
    expect_golden("check", "empty", 3, "socket is empty");
}

static void test_wrong_gain_fails_the_check(void)
{
    start_with_reference();
    expect_golden("check", "coarse-gain=0.93", 1, "misreads the fixture's test load");
    expect_golden("check", "fine-gain=0.75", 1, "misreads the fixture's test load");
}

static void test_failed_check_blocks_inspection_until_one_passes(void)
{
    start_with_reference();
    /* The module is within its limits, and the station reads it 7 % low. */
    expect_golden("check", "ibat=0.011", 1, "ibat (pump) is");
    g_autoptr(Run) blocked = inspect("A", "", 3);
    assert_holds(blocked->err, "failed its last check");
    g_assert_cmpuint(json_array_size(blocked->lines), ==, 0);
    expect_golden("set", "ibat=0.011", 2, "golden retire");

    expect_golden("check", "coarse-gain=0.98", 0, "pass");
}

static void test_overdue_check_warns_or_blocks_until_retired(void)
{
    start_with_overdue_check();
    g_autoptr(Run) blocked = inspect("A", "[calibration]\ngolden_overdue = block\n", 3),
                   warned = inspect("A", "", 0);
    assert_holds(blocked->err, "check is due");
    assert_holds(warned->err, "check is due");
    assert_holds(text_at(warned->lines, "0.calibration"), "golden check overdue");
    expect_golden("retire", NULL, 0, "retired");
    g_autoptr(Run) free_again = inspect("B", "[calibration]\ngolden_overdue = block\n", 0);
    g_assert_cmpstr(free_again->err, ==, "");
}

static void test_real_fixture_is_refused_for_a_simulated_reference(void)
{
    start_with_reference();
    g_autoptr(Run) real =
        run_oledqc("golden", "check", PART, "--db", db, "--fixture", scratch_path("port"), NULL);
    assert_holds(real->err, "is simulated, and this fixture is not");
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/golden/check-needs-a-reference", test_check_needs_a_reference);
    g_test_add_func("/golden/bad-module-cannot-be-the-reference",
                    test_bad_module_cannot_be_the_reference);
    g_test_add_func("/golden/empty-socket-gives-no-verdict", test_empty_socket_gives_no_verdict);
    g_test_add_func("/golden/wrong-gain-fails-the-check", test_wrong_gain_fails_the_check);
    g_test_add_func("/golden/failed-check-blocks-inspection-until-one-passes",
                    test_failed_check_blocks_inspection_until_one_passes);
    g_test_add_func("/golden/overdue-check-warns-or-blocks-until-retired",
                    test_overdue_check_warns_or_blocks_until_retired);
    g_test_add_func("/golden/real-fixture-is-refused-for-a-simulated-reference",
                    test_real_fixture_is_refused_for_a_simulated_reference);
    g_test_add_func("/golden/reference-needs-no-readings-of-the-glass",
                    test_reference_needs_no_readings_of_the_glass);
    return g_test_run();
}

/* A run names a real delivery, and holds it when it fails. */
#include "tests/support/burn.h"
#include "tests/support/run.h"

#define SPARSE "watch = 20 min\nlease = 1 h\n"
#define PART "GDOA0069W"
#define QA "--name", "QA 1", "--reason", "as agreed"
#define ON(burn, ...) run_oledqc(__VA_ARGS__, "--config", (burn)->config, NULL)
#define RECEIVE(burn, ...)                                                                         \
    ON(burn, "inspect", "--lot", "AB12", "--new-delivery", "--part", PART, "--quantity", "1",      \
       __VA_ARGS__)
#define START(burn, ...)                                                                           \
    ON(burn, "burnin", "start", "--part", PART, "--profile", "burn-in", "--pieces", "1",           \
       "--hours", "1", "--json", __VA_ARGS__)
#define STANDINGS                                                                                  \
    "SELECT group_concat(standing) FROM (SELECT standing FROM lot_results ORDER BY delivery, "     \
    "submission)"

static void expect(Run *run, int status, const char *words)
{
    g_autofree char *all = g_strconcat(run->out, run->err, NULL);
    assert_holds(all, words);
    g_assert_cmpint(run->status, ==, status);
    run_free(run);
}

/* With the waiver, nothing but a run holds a lot. */
static Burn *open_station(void)
{
    Burn *burn = burn_new(SPARSE);
    expect(ON(burn, "waivers", "add", "patterns", QA), 0, "");
    return burn;
}

/* Returns a station that has lot AB12 from two suppliers, as deliveries 1 and 2. */
static Burn *station_with_two_deliveries(void)
{
    Burn *burn = open_station();
    expect(RECEIVE(burn, "--supplier", "East Co. Ltd"), 0, "");
    expect(RECEIVE(burn, "--supplier", "North"), 0, "");
    return burn;
}

static void test_unknown_lot_is_refused(void)
{
    g_autoptr(Burn) burn = open_station();
    expect(START(burn, "--lot", "AB12"), 2, "has no lot 'AB12'");
}

static void test_run_finds_its_delivery(void)
{
    g_autoptr(Burn) burn = station_with_two_deliveries();
    expect(START(burn, "--lot", "ab12"), 0, "\"lot\": \"AB12\", \"supplier\": \"North\"");
    expect(START(burn, "--lot", "ab12", "--supplier", "east co., ltd."), 0, "\"delivery\": 1");
    expect(START(burn, "--delivery", "1"), 0, "\"lot\": \"AB12\", \"supplier\": \"East Co. Ltd\"");
    g_autoptr(GArray) runs = runs_of_delivery(burn->scheduler.store, 1, NULL);
    g_assert_cmpint(runs->len, ==, 2);
    g_assert_cmpfloat(g_array_index(runs, BurninRun, 0).id, ==, 2);
}

static void test_wrong_or_cancelled_delivery_is_refused(void)
{
    g_autoptr(Burn) burn = station_with_two_deliveries();
    expect(START(burn, "--delivery", "3"), 2, "has no delivery 3");
    expect(START(burn, "--delivery", "1", "--lot", "CD"), 2, "has no delivery 1 of lot 'CD'");
    expect(START(burn, "--lot", "AB12", "--supplier", "West"), 2, "is on record as");
    expect(START(burn, "--lot", "AB12", "--part", "QG-2832TLBFG02"), 2, "is on record as");
    expect(ON(burn, "lots", "cancel", "AB12", "--delivery", "2", QA), 0, "");
    expect(START(burn, "--delivery", "2"), 2, "cancelled");
    g_assert_cmpstr(burn_query(burn, "SELECT count(*) FROM runs"), ==, "0");
}

static void test_failed_run_holds_only_its_delivery(void)
{
    g_autoptr(Burn) burn = open_station();
    expect(RECEIVE(burn, "--json"), 0, "");
    expect(RECEIVE(burn, "--json"), 0, "");
    expect(START(burn, "--delivery", "2"), 0, "");
    expect(START(burn, "--delivery", "1", "--sim-unit", "1:dead@0.5"), 0, "");
    burn_until(burn, 2, PHASE_DONE, 0);
    g_assert_cmpstr(burn_query(burn, STANDINGS), ==, "ON HOLD,ACCEPTED");
    expect(ON(burn, "lots", "show", "AB12", "--delivery", "1"), 0, "failed in run 2, burn-in");
    assert_holds(burn_query(burn, "SELECT subject FROM outbox WHERE lot_id ORDER BY id DESC"),
                 "ON HOLD");
}

static void test_first_failure_holds_once(void)
{
    g_autoptr(Burn) burn = open_station();
    expect(RECEIVE(burn, "--json"), 0, "");
    expect(START(burn, "--lot", "AB12", "--pieces", "2", "--sim-unit", "1:dead"), 0, "");
    burn_until(burn, 1, PHASE_STRESS, 0);
    g_assert_cmpstr(burn_query(burn, STANDINGS), ==, "ON HOLD");
    expect(ON(burn, "lots", "release", "AB12", QA), 0, "");
    burn_until(burn, 1, PHASE_DONE, 0);
    g_assert_cmpstr(burn_query(burn, STANDINGS), ==, "ACCEPTED");
}

/* QA's reason has the same words as the hold that the run will give. */
static void test_released_hold_of_qa_hides_no_failure(void)
{
    g_autoptr(Burn) burn = open_station();
    expect(RECEIVE(burn, "--json"), 0, "");
    expect(START(burn, "--lot", "AB12", "--sim-unit", "1:dead"), 0, "");
    expect(ON(burn, "lots", "hold", "AB12", "--name", "QA 1", "--reason",
              "units of this lot failed in run 1, burn-in"),
           0, "");
    expect(ON(burn, "lots", "release", "AB12", QA), 0, "");
    burn_until(burn, 1, PHASE_DONE, 0);
    g_assert_cmpstr(burn_query(burn, STANDINGS), ==, "ON HOLD");
}

static void test_aborted_run_holds_only_after_a_failure(void)
{
    g_autoptr(Burn) burn = open_station();
    for (int id = 1; id <= 2; id++) {
        expect(RECEIVE(burn, "--json"), 0, "");
        expect(START(burn, "--lot", "AB12", "--pieces", "2", "--sim-unit",
                     id == 1 ? "1:dead" : "1:dead@5"),
               0, "");
        burn_until(burn, id, PHASE_STRESS, 0);
        burn_give(burn, id, ORDER_ABORT);
        burn_until(burn, id, PHASE_DONE, 0);
    }
    g_assert_cmpstr(burn_query(burn, STANDINGS), ==, "ON HOLD,ACCEPTED");
}

static void test_failure_before_the_inspection_holds_the_lot(void)
{
    g_autoptr(Burn) burn = open_station();
    expect(RECEIVE(burn, "--plan-only"), 3, "");
    expect(START(burn, "--lot", "AB12", "--sim-unit", "1:dead"), 0, "");
    burn_until(burn, 1, PHASE_DONE, 0);
    expect(ON(burn, "inspect", "--lot", "AB12"), 3, "ON HOLD");
}

/* The goods are inspected afresh while their run goes on. */
static void test_cancelling_hides_no_run(void)
{
    g_autoptr(Burn) burn = open_station();
    expect(RECEIVE(burn, "--json"), 0, "");
    expect(START(burn, "--lot", "AB12", "--sim-unit", "1:dead"), 0, "");
    expect(ON(burn, "lots", "cancel", "AB12", QA), 0, "");
    expect(RECEIVE(burn, "--supplier", "North", "--quantity", "2"), 0, "");
    expect(RECEIVE(burn, "--supplier", "Good Display"), 0, "");
    expect(RECEIVE(burn, "--json"), 0, "");
    burn_until(burn, 1, PHASE_DONE, 0);
    g_assert_cmpstr(burn_query(burn, STANDINGS), ==, "CANCELLED,ACCEPTED,ON HOLD,ACCEPTED");
}

static void test_schedule_skips_a_cancelled_delivery(void)
{
    g_autoptr(Burn) burn = open_station();
    expect(START(burn, "--each-lot"), 0, "");
    for (int i = 0; i < 3; i++)
        expect(RECEIVE(burn, "--json"), 0, "");
    expect(ON(burn, "lots", "cancel", "AB12", "--delivery", "2", QA), 0, "");
    g_assert_true(scheduler_poll(&burn->scheduler, NULL));
    g_assert_cmpstr(burn_query(burn, "SELECT group_concat(delivery) FROM run_results"), ==, "1,3");
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/deliveries/unknown-lot-is-refused", test_unknown_lot_is_refused);
    g_test_add_func("/deliveries/run-finds-its-delivery", test_run_finds_its_delivery);
    g_test_add_func("/deliveries/wrong-or-cancelled-delivery-is-refused",
                    test_wrong_or_cancelled_delivery_is_refused);
    g_test_add_func("/deliveries/failed-run-holds-only-its-delivery",
                    test_failed_run_holds_only_its_delivery);
    g_test_add_func("/deliveries/first-failure-holds-once", test_first_failure_holds_once);
    g_test_add_func("/deliveries/released-hold-of-qa-hides-no-failure",
                    test_released_hold_of_qa_hides_no_failure);
    g_test_add_func("/deliveries/aborted-run-holds-only-after-a-failure",
                    test_aborted_run_holds_only_after_a_failure);
    g_test_add_func("/deliveries/failure-before-the-inspection-holds-the-lot",
                    test_failure_before_the_inspection_holds_the_lot);
    g_test_add_func("/deliveries/cancelling-hides-no-run", test_cancelling_hides_no_run);
    g_test_add_func("/deliveries/schedule-skips-a-cancelled-delivery",
                    test_schedule_skips_a_cancelled_delivery);
    return g_test_run();
}

/* Runs whose climate is at the limit of the rack's sensors, on the bench. */
#include "station/burnin/chamber_control.h"
#include "tests/support/burn.h"
#include "tests/support/run.h"

#include <math.h>

#define PART "GDOA0069W"
#define SPARSE "watch = 20 min\nlease = 1 h\n"
#define MANUAL "[chamber]\nkind = manual\n"
#define RARE "readings_every = 24 h\nrefresh_every = 24 h"
#define ALARMS "SELECT coalesce(group_concat(subject, '|'), '') FROM outbox WHERE alarm"

/* The new service makes the run enter the tolerance again, after its sensor has drifted. */
static void test_drifting_sensor(gconstpointer settings)
{
    g_autoptr(Burn) burn = burn_new(settings);
    burn_bench(burn, "humidity-error 0 0.02");
    const int64_t id = burn_order(burn, PART, "damp-heat", 1, NULL, RARE);
    burn_until(burn, id, PHASE_STRESS, 100);
    g_assert_cmpfloat(burn_step(burn, id).humidity, >, 0.949);
    scheduler_close(&burn->scheduler);
    burn_start_scheduler(burn);
    const BurninRun run = burn_for(burn, id, 26 * 3600);
    g_assert_cmpstr(burn_ask(burn, ALARMS), ==, "");
    g_assert_cmpint(run.result, ==, RESULT_PASS);
    g_assert_cmpfloat(burn_truth(burn, id, 1, 60).lit_hours, >=, 120);
}

/* A sensor that reads low must not hide dew. A manual chamber gives no second opinion. */
static void test_dew_with_a_sensor_that_reads_low(gconstpointer settings)
{
    g_autoptr(Burn) burn = burn_new(settings);
    burn_bench(burn, "humidity-error 0 -0.02");
    const int64_t id = burn_order(burn, PART, "damp-heat", 1, NULL, "duration = 2 h");
    burn_until(burn, id, PHASE_STRESS, 0.2);
    burn_bench(burn, "set 60 1.05");
    burn_bench(burn, "wait 600");
    g_assert_true(burn_step(burn, id).drying);
    g_assert_false(burn_truth(burn, id, 1, 0).powered);
}

static void test_humidity_rules(void)
{
    static const struct {
        double chamber, sensor, rack_celsius;
        bool inside, dew;
    } cases[] = {
        {0.90, 0.90, 60, true, false},   {0.90, 0.95, 60, true, false},
        {0.935, 0.985, 60, true, false}, /* error and drift explain the reading */
        {0.86, 0.84, 60, true, false},   {0.84, 0.89, 60, false, false}, /* the chamber decides */
        {0.96, 0.94, 60, false, false},  {0.90, 0.80, 60, false, false}, /* the two disagree */
        {0.90, 0.98, 60, true, true},   /* the chamber's hygrometer reads low */
        {0.935, 0.985, 59, true, true}, /* the rack is colder than the air */
        {0.949, 0.999, 60, true, true}, /* a saturated sensor proves nothing */
        {NAN, 0.96, 60, true, false},    {NAN, 0.84, 60, false, false},
        {NAN, 0.98, 60, true, true},
    };
    const Stage stage = {.celsius = 60, .humidity = 0.9};
    Part part;
    g_assert_true(part_find(PART, &part, NULL));
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        Climate climate = climate_unknown();
        climate.air = (Air){isnan(cases[i].chamber) ? NAN : 60, cases[i].chamber};
        climate_add_sensor(&climate, cases[i].rack_celsius, cases[i].sensor);
        if (chamber_control_inside(&stage, &part, &climate, true) != cases[i].inside ||
            chamber_control_sees_dew(&climate) != cases[i].dew)
            g_error("chamber %g and sensor %g are misjudged", cases[i].chamber, cases[i].sensor);
    }
}

/* The one fixture has 8 sockets, and an earlier run has left its carrier in the chamber. */
static void test_tray_between_lit_runs(void)
{
    g_autoptr(Burn) burn = burn_new(SPARSE "chamber = 7\n");
    burn_order(burn, PART, "burn-in", 1, NULL, "duration = 1 h");
    const int64_t id = burn_order(burn, PART, "hot-stored", 10, "4:dead@1", "duration = 3 h");
    const int64_t last = burn_order(burn, PART, "burn-in", 1, NULL, "duration = 1 h");
    g_assert_cmpfloat(burn_until(burn, id, PHASE_STRESS, 1).celsius, >, 82);
    g_assert_cmpstr(burn_ask(burn, "SELECT count(fixture) FROM run_units WHERE run_id = 2"), ==,
                    "0");
    g_assert_cmpint(burn_until(burn, last, PHASE_DONE, 1).result, ==, RESULT_PASS);
    g_assert_cmpstr(burn_ask(burn,
                             "SELECT group_concat(unit || result) FROM run_units WHERE run_id "
                             "= 2 AND result != 'pass'"),
                    ==, "4fail");
    g_assert_cmpfloat(burn_truth(burn, id, 10, 85).hours, >=, 3);
    g_assert_cmpstr(burn_ask(burn, ALARMS), ==, "");
}

/* The operator confirms, but has the wrong thing on the cable. The chamber stays at the room. */
static void test_wrong_plug(gconstpointer profile)
{
    const bool tray = g_str_equal(profile, "hot-stored");
    g_autoptr(Burn) burn = burn_new("watch = 1 min\n");
    const int64_t id = burn_order(burn, PART, profile, 1, NULL, "duration = 1 h");
    burn_until(burn, id, PHASE_STARTING, 0);
    burn_bench(burn, tray ? "plug 0 carrier" : "plug 0 probe");
    const BurninRun held = burn_for(burn, id, 3600);
    assert_holds(held.trouble, tray ? "needs the tray probe" : "the carrier is unplugged");
    g_assert_true(held.phase == PHASE_STARTING && held.celsius < 25);
    burn_bench(burn, tray ? "plug 0 probe" : "plug 0 carrier");
    g_assert_cmpint(burn_until(burn, id, PHASE_DONE, 1).result, ==, RESULT_PASS);
}

/* An earlier release gave a stored run sockets. */
static void test_stored_run_that_is_in_sockets(void)
{
    g_autoptr(Burn) burn = burn_new(SPARSE);
    const int64_t id = burn_order(burn, PART, "cold-stored", 1, NULL, "duration = 1 h");
    burn_until(burn, id, PHASE_LOADING, 0);
    scheduler_close(&burn->scheduler);
    burn_ask(burn, "UPDATE run_units SET fixture = 2, socket = 3");
    burn_start_scheduler(burn);
    g_assert_cmpint(burn_until(burn, id, PHASE_DONE, 1).result, ==, RESULT_PASS);
    g_assert_cmpstr(burn_ask(burn, "SELECT group_concat(moment) FROM run_readings"), ==,
                    "before,after");
}

static void expect_refusal(const char *settings, const char *stages, const char *cause)
{
    g_autoptr(Burn) burn = burn_new(settings);
    g_autofree char *text = g_strconcat(
        "[profile]\ntitle = T\nkind = reliability\npolarizer = ignored\n", stages, NULL);
    g_autoptr(Run) run =
        run_oledqc("burnin", "start", "--config", burn->config, "--part", "QG-2864KSWEG01",
                   "--profile", scratch_file("own.ini", text), NULL);
    g_assert_cmpint(run->status, ==, 2);
    assert_holds(run->err, cause);
}

static void test_refused_orders(void)
{
#define STORED "[stage 1]\ntemperature = 85 C\nduration = 1 h\n"
    expect_refusal("", STORED "picture = all-on\n", "85 C is beyond the -40 to 82 C");
    expect_refusal("", STORED "[stage 2]\nduration = 1 h\npicture = all-on\n", "rack's carrier");
    expect_refusal("room = 1\n", STORED, "to read the tray probe");
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_data_func("/climate/drifting-sensor", SPARSE, test_drifting_sensor);
    g_test_add_data_func("/climate/drifting-sensor-by-hand", SPARSE MANUAL, test_drifting_sensor);
    g_test_add_data_func("/climate/dew", SPARSE, test_dew_with_a_sensor_that_reads_low);
    g_test_add_data_func("/climate/dew-by-hand", SPARSE MANUAL,
                         test_dew_with_a_sensor_that_reads_low);
    g_test_add_func("/climate/humidity-rules", test_humidity_rules);
    g_test_add_func("/climate/tray-between-lit-runs", test_tray_between_lit_runs);
    g_test_add_data_func("/climate/carrier-for-probe", "hot-stored", test_wrong_plug);
    g_test_add_data_func("/climate/probe-for-carrier", "burn-in", test_wrong_plug);
    g_test_add_func("/climate/stored-run-that-is-in-sockets", test_stored_run_that_is_in_sockets);
    g_test_add_func("/climate/refused-orders", test_refused_orders);
    return g_test_run();
}

/* Calibration, the self-test and guard bands, on the bench. */
#include "db/model/record_text.h"
#include "reports/formats/formats.h"
#include "station/lot/inspection.h"
#include "station/sim/bench_process.h"
#include "station/sim/sim_rig.h"
#include "station/unit/range_check.h"
#include "station/unit/readiness.h"
#include "tests/support/cable.h"
#include "tests/support/child.h"
#include "tests/support/run.h"

#include <gio/gio.h>
#include <math.h>

#define PART "GDOA0069W"
/* Each range is off by another share. */
#define SKEW_LINES "coarse-gain=0.97\nfine-gain=1.02"

static void open_rig(Rig *rig, const char *fixture, const char *config)
{
    static Settings settings;
    Part part;
    g_assert_true(settings_load(scratch_file("station.ini", config), &settings, NULL));
    g_assert_true(part_find(PART, &part, NULL));
    settings_override(&settings, fixture, "none", NULL);
    g_assert_true(rig_init(rig, &settings, &part, NULL, NULL));
    g_assert_true(rig_open(rig, NULL));
}

static void load(BenchProcess *bench, const char *faults)
{
    g_autofree char *request = g_strconcat("load\n1\n", faults, NULL);
    g_autoptr(GBytes) refusal = bench_process_ask(bench, request, NULL);
    g_assert_cmpuint(g_bytes_get_size(refusal), ==, 0);
}

static double value_of(const Run *run, const char *name)
{
    for (size_t i = 0; i < json_array_size(json_at(run->json, "measurements")); i++) {
        const json_t *reading = json_array_get(json_at(run->json, "measurements"), i);
        if (strcmp(text_at(reading, "name"), name) == 0)
            return number_at(reading, "value");
    }
    return NAN;
}

/* Waits for the next question, and answers it once the load is in place. */
static void answer(GSubprocess *child, const char *question, const char *words)
{
    g_autoptr(GString) said = g_string_new("");
    for (char c = 0; !g_str_has_suffix(said->str, question); g_string_append_c(said, c)) {
        if (g_input_stream_read(g_subprocess_get_stderr_pipe(child), &c, 1, NULL, NULL) != 1)
            g_error("no '%s' after: %s", question, said->str);
    }
    if (words)
        g_output_stream_printf(g_subprocess_get_stdin_pipe(child), NULL, NULL, NULL, "%s\n", words);
}

/* A module just above the limit of ibat, on a fixture whose ranges are off. */
#define BAD_MODULE SKEW_LINES "\nibat=0.0162\nidd=0.0002"

/* Puts the shipped image behind a serial port, so that the station takes it for a real fixture. */
static void plug_fixture(Cable *cable)
{
    *cable = (Cable){.bench = bench_process_start((const char *[]){"sim-avr", PART, NULL}, NULL),
                     .replies_left = G_MAXINT};
    cable_plug(cable);
    preload("pty_as_port");
}

static void unplug_fixture(Cable *cable)
{
    preload(NULL);
    cable_pull(cable);
    bench_process_stop(cable->bench);
}

static void test_uncalibrated_range_gives_no_verdict_near_a_limit(void)
{
    Cable cable;
    plug_fixture(&cable);
    load(cable.bench, BAD_MODULE);
    g_autoptr(Run) before = run_oledqc("test", "--json", "--part", PART, "--camera", "none",
                                       "--fixture", cable.path, NULL);
    /* It reads 15.7 mA, which is too near the limit of 16 mA for a range that is 3 % off. */
    g_assert_cmpint(before->status, ==, 3);
    assert_holds(text_at(before->json, "cause"), "too near its limit");
    assert_holds(before->err, "not calibrated");
    unplug_fixture(&cable);
}

static void test_calibration_needs_an_empty_socket(void)
{
    Cable cable;
    plug_fixture(&cable);
    load(cable.bench, BAD_MODULE);
    g_autoptr(Run) occupied = run_with_input(
        "\n", (const char *[]){"calibrate", "--reference", "R", "--fixture", cable.path, NULL});
    assert_holds(occupied->err, "a module is in the socket");
    load(cable.bench, "vdd-load=100");
    g_autoptr(Run) hidden = run_with_input(
        "\n", (const char *[]){"calibrate", "--reference", "R", "--fixture", cable.path, NULL});
    assert_holds(hidden->err, "a module is in the socket");
    unplug_fixture(&cable);
}

/* Plays the operator of `oledqc calibrate`, who gives one wrong figure and leaves the last load
 * in. */
static void calibrate_at_the_terminal(const Cable *cable)
{
    /* The answers follow from Ohm's law, because the fixture holds the load at 9 or 3 V. */
    static const char *const steps[][2] = {
        {"vcc-load=82000", "9.000 V"}, {"vcc-load=82000", "82 k"},   {"vcc-load=680", "13.235 mA"},
        {"vbat-load=20000", "150 uA"}, {"vbat-load=150", "100 ohm"}, {"vbat-load=150", "150 ohm"},
        {"vdd-load=20000", "20 kohm"}, {"vdd-load=150", "20 mA"}};
    GSubprocess *child =
        g_subprocess_new(G_SUBPROCESS_FLAGS_STDIN_PIPE | G_SUBPROCESS_FLAGS_STDERR_PIPE |
                             G_SUBPROCESS_FLAGS_STDOUT_SILENCE,
                         NULL, g_getenv("OLEDQC"), "calibrate", "--operator", "王 [1]",
                         "--reference", "DMM; cert=7\\n", "--fixture", cable->path, NULL);
    for (size_t i = 0; i < G_N_ELEMENTS(steps); i++) {
        g_autofree char *faults = g_strconcat(SKEW_LINES "\nempty\n", steps[i][0], NULL);
        if (i == 5)
            answer(child, "more than 5 % off", NULL);
        answer(child, "or quit: ", NULL);
        load(cable->bench, faults);
        answer(child, "", "");
        answer(child, i ? "uA: " : "V: ", steps[i][1]);
        if (i != 0 && i != 4)
            answer(child, "type yes: ", "yes");
    }
    /* The load is left in at first. */
    answer(child, "load out. Enter, or quit: ", "");
    answer(child, "load out. Enter, or quit: ", NULL);
    load(cable->bench, "empty");
    answer(child, "", "");
    g_assert_cmpint(child_end(child, 0), ==, 0);
}

static void test_guided_calibration_corrects_the_readings(void)
{
    Cable cable;
    plug_fixture(&cable);
    calibrate_at_the_terminal(&cable);
    load(cable.bench, BAD_MODULE);
    g_autoptr(Run) lit = run_oledqc("light", "--part", PART, "--luminance", "150", "--cie-x",
                                    "0.29", "--cie-y", "0.31", "--fixture", cable.path, NULL),
                   after = run_oledqc("test", "--json", "--part", PART, "--camera", "none",
                                      "--fixture", cable.path, NULL),
                   shown =
                       run_oledqc("calibrate", "--show", "--json", "--fixture", cable.path, NULL);
    g_assert_cmpint(lit->status, ==, 0);
    g_assert_cmpint(after->status, ==, 1);
    g_assert_cmpint(shown->status, ==, 0);
    g_assert_cmpstr(after->err, ==, "");
    g_assert_cmpfloat_with_epsilon(value_of(after, "ibat") / 0.0162, 1, 0.003);
    g_assert_cmpfloat_with_epsilon(value_of(after, "idd") / 0.0002, 1, 0.003);
    g_assert_false(isnan(value_of(after, "luminance")));
    assert_holds(text_at(after->json, "calibration"), text_at(shown->json, "date"));
    g_assert_cmpstr(text_at(shown->json, "operator"), ==, "王 [1]");
    g_assert_cmpstr(text_at(shown->json, "reference"), ==, "DMM; cert=7\\n");
    g_autoptr(Run)
        slip = run_oledqc("light", "--part", PART, "--luminance", "510", "--cie-x", "0.29",
                          "--cie-y", "0.31", "--fixture", cable.path, NULL),
        forgotten = run_oledqc("light", "--part", PART, "--forget", "--fixture", cable.path, NULL),
        left = run_oledqc("calibrate", "--show", "--json", "--fixture", cable.path, NULL);
    g_assert_cmpint(slip->status, ==, 2);
    g_assert_cmpint(forgotten->status, ==, 0);
    g_assert_nonnull(json_at(shown->json, "lights.0"));
    g_assert_null(json_at(left->json, "lights.0"));
    unplug_fixture(&cable);
}

static void test_skewed_ranges_get_their_gains(void)
{
    g_autoptr(Run) run = run_oledqc("calibrate", "--json", "--sim-fault", "coarse-gain=0.97",
                                    "--sim-fault", "fine-gain=1.02", NULL);
    g_assert_cmpfloat_with_epsilon(number_at(run->json, "gains.VBAT coarse"), 1 / 0.97, 0.003);
    g_assert_cmpfloat_with_epsilon(number_at(run->json, "gains.VDD fine"), 1 / 1.02, 0.003);
}

static void test_broken_range_is_refused(void)
{
    g_autoptr(Run) run = run_oledqc("calibrate", "--sim-fault", "coarse-gain=0.9", NULL);
    g_assert_cmpint(run->status, !=, 0);
    assert_holds(run->err, "more than 5 % off");
}

static void test_skewed_range_passes_a_module_far_from_its_limits(void)
{
    g_autoptr(Run) run =
        run_oledqc("test", "--part", PART, "--sim-fault", "coarse-gain=0.97", NULL);
    g_assert_cmpint(run->status, ==, 0);
}

static void test_wrong_voltage_sense_is_refused(void)
{
    g_autoptr(Run) run = run_oledqc("calibrate", "--sim-fault", "sense-gain=1.01", NULL);
    assert_holds(run->err, "have the fixture repaired");
}

static void damage_memory(Rig *rig, uint16_t address)
{
    Frame request = {.type = MSG_EEPROM_WRITE};
    frame_put(&request, address, 2);
    frame_put(&request, 0, 1);
    g_assert_true(fixture_call(&rig->fixture, &request, NULL));
    g_assert_true(calibration_read(&rig->fixture, &rig->calibration, NULL));
}

static void write_calibration_dated(Rig *rig, int days_ago)
{
    char now[RECORD_TIME];
    record_backdate(days_ago);
    record_now(now);
    record_backdate(0);
    g_strlcpy(rig->calibration.date, now, sizeof rig->calibration.date);
    g_assert_true(calibration_write(&rig->fixture, &rig->calibration, NULL));
}

static void expect_test(Rig *rig, Verdict verdict, const char *cause)
{
    g_auto(Unit) unit;
    sequence_run(rig, &(Operator){0}, &unit);
    g_assert_cmpint(unit.verdict, ==, verdict);
    assert_holds(unit.cause, cause);
    g_assert_cmpint(unit.calibration_in_doubt, ==, *cause != 0);
    g_assert_cmpint(record_decode_calibration_doubt(unit.calibration), ==, *cause != 0);
}

static void open_blocking_rig(Rig *rig)
{
    open_rig(rig, "sim", "[calibration]\noverdue = block\nvalid_days = 30\n");
    g_assert_true(sim_load_module(rig, 1, NULL, NULL));
}

static void test_missing_calibration_blocks(void)
{
    g_auto(Rig) rig;
    open_blocking_rig(&rig);
    expect_test(&rig, VERDICT_RETEST, "not calibrated");
}

static void test_only_a_date_within_the_valid_days_passes(void)
{
    g_auto(Rig) rig;
    open_blocking_rig(&rig);
    write_calibration_dated(&rig, 31);
    expect_test(&rig, VERDICT_RETEST, "overdue");
    write_calibration_dated(&rig, -2);
    expect_test(&rig, VERDICT_RETEST, "overdue");
    write_calibration_dated(&rig, 29);
    expect_test(&rig, VERDICT_PASS, "");
}

/* A write that is cut short damages the newest copy. The one before it is still there. */
static void test_damaged_copy_falls_back_and_blocks(void)
{
    g_auto(Rig) rig;
    open_blocking_rig(&rig);
    write_calibration_dated(&rig, 29);
    /* The second write goes to the upper of the two copies, which is then damaged. */
    rig.calibration.vcc_gain = 1.01;
    write_calibration_dated(&rig, 0);
    damage_memory(&rig, (MEMORY_START + MEMORY_END) / 2 + 20);
    g_assert_cmpstr(rig.calibration.date, !=, "");
    g_assert_cmpfloat(rig.calibration.vcc_gain, ==, 1);
    expect_test(&rig, VERDICT_RETEST, "damaged");
}

static void test_write_below_the_calibration_memory_is_refused(void)
{
    g_auto(Rig) rig;
    open_blocking_rig(&rig);
    g_assert_false(
        fixture_call(&rig.fixture, &(Frame){.type = MSG_EEPROM_WRITE, .length = 3}, NULL));
}

static void test_report_counts_overdue_and_marginal_units(void)
{
    static Settings settings;
    g_auto(Inspection) inspection;
    g_auto(Unit) unit = {0};
    g_assert_true(
        settings_load(scratch_file("station.ini", "[guard]\nbands = yes\n"), &settings, NULL));
    settings_override(&settings, NULL, "none", scratch_path("lots.db"));
    g_assert_true(
        inspection_prepare(&inspection, &settings, &(LotRequest){"L", PART, .quantity = 1}, NULL));
    g_assert_true(inspection_begin(&inspection, NULL));
    g_assert_true(sim_load_module(&inspection.rig, 1,
                                  (const char *[]){"ibat=0.0157", "icc=0.0058", NULL}, NULL));
    write_calibration_dated(&inspection.rig, 400);
    g_assert_true(inspection_test(&inspection, 1, &(Operator){0}, &unit, NULL));
    g_assert_cmpint(unit.verdict, ==, VERDICT_PASS);
    g_assert_cmpuint(unit.findings.count, ==, 1);
    g_assert_cmpstr(unit.findings.at[0].note, ==, "marginal: ibat (pump)");
    g_autoptr(GBytes) page =
        report_render(inspection.store, DOCUMENT_LOT, &(Filter){.lot = "L"}, FORMAT_HTML, NULL);
    assert_holds(g_bytes_get_data(page, NULL), "missing or overdue for 1 of the units");
    assert_holds(g_bytes_get_data(page, NULL), "Marginal: 1 of the units");
}

static void test_range_that_moved_gives_retest(void)
{
    g_auto(Rig) rig;
    g_auto(Unit) unit;
    open_rig(&rig, "sim", "");
    write_calibration_dated(&rig, 0);
    g_assert_true(sim_load_module(&rig, 1, (const char *[]){"fine-gain=0.985", NULL}, NULL));
    sequence_run(&rig, &(Operator){0}, &unit);
    g_assert_cmpint(unit.verdict, ==, VERDICT_RETEST);
    assert_holds(unit.cause, "has moved since its calibration");
}

static void test_leaking_socket_is_refused(void)
{
    /* The socket's faults, and words of the refusal. */
    static const char *const cases[][2] = {
        {"empty\ncorner=1", NULL},          {"empty\ncorner=2", NULL},
        {"empty\nvcc-load=50e6", "on VCC"}, {"empty\nvbat-load=30e6", "on VBAT"},
        {"empty\nvdd-load=30e6", "on VDD"}, {"crack", "a module is in the socket"}};
    g_auto(Rig) rig;
    open_rig(&rig, "sim", "");
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(GError) error = NULL;
        load(rig.fixture.bench, cases[i][0]);
        g_assert_cmpint(range_check_leakage(&rig, &error), ==, !cases[i][1]);
        if (cases[i][1])
            assert_holds(error->message, cases[i][1]);
    }
}

/* Every DAC within its datasheet is accepted. */
static void test_self_test_allows_tolerance(void)
{
    g_auto(Rig) rig;
    open_rig(&rig, "sim", "");
    for (int corner = 0; corner < 40; corner++) {
        g_autofree char *faults = g_strdup_printf("empty\ncorner=%d", corner);
        load(rig.fixture.bench, faults);
        g_assert_true(fixture_self_test(&rig.fixture, NULL));
    }
}

static void test_self_test_names_the_broken_part(void)
{
    static const char *const cases[][2] = {{"dead-alert", "VDD's over-current alert, VBAT's"},
                                           {"dead-monitor", "the current monitors"},
                                           {"dac-offset=0.07", "VCC's regulator"}};
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_auto(Rig) rig;
        g_autoptr(GError) error = NULL;
        open_rig(&rig, "sim-avr", "");
        g_assert_true(sim_load_module(&rig, 1, NULL, NULL));
        g_assert_true(fixture_self_test(&rig.fixture, NULL));
        g_assert_true(fixture_ask_referee(&rig.fixture, NULL));
        load(rig.fixture.bench, cases[i][0]);
        g_assert_false(fixture_self_test(&rig.fixture, &error));
        assert_holds(error->message, cases[i][1]);
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/calibration/uncalibrated-range-gives-no-verdict-near-a-limit",
                    test_uncalibrated_range_gives_no_verdict_near_a_limit);
    g_test_add_func("/calibration/calibration-needs-an-empty-socket",
                    test_calibration_needs_an_empty_socket);
    g_test_add_func("/calibration/guided-calibration-corrects-the-readings",
                    test_guided_calibration_corrects_the_readings);
    g_test_add_func("/calibration/skewed-ranges-get-their-gains",
                    test_skewed_ranges_get_their_gains);
    g_test_add_func("/calibration/broken-range-is-refused", test_broken_range_is_refused);
    g_test_add_func("/calibration/skewed-range-passes-a-module-far-from-its-limits",
                    test_skewed_range_passes_a_module_far_from_its_limits);
    g_test_add_func("/calibration/wrong-voltage-sense-is-refused",
                    test_wrong_voltage_sense_is_refused);
    g_test_add_func("/calibration/missing-calibration-blocks", test_missing_calibration_blocks);
    g_test_add_func("/calibration/only-a-date-within-the-valid-days-passes",
                    test_only_a_date_within_the_valid_days_passes);
    g_test_add_func("/calibration/damaged-copy-falls-back-and-blocks",
                    test_damaged_copy_falls_back_and_blocks);
    g_test_add_func("/calibration/write-below-the-calibration-memory-is-refused",
                    test_write_below_the_calibration_memory_is_refused);
    g_test_add_func("/calibration/report-counts-overdue-and-marginal-units",
                    test_report_counts_overdue_and_marginal_units);
    g_test_add_func("/calibration/range-that-moved-gives-retest",
                    test_range_that_moved_gives_retest);
    g_test_add_func("/calibration/leaking-socket-is-refused", test_leaking_socket_is_refused);
    g_test_add_func("/calibration/self-test-allows-tolerance", test_self_test_allows_tolerance);
    g_test_add_func("/calibration/self-test-names-the-broken-part",
                    test_self_test_names_the_broken_part);
    return g_test_run();
}

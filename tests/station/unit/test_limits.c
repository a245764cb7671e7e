/* Verdicts on fixtures whose components lie anywhere within their tolerances. The station does not
 * hear the referee here, so a complaint cannot hide a wrong verdict. */
#include "fixture-fw/sim/referee.h"
#include "station/unit/sequence.h"
#include "tests/support/direct.h"
#include "tests/support/limit_sweep.h"
#include "tests/support/run.h"

static void test_every_limit_is_judged_right_on_both_sides(void)
{
    g_autoptr(GArray) parts = parts_load_all(NULL);
    LimitSweep sweep = {0};
    for (guint i = 0; i < parts->len; i++)
        limit_sweep_run(&g_array_index(parts, Part, i), sweep.units, 1, &sweep);
    g_assert_cmpuint(sweep.limits, ==, 65);
    g_assert_cmpuint(sweep.escapes, ==, 0);
    g_assert_cmpuint(sweep.false_calls, ==, 0);
    g_assert_cmpuint(sweep.complaints, ==, 0);
}

/* Tests a module with those faults on a new fixture, and requires that verdict. Returns the unit's
 * cause, interned. */
static const char *expect(Rig *rig, const char *faults, Verdict verdict)
{
    static uint32_t seed;
    g_autofree char *all = g_strdup_printf("corner=%u%s%s", ++seed, *faults ? " " : "", faults);
    g_auto(Unit) unit;
    direct_load(seed, all);
    sequence_run(rig, &(Operator){0}, &unit);
    g_test_message("%s on %s with %s: %s", rig->part.name, bus_names[rig->bus], all, unit.cause);
    g_assert_cmpint(unit.verdict, ==, verdict);
    g_assert_cmpint(findings_fail(&unit.findings), ==, verdict == VERDICT_FAIL);
    return g_intern_string(unit.cause);
}

/* What is left in the socket depends on the unit before, and on how its test ended. */
static void test_empty_socket_is_recognised_after_any_unit(void)
{
    g_autoptr(GArray) parts = parts_load_all(NULL);
    for (guint i = 0; i < parts->len * WIRE_BUSES; i++) {
        const Part *part = &g_array_index(parts, Part, i / WIRE_BUSES);
        if (!(part->buses >> i % WIRE_BUSES & 1))
            continue;
        g_auto(Rig) rig;
        direct_open(&rig, part, DIRECT_HOST_BUILD);
        rig.bus = i % WIRE_BUSES;
        for (int camera = 0; camera < 2; camera++) {
            if (camera)
                direct_add_camera(&rig);
            assert_holds(expect(&rig, "empty", VERDICT_RETEST), "socket is empty");
            expect(&rig, camera ? "idd=0.05" : "", camera ? VERDICT_FAIL : VERDICT_PASS);
            g_assert_cmpstr(referee_complaint(), ==, "");
            assert_holds(expect(&rig, "empty", VERDICT_RETEST), "socket is empty");
        }
    }
}

static void open_part(Rig *rig, const char *name)
{
    Part part;
    g_assert_true(part_find(name, &part, NULL));
    direct_open(rig, &part, DIRECT_HOST_BUILD);
}

static void test_range_that_is_far_off_gives_no_verdict(void)
{
    g_auto(Rig) rig;
    open_part(&rig, "GDOA0069W");
    assert_holds(expect(&rig, "fine-gain=0.75", VERDICT_RETEST), "misreads");
}

/* Each module is 2 % over a limit. The first three are read on the fine range. */
static void test_range_that_reads_low_passes_no_bad_module(void)
{
    static const char *const modules[] = {"idd_sleep=5.1e-6", "icc_sleep=10.2e-6", "idd=306e-6",
                                          "icc=6.12e-3", "ibat=16.32e-3"};
    static const double gains[] = {0, 0.75, 0.9, 0.96, 0.975, 0.985, 0.992};
    g_auto(Rig) rig;
    open_part(&rig, "GDOA0069W");
    for (size_t i = 0; i < G_N_ELEMENTS(modules) * G_N_ELEMENTS(gains); i++) {
        const size_t module = i / G_N_ELEMENTS(gains);
        g_autofree char *faults =
            g_strdup_printf("%s %s-gain=%g", modules[module], module < 3 ? "fine" : "coarse",
                            gains[i % G_N_ELEMENTS(gains)]);
        g_auto(Unit) unit;
        direct_load(i, faults);
        sequence_run(&rig, &(Operator){0}, &unit);
        g_test_message("%s: %s", faults, unit.cause);
        g_assert_cmpint(unit.verdict, !=, VERDICT_PASS);
    }
}

static void test_short_is_found_behind_any_diode(void)
{
    g_auto(Rig) rig;
    open_part(&rig, "VGM256064A1B01");
    assert_holds(expect(&rig, "vcc-short diode-ohms=10", VERDICT_FAIL), "shorted");
    assert_holds(expect(&rig, "vcc-short diode-ohms=100", VERDICT_FAIL), "shorted");
    assert_holds(expect(&rig, "vcc-short diode-ohms=1000", VERDICT_FAIL), "shorted");
}

static void test_inrush_stays_below_a_low_trip(void)
{
    Part part;
    g_auto(Rig) rig;
    g_assert_true(part_find("GDOA0069W", &part, NULL));
    part.vdd.trip = 0.002;
    part.modes[MODE_EXTERNAL].supply.trip = 0.007;
    direct_open(&rig, &part, DIRECT_HOST_BUILD);
    for (int i = 0; i < 6; i++)
        expect(&rig, i % 2 ? "diode-ohms=10" : "diode-ohms=100", VERDICT_PASS);
}

static void test_socket_that_stays_live_gives_no_verdict(void)
{
    static const char *const faults[] = {"welded-output", "pin-supply=2.8", "open-bleeder"};
    for (size_t i = 0; i < G_N_ELEMENTS(faults); i++) {
        g_auto(Rig) rig;
        open_part(&rig, "GDOA0069W");
        assert_holds(expect(&rig, faults[i], VERDICT_RETEST), "does not discharge");
    }
}

static double reading_of(const Unit *unit, Measure measure)
{
    for (uint32_t i = 0; i < unit->reading_count; i++) {
        if (unit->readings[i].measure == measure)
            return unit->readings[i].value;
    }
    return 0;
}

static void test_supplies_are_held_despite_dac_errors(void)
{
    g_auto(Rig) rig;
    g_auto(Unit) unit;
    open_part(&rig, "VGM256064A1B01");
    direct_load(1, "dac-gain=0.967 dac-offset=-0.02 power=0.62");
    sequence_run(&rig, &(Operator){0}, &unit);
    g_assert_cmpint(unit.verdict, ==, VERDICT_FAIL);
    g_assert_cmpfloat_with_epsilon(reading_of(&unit, MEASURE_VCC), 12, 0.006);
    g_assert_cmpfloat_with_epsilon(reading_of(&unit, MEASURE_VDD), 3.3, 0.003);
    g_assert_cmpfloat_with_epsilon(reading_of(&unit, MEASURE_POWER), 0.62, 0.003);
}

/* The drop of 0.17 V cannot be made up without putting the regulator above the absolute maximum. */
static void test_supply_that_cannot_be_held_gives_no_verdict(void)
{
    Part part;
    g_auto(Rig) rig;
    g_assert_true(part_find("VGM256064A1B01", &part, NULL));
    part.modes[MODE_EXTERNAL].supply.absolute = 12.05;
    direct_open(&rig, &part, DIRECT_HOST_BUILD);
    assert_holds(expect(&rig, "power=0.6", VERDICT_RETEST), "does not hold its setting");
    g_assert_cmpstr(referee_complaint(), ==, "");
}

static void test_limits_that_no_datasheet_gives_are_judged(void)
{
    static const struct {
        const char *part, *fault, *reading;
    } cases[] = {{"GDOA0069W", "ibat_sleep=0.002", "ibat_sleep"},
                 {"QG-2832TLBFG02", "ibat_sleep=0.002", "ibat_sleep"},
                 {"QG-2864KSWEG01", "ibat_sleep=0.002", "ibat_sleep"},
                 {"OED096-12864YB101-H30", "vcc_pump=9", "vcc_pump"},
                 {"VGM256064A1B01", "idd=0.005", "idd"},
                 {"VGM256064A1B01", "icc_sleep=0.002", "icc_sleep"},
                 {"VGM256064A1B01", "power=0.8", "icc"}};
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_auto(Rig) rig;
        g_auto(Unit) unit;
        open_part(&rig, cases[i].part);
        direct_load(1, cases[i].fault);
        sequence_run(&rig, &(Operator){0}, &unit);
        g_assert_cmpint(unit.verdict, ==, VERDICT_FAIL);
        g_assert_cmpstr(unit.findings.at[0].note, ==, cases[i].reading);
    }
}

/* VBAT is set 0.1 V below its absolute maximum. Only a module near its limit is then in doubt. */
static void test_supply_near_its_maximum_still_gives_clear_verdicts(void)
{
    Part part;
    g_auto(Rig) rig;
    g_assert_true(part_find("QG-2832TLBFG02", &part, NULL));
    part.modes[MODE_PUMP].supply.set = 4.2;
    direct_open(&rig, &part, DIRECT_HOST_BUILD);
    expect(&rig, "ibat=0.026", VERDICT_PASS);
    expect(&rig, "ibat=0.035", VERDICT_FAIL);
    g_assert_cmpstr(referee_complaint(), ==, "");
}

/* VCC's capacitor must not be charging through the module's diode during the reading. */
static void test_sleep_current_with_vcc_off_is_accurate(void)
{
    Part part;
    g_auto(Rig) rig;
    g_assert_true(part_find("QG-2864KSWEG01", &part, NULL));
    part.sleep_vdd_v = 2.8;
    direct_open(&rig, &part, DIRECT_HOST_BUILD);
    expect(&rig, "idd_sleep=4.9e-6", VERDICT_PASS);
    g_assert_cmpstr(referee_complaint(), ==, "");
    expect(&rig, "idd_sleep=5.1e-6", VERDICT_FAIL);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/limits/every-limit-is-judged-right-on-both-sides",
                    test_every_limit_is_judged_right_on_both_sides);
    g_test_add_func("/limits/empty-socket-is-recognised-after-any-unit",
                    test_empty_socket_is_recognised_after_any_unit);
    g_test_add_func("/limits/range-that-is-far-off-gives-no-verdict",
                    test_range_that_is_far_off_gives_no_verdict);
    g_test_add_func("/limits/range-that-reads-low-passes-no-bad-module",
                    test_range_that_reads_low_passes_no_bad_module);
    g_test_add_func("/limits/short-is-found-behind-any-diode",
                    test_short_is_found_behind_any_diode);
    g_test_add_func("/limits/inrush-stays-below-a-low-trip", test_inrush_stays_below_a_low_trip);
    g_test_add_func("/limits/socket-that-stays-live-gives-no-verdict",
                    test_socket_that_stays_live_gives_no_verdict);
    g_test_add_func("/limits/supplies-are-held-despite-dac-errors",
                    test_supplies_are_held_despite_dac_errors);
    g_test_add_func("/limits/supply-that-cannot-be-held-gives-no-verdict",
                    test_supply_that_cannot_be_held_gives_no_verdict);
    g_test_add_func("/limits/limits-that-no-datasheet-gives-are-judged",
                    test_limits_that_no_datasheet_gives_are_judged);
    g_test_add_func("/limits/supply-near-its-maximum-still-gives-clear-verdicts",
                    test_supply_near_its_maximum_still_gives_clear_verdicts);
    g_test_add_func("/limits/sleep-current-with-vcc-off-is-accurate",
                    test_sleep_current_with_vcc_off_is_accurate);
    return g_test_run();
}

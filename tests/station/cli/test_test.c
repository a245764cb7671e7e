/* Tests `oledqc test` and `oledqc light` on the virtual bench. */
#include "config/src/part.h"
#include "tests/support/cli_checks.h"

static Run *run_unit(const char *part, const char *fixture, const char *option, const char *value)
{
    return run_oledqc("test", "--json", "--part", part, "--fixture", fixture, option, value, NULL);
}

static void test_every_part_passes_on_every_bus(void)
{
    g_autoptr(GArray) parts = parts_load_all(NULL);
    int runs = 0;
    for (guint i = 0; i < parts->len; i++) {
        const Part *part = &g_array_index(parts, Part, i);
        for (int bus = 0; bus < WIRE_BUSES; bus++) {
            if (!(part->buses >> bus & 1))
                continue;
            g_autoptr(Run) run = run_unit(part->name, "sim-avr", "--bus", bus_names[bus]);
            g_assert_cmpstr(text_at(run->json, "cause"), ==, NULL);
            g_assert_cmpstr(text_at(run->json, "verdict"), ==, "pass");
            g_assert_cmpstr(text_at(run->json, "not_checked.0"), ==, NULL);
            g_assert_cmpint(run->status, ==, 0);
            runs++;
        }
    }
    g_assert_cmpint(runs, ==, 15);
}

static void test_each_fault_gives_its_defect_or_a_retest(void)
{
    /* Each case has a fault, its one defect or NULL for a retest, and any words of the cause. */
    static const char *const cases[][3] = {
        {"empty", NULL, "socket is empty"},
        {"dead-monitor", NULL, "monitor"},
        {"open-data", NULL, "does not answer"},
        {"welded-bypass", NULL, "shunt"},
        {"open-shunt", NULL, "shunt"},
        {"fine-gain=0.75", NULL, "misreads the fixture's test load"},
        {"coarse-gain=1.2", NULL, "misreads the fixture's test load"},
        {"dead-alert", NULL, "monitor"},
        {"sense-gain=1.01", NULL, "monitor"},
        {"sense-gain=0.99", NULL, "monitor"},
        {"dac-gain=1.3", NULL, "supply is off its setting"},
        {"unplugged", NULL, "cable"},
        {"lens-cap", NULL, "check the camera"},
        {"defocus", NULL, "focus"},
        {"dead", "no-display"},
        {"vcc-short", "over-current", "shorted"},
        {"ibat=0.12", "over-current", "cut a supply"},
        {"icc=0.12", "over-current", "cut a supply"},
        {"idd=0.05", "over-current", "cut a supply"},
        {"vcc_pump=6.5", "voltage"},
        {"cie_x=0.35", "colour"},
        {"missing-row=0", "missing-line"},
        {"short-col=40", "pixel-short"},
        {"dark-pixel=3:4", "darker-pixel"},
        {"blotch", "un-uniform"},
        {"inverted", "wrong-display"},
        {"crack", "cosmetic"},
    };
    for (size_t i = 0; i < 2 * G_N_ELEMENTS(cases); i++) {
        const char *const *row = cases[i / 2];
        g_autoptr(Run) run =
            run_unit("GDOA0069W", i % 2 ? "sim-avr" : "sim", "--sim-fault", row[0]);
        g_test_message("%s: %.300s", row[0], run->out);
        g_assert_cmpstr(text_at(run->json, "verdict"), ==, row[1] ? "fail" : "retest");
        g_assert_cmpint(run->status, ==, row[1] ? 1 : 3);
        g_assert_cmpstr(text_at(run->json, "defects.0.kind"), ==, row[1]);
        g_assert_null(json_at(run->json, "defects.1"));
        if (row[2])
            assert_holds(text_at(run->json, "cause"), row[2]);
    }
}

/* Both voltages are within 1 % of a limit: one outside it, and one inside. */
static void test_pump_voltage_is_judged_near_its_limits(void)
{
    g_autoptr(Run) high = run_unit("QG-2864KSWEG01", "sim", "--sim-fault", "vcc_pump=7.52"),
                   low = run_unit("QG-2864KSWEG01", "sim", "--sim-fault", "vcc_pump=7.02");
    g_assert_cmpstr(text_at(high->json, "defects.0.kind"), ==, "voltage");
    g_assert_cmpstr(text_at(low->json, "verdict"), ==, "pass");
}

static void test_grey_part_faults_are_named(void)
{
    static const char *const cases[][2] = {
        {"flicker", "flicker"}, {"grey-bit", "wrong-display"}, {"open-data", NULL}};
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(Run) run = run_unit("VGM256064A1B01", "sim", "--sim-fault", cases[i][0]);
        g_assert_cmpint(run->status, ==, cases[i][1] ? 1 : 3);
        g_assert_cmpstr(text_at(run->json, "defects.0.kind"), ==, cases[i][1]);
        g_assert_null(json_at(run->json, "defects.1"));
    }
}

static void test_major_defect_stands_without_pictures(void)
{
    g_autoptr(Run) major = run_oledqc("test", "--json", "--part", "GDOA0069W", "--sim-fault",
                                      "defocus", "--sim-fault", "ibat=0.017", NULL);
    g_assert_cmpint(major->status, ==, 1);
    g_assert_cmpstr(text_at(major->json, "not_checked.0"), ==, "patterns");
}

static void test_minor_defect_gives_no_verdict_without_pictures(void)
{
    g_autoptr(Run) minor = run_oledqc("test", "--part", "GDOA0069W", "--sim-fault", "defocus",
                                      "--sim-fault", "crack", NULL);
    g_assert_cmpint(minor->status, ==, 3);
}

static void test_operator_may_fail_a_silent_module(void)
{
    g_autoptr(Run) silent = run_oledqc("test", "--json", "--part", "GDOA0069W", "--sim-fault",
                                       "open-data", "--seen", "no-display", NULL);
    g_assert_cmpstr(text_at(silent->json, "defects.0.kind"), ==, "no-display");
}

static void test_missing_light_sensor_is_a_check_not_made(void)
{
    g_autoptr(Run) no_sensor = run_unit("GDOA0069W", "sim", "--sim-fault", "no-light-sensor");
    g_assert_cmpstr(text_at(no_sensor->json, "not_checked.0"), ==, "luminance");
}

static void test_time_floor_is_the_sum_of_the_waits(void)
{
    g_autoptr(Run) run = run_unit("GDOA0069W", "sim-avr", "--sim-fault", "hot-room");
    /* Each of two modes has 301 ms of waits, 24 bytes of initialisation and 192 of picture. */
    const double floor = 2 * (301.003 + (24 + 192) * 0.0225);
    g_assert_cmpfloat_with_epsilon(number_at(run->json, "floor_ms"), floor, 0.01);
    g_assert_cmpfloat(number_at(run->json, "fixture_ms"), >, floor);
}

static void test_hot_room_is_recorded(void)
{
    g_autoptr(Run) run = run_unit("GDOA0069W", "sim-avr", "--sim-fault", "hot-room");
    g_assert_cmpfloat_with_epsilon(number_at(run->json, "room.celsius"), 31, 0.02);
    g_assert_cmpfloat_with_epsilon(number_at(run->json, "room.humidity"), 0.55, 0.001);
    g_assert_true(json_is_true(json_at(run->json, "room.outside")));
}

static void test_new_part_needs_only_a_file(void)
{
    const char *original = file_text("config/parts/QG-2864KSWEG01.ini");
    g_autoptr(GString) text = g_string_new(original);
    static const char *const edits[][2] = {{"QG-2864KSWEG01", "SIXTH"},
                                           {"width = 128", "width = 72"},
                                           {"height = 64", "height = 40"},
                                           {"first_column = 0", "first_column = 28"},
                                           {"A8(3F)", "A8(27)"}};
    for (size_t i = 0; i < G_N_ELEMENTS(edits); i++)
        g_assert_cmpuint(g_string_replace(text, edits[i][0], edits[i][1], 0), >, 0);
    const char *folder = scratch_path("parts");
    put_file(folder, "sixth.ini", text->str, -1);
    g_setenv("OLEDQC_PARTS", folder, TRUE);
    g_autoptr(Run) good = run_unit("SIXTH", "sim-avr", NULL, NULL);
    g_autoptr(Run) bad = run_unit("SIXTH", "sim", "--sim-fault", "dark-pixel=39:71");
    g_unsetenv("OLEDQC_PARTS");
    g_assert_cmpint(good->status, ==, 0);
    g_assert_cmpint(number_at(bad->json, "defects.0.col"), ==, 71);
}

static void test_light_calibration_follows_the_stated_luminance(void)
{
    g_autoptr(Run) run = run_unit("VGM256064A1B01", "sim", NULL, NULL);
    g_assert_cmpstr(text_at(run->json, "measurements.3.name"), ==, "luminance");
    g_autofree char *luminance =
        g_strdup_printf("%f", 2 * number_at(run->json, "measurements.3.value"));
    g_autoptr(Run) light = run_oledqc("light", "--json", "--part", "VGM256064A1B01", "--luminance",
                                      luminance, "--cie-x", "0.13", "--cie-y", "0.27", NULL);
    /* 722 mm2 at 25 mm give 0.845 lux a cd/m2, and a count is 2.15 mlux; we claimed twice the
     * light. */
    g_assert_cmpfloat_with_epsilon(number_at(light->json, "per_count.1"), 2 * 2.15e-3 / 0.845,
                                   1e-4);
}

static void test_wrong_option_value_is_named(void)
{
    static const char *const cases[][3] = {{"--sim-fault", "ibat=much", "no fault"},
                                           {"--sim-fault", "missing-row=16", "from 0 to 15"},
                                           {"--bus", "8080", "no such bus"},
                                           {"--seen", "scratch", "LENGTH WIDTH"},
                                           {"--config", "tests/no-such.ini", "No such file"},
                                           {"--camera", "webcam", "bench's camera"}};
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(Run) run = run_unit("GDOA0069W", "sim", cases[i][0], cases[i][1]);
        g_assert_cmpint(run->status, ==, 2);
        assert_holds(run->err, cases[i][2]);
    }
}

static void test_unknown_part_is_bad_input(void)
{
    g_autoptr(Run) unknown = run_unit("QG-1", "sim", NULL, NULL);
    g_assert_cmpint(unknown->status, ==, 2);
}

static void test_absent_fixture_gives_no_verdict(void)
{
    g_autoptr(Run) absent = run_unit("GDOA0069W", "tests/no-such-port", NULL, NULL);
    g_assert_cmpint(absent->status, ==, 3);
    assert_holds(text_at(absent->json, "cause"), "cannot open the fixture");
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/test/every-part-passes-on-every-bus", test_every_part_passes_on_every_bus);
    g_test_add_func("/test/each-fault-gives-its-defect-or-a-retest",
                    test_each_fault_gives_its_defect_or_a_retest);
    g_test_add_func("/test/pump-voltage-is-judged-near-its-limits",
                    test_pump_voltage_is_judged_near_its_limits);
    g_test_add_func("/test/grey-part-faults-are-named", test_grey_part_faults_are_named);
    g_test_add_func("/test/major-defect-stands-without-pictures",
                    test_major_defect_stands_without_pictures);
    g_test_add_func("/test/minor-defect-gives-no-verdict-without-pictures",
                    test_minor_defect_gives_no_verdict_without_pictures);
    g_test_add_func("/test/operator-may-fail-a-silent-module",
                    test_operator_may_fail_a_silent_module);
    g_test_add_func("/test/missing-light-sensor-is-a-check-not-made",
                    test_missing_light_sensor_is_a_check_not_made);
    g_test_add_func("/test/time-floor-is-the-sum-of-the-waits",
                    test_time_floor_is_the_sum_of_the_waits);
    g_test_add_func("/test/hot-room-is-recorded", test_hot_room_is_recorded);
    g_test_add_func("/test/new-part-needs-only-a-file", test_new_part_needs_only_a_file);
    g_test_add_func("/test/light-calibration-follows-the-stated-luminance",
                    test_light_calibration_follows_the_stated_luminance);
    g_test_add_func("/test/wrong-option-value-is-named", test_wrong_option_value_is_named);
    g_test_add_func("/test/unknown-part-is-bad-input", test_unknown_part_is_bad_input);
    g_test_add_func("/test/absent-fixture-gives-no-verdict", test_absent_fixture_gives_no_verdict);
    return g_test_run();
}

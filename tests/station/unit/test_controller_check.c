/* The probe that names a substituted controller. It runs on the firmware image, and the station
 * takes the bench for a real fixture. */
#include "fixture-fw/sim/referee.h"
#include "station/unit/controller_check.h"
#include "tests/support/direct.h"
#include "tests/support/run.h"

#define SSD1306_PART "QG-2864KSWEG01"
#define SH1106_PART "TEMPLATE-SH1106"

static const WireBus readable_buses[] = {WIRE_I2C, WIRE_8080, WIRE_6800};

static void open_rig(Rig *rig, const char *name, const char *faults)
{
    Part part;
    g_assert_true(part_find(name, &part, NULL));
    part.placeholders = false;
    direct_open(rig, &part, DIRECT_IMAGE);
    direct_load(1, faults);
}

/* Powers a module with those faults up, checks its controller, and returns what was found. */
static Findings check(const char *name, WireBus bus, const char *faults)
{
    g_auto(Rig) rig;
    g_auto(Unit) unit = {0};
    g_test_message("%s on %s with '%s'", name, bus_names[bus], faults);
    open_rig(&rig, name, faults);
    Steps steps = steps_start(&rig, &unit);
    step_power_up(&steps, steps_setup(&rig.part, MODE_PUMP, bus));
    controller_check_run(&steps);
    steps_finish(&steps);
    g_assert_no_error(steps.failure);
    g_assert_cmpstr(referee_complaint(), ==, "");
    return unit.findings;
}

static void expect_finding(Findings findings, DefectClass severity, const char *note)
{
    g_assert_cmpuint(findings.count, ==, 1);
    g_assert_cmpint(findings.at[0].kind, ==, DEFECT_WRONG_DISPLAY);
    g_assert_cmpint(findings.at[0].severity, ==, severity);
    g_assert_cmpstr(findings.at[0].note, ==, note);
}

static void test_right_controller_gives_no_finding(void)
{
    for (size_t i = 0; i < G_N_ELEMENTS(readable_buses); i++) {
        g_assert_cmpuint(check(SSD1306_PART, readable_buses[i], "").count, ==, 0);
        g_assert_cmpuint(check(SH1106_PART, readable_buses[i], "").count, ==, 0);
    }
}

static void test_sh1106_sold_as_ssd1306_is_named(void)
{
    for (size_t i = 0; i < G_N_ELEMENTS(readable_buses); i++)
        expect_finding(check(SSD1306_PART, readable_buses[i], "controller=SH1106"), CLASS_MAJOR,
                       "controller: SH1106, not SSD1306 (132 RAM columns)");
}

static void test_ssd1306_sold_as_sh1106_is_named_on_a_parallel_bus(void)
{
    const char *note = "controller: SSD1306/SSD1309/SSD1315, not SH1106 (128 RAM columns)";
    expect_finding(check(SH1106_PART, WIRE_8080, "controller=SSD1306"), CLASS_MAJOR, note);
    expect_finding(check(SH1106_PART, WIRE_6800, "controller=SSD1306 wrap-to-start"), CLASS_MAJOR,
                   note);
}

static void test_sh1106_that_does_not_read_back_on_i2c_gets_only_an_observation(void)
{
    const char *note = "controller: maybe SSD1306/SSD1309/SSD1315, not SH1106 (RAM not readable)";
    expect_finding(check(SH1106_PART, WIRE_I2C, "controller=SSD1306"), CLASS_ACCEPTABLE, note);
    expect_finding(check(SH1106_PART, WIRE_I2C, "i2c-read=ones"), CLASS_ACCEPTABLE, note);
}

static void test_no_undefined_answer_fails_a_good_ssd1306(void)
{
    static const char *const answers[] = {"i2c-read=status",    "i2c-read=ones",
                                          "i2c-read=last-byte", "i2c-read=nack",
                                          "i2c-read=ram",       "i2c-read=ram wrap-to-start"};
    for (size_t i = 0; i < G_N_ELEMENTS(answers); i++)
        g_assert_cmpuint(check(SSD1306_PART, WIRE_I2C, answers[i]).count, ==, 0);
}

/* The camera reports the shifted picture, and the probe says why it is shifted. */
static void test_unit_with_a_substitute_fails_with_its_name(void)
{
    static const char *const fixtures[] = {"sim", "sim-avr"};
    for (size_t i = 0; i < G_N_ELEMENTS(fixtures); i++) {
        g_autoptr(Run) run = run_oledqc("test", "--json", "--part", "GDOA0069W", "--fixture",
                                        fixtures[i], "--sim-fault", "sh1106", NULL);
        g_assert_cmpstr(text_at(run->json, "verdict"), ==, "fail");
        g_assert_cmpint(run->status, ==, 1);
        g_assert_cmpstr(text_at(run->json, "defects.0.kind"), ==, "wrong-display");
        g_assert_cmpstr(text_at(run->json, "defects.0.note"), ==,
                        "controller: SH1106, not SSD1306 (132 RAM columns)");
        g_assert_cmpstr(text_at(run->json, "defects.1.kind"), ==, "wrong-display");
        g_assert_null(json_at(run->json, "defects.2"));
    }
}

static void test_unit_sold_as_sh1106_fails_on_i2c_with_the_observation(void)
{
    g_autoptr(Run) run = run_oledqc("test", "--json", "--part", SH1106_PART, "--fixture", "sim",
                                    "--sim-fault", "controller=SSD1306", NULL);
    g_assert_cmpstr(text_at(run->json, "verdict"), ==, "fail");
    assert_holds(run->out, "controller: maybe SSD1306");
}

static void test_good_unit_passes_despite_the_observation(void)
{
    g_autoptr(Run) run = run_oledqc("test", "--json", "--part", SH1106_PART, "--fixture", "sim",
                                    "--sim-fault", "i2c-read=nack", NULL);
    g_assert_cmpstr(text_at(run->json, "verdict"), ==, "pass");
    assert_holds(run->out, "RAM not readable");
}

static void test_spi_is_not_probed(void)
{
    g_assert_cmpuint(check(SSD1306_PART, WIRE_SPI4, "controller=SH1106").count, ==, 0);
}

/* The time is the simulated processor's, so it is the same on every computer. */
static void test_probe_of_an_ssd1306_on_i2c_takes_at_most_3_ms(void)
{
    g_auto(Rig) rig;
    g_auto(Unit) unit = {0};
    open_rig(&rig, SSD1306_PART, "");
    Steps steps = steps_start(&rig, &unit);
    step_power_up(&steps, steps_setup(&rig.part, MODE_PUMP, WIRE_I2C));
    const uint32_t before_ms = rig.fixture.clock_ms;
    controller_check_run(&steps);
    g_assert_cmpuint(rig.fixture.clock_ms - before_ms, <=, 3);
    steps_finish(&steps);
    g_assert_no_error(steps.failure);
}

static void test_firmware_that_lacks_the_controller_says_so(void)
{
    g_auto(Rig) rig;
    g_auto(Unit) unit = {0};
    open_rig(&rig, SSD1306_PART, "");
    g_assert_true(fixture_start_session(&rig.fixture, NULL));
    Setup setup = steps_setup(&rig.part, MODE_PUMP, WIRE_I2C);
    /* Firmware refuses this height with the same outcome as a controller that it does not know. */
    setup.height = 72;
    Steps steps = steps_start(&rig, &unit);
    step_power_up(&steps, setup);
    steps_finish(&steps);
    g_autoptr(GError) failure = steps.failure;
    g_assert_nonnull(failure);
    assert_holds(failure->message, "firmware " FIRMWARE_VERSION " cannot drive the SSD1306");
    assert_holds(failure->message, "update its firmware");
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/controller-check/right-controller-gives-no-finding",
                    test_right_controller_gives_no_finding);
    g_test_add_func("/controller-check/sh1106-sold-as-ssd1306-is-named",
                    test_sh1106_sold_as_ssd1306_is_named);
    g_test_add_func("/controller-check/ssd1306-sold-as-sh1106-is-named-on-a-parallel-bus",
                    test_ssd1306_sold_as_sh1106_is_named_on_a_parallel_bus);
    g_test_add_func(
        "/controller-check/sh1106-that-does-not-read-back-on-i2c-gets-only-an-observation",
        test_sh1106_that_does_not_read_back_on_i2c_gets_only_an_observation);
    g_test_add_func("/controller-check/no-undefined-answer-fails-a-good-ssd1306",
                    test_no_undefined_answer_fails_a_good_ssd1306);
    g_test_add_func("/controller-check/spi-is-not-probed", test_spi_is_not_probed);
    g_test_add_func("/controller-check/probe-of-an-ssd1306-on-i2c-takes-at-most-3-ms",
                    test_probe_of_an_ssd1306_on_i2c_takes_at_most_3_ms);
    g_test_add_func("/controller-check/firmware-that-lacks-the-controller-says-so",
                    test_firmware_that_lacks_the_controller_says_so);
    g_test_add_func("/controller-check/unit-with-a-substitute-fails-with-its-name",
                    test_unit_with_a_substitute_fails_with_its_name);
    g_test_add_func("/controller-check/unit-sold-as-sh1106-fails-on-i2c-with-the-observation",
                    test_unit_sold_as_sh1106_fails_on_i2c_with_the_observation);
    g_test_add_func("/controller-check/good-unit-passes-despite-the-observation",
                    test_good_unit_passes_despite_the_observation);
    return g_test_run();
}

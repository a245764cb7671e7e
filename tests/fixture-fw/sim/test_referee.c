/* A lit module on the host build of the firmware. Each test under /referee commits one kind of
 * breach, which the referee must catch. Those under /protection show that the firmware protects the
 * module by itself. */
#include "fixture-fw/core/display/panel.h"
#include "fixture-fw/core/fixture.h"
#include "fixture-fw/core/power.h"
#include "fixture-fw/core/rails.h"
#include "fixture-fw/sim/bench.h"
#include "fixture-fw/sim/module/module.h"
#include "fixture-fw/sim/referee.h"
#include "station/unit/steps.h"

static Part part;

static Setup load(const char *name, WireBus bus)
{
    static const char *const no_faults[] = {NULL};
    g_assert_true(part_find(name, &part, NULL));
    bench_start(&part, 2);
    g_assert_true(bench_load(no_faults, 2, NULL));
    native_start();
    return steps_setup(&part, MODE_EXTERNAL, bus);
}

static void light(Setup setup)
{
    g_assert_cmpint(power_configure(&setup), ==, OUTCOME_OK);
    g_assert_cmpint(power_up(PICTURE_ALL_OFF), ==, OUTCOME_OK);
    g_assert_cmpint(power_display(true), ==, OUTCOME_OK);
}

#define assert_complaint(text) g_assert_cmpstr(referee_complaint(), ==, text)

static void test_command_too_soon(void)
{
    Setup setup = load("VGM256064A1B01", WIRE_SPI4);
    setup.command_after_ms = 250;
    light(setup);
    assert_complaint("a command within 300 ms of VCI");
}

static void test_reset_too_brief(void)
{
    Setup setup = load("VGM256064A1B01", WIRE_SPI4);
    setup.reset_us = 90;
    light(setup);
    assert_complaint("RES# low too briefly");
}

static void test_vdd_off_too_soon(void)
{
    Setup setup = load("GDOA0069W", WIRE_I2C);
    setup.off_wait_ms = 90;
    light(setup);
    power_down();
    assert_complaint("VDD off within 100 ms of the panel supply");
}

static void test_supply_above_maximum(void)
{
    Setup setup = load("GDOA0069W", WIRE_I2C);
    setup.rails[WIRE_VCC].set_mv = setup.rails[WIRE_VCC].max_mv = 12000;
    light(setup);
    assert_complaint("a supply above its absolute maximum");
}

static void test_display_on_too_soon(void)
{
    Setup setup = load("GDOA0069W", WIRE_I2C);
    setup.panel_wait_ms = 50;
    light(setup);
    assert_complaint("display on within 100 ms of the panel supply");
}

static void test_pump_with_external_vcc(void)
{
    Setup setup = load("GDOA0069W", WIRE_I2C);
    setup.init[setup.init_length - 1] = 0x14;
    light(setup);
    assert_complaint("the charge pump on with external VCC");
}

static void test_long_over_current(void)
{
    Setup setup = load("QG-2864KSWEG01", WIRE_I2C);
    part.modes[MODE_EXTERNAL].supply.trip = 3e-4; /* The fixture still has the file's trip. */
    light(setup);
    assert_complaint("an over-current for more than 2 ms");
}

static void test_short_clock_pulse(void)
{
    light(load("GDOA0069W", WIRE_I2C));
    assert_complaint("");
    board_write(PORT_DATA, 0, 0xF8 | PIN_SCL);
    board_write(PORT_DATA, 0, 0xF8);
    board_write(PORT_DATA, 0, 0xF8 | PIN_SCL);
    board_write(PORT_DATA, 0, 0xF8);
    assert_complaint("clock pulse too short");
}

static void test_vdd_off_under_the_panel(void)
{
    light(load("GDOA0069W", WIRE_I2C));
    rails_switch(SWITCH_OUTPUT(WIRE_VDD), false);
    assert_complaint("VCC or VBAT on without the logic supply");
}

static void test_panel_off_then_vdd_off(void)
{
    light(load("GDOA0069W", WIRE_I2C));
    rails_switch(SWITCH_OUTPUT(WIRE_VCC) | SWITCH_OUTPUT(WIRE_VBAT), false);
    assert_complaint("panel supply off before display off");
    referee_reset();
    rails_switch(SWITCH_OUTPUT(WIRE_VDD), false);
    assert_complaint("signals driven without the logic supply");
}

static void test_vcc_before_reset(void)
{
    load("GDOA0069W", WIRE_I2C);
    rails_switch(SWITCH_OUTPUT(WIRE_VDD), true);
    rails_set_mv(WIRE_VDD, 1800);
    timing_wait_ms(5);
    referee_reset();
    rails_switch(SWITCH_OUTPUT(WIRE_VCC), true);
    assert_complaint("VCC on before the reset pulse");
}

static void wait_ms(int ms)
{
    for (; ms > 0; ms--)
        board_idle();
}

static void test_live_socket(void)
{
    light(load("GDOA0069W", WIRE_I2C));
    power_display(false);
    rails_switch(SWITCH_OUTPUT(WIRE_VCC) | SWITCH_OUTPUT(WIRE_VBAT) | SWITCH_LINES, false);
    bench_load((const char *const[]){NULL}, 2, NULL);
    assert_complaint("a module put into a live socket");
    referee_reset();
    timing_wait_ms(110);
    rails_switch(SWITCH_OUTPUT(WIRE_VDD), false);
    assert_complaint("VDD off while VCC or VBAT is still charged");
    referee_reset();
    rails_switch(SWITCH_OUTPUT(WIRE_VDD), true);
    assert_complaint("VDD switched on into a live socket");
}

static void test_pin_above_vdd(void)
{
    load("GDOA0069W", WIRE_I2C);
    bench_load((const char *const[]){"pin-supply=2.8", NULL}, 2, NULL);
    timing_wait_ms(1);
    assert_complaint("a pin above VDD");
}

static void test_vbat_off_too_soon(void)
{
    load("GDOA0069W", WIRE_I2C);
    light(steps_setup(&part, MODE_PUMP, WIRE_I2C));
    panel_switch(false);
    timing_wait_ms(110);
    rails_switch(SWITCH_OUTPUT(WIRE_VBAT), false);
    assert_complaint("VBAT off within 100 ms of disabling the charge pump");
}

/* A reset leaves the DAC set and the capacitors charged. */
static void test_start_discharges(void)
{
    static const char *const no_faults[] = {NULL};
    light(load("QG-2864KSWEG01", WIRE_I2C));
    power_display(false);
    timing_wait_ms(110);
    native_start().reset();
    g_assert_cmpfloat(module_vcc_v(), <, 0.2);
    bench_load(no_faults, 3, NULL);
    rails_switch(SWITCH_OUTPUT(WIRE_VDD), true);
    wait_ms(20);
    assert_complaint("");
    g_assert_false(module_logic_on());
}

/* VCC must be down to VDD by the time that the watchdog's reset takes VDD away. */
static void test_hang_bleeds_vcc(void)
{
    light(load("QG-2864KSWEG01", WIRE_I2C));
    power_display(false);
    timing_wait_ms(110);
    wait_ms(300);
    board_read(PORT_SWITCH);
    g_assert_cmpfloat(module_vcc_v(), >, 2);
    g_assert_cmpfloat(module_vcc_v(), <, 3);
    g_assert_true(module_logic_on());
}

static void test_silent_host_powers_down(void)
{
    light(load("GDOA0069W", WIRE_I2C));
    for (int ms = 0; ms <= PROTOCOL_SILENCE_MS; ms++) {
        fixture_poll();
        board_idle();
    }
    g_assert_false(power_is_on());
    g_assert_cmpint(power_poll(), ==, OUTCOME_HOST_SILENT);
    assert_complaint("");
}

static void test_hang_cuts_vcc(void)
{
    light(load("GDOA0069W", WIRE_I2C));
    wait_ms(260);
    g_assert_cmpint(board_read(PORT_SWITCH) & SWITCH_OUTPUT(WIRE_VCC), ==, 0);
    g_assert_cmpint(power_poll(), ==, OUTCOME_WATCHDOG);
}

static void pull_and_wait(uint8_t low)
{
    board_write(PORT_DATA, 0, 0xF8 | low);
    board_wait_1us();
}

static void test_stuck_bus_is_freed(void)
{
    light(load("GDOA0069W", WIRE_I2C));
    /* Address the module, and stop the clock while it acknowledges. */
    uint8_t sda = PIN_SDA;
    pull_and_wait(sda);
    for (int bit = 8; bit >= 0; bit--) {
        pull_and_wait(sda | PIN_SCL);
        sda = (0x3C << 2 | 1) >> bit & 1 ? 0 : PIN_SDA;
        pull_and_wait(sda | PIN_SCL);
        pull_and_wait(sda);
    }
    g_assert_cmpint(board_read(PORT_DATA) & PIN_SDA, ==, 0);
    power_down();
    assert_complaint(""); /* So the display-off command arrived. */
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/referee/command-too-soon", test_command_too_soon);
    g_test_add_func("/referee/reset-too-brief", test_reset_too_brief);
    g_test_add_func("/referee/vdd-off-too-soon", test_vdd_off_too_soon);
    g_test_add_func("/referee/supply-above-maximum", test_supply_above_maximum);
    g_test_add_func("/referee/display-on-too-soon", test_display_on_too_soon);
    g_test_add_func("/referee/pump-with-external-vcc", test_pump_with_external_vcc);
    g_test_add_func("/referee/long-over-current", test_long_over_current);
    g_test_add_func("/referee/short-clock-pulse", test_short_clock_pulse);
    g_test_add_func("/referee/vdd-off-under-the-panel", test_vdd_off_under_the_panel);
    g_test_add_func("/referee/panel-off-then-vdd-off", test_panel_off_then_vdd_off);
    g_test_add_func("/referee/vcc-before-reset", test_vcc_before_reset);
    g_test_add_func("/referee/live-socket", test_live_socket);
    g_test_add_func("/referee/pin-above-vdd", test_pin_above_vdd);
    g_test_add_func("/referee/vbat-off-too-soon", test_vbat_off_too_soon);
    g_test_add_func("/protection/start-discharges", test_start_discharges);
    g_test_add_func("/protection/hang-bleeds-vcc", test_hang_bleeds_vcc);
    g_test_add_func("/protection/silent-host-powers-down", test_silent_host_powers_down);
    g_test_add_func("/protection/hang-cuts-vcc", test_hang_cuts_vcc);
    g_test_add_func("/protection/stuck-bus-is-freed", test_stuck_bus_is_freed);
    return g_test_run();
}

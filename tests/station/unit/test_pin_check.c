/* The tests of a module's signal pins and RAM. They run on the firmware image, and the station
 * takes the bench for a real fixture. tests/benchmarks/pin_matrix.c has the whole matrix. */
#include "station/unit/sequence.h"
#include "tests/support/direct.h"
#include "tests/support/pin_sweep.h"
#include "tests/support/run.h"

#define PINS_14 "GDOA0069W"
#define PINS_24 "VGM256064A1B01"
#define PINS_30 "QG-2864KSWEG01"
#define OWN_BUSES 0

/* Unless `buses` is OWN_BUSES, the part has only that set of buses. */
static void open_rig(Rig *rig, const char *name, uint32_t buses)
{
    Part part;
    g_assert_true(part_find(name, &part, NULL));
    part.placeholders = false;
    if (buses != OWN_BUSES) {
        part.buses = buses;
        part.default_bus = g_bit_nth_lsf(buses, -1);
    }
    direct_open(rig, &part, DIRECT_IMAGE);
}

static Findings check(const char *name, uint32_t buses, const char *faults)
{
    g_auto(Rig) rig;
    g_test_message("%s with '%s'", name, faults);
    open_rig(&rig, name, buses);
    return pin_sweep_check(&rig, faults, 1);
}

static void expect_only(Findings findings, DefectKind kind, const char *note)
{
    g_assert_cmpuint(findings.count, >, 0);
    g_assert_cmpstr(findings.at[0].note, ==, note);
    g_assert_cmpint(findings.at[0].kind, ==, kind);
    g_assert_cmpint(findings.at[0].severity, ==, CLASS_MAJOR);
    g_assert_cmpuint(findings.count, ==, 1);
}

static void expect_all_named(const PinTally *tally, uint32_t count)
{
    g_assert_cmpuint(tally->tried, ==, count);
    g_assert_cmpuint(tally->caught, ==, count);
    g_assert_cmpuint(tally->named, ==, count);
    g_assert_cmpuint(tally->breaches, ==, 0);
}

static void test_good_modules_give_no_finding(void)
{
    static const char *const parts[] = {
        PINS_14, PINS_24, PINS_30, "TEMPLATE-SH1106", "TEMPLATE-SSD1309", "TEMPLATE-SSD1315"};
    for (size_t i = 0; i < G_N_ELEMENTS(parts); i++)
        g_assert_cmpuint(check(parts[i], OWN_BUSES, "").count, ==, 0);
}

static void test_good_module_with_serial_buses_only_gives_no_finding(void)
{
    const uint32_t serial = 1U << WIRE_I2C | 1U << WIRE_SPI4 | 1U << WIRE_SPI3;
    g_assert_cmpuint(check(PINS_30, serial, "").count, ==, 0);
    g_assert_cmpuint(check(PINS_24, 1U << WIRE_SPI4, "").count, ==, 0);
}

static void test_every_open_pin_of_30_is_named(void)
{
    g_auto(Rig) rig;
    PinTally tally = {0};
    open_rig(&rig, PINS_30, OWN_BUSES);
    pin_sweep_opens(&rig, "", 1, &tally);
    expect_all_named(&tally, 16);
}

static void test_open_pins_are_named_where_nothing_can_be_read(void)
{
    static const uint32_t buses[] = {1U << WIRE_I2C, 1U << WIRE_SPI4};
    PinTally tally = {0};
    for (size_t i = 0; i < G_N_ELEMENTS(buses); i++) {
        g_auto(Rig) rig;
        open_rig(&rig, PINS_30, buses[i]);
        pin_sweep_opens(&rig, "pin-floats=low", 1, &tally);
        pin_sweep_opens(&rig, "pin-floats=high", 1, &tally);
    }
    expect_all_named(&tally, 2 * (3 + 5));
}

/* These float at the level that lets every bus work. */
static void test_select_and_reset_must_be_able_to_block_a_write(void)
{
    expect_only(check(PINS_24, OWN_BUSES, "open-pin=CS pin-floats=low"), DEFECT_PIN, "CS is open");
    expect_only(check(PINS_24, OWN_BUSES, "open-pin=RES pin-floats=high"), DEFECT_PIN,
                "RES is open");
}

/* In both cases the chip drives the data lines during a write, which the referee would see. */
static void test_open_strobe_causes_no_contention(void)
{
    expect_only(check(PINS_30, OWN_BUSES, "open-pin=RD pin-floats=low"), DEFECT_PIN, "RD is open");
    expect_only(check(PINS_30, OWN_BUSES, "open-pin=WR pin-floats=high"), DEFECT_PIN, "WR is open");
}

static void test_every_bridge_is_named(void)
{
    static const char *const parts[] = {PINS_14, PINS_24, PINS_30};
    PinTally tally = {0};
    for (size_t i = 0; i < G_N_ELEMENTS(parts); i++) {
        g_auto(Rig) rig;
        open_rig(&rig, parts[i], OWN_BUSES);
        pin_sweep_bridges(&rig, i % 2 ? "bridge-wins=high" : "bridge-wins=low", 1, &tally);
    }
    expect_all_named(&tally, 2 + 14 + 15);
}

static void test_two_bridges_are_told_apart(void)
{
    const Findings findings = check(PINS_30, OWN_BUSES, "bridged-pins=D1:D2 bridged-pins=D6:D7");
    g_assert_cmpuint(findings.count, ==, 2);
    g_assert_cmpstr(findings.at[0].note, ==, "D1 and D2 are bridged");
    g_assert_cmpstr(findings.at[1].note, ==, "D6 and D7 are bridged");
}

static void test_grounded_pin_is_not_taken_for_a_bridge(void)
{
    expect_only(check(PINS_30, OWN_BUSES, "grounded-pin=D7"), DEFECT_PIN,
                "D7 is shorted to ground");
    expect_only(check(PINS_24, OWN_BUSES, "grounded-pin=RES"), DEFECT_PIN,
                "RES is shorted to ground");
}

/* No datasheet promises the current by which most pins are named. */
static void test_open_pin_is_caught_if_inputs_draw_no_current(void)
{
    expect_only(check(PINS_30, OWN_BUSES, "open-pin=WR pin-floats=high input-pf=0"), DEFECT_PIN,
                "D3/D4/D5/D6/D7/WR/RD/BS0/BS1/BS2 may be open");
}

static void test_module_with_several_open_pins_and_no_bus_is_silent(void)
{
    g_auto(Rig) rig;
    g_auto(Unit) unit = {0};
    open_rig(&rig, PINS_14, OWN_BUSES);
    direct_load(1, "open-pin=D0 open-pin=D1");
    sequence_run(&rig, &(Operator){0}, &unit);
    g_assert_cmpint(unit.verdict, ==, VERDICT_RETEST);
    g_assert_true(unit.silent);
    g_assert_cmpuint(unit.findings.count, ==, 0);
    assert_holds(unit.cause, "D0/D1/RES may be open");
}

static void test_stuck_bit_is_placed(void)
{
    static const struct {
        const char *part, *fault;
        int32_t row, col;
    } cases[] = {{PINS_30, "stuck-ram=21:100:0", 21, 100},
                 {PINS_30, "stuck-ram=0:0:1", 0, 0},
                 {PINS_30, "stuck-ram=63:127:1", 63, 127},
                 {PINS_24, "stuck-ram=63:255:0", 63, 255},
                 {PINS_24, "stuck-ram=0:2:1", 0, 2}};
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        const Findings findings = check(cases[i].part, OWN_BUSES, cases[i].fault);
        expect_only(findings, DEFECT_MEMORY, "1 wrong byte from the RAM");
        g_assert_cmpint(findings.at[0].row, ==, cases[i].row);
        g_assert_cmpint(findings.at[0].col, ==, cases[i].col);
    }
}

static void test_address_fault_is_a_memory_defect(void)
{
    static const char *const faults[] = {"ram-address=line:0", "ram-address=line:2",
                                         "ram-address=column:0", "ram-address=column:2",
                                         "ram-address=column:6"};
    for (size_t i = 0; i < G_N_ELEMENTS(faults); i++) {
        const Findings findings = check(PINS_30, OWN_BUSES, faults[i]);
        g_assert_cmpuint(findings.count, ==, 1);
        g_assert_cmpint(findings.at[0].kind, ==, DEFECT_MEMORY);
    }
}

static void test_sh1106_is_read_over_i2c(void)
{
    expect_only(check("TEMPLATE-SH1106", 1U << WIRE_I2C, "stuck-ram=9:70:1"), DEFECT_MEMORY,
                "1 wrong byte from the RAM");
    g_assert_cmpuint(check("TEMPLATE-SH1106", 1U << WIRE_I2C, "i2c-read=ones").count, ==, 0);
}

static void test_bench_refuses_a_pin_that_the_part_lacks(void)
{
    g_autoptr(Run) run = run_oledqc("test", "--part", PINS_14, "--fixture", "sim", "--sim-fault",
                                    "open-pin=D5", NULL);
    g_assert_cmpint(run->status, ==, 2);
    assert_holds(run->err, "the signal pins of GDOA0069W are D0, D1, RES");
}

static void test_command_reseats_once_on_the_bench(void)
{
    g_autoptr(Run) open = run_oledqc("test", "--json", "--part", PINS_30, "--fixture", "sim",
                                     "--sim-fault", "open-pin=D5", NULL);
    g_assert_cmpstr(text_at(open->json, "verdict"), ==, "fail");
    g_assert_cmpstr(text_at(open->json, "defects.0.note"), ==, "D5 is open");
    g_autoptr(Run) loose = run_oledqc("test", "--json", "--part", PINS_14, "--fixture", "sim",
                                      "--sim-fault", "loose-pin=SDA", NULL);
    g_assert_cmpstr(text_at(loose->json, "verdict"), ==, "pass");
}

static void test_simulated_operator_checks_the_socket_for_a_repeated_pin(void)
{
    g_autoptr(Run) run =
        run_oledqc("inspect", "--part", PINS_14, "--fixture", "sim", "--lot", "L", "--quantity",
                   "2", "--db", scratch_path("pins.db"), "--sim-unit", "1:bridged-pins=D0:D1",
                   "--sim-unit", "2:bridged-pins=D0:D1", NULL);
    assert_holds(run->out, "the socket may be broken");
    assert_holds(run->out, "Major: 2 defective in 2 of 2");
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/pin-check/good-modules-give-no-finding", test_good_modules_give_no_finding);
    g_test_add_func("/pin-check/good-module-with-serial-buses-only-gives-no-finding",
                    test_good_module_with_serial_buses_only_gives_no_finding);
    g_test_add_func("/pin-check/every-open-pin-of-30-is-named", test_every_open_pin_of_30_is_named);
    g_test_add_func("/pin-check/open-pins-are-named-where-nothing-can-be-read",
                    test_open_pins_are_named_where_nothing_can_be_read);
    g_test_add_func("/pin-check/select-and-reset-must-be-able-to-block-a-write",
                    test_select_and_reset_must_be_able_to_block_a_write);
    g_test_add_func("/pin-check/open-strobe-causes-no-contention",
                    test_open_strobe_causes_no_contention);
    g_test_add_func("/pin-check/every-bridge-is-named", test_every_bridge_is_named);
    g_test_add_func("/pin-check/two-bridges-are-told-apart", test_two_bridges_are_told_apart);
    g_test_add_func("/pin-check/grounded-pin-is-not-taken-for-a-bridge",
                    test_grounded_pin_is_not_taken_for_a_bridge);
    g_test_add_func("/pin-check/open-pin-is-caught-if-inputs-draw-no-current",
                    test_open_pin_is_caught_if_inputs_draw_no_current);
    g_test_add_func("/pin-check/module-with-several-open-pins-and-no-bus-is-silent",
                    test_module_with_several_open_pins_and_no_bus_is_silent);
    g_test_add_func("/pin-check/stuck-bit-is-placed", test_stuck_bit_is_placed);
    g_test_add_func("/pin-check/address-fault-is-a-memory-defect",
                    test_address_fault_is_a_memory_defect);
    g_test_add_func("/pin-check/sh1106-is-read-over-i2c", test_sh1106_is_read_over_i2c);
    g_test_add_func("/pin-check/bench-refuses-a-pin-that-the-part-lacks",
                    test_bench_refuses_a_pin_that_the_part_lacks);
    g_test_add_func("/pin-check/command-reseats-once-on-the-bench",
                    test_command_reseats_once_on_the_bench);
    g_test_add_func("/pin-check/simulated-operator-checks-the-socket-for-a-repeated-pin",
                    test_simulated_operator_checks_the_socket_for_a_repeated_pin);
    return g_test_run();
}

/* Puts every open pin and every bridge between neighbouring pins on each shipped part, with the
 * firmware image. An open input floats in each of three ways, and a bridge is won by either level.
 * Good modules must give no finding. */
#include "station/unit/pin_check.h"
#include "tests/support/direct.h"
#include "tests/support/pin_sweep.h"

#include <stdio.h>

#define GOOD_MODULES 20

static bool print_tally(const char *what, const PinTally *tally, bool must_name)
{
    printf("  %-36s %3u tried, %3u caught, %3u listed, %3u named exactly, %u complaints\n", what,
           tally->tried, tally->caught, tally->listed, tally->named, tally->breaches);
    return tally->caught == tally->tried && tally->listed == tally->tried && tally->breaches == 0 &&
           (!must_name || tally->named == tally->tried);
}

/* Returns the fixture's time for one power-up and power-down of a good module. */
static int32_t power_cycle_ms(Rig *rig, bool checked, bool off_wait)
{
    g_auto(Unit) unit = {0};
    Setup setup = steps_setup(&rig->part, part_last_mode(&rig->part), rig->bus);
    if (!off_wait)
        setup.off_wait_ms = 0;
    direct_load(1, "");
    Steps steps = steps_start(rig, &unit);
    if (checked)
        pin_check_arm(&steps);
    step_power_up(&steps, setup);
    steps_finish(&steps);
    if (checked)
        pin_check_collect(&steps);
    g_assert_no_error(steps.failure);
    return (int32_t)unit.fixture_ms;
}

static void print_time(Rig *rig)
{
    /* The first power-up of a fixture takes longer than the others. */
    power_cycle_ms(rig, false, true);
    const int32_t added_ms = power_cycle_ms(rig, true, true) - power_cycle_ms(rig, false, true);
    const int32_t own_ms = power_cycle_ms(rig, true, false) - power_cycle_ms(rig, false, false);
    printf("pins: %-22s the tests take %2d ms, of which %2d ms lie outside a wait\n",
           rig->part.name, own_ms, added_ms);
}

int main(void)
{
    g_autoptr(GArray) parts = parts_load_all(NULL);
    PinTally opens = {0}, bridges = {0}, without_current = {0};
    uint32_t false_calls = 0;
    for (guint i = 0; i < parts->len; i++) {
        const uint32_t seed = 100 * i;
        g_auto(Rig) rig;
        direct_open(&rig, &g_array_index(parts, Part, i), DIRECT_IMAGE);
        print_time(&rig);
        pin_sweep_opens(&rig, "pin-floats=low", seed, &opens);
        pin_sweep_opens(&rig, "pin-floats=high", seed + 20, &opens);
        pin_sweep_opens(&rig, "pin-floats=last", seed + 40, &opens);
        pin_sweep_opens(&rig, "input-pf=0", seed + 60, &without_current);
        pin_sweep_bridges(&rig, "bridge-wins=low", seed, &bridges);
        pin_sweep_bridges(&rig, "bridge-wins=high", seed + 20, &bridges);
        for (uint32_t k = 0; k < GOOD_MODULES; k++) {
            g_autofree char *fixture = g_strdup_printf("corner=%u", k);
            false_calls += pin_sweep_check(&rig, fixture, seed + k).count > 0;
        }
    }
    printf("pins: %u parts, %u good modules, %u with a finding (target 0)\n", parts->len,
           parts->len * GOOD_MODULES, false_calls);
    bool met = false_calls == 0;
    met &= print_tally("open pins", &opens, true);
    met &= print_tally("bridges", &bridges, true);
    met &= print_tally("open pins, inputs draw no current", &without_current, false);
    return !met;
}

/* Puts every open pin and every bridge between neighbouring pins on each shipped part, with the
 * firmware image. An open input floats in each of three ways, and a bridge is won by either level.
 * Good modules must give no finding. */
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

int main(void)
{
    g_autoptr(GArray) parts = parts_load_all(NULL);
    PinTally opens = {0}, bridges = {0}, without_current = {0};
    uint32_t false_calls = 0;
    for (guint i = 0; i < parts->len; i++) {
        const uint32_t seed = 100 * i;
        g_auto(Rig) rig;
        direct_open(&rig, &g_array_index(parts, Part, i), DIRECT_IMAGE);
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

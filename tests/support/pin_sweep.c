#include "tests/support/pin_sweep.h"

#include "fixture-fw/sim/referee.h"
#include "station/unit/pin_check.h"
#include "station/unit/sequence.h"
#include "tests/support/direct.h"

#include <string.h>

/* The signal pins in the order in which they lie on each tail. */
static const char *const tail_14[] = {"RES", "D0", "D1", NULL};
static const char *const tail_24[] = {"RES", "CS", "DC", "BS1", "BS0", "WR", "RD", "D0",
                                      "D1",  "D2", "D3", "D4",  "D5",  "D6", "D7", NULL};
static const char *const tail_30[] = {"BS0", "BS1", "BS2", "CS", "RES", "DC", "WR", "RD", "D0",
                                      "D1",  "D2",  "D3",  "D4", "D5",  "D6", "D7", NULL};
/* No shipped part has only SPI. Such modules usually have these pins. */
static const char *const tail_spi[] = {"CS", "RES", "DC", "D0", "D1", NULL};

static const char *const *tail_of(const Part *part)
{
    if (part->buses == 1U << WIRE_I2C)
        return tail_14;
    if (part->buses == 1U << WIRE_SPI4)
        return tail_spi;
    return part->controller == WIRE_SP8110 ? tail_24 : tail_30;
}

/* `notes` lists the notes that name the fault exactly, and ends in NULL. */
static void try_fault(Rig *rig, const char *fault, const char *more, uint32_t seed, const char *pin,
                      const char *const *notes, PinTally *tally)
{
    g_autofree char *faults = g_strconcat(fault, " ", more, NULL);
    g_auto(Unit) unit = {0};
    direct_load(seed, g_strstrip(faults));
    sequence_run(rig, &(Operator){0}, &unit);
    const bool named = unit.findings.count == 1 && finding_is_pin_defect(&unit.findings.at[0]) &&
                       g_strv_contains(notes, unit.findings.at[0].note);
    tally->tried++;
    tally->caught += unit.verdict != VERDICT_PASS;
    tally->named += named;
    tally->listed += strstr(unit.cause, pin) != NULL;
    tally->breaches += *referee_complaint() != '\0';
    if (unit.verdict == VERDICT_PASS || !strstr(unit.cause, pin) || *referee_complaint())
        g_test_message("%s with %s: '%s' '%s'", rig->part.name, faults, unit.cause,
                       referee_complaint());
}

void pin_sweep_opens(Rig *rig, const char *more, uint32_t seed, PinTally *tally)
{
    for (const char *const *pin = tail_of(&rig->part); *pin; pin++) {
        /* Only 3-wire SPI needs BS0 high. Without that bus, a BS0 that floats low does no harm. */
        if (strcmp(*pin, "BS0") == 0 && !(rig->part.buses & 1U << WIRE_SPI3))
            continue;
        g_autofree char *fault = g_strconcat("open-pin=", *pin, NULL);
        g_autofree char *note = g_strconcat(*pin, " is open", NULL);
        g_autofree char *hedged = g_strconcat(note, ", or the chip is dead", NULL);
        try_fault(rig, fault, more, seed++, *pin, (const char *const[]){note, hedged, NULL}, tally);
    }
}

void pin_sweep_bridges(Rig *rig, const char *more, uint32_t seed, PinTally *tally)
{
    for (const char *const *pin = tail_of(&rig->part); pin[1]; pin++) {
        g_autofree char *fault = g_strdup_printf("bridged-pins=%s:%s", pin[0], pin[1]);
        g_autofree char *note = g_strdup_printf("%s and %s are bridged", pin[0], pin[1]);
        g_autofree char *turned = g_strdup_printf("%s and %s are bridged", pin[1], pin[0]);
        try_fault(rig, fault, more, seed++, *pin, (const char *const[]){note, turned, NULL}, tally);
    }
}

Findings pin_sweep_check(Rig *rig, const char *faults, uint32_t seed)
{
    g_auto(Unit) unit = {0};
    direct_load(seed, faults);
    Steps steps = steps_start(rig, &unit);
    pin_check_arm(&steps);
    step_power_up(&steps, steps_setup(&rig->part, part_last_mode(&rig->part), rig->bus));
    steps_finish(&steps);
    pin_check_collect(&steps);
    if (steps.failure && unit.findings.count == 0)
        g_error("%s with '%s': %s", rig->part.name, faults, steps.failure->message);
    g_clear_error(&steps.failure);
    g_assert_cmpstr(referee_complaint(), ==, "");
    return unit.findings;
}

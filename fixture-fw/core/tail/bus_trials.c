#include "fixture-fw/core/tail/bus_trials.h"

#include "fixture-fw/core/display/bus.h"
#include "fixture-fw/core/display/panel.h"
#include "fixture-fw/core/tail/markers.h"
#include "fixture-fw/core/tail/wake_trial.h"

#define NO_READER WIRE_BUSES

/* No two trials use the same marker, so none can pass on what another has left in the RAM. */
#define DESELECTED_MARKER 0xC6
#define SERIAL_MARKER(bus) (0x39 + 0x11 * (bus))

typedef struct {
    const Setup *setup;
    PinReport *report;
    /* This parallel bus works, and the RAM survives the reset that a change of bus needs. */
    WireBus reader;
} Trials;

static void record(Trials *trials, WireBus bus, bool works)
{
    if (works)
        trials->report->working_buses |= 1U << bus;
    else
        trials->report->failed_buses |= 1U << bus;
}

static bool try_parallel(Trials *trials, WireBus bus)
{
    const Setup *setup = trials->setup;
    if (!panel_change_bus(setup, bus))
        return false;
    /* The fixture reads its own pull-up on a data pin that is open. */
    const uint8_t always_high = marker_round_trip(setup);
    if (always_high != MARKER_GARBLED)
        trials->report->open |= always_high;
    if (always_high)
        return false;
    marker_write_deselected(setup, DESELECTED_MARKER);
    if (marker_is_there(setup, DESELECTED_MARKER))
        trials->report->open |= PIN_SET(TAIL_CS);
    const ResetEffect effect = marker_try_reset(setup);
    if (effect == RESET_IGNORED)
        trials->report->open |= PIN_SET(TAIL_RES);
    if (effect != RESET_LOSES_RAM)
        trials->reader = bus;
    return true;
}

static bool reader_finds(const Trials *trials, uint8_t marker)
{
    return panel_change_bus(trials->setup, trials->reader) &&
           marker_is_there(trials->setup, marker);
}

/* A controller that is held in reset acknowledges nothing. */
static bool acknowledges_in_reset(const Setup *setup)
{
    bus_set_reset(true, setup->reset_us);
    const bool acknowledged = marker_write(setup, 0);
    bus_set_reset(false, setup->reset_us);
    return acknowledged;
}

static bool try_i2c(Trials *trials)
{
    const Setup *setup = trials->setup;
    if (!panel_change_bus(setup, WIRE_I2C) || !marker_write(setup, SERIAL_MARKER(WIRE_I2C)))
        return false;
    if (trials->reader != NO_READER)
        return reader_finds(trials, SERIAL_MARKER(WIRE_I2C));
    if (acknowledges_in_reset(setup))
        trials->report->open |= PIN_SET(TAIL_RES);
    return true;
}

/* Returns false if the monitor fails. */
static bool try_spi(Trials *trials, WireBus bus)
{
    const Setup *setup = trials->setup;
    bool works = panel_change_bus(setup, bus);
    if (works && trials->reader != NO_READER)
        works = marker_write(setup, SERIAL_MARKER(bus)) && reader_finds(trials, SERIAL_MARKER(bus));
    else if (works && !wake_trial_run(bus, setup->reset_us, &trials->report->open, &works))
        return false;
    record(trials, bus, works);
    return true;
}

bool bus_trials_run(const Setup *setup, uint8_t buses, PinReport *report)
{
    Trials trials = {.setup = setup, .report = report, .reader = NO_READER};
    wake_trial_begin();
    for (uint8_t bus = WIRE_8080; bus <= (uint8_t)WIRE_6800; bus++) {
        if (buses & 1U << bus)
            record(&trials, bus, try_parallel(&trials, bus));
    }
    if (buses & 1U << WIRE_I2C)
        record(&trials, WIRE_I2C, try_i2c(&trials));
    for (uint8_t bus = WIRE_SPI4; bus <= (uint8_t)WIRE_SPI3; bus++) {
        if ((buses & 1U << bus) && !try_spi(&trials, bus))
            return false;
    }
    return true;
}

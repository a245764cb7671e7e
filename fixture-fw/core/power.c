#include "fixture-fw/core/power.h"

#include "fixture-fw/core/board.h"
#include "fixture-fw/core/display/bus.h"
#include "fixture-fw/core/display/draw.h"
#include "fixture-fw/core/display/panel.h"
#include "fixture-fw/core/meter.h"
#include "fixture-fw/core/rails.h"

#include <stddef.h>

enum {
    MAX_WAIT_MS = 1000,
    RAMP_STEPS = 16, /* keeps the capacitors' inrush below the trip */
    RAMP_STEP_US = 300,
    PROBE_MV = 1500,
    PROBE_SHORT_MV = 1000,
    PROBE_CONTACT_MV = 300,
};

#define PROBE_SHORT_NA 1000000L

static Setup setup;
static bool configured, on, talking;
static Outcome fault;
static uint8_t fault_rail;

void power_start(void)
{
    configured = on = talking = false;
    fault = board_watchdog_fired() ? OUTCOME_WATCHDOG : OUTCOME_OK;
    rails_reset();
    bus_release();
    meter_forget();
}

bool power_is_on(void)
{
    return on;
}

Outcome power_configure(const Setup *wanted)
{
    if (on)
        return OUTCOME_WRONG_STATE;
    configured = false;
    for (uint8_t rail = 0; rail < (uint8_t)WIRE_RAILS; rail++) {
        const uint16_t mv = wanted->rails[rail].set_mv;
        if (mv > wanted->rails[rail].max_mv || mv > rails_ceiling_mv(rail) ||
            wanted->rails[rail].trip_ma > SETUP_MAX_TRIP_MA)
            return OUTCOME_ABOVE_MAXIMUM;
    }
    if (wanted->rails[WIRE_VDD].set_mv < PROBE_MV || wanted->off_wait_ms > MAX_WAIT_MS)
        return OUTCOME_MALFORMED;
    setup = *wanted;
    configured = true;
    return OUTCOME_OK;
}

const Setup *power_setup(void)
{
    return configured ? &setup : NULL;
}

/* A trip comes first: whatever went wrong after it is its consequence. */
static void latch(Outcome reason, WireRail rail)
{
    WireRail trip_rail = WIRE_VDD;
    const Outcome trip = rails_tripped(&trip_rail);
    if (fault == OUTCOME_OK) {
        fault = trip ? trip : reason;
        fault_rail = trip ? trip_rail : rail;
    }
}

void power_down(void)
{
    if (talking)
        panel_switch(false);
    rails_switch(SWITCH_OUTPUT(WIRE_VBAT) | SWITCH_OUTPUT(WIRE_VCC), false);
    if (on)
        rails_wait_ms(setup.off_wait_ms);
    rails_switch(SWITCH_LINES, false);
    bus_release();
    latch(OUTCOME_OK, WIRE_VDD);
    rails_reset();
    on = talking = false;
}

Outcome power_fail(Outcome reason, WireRail rail)
{
    latch(reason, rail);
    power_down();
    return fault;
}

Outcome power_fault(uint8_t *rail)
{
    *rail = fault_rail;
    return fault;
}

void power_clear_fault(void)
{
    if (!on)
        meter_begin_zero();
    fault = OUTCOME_OK;
}

Outcome power_watch(void)
{
    WireRail rail = WIRE_VDD;
    rails_alive();
    if (rails_tripped(&rail))
        power_down();
    return fault;
}

/* Proves each regulator at its setting before it can reach the module. */
static Outcome check_supplies(void)
{
    for (uint8_t rail = 0; rail < (uint8_t)WIRE_RAILS; rail++) {
        const int32_t want_mv = setup.rails[rail].set_mv;
        int32_t mv = 0;
        if (want_mv == 0)
            continue;
        const bool set = rails_set_mv(rail, want_mv);
        rails_wait_ms(1);
        if (!set || !meter_supply_mv(rail, &mv) || !rails_set_mv(rail, 0))
            return power_fail(OUTCOME_INSTRUMENT, rail);
        if (!rails_near(mv, want_mv))
            return power_fail(OUTCOME_SUPPLY, rail);
    }
    return OUTCOME_OK;
}

static Outcome ramp(WireRail rail, uint16_t from_mv, uint16_t to_mv)
{
    rails_switch(SWITCH_OUTPUT(rail), true);
    for (uint8_t step = 1; step <= (uint8_t)RAMP_STEPS; step++) {
        if (!rails_set_mv(rail, from_mv + (uint32_t)(to_mv - from_mv) * step / RAMP_STEPS))
            return power_fail(OUTCOME_INSTRUMENT, rail);
        for (uint16_t us = 0; us < (uint16_t)RAMP_STEP_US; us++)
            board_wait_1us();
        if (power_watch())
            break;
    }
    return fault;
}

static Outcome raise_rail(WireRail rail, uint16_t from_mv)
{
    if (setup.rails[rail].set_mv == 0)
        return OUTCOME_OK;
    rails_switch(SWITCH_BYPASS(rail), true);
    return ramp(rail, from_mv, setup.rails[rail].set_mv);
}

/* A short draws current. Without any, the break is in the fixture. */
static Outcome blame_low_probe(int32_t vdd_mv)
{
    int32_t na = 0;
    if (!meter_glance_na(WIRE_VDD, &na) || na < PROBE_SHORT_NA)
        return power_fail(OUTCOME_INSTRUMENT, WIRE_VDD);
    return power_fail(OUTCOME_SHORT, vdd_mv > PROBE_CONTACT_MV ? WIRE_VCC : WIRE_VDD);
}

/* Feeds VDD a low voltage through the fine shunt. The module's diode from VDD then lifts VCC,
 * which shows contact, and a short on either pulls VDD down. */
static Outcome check_contact(void)
{
    int32_t vdd_mv = 0;
    int32_t vcc_mv = 0;
    if (ramp(WIRE_VDD, 0, PROBE_MV))
        return fault;
    rails_wait_ms(3);
    if (!meter_module_mv(WIRE_VDD, &vdd_mv) || !meter_module_mv(WIRE_VCC, &vcc_mv))
        return power_fail(OUTCOME_INSTRUMENT, WIRE_VDD);
    if (power_watch())
        return fault;
    if (vdd_mv < PROBE_SHORT_MV)
        return blame_low_probe(vdd_mv);
    return vcc_mv < PROBE_CONTACT_MV ? power_fail(OUTCOME_NO_CONTACT, WIRE_VCC) : OUTCOME_OK;
}

static Outcome wake_controller(void)
{
    const uint32_t start_ms = board_millis();
    rails_aux(panel_straps(&setup) << AUX_STRAPS_SHIFT, true);
    bus_open(setup.bus, setup.i2c_address);
    rails_switch(SWITCH_LINES, true);
    rails_wait_ms(setup.reset_after_ms);
    bus_reset_pulse(setup.reset_us);
    while (board_millis() - start_ms <= setup.command_after_ms)
        rails_wait_ms(0);
    talking = true;
    Outcome outcome = panel_initialise(&setup);
    if (!outcome)
        outcome = draw_picture(&setup, PICTURE_ALL_OFF);
    return outcome ? power_fail(outcome, WIRE_VDD) : power_watch();
}

static Outcome begin(void)
{
    if (on || !configured)
        return OUTCOME_WRONG_STATE;
    if (!meter_start(&setup))
        return power_fail(OUTCOME_INSTRUMENT, WIRE_VDD);
    on = !check_supplies();
    return fault;
}

Outcome power_source(WireRail rail)
{
    int32_t vdd_mv = 0;
    int32_t vcc_mv = 0;
    const Outcome outcome = begin();
    if (outcome || ramp(WIRE_VDD, 0, PROBE_MV))
        return outcome ? outcome : fault;
    rails_wait_ms(3);
    if (!meter_module_mv(WIRE_VDD, &vdd_mv) || !meter_module_mv(WIRE_VCC, &vcc_mv))
        return power_fail(OUTCOME_INSTRUMENT, WIRE_VCC);
    /* A load on VDD, or a shorted module, would hide a module from the probe. */
    if (vcc_mv >= PROBE_CONTACT_MV || (rail != WIRE_VDD && vdd_mv < PROBE_MV - PROBE_MV / 20)) {
        power_down();
        return OUTCOME_OCCUPIED;
    }
    rails_switch(SWITCH_OUTPUT(WIRE_VDD), false);
    if (!raise_rail(rail, 0))
        rails_wait_ms(setup.panel_wait_ms);
    return power_watch();
}

Outcome power_up(void)
{
    const Outcome outcome = begin();
    if (outcome)
        return outcome;
    if (check_contact() || raise_rail(WIRE_VDD, PROBE_MV) ||
        (setup.vbat_with_vdd && raise_rail(WIRE_VBAT, 0)) || wake_controller() ||
        (!setup.vbat_with_vdd && raise_rail(WIRE_VBAT, 0)) || raise_rail(WIRE_VCC, 0))
        return fault;
    rails_wait_ms(setup.panel_wait_ms);
    return power_watch();
}

Outcome power_display(bool lit)
{
    const Outcome outcome = panel_switch(lit);
    if (!outcome && lit)
        rails_wait_ms(setup.light_wait_ms);
    return outcome;
}

#include "fixture-fw/core/tail/tail_check.h"

#include "fixture-fw/core/tail/memory_test.h"
#include "fixture-fw/core/tail/pin_test.h"

static enum {
    NOTHING_DUE,
    PINS_DUE,
    MEMORY_DUE
} due;
static uint8_t module_buses;
static PinReport pins;
static MemoryReport memory;

void tail_check_arm(uint8_t buses)
{
    due = buses ? PINS_DUE : NOTHING_DUE;
    module_buses = buses;
    pins = (PinReport){0};
    memory = (MemoryReport){0};
}

/* Leaves out the buses that the controller lacks, or for which this VDD is too low. */
static uint8_t usable_buses(const Setup *setup)
{
    const ControllerInfo *controller = setup_controller(setup);
    const bool fast_enough = setup->rails[WIRE_VDD].set_mv >= controller->min_fast_bus_mv;
    uint8_t buses = 1U << setup->bus;
    for (uint8_t bus = 0; bus < (uint8_t)WIRE_BUSES; bus++) {
        if (controller_has_bus(controller, bus) && (fast_enough || bus == WIRE_I2C))
            buses |= module_buses & 1U << bus;
    }
    return buses;
}

Outcome tail_check_at_power_up(const Setup *setup, uint32_t logic_on_ms)
{
    if (due != PINS_DUE)
        return OUTCOME_OK;
    due = NOTHING_DUE;
    if (!pin_test_run(setup, usable_buses(setup), logic_on_ms, &pins))
        return OUTCOME_INSTRUMENT;
    if (pin_report_has_fault(&pins))
        return OUTCOME_NO_ACK;
    due = MEMORY_DUE;
    return OUTCOME_OK;
}

Outcome tail_check_at_power_down(const Setup *setup, uint32_t logic_on_ms)
{
    if (due != MEMORY_DUE)
        return OUTCOME_OK;
    due = NOTHING_DUE;
    memory_test_run(setup, usable_buses(setup), &memory);
    /* A pin that has lost its contact since the power-up would look like a bad RAM. */
    if (memory.errors > 0 && !pin_test_run(setup, usable_buses(setup), logic_on_ms, &pins))
        return OUTCOME_INSTRUMENT;
    return OUTCOME_OK;
}

void tail_check_report(Frame *reply)
{
    tail_reports_encode(&pins, &memory, reply);
}

#include "fixture-fw/core/voltmeter.h"

#include "fixture-fw/core/board.h"
#include "fixture-fw/core/monitor.h"
#include "fixture-fw/core/rails.h"

bool voltmeter_is_fitted(void)
{
    return monitor_prepare(MONITOR_COARSE(WIRE_VDD), MONITOR_NO_LIMIT);
}

/* Waits for the relays, and reads `count` monitors whose addresses start at `first_address`. */
static bool read_monitors(uint8_t first_address, uint8_t count, int32_t *mv)
{
    bool ok = true;
    rails_wait_us(RAILS_RELAY_US);
    for (uint8_t i = 0; ok && i < count; i++)
        ok = monitor_convert(first_address + i, ADC_BUS);
    rails_wait_us(BUS_US);
    for (uint8_t i = 0; ok && i < count; i++)
        ok = monitor_read_bus_mv(first_address + i, &mv[i]);
    return ok;
}

bool voltmeter_regulators_mv(int32_t mv[WIRE_RAILS])
{
    bool ok = read_monitors(MONITOR_COARSE(WIRE_VDD), WIRE_RAILS, mv);
    for (uint8_t rail = 0; rail < (uint8_t)WIRE_RAILS; rail++)
        ok &= monitor_convert(MONITOR_COARSE(rail), ADC_SHUNT);
    return ok;
}

static bool read_socket(WireRail first, uint8_t count, int32_t *mv)
{
    /* The difference has the bits of `count` rails, from `first` on. */
    const uint8_t relays = AUX_SENSE(first + count) - AUX_SENSE(first);
    rails_aux(relays, true);
    const bool ok = read_monitors(MONITOR_FINE(first), count, mv);
    rails_aux(relays, false);
    return ok;
}

bool voltmeter_socket_mv(int32_t mv[WIRE_RAILS])
{
    return read_socket(WIRE_VDD, WIRE_RAILS, mv);
}

bool voltmeter_rail_mv(WireRail rail, int32_t *mv)
{
    return read_socket(rail, 1, mv);
}

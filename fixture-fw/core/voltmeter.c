#include "fixture-fw/core/voltmeter.h"

#include "fixture-fw/core/board.h"
#include "fixture-fw/core/chips/ina228.h"
#include "fixture-fw/core/rails.h"

bool voltmeter_is_fitted(void)
{
    return ina228_configure(MONITOR_COARSE(WIRE_VDD), INA228_NO_LIMIT);
}

/* Waits for the relays, and reads `count` monitors whose addresses start at `first_address`. */
static bool read_monitors(uint8_t first_address, uint8_t count, int32_t *mv)
{
    bool ok = true;
    timing_wait_us(RAILS_RELAY_US);
    for (uint8_t i = 0; ok && i < count; i++)
        ok = ina228_start_conversion(first_address + i, INA228_BUS_ONCE);
    timing_wait_us(INA228_BUS_US);
    for (uint8_t i = 0; ok && i < count; i++)
        ok = ina228_read_bus_mv(first_address + i, &mv[i]);
    return ok;
}

bool voltmeter_regulators_mv(WireRail first, int32_t mv[WIRE_RAILS])
{
    bool ok = read_monitors(MONITOR_COARSE(first), WIRE_RAILS - first, mv + first);
    for (uint8_t rail = first; rail < (uint8_t)WIRE_RAILS; rail++)
        ok &= ina228_start_conversion(MONITOR_COARSE(rail), INA228_SHUNT_X128);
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

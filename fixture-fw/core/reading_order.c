#include "fixture-fw/core/reading_order.h"

#include "fixture-fw/core/chips/opt4048.h"
#include "fixture-fw/core/lighting.h"
#include "fixture-fw/core/meter.h"
#include "fixture-fw/core/power.h"
#include "fixture-fw/core/voltmeter.h"

#include <string.h>

static enum {
    ORDER_NONE,
    ORDER_DUE,  /* The electrical readings have not been taken yet. */
    ORDER_TAKEN /* The results wait for MSG_READINGS. */
} state;
static ReadingOrder order;
static int32_t numbers[READINGS_NUMBERS];

static uint8_t ordered_rails(void)
{
    return order.currents | order.voltages | order.ripple;
}

static bool decode_order(const Frame *request)
{
    const uint8_t *bytes = request->payload;
    order = (ReadingOrder){bytes[0], bytes[1], bytes[2], bytes[3]};
    const bool ripple_of_several = (order.ripple & (order.ripple - 1)) != 0;
    return request->length == 4 && ordered_rails() < 1U << WIRE_RAILS && !ripple_of_several &&
           order.light_channels <= LIGHT_CHANNELS;
}

/* X is of use only together with Z. Without Z, the supplies can be corrected after the reply, while
 * X converts. */
static Outcome start_light(void)
{
    if (power_is_on())
        lighting_wait_for_stop();
    if (power_is_on() && order.light_channels == LIGHT_CHANNELS && !lighting_settle())
        return OUTCOME_INSTRUMENT;
    return opt4048_start(order.light_channels);
}

Outcome reading_order_start(const Frame *request, Frame *reply __attribute__((unused)))
{
    state = ORDER_NONE;
    if (!decode_order(request))
        return OUTCOME_MALFORMED;
    Outcome outcome = power_poll();
    if (outcome)
        return outcome;
    if (ordered_rails() && !power_is_on())
        return OUTCOME_WRONG_STATE;
    if (order.light_channels > 0)
        outcome = start_light();
    if (outcome)
        return outcome_is_fault(outcome) ? power_fail(outcome, WIRE_VDD) : outcome;
    memset(numbers, 0, sizeof numbers);
    state = ORDER_DUE;
    return OUTCOME_OK;
}

static bool take_currents(void)
{
    Currents currents;
    const bool ok = meter_currents(order.currents, &currents);
    memcpy(numbers + READINGS_NA, currents.na, sizeof currents.na);
    numbers[READINGS_FINE] = currents.fine;
    return ok;
}

static bool take_electrical(void)
{
    if (!lighting_settle() || (order.currents && !take_currents()))
        return false;
    if (order.voltages && !voltmeter_socket_mv(numbers + READINGS_MV))
        return false;
    for (uint8_t rail = 0; rail < (uint8_t)WIRE_RAILS; rail++) {
        if (order.ripple == 1U << rail)
            return meter_ripple_na(rail, &numbers[READINGS_MIN_NA], &numbers[READINGS_MAX_NA]);
    }
    return true;
}

void reading_order_take_due(void)
{
    if (state != ORDER_DUE)
        return;
    state = ORDER_TAKEN;
    if (power_is_on() && !take_electrical())
        power_fail(OUTCOME_INSTRUMENT, WIRE_VDD);
}

Outcome reading_order_collect(const Frame *request, Frame *reply)
{
    uint32_t counts[LIGHT_CHANNELS] = {0};
    if (request->length != 0)
        return OUTCOME_MALFORMED;
    if (state != ORDER_TAKEN)
        return OUTCOME_WRONG_STATE;
    state = ORDER_NONE;
    if (!power_poll() && order.light_channels > 0 && !opt4048_finish(counts))
        return power_fail(OUTCOME_INSTRUMENT, WIRE_VDD);
    for (uint8_t channel = 0; channel < (uint8_t)LIGHT_CHANNELS; channel++)
        numbers[READINGS_COUNTS + channel] = (int32_t)counts[channel];
    for (uint8_t i = 0; i < (uint8_t)READINGS_NUMBERS; i++)
        frame_put(reply, (uint32_t)numbers[i], 4);
    return power_poll();
}

#include "fixture-fw/core/tail/wake_trial.h"

#include "fixture-fw/core/display/bus.h"
#include "fixture-fw/core/meter.h"
#include "fixture-fw/core/timing.h"

enum {
    DISPLAY_ON = 0xAF,
    /* VDD still charges VCC's capacitor after its ramp. That current has fallen to a few uA by
     * this time. */
    SETTLE_MS = 20,
};

/* The datasheets give 50 uA or more for running logic, and 10 uA or less for an SSD1306 that
 * sleeps. The noise of a quick reading is 4 uA. */
#define MIN_WAKING_NA 20000L

static bool was_awake;

void wake_trial_begin(void)
{
    was_awake = false;
}

/* Sends the command while `blocking` should make the controller ignore it. */
static void send_display_on(PinSet blocking, uint16_t reset_us)
{
    const uint8_t command = DISPLAY_ON;
    if (blocking == PIN_SET(TAIL_RES))
        bus_set_reset(true, reset_us);
    bus_set_selecting(blocking != PIN_SET(TAIL_CS));
    bus_write(blocking == PIN_SET(TAIL_DC) ? BUS_DATA : BUS_COMMAND, &command, 1);
    bus_set_selecting(true);
    if (blocking == PIN_SET(TAIL_RES))
        bus_set_reset(false, reset_us);
}

bool wake_trial_run(WireBus bus, uint16_t reset_us, PinSet *open, bool *works)
{
    static const PinSet blockers[] = {PIN_SET(TAIL_RES), PIN_SET(TAIL_CS), PIN_SET(TAIL_DC), 0};
    int32_t before_na = 0;
    *works = false;
    timing_wait_ms(was_awake ? PROTOCOL_STOP_MS : SETTLE_MS);
    if (!meter_quick_na(WIRE_VDD, &before_na))
        return false;
    for (uint8_t i = 0; !*works && i < sizeof blockers / sizeof blockers[0]; i++) {
        int32_t na = 0;
        /* With three wires, D/C# is a bit of each word, and not a pin. */
        if (blockers[i] == PIN_SET(TAIL_DC) && bus == WIRE_SPI3)
            continue;
        send_display_on(blockers[i], reset_us);
        if (!meter_quick_na(WIRE_VDD, &na))
            return false;
        *works = na - before_na >= MIN_WAKING_NA;
        if (*works)
            *open |= blockers[i];
        before_na = na;
    }
    was_awake = *works;
    return true;
}

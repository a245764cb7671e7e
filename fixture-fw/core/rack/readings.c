#include "fixture-fw/core/rack/readings.h"

#include "fixture-fw/core/chips/ina228.h"
#include "fixture-fw/core/chips/opt4048.h"
#include "fixture-fw/core/rack/channels.h"
#include "fixture-fw/core/rails.h"

/* In this mode, a monitor converts the voltage for 84 us and the current for 150 us in turn, and
 * averages 16 of each. */
#define ADC_BOTH 0xB29AU
#define VBUS_MV_PER_COUNT (25.0F / 128)
#define MAX_ALERT_LIMIT 0x7F00

/* The shunts are 4.7 and 0.5 ohm. A monitor reads the voltage between its switch and its shunt. */
static const struct {
    uint8_t address;
    uint16_t limit_steps_per_ma;
    float na_per_count;
    float ohms_before; /* The resistance from the regulator to that point. */
    float ohms_after;  /* The resistance from that point to the module. */
} monitors[FEEDS] = {
    [FEED_VDD] = {.address = 0x4C,
                  .limit_steps_per_ma = 940,
                  .na_per_count = 312.5F / 4.7F,
                  .ohms_before = 56.1F,
                  .ohms_after = 4.95F},
    [FEED_VCC] = {.address = 0x4D,
                  .limit_steps_per_ma = 100,
                  .na_per_count = 312.5F / 0.5F,
                  .ohms_before = 0.15F,
                  .ohms_after = 0.75F},
};

static bool release_and_return(bool succeeded)
{
    channels_release();
    return succeeded;
}

static bool convert_both(uint8_t socket, uint16_t adc)
{
    return channels_connect_monitors(socket) &&
           ina228_start_conversion(monitors[FEED_VDD].address, adc) &&
           ina228_start_conversion(monitors[FEED_VCC].address, adc);
}

static bool read_na(SocketFeed feed, int32_t *na)
{
    int32_t counts = 0;
    const bool ok = ina228_read_shunt(monitors[feed].address, &counts);
    *na = (int32_t)((float)counts * monitors[feed].na_per_count);
    return ok;
}

bool readings_arm(const Setup *setup, uint8_t socket)
{
    bool ok = channels_connect_monitors(socket);
    for (uint8_t feed = 0; ok && feed < (uint8_t)FEEDS; feed++) {
        const uint32_t limit =
            (uint32_t)setup->rails[FEED_RAIL(feed)].trip_ma * monitors[feed].limit_steps_per_ma;
        ok = ina228_configure(monitors[feed].address,
                              limit < MAX_ALERT_LIMIT ? limit : MAX_ALERT_LIMIT);
    }
    return release_and_return(ok);
}

/* Reading the current proves that the conversion has finished, for the voltage too. */
static bool read_level(SocketFeed feed, SocketLevels *levels)
{
    int32_t na = 0;
    int32_t counts = 0;
    if (!read_na(feed, &na) || !ina228_read_bus_counts(monitors[feed].address, &counts))
        return false;
    const float ma = (float)na / 1e6F;
    const float mv = (float)counts * VBUS_MV_PER_COUNT - ma * monitors[feed].ohms_after;
    levels->mv[feed] = mv > 0 ? (int32_t)(mv + 0.5F) : 0;
    levels->drop_mv[feed] =
        (int32_t)(ma * (monitors[feed].ohms_before + monitors[feed].ohms_after) + 0.5F);
    return true;
}

bool readings_levels(uint8_t socket, SocketLevels *levels)
{
    if (!convert_both(socket, ADC_BOTH))
        return release_and_return(false);
    timing_wait_ms(INA228_X16_MS);
    return release_and_return(read_level(FEED_VDD, levels) && read_level(FEED_VCC, levels));
}

/* The monitors convert the currents while the sensor converts the light. */
static bool read_light_and_currents(uint8_t socket, uint32_t light[3], int32_t na[FEEDS])
{
    if (!convert_both(socket, INA228_SHUNT_X256))
        return false;
    if (!channels_connect_light(socket) || opt4048_measure(light) != OUTCOME_OK)
        return false;
    return read_na(FEED_VDD, &na[FEED_VDD]) && read_na(FEED_VCC, &na[FEED_VCC]);
}

bool readings_full(uint8_t socket, Frame *reply)
{
    uint32_t light[3] = {0};
    int32_t na[FEEDS] = {0};
    if (!release_and_return(read_light_and_currents(socket, light, na)))
        return false;
    frame_put(reply, (uint32_t)na[FEED_VDD], 4);
    frame_put(reply, (uint32_t)na[FEED_VCC], 4);
    frame_put(reply, light[1], 4);
    return true;
}

static bool start_quick_icc(uint8_t socket)
{
    return release_and_return(
        channels_connect_monitors(socket) &&
        ina228_start_conversion(monitors[FEED_VCC].address, INA228_SHUNT_X16));
}

/* Returns -1 if the monitor fails. Noise must not look like that, so the result is at least 0. */
static int32_t finish_quick_icc(uint8_t socket)
{
    int32_t na = 0;
    if (!release_and_return(channels_connect_monitors(socket) && read_na(FEED_VCC, &na)))
        return -1;
    return na < 0 ? 0 : na;
}

void readings_quick_icc(uint8_t sockets, Frame *reply)
{
    uint8_t started = 0;
    for (uint8_t socket = 0; socket < RACK_SOCKETS; socket++) {
        if ((sockets >> socket & 1) && start_quick_icc(socket))
            started |= 1U << socket;
    }
    if (started)
        timing_wait_ms(INA228_X16_MS);
    for (uint8_t socket = 0; socket < RACK_SOCKETS; socket++) {
        int32_t na = 0;
        if (started >> socket & 1)
            na = finish_quick_icc(socket);
        else if (sockets >> socket & 1)
            na = -1;
        frame_put(reply, (uint32_t)na, 4);
    }
}

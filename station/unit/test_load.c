#include "station/unit/test_load.h"

/* The trip current is three times what the largest load draws. */
#define TRIP_MA 60
#define HEADROOM_MV 500 /* A rail's maximum lies this far above its setting. */
#define SETTLE_MS 200

/* The voltages of a calibration are near those of a module. */
#define LOW_RAIL_MV 3000
#define VCC_MV 9000
/* This is below the absolute maximum of every supply pin. */
#define SAFE_MV 1500

static bool feed(Rig *rig, WireRail rail, uint16_t low_mv, uint16_t vcc_mv, GError **error)
{
    const Setup setup = {.width = 8,
                         .height = 8,
                         .rails = {{low_mv, low_mv + HEADROOM_MV, TRIP_MA},
                                   {low_mv, low_mv + HEADROOM_MV, TRIP_MA},
                                   {vcc_mv, vcc_mv + HEADROOM_MV, TRIP_MA}},
                         .panel_wait_ms = SETTLE_MS};
    Fixture *fixture = &rig->fixture;
    Frame request = {.type = MSG_SETUP};
    setup_encode(&setup, &request);
    /* The first MSG_CLEAR ends a latched fault, so that the fixture may power down. The second
     * takes a fresh zero. */
    return rig_open(rig, error) && fixture_call_simple(fixture, MSG_CLEAR, -1, error) &&
           fixture_call_simple(fixture, MSG_POWER_DOWN, -1, error) &&
           fixture_call_simple(fixture, MSG_CLEAR, -1, error) &&
           fixture_call(fixture, &request, error) &&
           fixture_call_simple(fixture, MSG_SOURCE, rail, error);
}

bool test_load_feed(Rig *rig, WireRail rail, GError **error)
{
    return feed(rig, rail, LOW_RAIL_MV, VCC_MV, error);
}

bool test_load_feed_safely(Rig *rig, WireRail rail, GError **error)
{
    return feed(rig, rail, SAFE_MV, SAFE_MV, error);
}

bool test_load_keep_alive(Rig *rig, GError **error)
{
    return fixture_call_simple(&rig->fixture, MSG_VOLTAGE, WIRE_VDD, error);
}

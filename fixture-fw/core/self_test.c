#include "fixture-fw/core/self_test.h"

#include "fixture-fw/core/meter.h"
#include "fixture-fw/core/rails.h"
#include "fixture-fw/core/room.h"

#define TEST_MV 1500 /* which would harm no module behind a welded switch */

static bool regulator_works(WireRail rail)
{
    int32_t mv = 0;
    const bool set = rails_set_mv(rail, TEST_MV);
    rails_wait_ms(1);
    const bool read = set && meter_supply_mv(rail, &mv);
    return rails_set_mv(rail, 0) && read && rails_near(mv, TEST_MV);
}

uint8_t self_test_run(void)
{
    int16_t celsius = 0;
    uint16_t humidity = 0;
    uint8_t failed = room_read(&celsius, &humidity) ? 0 : SELF_TEST_ROOM;
    if (!meter_zeros_are_small())
        return failed | SELF_TEST_MONITORS;
    for (uint8_t rail = 0; rail < (uint8_t)WIRE_RAILS; rail++) {
        failed |= regulator_works(rail) ? 0 : SELF_TEST_REGULATOR(rail);
        failed |= meter_alert_works(rail) ? 0 : SELF_TEST_ALERT(rail);
    }
    return failed;
}

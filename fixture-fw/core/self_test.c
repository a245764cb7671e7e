#include "fixture-fw/core/self_test.h"

#include "fixture-fw/core/chips/sht31.h"
#include "fixture-fw/core/meter.h"
#include "fixture-fw/core/rails.h"
#include "fixture-fw/core/supply.h"
#include "fixture-fw/core/voltmeter.h"

static uint8_t failed_regulators(void)
{
    int32_t mv[WIRE_RAILS] = {0};
    uint8_t failed = 0;
    const bool read = supply_set_all(SUPPLY_SAFE_MV) && voltmeter_regulators_mv(WIRE_VDD, mv);
    const bool zeroed = supply_set_all(0);
    for (uint8_t rail = 0; rail < (uint8_t)WIRE_RAILS; rail++) {
        if (!read || !zeroed || !rails_is_near_setting(mv[rail], SUPPLY_SAFE_MV))
            failed |= SELF_TEST_REGULATOR(rail);
    }
    return failed;
}

uint8_t self_test_run(void)
{
    int16_t celsius = 0;
    uint16_t humidity = 0;
    uint8_t failed = sht31_measure(&celsius, &humidity) ? 0 : SELF_TEST_ROOM;
    if (!meter_zeros_are_small())
        return failed | SELF_TEST_MONITORS;
    failed |= failed_regulators();
    for (uint8_t rail = 0; rail < (uint8_t)WIRE_RAILS; rail++) {
        if (!meter_alert_works(rail))
            failed |= SELF_TEST_ALERT(rail);
    }
    return failed;
}

#include "station/devices/drivers.h"

#include "station/sim/chamber_bench.h"
#include "station/sim/fixture_bench.h"
#include "station/sim/rack_bench_driver.h"

static const ChamberDriver chamber_drivers[CHAMBER_DRIVERS] = {
    [CHAMBER_DRIVER_MANUAL] = chamber_driver_manual,
    [CHAMBER_DRIVER_WATLOW] = chamber_driver_watlow,
};

const FixtureDriver *drivers_choose_fixture(const char *name)
{
    return fixture_bench_has_name(name) ? &fixture_driver_bench : &fixture_driver_serial;
}

const RackDriver *drivers_choose_rack(const Settings *settings)
{
    return settings_simulated(settings) ? &rack_driver_bench : &rack_driver_serial;
}

ChamberDriver drivers_choose_chamber(const ChamberMake *make, bool simulated)
{
    return simulated ? chamber_driver_bench : chamber_drivers[make->driver];
}

#include "station/devices/chamber/chamber.h"

#include "station/devices/drivers.h"

Chamber chamber_new(const ChamberSettings *settings, RackBench *bench)
{
    const ChamberDriver driver =
        drivers_choose_chamber(chamber_make(settings->kind), bench != NULL);
    return driver(settings, bench);
}

void chamber_close(Chamber *chamber)
{
    if (chamber->close)
        chamber->close(chamber->device);
    *chamber = (Chamber){0};
}

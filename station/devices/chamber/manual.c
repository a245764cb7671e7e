/* The driver of a chamber that is not connected. A run tells the operator what to set, and reads
 * the climate from the rack's own sensors. */
#include "station/devices/chamber/driver.h"

Chamber chamber_driver_manual(const ChamberSettings *settings, RackBench *bench G_GNUC_UNUSED)
{
    return (Chamber){.holds_humidity = settings->humidity};
}

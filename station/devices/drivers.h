/* Chooses between the real drivers and those of the virtual bench. drivers.c is the only file in
 * station/devices that includes station/sim. */
#ifndef STATION_DEVICES_DRIVERS_H
#define STATION_DEVICES_DRIVERS_H

#include "station/devices/chamber/driver.h"
#include "station/devices/fixture/driver.h"
#include "station/devices/rack/driver.h"

/* Returns the driver of the fixture called `name`. That is the bench's for sim and sim-avr, and the
 * serial port's for any other name. */
const FixtureDriver *drivers_choose_fixture(const char *name);

/* Returns the driver of the station's rack. The rack is simulated if the test fixture is. */
const RackDriver *drivers_choose_rack(const Settings *settings);

/* Returns the driver of a make of chamber. A simulated station gets the bench's driver whatever the
 * make, so that it never operates a real chamber. */
ChamberDriver drivers_choose_chamber(const ChamberMake *make, bool simulated);

#endif

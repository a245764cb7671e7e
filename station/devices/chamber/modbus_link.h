/* Reads and writes the holding registers of a chamber's controller, by Modbus RTU or Modbus TCP.
 *
 * No function here returns an error. The first failure is kept in the link, and later reads and
 * writes do nothing until the owner clears it. So a sequence needs only one check, at its end. */
#ifndef STATION_DEVICES_CHAMBER_MODBUS_LINK_H
#define STATION_DEVICES_CHAMBER_MODBUS_LINK_H

#include "config/src/equipment.h"
#include "station/devices/error.h"

#include <modbus.h>

/* modbus_link_get_optional() returns this for a register that the controller does not have. */
#define MODBUS_LINK_ABSENT G_MININT

/* Set `settings`, and leave the rest zero. */
typedef struct {
    ChamberSettings settings;
    modbus_t *modbus; /* It is NULL until modbus_link_open(), and after modbus_link_close(). */
    GError *failure;  /* The first failure, or NULL. The link's owner frees it. */
    /* modbus_link_refuse() recorded the failure, so a retry would not help. The owner resets this
     * when it clears `failure`. */
    bool refused;
} ModbusLink;

/* Connects in the way that the chamber's make needs, and locks a serial port against other
 * programs. Call modbus_link_close() afterwards, even if this has failed. */
void modbus_link_open(ModbusLink *link);

/* Disconnects, if the link is connected. It may be opened again. */
void modbus_link_close(ModbusLink *link);

/* Returns one register as a signed number, or 0 after a failure. */
int modbus_link_get(ModbusLink *link, int address);

/* Returns a register that only some controllers have, as a signed number. Returns
 * MODBUS_LINK_ABSENT if this controller lacks it, or 0 after a failure. */
int modbus_link_get_optional(ModbusLink *link, int address);

/* Writes the low 16 bits of `value` to one register. */
void modbus_link_put(ModbusLink *link, int address, int value);

/* Returns the float in two registers, in the word order of the settings, or 0 after a failure. */
double modbus_link_get_float(ModbusLink *link, int address);

/* Returns a float that only some controllers have. Returns NAN if this controller lacks it, or 0
 * after a failure. */
double modbus_link_get_optional_float(ModbusLink *link, int address);

/* Writes both registers of a float in one request. */
void modbus_link_put_float(ModbusLink *link, int address, double number);

/* Records that the controller did not do as it was asked, unless the link has already failed. */
void modbus_link_refuse(ModbusLink *link, const char *format, ...) G_GNUC_PRINTF(2, 3);

#endif

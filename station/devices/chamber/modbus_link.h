/* Holding registers of a chamber's controller, by Modbus RTU (an F4) or Modbus TCP (an F4T). The
 * first failure is kept in the link, and every later operation does nothing until it is cleared. */
#ifndef STATION_DEVICES_CHAMBER_MODBUS_LINK_H
#define STATION_DEVICES_CHAMBER_MODBUS_LINK_H

#include "config/src/equipment.h"

#include <glib.h>
#include <modbus.h>

/* What modbus_link_get_optional() returns for a register that the controller does not have. */
#define MODBUS_LINK_ABSENT G_MININT

/* Start it zeroed, with its settings. */
typedef struct {
    ChamberSettings settings;
    modbus_t *modbus; /* NULL while it is not connected */
    GError *failure;
    bool refused; /* the failure is the controller's own answer, so a repeat would not help */
} ModbusLink;

/* Connects, and locks a serial port against other programs. */
void modbus_link_open(ModbusLink *link);
/* Disconnects. The link may be opened again. */
void modbus_link_close(ModbusLink *link);

/* Returns one register as a signed number, or 0 after a failure. */
int modbus_link_get(ModbusLink *link, int address);
/* The same for a register that only some controllers have. */
int modbus_link_get_optional(ModbusLink *link, int address);
/* Writes one register. */
void modbus_link_put(ModbusLink *link, int address, int value);

/* Returns the float in two registers, in the word order of the settings, or 0 after a failure. */
double modbus_link_get_float(ModbusLink *link, int address);
/* The same for a float that only some controllers have. Returns NAN if this one does not. */
double modbus_link_get_optional_float(ModbusLink *link, int address);
/* Writes both of a float's registers in one request. */
void modbus_link_put_float(ModbusLink *link, int address, double number);

/* Records, unless there is a failure already, that the controller did not do as it was asked. */
void modbus_link_refuse(ModbusLink *link, const char *format, ...) G_GNUC_PRINTF(2, 3);

#endif

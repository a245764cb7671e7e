/* Writes short runs of one byte to the display RAM, and reads them back, to find out whether a bus
 * carries them. A marker goes to two lines, and counts if
 * either of them returns it. So a bad cell or a bad address line is not taken for a bad pin.
 *
 * The bus must be open, and the controller must use the addressing that it has after a reset. */
#ifndef FIXTURE_FW_CORE_TAIL_MARKERS_H
#define FIXTURE_FW_CORE_TAIL_MARKERS_H

#include "fixture-fw/protocol/messages.h"

/* The length of a marker. */
#define MARKER_BYTES 4

/* What marker_round_trip() gives if the bytes that came back follow no pattern. */
#define MARKER_GARBLED 0xFF

/* Writes a marker. Returns false if it is not acknowledged on I2C. */
bool marker_write(const Setup *setup, uint8_t value);

/* Writes a marker with CS# high, which the controller must ignore. Do not call it on I2C. */
void marker_write_deselected(const Setup *setup, uint8_t value);

/* Returns whether that marker is read back. It is false on a bus that cannot read. */
bool marker_is_there(const Setup *setup, uint8_t value);

/* Writes and reads two markers that set and clear every bit. Returns 0 if they come back. If they
 * come back with some bits always high, it returns those bits. Otherwise it returns
 * MARKER_GARBLED. */
uint8_t marker_round_trip(const Setup *setup);

typedef enum {
    RESET_KEEPS_RAM,
    RESET_LOSES_RAM, /* No datasheet promises that the RAM survives a reset. */
    RESET_IGNORED,
} ResetEffect;

/* Gives a reset pulse in the middle of a write, and returns what it did. A controller that has been
 * reset forgets the address. The bus must be a parallel one that works. */
ResetEffect marker_try_reset(const Setup *setup);

#endif

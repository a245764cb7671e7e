/* Drives the five buses to the module bit by bit, within the timing of every controller. One bus is
 * open at a time. */
#ifndef FIXTURE_FW_CORE_DISPLAY_BUS_H
#define FIXTURE_FW_CORE_DISPLAY_BUS_H

#include "fixture-fw/protocol/messages.h"

/* What the bytes of a transfer are. On most buses this is the level of D/C#. */
typedef enum {
    BUS_COMMAND,
    BUS_DATA
} BusContent;

/* The most bytes that bus_try_read() reads at once. */
#define BUS_MAX_TRY_READ PROTOCOL_CHUNK

/* Opens a bus, and drives its idle levels with RES# high. Call it only while the logic supply is
 * on. Only I2C uses `i2c_address`. */
void bus_open(WireBus bus, uint8_t i2c_address);

/* Floats every line. Call it before the logic supply goes off. */
void bus_release(void);

/* Holds RES# low for at least `low_us`, and then high for as long again. */
void bus_reset_pulse(uint16_t low_us);

/* Sets RES# low if `held` is set, and otherwise high. It then waits for `wait_us`. */
void bus_set_reset(bool held, uint16_t wait_us);

/* Leaves the open bus. It holds RES# low and CS# high, and releases the data lines. The straps may
 * then be changed. */
void bus_hold_reset(void);

/* Opens a bus after bus_hold_reset(), and ends the reset. Before it drives a data line, it checks
 * that the controller does not drive one too, as it may if a strap or a strobe is open. Returns
 * false if the controller does. Then only bus_hold_reset() or bus_release() may follow. On a
 * parallel bus, the check overwrites the first bytes of the RAM. */
bool bus_open_from_reset(WireBus bus, uint8_t i2c_address, uint16_t reset_us);

/* With false, later writes leave CS# high, so that the controller must ignore them. It has no
 * effect on I2C. */
void bus_set_selecting(bool selecting);

/* Sends `count` bytes. Only I2C can fail: it returns OUTCOME_NO_ACK, or OUTCOME_BUS_STUCK when SDA
 * stays low through nine clocks. */
Outcome bus_write(BusContent content, const uint8_t *bytes, uint8_t count);

/* Returns whether the open bus is the 8080 or the 6800. Every controller can be read on those. */
bool bus_is_parallel(void);

/* Reads `count` bytes of RAM, after the dummy read that every controller needs. The open bus must
 * be a parallel one. */
void bus_read(uint8_t *bytes, uint8_t count);

/* Tries to read up to BUS_MAX_TRY_READ bytes of RAM on whatever bus is open. Returns false on SPI,
 * and when an I2C transfer fails. Most controllers do not define what they send on I2C, so a true
 * result does not prove that the bytes came from RAM. */
bool bus_try_read(uint8_t *bytes, uint8_t count);

#endif

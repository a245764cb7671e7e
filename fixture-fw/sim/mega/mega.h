/* A stock Arduino Mega 2560: the emulated processor with Arduino's bootloader, behind its USB
 * bridge. Each process has one. */
#ifndef FIXTURE_FW_SIM_MEGA_MEGA_H
#define FIXTURE_FW_SIM_MEGA_MEGA_H

#include "fixture-fw/sim/bench.h"

typedef struct {
    const char *image; /* The firmware's HEX file, or NULL for a board with only its bootloader. */
    bool old_bootloader; /* It loops after a watchdog reset, as before December 2011. */
    bool reset_cut;      /* The RESET-EN link is cut, so DTR does not reset the board. */
} MegaOptions;

/* Powers the board, which starts in its bootloader, with the host at the protocol's baud rate. The
 * bootloader is $OLEDQC_BOOTLOADER, or else the one in Debian's arduino-core-avr. Returns false
 * with `error` set when it or the image cannot be read. */
bool mega_start(const MegaOptions *options, Processor *processor, GError **error);

/* Returns whether `image` and the bootloader can be read, and sets `error` if not. `image` may be
 * NULL. */
bool mega_check_files(const char *image, GError **error);

/* Sets the baud rate that the host has asked of the bridge, from 300 to 2,000,000. */
void mega_set_baud(uint32_t baud);

/* Raises DTR, as Linux does when a port is opened. That resets the processor, unless RESET-EN is
 * cut. */
void mega_raise_dtr(void);

/* Takes the board's power away and gives it back. The flash and the EEPROM keep their contents. */
void mega_cycle_power(void);

#endif

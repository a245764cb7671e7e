/* Controls of the emulated ATmega2560 beyond those of Processor, for the model of the board around
 * it. Call emulator_start() first. */
#ifndef FIXTURE_FW_SIM_EMULATOR_H
#define FIXTURE_FW_SIM_EMULATOR_H

#include "fixture-fw/sim/bench.h"

/* Loads a bootloader and points the reset vector at it. With `ignores_watchdog` it neither reads
 * MCUSR nor stops the watchdog, like Arduino's bootloader before December 2011. Returns false with
 * `error` set when the file cannot be used. */
bool emulator_add_bootloader(const char *hex_path, bool ignores_watchdog, GError **error);

/* Returns whether the processor is in the bootloader, or on its way there through erased flash. */
bool emulator_in_bootloader(void);

/* Describes the other end of the serial line. One of its bits lasts `cycles_per_bit` cycles of
 * 16 MHz. From now on `on_byte` gets each byte that it receives, and Processor.run appends none. */
void emulator_set_far_end(uint32_t cycles_per_bit, void (*on_byte)(uint64_t now_ns, uint8_t byte));

/* Restarts the processor as a loss of power does. Unlike a reset, this clears WDRF. */
void emulator_cycle_power(void);

/* Makes the firmware loop with interrupts off, so that only a reset ends the hang. */
void emulator_hang_with_interrupts_off(void);

#endif

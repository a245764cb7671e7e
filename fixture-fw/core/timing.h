/* Waits, and notices when the main loop has hung. */
#ifndef FIXTURE_FW_CORE_TIMING_H
#define FIXTURE_FW_CORE_TIMING_H

#include <stdbool.h>
#include <stdint.h>

/* Tells timing_tick_is_hung() and the board's watchdog that the main loop is alive. */
void timing_keep_alive(void);

/* Counts one tick, so call it exactly once in each. Returns true on the tick at which the main loop
 * has not been alive for 250 ms, and again every 256 ms while that lasts. */
bool timing_tick_is_hung(void);

/* Waits for at least `ms`, and keeps the main loop alive meanwhile. With 0 it waits for the next
 * tick. */
void timing_wait_ms(uint16_t ms);

/* Waits for at least `us`, and for up to a quarter more. */
void timing_wait_us(uint16_t us);

#endif

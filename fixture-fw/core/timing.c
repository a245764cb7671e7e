#include "fixture-fw/core/timing.h"

#include "fixture-fw/core/board.h"

enum {
    /* This leaves time to switch the panel off before the board's watchdog drops every supply. */
    HUNG_MS = 250,
};

static volatile uint8_t silent_ms;

void timing_keep_alive(void)
{
    silent_ms = 0;
    board_watchdog_feed();
}

bool timing_tick_is_hung(void)
{
    return ++silent_ms == HUNG_MS;
}

void timing_wait_ms(uint16_t ms)
{
    const uint32_t start_ms = board_millis();
    while (board_millis() - start_ms <= ms) {
        timing_keep_alive();
        board_idle();
    }
}

/* On the AVR, counting down adds 4 cycles to each microsecond, and counting up would add 6. */
void timing_wait_us(uint16_t us)
{
    for (; us > 0; us--)
        board_wait_1us();
}

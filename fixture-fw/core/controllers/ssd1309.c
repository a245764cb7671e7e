/* The driver of the SSD1309. It is addressed like an SSD1306, but it has a command lock. While it
 * is locked, it ignores everything else, even the command to switch the display off. */
#include "fixture-fw/core/controllers/paged.h"
#include "fixture-fw/core/display/bus.h"

enum {
    SET_LOCK = 0xFD,
    UNLOCKED = 0x12,
};

static Outcome unlock(void)
{
    static const uint8_t bytes[] = {SET_LOCK, UNLOCKED};
    return bus_write(BUS_COMMAND, bytes, sizeof bytes);
}

/* A supplier's initialisation may end by locking the controller. */
static Outcome unlock_and_select_pages(void)
{
    const Outcome outcome = unlock();
    return outcome ? outcome : paged_select_mode();
}

const ControllerDriver ssd1309_driver = {
    .before_init = unlock, /* Noise may have locked it during a long run on a rack. */
    .after_init = unlock_and_select_pages,
    .seek = paged_seek,
};

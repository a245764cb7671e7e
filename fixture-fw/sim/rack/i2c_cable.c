#include "fixture-fw/sim/rack/i2c_cable.h"

#include <glib.h>

/* The cable has 200 pF. The boards, the chips and two connected channels have 160 pF. */
#define FARADS 360e-12
#define PULL_UP_OHMS 2200
#define TIME_CONSTANT_NS (1e9 * PULL_UP_OHMS * FARADS)
#define TO_HIGH_NS ((uint64_t)(1.204 * TIME_CONSTANT_NS)) /* From 0 to 70 %. */
#define RISE_NS (0.8473 * TIME_CONSTANT_NS)               /* From 30 to 70 %. */

/* The minimum times of the I2C specification, and the slowest rise that a mode allows, in ns. */
typedef struct {
    uint32_t rise, cycle, low, high, data_setup, start_setup, start_hold, stop_setup, idle;
} Timing;

static const Timing fast_mode = {.rise = 300,
                                 .cycle = 2500,
                                 .low = 1300,
                                 .high = 600,
                                 .data_setup = 100,
                                 .start_setup = 600,
                                 .start_hold = 600,
                                 .stop_setup = 600,
                                 .idle = 1300};
static const Timing standard_mode = {.rise = 1000,
                                     .cycle = 10000,
                                     .low = 4700,
                                     .high = 4000,
                                     .data_setup = 250,
                                     .start_setup = 4700,
                                     .start_hold = 4000,
                                     .stop_setup = 4000,
                                     .idle = 4700};

static const Timing *timing(void)
{
    return RISE_NS <= fast_mode.rise ? &fast_mode : &standard_mode;
}

static void require_gap(I2cCable *cable, uint64_t now_ns, uint64_t since_ns, uint32_t min_ns)
{
    if (since_ns > 0 && now_ns - since_ns < min_ns && !cable->breach)
        cable->breach = "the instruments' I2C too fast for the rise time on the rack's cable";
}

static void pull(I2cCableLine *line, uint64_t now_ns, bool pulled)
{
    if (line->pulled && !pulled)
        line->rise_ns = now_ns + TO_HIGH_NS;
    line->pulled = pulled;
}

static void change_sda(I2cCable *cable, uint64_t now_ns, bool low)
{
    const bool starting = !cable->scl.low && low, stopping = !cable->scl.low && !low;
    /* A fault makes its edges at any moment, and the firmware is not to blame for those. */
    if (starting && !cable->jammed) {
        require_gap(cable, now_ns, cable->scl.edge_ns, timing()->start_setup);
        require_gap(cable, now_ns, cable->stop_ns, timing()->idle);
        cable->start_ns = now_ns;
    } else if (stopping) {
        require_gap(cable, now_ns, cable->scl.edge_ns, timing()->stop_setup);
        cable->stop_ns = now_ns;
    }
    cable->sda.low = low;
    cable->sda.edge_ns = now_ns;
    i2c_target_pins(&cable->target, cable->scl.low, low);
    if (stopping)
        cable->on_stop();
}

static void update_sda(I2cCable *cable, uint64_t now_ns)
{
    pull(&cable->sda, now_ns, cable->master_pulls_sda || cable->target.holding || cable->jammed);
    if (cable->sda.pulled && !cable->sda.low)
        change_sda(cable, now_ns, true);
}

static void change_scl(I2cCable *cable, uint64_t now_ns, bool low)
{
    require_gap(cable, now_ns, cable->scl.edge_ns, low ? timing()->high : timing()->low);
    if (low) {
        require_gap(cable, now_ns, cable->start_ns, timing()->start_hold);
        require_gap(cable, now_ns, cable->fall_ns, timing()->cycle);
        cable->fall_ns = now_ns;
    } else {
        require_gap(cable, now_ns, cable->sda.edge_ns, timing()->data_setup);
    }
    cable->scl.low = low;
    cable->scl.edge_ns = now_ns;
    i2c_target_pins(&cable->target, low, cable->sda.low);
    update_sda(cable, now_ns);
}

static uint64_t next_rise_ns(const I2cCableLine *line)
{
    return line->low && !line->pulled ? line->rise_ns : UINT64_MAX;
}

void i2c_cable_settle(I2cCable *cable, uint64_t now_ns)
{
    for (;;) {
        const uint64_t scl_ns = next_rise_ns(&cable->scl), sda_ns = next_rise_ns(&cable->sda);
        if (MIN(scl_ns, sda_ns) > now_ns)
            return;
        if (sda_ns <= scl_ns)
            change_sda(cable, sda_ns, false);
        else
            change_scl(cable, scl_ns, false);
    }
}

void i2c_cable_drive(I2cCable *cable, uint64_t now_ns, bool scl_low, bool sda_low)
{
    i2c_cable_settle(cable, now_ns);
    pull(&cable->scl, now_ns, scl_low);
    if (scl_low && !cable->scl.low)
        change_scl(cable, now_ns, true);
    cable->master_pulls_sda = sda_low;
    update_sda(cable, now_ns);
}

void i2c_cable_jam(I2cCable *cable, uint64_t now_ns, bool jammed)
{
    cable->jammed = jammed;
    update_sda(cable, now_ns);
}

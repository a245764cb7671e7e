#include "fixture-fw/sim/rack/i2c_cable.h"

#include <glib.h>

/* 200 pF of cable, and 160 pF of boards, chips and two joined channels. */
#define FARADS 360e-12
#define PULL_UP_OHMS 2200
#define TIME_CONSTANT_NS (1e9 * PULL_UP_OHMS * FARADS)
#define TO_HIGH_NS ((uint64_t)(1.204 * TIME_CONSTANT_NS)) /* from 0 to 70 % */
#define RISE_NS (0.8473 * TIME_CONSTANT_NS)               /* from 30 to 70 % */

/* The least times of the I2C specification in ns, and the slowest rise that each mode allows. */
typedef struct {
    uint32_t rise, cycle, low, high, data_setup, start_setup, start_hold, stop_setup, idle;
} Timing;

static const Timing fast_mode = {300, 2500, 1300, 600, 100, 600, 600, 600, 1300};
static const Timing standard_mode = {1000, 10000, 4700, 4000, 250, 4700, 4000, 4000, 4700};

static const Timing *timing(void)
{
    return RISE_NS <= fast_mode.rise ? &fast_mode : &standard_mode;
}

static void require(I2cCable *c, uint64_t now_ns, uint64_t since_ns, uint32_t least_ns)
{
    if (since_ns > 0 && now_ns - since_ns < least_ns && !c->breach)
        c->breach = "the instruments' I2C too fast for the rise time on the rack's cable";
}

static void pull(I2cCableLine *line, uint64_t now_ns, bool pulled)
{
    if (line->pulled && !pulled)
        line->rise_ns = now_ns + TO_HIGH_NS;
    line->pulled = pulled;
}

static void change_sda(I2cCable *c, uint64_t now_ns, bool low)
{
    const bool starting = !c->scl.low && low, stopping = !c->scl.low && !low;
    /* A fault makes its edges at any moment, and the firmware is not to blame for those. */
    if (starting && !c->jammed) {
        require(c, now_ns, c->scl.edge_ns, timing()->start_setup);
        require(c, now_ns, c->stop_ns, timing()->idle);
        c->start_ns = now_ns;
    } else if (stopping) {
        require(c, now_ns, c->scl.edge_ns, timing()->stop_setup);
        c->stop_ns = now_ns;
    }
    c->sda.low = low;
    c->sda.edge_ns = now_ns;
    i2c_target_pins(&c->target, c->scl.low, low);
    if (stopping)
        c->on_stop();
}

static void update_sda(I2cCable *c, uint64_t now_ns)
{
    pull(&c->sda, now_ns, c->master_pulls_sda || c->target.holding || c->jammed);
    if (c->sda.pulled && !c->sda.low)
        change_sda(c, now_ns, true);
}

static void change_scl(I2cCable *c, uint64_t now_ns, bool low)
{
    require(c, now_ns, c->scl.edge_ns, low ? timing()->high : timing()->low);
    if (low) {
        require(c, now_ns, c->start_ns, timing()->start_hold);
        require(c, now_ns, c->fall_ns, timing()->cycle);
        c->fall_ns = now_ns;
    } else {
        require(c, now_ns, c->sda.edge_ns, timing()->data_setup);
    }
    c->scl.low = low;
    c->scl.edge_ns = now_ns;
    i2c_target_pins(&c->target, low, c->sda.low);
    update_sda(c, now_ns);
}

static uint64_t next_rise_ns(const I2cCableLine *line)
{
    return line->low && !line->pulled ? line->rise_ns : UINT64_MAX;
}

void i2c_cable_settle(I2cCable *c, uint64_t now_ns)
{
    for (;;) {
        const uint64_t scl_ns = next_rise_ns(&c->scl), sda_ns = next_rise_ns(&c->sda);
        if (MIN(scl_ns, sda_ns) > now_ns)
            return;
        if (sda_ns <= scl_ns)
            change_sda(c, sda_ns, false);
        else
            change_scl(c, scl_ns, false);
    }
}

void i2c_cable_drive(I2cCable *c, uint64_t now_ns, bool scl_low, bool sda_low)
{
    i2c_cable_settle(c, now_ns);
    pull(&c->scl, now_ns, scl_low);
    if (scl_low && !c->scl.low)
        change_scl(c, now_ns, true);
    c->master_pulls_sda = sda_low;
    update_sda(c, now_ns);
}

void i2c_cable_jam(I2cCable *c, uint64_t now_ns, bool jammed)
{
    c->jammed = jammed;
    update_sda(c, now_ns);
}

#include "fixture-fw/core/meter.h"

#include "fixture-fw/core/board.h"
#include "fixture-fw/core/chips/ina228.h"
#include "fixture-fw/core/rails.h"
#include "fixture-fw/core/supply.h"
#include "fixture-fw/core/voltmeter.h"

#include <stdlib.h>

enum {
    /* These are limits of an alert, in steps of 5 uV. 1 mA gives 1.5 mV on the coarse shunt. */
    LIMIT_STEPS_PER_MA = 300,
    LIMIT_HALF_TEST_LOAD = 170,
    ZERO_VALID_MS = 10000,
    MAX_ZERO_COUNTS = 32, /* This is ten times the offset that the monitors may have. */
    /* After the bypass opens, this is 12 time constants of the fine shunt and 4.7 uF. */
    SETTLE_MS = 7,
    /* Calibration accepts ranges that are 5 % off, one each way. So they may differ by
     * an eighth. */
    AGREEMENT_DIVISOR = 8,
};

/* The most negative limit, which even a current of 0 exceeds. */
#define LIMIT_LOWEST 0x8000U
/* The fine range ends at 1.64 mA, and is used below this current. */
#define FINE_BELOW_NA 1200000L
/* The two ranges may also differ by the noise of the coarse one. */
#define COARSE_NOISE_NA 2500L
#define FINE_NA_PER_MV 10000L
/* The test load is 1.2 k, in series with its relay and both shunts. */
#define TEST_NA_PER_MV (1e6F / (1200 + 0.9F + 1.5F + 99.8914F))
/* One count is 312.5 nV. The coarse shunt is 1.5 ohm. The fine one is 100 ohm, in parallel with the
 * 92 kohm of the monitor's input. */
#define COARSE_NA_PER_COUNT (312.5F / 1.5F)
#define FINE_NA_PER_COUNT (312.5F / 99.8914F)

/* What each monitor reads with no current. */
static int32_t coarse_zero[WIRE_RAILS], fine_zero[WIRE_RAILS];
static enum {
    ZERO_NONE,
    ZERO_CONVERTING,
    ZERO_TAKEN
} zero_state;
static uint32_t zero_ms;

void meter_discard_zero(void)
{
    zero_state = ZERO_NONE;
}

void meter_begin_zero(void)
{
    zero_state = ZERO_CONVERTING;
    for (uint8_t rail = 0; rail < (uint8_t)WIRE_RAILS; rail++) {
        if (!ina228_configure(MONITOR_COARSE(rail), INA228_NO_LIMIT) ||
            !ina228_configure(MONITOR_FINE(rail), INA228_NO_LIMIT))
            zero_state = ZERO_NONE;
    }
    zero_ms = board_millis();
}

static bool take_zero(void)
{
    if (zero_state == ZERO_NONE || board_millis() - zero_ms > ZERO_VALID_MS)
        meter_begin_zero();
    if (zero_state != ZERO_CONVERTING)
        return zero_state == ZERO_TAKEN;
    while (board_millis() - zero_ms <= INA228_X128_MS)
        timing_wait_ms(0);
    zero_state = ZERO_NONE;
    for (uint8_t rail = 0; rail < (uint8_t)WIRE_RAILS; rail++) {
        if (!ina228_read_shunt(MONITOR_COARSE(rail), &coarse_zero[rail]) ||
            !ina228_read_shunt(MONITOR_FINE(rail), &fine_zero[rail]))
            return false;
    }
    zero_state = ZERO_TAKEN;
    return true;
}

bool meter_arm(const Setup *setup, WireRail rail)
{
    const uint16_t limit = setup->rails[rail].trip_ma * (uint16_t)LIMIT_STEPS_PER_MA;
    return ina228_configure(MONITOR_COARSE(rail), limit);
}

bool meter_start(const Setup *setup)
{
    return take_zero() && meter_arm(setup, WIRE_VDD) && meter_arm(setup, WIRE_VBAT) &&
           meter_arm(setup, WIRE_VCC);
}

bool meter_zeros_are_small(void)
{
    meter_discard_zero();
    if (!take_zero())
        return false;
    for (uint8_t rail = 0; rail < (uint8_t)WIRE_RAILS; rail++) {
        if (labs(coarse_zero[rail]) > MAX_ZERO_COUNTS || labs(fine_zero[rail]) > MAX_ZERO_COUNTS)
            return false;
    }
    return true;
}

/* Returns the METERS_ALERT() bits of the rails that are over their limits. */
static uint8_t alerts(void)
{
    return ~board_read(PORT_METERS) &
           (METERS_ALERT(WIRE_VDD) | METERS_ALERT(WIRE_VBAT) | METERS_ALERT(WIRE_VCC));
}

static bool alert_follows_limit(WireRail rail, uint16_t limit, bool must_fire)
{
    const bool armed = ina228_configure(MONITOR_COARSE(rail), limit);
    timing_wait_ms(1);
    const bool fired = alerts() & METERS_ALERT(rail);
    return armed && fired == must_fire;
}

bool meter_alert_works(WireRail rail)
{
    const bool fires = alert_follows_limit(rail, LIMIT_LOWEST, true);
    const bool clears = alert_follows_limit(rail, INA228_NO_LIMIT, false);
    return fires && clears;
}

static int32_t fine_na_of(WireRail rail, int32_t counts)
{
    return (int32_t)((float)(counts - fine_zero[rail]) * FINE_NA_PER_COUNT);
}

/* Reads the coarse monitor's last conversion. */
static bool read_coarse_na(WireRail rail, int32_t *na)
{
    int32_t counts = 0;
    const bool ok = ina228_read_shunt(MONITOR_COARSE(rail), &counts);
    *na = (int32_t)((float)(counts - coarse_zero[rail]) * COARSE_NA_PER_COUNT);
    return ok;
}

static bool convert_coarse_na(WireRail rail, uint16_t adc_config, uint16_t ms, int32_t *na)
{
    if (!ina228_start_conversion(MONITOR_COARSE(rail), adc_config))
        return false;
    timing_wait_ms(ms);
    return read_coarse_na(rail, na);
}

bool meter_quick_na(WireRail rail, int32_t *na)
{
    return convert_coarse_na(rail, INA228_SHUNT_X16, INA228_X16_MS, na);
}

bool meter_long_na(WireRail rail, int32_t *na)
{
    return convert_coarse_na(rail, INA228_SHUNT_X256, INA228_X256_MS, na);
}

static bool read_test_loads(RangeCheck checks[WIRE_RAILS])
{
    int32_t mv[WIRE_RAILS] = {0};
    bool ok = voltmeter_regulators_mv(WIRE_VDD, mv);
    for (uint8_t rail = 0; ok && rail < (uint8_t)WIRE_RAILS; rail++)
        ok = ina228_start_conversion(MONITOR_COARSE(rail), INA228_SHUNT_X16) &&
             ina228_start_conversion(MONITOR_FINE(rail), INA228_SHUNT_X16);
    timing_wait_ms(INA228_X16_MS);
    for (uint8_t rail = 0; ok && rail < (uint8_t)WIRE_RAILS; rail++) {
        int32_t counts = 0;
        ok = read_coarse_na(rail, &checks[rail].coarse_na) &&
             ina228_read_shunt(MONITOR_FINE(rail), &counts);
        checks[rail].fine_na = fine_na_of(rail, counts);
        checks[rail].true_na = (int32_t)((float)mv[rail] * TEST_NA_PER_MV);
    }
    return ok;
}

/* The test loads also prove the alerts, which must be quiet without them and fire with them. */
bool meter_check_ranges(RangeCheck checks[WIRE_RAILS])
{
    bool ok = take_zero();
    for (uint8_t rail = 0; ok && rail < (uint8_t)WIRE_RAILS; rail++)
        ok = ina228_configure(MONITOR_COARSE(rail), LIMIT_HALF_TEST_LOAD);
    timing_wait_us(RAILS_RELAY_US);
    if (!ok || alerts())
        return false;
    rails_aux(AUX_TEST_LOADS, true);
    ok = supply_set_all(SUPPLY_SAFE_MV) && read_test_loads(checks);
    for (uint8_t rail = 0; rail < (uint8_t)WIRE_RAILS; rail++)
        ok = ok && (alerts() & METERS_ALERT(rail));
    rails_aux(AUX_TEST_LOADS, false);
    return supply_set_all(0) && ok;
}

static bool includes(uint8_t rails, uint8_t rail)
{
    return rails >> rail & 1;
}

static bool start_coarse(uint8_t rails, uint16_t adc_config)
{
    for (uint8_t rail = 0; rail < (uint8_t)WIRE_RAILS; rail++) {
        if (includes(rails, rail) && !ina228_start_conversion(MONITOR_COARSE(rail), adc_config))
            return false;
    }
    return true;
}

static bool read_coarse(uint8_t rails, int32_t na[WIRE_RAILS])
{
    for (uint8_t rail = 0; rail < (uint8_t)WIRE_RAILS; rail++) {
        if (includes(rails, rail) && !read_coarse_na(rail, &na[rail]))
            return false;
    }
    return true;
}

/* Opens the bypasses of `rails`. Each regulator is raised by what the fine shunt drops at
 * `about_na`, so that the module keeps its voltage. */
static bool open_bypasses(uint8_t rails, const int32_t about_na[WIRE_RAILS])
{
    bool ok = true;
    for (uint8_t rail = 0; rail < (uint8_t)WIRE_RAILS; rail++) {
        if (!includes(rails, rail))
            continue;
        const int32_t drop_mv = (about_na[rail] + FINE_NA_PER_MV / 2) / FINE_NA_PER_MV;
        rails_switch(SWITCH_BYPASS(rail), false);
        ok &= supply_add_mv(rail, drop_mv > 0 ? drop_mv : 0);
    }
    timing_wait_ms(SETTLE_MS);
    return ok;
}

static bool close_bypasses(uint8_t rails)
{
    bool ok = true;
    for (uint8_t rail = 0; rail < (uint8_t)WIRE_RAILS; rail++) {
        if (!includes(rails, rail))
            continue;
        ok &= supply_add_mv(rail, 0);
        rails_switch(SWITCH_BYPASS(rail), true);
    }
    timing_wait_us(RAILS_RELAY_US);
    return ok;
}

/* Converts the coarse range of `rails` and the fine range of `fine` over the same time. That is the
 * time which the noisiest of the fine rails needs. */
static bool convert_both_ranges(uint8_t rails, uint8_t fine)
{
    /* These conversions last PROTOCOL_FINE_US(rail). */
    static const uint16_t adc_configs[WIRE_RAILS] = {[WIRE_VDD] = INA228_SHUNT_X128,
                                                     [WIRE_VBAT] = INA228_SHUNT_X256,
                                                     [WIRE_VCC] = INA228_SHUNT_X512};
    uint8_t noisiest = WIRE_VCC;
    while (!includes(fine, noisiest))
        noisiest--;
    for (uint8_t rail = 0; rail < (uint8_t)WIRE_RAILS; rail++) {
        if (includes(fine, rail) &&
            (!ina228_start_conversion(MONITOR_FINE(rail), adc_configs[noisiest]) ||
             !ina228_latch_clipping(MONITOR_FINE(rail))))
            return false;
    }
    if (!start_coarse(rails, adc_configs[noisiest]))
        return false;
    timing_wait_ms(PROTOCOL_FINE_US(noisiest) / 990 + 1);
    return true;
}

/* Replaces a rail's coarse reading with its fine one, unless that has clipped. If nothing clipped,
 * the same current went through both shunts, and they must agree. */
static bool refine(WireRail rail, Currents *currents)
{
    const int32_t coarse_na = currents->na[rail];
    int32_t counts = 0;
    bool clipped = false;
    if (!ina228_read_shunt_clipped(MONITOR_FINE(rail), &counts, &clipped))
        return false;
    if (clipped)
        return true;
    currents->fine |= 1U << rail;
    currents->na[rail] = fine_na_of(rail, counts);
    return labs(currents->na[rail] - coarse_na) <=
           labs(coarse_na) / AGREEMENT_DIVISOR + COARSE_NOISE_NA;
}

/* Measures `rails`, with those of `small` fed through their fine shunts. */
static bool measure_through_fine_shunts(uint8_t rails, uint8_t small, Currents *currents)
{
    bool ok = open_bypasses(small, currents->na) && convert_both_ranges(rails, small) &&
              read_coarse(rails, currents->na);
    for (uint8_t rail = 0; ok && rail < (uint8_t)WIRE_RAILS; rail++)
        ok = !includes(small, rail) || refine(rail, currents);
    return close_bypasses(small) && ok;
}

static bool measure_coarse(uint8_t rails, Currents *currents)
{
    if (!start_coarse(rails, INA228_SHUNT_X128))
        return false;
    timing_wait_ms(INA228_X128_MS);
    return read_coarse(rails, currents->na);
}

/* A few lit rows draw their current in pulses, which a brief reading can miss and which clip in the
 * fine range. Such a rail is measured again, with its bypass closed. */
bool meter_currents(uint8_t rails, Currents *currents)
{
    uint8_t small = 0;
    *currents = (Currents){0};
    if (!start_coarse(rails, INA228_SHUNT_X4))
        return false;
    timing_wait_us(INA228_X4_US);
    if (!read_coarse(rails, currents->na))
        return false;
    for (uint8_t rail = 0; rail < (uint8_t)WIRE_RAILS; rail++) {
        if (includes(rails, rail) && currents->na[rail] < FINE_BELOW_NA)
            small |= 1U << rail;
    }
    if (!small)
        return measure_coarse(rails, currents);
    if (!measure_through_fine_shunts(rails, small, currents))
        return false;
    const uint8_t clipped = small & ~currents->fine;
    return !clipped || measure_coarse(clipped, currents);
}

bool meter_ripple_na(WireRail rail, int32_t *min_na, int32_t *max_na)
{
    if (!meter_quick_na(rail, min_na))
        return false;
    *max_na = *min_na;
    for (uint8_t i = 1; i < PROTOCOL_RIPPLE_READINGS; i++) {
        int32_t na = 0;
        /* The last reading was just after a tick, so this one is INA228_X16_MS after it. */
        timing_wait_ms(INA228_X16_MS - 1);
        if (!read_coarse_na(rail, &na))
            return false;
        if (na < *min_na)
            *min_na = na;
        if (na > *max_na)
            *max_na = na;
    }
    return true;
}

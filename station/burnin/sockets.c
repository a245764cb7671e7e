#include "station/burnin/sockets.h"

#include "station/burnin/safety.h"
#include "station/unit/optical.h"

#include <math.h>
#include <string.h>

/* A module that is lit at all gives its socket's light sensor at least this many counts. */
#define MIN_LIT_COUNTS 300
/* A module is dark below this share of its first light. No ageing in a run comes near it. */
#define DARK_SHARE 0.05

/* The search for the contrast that gives the profile's luminance starts in the middle of the range.
 * It stops within TRIM_AIM of that luminance. A unit that stays beyond TRIM_WITHIN is not used. */
#define TRIM_FIRST_CONTRAST 128
#define TRIM_STEPS 4
#define TRIM_AIM 0.01
#define TRIM_WITHIN 0.04
/* This contrast stands for the one that the part's initialisation sets. */
#define INITIAL_CONTRAST 0

#define CAUSE_DARK "it is dark"
#define CAUSE_BROKEN_SOCKET "a monitor or the light sensor has failed"
#define CAUSE_CHARGED_SOCKET "the socket does not discharge"

/* Something to do with one unit. It returns false with `error` set if the fixture fails or
 * refuses. */
typedef bool (*UnitAction)(RunContext *ctx, RackFixture *fixture, RunUnit *unit, Load load,
                           GError **error);

static uint8_t socket_bit(const RunUnit *unit)
{
    return 1U << (unit->socket - 1);
}

static bool is_live_in(const RunUnit *unit, const RackFixture *fixture)
{
    return unit->fixture == fixture->serial && unit->result == RESULT_OPEN;
}

/* Returns a bit for each socket of the fixture whose unit is still in the run. */
static uint8_t live_sockets(const RunContext *ctx, const RackFixture *fixture)
{
    uint8_t sockets = 0;
    for (uint32_t i = 0; i < ctx->run.pieces; i++) {
        const RunUnit *unit = context_unit(ctx, i);
        if (is_live_in(unit, fixture))
            sockets |= socket_bit(unit);
    }
    return sockets;
}

/* Returns the cause if the outcome is the module's fault, or NULL if it is the fixture's. */
static const char *module_fault(Outcome outcome)
{
    switch (outcome) {
    case OUTCOME_OVER_CURRENT:
        return "over-current";
    case OUTCOME_NO_ACK:
    case OUTCOME_BUS_STUCK:
        return "it does not answer";
    default:
        return NULL;
    }
}

static RunEvent cut_off_event(const RunContext *ctx, const RunUnit *unit, const char *cause)
{
    return run_event(&ctx->run, EVENT_CUT_OFF, "%s, in socket %u of fixture %u", cause,
                     unit->socket, unit->fixture);
}

/* Before the stress a bad contact is the likelier cause of a fault, so nothing counts against the
 * module. It is seated again once, and then given up. */
static void cut_off_before_stress(RunContext *ctx, RunUnit *unit, const char *cause)
{
    const RunEvent event = cut_off_event(ctx, unit, cause);
    if (unit->misses == 0)
        ctx->reseat = true;
    else
        context_finish_unit(ctx, unit, RESULT_INCONCLUSIVE, event.text);
    unit->misses++;
    ctx->units_changed = true;
    context_log(ctx, unit->unit, event);
}

/* Takes the unit out of the run. `extra_s` is how long it stayed lit after the last credited poll.
 * The result is stored at once, because the fixture may be told to forget the fault. */
static void cut_off(RunContext *ctx, RunUnit *unit, Result result, const char *cause,
                    double extra_s)
{
    if (phase_is_before_stress(ctx->run.phase)) {
        cut_off_before_stress(ctx, unit, cause);
        return;
    }
    RunEvent event = cut_off_event(ctx, unit, cause);
    context_finish_unit(ctx, unit, result, event.text);
    unit->hours += extra_s / 3600;
    event.hours = unit->hours;
    context_log(ctx, unit->unit, event);
    context_save(ctx);
}

/* Returns how long the unit stayed lit after the last credited poll, by the fixture's clock. */
static double seconds_until_fault(const RunContext *ctx, const RackFixture *fixture, uint32_t index,
                                  const RunUnit *unit)
{
    if (!ctx->crediting)
        return 0;
    const int32_t since_ms =
        (int32_t)(fixture->fault_ms[unit->socket - 1] - ctx->credited_until_ms[index]);
    return MAX(since_ms, 0) / 1e3;
}

static void report_fixture_fault(RunContext *ctx, const RackFixture *fixture, Outcome fault)
{
    if (fault == OUTCOME_TOO_HOT)
        safety_raise_trouble(ctx, TROUBLE_CRITICAL,
                             "over-temperature: fixture %u switched its modules off",
                             fixture->serial);
    else
        context_event(ctx, EVENT_GAP, "fixture %u switched its modules off: %s", fixture->serial,
                      fault == OUTCOME_HOST_SILENT ? "its lease ran out" : fixture_explain(fault));
    context_save(ctx);
}

void sockets_handle_faults(RunContext *ctx, RackFixture *fixture, uint32_t index)
{
    uint8_t faulty = 0;
    Outcome fixture_fault = OUTCOME_OK;
    for (uint32_t i = 0; i < ctx->run.pieces; i++) {
        RunUnit *unit = context_unit(ctx, i);
        if (unit->fixture != fixture->serial)
            continue;
        const Outcome fault = fixture->faults[unit->socket - 1];
        if (fault == OUTCOME_OK)
            continue;
        faulty |= socket_bit(unit);
        if (unit->result != RESULT_OPEN || phase_is_before_stress(ctx->run.phase))
            continue;
        if (module_fault(fault))
            cut_off(ctx, unit, RESULT_FAIL, module_fault(fault),
                    seconds_until_fault(ctx, fixture, index, unit));
        else
            fixture_fault = fault;
    }
    if (fixture_fault != OUTCOME_OK)
        report_fixture_fault(ctx, fixture, fixture_fault);
    /* Switching a socket off clears its fault, so this waits until the fault is stored. */
    const uint8_t unwanted = faulty | (fixture->on & ~live_sockets(ctx, fixture));
    if (unwanted && !ctx->failure)
        rack_sockets_down(fixture, unwanted, NULL);
}

static void give_up_charged_socket(RunContext *ctx, RunUnit *unit)
{
    const RunEvent event = cut_off_event(ctx, unit, CAUSE_CHARGED_SOCKET);
    context_finish_unit(ctx, unit, RESULT_INCONCLUSIVE, event.text);
    context_log(ctx, unit->unit, event);
}

/* A socket that stays charged before the stress is not used. If this begins later, the unit goes
 * on, because the fixture keeps its VDD on until its VCC has fallen. */
static void switch_off_fixture(RunContext *ctx, RackFixture *fixture)
{
    if (!fixture || !fixture->on)
        return;
    if (!rack_sockets_down(fixture, fixture->on, NULL))
        return;
    for (uint32_t i = 0; i < ctx->run.pieces; i++) {
        RunUnit *unit = context_unit(ctx, i);
        const bool charged =
            unit->fixture == fixture->serial && fixture->left_v[unit->socket - 1] >= RACK_DEAD_V;
        if (!charged)
            continue;
        if (phase_is_before_stress(ctx->run.phase) && unit->result == RESULT_OPEN)
            give_up_charged_socket(ctx, unit);
        else
            context_event(ctx, EVENT_NOTE,
                          "socket %u of fixture %u discharges too slowly; have it repaired",
                          unit->socket, fixture->serial);
    }
}

void sockets_switch_off(RunContext *ctx)
{
    for (uint32_t i = 0; i < ctx->fixture_count; i++)
        switch_off_fixture(ctx, context_fixture(ctx, i));
    ctx->refreshes = MODULES_OFF;
    memset(ctx->lit_a, 0, sizeof ctx->lit_a);
}

/* `wrong_supply` has a bit for each socket that found a supply off its setting. The sockets share
 * their regulators. So if any other socket is still on, only those sockets' monitors are wrong. */
static void handle_wrong_supply(RunContext *ctx, RackFixture *fixture, uint8_t wrong_supply)
{
    if (safety_renew_lease(ctx, fixture) && !(fixture->on & live_sockets(ctx, fixture)))
        safety_raise_trouble(ctx, TROUBLE_CRITICAL, "fixture %u has failed: %s", fixture->serial,
                             fixture_explain(OUTCOME_SUPPLY));
    for (uint32_t i = 0; i < ctx->run.pieces && !ctx->trouble; i++) {
        RunUnit *unit = context_unit(ctx, i);
        if (unit->fixture == fixture->serial && (wrong_supply & socket_bit(unit)))
            cut_off(ctx, unit, RESULT_INCONCLUSIVE, CAUSE_BROKEN_SOCKET, 0);
    }
}

static void handle_failed_action(RunContext *ctx, const RackFixture *fixture, RunUnit *unit,
                                 Outcome outcome, const GError *error)
{
    if (module_fault(outcome))
        cut_off(ctx, unit, RESULT_FAIL, module_fault(outcome), 0);
    else if (outcome == OUTCOME_INSTRUMENT)
        cut_off(ctx, unit, RESULT_INCONCLUSIVE, CAUSE_BROKEN_SOCKET, 0);
    else if (outcome == OUTCOME_CHARGED)
        give_up_charged_socket(ctx, unit);
    else if (outcome == OUTCOME_TOO_HOT)
        safety_raise_trouble(ctx, TROUBLE_CRITICAL, "fixture %u has failed: over-temperature",
                             fixture->serial);
    else
        safety_raise_trouble(ctx, TROUBLE_FIXTURE, "fixture %u has failed: %s", fixture->serial,
                             error->message);
}

static bool can_go_on(const RunContext *ctx)
{
    return !ctx->trouble && !ctx->failure;
}

static bool door_opened_in_stress(const RunContext *ctx)
{
    if (ctx->run.site != SITE_CHAMBER || ctx->run.phase != PHASE_STRESS)
        return false;
    return controls_tripped(ctx->scheduler->door) != NULL;
}

/* Does the action on each live unit of the fixture. Returns false if the run cannot go on. */
static bool for_each_live_unit(RunContext *ctx, RackFixture *fixture, UnitAction action, Load load)
{
    uint8_t wrong_supply = 0;
    for (uint32_t i = 0; i < ctx->run.pieces && can_go_on(ctx); i++) {
        RunUnit *unit = context_unit(ctx, i);
        g_autoptr(GError) error = NULL;
        if (door_opened_in_stress(ctx)) {
            ctx->wait_s = 0;
            return false;
        }
        if (!is_live_in(unit, fixture) || action(ctx, fixture, unit, load, &error))
            continue;
        /* A fixture that has gone is closed, and has no outcome to give. */
        const Outcome outcome = fixture->open ? fixture->fixture.outcome : OUTCOME_OK;
        if (outcome == OUTCOME_SUPPLY)
            wrong_supply |= socket_bit(unit);
        else
            handle_failed_action(ctx, fixture, unit, outcome, error);
    }
    if (wrong_supply)
        handle_wrong_supply(ctx, fixture, wrong_supply);
    return can_go_on(ctx);
}

/* Sends the part's setup to a fixture whose sockets are all off. With NAN, VCC is the part's own.
 * Returns false if the run has a trouble. */
static bool set_up_fixture(RunContext *ctx, RackFixture *fixture, double vcc_v)
{
    if (fixture->on || !safety_renew_lease(ctx, fixture))
        return !ctx->trouble;
    const WireBus bus = ctx->part.buses >> WIRE_I2C & 1 ? WIRE_I2C : WIRE_SPI4;
    Setup setup = optical_setup(&ctx->part, MODE_EXTERNAL, bus);
    if (!isnan(vcc_v))
        setup.rails[WIRE_VCC].set_mv = (uint16_t)lround(1e3 * vcc_v);
    g_autoptr(GError) error = NULL;
    if (!rack_setup(fixture, &setup, &error))
        safety_raise_trouble(ctx, TROUBLE_FIXTURE, "fixture %u has failed: %s", fixture->serial,
                             error->message);
    return !ctx->trouble;
}

static WireLoad picture_of(const RunContext *ctx, Load load)
{
    if (load == LOAD_ALL_ON)
        return WIRE_ALL_ON;
    if (load == LOAD_ALTERNATING && ctx->refreshes % 2 == 1)
        return WIRE_CHECKER_INVERSE;
    return WIRE_CHECKER;
}

/* Powers the module if it is off, and writes its picture. */
static bool show_picture(const RunContext *ctx, RackFixture *fixture, const RunUnit *unit,
                         Load load, int32_t contrast, GError **error)
{
    const uint8_t socket = unit->socket - 1;
    const bool is_on = fixture->on & socket_bit(unit);
    if (!is_on && !rack_socket_up(fixture, socket, error))
        return false;
    return rack_socket_show(fixture, socket, picture_of(ctx, load), contrast, error);
}

/* A checkerboard lights half the pixels. Its counts are doubled to those of a fully lit module. */
static bool read_socket(RackFixture *fixture, const RunUnit *unit, Load load,
                        SocketReading *reading, GError **error)
{
    if (!rack_socket_read(fixture, unit->socket - 1, reading, error))
        return false;
    if (load != LOAD_ALL_ON)
        reading->counts *= 2;
    return true;
}

static bool is_dark(const RunReading *reading, double counts)
{
    /* Before the stress, the light has only itself to be compared with. */
    if (reading->moment == MOMENT_BEFORE && counts < MIN_LIT_COUNTS)
        return true;
    return counts < 0 || isnan(reading->light) || reading->light < DARK_SHARE;
}

/* Adds a reading to the present round, and cuts the unit off if it is dark. */
static void record_reading(RunContext *ctx, const RackFixture *fixture, RunUnit *unit,
                           Moment moment, const SocketReading *raw)
{
    const double full_counts =
        moment == MOMENT_STRESS ? unit->first_counts : unit->reference_counts;
    RunReading reading = {.round = ctx->run.rounds + 1,
                          .unit = unit->unit,
                          .moment = moment,
                          .hours = ctx->run.exposure_s / 3600,
                          .celsius = fixture->celsius,
                          .humidity = fixture->humidity,
                          .idd = raw->idd,
                          .icc = raw->icc,
                          .light = raw->counts / full_counts,
                          .luminance =
                              unit->first_luminance * raw->counts / unit->reference_counts};
    record_now(reading.time);
    g_array_append_val(ctx->round, reading);
    if (is_dark(&reading, raw->counts))
        cut_off(ctx, unit, RESULT_FAIL, CAUSE_DARK, 0);
}

/* A module that was off must be seen to light, however short the stage is. */
static bool refresh_unit(RunContext *ctx, RackFixture *fixture, RunUnit *unit, Load load,
                         GError **error)
{
    double *lit_a = &ctx->lit_a[unit->unit - 1];
    SocketReading reading = {0};
    if (!show_picture(ctx, fixture, unit, load, unit->contrast, error))
        return false;
    if (*lit_a > 0)
        return true;
    if (!read_socket(fixture, unit, load, &reading, error))
        return false;
    if (reading.counts < DARK_SHARE * unit->first_counts)
        cut_off(ctx, unit, RESULT_FAIL, CAUSE_DARK, 0);
    else
        *lit_a = reading.icc;
    return true;
}

static bool current_has_collapsed(const RunContext *ctx, const RackFixture *fixture,
                                  const RunUnit *unit)
{
    return fixture->icc[unit->socket - 1] <
           ctx->part.criteria.no_display_share * ctx->lit_a[unit->unit - 1];
}

/* Powering a dark module again proves the supplies, and shows whether it is dead. If it is not, it
 * has missed some of its stress for an unknown reason. */
static bool relight_unit(RunContext *ctx, RackFixture *fixture, RunUnit *unit, Load load,
                         GError **error)
{
    if (!current_has_collapsed(ctx, fixture, unit))
        return true;
    ctx->lit_a[unit->unit - 1] = 0;
    if (!rack_sockets_down(fixture, socket_bit(unit), error) ||
        !refresh_unit(ctx, fixture, unit, load, error))
        return false;
    if (unit->result == RESULT_OPEN)
        cut_off(ctx, unit, RESULT_INCONCLUSIVE,
                "it went dark, and lit again when it was powered afresh", 0);
    return true;
}

static bool fixture_stayed_lit(RunContext *ctx, RackFixture *fixture, Load load)
{
    uint32_t live = 0, dark = 0;
    if (live_sockets(ctx, fixture) & ~fixture->on)
        return false;
    for (uint32_t i = 0; i < ctx->run.pieces; i++) {
        const RunUnit *unit = context_unit(ctx, i);
        if (!is_live_in(unit, fixture))
            continue;
        live++;
        if (current_has_collapsed(ctx, fixture, unit))
            dark++;
    }
    if (dark == 0)
        return true;
    if (dark == live && live > 1) {
        context_event(ctx, EVENT_GAP,
                      "every module of fixture %u went dark at once; check its supply",
                      fixture->serial);
        return false;
    }
    return for_each_live_unit(ctx, fixture, relight_unit, load);
}

bool sockets_all_lit(RunContext *ctx, Load load)
{
    if (ctx->refreshes == MODULES_OFF)
        return false;
    for (uint32_t i = 0; i < ctx->fixture_count; i++) {
        if (!fixture_stayed_lit(ctx, context_fixture(ctx, i), load)) {
            sockets_switch_off(ctx);
            return false;
        }
    }
    return true;
}

bool sockets_refresh(RunContext *ctx, Load load)
{
    ctx->refreshes = (int64_t)(ctx->run.exposure_s / ctx->profile.refresh_every_s);
    for (uint32_t i = 0; i < ctx->fixture_count; i++) {
        RackFixture *fixture = context_fixture(ctx, i);
        if (!set_up_fixture(ctx, fixture, ctx->profile.vcc_v) ||
            !for_each_live_unit(ctx, fixture, refresh_unit, load)) {
            ctx->refreshes = MODULES_OFF;
            return false;
        }
    }
    return true;
}

static bool read_under_stress(RunContext *ctx, RackFixture *fixture, RunUnit *unit, Load load,
                              GError **error)
{
    SocketReading reading = {0};
    if (!read_socket(fixture, unit, load, &reading, error))
        return false;
    record_reading(ctx, fixture, unit, MOMENT_STRESS, &reading);
    ctx->lit_a[unit->unit - 1] = reading.icc;
    return true;
}

/* A round is stored whole or not at all. */
static void end_round(RunContext *ctx, bool whole)
{
    if (whole) {
        g_array_append_vals(ctx->readings, ctx->round->data, ctx->round->len);
        ctx->run.rounds++;
        ctx->changed = true;
        ctx->units_changed = true;
    }
    g_array_set_size(ctx->round, 0);
}

bool sockets_read(RunContext *ctx, Load load)
{
    bool ok = true;
    for (uint32_t i = 0; ok && i < ctx->fixture_count; i++)
        ok = for_each_live_unit(ctx, context_fixture(ctx, i), read_under_stress, load);
    end_round(ctx, ok);
    return ok;
}

static bool read_reference(RunContext *ctx, RackFixture *fixture, RunUnit *unit, Load load,
                           GError **error)
{
    const Moment moment = phase_is_before_stress(ctx->run.phase) ? MOMENT_BEFORE : MOMENT_AFTER;
    SocketReading reading = {0};
    if (!show_picture(ctx, fixture, unit, load, INITIAL_CONTRAST, error) ||
        !read_socket(fixture, unit, load, &reading, error))
        return false;
    if (moment == MOMENT_BEFORE) {
        unit->reference_counts = reading.counts;
        unit->first_counts = reading.counts;
    }
    record_reading(ctx, fixture, unit, moment, &reading);
    return true;
}

/* Finds the contrast for the profile's luminance. Light is nearly proportional to the contrast. If
 * the profile sets only VCC, one reading at the initial contrast is taken. */
static bool trim_unit(RunContext *ctx, RackFixture *fixture, RunUnit *unit, Load load,
                      GError **error)
{
    const double wanted = unit->reference_counts * ctx->profile.luminance / unit->first_luminance;
    double contrast = isnan(wanted) ? INITIAL_CONTRAST : TRIM_FIRST_CONTRAST;
    double miss = NAN;
    for (int step = 0; step < TRIM_STEPS; step++) {
        SocketReading reading = {0};
        unit->contrast = (int32_t)contrast;
        if (!show_picture(ctx, fixture, unit, load, unit->contrast, error) ||
            !read_socket(fixture, unit, load, &reading, error))
            return false;
        unit->first_counts = reading.counts;
        miss = fabs(reading.counts / wanted - 1);
        if (isnan(miss) || miss <= TRIM_AIM)
            break;
        contrast = fmax(1, fmin(UINT8_MAX, round(contrast * wanted / reading.counts)));
    }
    if (isnan(ctx->profile.luminance) || miss <= TRIM_WITHIN)
        return true;
    context_finish_unit(ctx, unit, RESULT_INCONCLUSIVE,
                        isnan(wanted) ? "its first test gave no luminance to set it by"
                                      : "no contrast gives it the profile's luminance");
    return true;
}

/* Does the action on each live unit at that VCC, and switches the fixture's sockets off again. */
static bool light_briefly(RunContext *ctx, RackFixture *fixture, double vcc_v, UnitAction action)
{
    const Load first_load = ctx->profile.stages[0].load;
    const Load load = first_load == LOAD_OFF ? LOAD_ALL_ON : first_load;
    const bool ok =
        set_up_fixture(ctx, fixture, vcc_v) && for_each_live_unit(ctx, fixture, action, load);
    switch_off_fixture(ctx, fixture);
    return ok;
}

bool sockets_read_in_room(RunContext *ctx, Moment moment)
{
    const bool has_own_drive = !isnan(ctx->profile.luminance) || !isnan(ctx->profile.vcc_v);
    const bool needs_trim = moment == MOMENT_BEFORE && has_own_drive;
    bool ok = true;
    ctx->reseat = false;
    sockets_switch_off(ctx);
    for (uint32_t i = 0; ok && i < ctx->fixture_count; i++) {
        RackFixture *fixture = context_fixture(ctx, i);
        ok = light_briefly(ctx, fixture, NAN, read_reference);
        if (ok && needs_trim && !ctx->reseat)
            ok = light_briefly(ctx, fixture, ctx->profile.vcc_v, trim_unit);
    }
    end_round(ctx, ok && !ctx->reseat);
    return ok;
}

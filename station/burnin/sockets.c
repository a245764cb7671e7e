/* Works a run's sockets, and takes out of the run the modules that fail in them. */
#include "station/burnin/run_context.h"
#include "station/unit/optical.h"

#include <math.h>
#include <string.h>

#define MIN_COUNTS 300  /* of a module that is lit at all */
#define DARK_SHARE 0.05 /* of its first light */
#define BROKEN_SOCKET "a monitor or the light sensor has failed"
#define CHARGED_SOCKET "the socket does not discharge"
#define TRIM_STEPS 4
#define TRIM_AIM 0.01
#define TRIM_WITHIN 0.04

typedef bool (*Work)(RunContext *ctx, RackFixture *fixture, RunUnit *unit, Load load,
                     GError **error);

static uint8_t live_sockets(const RunContext *ctx, const RackFixture *fixture)
{
    uint8_t sockets = 0;
    for (uint32_t i = 0; i < ctx->run.pieces; i++) {
        const RunUnit *unit = context_unit(ctx, i);
        sockets |= unit->fixture == fixture->serial && unit->result == RESULT_OPEN
                       ? 1U << (unit->socket - 1)
                       : 0;
    }
    return sockets;
}

static const char *module_fault(Outcome outcome)
{
    return outcome == OUTCOME_OVER_CURRENT                             ? "over-current"
           : outcome == OUTCOME_NO_ACK || outcome == OUTCOME_BUS_STUCK ? "it does not answer"
                                                                       : NULL;
}

/* Before the stress a bad contact is the likelier cause, so nothing counts against the module. It
 * is stored at once, since the fixture may be told to forget it. */
static void cut_off(RunContext *ctx, RunUnit *unit, Result result, const char *cause, double more_s)
{
    const bool loading = ctx->run.phase < PHASE_STRESS;
    RunEvent event = run_event(&ctx->run, EVENT_CUT_OFF, "%s, in socket %u of fixture %u", cause,
                               unit->socket, unit->fixture);
    ctx->units_changed = true;
    if (!loading || unit->misses++ > 0) {
        context_finish_unit(ctx, unit, loading ? RESULT_INCONCLUSIVE : result, event.text);
        event.hours = unit->hours += more_s / 3600;
    } else {
        ctx->reseat = true;
    }
    context_log(ctx, unit->unit, event);
    if (!loading)
        context_save(ctx);
}

void sockets_handle_faults(RunContext *ctx, RackFixture *fixture, uint32_t index)
{
    uint8_t faulty = 0;
    Outcome own = OUTCOME_OK;
    for (uint32_t i = 0; i < ctx->run.pieces; i++) {
        RunUnit *unit = context_unit(ctx, i);
        const Outcome fault =
            unit->fixture == fixture->serial ? fixture->faults[unit->socket - 1] : OUTCOME_OK;
        if (!fault)
            continue;
        faulty |= 1U << (unit->socket - 1);
        if (unit->result != RESULT_OPEN || ctx->run.phase < PHASE_STRESS)
            continue;
        const int32_t since_ms =
            (int32_t)(fixture->fault_ms[unit->socket - 1] - ctx->credited_until_ms[index]);
        if (module_fault(fault))
            cut_off(ctx, unit, RESULT_FAIL, module_fault(fault),
                    ctx->crediting ? MAX(since_ms, 0) / 1e3 : 0);
        else
            own = fault;
    }
    if (own == OUTCOME_TOO_HOT)
        safety_raise_trouble(ctx, TROUBLE_CRITICAL,
                             "over-temperature: fixture %u switched its modules off",
                             fixture->serial);
    else if (own)
        context_event(ctx, EVENT_GAP, "fixture %u switched its modules off: %s", fixture->serial,
                      own == OUTCOME_HOST_SILENT ? "its lease ran out" : fixture_explain(own));
    if (own)
        context_save(ctx);
    const uint8_t unwanted = faulty | (fixture->on & ~live_sockets(ctx, fixture));
    if (unwanted && !ctx->failure)
        rack_sockets_down(fixture, unwanted, NULL);
}

static void give_up_socket(RunContext *ctx, RunUnit *unit)
{
    const RunEvent event = run_event(&ctx->run, EVENT_CUT_OFF, "%s, in socket %u of fixture %u",
                                     CHARGED_SOCKET, unit->socket, unit->fixture);
    context_finish_unit(ctx, unit, RESULT_INCONCLUSIVE, event.text);
    context_log(ctx, unit->unit, event);
}

/* A socket that stays charged is not used for a run. If that begins later, the unit goes on, since
 * the fixture keeps its VDD on until its VCC has fallen. */
static void darken(RunContext *ctx, RackFixture *fixture)
{
    if (!fixture || !fixture->on || !rack_sockets_down(fixture, fixture->on, NULL))
        return;
    for (uint32_t i = 0; i < ctx->run.pieces; i++) {
        RunUnit *unit = context_unit(ctx, i);
        if (unit->fixture != fixture->serial || !(fixture->left_v[unit->socket - 1] >= RACK_DEAD_V))
            continue;
        if (ctx->run.phase < PHASE_STRESS && unit->result == RESULT_OPEN)
            give_up_socket(ctx, unit);
        else
            context_event(ctx, EVENT_NOTE,
                          "socket %u of fixture %u discharges too slowly; have it repaired",
                          unit->socket, fixture->serial);
    }
}

void sockets_switch_off(RunContext *ctx)
{
    for (uint32_t i = 0; i < ctx->fixture_count; i++)
        darken(ctx, context_fixture(ctx, i));
    ctx->refreshes = -1;
    memset(ctx->lit_a, 0, sizeof ctx->lit_a);
}

/* The sockets share their regulators, so where only some find one off its setting, their monitors
 * are wrong. */
static void follow_supply(RunContext *ctx, RackFixture *fixture, uint8_t unsupplied)
{
    if (unsupplied && safety_renew_lease(ctx, fixture) &&
        !(fixture->on & live_sockets(ctx, fixture)))
        safety_raise_trouble(ctx, TROUBLE_CRITICAL, "fixture %u has failed: %s", fixture->serial,
                             fixture_explain(OUTCOME_SUPPLY));
    for (uint32_t i = 0; i < ctx->run.pieces && !ctx->trouble; i++) {
        RunUnit *unit = context_unit(ctx, i);
        if (unit->fixture == fixture->serial && (unsupplied >> (unit->socket - 1) & 1))
            cut_off(ctx, unit, RESULT_INCONCLUSIVE, BROKEN_SOCKET, 0);
    }
}

/* Does the work on each live unit of the fixture. False when the run has met trouble. */
static bool work_on(RunContext *ctx, RackFixture *fixture, Work work, Load load)
{
    uint8_t unsupplied = 0;
    for (uint32_t i = 0; i < ctx->run.pieces && !ctx->trouble && !ctx->failure; i++) {
        RunUnit *unit = context_unit(ctx, i);
        g_autoptr(GError) error = NULL;
        if (ctx->run.site == SITE_CHAMBER && ctx->run.phase == PHASE_STRESS &&
            controls_tripped(ctx->scheduler->door)) {
            ctx->wait_s = 0;
            return false;
        }
        if (unit->fixture != fixture->serial || unit->result != RESULT_OPEN ||
            work(ctx, fixture, unit, load, &error))
            continue;
        const Outcome outcome = fixture->open ? fixture->fixture.outcome : OUTCOME_OK;
        if (module_fault(outcome))
            cut_off(ctx, unit, RESULT_FAIL, module_fault(outcome), 0);
        else if (outcome == OUTCOME_INSTRUMENT)
            cut_off(ctx, unit, RESULT_INCONCLUSIVE, BROKEN_SOCKET, 0);
        else if (outcome == OUTCOME_CHARGED)
            give_up_socket(ctx, unit);
        else if (outcome == OUTCOME_SUPPLY)
            unsupplied |= 1U << (unit->socket - 1);
        else
            safety_raise_trouble(ctx,
                                 outcome == OUTCOME_TOO_HOT ? TROUBLE_CRITICAL : TROUBLE_FIXTURE,
                                 "fixture %u has failed: %s", fixture->serial,
                                 outcome == OUTCOME_TOO_HOT ? "over-temperature" : error->message);
    }
    follow_supply(ctx, fixture, unsupplied);
    return !ctx->trouble && !ctx->failure;
}

static bool set_up(RunContext *ctx, RackFixture *fixture, double vcc_v)
{
    g_autoptr(GError) error = NULL;
    Setup setup = optical_setup(&ctx->part, MODE_EXTERNAL,
                                ctx->part.buses >> WIRE_I2C & 1 ? WIRE_I2C : WIRE_SPI4);
    if (!isnan(vcc_v))
        setup.rails[WIRE_VCC].set_mv = (uint16_t)lround(1e3 * vcc_v);
    if (!fixture->on && safety_renew_lease(ctx, fixture) && !rack_setup(fixture, &setup, &error))
        safety_raise_trouble(ctx, TROUBLE_FIXTURE, "fixture %u has failed: %s", fixture->serial,
                             error->message);
    return !ctx->trouble;
}

static bool show(const RunContext *ctx, RackFixture *fixture, const RunUnit *unit, Load load,
                 int32_t contrast, GError **error)
{
    const uint8_t socket = unit->socket - 1;
    const WireLoad picture = load == LOAD_ALL_ON ? WIRE_ALL_ON
                             : load == LOAD_ALTERNATING && ctx->refreshes % 2 == 1
                                 ? WIRE_CHECKER_INVERSE
                                 : WIRE_CHECKER;
    return ((fixture->on >> socket & 1) || rack_socket_up(fixture, socket, error)) &&
           rack_socket_show(fixture, socket, picture, contrast, error);
}

/* The counts are those that a fully lit module would give. */
static bool read_socket(RackFixture *fixture, const RunUnit *unit, Load load,
                        SocketReading *reading, GError **error)
{
    const bool done = rack_socket_read(fixture, unit->socket - 1, reading, error);
    reading->counts *= load == LOAD_ALL_ON ? 1 : 2;
    return done;
}

static void keep(RunContext *ctx, const RackFixture *fixture, RunUnit *unit, Moment moment,
                 const SocketReading *r)
{
    RunReading reading = {ctx->run.rounds + 1,
                          unit->unit,
                          moment,
                          .hours = ctx->run.exposure_s / 3600,
                          .celsius = fixture->celsius,
                          .humidity = fixture->humidity,
                          .idd = r->idd,
                          .icc = r->icc,
                          .light = r->counts / (moment == MOMENT_STRESS ? unit->first_counts
                                                                        : unit->reference_counts),
                          .luminance = unit->first_luminance * r->counts / unit->reference_counts};
    record_now(reading.time);
    g_array_append_val(ctx->round, reading);
    if (r->counts < (moment == MOMENT_BEFORE ? MIN_COUNTS : 0) || !(reading.light >= DARK_SHARE))
        cut_off(ctx, unit, RESULT_FAIL, "it is dark", 0);
}

/* One that was off must be seen to light, however short the stage. */
static bool refresh_unit(RunContext *ctx, RackFixture *fixture, RunUnit *unit, Load load,
                         GError **error)
{
    const bool seen_lit = ctx->lit_a[unit->unit - 1] > 0;
    SocketReading reading = {0};
    if (!show(ctx, fixture, unit, load, unit->contrast, error) ||
        (!seen_lit && !read_socket(fixture, unit, load, &reading, error)))
        return false;
    if (!seen_lit && reading.counts < DARK_SHARE * unit->first_counts)
        cut_off(ctx, unit, RESULT_FAIL, "it is dark", 0);
    else if (!seen_lit)
        ctx->lit_a[unit->unit - 1] = reading.icc;
    return true;
}

static bool has_dimmed(const RunContext *ctx, const RackFixture *fixture, const RunUnit *unit)
{
    return fixture->icc[unit->socket - 1] <
           ctx->part.criteria.no_display_share * ctx->lit_a[unit->unit - 1];
}

/* Powering it afresh proves the supplies, and shows whether it is dead. If it is not, it has missed
 * some of its stress for a cause that nobody knows. */
static bool relight(RunContext *ctx, RackFixture *fixture, RunUnit *unit, Load load, GError **error)
{
    if (!has_dimmed(ctx, fixture, unit))
        return true;
    ctx->lit_a[unit->unit - 1] = 0;
    if (!rack_sockets_down(fixture, 1U << (unit->socket - 1), error) ||
        !refresh_unit(ctx, fixture, unit, load, error))
        return false;
    if (unit->result == RESULT_OPEN)
        cut_off(ctx, unit, RESULT_INCONCLUSIVE,
                "it went dark, and lit again when it was powered afresh", 0);
    return true;
}

bool sockets_all_lit(RunContext *ctx, Load load)
{
    bool lit = ctx->refreshes >= 0;
    for (uint32_t i = 0; lit && i < ctx->fixture_count; i++) {
        RackFixture *fixture = context_fixture(ctx, i);
        uint8_t dimmed = 0;
        for (uint32_t n = 0; n < ctx->run.pieces; n++) {
            const RunUnit *unit = context_unit(ctx, n);
            if (unit->fixture == fixture->serial && unit->result == RESULT_OPEN &&
                has_dimmed(ctx, fixture, unit))
                dimmed |= 1U << (unit->socket - 1);
        }
        lit = !(live_sockets(ctx, fixture) & ~fixture->on);
        if (lit && dimmed == live_sockets(ctx, fixture) && (dimmed & (dimmed - 1))) {
            context_event(ctx, EVENT_GAP,
                          "every module of fixture %u went dark at once; check its supply",
                          fixture->serial);
            lit = false;
        }
        lit = lit && (!dimmed || work_on(ctx, fixture, relight, load));
    }
    if (!lit && ctx->refreshes >= 0)
        sockets_switch_off(ctx);
    return lit;
}

bool sockets_refresh(RunContext *ctx, Load load)
{
    bool sound = true;
    ctx->refreshes = (int64_t)(ctx->run.exposure_s / ctx->profile.refresh_every_s);
    for (uint32_t i = 0; sound && i < ctx->fixture_count; i++)
        sound = set_up(ctx, context_fixture(ctx, i), ctx->profile.vcc_v) &&
                work_on(ctx, context_fixture(ctx, i), refresh_unit, load);
    ctx->refreshes = sound ? ctx->refreshes : -1;
    return sound;
}

static bool read_unit(RunContext *ctx, RackFixture *fixture, RunUnit *unit, Load load,
                      GError **error)
{
    SocketReading reading = {0};
    if (!read_socket(fixture, unit, load, &reading, error))
        return false;
    keep(ctx, fixture, unit, MOMENT_STRESS, &reading);
    ctx->lit_a[unit->unit - 1] = reading.icc;
    return true;
}

/* A round is stored whole or not at all. */
static bool end_round(RunContext *ctx, bool whole)
{
    if (whole) {
        g_array_append_vals(ctx->readings, ctx->round->data, ctx->round->len);
        ctx->run.rounds++;
        ctx->changed = ctx->units_changed = true;
    }
    g_array_set_size(ctx->round, 0);
    return whole;
}

bool sockets_read(RunContext *ctx, Load load)
{
    bool sound = true;
    for (uint32_t i = 0; sound && i < ctx->fixture_count; i++)
        sound = work_on(ctx, context_fixture(ctx, i), read_unit, load);
    return end_round(ctx, sound);
}

static bool read_reference(RunContext *ctx, RackFixture *fixture, RunUnit *unit, Load load,
                           GError **error)
{
    const Moment moment = ctx->run.phase < PHASE_STRESS ? MOMENT_BEFORE : MOMENT_AFTER;
    SocketReading reading = {0};
    if (!show(ctx, fixture, unit, load, 0, error) ||
        !read_socket(fixture, unit, load, &reading, error))
        return false;
    if (moment == MOMENT_BEFORE)
        unit->reference_counts = unit->first_counts = reading.counts;
    keep(ctx, fixture, unit, moment, &reading);
    return true;
}

/* Light follows the contrast nearly in proportion. */
static bool trim(RunContext *ctx, RackFixture *fixture, RunUnit *unit, Load load, GError **error)
{
    const double wanted = unit->reference_counts * ctx->profile.luminance / unit->first_luminance;
    double contrast = isnan(wanted) ? 0 : 128;
    for (int step = 0; step < TRIM_STEPS; step++) {
        SocketReading reading = {0};
        unit->contrast = (int32_t)contrast;
        if (!show(ctx, fixture, unit, load, unit->contrast, error) ||
            !read_socket(fixture, unit, load, &reading, error))
            return false;
        unit->first_counts = reading.counts;
        if (!(fabs(reading.counts / wanted - 1) > TRIM_AIM))
            break;
        contrast = fmax(1, fmin(255, round(contrast * wanted / reading.counts)));
    }
    if (!isnan(ctx->profile.luminance) && !(fabs(unit->first_counts / wanted - 1) <= TRIM_WITHIN))
        context_finish_unit(ctx, unit, RESULT_INCONCLUSIVE,
                            isnan(wanted) ? "its first test gave no luminance to set it by"
                                          : "no contrast gives it the profile's luminance");
    return true;
}

bool sockets_read_in_room(RunContext *ctx, Moment moment)
{
    const Load load = ctx->profile.stages[0].load ? ctx->profile.stages[0].load : LOAD_ALL_ON;
    const bool trimming =
        moment == MOMENT_BEFORE && !(isnan(ctx->profile.luminance) && isnan(ctx->profile.vcc_v));
    bool sound = true;
    ctx->reseat = false;
    sockets_switch_off(ctx);
    for (uint32_t i = 0; sound && i < ctx->fixture_count; i++) {
        RackFixture *fixture = context_fixture(ctx, i);
        sound = set_up(ctx, fixture, NAN) && work_on(ctx, fixture, read_reference, load);
        darken(ctx, fixture);
        sound = sound &&
                (!trimming || ctx->reseat ||
                 (set_up(ctx, fixture, ctx->profile.vcc_v) && work_on(ctx, fixture, trim, load)));
        darken(ctx, fixture);
    }
    end_round(ctx, sound && !ctx->reseat);
    return sound;
}

#include "station/sim/sim_operator.h"

#include "station/burnin/judging.h"
#include "station/burnin/orders.h"
#include "station/sim/rack_bench.h"
#include "station/sim/sim_rig.h"

#include <string.h>

/* The operator drops a unit that has no verdict after this many attempts. */
#define MAX_ATTEMPTS 3

/* The bench knows each module as RUN:UNIT. It makes the module only the first time. */
static bool make_module(const RunContext *ctx, uint32_t unit, GError **error)
{
    g_auto(GStrv) faults = g_strsplit(ctx->run.sim_units, "\n", -1);
    g_autoptr(GString) own = g_string_new("");
    for (char **fault = faults; *fault; fault++) {
        if (sim_fault_sample(*fault) == unit || g_str_has_prefix(*fault, "*:"))
            g_string_append_printf(own, "\n%s", strchr(*fault, ':') + 1);
    }
    g_auto(GStrv) done = rack_bench_ask(ctx->scheduler->rack.bench, error, "make\n%d:%u\n%s%s",
                                        (int)ctx->run.id, unit, ctx->run.part, own->str);
    return done != NULL;
}

/* The rack's bench and the test fixture's bench are two processes. The module goes between them as
 * a seed and a list of faults, which the station passes on without reading them. */
static bool move_to_test_fixture(const RunContext *ctx, Rig *rig, uint32_t unit, GError **error)
{
    if (!make_module(ctx, unit, error))
        return false;
    g_auto(GStrv) module =
        rack_bench_ask(ctx->scheduler->rack.bench, error, "take\n%d:%u", (int)ctx->run.id, unit);
    if (!module)
        return false;
    const uint32_t seed = (uint32_t)g_ascii_strtoull(module[0], NULL, 10);
    return sim_load_module(rig, seed, (const char *const *)module + 1, error);
}

static bool attempt_test(RunContext *ctx, Rig *rig, Moment moment, uint32_t unit, bool reseat,
                         Unit *tested)
{
    Findings seen = {0};
    Operator person = {
        .name = ctx->run.operator_name, .seen = &seen, .judge_mark = sim_judge_mark, .user = rig};
    Suspects earlier;
    SocketCheck socket;
    Store *store = ctx->scheduler->store;
    if (!orders_read_suspects(store, &ctx->run, moment, unit, &earlier, &ctx->failure) ||
        !orders_resume_socket_check(&socket, store, &ctx->run, moment, unit, &ctx->failure))
        return false;
    const bool doubts_socket =
        socket_check_is_due(&socket, unit) && findings_have_kind(&earlier.open, DEFECT_PIN);
    if (doubts_socket && !sim_prove_socket(rig, &socket, &ctx->failure))
        return false;
    if (!move_to_test_fixture(ctx, rig, unit, &ctx->failure))
        return false;
    if ((reseat || earlier.open.count > 0) && !sim_reseat_module(rig, &ctx->failure))
        return false;
    if (!sim_inspect_module(rig, &seen, &ctx->failure))
        return false;
    if (doubts_socket && !socket_check_declare_dead(&socket, rig, &person, &ctx->failure))
        return false;
    return orders_test_unit(store, rig, &ctx->run, moment, unit, &person, tested, &ctx->failure);
}

/* Tests the unit until it has a verdict, or drops it. */
static void test_unit(RunContext *ctx, Rig *rig, Moment moment, uint32_t unit)
{
    for (int attempt = 1; attempt <= MAX_ATTEMPTS; attempt++) {
        g_auto(Unit) tested = {0};
        if (!attempt_test(ctx, rig, moment, unit, attempt > 1, &tested))
            return;
        if (tested.verdict != VERDICT_RETEST)
            return;
        if (attempt == MAX_ATTEMPTS) {
            judging_drop_untestable(ctx, context_unit(ctx, unit - 1), tested.cause);
            context_save(ctx);
        }
    }
}

static void test_units(RunContext *ctx, Moment moment)
{
    Store *store = ctx->scheduler->store;
    g_auto(Rig) rig = {0};
    if (!rig_init(&rig, ctx->scheduler->settings, &ctx->part, NULL, &ctx->failure))
        return;
    while (!ctx->failure) {
        store_begin(store, false);
        const uint32_t unit = run_next_untested(store, ctx->run.id, moment);
        if (!store_end(store, true, &ctx->failure) || unit == 0)
            return;
        test_unit(ctx, &rig, moment, unit);
    }
}

/* A tray has the chamber to itself. Other runs need their own carriers in it. */
static void arrange_chamber(const RunContext *ctx)
{
    const Rack *rack = &ctx->scheduler->rack;
    for (uint32_t i = 0; ctx->on_tray && i < rack->count; i++) {
        if (rack->fixtures[i].site == SITE_CHAMBER)
            g_strfreev(
                rack_bench_ask(rack->bench, NULL, "plug\n%u\noutside", rack->fixtures[i].place));
    }
    for (uint32_t i = 0; i < ctx->fixture_count; i++) {
        if (context_fixture(ctx, i))
            g_strfreev(rack_bench_ask(rack->bench, NULL, "plug\n%u\n%s",
                                      context_fixture(ctx, i)->place,
                                      ctx->on_tray ? "probe" : "carrier"));
    }
}

/* Puts the module into its socket or onto the tray. One that goes into neither is only handled. */
static void handle_unit(const RunContext *ctx, const RunUnit *unit)
{
    RackBench *bench = ctx->scheduler->rack.bench;
    const RackFixture *fixture = rack_find(&ctx->scheduler->rack, unit->fixture);
    const int id = (int)ctx->run.id;
    if (fixture)
        g_strfreev(rack_bench_ask(bench, NULL, "seat\n%d:%u\n%u\n%u", id, unit->unit,
                                  fixture->place, unit->socket - 1));
    else if (ctx->on_tray && unit->result == RESULT_OPEN)
        g_strfreev(rack_bench_ask(bench, NULL, "tray\n%d:%u", id, unit->unit));
    else
        g_strfreev(rack_bench_ask(bench, NULL, "handle\n%d:%u", id, unit->unit));
}

static void answer_prompt(RunContext *ctx)
{
    if (ctx->run.phase == PHASE_LOADING)
        arrange_chamber(ctx);
    /* The only prompts during the stress are those of manual steps. */
    if (ctx->run.phase == PHASE_LOADING || ctx->run.phase == PHASE_STRESS) {
        for (uint32_t i = 0; i < ctx->run.pieces; i++)
            handle_unit(ctx, context_unit(ctx, i));
    }
    ctx->run.answered = ctx->run.prompt;
}

static char *find_complaint(const RunContext *ctx, uint32_t unit)
{
    g_auto(GStrv) lines =
        rack_bench_ask(ctx->scheduler->rack.bench, NULL, "referee\n%d:%u", (int)ctx->run.id, unit);
    if (!lines || !lines[0])
        return NULL;
    return g_strconcat("the bench's referee saw ", lines[0], NULL);
}

static double now_s(const Rack *rack)
{
    return rack_bench_now_s(rack->bench);
}

static void pass_time(const Rack *rack, double seconds)
{
    g_strfreev(rack_bench_ask(rack->bench, NULL, "wait\n%.6f", seconds));
}

const Simulation *sim_operator_simulation(const Settings *settings)
{
    static const Simulation simulation = {
        .now_s = now_s,
        .pass_time = pass_time,
        .test_units = test_units,
        .answer_prompt = answer_prompt,
        .find_complaint = find_complaint,
    };
    return settings_simulated(settings) ? &simulation : NULL;
}

#include "station/sim/sim_operator.h"

#include "station/burnin/orders.h"
#include "station/burnin/run_context.h"
#include "station/burnin/test_results.h"
#include "station/lot/inspection.h"
#include "station/sim/rack_bench.h"
#include "station/sim/sim_rig.h"

#include <string.h>

#define MAX_ATTEMPTS 3

static bool make_unit(const RunContext *ctx, uint32_t unit, GError **error)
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

static bool test_unit(RunContext *ctx, Rig *rig, Moment moment, uint32_t unit, bool firmly,
                      Unit *tested)
{
    Findings seen = {0};
    g_auto(GStrv) module = make_unit(ctx, unit, &ctx->failure)
                               ? rack_bench_ask(ctx->scheduler->rack.bench, &ctx->failure,
                                                "take\n%d:%u", (int)ctx->run.id, unit)
                               : NULL;
    return module &&
           sim_load_module(rig, (uint32_t)g_ascii_strtoull(module[0], NULL, 10),
                           (const char *const *)module + 1, &ctx->failure) &&
           (!firmly || sim_reseat_module(rig, &ctx->failure)) &&
           sim_look_at_module(rig, &seen, &ctx->failure) &&
           orders_test(ctx->scheduler->store, rig, &ctx->run, moment, unit,
                       &(Operator){.name = ctx->run.operator_name, .seen = &seen}, tested,
                       &ctx->failure);
}

/* A defect that the attempts have proved stands. */
static void give_up(RunContext *ctx, Moment moment, uint32_t unit, const char *cause)
{
    g_autoptr(GArray) tests = run_list_tests(ctx->scheduler->store, ctx->run.id, &ctx->failure);
    g_autoptr(GString) defects = g_string_new("");
    if (!tests)
        return;
    test_results_gather(&(RunTests){&ctx->part, &ctx->profile, tests}, unit, moment, defects);
    context_finish_unit(ctx, context_unit(ctx, unit - 1),
                        defects->len ? RESULT_FAIL : RESULT_INCONCLUSIVE,
                        defects->len ? defects->str : cause);
    context_save(ctx);
}

static void test_units(RunContext *ctx, Moment moment)
{
    Store *store = ctx->scheduler->store;
    g_auto(Rig) rig = {0};
    if (!rig_init(&rig, ctx->scheduler->settings, &ctx->part, NULL, &ctx->failure))
        return;
    for (uint32_t tries = 0, unit = 1; unit;) {
        g_auto(Unit) tested = {0};
        store_begin(store, false);
        unit = run_next_untested(store, ctx->run.id, moment);
        if (!store_end(store, true, &ctx->failure) || !unit ||
            !test_unit(ctx, &rig, moment, unit, tries > 0, &tested))
            return;
        tries = tested.verdict == VERDICT_RETEST ? tries + 1 : 0;
        if (tries == MAX_ATTEMPTS) {
            give_up(ctx, moment, unit, tested.cause);
            tries = 0;
        }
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
    const bool loading = ctx->run.phase == PHASE_LOADING;
    if (loading)
        arrange_chamber(ctx);
    for (uint32_t i = 0; (loading || ctx->run.phase == PHASE_STRESS) && i < ctx->run.pieces; i++)
        handle_unit(ctx, context_unit(ctx, i));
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

bool scheduler_open(Scheduler *scheduler, const Settings *settings, GError **error)
{
    return scheduler_init(scheduler, settings, sim_operator_simulation(settings), error);
}

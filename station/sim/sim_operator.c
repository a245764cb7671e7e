/* The simulated operator of a run. Modules go between the test fixture and the rack unread. */
#include "station/burnin/orders.h"
#include "station/burnin/run_context.h"
#include "station/burnin/test_results.h"
#include "station/lot/inspection.h"

#include <string.h>

#define MOST_TRIES 3

static bool make_unit(const Keeper *k, uint32_t unit, GError **error)
{
    g_auto(GStrv) faults = g_strsplit(k->run.sim_units, "\n", -1);
    g_autoptr(GString) own = g_string_new("");
    for (char **fault = faults; *fault; fault++) {
        if (inspection_sim_sample(*fault) == unit || g_str_has_prefix(*fault, "*:"))
            g_string_append_printf(own, "\n%s", strchr(*fault, ':') + 1);
    }
    g_auto(GStrv) done = rack_bench_ask(k->s->rack.bench, error, "make\n%d:%u\n%s%s",
                                        (int)k->run.id, unit, k->run.part, own->str);
    return done != NULL;
}

static bool test_unit(Keeper *k, Rig *rig, Moment moment, uint32_t unit, bool firmly, Unit *tested)
{
    Findings seen = {0};
    g_auto(GStrv) module =
        make_unit(k, unit, &k->failure)
            ? rack_bench_ask(k->s->rack.bench, &k->failure, "take\n%d:%u", (int)k->run.id, unit)
            : NULL;
    return module &&
           rig_sim_load(rig, (uint32_t)g_ascii_strtoull(module[0], NULL, 10),
                        (const char *const *)module + 1, &k->failure) &&
           (!firmly || rig_sim_reseat(rig, &k->failure)) && rig_sim_look(rig, &seen, &k->failure) &&
           orders_test(k->s->store, rig, &k->run, moment, unit,
                       &(Operator){.name = k->run.operator_name, .seen = &seen}, tested,
                       &k->failure);
}

/* A defect that the attempts have proved stands. */
static void give_up(Keeper *k, Moment moment, uint32_t unit, const char *cause)
{
    g_autoptr(GArray) tests = run_list_tests(k->s->store, k->run.id, &k->failure);
    g_autoptr(GString) defects = g_string_new("");
    if (!tests)
        return;
    tested_gather(&(RunTests){&k->part, &k->profile, tests}, unit, moment, defects);
    keeper_drop(k, keeper_unit(k, unit - 1), defects->len ? RESULT_FAIL : RESULT_INCONCLUSIVE,
                defects->len ? defects->str : cause);
    keeper_save(k);
}

void standin_test(Keeper *k, Moment moment)
{
    Store *store = k->s->store;
    g_auto(Rig) rig = {0};
    if (!k->s->rack.bench || !rig_init(&rig, k->s->settings, &k->part, NULL, &k->failure))
        return;
    for (uint32_t tries = 0, unit = 1; unit;) {
        g_auto(Unit) tested = {0};
        store_begin(store, false);
        unit = run_next_untested(store, k->run.id, moment);
        if (!store_end(store, true, &k->failure) || !unit ||
            !test_unit(k, &rig, moment, unit, tries > 0, &tested))
            return;
        tries = tested.verdict == VERDICT_RETEST ? tries + 1 : 0;
        if (tries == MOST_TRIES) {
            give_up(k, moment, unit, tested.cause);
            tries = 0;
        }
    }
}

/* A tray has the chamber to itself. Other runs need their own carriers in it. */
static void arrange_chamber(const Keeper *k)
{
    const Rack *rack = &k->s->rack;
    for (uint32_t i = 0; k->on_tray && i < rack->count; i++) {
        if (rack->fixtures[i].site == SITE_CHAMBER)
            g_strfreev(
                rack_bench_ask(rack->bench, NULL, "plug\n%u\noutside", rack->fixtures[i].place));
    }
    for (uint32_t i = 0; i < k->fixture_count; i++) {
        if (keeper_fixture(k, i))
            g_strfreev(rack_bench_ask(rack->bench, NULL, "plug\n%u\n%s",
                                      keeper_fixture(k, i)->place,
                                      k->on_tray ? "probe" : "carrier"));
    }
}

static void handle_unit(const Keeper *k, const RunUnit *unit)
{
    RackBench *bench = k->s->rack.bench;
    const RackFixture *f = rack_find(&k->s->rack, unit->fixture);
    const int id = (int)k->run.id;
    if (f)
        g_strfreev(rack_bench_ask(bench, NULL, "seat\n%d:%u\n%u\n%u", id, unit->unit, f->place,
                                  unit->socket - 1));
    else if (k->on_tray && unit->result == RESULT_OPEN)
        g_strfreev(rack_bench_ask(bench, NULL, "tray\n%d:%u", id, unit->unit));
    else
        g_strfreev(rack_bench_ask(bench, NULL, "handle\n%d:%u", id, unit->unit));
}

void standin_confirm(Keeper *k)
{
    const bool loading = k->run.phase == PHASE_LOADING;
    if (!k->s->rack.bench)
        return;
    if (loading)
        arrange_chamber(k);
    for (uint32_t i = 0; (loading || k->run.phase == PHASE_STRESS) && i < k->run.pieces; i++)
        handle_unit(k, keeper_unit(k, i));
    k->run.answered = k->run.prompt;
}

void standin_wait(const Keeper *k, double seconds)
{
    if (k->s->rack.bench)
        g_strfreev(rack_bench_ask(k->s->rack.bench, NULL, "wait\n%g", seconds));
}

char *standin_complaint(const Keeper *k, uint32_t unit)
{
    g_auto(GStrv) lines = k->s->rack.bench ? rack_bench_ask(k->s->rack.bench, NULL,
                                                            "referee\n%d:%u", (int)k->run.id, unit)
                                           : NULL;
    return lines && lines[0] ? g_strconcat("the bench's referee saw ", lines[0], NULL) : NULL;
}

/* The simulated operator of a run. Modules go between the test fixture and the rack unread. */
#include "station/burnin/keeper.h"
#include "station/burnin/orders.h"
#include "station/core/inspection.h"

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
            keeper_drop(k, keeper_unit(k, unit - 1), RESULT_INCONCLUSIVE, tested.cause);
            keeper_save(k);
            tries = 0;
        }
    }
}

void standin_confirm(Keeper *k)
{
    RackBench *bench = k->s->rack.bench;
    for (uint32_t i = 0; bench && i < k->run.pieces; i++) {
        const RunUnit *unit = keeper_unit(k, i);
        const RackFixture *f = rack_find(&k->s->rack, unit->fixture);
        g_strfreev(f ? rack_bench_ask(bench, NULL, "seat\n%d:%u\n%u\n%u", (int)k->run.id,
                                      unit->unit, f->place, unit->socket - 1)
                     : rack_bench_ask(bench, NULL, "handle\n%d:%u", (int)k->run.id, unit->unit));
    }
    k->run.answered = bench ? k->run.prompt : k->run.answered;
}

char *standin_complaint(const Keeper *k, uint32_t unit)
{
    g_auto(GStrv) lines = k->s->rack.bench ? rack_bench_ask(k->s->rack.bench, NULL,
                                                            "referee\n%d:%u", (int)k->run.id, unit)
                                           : NULL;
    return lines && lines[0] ? g_strconcat("the bench's referee saw ", lines[0], NULL) : NULL;
}

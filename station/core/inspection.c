#include "station/core/inspection.h"

#include "config/language.h"
#include "station/core/course.h"

#include <string.h>

static bool agrees(const Lot *lot, const LotRequest *request, bool simulated, GError **error)
{
    if (lot->status != LOT_PENDING && lot->origin != ORIGIN_PAST && lot->simulated != simulated)
        return config_refuse(error,
                             _("lot %s is %s, and so is all in its database; this fixture is not"),
                             lot->code, lot->simulated ? "simulated" : "real");
    if ((request->part && g_ascii_strcasecmp(request->part, lot->part) != 0) ||
        (request->supplier && g_ascii_strcasecmp(request->supplier, lot->supplier) != 0) ||
        (request->quantity && request->quantity != lot->quantity))
        return config_refuse(error,
                             _("lot %s is already on record as %u of %s from %s; give the same, or "
                               "another lot code"),
                             lot->code, lot->quantity, lot->part, lot->supplier);
    return true;
}

static bool receive(Lot *lot, const LotRequest *request, const Part *part, GError **error)
{
    const char *supplier = request->supplier ? request->supplier : part->maker;
    *lot = lot_received(request->code, part->name, supplier, request->quantity);
    return record_check_text("supplier", supplier, RECORD_TEXT, error);
}

/* A rejected lot is screened as its next submission, without the units that failed. */
static bool submit_for_screening(Lot *lot, GError **error)
{
    if (lot->status == LOT_PENDING || lot_is_screening(lot))
        return true;
    if (lot->status != LOT_REJECTED || lot->disposition != DISPOSITION_SCREEN)
        return config_refuse(error,
                             _("lot %s is %s; to be screened it must be rejected and have QA's "
                               "disposition screen"),
                             lot->code, _(status_names[lot->status]));
    if (lot->failed == lot->quantity)
        return config_refuse(error, _("every unit of lot %s has failed, so none is left"),
                             lot->code);
    *lot = lot_following(lot, lot->quantity - lot->failed);
    return true;
}

bool inspection_prepare(Inspection *inspection, const Settings *settings, const LotRequest *request,
                        GError **error)
{
    *inspection = (Inspection){0};
    Lot *lot = &inspection->lot;
    if (!record_check_text("lot code", request->code, RECORD_TEXT, error))
        return false;
    inspection->store = store_open(settings_database(settings), true, error);
    if (!inspection->store || !store_find_lot(inspection->store, request->code, 0, lot, error))
        return false;
    if (lot->id == 0 && (!request->part || request->quantity == 0))
        return config_refuse(error, _("lot %s is new, so it needs a part and a quantity"),
                             request->code);
    const bool simulated = settings_simulated(settings);
    Part part;
    if ((lot->id && !agrees(lot, request, simulated, error)) ||
        !part_find(lot->id ? lot->part : request->part, &part, error) ||
        !rig_init(&inspection->rig, settings, &part, request->bus, error) ||
        (lot->id == 0 && !receive(lot, request, &part, error)) ||
        (request->screen && !submit_for_screening(lot, error)))
        return false;
    inspection->stored = lot->status != LOT_PENDING;
    if (inspection->stored)
        return true;
    lot->simulated = simulated;
    return course_open(inspection->store, lot, &part, request->screen, error);
}

bool inspection_begin(Inspection *inspection, GError **error)
{
    if (!inspection->stored && !store_put_lot(inspection->store, &inspection->lot, error))
        return false;
    inspection->stored = true;
    inspection->positions = course_positions(inspection->store, &inspection->lot, error);
    return inspection->positions != NULL;
}

void inspection_end(Inspection *inspection)
{
    rig_clear(&inspection->rig);
    if (inspection->store)
        store_close(inspection->store);
    if (inspection->positions)
        g_array_unref(inspection->positions);
    inspection->store = NULL;
    inspection->positions = NULL;
}

Place inspection_place(const Inspection *inspection, uint32_t sample)
{
    const GArray *positions = inspection->positions;
    const bool drawn = sample >= 1 && sample <= positions->len;
    return lot_place(&inspection->lot, drawn ? g_array_index(positions, uint32_t, sample - 1) : 0);
}

uint32_t inspection_sim_sample(const char *fault)
{
    char *rest = NULL;
    const guint64 sample = g_ascii_strtoull(fault, &rest, 10);
    return g_ascii_isdigit(*fault) && *rest == ':' && sample <= UINT32_MAX ? (uint32_t)sample : 0;
}

bool inspection_sim_seat(Inspection *inspection, uint32_t sample, const char *const *faults,
                         bool firmly, Findings *seen, GError **error)
{
    Rig *rig = &inspection->rig;
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    for (; faults && *faults; faults++) {
        if (inspection_sim_sample(*faults) == sample || g_str_has_prefix(*faults, "*:"))
            g_strv_builder_add(builder, strchr(*faults, ':') + 1);
    }
    g_auto(GStrv) own = g_strv_builder_end(builder);
    return rig_sim_load(rig, g_str_hash(inspection->lot.code) * 4099 + sample - 1,
                        (const char *const *)own, error) &&
           (!firmly || rig_sim_reseat(rig, error)) && rig_sim_look(rig, seen, error);
}

static bool keep(Inspection *inspection, Unit *unit, GError **error)
{
    Store *store = inspection->store;
    Lot lot = inspection->lot;
    const bool again = unit->sample <= lot.tested;
    g_autofree char *reason = g_strdup_printf(
        again ? "sample %u was tested again" : "the sample of %u was finished", unit->sample);
    store_begin(store, true);
    const bool sound = course_may_change(store, &lot, error) &&
                       store_add_unit(store, &lot, &inspection->rig.part, again, unit, error) &&
                       course_settle(store, &lot, false, unit->operator_name, reason, error);
    g_autoptr(GArray) attempts = store_list_units(store, &lot, unit->sample, false, NULL);
    if (!store_end(store, sound, error))
        return false;
    const Unit *stored = &g_array_index(attempts, Unit, attempts->len - 1);
    unit->verdict = stored->verdict;
    unit->findings = stored->findings;
    unit->counted = stored->counted;
    inspection->lot = lot;
    return true;
}

bool inspection_test(Inspection *inspection, uint32_t sample, const Operator *person, Unit *unit,
                     GError **error)
{
    const Lot *lot = &inspection->lot;
    g_assert(sample >= 1 && sample <= lot->tested + (lot->status == LOT_OPEN));
    sequence_run(&inspection->rig, person, unit);
    unit->sample = sample;
    unit->place = inspection_place(inspection, sample);
    if (keep(inspection, unit, error)) {
        static const Pin lamps[] = {
            [VERDICT_PASS] = PIN_GREEN, [VERDICT_FAIL] = PIN_RED, [VERDICT_RETEST] = PIN_AMBER};
        controls_light(inspection->rig.controls, lamps[unit->verdict]);
        return true;
    }
    g_prefix_error(error, "sample %u was not stored, so it has no verdict: ", sample);
    unit_clear(unit);
    *unit = (Unit){.verdict = VERDICT_RETEST};
    return false;
}

bool inspection_stop(Inspection *inspection, const char *name, GError **error)
{
    Lot lot = inspection->lot;
    store_begin(inspection->store, true);
    const bool sound = course_settle(inspection->store, &lot, true, name,
                                     "stopped once rejection was certain", error);
    if (!store_end(inspection->store, sound, error))
        return false;
    inspection->lot = lot;
    return true;
}

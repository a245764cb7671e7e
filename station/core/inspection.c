#include "station/core/inspection.h"

#include "station/sampling/judge.h"

#include <string.h>

bool inspection_check_name(const char *what, const char *name, GError **error)
{
    const char *cause = NULL;
    if (!g_utf8_validate(name, -1, NULL) || g_regex_match_simple("\\p{Cc}", name, 0, 0))
        cause = "holds a control character or is not UTF-8";
    else if (!*name)
        cause = "is empty";
    else if (g_ascii_isspace(name[0]) || g_ascii_isspace(name[strlen(name) - 1]))
        cause = "starts or ends with a space";
    else if (strlen(name) >= RECORD_TEXT)
        cause = "is longer than 200 bytes";
    if (cause)
        g_set_error(error, CONFIG_ERROR, 0, "the %s %s", what, cause);
    return !cause;
}

static bool agrees(const Lot *lot, const LotRequest *request, bool simulated, GError **error)
{
    if (lot->simulated != simulated)
        g_set_error(error, CONFIG_ERROR, 0,
                    "lot %s is %s, and so is all in its database; this fixture is not", lot->code,
                    lot->simulated ? "simulated" : "real");
    else if ((request->part && g_ascii_strcasecmp(request->part, lot->part) != 0) ||
             (request->supplier && strcmp(request->supplier, lot->supplier) != 0) ||
             (request->quantity && request->quantity != lot->quantity))
        g_set_error(
            error, CONFIG_ERROR, 0,
            "lot %s is already on record as %u of %s from %s; give the same, or another lot code",
            lot->code, lot->quantity, lot->part, lot->supplier);
    else
        return true;
    return false;
}

static bool plan_lot(Lot *lot, const LotRequest *request, const Part *part, GError **error)
{
    const char *supplier = request->supplier ? request->supplier : part->maker;
    if (!inspection_check_name("supplier", supplier, error))
        return false;
    g_strlcpy(lot->code, request->code, sizeof lot->code);
    g_strlcpy(lot->part, part->name, sizeof lot->part);
    g_strlcpy(lot->supplier, supplier, sizeof lot->supplier);
    lot->quantity = request->quantity;
    record_now(lot->received);
    lot->received[strlen("2000-01-01")] = '\0';
    judge_plan(lot, part);
    return true;
}

static bool find_lot(Inspection *inspection, const char *code, GError **error)
{
    g_autoptr(GError) cause = NULL;
    if (store_find_lot(inspection->store, code, &inspection->lot, &cause) ||
        g_error_matches(cause, STORE_ERROR, STORE_ERROR_NO_LOT))
        return true;
    g_propagate_error(error, g_steal_pointer(&cause));
    return false;
}

bool inspection_prepare(Inspection *inspection, const Settings *settings, const LotRequest *request,
                        GError **error)
{
    *inspection = (Inspection){0};
    Lot *lot = &inspection->lot;
    if (!inspection_check_name("lot code", request->code, error))
        return false;
    inspection->store = store_open(settings_database(settings), true, error);
    if (!inspection->store || !find_lot(inspection, request->code, error))
        return false;
    if (lot->id == 0 && (!request->part || request->quantity == 0)) {
        g_set_error(error, CONFIG_ERROR, 0, "lot %s is new, so it needs a part and a quantity",
                    request->code);
        return false;
    }
    const bool simulated = settings_simulated(settings);
    Part part;
    if ((lot->id && !agrees(lot, request, simulated, error)) ||
        !part_find(lot->id ? lot->part : request->part, &part, error))
        return false;
    lot->simulated = simulated;
    return rig_init(&inspection->rig, settings, &part, request->bus, error) &&
           (lot->id || plan_lot(lot, request, &part, error));
}

bool inspection_begin(Inspection *inspection, GError **error)
{
    return inspection->lot.id || store_add_lot(inspection->store, &inspection->lot, error);
}

void inspection_end(Inspection *inspection)
{
    rig_clear(&inspection->rig);
    if (inspection->store)
        store_close(inspection->store);
    inspection->store = NULL;
}

bool inspection_sim_load(Inspection *inspection, const char *const *faults, GError **error)
{
    const Lot *lot = &inspection->lot;
    return rig_sim_load(&inspection->rig, g_str_hash(lot->code) * 4099 + lot->tested, faults,
                        error);
}

bool inspection_test(Inspection *inspection, const Operator *person, Unit *unit, GError **error)
{
    Lot lot = inspection->lot;
    g_assert(lot.status == LOT_OPEN);
    sequence_run(&inspection->rig, person, unit);
    unit->sample = lot.tested + 1;
    judge_count(&lot, unit);
    if (lot.status != LOT_OPEN)
        record_now(lot.closed);
    if (store_add_unit(inspection->store, &lot, &inspection->rig.part, unit, error)) {
        inspection->lot = lot;
        return true;
    }
    g_prefix_error(error, "sample %u was not stored, so it has no verdict: ", unit->sample);
    unit_clear(unit);
    *unit = (Unit){.verdict = VERDICT_RETEST};
    return false;
}

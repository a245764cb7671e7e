#include "station/lot/inspection.h"

#include "config/src/language.h"
#include "db/store/suppliers.h"
#include "station/lot/holds.h"
#include "station/lot/planning.h"
#include "station/lot/positions.h"
#include "station/lot/status.h"
#include "station/unit/socket_check.h"

#include <string.h>

static bool is_from(Store *store, const Lot *lot, const char *name)
{
    char given[RECORD_TEXT], known[RECORD_TEXT];
    return suppliers_find(store, name, given, NULL) &&
           suppliers_find(store, lot->supplier, known, NULL) && strcmp(given, known) == 0;
}

/* Compares an order or delivery note number. A pending lot that has none may take it from the
 * request. */
static bool number_agrees(const Lot *lot, const char *stored, const char *given)
{
    if (!given || g_ascii_strcasecmp(given, stored) == 0)
        return true;
    return !*stored && lot->status == LOT_PENDING;
}

static bool matches_request(Store *store, const Lot *lot, const LotRequest *request)
{
    if (request->part && g_ascii_strcasecmp(request->part, lot->part) != 0)
        return false;
    if (request->supplier && !is_from(store, lot, request->supplier))
        return false;
    if (request->quantity && request->quantity != lot->quantity)
        return false;
    return number_agrees(lot, lot->order, request->order) &&
           number_agrees(lot, lot->delivery_note, request->delivery_note);
}

static bool require_agreement(Store *store, const Lot *lot, const LotRequest *request,
                              bool simulated, GError **error)
{
    if (lot->status != LOT_PENDING && lot->origin != ORIGIN_PAST && lot->simulated != simulated)
        return input_error(error,
                           _("lot %s is %s, like its whole database, but this fixture is not"),
                           lot->code, lot->simulated ? "simulated" : "real");
    if (matches_request(store, lot, request))
        return true;
    g_autofree char *text = lot_describe(lot);
    return input_error(error,
                       _("lot %s is already on record as %s; give the same. If these goods are "
                         "another delivery, give --new-delivery"),
                       lot->code, text);
}

static bool has_screening_order(const Lot *lot)
{
    return lot_needs_disposition(lot) && lot->disposition == DISPOSITION_SCREEN;
}

static bool may_be_screened(const Lot *lot)
{
    if (lot->cancelled)
        return false;
    if (lot->status == LOT_OPEN && lot_is_screening(lot))
        return true;
    return lot->status == LOT_PENDING || has_screening_order(lot);
}

/* The part and the supplier choose among the deliveries of one code. If they match none, the code
 * alone chooses, and require_agreement() then reports the difference. */
static bool find_lot(Store *store, const LotRequest *request, Lot *lot, GError **error)
{
    const Filter named = {.lot = request->code, .delivery = request->delivery};
    const Filter narrowed = {
        .lot = request->code, .part = request->part, .supplier = request->supplier};
    if (request->delivery)
        return store_require_lot(store, &named, lot, error);
    LotTest applies = NULL;
    if (request->retest)
        applies = lot_has_tests;
    else if (request->screen)
        applies = may_be_screened;
    if (!store_find_lot_for(store, &narrowed, applies, lot, error))
        return false;
    if (lot->id)
        return true;
    return store_find_lot_for(store, &named, applies, lot, error);
}

static bool copy_number(const char *what, const char *number, char *field, GError **error)
{
    if (!number || *field)
        return true;
    g_strlcpy(field, number, RECORD_TEXT);
    return record_check_text(what, number, RECORD_TEXT, error);
}

static bool copy_numbers(const LotRequest *request, Lot *lot, GError **error)
{
    return copy_number("order number", request->order, lot->order, error) &&
           copy_number("delivery note number", request->delivery_note, lot->delivery_note, error);
}

/* Makes a new lot from the request. `namesakes` has the earlier deliveries of its code, latest
 * first, and they give the default supplier. With the part's maker as the default, a second
 * delivery could escape tightened inspection. */
static bool receive_new_lot(Store *store, const LotRequest *request, const GArray *namesakes,
                            Lot *lot, GError **error)
{
    const Lot *last = NULL;
    for (guint i = namesakes->len; i-- > 0;) {
        const Lot *other = &g_array_index(namesakes, Lot, i);
        if (!request->part || g_ascii_strcasecmp(request->part, other->part) == 0)
            last = other;
    }
    const char *part_name = last ? last->part : request->part;
    if (!part_name || request->quantity == 0)
        return input_error(error, _("lot %s is new, so it needs a part and a quantity"),
                           request->code);
    Part part;
    if (!part_find(part_name, &part, error))
        return false;
    const char *usual = last ? last->supplier : part.maker;
    *lot = lot_received(request->code, part.name, "", request->quantity);
    return suppliers_choose(store, request->supplier ? request->supplier : usual,
                            request->new_supplier || !request->supplier, lot->supplier, error) &&
           copy_numbers(request, lot, error);
}

static bool find_or_receive(Inspection *inspection, const LotRequest *request, bool simulated,
                            GError **error)
{
    Store *store = inspection->store;
    Lot *lot = &inspection->lot;
    if (!request->new_delivery && !find_lot(store, request, lot, error))
        return false;
    /* Repeating the command that started a cancelled lot starts a new delivery. */
    const bool start_again =
        lot->cancelled && !request->delivery && request->part && request->quantity;
    if (lot->id && !start_again) {
        if (!require_agreement(store, lot, request, simulated, error) ||
            !copy_numbers(request, lot, error))
            return false;
        if (lot->status != LOT_PENDING || lot->cancelled)
            return true;
        return lot_require_own_station(store, lot, error);
    }
    g_autoptr(GArray) namesakes =
        store_list_deliveries(store, &(Filter){.lot = request->code}, error);
    if (!namesakes)
        return false;
    inspection->namesakes = namesakes->len;
    if (!receive_new_lot(store, request, namesakes, lot, error))
        return false;
    return request->new_delivery || lot_require_own_station(store, lot, error);
}

/* A rejected lot is screened as its next submission, without the units that failed. */
static bool submit_for_screening(Lot *lot, GError **error)
{
    const bool ordered = has_screening_order(lot);
    if (!lot_require_not_cancelled(lot, error))
        return false;
    if (lot->status == LOT_PENDING || (lot_is_screening(lot) && !ordered))
        return true;
    if (!ordered)
        return input_error(error,
                           _("lot %s is %s; to be screened it must be rejected or on hold, and "
                             "have QA's disposition screen"),
                           lot->code, _(status_names[lot->status]));
    if (lot->failed == lot->quantity)
        return input_error(error, _("every unit of lot %s has failed, so none is left"), lot->code);
    *lot = lot_next_submission(lot, lot->quantity - lot->failed);
    return true;
}

bool inspection_prepare(Inspection *inspection, const Settings *settings, const LotRequest *request,
                        GError **error)
{
    *inspection = (Inspection){0};
    Lot *lot = &inspection->lot;
    const bool simulated = settings_simulated(settings);
    if (request->new_delivery && request->delivery)
        return input_error(error, "give --delivery or --new-delivery, not both");
    if ((request->code || !request->delivery) &&
        !record_check_text("lot code", request->code ? request->code : "", RECORD_TEXT, error))
        return false;
    Store *store = inspection->store = store_open(settings_database(settings), true, error);
    Part part;
    if (!store || !find_or_receive(inspection, request, simulated, error))
        return false;
    if (!lot_read_part(store, lot, &part, error) ||
        !rig_init(&inspection->rig, settings, &part, request->bus, error))
        return false;
    if (request->screen && !submit_for_screening(lot, error))
        return false;
    if (!proof_for_submission(store, lot, &inspection->proof, error))
        return false;
    inspection->stored = lot->status != LOT_PENDING || lot->cancelled;
    if (inspection->stored)
        return true;
    if (!simulated && !part_require_real_limits(&part, error))
        return false;
    lot->simulated = simulated;
    return lot_plan(store, lot, &part, request->screen, error);
}

/* Refuses a lot that another program has started, amended or cancelled since it was prepared. */
static bool require_unchanged(const Inspection *inspection, GError **error)
{
    const Lot *lot = &inspection->lot;
    const Filter filter = {.lot = lot->code, .delivery = lot->delivery};
    g_autoptr(GArray) now = store_list_deliveries(inspection->store, &filter, error);
    if (!now)
        return false;
    bool same = now->len == (lot->delivery ? 1 : inspection->namesakes);
    if (same && lot->delivery) {
        const Lot *stored = &g_array_index(now, Lot, 0);
        if (!lot_require_not_cancelled(stored, error))
            return false;
        if (stored->id == lot->id)
            same = stored->quantity == lot->quantity && strcmp(stored->part, lot->part) == 0 &&
                   strcmp(stored->supplier, lot->supplier) == 0 &&
                   (!inspection->stored || stored->seed == lot->seed);
        else if (lot->id == 0)
            same = has_screening_order(stored);
    }
    if (!same)
        g_set_error(error, STORE_ERROR, STORE_ERROR_IO,
                    _("another program has just started or changed lot %s; open it again"),
                    lot->code);
    return same;
}

static bool put_planned_lot(const Inspection *inspection, Lot *lot, GError **error)
{
    Store *store = inspection->store;
    const bool is_new_submission = lot->id == 0 && lot->submission > 1;
    if (!require_unchanged(inspection, error) ||
        !store_put_lot(store, lot, &inspection->rig.part, error))
        return false;
    if (is_new_submission && !holds_carry_over(store, lot, error))
        return false;
    return store_reload_lot(store, lot, error);
}

static bool store_plans(Inspection *inspection, GError **error)
{
    Store *store = inspection->store;
    Lot lot = inspection->lot;
    store_begin(store, true);
    if (!store_end(store, put_planned_lot(inspection, &lot, error), error))
        return false;
    inspection->lot = lot;
    return true;
}

bool inspection_begin(Inspection *inspection, GError **error)
{
    g_autofree char *lacking =
        inspection->rig.open ? proof_missing_from_rig(&inspection->proof, &inspection->rig) : NULL;
    if (lacking) {
        g_autofree char *text = language_stored(lacking);
        return input_error(error,
                           _("lot %s failed for defects that cannot be found without %s; test it "
                             "with that"),
                           inspection->lot.code, text);
    }
    if (!inspection->stored && !store_plans(inspection, error))
        return false;
    inspection->stored = true;
    inspection->positions = lot_sample_positions(inspection->store, &inspection->lot, error);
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

static bool add_attempt(const Inspection *inspection, Lot *lot, Unit *unit, GError **error)
{
    Store *store = inspection->store;
    const bool again = unit->sample <= lot->tested;
    if (!lot_require_changeable(store, lot, error) ||
        !store_add_unit(store, lot, &inspection->rig.part, again, unit, error))
        return false;
    g_autofree char *reason = g_strdup_printf(
        again ? "sample %u was tested again" : "the sample of %u was finished", unit->sample);
    return lot_update_status(store, lot, false, unit->operator_name, reason, error);
}

/* Stores the attempt in one transaction, and gives `unit` the verdict that now counts. */
static bool store_attempt(Inspection *inspection, Unit *unit, GError **error)
{
    Store *store = inspection->store;
    Lot lot = inspection->lot;
    store_begin(store, true);
    const bool ok =
        require_unchanged(inspection, error) && add_attempt(inspection, &lot, unit, error);
    g_autoptr(GArray) attempts = store_list_units(store, &lot, unit->sample, false, NULL);
    if (!store_end(store, ok, error))
        return false;
    const Unit *stored = &g_array_index(attempts, Unit, attempts->len - 1);
    unit->verdict = stored->verdict;
    unit->findings = stored->findings;
    unit->counted = stored->counted;
    inspection->lot = lot;
    return true;
}

/* In a later submission, a unit can pass only if its test could have found the defects of the
 * earlier submissions. */
static void require_proof(const Proof *proof, Unit *unit)
{
    g_autofree char *lacking = proof_missing_from_unit(proof, unit);
    if (!lacking || unit->verdict != VERDICT_PASS)
        return;
    g_autofree char *cause =
        g_strconcat(N_("this lot failed for defects that cannot be found without "), lacking, NULL);
    unit->verdict = VERDICT_RETEST;
    record_set_text(unit->cause, sizeof unit->cause, cause);
}

bool inspection_record(Inspection *inspection, uint32_t sample, Unit *unit, GError **error)
{
    require_proof(&inspection->proof, unit);
    unit->sample = sample;
    unit->place = inspection_place(inspection, sample);
    return store_attempt(inspection, unit, error);
}

bool inspection_read_suspects(Store *store, const Lot *lot, uint32_t sample, Suspects *suspects,
                              GError **error)
{
    g_autoptr(GArray) attempts = store_list_units(store, lot, sample, false, error);
    *suspects = (Suspects){0};
    for (guint i = 0; attempts && i < attempts->len; i++)
        suspects_follow(suspects, &g_array_index(attempts, Unit, i));
    return attempts != NULL;
}

/* Holds back a signal-pin defect that the sample before had too. */
static bool review_socket(const Inspection *inspection, uint32_t sample, Unit *unit, GError **error)
{
    if (sample == 1 || !findings_have_kind(&unit->findings, DEFECT_PIN))
        return true;
    g_autoptr(GArray) before =
        store_list_units(inspection->store, &inspection->lot, sample - 1, false, error);
    if (before && before->len > 0)
        socket_check_doubt_repeat(&g_array_index(before, Unit, before->len - 1), unit);
    return before != NULL;
}

static bool test_and_record(Inspection *inspection, uint32_t sample, Operator person, Unit *unit,
                            GError **error)
{
    Suspects earlier;
    *unit = (Unit){0};
    if (!inspection_read_suspects(inspection->store, &inspection->lot, sample, &earlier, error))
        return false;
    person.open_suspects = &earlier.open;
    sequence_run(&inspection->rig, &person, unit);
    suspects_review(&earlier, unit);
    return review_socket(inspection, sample, unit, error) &&
           inspection_record(inspection, sample, unit, error);
}

bool inspection_test(Inspection *inspection, uint32_t sample, const Operator *person, Unit *unit,
                     GError **error)
{
    const Lot *lot = &inspection->lot;
    g_assert(sample >= 1 && sample <= (lot->status == LOT_OPEN ? lot->tested + 1 : lot->tested));
    if (test_and_record(inspection, sample, *person, unit, error)) {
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
    const bool ok = lot_update_status(inspection->store, &lot, true, name,
                                      "stopped once rejection was certain", error);
    if (!store_end(inspection->store, ok, error))
        return false;
    inspection->lot = lot;
    return true;
}

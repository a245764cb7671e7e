#include "station/sim/demo.h"

#include "db/store/people.h"
#include "station/lot/qa_accounts.h"
#include "station/sim/sim_rig.h"

Table *demo_load(GError **error)
{
    static const TableColumn columns[DEMO_COLUMNS + 1] = {
        [DEMO_LOT] = {"lot", "", false},           [DEMO_PART] = {"part", "", false},
        [DEMO_SUPPLIER] = {"supplier", "", false}, [DEMO_QUANTITY] = {"quantity", "", false},
        [DEMO_DAYS_AGO] = {"days_ago", "", false}, [DEMO_FAULTS] = {"faults", "", false},
        [DEMO_TITLE] = {"title", "", false},       [DEMO_LABEL] = {"label", "", false}};
    g_autofree char *path = places_shipped("demo.csv");
    return table_read(path, columns, NULL, error);
}

/* Returns the first row with that lot code, or NOWHERE. */
static int find_row(const Table *demo, const char *lot_code)
{
    for (guint row = 0; row < demo->rows->len; row++) {
        if (g_str_equal(table_text(demo, row, DEMO_LOT), lot_code))
            return (int)row;
    }
    return NOWHERE;
}

GStrv demo_faults(const Table *demo, const char *lot_code)
{
    const int row = find_row(demo, lot_code);
    return g_strsplit(row == NOWHERE ? "" : table_text(demo, row, DEMO_FAULTS), " | ", -1);
}

static LotRequest request_of_row(const Table *demo, guint row)
{
    return (LotRequest){.code = table_text(demo, row, DEMO_LOT),
                        .part = table_text(demo, row, DEMO_PART),
                        .supplier = table_text(demo, row, DEMO_SUPPLIER),
                        .quantity =
                            g_ascii_strtoull(table_text(demo, row, DEMO_QUANTITY), NULL, 10)};
}

/* Sets `delivery` to the oldest one with that lot code, or to 0. A user may have added later
 * ones. */
static bool find_first_delivery(Store *store, const char *code, int64_t *delivery, GError **error)
{
    g_autoptr(GArray) lots = store_list_lots(store, &(Filter){.lot = code}, error);
    if (!lots)
        return false;
    *delivery = lots->len > 0 ? g_array_index(lots, Lot, 0).delivery : 0;
    return true;
}

/* A tray's receipt is not marked as simulated until its inspection starts. */
static bool check_database_is_simulated(const Table *demo, Store *store, GError **error)
{
    g_autoptr(GArray) lots = store_list_lots(store, &(Filter){0}, error);
    if (!lots)
        return false;
    for (guint i = 0; i < lots->len; i++) {
        const Lot *lot = &g_array_index(lots, Lot, i);
        const bool is_demo_receipt =
            lot->status == LOT_PENDING && find_row(demo, lot->code) != NOWHERE;
        if (!lot->simulated && !is_demo_receipt)
            return input_error(
                error, "lot %s is not simulated; give the demonstration a database of its own",
                lot->code);
    }
    return true;
}

static bool add_qa_account(Store *store, GError **error)
{
    Person qa;
    if (!store_find_person(store, DEMO_QA, &qa, error))
        return false;
    if (*qa.hash)
        return true;
    return qa_accounts_set(store, DEMO_QA, DEMO_PIN, "demo", error);
}

static bool add_tray_receipts(const Table *demo, Store *store, GError **error)
{
    for (guint row = 0; row < demo->rows->len; row++) {
        const LotRequest request = request_of_row(demo, row);
        int64_t delivery = 0;
        if (request.quantity == 0 || *table_text(demo, row, DEMO_DAYS_AGO))
            continue;
        if (!find_first_delivery(store, request.code, &delivery, error))
            return false;
        if (delivery)
            continue;
        Lot lot = lot_received(request.code, request.part, request.supplier, request.quantity);
        lot.origin = ORIGIN_RECEIPT;
        if (!store_put_lot(store, &lot, NULL, error))
            return false;
    }
    return true;
}

/* Makes one attempt. A unit that gets a suspect stays the next sample, and is then cleaned. */
static bool test_next_sample(Inspection *inspection, const char *const *faults, GError **error)
{
    const Lot *lot = &inspection->lot;
    const uint32_t sample = lot->tested + 1;
    Findings seen = {0};
    const Operator person = {.name = DEMO_OPERATOR,
                             .seen = &seen,
                             .judge_mark = sim_judge_mark,
                             .user = &inspection->rig};
    g_auto(Unit) unit = {0};
    Suspects earlier;
    if (!inspection_read_suspects(inspection->store, lot, sample, &earlier, error))
        return false;
    const bool again = earlier.open.count > 0;
    if (!sim_seat_sample(&inspection->rig, lot->code, sample, faults, again, &seen, error) ||
        !inspection_test(inspection, sample, &person, &unit, error))
        return false;
    if (unit.verdict == VERDICT_RETEST && !suspects_are_among(&unit.findings))
        return input_error(error, "lot %s: %s", lot->code, unit.cause);
    return true;
}

static bool inspect_past_lot(const Table *demo, guint row, Store *store, const Settings *settings,
                             void (*on_lot)(const Lot *lot), GError **error)
{
    LotRequest request = request_of_row(demo, row);
    if (!find_first_delivery(store, request.code, &request.delivery, error))
        return false;
    /* A lot on record keeps its own figures, since a user may have amended it in the window. */
    if (request.delivery)
        request = (LotRequest){.code = request.code, .delivery = request.delivery};
    g_auto(GStrv) faults = demo_faults(demo, request.code);
    g_auto(Inspection) inspection;
    if (!inspection_prepare(&inspection, settings, &request, error) ||
        !inspection_begin(&inspection, error))
        return false;
    while (lot_is_waiting(&inspection.lot)) {
        if (!test_next_sample(&inspection, (const char *const *)faults, error))
            return false;
        if (inspection.lot.status != LOT_OPEN)
            on_lot(&inspection.lot);
    }
    return true;
}

bool demo_make(const Table *demo, const Settings *settings, void (*on_lot)(const Lot *lot),
               GError **error)
{
    g_autoptr(Store) store = store_open(settings_database(settings), true, error);
    if (!store || !check_database_is_simulated(demo, store, error))
        return false;
    if (!add_qa_account(store, error) || !add_tray_receipts(demo, store, error))
        return false;
    for (guint row = 0; row < demo->rows->len; row++) {
        const int64_t days_ago = g_ascii_strtoll(table_text(demo, row, DEMO_DAYS_AGO), NULL, 10);
        if (days_ago == 0)
            continue;
        record_backdate(days_ago);
        const bool inspected = inspect_past_lot(demo, row, store, settings, on_lot, error);
        record_backdate(0);
        if (!inspected)
            return false;
    }
    return true;
}

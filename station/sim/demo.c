#include "station/sim/demo.h"

#include "db/store/people.h"
#include "station/lot/qa_accounts.h"
#include "station/sim/sim_rig.h"

#include <string.h>

Table *demo_load(GError **error)
{
    static const TableColumn columns[] = {
        {"lot", "", false},      {"part", "", false},     {"supplier", "", false},
        {"quantity", "", false}, {"days_ago", "", false}, {"faults", "", false},
        {"title", "", false},    {"label", "", false},    {NULL, NULL, false}};
    g_autofree char *path = places_shipped("demo.csv");
    return table_read(path, columns, NULL, error);
}

GStrv demo_faults(const Table *demo, const char *lot)
{
    guint row = 0;
    while (row < demo->rows->len && strcmp(table_text(demo, row, DEMO_LOT), lot) != 0)
        row++;
    return g_strsplit(row < demo->rows->len ? table_text(demo, row, DEMO_FAULTS) : "", " | ", -1);
}

static LotRequest request_of(const Table *demo, guint row)
{
    return (LotRequest){.code = table_text(demo, row, DEMO_LOT),
                        .part = table_text(demo, row, DEMO_PART),
                        .supplier = table_text(demo, row, DEMO_SUPPLIER),
                        .quantity =
                            g_ascii_strtoull(table_text(demo, row, DEMO_QUANTITY), NULL, 10)};
}

/* Sets `delivery` to the oldest with that code, or to 0. Users may have added later ones. */
static bool find_first(Store *store, const char *code, int64_t *delivery, GError **error)
{
    g_autoptr(GArray) lots = store_list_lots(store, &(Filter){.lot = code}, error);
    *delivery = lots && lots->len > 0 ? g_array_index(lots, Lot, 0).delivery : 0;
    return lots != NULL;
}

static bool receive_trays(const Table *demo, Store *store, GError **error)
{
    Person qa;
    bool sound = store_find_person(store, DEMO_QA, &qa, error) &&
                 (*qa.hash || qa_accounts_set(store, DEMO_QA, DEMO_PIN, "demo", error));
    for (guint row = 0; row < demo->rows->len && sound; row++) {
        const LotRequest request = request_of(demo, row);
        int64_t delivery = 0;
        sound = find_first(store, request.code, &delivery, error);
        if (sound && !delivery && request.quantity && !*table_text(demo, row, DEMO_DAYS_AGO)) {
            Lot lot = lot_received(request.code, request.part, request.supplier, request.quantity);
            lot.origin = ORIGIN_RECEIPT;
            sound = store_put_lot(store, &lot, NULL, error);
        }
    }
    return sound;
}

static bool inspect(const Table *demo, guint row, Store *store, const Settings *settings,
                    void (*done)(const Lot *lot), GError **error)
{
    LotRequest request = request_of(demo, row);
    if (!find_first(store, request.code, &request.delivery, error))
        return false;
    /* The window may have amended a lot that is on record. */
    if (request.delivery)
        request = (LotRequest){.code = request.code, .delivery = request.delivery};
    g_auto(GStrv) all_faults = demo_faults(demo, request.code);
    g_auto(Inspection) inspection;
    const Lot *lot = &inspection.lot;
    bool sound = inspection_prepare(&inspection, settings, &request, error) &&
                 inspection_begin(&inspection, error);
    while (sound && lot_is_waiting(lot)) {
        Findings seen = {0};
        g_auto(Unit) unit = {0};
        sound = sim_seat_sample(&inspection.rig, inspection.lot.code, lot->tested + 1,
                                (const char *const *)all_faults, false, &seen, error) &&
                inspection_test(&inspection, lot->tested + 1,
                                &(Operator){.name = "Demo", .seen = &seen}, &unit, error) &&
                (unit.verdict != VERDICT_RETEST ||
                 input_error(error, "lot %s: %s", lot->code, unit.cause));
        if (sound && lot->status != LOT_OPEN)
            done(lot);
    }
    return sound;
}

bool demo_make(const Table *demo, const Settings *settings, void (*done)(const Lot *lot),
               GError **error)
{
    g_autoptr(Store) store = store_open(settings_database(settings), true, error);
    if (!store)
        return false;
    g_autoptr(GArray) lots = store_list_lots(store, &(Filter){0}, error);
    bool sound = lots != NULL;
    for (guint i = 0; sound && i < lots->len; i++) {
        const Lot *lot = &g_array_index(lots, Lot, i);
        sound = lot->simulated ||
                (lot->status == LOT_PENDING && g_str_has_prefix(lot->code, "DEMO-")) ||
                input_error(error,
                            "lot %s is not simulated; give the demonstration a database of its own",
                            lot->code);
    }
    sound = sound && receive_trays(demo, store, error);
    for (guint row = 0; row < demo->rows->len && sound; row++) {
        const int64_t days = g_ascii_strtoll(table_text(demo, row, DEMO_DAYS_AGO), NULL, 10);
        record_set_back(days);
        sound = days == 0 || inspect(demo, row, store, settings, done, error);
    }
    record_set_back(0);
    return sound;
}

/* The summary of a period, by supplier and part. */
#include "db/store.h"
#include "reports/documents/makers.h"
#include "reports/documents/rows.h"
#include "reports/queries/queries.h"
#include "reports/records/json_values.h"
#include "reports/records/waivers.h"
#include "reports/text/format.h"

/* Returns a sheet that belongs to the document, or NULL. A database failure is reported when the
 * transaction ends. */
static const Sheet *run_query(Document *document, QueryFunction function, Store *store,
                              const Filter *filter, Grouping by)
{
    return document_take_sheet(document,
                               query_run(function, store, &(Query){*filter, by, NOWHERE}, NULL));
}

/* Adds a row with the supplier, the part, and the other columns copied from a row of a
 * scorecard. */
static void add_row(Sheet *rows, const char *supplier, const char *part, const Sheet *scorecard,
                    guint row)
{
    Cell *cells = g_new(Cell, rows->width);
    cells[0] = TEXT(supplier);
    cells[1] = TEXT(part);
    for (guint column = 2; column < rows->width; column++)
        cells[column] = *sheet_at(scorecard, row, rows->columns[column].key);
    sheet_add_cells(rows, cells, rows->width);
    g_free(cells);
}

/* A lot that has no verdict yet counts on the day of its receipt. */
static bool is_in_period(const Lot *lot, const Filter *filter)
{
    g_autofree char *day = g_strndup(*lot->closed ? lot->closed : lot->received, RECORD_DAY);
    return g_strcmp0(day, filter->since) >= 0 &&
           (!filter->until || g_strcmp0(day, filter->until) <= 0);
}

/* Lists the lots of the period that have that standing. `lots` is in the order of storing. A
 * delivery is on hold or cancelled if its last submission is. A rejection by the plan is listed
 * only for a first submission, and one by QA for any. */
static Sheet *list_lots(Document *document, const GArray *lots, const Filter *filter,
                        Standing standing)
{
    static const Column columns[] = {
        {"lot", "Lot", CELL_TEXT},        {NULL, "Delivery", CELL_TEXT},
        {"closed", "Closed", CELL_TEXT},  {"supplier", "Supplier", CELL_TEXT},
        {"part", "Part", CELL_TEXT},      {"quantity", "Pieces", CELL_COUNT},
        {"major", NULL, CELL_COUNT},      {"minor", NULL, CELL_COUNT},
        {"disposition", NULL, CELL_TEXT}, {"delivery", NULL, CELL_COUNT},
        {"order", NULL, CELL_TEXT},       {"delivery_note", NULL, CELL_TEXT},
        {"standing", NULL, CELL_TEXT},    {"holds", NULL, CELL_TEXT},
        {NULL, "Findings", CELL_TEXT},    {0}};
    Sheet *sheet = document_take_sheet(document, sheet_new(columns));
    g_autoptr(GHashTable) last = g_hash_table_new(g_int64_hash, g_int64_equal);
    for (guint i = 0; i < lots->len; i++)
        g_hash_table_insert(last, &g_array_index(lots, Lot, i).delivery,
                            &g_array_index(lots, Lot, i));
    for (guint i = 0; i < lots->len; i++) {
        const Lot *lot = &g_array_index(lots, Lot, i);
        if (lot_standing(lot) != standing || !is_in_period(lot, filter))
            continue;
        if (standing == STANDING_REJECTED && lot->submission > 1 && !lot->rejected_by_qa)
            continue;
        if (standing != STANDING_REJECTED && g_hash_table_lookup(last, &lot->delivery) != lot)
            continue;
        const uint32_t major = lot_class_count(lot, CLASS_MAJOR),
                       minor = lot_class_count(lot, CLASS_MINOR);
        g_autofree char *day = g_strndup(lot->closed, RECORD_DAY), *delivery = format_delivery(lot),
                        *holds = format_holds_in_line(lot), *status = format_status(lot),
                        *findings = g_strdup_printf("%s: %u Major, %u Minor%s%s", status, major,
                                                    minor, *holds ? "; " : "", holds);
        sheet_add(sheet, TEXT(lot->code), TEXT(delivery), TEXT(day), TEXT(lot->supplier),
                  TEXT(lot->part), NUMBER(lot->quantity), NUMBER(major), NUMBER(minor),
                  TEXT(lot->disposition == NOWHERE ? NULL : disposition_names[lot->disposition]),
                  NUMBER(lot->delivery), TEXT(lot->order), TEXT(lot->delivery_note),
                  TEXT(standing_names[standing]), TEXT(holds), TEXT(findings));
    }
    return sheet;
}

/* Adds the lots that may not be used, as tables and to the JSON. */
static void add_blocked_lots(Document *document, Store *store, const Filter *filter, Sheet *facts)
{
    static const struct {
        Standing standing;
        const char *key, *title;
    } groups[] = {{STANDING_ON_HOLD, "held", "Lots ON HOLD"},
                  {STANDING_REJECTED, "rejected", "Rejected lots"},
                  {STANDING_CANCELLED, "cancelled", "Cancelled lots"}};
    g_autoptr(GArray) lots =
        store_list_lots(store, &(Filter){.part = filter->part, .supplier = filter->supplier}, NULL);
    for (size_t i = 0; lots && i < G_N_ELEMENTS(groups); i++) {
        const Sheet *sheet = list_lots(document, lots, filter, groups[i].standing);
        json_object_set_new(document->json, groups[i].key, sheet_as_json(sheet));
        if (sheet->rows > 0 && groups[i].standing == STANDING_ON_HOLD)
            facts_add(facts, "On hold",
                      document_printf(document, "%u, which may not be used until QA releases them",
                                      sheet->rows));
        if (sheet->rows > 0)
            document_add_table(document, groups[i].title, sheet);
    }
}

static void add_contents(Document *document, Store *store, const Filter *filter)
{
    static const Column columns[] = {{"supplier", "Supplier", CELL_TEXT},
                                     {"part", "Part", CELL_TEXT},
                                     {"lots", "Lots", CELL_COUNT},
                                     {"accepted", "Accepted", CELL_COUNT},
                                     {"acceptance", "Rate", CELL_SHARE},
                                     {"quantity", NULL, CELL_COUNT},
                                     {"tested", "Tested", CELL_COUNT},
                                     {"yield", "First pass", CELL_SHARE},
                                     {"dppm", "DPPM", CELL_COUNT},
                                     {"top_defect", "Top defect", CELL_TEXT},
                                     {0}};
    const Sheet *all = run_query(document, query_scorecard, store, filter, BY_ALL),
                *suppliers = run_query(document, query_scorecard, store, filter, BY_SUPPLIER),
                *days = run_query(document, query_yield, store, filter, BY_DAY),
                *pareto = run_query(document, query_pareto, store, filter, BY_ALL),
                *waivers = document_take_sheet(document, waivers_as_sheet(store, NULL, 0, NULL));
    if (!all || !suppliers || !days || !pareto || !waivers)
        return;
    document_add_waivers(document, waivers);
    document_add_waivers_column(document, waivers);
    Sheet *rows = document_take_sheet(document, sheet_new(columns)),
          *totals = document_take_sheet(document, sheet_new(columns)),
          *facts = document_add_facts(document, NULL, NULL);
    facts_add(facts, "Period",
              document_printf(document, "%s to %s", filter->since ? filter->since : "the first lot",
                              filter->until ? filter->until : "the latest"));
    facts_add(facts, "Part", filter->part);
    facts_add(facts, "Supplier", filter->supplier);
    facts_add(facts, "Lots",
              all->rows == 0 ? "none got a verdict in this period"
                             : document_printf(document,
                                               "%.0f first submissions had their verdict, and "
                                               "%.0f were accepted by their sampling plan",
                                               sheet_at(all, 0, "lots")->number,
                                               sheet_at(all, 0, "accepted")->number));
    for (guint i = 0; i < suppliers->rows; i++) {
        Filter of_supplier = *filter;
        of_supplier.supplier = sheet_at(suppliers, i, "key")->text;
        const Sheet *parts = run_query(document, query_scorecard, store, &of_supplier, BY_PART);
        add_row(totals, of_supplier.supplier, "all", suppliers, i);
        for (guint k = 0; parts && k < parts->rows; k++)
            add_row(rows, of_supplier.supplier, sheet_at(parts, k, "key")->text, parts, k);
    }
    rows->simulated = all->simulated;
    document_add_chart(document, chart_yield, (Chart){.sheet = days, .end = days->rows});
    document_add_chart(document, chart_pareto, (Chart){.sheet = pareto, .end = pareto->rows});
    document_add_table(document, "By supplier", totals);
    document_add_table(document, "By supplier and part", rows);
    document->rows = rows;
    document->json = json_with_schema(
        "summary", json_pack("{ss? ss? sb so so so so}", "since", filter->since, "until",
                             filter->until, "simulated", all->simulated, "suppliers",
                             sheet_as_json(totals), "parts", sheet_as_json(rows), "defects",
                             sheet_as_json(pareto), "waivers", sheet_as_json(waivers)));
    add_blocked_lots(document, store, filter, facts);
}

Document *document_of_period(Store *store, const Filter *filter, GError **error)
{
    store_begin(store, false);
    g_autoptr(Document) document =
        document_new(store_is_simulated(store), "Incoming inspection: summary");
    add_contents(document, store, filter);
    return store_end(store, true, error) ? g_steal_pointer(&document) : NULL;
}

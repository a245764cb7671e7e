/* A period, by supplier and part. */
#include "reports/documents/document.h"
#include "reports/json.h"
#include "reports/questions/questions.h"
#include "reports/words.h"

static const Sheet *ask(Document *d, Question question, Store *store, const Filter *filter,
                        Grouping by)
{
    return document_keep(d, question_ask(question, store, &(Query){*filter, by, NOWHERE}, NULL));
}

static void add_row(Sheet *rows, const char *supplier, const char *part, const Sheet *card,
                    guint row)
{
#define COPIED(key) *sheet_at(card, row, key)
    sheet_add(rows, TEXT(supplier), TEXT(part), COPIED("lots"), COPIED("accepted"),
              COPIED("acceptance"), COPIED("quantity"), COPIED("tested"), COPIED("yield"),
              COPIED("dppm"), COPIED("top_defect"));
}

static Sheet *list_rejected(Document *d, Store *store, const Filter *filter)
{
    static const Column columns[] = {{"lot", "Lot", CELL_TEXT},
                                     {"closed", "Closed", CELL_TEXT},
                                     {"supplier", "Supplier", CELL_TEXT},
                                     {"part", "Part", CELL_TEXT},
                                     {"quantity", "Quantity", CELL_COUNT},
                                     {"major", "Major", CELL_COUNT},
                                     {"minor", "Minor", CELL_COUNT},
                                     {"disposition", "Disposition", CELL_TEXT},
                                     {0}};
    Sheet *rejected = document_keep(d, sheet_new(columns));
    g_autoptr(GArray) lots = store_list_lots(
        store, &(Filter){.part = filter->part, .supplier = filter->supplier, .submission = 1},
        NULL);
    for (guint i = 0; lots && i < lots->len; i++) {
        const Lot *lot = &g_array_index(lots, Lot, i);
        g_autofree char *day = g_strndup(lot->closed, RECORD_DAY);
        if (lot->status == LOT_REJECTED && g_strcmp0(day, filter->since) >= 0 &&
            (!filter->until || g_strcmp0(day, filter->until) <= 0))
            sheet_add(
                rejected, TEXT(lot->code), TEXT(day), TEXT(lot->supplier), TEXT(lot->part),
                NUMBER(lot->quantity), NUMBER(lot_class_count(lot, CLASS_MAJOR)),
                NUMBER(lot_class_count(lot, CLASS_MINOR)),
                TEXT(lot->disposition == NOWHERE ? NULL : disposition_names[lot->disposition]));
    }
    return rejected;
}

static void fill(Document *d, Store *store, const Filter *filter)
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
                                     {"top_defect", "Commonest", CELL_TEXT},
                                     {0}};
    const Sheet *all = ask(d, question_scorecard, store, filter, BY_ALL),
                *suppliers = ask(d, question_scorecard, store, filter, BY_SUPPLIER),
                *days = ask(d, question_yield, store, filter, BY_DAY),
                *pareto = ask(d, question_pareto, store, filter, BY_ALL);
    if (!all || !suppliers || !days || !pareto)
        return;
    Sheet *rows = document_keep(d, sheet_new(columns)),
          *totals = document_keep(d, sheet_new(columns)), *facts = document_facts(d, NULL, NULL);
    document_fact(facts, "Period",
                  document_text(d, "%s to %s", filter->since ? filter->since : "the first lot",
                                filter->until ? filter->until : "the latest"));
    document_fact(facts, "Part", filter->part);
    document_fact(facts, "Supplier", filter->supplier);
    document_fact(
        facts, "Lots",
        all->rows == 0
            ? "none had its verdict then"
            : document_text(d, "%.0f first submissions had their verdict, and %.0f were accepted",
                            sheet_at(all, 0, "lots")->number,
                            sheet_at(all, 0, "accepted")->number));
    for (guint i = 0; i < suppliers->rows; i++) {
        Filter own = *filter;
        own.supplier = sheet_at(suppliers, i, "key")->text;
        const Sheet *parts = ask(d, question_scorecard, store, &own, BY_PART);
        add_row(totals, own.supplier, "all", suppliers, i);
        for (guint k = 0; parts && k < parts->rows; k++)
            add_row(rows, own.supplier, sheet_at(parts, k, "key")->text, parts, k);
    }
    const Sheet *rejected = list_rejected(d, store, filter);
    rows->simulated = all->simulated;
    document_chart(d, chart_yield, (Chart){days, .end = days->rows});
    document_chart(d, chart_pareto, (Chart){pareto, .end = pareto->rows});
    document_add(d, (Block){BLOCK_TABLE, "By supplier", .sheet = totals});
    document_add(d, (Block){BLOCK_TABLE, "By supplier and part", .sheet = rows});
    if (rejected->rows > 0)
        document_add(d, (Block){BLOCK_TABLE, "Rejected lots", .sheet = rejected});
    d->rows = rows;
    d->json = json_headed("summary",
                          json_pack("{ss? ss? sb so so so so}", "since", filter->since, "until",
                                    filter->until, "simulated", all->simulated, "suppliers",
                                    sheet_as_json(totals), "parts", sheet_as_json(rows), "defects",
                                    sheet_as_json(pareto), "rejected", sheet_as_json(rejected)));
}

Document *document_of_period(Store *store, const Filter *filter, GError **error)
{
    store_begin(store, false);
    g_autoptr(Document) d = document_new(store_is_simulated(store), "Incoming inspection: summary");
    fill(d, store, filter);
    return store_end(store, true, error) ? g_steal_pointer(&d) : NULL;
}

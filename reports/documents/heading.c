#include "reports/documents/heading.h"

#include "reports/documents/rows.h"
#include "reports/records/run_report.h"
#include "reports/text/format.h"

static void add_counts(Document *document, const Lot *lot)
{
    static const Column columns[] = {
        {"class", "Class", CELL_TEXT}, {"aql", "AQL", CELL_INDEX},
        {"n", "Sample", CELL_COUNT},   {"found", "Found", CELL_COUNT},
        {"plan", "Plan", CELL_TEXT},   {"severity", "Severity", CELL_TEXT},
        {"reason", "Why", CELL_TEXT},  {0}};
    Sheet *counts = document_take_sheet(document, sheet_new(columns));
    for (int c = 0; c < CLASSES; c++) {
        const ClassPlan *plan = &lot->plans[c];
        const uint32_t count = lot_class_count(lot, c),
                       re = lot_needs_second_sample(lot, c) ? plan->re2 : plan->re;
        sheet_add(counts, {.text = format_class(c), .alarm = re && count >= re},
                  {.text = aql_names[MAX(0, aql_index(plan->aql))], .number = plan->aql},
                  NUMBER(lot_class_size(lot, c)), NUMBER(count),
                  TEXT(document_take_text(document, format_numbers(plan))),
                  TEXT(severity_names[plan->severity]), TEXT(plan->reason));
    }
    document_add_table(document, "Defective units", counts);
}

/* Returns how a notice names that action of QA, or NULL if it gets no notice. */
static const char *decision_title(Action action, const Lot *lot)
{
    switch (action) {
    case ACTION_REJECT:
        return "Rejected";
    case ACTION_CANCEL:
        return "Cancelled";
    case ACTION_RELEASE:
        /* If the lot is on hold again, the release no longer applies. */
        return lot->holds ? NULL : "Released from its hold";
    default:
        return NULL;
    }
}

/* Adds a notice of QA's latest decision on this submission, if there is one. */
static void add_qa_decision(Document *document, const Report *report)
{
    for (guint i = report->entries->len; i-- > 0;) {
        const AuditEntry *entry = &g_array_index(report->entries, AuditEntry, i);
        const char *title = decision_title(entry->action, &report->lot);
        if (title && entry->submission == report->lot.submission) {
            document_add_notice(document, "%s by %s on %.*s: %s", title, entry->name, RECORD_DAY,
                                entry->time, entry->reason);
            return;
        }
    }
}

static void add_standing(Document *document, const Report *report)
{
    const Lot *lot = &report->lot, *latest = &report->latest;
    g_autofree char *status = format_status(lot), *capitals = g_ascii_strup(status, -1);
    const char *banner =
        document_printf(document, "%s%s", capitals, lot_is_waiting(lot) ? ": no verdict yet" : "");
    document_add(document,
                 (Block){.kind = BLOCK_BANNER, .text = banner, .standing = lot_standing(lot)});
    g_auto(GStrv) reasons = format_holds(lot);
    for (char **reason = reasons; *reason; reason++)
        document_add_notice(document, "Reason for the hold: %s", *reason);
    add_qa_decision(document, report);
    if (latest->submission > lot->submission)
        document_add_notice(document, "This is an earlier submission. The delivery is now %s.",
                            document_take_text(document, format_status(latest)));
    if (report->undecided.id)
        document_add_notice(document, "%s",
                            document_take_text(document, format_undecided(&report->undecided)));
    document_add_waivers(document, report->waivers);
}

void document_add_runs(Document *document, const Report *report)
{
    static const Column columns[] = {{"run", "Run", CELL_COUNT},
                                     {"profile", "Profile", CELL_TEXT},
                                     {"pieces", "Pieces", CELL_COUNT},
                                     {"hours", "Hours", CELL_INDEX},
                                     {"state", "Result", CELL_TEXT},
                                     {"closed", "Closed", CELL_TEXT},
                                     {0}};
    Sheet *runs = document_take_sheet(document, sheet_new(columns));
    for (guint i = 0; i < report->runs->len; i++) {
        const BurninRun *run = &g_array_index(report->runs, BurninRun, i);
        sheet_add(runs, {.number = (double)run->id, .alarm = run->result == RESULT_FAIL},
                  TEXT(run->profile), NUMBER(run->pieces), NUMBER(run->exposure_s / 3600),
                  TEXT(*run->closed
                           ? run_state(run)
                           : document_printf(document, "no verdict yet: %s", run_state(run))),
                  TEXT(run->closed));
    }
    if (runs->rows > 0)
        document_add_table(document, "Burn-in and reliability runs", runs);
}

void document_set_lot_rows(Document *document, const Report *report, const Sheet *rows)
{
    const Lot *lot = &report->lot;
    document->rows = rows;
    document->needs_a_row = lot->holds != 0;
    document_add_column(document, (Column){"delivery", NULL, CELL_COUNT}, NUMBER(lot->delivery));
    document_add_text_column(document, "order", lot->order);
    document_add_text_column(document, "delivery_note", lot->delivery_note);
    document_add_text_column(document, "standing", standing_names[lot_standing(lot)]);
    document_add_text_column(document, "holds",
                             document_take_text(document, format_holds_in_line(lot)));
    document_add_waivers_column(document, report->waivers);
}

Sheet *document_add_lot_heading(Document *document, const Report *report)
{
    const Lot *lot = &report->lot;
    add_standing(document, report);
    Sheet *facts = document_add_facts(document, NULL, NULL);
    facts_add(facts, "Lot", lot->code);
    facts_add(facts, "Delivery", document_take_text(document, format_delivery(lot)));
    facts_add(facts, "Part", lot->part);
    facts_add(facts, "Supplier", lot->supplier);
    facts_add(facts, "Quantity",
              lot->tested ? document_printf(document, "%u, of which %u were tested and %u failed",
                                            lot->quantity, lot->tested, lot->failed)
                          : document_printf(document, "%u", lot->quantity));
    facts_add(facts, "Received", lot->received);
    facts_add(facts, "Closed", lot->closed);
    facts_add(facts, "Plan", document_take_text(document, format_plan(lot)));
    if (lot->status != LOT_PENDING)
        add_counts(document, lot);
    return facts;
}

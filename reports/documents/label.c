/* The lot's own label. The station reads its QR code as it reads a supplier's. */
#include "reports/documents/makers.h"
#include "reports/records/json.h"
#include "reports/records/waivers.h"
#include "reports/text/format.h"

#include <string.h>

/* A longer order or delivery note number is left out of the QR code. It would make the code's
 * modules too small for a thermal printer. */
#define MAX_CODED_LENGTH 30

static void add_optional_field(GString *code, const char *identifier, const char *value)
{
    if (*value && strlen(value) <= MAX_CODED_LENGTH && g_str_is_ascii(value))
        g_string_append_printf(code, "\x1D%s%s", identifier, value);
}

/* Returns the QR code's text, with ECIA's data identifiers: 1P is the part, 1T the lot code, Q the
 * quantity, K the order and 11K the delivery note. 1Z is free for private use, and has the delivery
 * number. */
static char *qr_text(const Lot *lot)
{
    GString *code = g_string_new("[)>\x1E"
                                 "06\x1D");
    g_string_append_printf(code,
                           "1P%s\x1D"
                           "1T%s\x1DQ%u\x1D"
                           "1Z%" G_GINT64_FORMAT,
                           lot->part, lot->code, lot->quantity, lot->delivery);
    add_optional_field(code, "K", lot->order);
    add_optional_field(code, "11K", lot->delivery_note);
    return g_string_free(g_string_append(code, "\x1E\x04"), FALSE);
}

Document *document_of_label(Store *store G_GNUC_UNUSED, const Report *report, GError **error)
{
    const Lot *lot = &report->lot;
    if (lot_standing(lot) == STANDING_ACCEPTED &&
        lot_standing(&report->latest) != STANDING_ACCEPTED) {
        g_autofree char *now = format_status(&report->latest);
        input_error(error, "lot %s is now %s; only its latest submission gives a label", lot->code,
                    now);
        return NULL;
    }
    Document *document = document_new(false, "Label: lot %s", lot->code);
    Sheet *facts = document_add_facts(document, NULL, NULL);
    const char *code = document_take_text(document, qr_text(lot));
    /* The block of facts becomes the label, which is the only block. */
    g_array_index(document->blocks, Block, 0) =
        (Block){.kind = BLOCK_LABEL, .text = code, .standing = lot_standing(lot), .sheet = facts};
    facts_add(facts, "Status",
              document_printf(document, "%s%s", lot->simulated ? "simulated: " : "",
                              document_take_text(document, format_status(lot))));
    facts_add(facts, "Lot", lot->code);
    facts_add(facts, "Part", lot->part);
    facts_add(facts, "Supplier", lot->supplier);
    facts_add(facts, "Quantity",
              document_printf(document, "%u, received %s", lot->quantity, lot->received));
    facts_add(facts, "Delivery", document_take_text(document, format_delivery(lot)));
    facts_add(facts, "Hold", document_take_text(document, format_holds_in_line(lot)));
    facts_add(facts, "Waived", document_take_text(document, waivers_name_checks(report->waivers)));
    document->rows = facts;
    document->json = json_with_schema("label", json_of_heading(report));
    json_object_set_new(document->json, "code", json_string(code));
    return document;
}

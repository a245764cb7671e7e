/* The lot's own label, whose QR code the station reads as it does a supplier's. */
#include "reports/documents/document.h"
#include "reports/json.h"
#include "reports/words.h"

Document *document_of_label(Store *store G_GNUC_UNUSED, const Report *report,
                            GError **error G_GNUC_UNUSED)
{
    const Lot *lot = &report->lot;
    Document *d = document_new(false, "Label: lot %s", lot->code);
    Sheet *facts = document_facts(d, NULL, NULL);
    const char *code = document_text(d,
                                     "[)>\x1E"
                                     "06\x1D"
                                     "1P%s\x1D"
                                     "1T%s\x1DQ%u\x1E\x04",
                                     lot->part, lot->code, lot->quantity);
    g_array_index(d->blocks, Block, 0) = (Block){BLOCK_LABEL, code, lot->status, .sheet = facts};
    document_fact(facts, "Status",
                  document_text(d, "%s%s", lot->simulated ? "simulated: " : "",
                                document_take(d, words_status(lot))));
    document_fact(facts, "Lot", lot->code);
    document_fact(facts, "Part", lot->part);
    document_fact(facts, "Supplier", lot->supplier);
    document_fact(facts, "Quantity",
                  document_text(d, "%u, received %s", lot->quantity, lot->received));
    d->rows = facts;
    d->json = json_headed("label", json_of_lot(lot));
    json_object_set_new(d->json, "code", json_string(code));
    return d;
}

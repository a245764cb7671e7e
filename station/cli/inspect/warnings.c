#include "station/cli/inspect/warnings.h"

#include "db/store/suppliers.h"
#include "reports/text/format.h"
#include "station/cli/cli.h"

#include <string.h>

void warn_of_changed_part_file(const Inspection *inspection)
{
    Part present;
    if (part_find(inspection->lot.part, &present, NULL) &&
        present.text != inspection->rig.part.text)
        cli_note(
            "the part file of %s has changed; lot %s is judged by the one that it started with",
            present.name, inspection->lot.code);
}

void warn_of_similar_suppliers(const Inspection *inspection, const LotRequest *request)
{
    const Lot *lot = &inspection->lot;
    if (request->supplier || lot->delivery ||
        strcmp(lot->supplier, inspection->rig.part.maker) != 0)
        return;
    g_auto(GStrv) near = suppliers_list_near(inspection->store, lot->supplier, NULL);
    for (size_t i = 0; near && near[i]; i++) {
        if (strcmp(near[i], lot->supplier) != 0)
            cli_note("lot %s is taken as from the part's maker '%s', so the history of '%s' does "
                     "not set its severity. If they are one company, give --supplier, or have QA "
                     "run 'oledqc suppliers merge'",
                     lot->code, lot->supplier, near[i]);
    }
}

bool warn_of_undecided_delivery(const Inspection *inspection, GError **error)
{
    Lot earlier;
    if (!store_find_undecided(inspection->store, &inspection->lot, &earlier, error))
        return false;
    if (earlier.id) {
        g_autofree char *notice = format_undecided(&earlier);
        cli_note("%s", notice);
    }
    return true;
}

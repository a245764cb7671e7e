/* Checks a tray's label against the lot that is being inspected. */
#include "station/labels/label.h"

#include "config/src/language.h"
#include "db/model/supplier_names.h"

#include <string.h>

static bool names_another_supplier(const Label *label, const Lot *lot)
{
    g_autofree char *named = supplier_key(label->supplier),
                    *code = supplier_key(label->supplier_code),
                    *known = supplier_key(lot->supplier);
    return *label->supplier && strcmp(named, known) != 0 && strcmp(code, known) != 0;
}

static char *supplier_doubt(const Label *label, const Lot *lot)
{
    if (!names_another_supplier(label, lot))
        return NULL;
    return g_strdup_printf(_("the label's supplier is %s, but lot %s is from %s; check the "
                             "tray, and if they are the same, ask QA for an alias"),
                           label->supplier, lot->code, lot->supplier);
}

char *label_doubt(const Label *label, const Lot *lot)
{
    char *doubt = supplier_doubt(label, lot);
    if (doubt)
        return doubt;
    if (!*label->order || !*lot->order || g_ascii_strcasecmp(label->order, lot->order) == 0)
        return NULL;
    return g_strdup_printf(_("the label's order is %s, but lot %s came on order %s; check that the "
                             "tray belongs to this delivery"),
                           label->order, lot->code, lot->order);
}

bool label_check(const Label *label, const Lot *lot, uint32_t delivered, GError **error)
{
    if (*label->written && (lot->status == LOT_ACCEPTED || lot->status == LOT_REJECTED))
        return input_error(error,
                           _("this label may mean lot %s, or lot %s with a lost separator; type "
                             "the lot code as it is printed"),
                           label->written, label->lot);
    g_autofree char *scanned = lot_code_key(label->lot), *code = lot_code_key(lot->code);
    if (*label->lot && strcmp(scanned, code) != 0)
        return input_error(error, _("this tray belongs to lot %s, not to %s; take it away"),
                           label->lot, lot->code);
    if (*label->part && g_ascii_strcasecmp(label->part, lot->part) != 0)
        return input_error(error, _("this tray holds part %s, but lot %s is part %s; take it away"),
                           label->part, lot->code, lot->part);
    if (label->quantity > MAX(lot->quantity, delivered))
        return input_error(
            error,
            _("this label counts %u, but lot %s has only %u; take the tray away and tell QA"),
            label->quantity, lot->code, MAX(lot->quantity, delivered));
    if (*label->supplier_code && names_another_supplier(label, lot))
        return input_error(error, _("this tray is from %s, but lot %s is from %s; take it away"),
                           label->supplier, lot->code, lot->supplier);
    g_autofree char *doubt = lot->status == LOT_ACCEPTED ? supplier_doubt(label, lot) : NULL;
    return !doubt || input_error(error, "%s", doubt);
}

/* TME's QR code: QTY:54 PN:X-1 PO:100/1 CPO:PO-77 MFR:ACME MPN:GDOA0069W RoHS. It has no lot code.
 */
#include "station/labels/label.h"

#include <string.h>

static bool take(const char *key, const char *value, Label *label, GError **error)
{
    if (!*value)
        return true;
    if (strcmp(key, "MPN") == 0)
        record_set_text(label->part, sizeof label->part, value);
    else if (strcmp(key, "PN") == 0)
        record_set_text(label->number, sizeof label->number, value);
    else if (strcmp(key, "MFR") == 0)
        record_set_text(label->maker, sizeof label->maker, value);
    /* The customer's own order number goes before the distributor's. */
    else if (strcmp(key, "CPO") == 0 || (strcmp(key, "PO") == 0 && !*label->order))
        record_set_text(label->order, sizeof label->order, value);
    else if (strcmp(key, "QTY") == 0)
        return label_set_quantity(label, value, error);
    return true;
}

bool label_of_tme(const char *text, Label *label, GError **error)
{
    static const char *const sign = "^(?=(.* )?QTY:)(?=(.* )?M?PN:)";
    if (!g_regex_match_simple(sign, text, G_REGEX_CASELESS, 0))
        return true;
    label->kind = LABEL_TME;
    if (!g_regex_match_simple(sign, text, 0, 0))
        return label_refuse_case(error);
    /* A value may hold spaces. It ends at the next key, the RoHS mark or a web address. */
    g_auto(GStrv) fields = g_regex_split_simple(" +(?=[A-Za-z]{2,5}:|RoHS\\b)", text, 0, 0);
    for (size_t i = 0; fields[i]; i++) {
        g_auto(GStrv) halves = g_strsplit(fields[i], ":", 2);
        if (halves[0] && halves[1] && !take(halves[0], g_strstrip(halves[1]), label, error))
            return false;
    }
    return true;
}

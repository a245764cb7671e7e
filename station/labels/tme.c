/* TME's QR code: QTY:54 PN:X-1 PO:100/1 CPO:PO-77 MFR:ACME MPN:GDOA0069W RoHS. It has no lot
 * code. */
#include "station/labels/format.h"

#include <string.h>

/* Every label has a quantity and a part number, in any order. */
#define TME_KEYS "^(?=(.* )?QTY:)(?=(.* )?M?PN:)"

static bool read_field(const char *key, const char *value, Label *label, GError **error)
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

static bool recognise(const LabelInput *input)
{
    return g_regex_match_simple(TME_KEYS, input->text, G_REGEX_CASELESS, 0);
}

static bool read_label(const LabelInput *input, Label *label, GError **error)
{
    const char *text = input->text;
    if (!g_regex_match_simple(TME_KEYS, text, 0, 0))
        return label_refuse_case(error);
    /* A value may hold spaces. It ends at the next key, the RoHS mark or a web address. */
    g_auto(GStrv) fields = g_regex_split_simple(" +(?=[A-Za-z]{2,5}:|RoHS\\b)", text, 0, 0);
    for (size_t i = 0; fields[i]; i++) {
        g_auto(GStrv) halves = g_strsplit(fields[i], ":", 2);
        if (halves[0] && halves[1] && !read_field(halves[0], g_strstrip(halves[1]), label, error))
            return false;
    }
    return true;
}

const LabelFormat label_format_tme = {.name = "tme", .recognise = recognise, .read = read_label};

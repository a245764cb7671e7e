/* LCSC's QR code: {pbn:PICK0001,on:SO0001,pc:C00001,pm:GDOA0069W,qty:54}. It has no lot code. */
#include "config/src/language.h"
#include "station/labels/format.h"

#include <string.h>

static bool read_field(const char *key, const char *value, Label *label, GError **error)
{
    if (!*value || strcmp(value, "null") == 0)
        return true;
    if (strcmp(key, "pm") == 0)
        record_set_text(label->part, sizeof label->part, value);
    else if (strcmp(key, "on") == 0)
        record_set_text(label->order, sizeof label->order, value);
    /* The customer's own number goes before the distributor's. */
    else if (strcmp(key, "mc") == 0 || (strcmp(key, "pc") == 0 && !*label->number))
        record_set_text(label->number, sizeof label->number, value);
    else if (strcmp(key, "qty") == 0)
        return label_set_quantity(label, value, error);
    return true;
}

static bool recognise(const LabelInput *input)
{
    return g_regex_match_simple("^\\{(.*,)? *(pbn|on|pc|pm):", input->text, G_REGEX_CASELESS, 0);
}

static bool read_label(const LabelInput *input, Label *label, GError **error)
{
    const char *text = input->text;
    if (g_ascii_isupper(text[1]))
        return label_refuse_case(error);
    if (!g_str_has_suffix(text, "}"))
        return input_error(error, _("the label was cut short; scan it again"));
    g_autofree char *body = g_strndup(text + 1, strlen(text) - 2);
    /* A part number may hold a comma. */
    g_auto(GStrv) fields = g_regex_split_simple(", *(?=[a-z][A-Za-z]*:)", body, 0, 0);
    for (size_t i = 0; fields[i]; i++) {
        g_auto(GStrv) halves = g_strsplit(fields[i], ":", 2);
        if (halves[0] && halves[1] && !read_field(halves[0], g_strstrip(halves[1]), label, error))
            return false;
    }
    return true;
}

const LabelFormat label_format_lcsc = {.name = "lcsc", .recognise = recognise, .read = read_label};

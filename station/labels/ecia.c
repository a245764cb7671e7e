/* ISO 15434's envelope, with the data identifiers of ECIA's label inside it or on their own.
 * Digi-Key and Mouser print it, each with fields of its own. */
#include "config/src/language.h"
#include "station/labels/label.h"

#include <string.h>

static bool take(const char *field, Label *label, GError **error)
{
    const size_t digits = strspn(field, G_CSET_DIGITS);
    g_autofree char *identifier = g_strndup(field, digits + 1);
    const char *value = field + strlen(identifier);
    if (g_ascii_islower(field[digits]))
        return label_refuse_case(error);
    if (!*value && strcmp(identifier, "Q") != 0)
        return true;
    if (strcmp(identifier, "1T") == 0)
        return label_set_lot(label, value, error);
    if (strcmp(identifier, "1P") == 0)
        record_set_text(label->part, sizeof label->part, value);
    /* The customer's own numbers go before the distributor's. */
    else if (strcmp(identifier, "K") == 0 || (strcmp(identifier, "1K") == 0 && !*label->order))
        record_set_text(label->order, sizeof label->order, value);
    else if (strcmp(identifier, "P") == 0 || (strcmp(identifier, "30P") == 0 && !*label->number))
        record_set_text(label->number, sizeof label->number, value);
    else if (strcmp(identifier, "1V") == 0)
        record_set_text(label->supplier, sizeof label->supplier, value);
    else if (strcmp(identifier, "9D") == 0 || strcmp(identifier, "10D") == 0)
        label_set_date_code(label, value);
    else if (strcmp(identifier, "Q") == 0)
        return label_set_quantity(label, value, error);
    return true;
}

bool label_of_ecia(const LabelReader *reader, const char *text, Label *label, GError **error)
{
    /* Some distributors print a > before the header. */
    const char *body = text + (*text == '>');
    if (!g_str_has_prefix(body, "[)>")) {
        if (!g_regex_match_simple("^(1[PT][^" LABEL_GS "]+|Q[0-9]{1,6})$", text, 0, 0))
            return true;
        label->kind = LABEL_ECIA;
        label->one_field = true;
        g_autofree char *note =
            g_strdup_printf(_("'%s' was read as a field of an ECIA label."), text);
        record_set_text(label->note, sizeof label->note, note);
        return take(text, label, error);
    }
    body += 3 + strspn(body + 3, LABEL_RS LABEL_GS);
    g_autofree char *fields = g_strndup(body, strcspn(body, LABEL_RS LABEL_EOT));
    if (g_str_has_prefix(fields, "05"))
        return label_of_gs1(reader, fields + 2, true, label, error);
    label->kind = LABEL_ECIA;
    if (!g_str_has_prefix(fields, "06"))
        return input_error(error, _("the label is in a format of ISO 15434 other than 05 and 06"));
    if (fields[2] != *LABEL_GS)
        return input_error(error, _("the scanner drops the label's separators; set it to send GS "
                                    "as Ctrl+], or type the lot code"));
    g_auto(GStrv) list = g_strsplit(fields + 3, LABEL_GS, -1);
    for (size_t i = 0; list[i]; i++) {
        if (!take(list[i], label, error))
            return false;
    }
    /* Mouser writes the maker in 1V. Its labels have an order line in 14K, or the older header. */
    if (*text == '>' || strstr(fields, LABEL_GS "14K")) {
        g_strlcpy(label->maker, label->supplier, sizeof label->maker);
        *label->supplier = '\0';
    }
    return true;
}

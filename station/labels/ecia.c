/* ISO 15434's envelope, with the data identifiers of ECIA's label inside it or on their own.
 * Digi-Key and Mouser print it, each with fields of its own. */
#include "config/src/language.h"
#include "station/labels/gs1.h"

#include <string.h>

#define HEADER "[)>"
/* The format indicators of ISO 15434, which follow the header. */
#define FORMAT_GS1 "05"
#define FORMAT_DATA_IDENTIFIERS "06"

/* A data identifier is some digits and one capital letter. The value follows it directly. */
static bool read_field(const char *field, Label *label, GError **error)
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

/* Returns the text after the header of ISO 15434, or NULL if there is none. Some distributors print
 * a > before the header. */
static const char *skip_header(const char *text)
{
    if (*text == '>')
        text++;
    if (!g_str_has_prefix(text, HEADER))
        return NULL;
    text += strlen(HEADER);
    return text + strspn(text, LABEL_RS LABEL_GS);
}

/* A label also has a small barcode for each field. The part, the lot and the quantity are read. */
static bool recognise(const LabelInput *input)
{
    return skip_header(input->text) ||
           g_regex_match_simple("^(1[PT][^" LABEL_GS "]+|Q[0-9]{1,6})$", input->text, 0, 0);
}

static bool read_single_field(const char *text, Label *label, GError **error)
{
    g_autofree char *note = g_strdup_printf(_("'%s' was read as a field of an ECIA label."), text);
    record_set_text(label->note, sizeof label->note, note);
    label->one_field = true;
    return read_field(text, label, error);
}

static bool read_gs1_inside(const LabelInput *input, const char *elements, Label *label,
                            GError **error)
{
    const LabelInput inner = {.text = elements, .gs1_symbology = true, .reader = input->reader};
    label->format = &label_format_gs1;
    return label_format_gs1.read(&inner, label, error);
}

static bool read_label(const LabelInput *input, Label *label, GError **error)
{
    const char *body = skip_header(input->text);
    if (!body)
        return read_single_field(input->text, label, error);
    g_autofree char *message = g_strndup(body, strcspn(body, LABEL_RS LABEL_EOT));
    if (g_str_has_prefix(message, FORMAT_GS1))
        return read_gs1_inside(input, message + strlen(FORMAT_GS1), label, error);
    if (!g_str_has_prefix(message, FORMAT_DATA_IDENTIFIERS))
        return input_error(error, _("the label is in a format of ISO 15434 other than 05 and 06"));
    const char *fields = message + strlen(FORMAT_DATA_IDENTIFIERS);
    if (*fields != *LABEL_GS)
        return input_error(error, _("the scanner drops the label's separators; set it to send GS "
                                    "as Ctrl+], or type the lot code"));
    g_auto(GStrv) list = g_strsplit(fields + 1, LABEL_GS, -1);
    for (size_t i = 0; list[i]; i++) {
        if (!read_field(list[i], label, error))
            return false;
    }
    /* Mouser writes the maker in 1V. Its labels have an order line in 14K, or the older header. */
    if (*input->text == '>' || strstr(fields, LABEL_GS "14K")) {
        g_strlcpy(label->maker, label->supplier, sizeof label->maker);
        *label->supplier = '\0';
    }
    return true;
}

const LabelFormat label_format_ecia = {.name = "ecia", .recognise = recognise, .read = read_label};

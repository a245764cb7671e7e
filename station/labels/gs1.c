/* GS1-128 and GS1 DataMatrix: application identifiers, each followed by its value. */
#include "config/src/language.h"
#include "station/labels/label.h"

#include <string.h>

/* The digits of an identifier, by its first two. */
static size_t identifier_length(int lead)
{
    if ((lead >= 23 && lead <= 25) || (lead >= 40 && lead <= 42) || lead == 71)
        return 3;
    if ((lead >= 31 && lead <= 36) || lead == 39 || lead == 43 || lead == 70 || lead == 72 ||
        (lead >= 80 && lead <= 82))
        return 4;
    return lead <= 3 || (lead >= 10 && lead <= 22) || lead == 30 || lead == 37 || lead >= 90 ? 2
                                                                                             : 0;
}

/* The length of a value that needs no separator after it, or 0. */
static size_t fixed_length(int lead)
{
    if ((lead >= 11 && lead <= 19) || (lead >= 31 && lead <= 36))
        return 6;
    return lead == 0 ? 18 : lead <= 3 ? 14 : lead == 20 ? 2 : lead == 41 ? 13 : 0;
}

static bool is_gtin(const char *digits)
{
    int sum = 0;
    if (strspn(digits, G_CSET_DIGITS) < 14)
        return false;
    for (int i = 0; i < 14; i++)
        sum += (digits[i] - '0') * (i % 2 ? 1 : 3);
    return sum % 10 == 0;
}

bool label_take_gs1(const char *identifier, const char *value, Label *label, GError **error)
{
    if (strcmp(identifier, "01") == 0 || strcmp(identifier, "02") == 0) {
        record_set_text(label->number, sizeof label->number, value);
        return is_gtin(value) ||
               input_error(error, _("the label's GTIN has a wrong check digit; scan it again"));
    }
    if (strcmp(identifier, "10") == 0)
        return label_set_lot(label, value, error);
    if (strcmp(identifier, "11") == 0)
        label_set_date_code(label, value);
    else if (strcmp(identifier, "400") == 0)
        record_set_text(label->order, sizeof label->order, value);
    else if (strcmp(identifier, "240") == 0)
        record_set_text(label->part, sizeof label->part, value);
    else if (strcmp(identifier, "30") == 0 || strcmp(identifier, "37") == 0)
        return label_set_quantity(label, value, error);
    return true;
}

static bool read_elements(const char *text, Label *label, GError **error)
{
    for (text += strspn(text, LABEL_GS); *text; text += strspn(text, LABEL_GS)) {
        const size_t digits = strspn(text, G_CSET_DIGITS);
        const int lead = digits >= 2 ? 10 * (text[0] - '0') + text[1] - '0' : 99;
        const size_t length = identifier_length(lead), fixed = fixed_length(lead);
        char start[13];
        record_set_text(start, sizeof start, text);
        if (length == 0 || digits < length + fixed)
            return input_error(
                error,
                _("the GS1 label cannot be read from '%.12s' on; its separators may be lost"),
                start);
        const size_t size = fixed ? fixed : strcspn(text + length, LABEL_GS);
        g_autofree char *identifier = g_strndup(text, length),
                        *value = g_strndup(text + length, size);
        if (!label_take_gs1(identifier, value, label, error))
            return false;
        text += length + size;
    }
    return true;
}

/* Without separators, the fields after the lot have run into it. The record suggests where it ends,
 * but a new lot's code may also begin with an old one's. */
static void part_run_on(const LabelReader *reader, Label *label)
{
    const char *tail = "^(3[07][0-9]{1,8}|1[1357][0-9]{2}[01][0-9][0-3][0-9].*|(21|240).+)$";
    g_autofree char *whole = g_strdup(label->lot);
    if (reader->is_known(whole, reader->user))
        return;
    for (size_t length = strlen(whole); length-- > 1;) {
        if (!g_ascii_isdigit(whole[length]) || !g_regex_match_simple(tail, whole + length, 0, 0))
            continue;
        g_autofree char *lot = g_strndup(whole, length);
        if (reader->is_known(lot, reader->user)) {
            g_snprintf(label->note, sizeof label->note,
                       _("The label says lot %s, which was taken for lot %s with a separator lost. "
                         "Check the lot code."),
                       whole, lot);
            g_strlcpy(label->written, whole, sizeof label->written);
            g_strlcpy(label->lot, lot, sizeof label->lot);
            return;
        }
        g_strlcpy(label->note,
                  _("The scanner may have dropped a separator, so that other fields follow "
                    "the lot code. Check it."),
                  sizeof label->note);
    }
}

bool label_of_gs1(const LabelReader *reader, const char *text, bool announced, Label *label,
                  GError **error)
{
    g_autoptr(GRegex) bracket = g_regex_new("\\(([0-9]{2,4})\\) ?", 0, 0, NULL);
    const bool printed = g_regex_match_simple("^\\([0-9]{2,4}\\)", text, 0, 0);
    const bool with_gtin =
        text[0] == '0' && (text[1] == '1' || text[1] == '2') && is_gtin(text + 2);
    g_autofree char *elements =
        printed ? g_regex_replace(bracket, text, -1, 0, LABEL_GS "\\1", 0, NULL) : g_strdup(text);
    const bool separated = strchr(elements, *LABEL_GS) != NULL;
    if (!announced && !with_gtin &&
        !(separated && g_ascii_isdigit(elements[strspn(elements, LABEL_GS)])))
        return true;
    label->kind = LABEL_GS1;
    if (!read_elements(elements, label, error))
        return false;
    if (!separated)
        part_run_on(reader, label);
    return true;
}

/* GS1-128 and GS1 DataMatrix: application identifiers, each followed by its value. */
#include "station/labels/gs1.h"

#include "config/src/language.h"

#include <string.h>

/* The first two digits of an application identifier decide how long it and its value are. */
typedef struct {
    int first, last; /* The range of those two digits. */
    size_t identifier_digits;
    size_t value_digits; /* It is 0 where the value ends at a separator. */
} ElementShape;

static const ElementShape shapes[] = {
    {.first = 0, .last = 0, .identifier_digits = 2, .value_digits = 18},
    {.first = 1, .last = 3, .identifier_digits = 2, .value_digits = GTIN_DIGITS},
    {.first = 10, .last = 10, .identifier_digits = 2},
    {.first = 11, .last = 19, .identifier_digits = 2, .value_digits = 6},
    {.first = 20, .last = 20, .identifier_digits = 2, .value_digits = 2},
    {.first = 21, .last = 22, .identifier_digits = 2},
    {.first = 23, .last = 25, .identifier_digits = 3},
    {.first = 30, .last = 30, .identifier_digits = 2},
    {.first = 31, .last = 36, .identifier_digits = 4, .value_digits = 6},
    {.first = 37, .last = 37, .identifier_digits = 2},
    {.first = 39, .last = 39, .identifier_digits = 4},
    {.first = 40, .last = 40, .identifier_digits = 3},
    {.first = 41, .last = 41, .identifier_digits = 3, .value_digits = 13},
    {.first = 42, .last = 42, .identifier_digits = 3},
    {.first = 43, .last = 43, .identifier_digits = 4},
    {.first = 70, .last = 70, .identifier_digits = 4},
    {.first = 71, .last = 71, .identifier_digits = 3},
    {.first = 72, .last = 72, .identifier_digits = 4},
    {.first = 80, .last = 82, .identifier_digits = 4},
    {.first = 90, .last = 99, .identifier_digits = 2},
};

/* Returns the shape of the element that starts the text, or NULL if no whole element does. */
static const ElementShape *find_shape(const char *text)
{
    const size_t digits = strspn(text, G_CSET_DIGITS);
    if (digits < 2)
        return NULL;
    const int lead = 10 * g_ascii_digit_value(text[0]) + g_ascii_digit_value(text[1]);
    for (size_t i = 0; i < G_N_ELEMENTS(shapes); i++) {
        const ElementShape *shape = &shapes[i];
        if (lead >= shape->first && lead <= shape->last)
            return digits >= shape->identifier_digits + shape->value_digits ? shape : NULL;
    }
    return NULL;
}

/* Returns whether the text starts with a GTIN whose check digit is right. */
static bool is_gtin(const char *digits)
{
    int sum = 0;
    if (strspn(digits, G_CSET_DIGITS) < GTIN_DIGITS)
        return false;
    for (int i = 0; i < GTIN_DIGITS; i++)
        sum += (digits[i] - '0') * (i % 2 ? 1 : 3);
    return sum % 10 == 0;
}

bool gs1_read_element(const char *identifier, const char *value, Label *label, GError **error)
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
        const ElementShape *shape = find_shape(text);
        if (!shape) {
            char start[13];
            record_set_text(start, sizeof start, text);
            return input_error(
                error,
                _("the GS1 label cannot be read from '%.12s' on; its separators may be lost"),
                start);
        }
        const size_t length = shape->identifier_digits;
        const size_t size =
            shape->value_digits ? shape->value_digits : strcspn(text + length, LABEL_GS);
        g_autofree char *identifier = g_strndup(text, length);
        g_autofree char *value = g_strndup(text + length, size);
        if (!gs1_read_element(identifier, value, label, error))
            return false;
        text += length + size;
    }
    return true;
}

/* Without separators, the elements after the lot code have become a part of it. If its start is a
 * lot on record, and the rest looks like a quantity, a date, a serial or a part number, the code is
 * cut there. That is only a guess, because a new lot's code may begin with an old one. */
static void guess_end_of_lot(const LabelReader *reader, Label *label)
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

/* Turns the printed form, such as (01)09501101530003(10)AB12, into the scanned form. Returns a new
 * string, which is a copy of any other text. */
static char *remove_brackets(const char *text)
{
    if (!g_regex_match_simple("^\\([0-9]{2,4}\\)", text, 0, 0))
        return g_strdup(text);
    g_autoptr(GRegex) bracket = g_regex_new("\\(([0-9]{2,4})\\) ?", 0, 0, NULL);
    return g_regex_replace(bracket, text, -1, 0, LABEL_GS "\\1", 0, NULL);
}

static bool starts_with_gtin(const char *text)
{
    return (g_str_has_prefix(text, "01") || g_str_has_prefix(text, "02")) && is_gtin(text + 2);
}

static bool recognise(const LabelInput *input)
{
    if (input->gs1_symbology || starts_with_gtin(input->text))
        return true;
    g_autofree char *elements = remove_brackets(input->text);
    return strchr(elements, *LABEL_GS) && g_ascii_isdigit(elements[strspn(elements, LABEL_GS)]);
}

static bool read_label(const LabelInput *input, Label *label, GError **error)
{
    g_autofree char *elements = remove_brackets(input->text);
    if (!read_elements(elements, label, error))
        return false;
    if (!strchr(elements, *LABEL_GS))
        guess_end_of_lot(input->reader, label);
    return true;
}

const LabelFormat label_format_gs1 = {.name = "gs1", .recognise = recognise, .read = read_label};

#include "station/labels/format.h"

#include "config/src/language.h"

bool label_means_no_code(const char *text)
{
    return g_regex_match_simple("^ *(N/T|MULTI) *$", text, G_REGEX_CASELESS, 0);
}

bool label_refuse_case(GError **error)
{
    return input_error(error, _("the label's letters are in the wrong case; switch Caps Lock off"));
}

void label_set_date_code(Label *label, const char *text)
{
    record_set_text(label->date_code, sizeof label->date_code,
                    label_means_no_code(text) ? "" : text);
}

bool label_set_lot(Label *label, const char *text, GError **error)
{
    if (label_means_no_code(text))
        return true;
    record_set_text(label->lot, sizeof label->lot, text);
    return !*text || record_check_text(_("lot code"), text, sizeof label->lot, error);
}

bool label_set_quantity(Label *label, const char *text, GError **error)
{
    guint64 quantity = 0;
    if (!g_ascii_string_to_unsigned(text, 10, 0, LOT_MAX_QUANTITY, &quantity, NULL))
        return input_error(
            error, _("the label's quantity '%s' is not a number; its separators may be lost"),
            text);
    label->quantity = (uint32_t)quantity;
    return true;
}

#include "station/labels/format.h"

#include "config/src/language.h"

extern const LabelFormat label_format_pattern, label_format_ecia, label_format_lcsc,
    label_format_tme, label_format_gs1_link, label_format_gs1;

/* The formats are tried in this order. The user's own patterns come first. GS1 comes last, because
 * it accepts bare digits. */
static const LabelFormat *const formats[] = {
    &label_format_pattern,  /* the patterns in [labels] of station.ini */
    &label_format_ecia,     /* Digi-Key, Mouser and others */
    &label_format_lcsc,     /* LCSC's QR code */
    &label_format_tme,      /* TME's QR code */
    &label_format_gs1_link, /* GS1 Digital Link */
    &label_format_gs1,      /* GS1-128 and GS1 DataMatrix */
};

const LabelFormat *label_find_format(const LabelInput *input)
{
    for (size_t i = 0; i < G_N_ELEMENTS(formats); i++) {
        if (formats[i]->recognise(input))
            return formats[i];
    }
    return NULL;
}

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

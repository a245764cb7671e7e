#include "station/labels/formats.h"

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

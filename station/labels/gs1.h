/* GS1's application identifiers, for the formats that carry them. */
#ifndef STATION_LABELS_GS1_H
#define STATION_LABELS_GS1_H

#include "station/labels/format.h"

#define GTIN_DIGITS 14

/* GS1-128 and GS1 DataMatrix. */
extern const LabelFormat label_format_gs1;

/* Puts the value of one application identifier into the label, and ignores an identifier that the
 * station has no use for. Returns false with an INPUT_ERROR for a bad GTIN, lot code or
 * quantity. */
bool gs1_read_element(const char *identifier, const char *value, Label *label, GError **error);

#endif

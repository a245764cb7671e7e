/* The list of label formats. To add one, write a file that defines a LabelFormat, and list it in
 * formats.c. */
#ifndef STATION_LABELS_FORMATS_H
#define STATION_LABELS_FORMATS_H

#include "station/labels/format.h"

/* Returns the first format that recognises the text, or NULL if none does. */
const LabelFormat *label_find_format(const LabelInput *input);

#endif

/* What a label format is, and the helpers that the formats share. */
#ifndef STATION_LABELS_FORMAT_H
#define STATION_LABELS_FORMAT_H

#include "station/labels/label.h"

/* A scan as the formats see it. */
typedef struct {
    /* The separators in it are control characters. It has no symbology identifier, and no spaces at
     * its ends. */
    const char *text;
    bool gs1_symbology; /* The scanner's symbology identifier said that the code is GS1's. */
    const LabelReader *reader;
} LabelInput;

struct LabelFormat {
    const char *name; /* `oledqc scan` prints this name. It never changes. */
    /* Returns whether the text is meant to be in this format, even if it is damaged. */
    bool (*recognise)(const LabelInput *input);
    /* Fills in the empty label from a text that was recognised. Returns false with an INPUT_ERROR
     * if the text is damaged. */
    bool (*read)(const LabelInput *input, Label *label, GError **error);
};

/* Returns whether the text is one of ECIA's words for goods that have no single code: N/T (not
 * traceable) or MULTI (several lots). */
bool label_means_no_code(const char *text);

/* Sets the lot code, unless the text means no code. Returns false with an INPUT_ERROR if the text
 * is too long or is not plain. A code is never cut, because it could then be another lot's. */
bool label_set_lot(Label *label, const char *text, GError **error);

/* Sets the quantity. Returns false with an INPUT_ERROR if the text is not a whole number up to
 * LOT_MAX_QUANTITY. */
bool label_set_quantity(Label *label, const char *text, GError **error);

/* Sets the date code, or empties it if the text means no code. */
void label_set_date_code(Label *label, const char *text);

/* Sets an INPUT_ERROR which says that the letters are in the wrong case, and returns false. */
bool label_refuse_case(GError **error);

#endif

/* Reads a scanned tray label, and checks it against a lot. docs/scanning.md lists the formats. */
#ifndef STATION_LABELS_LABEL_H
#define STATION_LABELS_LABEL_H

#include "config/src/settings.h"
#include "db/model/lot.h"

/* Both kinds of scanner input keep more than this, so a scan that they had to cut is refused. */
#define SCAN_MAX_BYTES 1000

/* The ASCII separators that labels use: group, record, and end of transmission. */
#define LABEL_GS "\x1D"
#define LABEL_RS "\x1E"
#define LABEL_EOT "\x04"

typedef struct {
    const char *text;
    const char *as_us; /* What the same keys give on a US keyboard, or NULL. */
    bool caps_lock;    /* Caps Lock was on during the scan. */
} Scan;

typedef struct LabelFormat LabelFormat;

/* What a label says. A field that it lacks is empty or 0. Many distributors print no lot code. */
typedef struct {
    const LabelFormat *format; /* It is NULL for a plain lot code. */
    char lot[RECORD_TEXT], part[RECORD_TEXT], supplier[RECORD_TEXT], date_code[16];
    /* A GTIN or an article number. It names a part only through [aliases] in station.ini. */
    char number[RECORD_TEXT];
    /* The supplier as the label writes it, if an alias has replaced that in `supplier`. */
    char supplier_code[RECORD_TEXT];
    /* The whole code, if a separator seems to be lost and `lot` is a guess at its first part. */
    char written[RECORD_TEXT];
    char order[RECORD_TEXT]; /* The customer's order number, or else the distributor's. */
    char maker[RECORD_TEXT]; /* Who made the part. This need not be the supplier. */
    bool one_field;          /* The scan is a single field of a label, such as its quantity. */
    uint32_t quantity;
    bool known;     /* The lot is on record. */
    char note[600]; /* What was corrected, or what the operator should check. */
} Label;

typedef struct {
    const Settings *settings; /* It gives the user's patterns and aliases. */
    /* Returns whether a lot with that code is on record. */
    bool (*is_known)(const char *lot, void *user);
    void *user;
} LabelReader;

/* Reads a scan in any format. A text in no format is taken as a plain lot code. It corrects Caps
 * Lock and a wrong keyboard layout where it can, and says so in the label's note. Returns false
 * with an INPUT_ERROR if the scan is too long or damaged. */
bool label_read(const LabelReader *reader, const Scan *scan, Label *label, GError **error);

/* Returns the name of the label's format, or "plain". The string is constant. */
const char *label_format_name(const Label *label);

/* Returns whether a tray with this label may be used for the lot. It returns false with an
 * INPUT_ERROR in these cases:
 * - The lot code is a guess, and the lot already has its verdict.
 * - The label names another lot or part.
 * - It counts more modules than the lot has now, and more than were `delivered`.
 * - It names another supplier, and either that name came from an alias or the lot is accepted. */
bool label_check(const Label *label, const Lot *lot, uint32_t delivered, GError **error);

/* Returns a warning for the operator if the label's supplier or order number is not the lot's, and
 * otherwise NULL. The caller frees the warning. */
char *label_doubt(const Label *label, const Lot *lot);

#endif

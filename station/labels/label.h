/* What a scanned tray label says. docs/scanning.md lists the kinds. */
#ifndef STATION_LABELS_LABEL_H
#define STATION_LABELS_LABEL_H

#include "config/src/settings.h"
#include "db/model/lot.h"

/* Less than either kind of scanner keeps, so that a scan that was cut short is refused. */
#define SCAN_MAX_BYTES 1000

typedef struct {
    const char *text;
    const char *as_us; /* what the same keys give on a US keyboard, or NULL */
    bool caps_lock;
} Scan;

typedef enum {
    LABEL_PLAIN,
    LABEL_GS1,
    LABEL_ECIA,
    LABEL_PATTERN,
    LABEL_GS1_LINK,
    LABEL_LCSC,
    LABEL_TME
} LabelKind;

extern const char *const label_kind_names[];

/* What it does not say is empty or 0. Many distributors' labels have no lot code. */
typedef struct {
    LabelKind kind;
    char lot[RECORD_TEXT], part[RECORD_TEXT], supplier[RECORD_TEXT], date_code[16];
    char
        number[RECORD_TEXT]; /* a GTIN or the customer's number, which only an alias makes a part */
    char supplier_code[RECORD_TEXT]; /* as written, where an alias has given `supplier` */
    char written[RECORD_TEXT]; /* the code in full, where `lot` is a guess at its first part */
    char order[RECORD_TEXT];   /* the customer's order number, or else the distributor's */
    char maker[RECORD_TEXT];   /* who made the part, which need not be the supplier */
    bool one_field;            /* The scan is a single field of a label, such as its quantity. */
    uint32_t quantity;
    bool known;     /* the lot is on record */
    char note[600]; /* what was mended, or needs a look */
} Label;

typedef struct {
    const Settings *settings;
    bool (*is_known)(const char *lot, void *user);
    void *user;
} LabelReader;

bool label_read(const LabelReader *reader, const Scan *scan, Label *label, GError **error);
/* Refuses a tray that is not of that lot, part and supplier, or counts more than the lot has or had
 * when it was `delivered`. A guess gets no lot that has its verdict, nor a doubt an accepted one.
 */
bool label_check(const Label *label, const Lot *lot, uint32_t delivered, GError **error);
/* A new string where the label's supplier is not the lot's but may be a code for it, or where its
 * order number is another; or NULL. */
char *label_doubt(const Label *label, const Lot *lot);

/* For label.c. Each leaves label->kind plain unless the text is of its kind, and fails where it is
 * but cannot be read. Separators are the control characters by now. */
#define LABEL_GS "\x1D"
#define LABEL_RS "\x1E"
#define LABEL_EOT "\x04"
bool label_of_gs1(const LabelReader *reader, const char *text, bool announced, Label *label,
                  GError **error);
bool label_of_ecia(const LabelReader *reader, const char *text, Label *label, GError **error);
bool label_of_gs1_link(const char *text, Label *label, GError **error);
bool label_of_lcsc(const char *text, Label *label, GError **error);
bool label_of_tme(const char *text, Label *label, GError **error);

/* For the formats. Each returns false with `error` set if the value cannot be taken. */
/* Takes the value of one of GS1's application identifiers, and ignores those of no interest. */
bool label_take_gs1(const char *identifier, const char *value, Label *label, GError **error);
/* Always fails, saying that the letters are in the wrong case. */
bool label_refuse_case(GError **error);
/* Leaves the lot empty for a text that stands for no code, such as N/T. */
bool label_set_lot(Label *label, const char *text, GError **error);
bool label_set_quantity(Label *label, const char *text, GError **error);
/* Leaves the date code empty for a text that stands for no code. */
void label_set_date_code(Label *label, const char *text);

#endif

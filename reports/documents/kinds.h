/* The kinds of document that can be asked for by name. To add one, give it a name in DocumentKind,
 * a function in makers.h and a row in kinds.c. The report of a burn-in run is asked for by its run;
 * see run.h. */
#ifndef REPORTS_DOCUMENTS_KINDS_H
#define REPORTS_DOCUMENTS_KINDS_H

#include "reports/documents/document.h"
#include "reports/records/lot_report.h"

typedef enum {
    DOCUMENT_LOT,
    DOCUMENT_CLAIM,
    DOCUMENT_LABEL,
    DOCUMENT_SUMMARY,
    DOCUMENT_KINDS
} DocumentKind;

typedef struct {
    const char *name;    /* The option --kind takes this name. */
    bool shows_pictures; /* It needs the pictures of the failed units. */
                         /* Exactly one of these two is set. makers.h gives their contracts. */
    Document *(*of_lot)(Store *store, const Report *report, GError **error);
    Document *(*of_period)(Store *store, const Filter *filter, GError **error);
} DocumentInfo;

extern const DocumentInfo document_table[DOCUMENT_KINDS];

/* Returns the names of all kinds, indexed by DocumentKind and followed by NULL. The list is
 * constant, and any thread may ask for it. */
const char *const *document_kind_names(void);

#endif

/* A report as blocks: the one model from which every format is written. */
#ifndef REPORTS_DOCUMENTS_DOCUMENT_H
#define REPORTS_DOCUMENTS_DOCUMENT_H

#include "reports/charts/charts.h"
#include "reports/records/lot_report.h"
#include "reports/records/runs.h"
#include "reports/records/waivers.h"

typedef enum {
    BLOCK_BANNER,     /* text, in the colour of `standing` */
    BLOCK_NOTICE,     /* text */
    BLOCK_FACTS,      /* text as a heading, or NULL; a sheet of names and values; perhaps a png */
    BLOCK_TABLE,      /* text as a heading; a sheet */
    BLOCK_CHARTS,     /* two charts side by side; the second may have no `draw` */
    BLOCK_SIGNATURES, /* text: who is to sign, with | between them */
    BLOCK_NEW_PAGE,
    BLOCK_LABEL /* a page of its own size: text for the QR code, `standing`, and a sheet of facts */
} BlockKind;

typedef struct {
    BlockKind kind;
    const char *text;
    Standing standing;
    const Sheet *sheet;
    GBytes *png;
    struct {
        ChartDrawer draw;
        Chart chart;
    } charts[2];
} Block;

/* It borrows the pictures of the Report that it is made from. */
typedef struct {
    const char *title;
    GArray *blocks;
    const Sheet *rows; /* what CSV gives */
    GArray *constants; /* its further columns, or NULL */
    bool needs_a_row;  /* With no rows, CSV gets one that has those columns alone. */
    json_t *json;
    GStringChunk *texts;
    GPtrArray *sheets, *columns;
} Document;

void document_free(Document *document);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Document, document_free)

typedef enum {
    DOCUMENT_LOT,
    DOCUMENT_CLAIM,
    DOCUMENT_LABEL,
    DOCUMENT_SUMMARY
} DocumentKind;

extern const char *const document_kinds[];

/* A label's facts are its status, then this many that stand beside the QR code, and then notes. */
#define LABEL_FACTS 5

/* lot.c, claim.c and label.c; each reads the store in the transaction that loaded the report. */
Document *document_of_lot(Store *store, const Report *report, GError **error);
Document *document_of_claim(Store *store, const Report *report, GError **error);
Document *document_of_label(Store *store, const Report *report, GError **error);
/* summary.c */
Document *document_of_period(Store *store, const Filter *filter, GError **error);

/* run.c: its rows are `every_reading`, or where that is NULL or has none of the stress, its units.
 */
Document *document_of_run(const RunReport *report, const GArray *every_reading,
                          const Sheet *waivers);

/* For those five. */
Document *document_new(bool simulated, const char *format, ...) G_GNUC_PRINTF(2, 3);
/* Each of these lasts as long as the document. */
const char *document_text(Document *document, const char *format, ...) G_GNUC_PRINTF(2, 3);
const char *document_take(Document *document, char *text);
Sheet *document_keep(Document *document, Sheet *sheet);
void document_add(Document *document, Block block);
/* Adds a notice with that text. */
void document_notice(Document *document, const char *format, ...) G_GNUC_PRINTF(2, 3);
/* Adds a notice for each row of a sheet from waivers_as_sheet(). */
void document_add_waivers(Document *document, const Sheet *waivers);
/* Adds a block of facts, to which document_fact() then adds. */
Sheet *document_facts(Document *document, const char *heading, GBytes *png);
void document_fact(Sheet *facts, const char *name, const char *value);
/* The marked picture, or NULL where the camera found nothing wrong in it. */
GBytes *document_picture(const Unit *unit);
void document_chart(Document *document, ChartDrawer draw, Chart chart);

/* rows.c: each of these three adds a column to the CSV, with the same value in every row. */
void document_add_column(Document *document, Column column, Cell value);
void document_add_text_column(Document *document, const char *key, const char *text);
void document_add_waivers_column(Document *document, const Sheet *waivers);
/* Returns the rows and those columns as a new string. */
char *document_as_csv(const Document *document);

/* heading.c */
/* Adds the banner, the holds, the waivers, the lot's facts and its counts. Returns the facts. */
Sheet *document_open_lot(Document *document, const Report *report);
/* Adds a table of the delivery's runs, if it has any. */
void document_add_runs(Document *document, const Report *report);
/* Makes `rows` the document's rows, with columns for the delivery and its standing. */
void document_set_lot_rows(Document *document, const Report *report, const Sheet *rows);

#endif

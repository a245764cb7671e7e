/* Writes the two formats that have no layout: CSV and JSON. */
#include "reports/documents/rows.h"
#include "reports/formats/writers.h"
#include "reports/records/json_values.h"

#include <string.h>

static GBytes *take_text(char *text)
{
    return g_bytes_new_take(text, strlen(text));
}

GBytes *csv_write(const Document *document, GError **error G_GNUC_UNUSED)
{
    return take_text(document_as_csv(document));
}

GBytes *json_write(const Document *document, GError **error G_GNUC_UNUSED)
{
    return take_text(json_as_text(document->json, true));
}

#include "reports/documents/kinds.h"

#include "reports/documents/makers.h"

const DocumentInfo document_table[DOCUMENT_KINDS] = {
    [DOCUMENT_LOT] = {.name = "lot", .shows_pictures = true, .of_lot = document_of_lot},
    [DOCUMENT_CLAIM] = {.name = "claim", .shows_pictures = true, .of_lot = document_of_claim},
    [DOCUMENT_LABEL] = {.name = "label", .of_lot = document_of_label},
    [DOCUMENT_SUMMARY] = {.name = "summary", .of_period = document_of_period},
};

const char *const *document_kind_names(void)
{
    static const char *names[DOCUMENT_KINDS + 1];
    static gsize filled;
    if (g_once_init_enter(&filled)) {
        for (DocumentKind kind = 0; kind < DOCUMENT_KINDS; kind++)
            names[kind] = document_table[kind].name;
        g_once_init_leave(&filled, 1);
    }
    return names;
}

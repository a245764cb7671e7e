#include "reports/documents/document.h"

#include "reports/records/waivers.h"
#include "reports/text/format.h"

const char *document_take_text(Document *document, char *text)
{
    const char *kept = g_string_chunk_insert(document->texts, text);
    g_free(text);
    return kept;
}

const char *document_printf(Document *document, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const char *text = document_take_text(document, g_strdup_vprintf(format, arguments));
    va_end(arguments);
    return text;
}

Document *document_new(bool simulated, const char *format, ...)
{
    Document *document = g_new(Document, 1);
    *document = (Document){.blocks = g_array_new(FALSE, FALSE, sizeof(Block)),
                           .texts = g_string_chunk_new(4096),
                           .sheets = g_ptr_array_new_with_free_func((GDestroyNotify)sheet_free),
                           .columns = g_ptr_array_new_with_free_func(g_free)};
    va_list arguments;
    va_start(arguments, format);
    document->title = document_take_text(document, g_strdup_vprintf(format, arguments));
    va_end(arguments);
    if (simulated)
        document_add(document, (Block){.kind = BLOCK_NOTICE,
                                       .text = "Simulated. These results come from the virtual "
                                               "bench. No real module was tested."});
    return document;
}

void document_free(Document *document)
{
    g_array_unref(document->blocks);
    if (document->constants)
        g_array_unref(document->constants);
    json_decref(document->json);
    g_ptr_array_unref(document->sheets);
    g_ptr_array_unref(document->columns);
    g_string_chunk_free(document->texts);
    g_free(document);
}

Sheet *document_take_sheet(Document *document, Sheet *sheet)
{
    if (sheet)
        g_ptr_array_add(document->sheets, sheet);
    return sheet;
}

void document_add(Document *document, Block block)
{
    g_array_append_val(document->blocks, block);
}

void document_add_notice(Document *document, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const char *text = document_take_text(document, g_strdup_vprintf(format, arguments));
    va_end(arguments);
    document_add(document, (Block){.kind = BLOCK_NOTICE, .text = text});
}

void document_add_waivers(Document *document, const Sheet *waivers)
{
    for (guint row = 0; row < waivers->rows; row++)
        document_add_notice(document, "%s",
                            document_take_text(document, waivers_describe(waivers, row)));
}

Sheet *document_add_facts(Document *document, const char *heading, GBytes *png)
{
    static const Column columns[] = {{"name", "", CELL_TEXT}, {"value", "", CELL_TEXT}, {0}};
    Sheet *facts = document_take_sheet(document, sheet_new(columns));
    document_add(document,
                 (Block){.kind = BLOCK_FACTS, .text = heading, .sheet = facts, .png = png});
    return facts;
}

void facts_add(Sheet *facts, const char *name, const char *value)
{
    if (value && *value)
        sheet_add(facts, TEXT(name), TEXT(value));
}

void document_add_surface(Document *document, const Unit *unit)
{
    GBytes *surface = unit->evidence[EVIDENCE_SURFACE];
    Sheet *facts = NULL;
    if (!surface || surface == unit_defect_picture(unit))
        return;
    for (uint32_t i = 0; i < unit->findings.count; i++) {
        const Finding *finding = &unit->findings.at[i];
        if (finding->kind != DEFECT_COSMETIC || finding->severity == CLASS_ACCEPTABLE ||
            finding->attempt)
            continue;
        if (!facts)
            facts = document_add_facts(document, NULL, surface);
        facts_add(facts, "Side light", document_take_text(document, format_finding(finding)));
    }
}

void document_add_chart(Document *document, ChartDrawer draw, Chart chart)
{
    Block *last = &g_array_index(document->blocks, Block, document->blocks->len - 1);
    if (last->kind == BLOCK_CHARTS && !last->charts[1].draw) {
        last->charts[1].draw = draw;
        last->charts[1].chart = chart;
    } else {
        document_add(document, (Block){.kind = BLOCK_CHARTS, .charts = {{draw, chart}}});
    }
}

void document_add_table(Document *document, const char *heading, const Sheet *sheet)
{
    document_add(document, (Block){.kind = BLOCK_TABLE, .text = heading, .sheet = sheet});
}

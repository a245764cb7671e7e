/* oledqc scan: shows how a label is read. */
#include "station/cli/options.h"
#include "station/labels/label.h"

#include <stdio.h>

/* One text of a label, which is empty if the label lacks it. A list ends in one with no name. */
typedef struct {
    const char *name, *text;
} LabelField;

static void print_json(const Label *label, const LabelField *fields)
{
    json_t *object = json_pack("{so sb}", "quantity",
                               label->quantity ? json_integer(label->quantity) : json_null(),
                               "known", label->known);
    for (const LabelField *field = fields; field->name; field++)
        json_object_set_new(object, field->name,
                            *field->text ? json_string(field->text) : json_null());
    cli_print_json(object);
}

static void print_text(const Label *label, const LabelField *fields)
{
    for (const LabelField *field = fields; field->name; field++) {
        if (*field->text)
            printf("%-10s %s\n", field->name, field->text);
        else if (field->text == label->lot && !label->one_field)
            printf("%-10s %s\n", field->name, "(the label has no lot code)");
    }
    if (label->quantity)
        printf("%-10s %u\n", "quantity", label->quantity);
}

static bool is_known(const char *code, void *store)
{
    g_autoptr(GArray) deliveries = store_list_deliveries(store, &(Filter){.lot = code}, NULL);
    return deliveries && deliveries->len > 0;
}

static CliStatus run(int argc, char **argv)
{
    g_auto(Options) options = {0};
    if (!options_parse(&options, WITH_DATABASE, &argc, &argv, NULL, "TEXT", 1))
        return CLI_BAD_INPUT;
    if (argc < 2 || !g_utf8_validate(argv[1], -1, NULL))
        return cli_error(
            CLI_BAD_INPUT,
            "the label's text is needed, in UTF-8; write its separators as {GS} and {RS}");
    g_autoptr(GError) error = NULL;
    g_autoptr(Store) store = options_store(&options, &error);
    const LabelReader reader = {&options.settings, is_known, store};
    Label label;
    if (!store || !label_read(&reader, &(Scan){.text = argv[1]}, &label, &error))
        return cli_fail(error);
    const LabelField fields[] = {
        {"kind", label_format_name(&label)},
        {"lot", label.lot},
        {"part", label.part},
        {"number", label.number},
        {"supplier", label.supplier},
        {"maker", label.maker},
        {"order", label.order},
        {"date_code", label.date_code},
        {"note", label.note},
        {NULL, NULL},
    };
    if (options.json)
        print_json(&label, fields);
    else
        print_text(&label, fields);
    return CLI_OK;
}

const CliCommand cli_cmd_scan = {
    .name = "scan",
    .group = GROUP_INSPECTION,
    .summary = "Show how a tray label is read",
    .purpose = "Reads the text of a label's barcode as the window would, and shows the fields that "
               "it finds. Write the separators as {GS} and {RS}.",
    .examples = {"oledqc scan '[)>{RS}06{GS}1PQG-2864KSWEG01{GS}1TL1{GS}Q150'"},
    .run = run,
};

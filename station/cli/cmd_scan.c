#include "station/cli/options.h"
#include "station/labels/label.h"

#include <stdio.h>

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
    g_autoptr(Store) store = store_open(settings_database(&options.settings), false, &error);
    Label label;
    if (!store || !label_read(&(LabelReader){&options.settings, is_known, store},
                              &(Scan){.text = argv[1]}, &label, &error))
        return cli_fail(error);
    const char *const texts[][2] = {{"kind", label_kind_names[label.kind]},
                                    {"lot", label.lot},
                                    {"part", label.part},
                                    {"number", label.number},
                                    {"supplier", label.supplier},
                                    {"maker", label.maker},
                                    {"order", label.order},
                                    {"date_code", label.date_code},
                                    {"note", label.note}};
    json_auto_t *object = json_pack("{so sb}", "quantity",
                                    label.quantity ? json_integer(label.quantity) : json_null(),
                                    "known", label.known);
    for (size_t i = 0; i < G_N_ELEMENTS(texts); i++) {
        json_object_set_new(object, texts[i][0],
                            *texts[i][1] ? json_string(texts[i][1]) : json_null());
        if (!options.json && texts[i][1] == label.lot && !*label.lot && !label.one_field)
            printf("%-10s %s\n", texts[i][0], "(the label has no lot code)");
        if (!options.json && *texts[i][1])
            printf("%-10s %s\n", texts[i][0], texts[i][1]);
    }
    if (options.json)
        cli_print_json(json_incref(object));
    else if (label.quantity)
        printf("%-10s %u\n", "quantity", label.quantity);
    return CLI_OK;
}

const CliCommand cli_cmd_scan = {"Show how a tray label's text is read", run};

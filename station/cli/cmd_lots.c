#include "reports/json.h"
#include "reports/words.h"
#include "station/cli/options.h"
#include "station/cli/print.h"

#include <stdio.h>
#include <string.h>

static bool list(Store *store, bool as_json, GError **error)
{
    g_autoptr(GArray) lots = store_list_lots(store, error);
    if (!lots)
        return false;
    json_auto_t *array = json_array();
    for (guint i = 0; i < lots->len; i++) {
        const Lot *lot = &g_array_index(lots, Lot, i);
        g_autofree char *status = words_status(lot);
        if (as_json)
            json_array_append_new(array, json_of_lot(lot));
        else
            printf("%s  %-8s  %4u/%-4u  %s: %u of %s from %s%s\n", lot->received, status,
                   lot->tested, lot_sample_size(lot), lot->code, lot->quantity, lot->part,
                   lot->supplier, lot->simulated ? " (simulated)" : "");
    }
    if (as_json)
        cli_print_json(json_incref(array));
    return true;
}

static bool show(Store *store, const char *code, bool as_json, GError **error)
{
    g_auto(Report) report = {0};
    if (!report_load(store, code, false, &report, error))
        return false;
    if (as_json) {
        cli_print_json(json_of_report(&report));
        return true;
    }
    for (guint i = 0; i < report.attempts->len; i++)
        print_unit_line(report_attempt(&report, i));
    print_lot(&report.lot);
    return true;
}

static CliStatus run(int argc, char **argv)
{
    g_auto(Options) options = {0};
    if (!options_parse(&options, WITH_DATABASE, &argc, &argv, NULL, "list | show LOT", 2))
        return CLI_BAD_INPUT;
    const bool listing = argc == 2 && strcmp(argv[1], "list") == 0;
    if (!listing && !(argc == 3 && strcmp(argv[1], "show") == 0))
        return cli_error(CLI_BAD_INPUT, "expected 'lots list' or 'lots show LOT'");
    g_autoptr(GError) error = NULL;
    g_autoptr(Store) store = options_store(&options, &error);
    if (!store ||
        !(listing ? list(store, options.json, &error) : show(store, argv[2], options.json, &error)))
        return cli_fail(error);
    return CLI_OK;
}

const CliCommand cli_cmd_lots = {"List the lots, or show one", run};

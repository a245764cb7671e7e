#include "reports/records/json.h"
#include "reports/records/runs.h"
#include "reports/records/waivers.h"
#include "reports/text/format.h"
#include "station/cli/lots/lots.h"
#include "station/cli/print.h"
#include "station/cli/query.h"
#include "station/lot/status.h"

#include <stdio.h>

static json_t *list_json(Store *store, const Query *query, GError **error)
{
    g_autoptr(GArray) lots = store_list_lots(store, &query->filter, error);
    json_t *array = lots ? json_array() : NULL;
    for (guint i = 0; lots && i < lots->len; i++)
        json_array_append_new(array, json_of_lot(&g_array_index(lots, Lot, i)));
    return array;
}

CliStatus lots_list(int argc, char **argv)
{
    return ask(&(Asking){.question = query_lots, .historical = true, .json = list_json}, argc,
               argv);
}

Store *lots_open(const Options *options, const char *code, LotTest applies, Lot *lot,
                 GError **error)
{
    const bool named = code || options->delivery;
    guint64 number = 0;
    if (!named || (options->submission && !g_ascii_string_to_unsigned(options->submission, 10, 1,
                                                                      INT32_MAX, &number, NULL))) {
        input_error(error, named ? "--submission must be a whole number from 1"
                                 : "the lot's code is needed; see --help");
        return NULL;
    }
    const Filter filter = {code, .submission = (uint32_t)number, .delivery = options->delivery};
    g_autoptr(Store) store = options_store(options, error);
    return store && store_need_lot_for(store, &filter, applies, lot, error)
               ? g_steal_pointer(&store)
               : NULL;
}

GOptionEntry lots_new_supplier_entry(gboolean *given)
{
    return (GOptionEntry){"new-supplier",
                          0,
                          0,
                          G_OPTION_ARG_NONE,
                          given,
                          "A supplier whose name is like a known one's is another company",
                          NULL};
}

CliStatus lots_show(int argc, char **argv)
{
    g_auto(Options) options = {0};
    if (!options_parse(&options, WITH_LOT | WITH_SUBMISSION, &argc, &argv, NULL, "LOT", 1))
        return CLI_BAD_INPUT;
    Lot lot;
    g_autoptr(GError) error = NULL;
    g_autoptr(Store) store = lots_open(&options, argc > 1 ? argv[1] : NULL, NULL, &lot, &error);
    g_auto(Report) report = {0};
    if (!store ||
        !report_load(store, &(Filter){.delivery = lot.delivery, .submission = lot.submission},
                     false, &report, &error))
        return cli_fail(error);
    if (options.json) {
        cli_print_json(json_of_report(&report));
        return CLI_OK;
    }
    for (guint i = 0; i < report.attempts->len; i++)
        print_unit_line(report_attempt(&report, i));
    print_report(&report);
    if (report.undecided.id) {
        g_autofree char *notice = format_undecided(&report.undecided);
        puts(notice);
    }
    for (guint i = 0; i < report.runs->len; i++) {
        const BurninRun *run = &g_array_index(report.runs, BurninRun, i);
        printf("Run %d, %s: %s\n", (int)run->id, run->profile, run_state(run));
    }
    for (guint row = 0; row < report.waivers->rows; row++) {
        g_autofree char *waiver = waivers_describe(report.waivers, row);
        puts(waiver);
    }
    return CLI_OK;
}

CliStatus lots_picks(int argc, char **argv)
{
    static const Column columns[] = {
        {"sample", "Sample", CELL_COUNT}, {"box", "Box", CELL_COUNT},
        {"tray", "Tray", CELL_COUNT},     {"pocket", "Pocket", CELL_COUNT},
        {"position", NULL, CELL_COUNT},   {0}};
    g_auto(Options) options = {0};
    if (!options_parse(&options, WITH_LOT | WITH_SUBMISSION | WITH_CSV, &argc, &argv, NULL, "LOT",
                       1))
        return CLI_BAD_INPUT;
    Lot lot;
    g_autoptr(GError) error = NULL;
    g_autoptr(Store) store = lots_open(&options, argc > 1 ? argv[1] : NULL, NULL, &lot, &error);
    if (!store)
        return cli_fail(error);
    if (lot.packing.box_trays == 0)
        return cli_error(CLI_BAD_INPUT, "lot %s has no drawn sample%s", lot.code,
                         lot.status == LOT_PENDING ? " yet; 'oledqc inspect --plan-only' draws it"
                                                   : "");
    g_autoptr(GArray) positions = lot_sample_positions(store, &lot, &error);
    if (!positions)
        return cli_fail(error);
    g_autoptr(Sheet) sheet = sheet_new(columns);
    for (uint32_t i = 0; i < lot_sample_size(&lot); i++) {
        const Place place = lot_place(&lot, g_array_index(positions, uint32_t, i));
        sheet_add(sheet, NUMBER(i + 1), NUMBER(place.box), NUMBER(place.tray), NUMBER(place.pocket),
                  NUMBER(place.position));
    }
    print_sheet(sheet, &options);
    return CLI_OK;
}

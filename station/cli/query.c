#include "station/cli/query.h"

#include "station/cli/print.h"

#include <stdio.h>

/* A part whose file is gone still has its history, but a slip in a name is an error. */
static bool names_are_known(Store *store, const Options *options, const Filter *filter,
                            GError **error)
{
    Lot lot;
    Part part;
    g_autoptr(GArray) lots =
        filter->part ? store_list_lots(store, &(Filter){.part = filter->part}, NULL) : NULL;
    const Filter named = {.lot = filter->lot, .delivery = filter->delivery};
    g_autoptr(GArray) deliveries =
        filter->lot || filter->delivery ? store_list_deliveries(store, &named, NULL) : NULL;
    return (!deliveries || deliveries->len > 0 || store_need_lot(store, &named, &lot, error)) &&
           (!lots || lots->len > 0 || options_part(options, &part, error));
}

static CliStatus answer(const Asking *asking, const Options *options, const Query *query)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(Store) store = options_store(options, &error);
    g_autoptr(Sheet) sheet = store ? query_run(asking->question, store, query, &error) : NULL;
    if (!sheet || (sheet->rows == 0 && !names_are_known(store, options, &query->filter, &error)))
        return cli_fail(error);
    if (options->json && asking->json) {
        json_t *json = asking->json(store, query, &error);
        if (!json)
            return cli_fail(error);
        cli_print_json(json);
    } else if (!options->json && !options->csv && asking->print && sheet->rows > 0) {
        asking->print(sheet);
    } else {
        print_sheet(sheet, options);
    }
    return CLI_OK;
}

CliStatus ask(const Asking *asking, int argc, char **argv)
{
    g_auto(Options) options = {0};
    g_autofree char *lot = NULL, *supplier = NULL, *since = NULL, *until = NULL, *submission = NULL,
                    *by = NULL, *measure = NULL;
    g_autofree char *by_help = g_strdup_printf(
        "lot, part, supplier, month, day or all; by default %s", asking->by ? asking->by : "");
    GOptionEntry own[8] = {
        {"lot", 0, 0, G_OPTION_ARG_STRING, &lot, "This lot alone", "LOT"},
        {"supplier", 0, 0, G_OPTION_ARG_STRING, &supplier, "This supplier alone", "NAME"},
        {"since", 0, 0, G_OPTION_ARG_STRING, &since, "From this UTC day", "YYYY-MM-DD"},
        {"until", 0, 0, G_OPTION_ARG_STRING, &until, "Up to and with this UTC day", "YYYY-MM-DD"},
        {"submission", 0, 0, G_OPTION_ARG_STRING, &submission, "The lots' Nth submissions", "N"}};
    int count = 5;
    if (asking->by)
        own[count++] = (GOptionEntry){"by", 0, 0, G_OPTION_ARG_STRING, &by, by_help, "KEY"};
    if (asking->measured)
        own[count] = (GOptionEntry){
            "measure", 0, 0, G_OPTION_ARG_STRING, &measure, "One measurement, such as ibat",
            "NAME"};
    if (!options_parse(&options, WITH_PART | WITH_DATABASE | WITH_DELIVERY | WITH_CSV, &argc, &argv,
                       own, NULL, 0))
        return CLI_BAD_INPUT;
    const int grouping =
        asking->by ? cli_choose("--by", by ? by : asking->by, grouping_names) : BY_ALL;
    Query query = {
        {lot, options.part, supplier, since, until, !asking->historical, options.delivery},
        grouping,
        measure ? cli_choose("--measure", measure, measure_names()) : NOWHERE};
    if (grouping < 0 || (measure && query.measure < 0) || !cli_period(since, until) ||
        !cli_count("--submission", submission, 1, &query.filter.submission))
        return CLI_BAD_INPUT;
    if (measure_is_supply(query.measure))
        return cli_error(CLI_BAD_INPUT,
                         "%s is a supply of the fixture, and has no statistics; each unit's value "
                         "is in its report",
                         measure);
    return answer(asking, &options, &query);
}

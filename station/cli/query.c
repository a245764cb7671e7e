#include "station/cli/query.h"

#include "station/cli/print.h"

/* The options that every such command has, and the number with --by and --measure. */
#define FILTER_ENTRIES 5
#define MAX_ENTRIES (FILTER_ENTRIES + 2)

/* Explains an empty result: a lot or a part that is unknown is an error. A part whose file is gone
 * is still known if it has lots. */
static bool check_filter_names(Store *store, const Options *options, const Filter *filter,
                               GError **error)
{
    if (filter->lot || filter->delivery) {
        const Filter named = {.lot = filter->lot, .delivery = filter->delivery};
        g_autoptr(GArray) deliveries = store_list_deliveries(store, &named, NULL);
        Lot lot;
        if (deliveries && deliveries->len == 0 && !store_require_lot(store, &named, &lot, error))
            return false;
    }
    if (filter->part) {
        g_autoptr(GArray) lots = store_list_lots(store, &(Filter){.part = filter->part}, NULL);
        Part part;
        if (lots && lots->len == 0)
            return options_part(options, &part, error);
    }
    return true;
}

static CliStatus print_result(const QueryCommand *command, const Options *options,
                              const Query *query)
{
    g_autoptr(GError) error = NULL;
    Part part;
    if (command->needs_part && !options_part(options, &part, &error))
        return cli_fail(error);
    g_autoptr(Store) store = options_store(options, &error);
    g_autoptr(Sheet) sheet = store ? query_run(command->query, store, query, &error) : NULL;
    if (!sheet || (sheet->rows == 0 && !check_filter_names(store, options, &query->filter, &error)))
        return cli_fail(error);
    if (options->json && command->json) {
        json_t *json = command->json(store, query, &error);
        if (!json)
            return cli_fail(error);
        cli_print_json(json);
    } else if (!options->json && !options->csv && command->print && sheet->rows > 0) {
        command->print(sheet);
    } else {
        print_sheet(sheet, options);
    }
    return command->status ? command->status(sheet) : CLI_OK;
}

CliStatus query_command_run(const QueryCommand *command, int argc, char **argv)
{
    g_auto(Options) options = {0};
    g_autofree char *lot = NULL, *supplier = NULL, *since = NULL, *until = NULL, *submission = NULL,
                    *by = NULL, *measure = NULL;
    g_autofree char *by_help =
        g_strdup_printf("Group by lot, part, supplier, month, day or all (default: %s)",
                        command->default_by ? command->default_by : "");
    GOptionEntry entries[MAX_ENTRIES + 1] = {
        OPTION_TEXT("lot", &lot, "LOT", "Only the lots with this code"),
        OPTION_TEXT("supplier", &supplier, "NAME", "Only this supplier's lots"),
        OPTION_TEXT("since", &since, "YYYY-MM-DD", "The first day, in UTC"),
        OPTION_TEXT("until", &until, "YYYY-MM-DD", "The last day, in UTC"),
        OPTION_TEXT("submission", &submission, "N", "Only each lot's Nth submission"),
    };
    size_t count = FILTER_ENTRIES;
    if (command->default_by)
        entries[count++] = (GOptionEntry)OPTION_TEXT("by", &by, "KEY", by_help);
    if (command->takes_measure)
        entries[count] = (GOptionEntry)OPTION_TEXT("measure", &measure, "NAME",
                                                   "Only this measurement, such as ibat");
    if (!options_parse(&options, WITH_PART | WITH_DATABASE | WITH_DELIVERY | WITH_CSV, &argc, &argv,
                       entries, NULL, 0))
        return CLI_BAD_INPUT;
    const char *key = by ? by : command->default_by;
    const int grouping = key ? cli_choose("--by", key, grouping_names) : BY_ALL;
    Query query = {.filter = {.lot = lot,
                              .part = options.part,
                              .supplier = supplier,
                              .since = since,
                              .until = until,
                              .submission = command->all_submissions ? 0 : 1,
                              .delivery = options.delivery},
                   .by = grouping,
                   .measure =
                       measure ? cli_choose("--measure", measure, measure_names()) : NOWHERE};
    if (grouping < 0 || (measure && query.measure < 0) || !cli_period(since, until) ||
        !cli_count("--submission", submission, 1, &query.filter.submission))
        return CLI_BAD_INPUT;
    if (measure_is_supply(query.measure))
        return cli_error(CLI_BAD_INPUT,
                         "%s is a supply of the fixture, and has no statistics; each unit's value "
                         "is in its report",
                         measure);
    return print_result(command, &options, &query);
}

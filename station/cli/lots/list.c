/* oledqc lots list: lists the lots on record. */
#include "reports/records/json.h"
#include "station/cli/lots/commands.h"
#include "station/cli/query.h"

static json_t *list_json(Store *store, const Query *query, GError **error)
{
    g_autoptr(GArray) lots = store_list_lots(store, &query->filter, error);
    json_t *array = lots ? json_array() : NULL;
    for (guint i = 0; lots && i < lots->len; i++)
        json_array_append_new(array, json_of_lot(&g_array_index(lots, Lot, i)));
    return array;
}

static CliStatus run(int argc, char **argv)
{
    return query_command_run(
        &(QueryCommand){.query = query_lots, .all_submissions = true, .json = list_json}, argc,
        argv);
}

const CliCommand lots_list_command = {
    .name = "list",
    .summary = "List the lots on record",
    .purpose = "Lists every submission of every lot, with its status. The options narrow the list.",
    .examples = {"oledqc lots list --part QG-2864KSWEG01 --since 2026-01-01"},
    .run = run,
};

#include "station/cli/options.h"

#include <stdio.h>

static bool is_date(const char *text)
{
    g_autofree char *midnight = g_strconcat(text, "T00:00:00Z", NULL);
    g_autoptr(GDateTime) time = g_date_time_new_from_iso8601(midnight, NULL);
    return time && g_regex_match_simple("^[0-9]{4}-[0-9]{2}-[0-9]{2}$", text, 0, 0);
}

static void show(const GArray *yields, bool as_json)
{
    json_auto_t *array = json_array();
    if (!as_json && yields->len > 0)
        printf("  tested   passed    yield%s\n",
               g_array_index(yields, Yield, 0).simulated ? "  (simulated)" : "");
    for (guint i = 0; i < yields->len; i++) {
        const Yield *y = &g_array_index(yields, Yield, i);
        const double share = (double)y->passed_first / (double)y->tested;
        if (as_json)
            json_array_append_new(array, json_pack("{ss sI sI sf sb}", "key", y->key, "tested",
                                                   (json_int_t)y->tested, "passed_first",
                                                   (json_int_t)y->passed_first, "yield", share,
                                                   "simulated", y->simulated));
        else
            printf("%8" G_GINT64_FORMAT " %8" G_GINT64_FORMAT " %6.2f %%  %s\n", y->tested,
                   y->passed_first, 100 * share, y->key);
    }
    if (as_json)
        cli_print_json(json_incref(array));
}

static CliStatus run(int argc, char **argv)
{
    g_auto(Options) options = {0};
    g_autofree char *by = NULL, *since = NULL;
    const GOptionEntry own[] = {
        {"by", 0, 0, G_OPTION_ARG_STRING, &by, "lot (default), part, supplier or month", "KEY"},
        {"since", 0, 0, G_OPTION_ARG_STRING, &since, "Units tested on or after this UTC day",
         "YYYY-MM-DD"},
        G_OPTION_ENTRY_NULL,
    };
    if (!options_parse(&options, WITH_PART | WITH_DATABASE, &argc, &argv, own, NULL, 0))
        return CLI_BAD_INPUT;
    const int grouping = cli_choose("--by", by ? by : "lot", yield_groupings);
    if (grouping < 0)
        return CLI_BAD_INPUT;
    if (since && !is_date(since))
        return cli_error(CLI_BAD_INPUT, "--since must be a date such as 2026-03-31");
    g_autoptr(GError) error = NULL;
    g_autoptr(Store) store = options_store(&options, &error);
    g_autoptr(GArray) yields =
        store ? store_yield(store, grouping, options.part, since, &error) : NULL;
    Part part;
    /* A part whose file is gone still has its history, but a slip in its name is an error. */
    if (!yields || (yields->len == 0 && options.part && !options_part(&options, &part, &error)))
        return cli_fail(error);
    show(yields, options.json);
    return CLI_OK;
}

const CliCommand cli_cmd_yield = {"First-pass yield by lot, part, supplier or month", run};

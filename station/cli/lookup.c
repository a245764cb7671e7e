#include "station/cli/lookup.h"

#include "config/src/plan_table.h"
#include "station/cli/cli.h"
#include "station/sampling/choice.h"

#include <string.h>

void lookup_entries(Lookup *l, GOptionEntry entries[LOOKUP_ENTRIES])
{
    const GOptionEntry own[LOOKUP_ENTRIES] = {
        {"lot-size", 0, 0, G_OPTION_ARG_STRING, &l->lot_size, "Units in the lot", "N"},
        {"aql", 0, 0, G_OPTION_ARG_STRING, &l->aql, "Acceptance quality limit", "A"},
        {"level", 0, 0, G_OPTION_ARG_STRING, &l->level, "S-1 to S-4, I, II (default) or III", "L"},
        {"severity", 0, 0, G_OPTION_ARG_STRING, &l->severity,
         "normal (default), tightened or reduced", "S"},
        {"standard", 0, 0, G_OPTION_ARG_STRING, &l->standard,
         "mil-std-105e (default) or iso-2859-1", "S"},
        {"scheme", 0, 0, G_OPTION_ARG_STRING, &l->scheme, "single (default) or double", "S"},
        {"table", 0, 0, G_OPTION_ARG_FILENAME, &l->table, "A company's own table", "FILE"},
        {"class", 0, 0, G_OPTION_ARG_STRING, &l->counted, "major (default) or minor", "C"},
    };
    memcpy(entries, own, sizeof own);
}

void lookup_clear(Lookup *l)
{
    char *const strings[] = {l->lot_size, l->aql,    l->level, l->severity,
                             l->standard, l->scheme, l->table, l->counted};
    for (size_t i = 0; i < G_N_ELEMENTS(strings); i++)
        g_free(strings[i]);
}

bool lookup_aql(const char *text, double *aql)
{
    char *rest = NULL;
    *aql = g_ascii_strtod(text, &rest);
    return (aql_index(*aql) >= 0 && !*rest) || cli_choose("--aql", "", aql_names) >= 0;
}

/* The table's rows as if the class asked for were the only one. */
static GArray *load_table(const char *path, int counted, GError **error)
{
    GArray *rows = plan_table_load(path, error);
    for (guint i = rows ? rows->len : 0; i-- > 0;) {
        PlanRow *row = &g_array_index(rows, PlanRow, i);
        if (row->counted == counted)
            row->counted = NOWHERE;
        else if (row->counted != NOWHERE)
            g_array_remove_index(rows, i);
    }
    return rows;
}

bool lookup_plan(const Lookup *l, Lot *lot)
{
    static const char *const schemes[] = {"single", "double", NULL};
    guint64 size = 0;
    double aql = 0;
    if (!l->lot_size || !g_ascii_string_to_unsigned(l->lot_size, 10, 1, UINT32_MAX, &size, NULL))
        return !cli_error(CLI_BAD_INPUT, "--lot-size must be a whole number from 1 to %u",
                          UINT32_MAX);
    const int level = cli_choose("--level", l->level ? l->level : "II", level_names),
              severity =
                  cli_choose("--severity", l->severity ? l->severity : "normal", severity_names),
              standard = cli_choose("--standard", l->standard ? l->standard : "mil-std-105e",
                                    standard_names),
              scheme = cli_choose("--scheme", l->scheme ? l->scheme : "single", schemes),
              counted = cli_choose("--class", l->counted ? l->counted : "major", counted_names);
    if (!lookup_aql(l->aql ? l->aql : "", &aql) || level < 0 || severity < 0 || standard < 0 ||
        scheme < 0 || counted < 0)
        return false;
    if (scheme == SCHEME_DOUBLE && (standard != STANDARD_105E || l->table))
        return !cli_error(CLI_BAD_INPUT, "only mil-std-105e has double plans here");
    g_autoptr(GError) error = NULL;
    g_autoptr(GArray) table = l->table ? load_table(l->table, counted, &error) : NULL;
    const Method method = {standard, level,      table ? SCHEME_TABLE : scheme,
                           false,    {aql, aql}, table};
    *lot = (Lot){.quantity = (uint32_t)size};
    return (!error && choice_make(lot, &method, (Severity[]){severity, severity}, &error)) ||
           !cli_fail(error);
}

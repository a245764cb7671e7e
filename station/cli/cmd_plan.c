#include "config/part.h"
#include "station/cli/cli.h"
#include "station/sampling/plan.h"

#include <stdio.h>

static int choose_aql(const char *text)
{
    char *rest = NULL;
    const int index = aql_index(g_ascii_strtod(text, &rest));
    return index < 0 || *rest ? cli_choose("--aql", "", aql_names) : index;
}

static CliStatus run(int argc, char **argv)
{
    g_autofree char *size = NULL, *aql_text = NULL, *level_text = NULL, *severity_text = NULL,
                    *standard_text = NULL;
    gboolean as_json = FALSE;
    const GOptionEntry options[] = {
        {"lot-size", 0, 0, G_OPTION_ARG_STRING, &size, "Units in the lot", "N"},
        {"aql", 0, 0, G_OPTION_ARG_STRING, &aql_text, "Acceptance quality limit", "A"},
        {"level", 0, 0, G_OPTION_ARG_STRING, &level_text, "S-1 to S-4, I, II (default) or III",
         "L"},
        {"severity", 0, 0, G_OPTION_ARG_STRING, &severity_text,
         "normal (default), tightened or reduced", "S"},
        {"standard", 0, 0, G_OPTION_ARG_STRING, &standard_text,
         "mil-std-105e (default) or iso-2859-1", "S"},
        {"json", 0, 0, G_OPTION_ARG_NONE, &as_json, "Print JSON", NULL},
        G_OPTION_ENTRY_NULL,
    };
    guint64 lot_size = 0;
    if (!cli_parse(&argc, &argv, options, NULL, 0))
        return CLI_BAD_INPUT;
    if (!size || !g_ascii_string_to_unsigned(size, 10, 1, UINT32_MAX, &lot_size, NULL))
        return cli_error(CLI_BAD_INPUT, "--lot-size must be a whole number from 1 to %u",
                         UINT32_MAX);
    const int aql = choose_aql(aql_text ? aql_text : "");
    const int level = cli_choose("--level", level_text ? level_text : "II", level_names);
    const int severity =
        cli_choose("--severity", severity_text ? severity_text : "normal", severity_names);
    const int standard =
        cli_choose("--standard", standard_text ? standard_text : "mil-std-105e", standard_names);
    if (aql < 0 || level < 0 || severity < 0 || standard < 0)
        return CLI_BAD_INPUT;
    const char letter = code_letter(lot_size, level);
    const Plan plan = plan_for(standard, severity, letter, aql);
    const int n = (int)MIN(plan.n, lot_size);
    if (as_json)
        cli_print_json(json_pack("{ss# ss# si si si}", "letter", &letter, 1, "plan_letter",
                                 &plan.letter, 1, "n", n, "ac", (int)plan.ac, "re", (int)plan.re));
    else
        printf("Letter %c, plan %c: sample %d, accept up to %u, reject from %u\n", letter,
               plan.letter, n, plan.ac, plan.re);
    return CLI_OK;
}

const CliCommand cli_cmd_plan = {"Look up a single sampling plan", run};

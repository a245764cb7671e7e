#include "reports/records/json.h"
#include "station/cli/cli.h"
#include "station/cli/lookup.h"

#include <stdio.h>

static CliStatus run(int argc, char **argv)
{
    g_auto(Lookup) lookup = {0};
    gboolean as_json = FALSE;
    GOptionEntry options[LOOKUP_ENTRIES + 2] = {
        [LOOKUP_ENTRIES] = {"json", 0, 0, G_OPTION_ARG_NONE, &as_json, "Print JSON", NULL}};
    Lot lot;
    lookup_entries(&lookup, options);
    if (!cli_parse(&argc, &argv, options, NULL, 0) || !lookup_plan(&lookup, &lot))
        return CLI_BAD_INPUT;
    const ClassPlan *plan = lot.plans;
    if (as_json) {
        json_t *object = json_pack("{ss#}", "letter", &lot.letter, 1);
        json_object_update_new(object, json_of_plan(plan));
        cli_print_json(object);
        return CLI_OK;
    }
    if (plan->letter != NO_LETTER)
        printf("Letter %c, plan %c: ", lot.letter, plan->letter);
    printf("sample %u, accept up to %u, reject from %u\n", plan->n, plan->ac, plan->re);
    if (plan->n2)
        printf("Between those, sample %u more; on both, accept up to %u, reject from %u\n",
               plan->n2, plan->ac2, plan->re2);
    return CLI_OK;
}

const CliCommand cli_cmd_plan = {"Look up a sampling plan", run};

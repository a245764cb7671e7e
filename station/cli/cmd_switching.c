#include "station/cli/options.h"
#include "station/lot/qa_actions.h"
#include "station/lot/switching_history.h"

#include <stdio.h>

static bool may_reduce(const Switching *switching)
{
    g_autofree char *refusal = switching_refusal(switching, ACTION_APPROVE, SWITCHING_WAIVED);
    return refusal == NULL;
}

static json_t *describe(const SwitchingHistory *history)
{
    json_t *object = json_object(), *classes = json_object(), *changes = json_array();
    for (int c = 0; c < CLASSES; c++) {
        const Switching *s = &history->classes[c];
        const bool scored = s->standard == STANDARD_ISO && s->state == SEVERITY_NORMAL;
        json_object_set_new(object, class_names[c], json_string(state_names[s->state]));
        json_object_set_new(classes, class_names[c],
                            json_pack("{ss si si so sb}", "reason", s->reason, "accepted_in_a_row",
                                      s->accepted_in_a_row, "rejected", s->rejected, "score",
                                      scored ? json_integer(s->score) : json_null(), "may_reduce",
                                      may_reduce(s)));
    }
    for (guint i = 0; i < history->changes->len; i++) {
        const Change *change = &g_array_index(history->changes, Change, i);
        json_array_append_new(changes,
                              json_pack("{ss ss ss ss}", "time", change->time, "class",
                                        class_names[change->counted], "state",
                                        state_names[change->state], "reason", change->reason));
    }
    json_object_update_new(object, json_pack("{si so so}", "lots", history->lots->len, "classes",
                                             classes, "changes", changes));
    return object;
}

static void print(const SwitchingHistory *history)
{
    for (guint i = 0; i < history->changes->len; i++) {
        const Change *change = &g_array_index(history->changes, Change, i);
        printf("%.10s  %s to %s: %s\n", change->time, class_names[change->counted],
               state_names[change->state], change->reason);
    }
    for (int c = 0; c < CLASSES; c++) {
        const Switching *s = &history->classes[c];
        printf("%s: %s", class_names[c], state_names[s->state]);
        if (s->state != STATE_DISCONTINUED)
            printf(", with %u rejected and the last %u accepted", s->rejected,
                   s->accepted_in_a_row);
        if (s->standard == STANDARD_ISO && s->state == SEVERITY_NORMAL)
            printf(", score %u", s->score);
        puts(may_reduce(s) ? "; QA may approve reduced inspection" : "");
    }
}

static CliStatus run(int argc, char **argv)
{
    static const char *const orders[] = {"approve", "normal", "restart", NULL};
    g_auto(Options) options = {0};
    g_autofree char *named = NULL, *class_name = NULL, *limit = NULL;
    gboolean waived = FALSE;
    const GOptionEntry own[] = {
        {"supplier", 0, 0, G_OPTION_ARG_STRING, &named, "By default the part's maker", "NAME"},
        {"class", 0, 0, G_OPTION_ARG_STRING, &class_name, "An order for major or minor alone", "C"},
        {"limit", 0, 0, G_OPTION_ARG_STRING, &limit,
         "For approve: the limit number of 105E's Table VIII", "N"},
        {"waive-limit", 0, 0, G_OPTION_ARG_NONE, &waived, "For approve: record that it is waived",
         NULL},
        G_OPTION_ENTRY_NULL,
    };
    if (!options_parse(&options, WITH_PART | WITH_DATABASE | WITH_SIGNATURE, &argc, &argv, own,
                       "[approve | normal | restart]", 1))
        return CLI_BAD_INPUT;
    uint32_t number = 0;
    const int order = argc > 1 ? cli_choose("the order", argv[1], orders) : 0,
              counted = class_name ? cli_choose("--class", class_name, counted_names) : NOWHERE;
    if (order < 0 || (class_name && counted < 0) || !cli_count("--limit", limit, 0, &number) ||
        (argc > 1 && !options_signed(&options)))
        return CLI_BAD_INPUT;
    if (argc == 1 && (limit || waived || class_name || options.name || options.reason))
        return cli_error(CLI_BAD_INPUT,
                         "those options belong to an order: approve, normal or restart");
    if (limit && (waived || !class_name))
        return cli_error(
            CLI_BAD_INPUT,
            "--limit is for one class's AQL: give it with --class, and without --waive-limit");
    g_autoptr(GError) error = NULL;
    Part part;
    g_autoptr(Store) store =
        options_part(&options, &part, &error) ? options_store(&options, &error) : NULL;
    if (!store)
        return cli_fail(error);
    const char *supplier = named ? named : part.maker, *value = waived  ? SWITCHING_WAIVED
                                                                : limit ? limit
                                                                        : "";
    const QaSignature qa = {store, options.name, options.reason};
    g_auto(SwitchingHistory) history = {0};
    if ((argc > 1 &&
         !qa_order(&qa, ACTION_APPROVE + order, part.name, supplier, counted, value, &error)) ||
        !switching_history_load(store, part.name, supplier, INT64_MAX, &history, &error))
        return cli_fail(error);
    if (history.lots->len == 0)
        cli_error(CLI_OK, "no lot of %s from %s is on record", part.name, supplier);
    if (options.json)
        cli_print_json(describe(&history));
    else
        print(&history);
    return CLI_OK;
}

const CliCommand cli_cmd_switching = {"A supplier's severity of inspection, and QA's orders on it",
                                      run};

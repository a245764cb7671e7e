/* oledqc switching: shows and changes a supplier's severity of inspection. */
#include "station/cli/options.h"
#include "station/lot/qa_actions.h"
#include "station/lot/switching_history.h"

#include <stdio.h>

static const char *const actions[] = {"approve", "normal", "restart", NULL};
/* The order that each of those words gives. */
static const Action orders[] = {ACTION_APPROVE, ACTION_NORMAL, ACTION_RESTART};

static bool may_reduce(const Switching *switching)
{
    g_autofree char *refusal = switching_refusal(switching, ACTION_APPROVE, SWITCHING_WAIVED);
    return refusal == NULL;
}

static json_t *json_of_history(const SwitchingHistory *history)
{
    json_t *object = json_object(), *classes = json_object(), *changes = json_array();
    for (int c = 0; c < CLASSES; c++) {
        const Switching *switching = &history->classes[c];
        const bool scored =
            switching->standard == STANDARD_ISO && switching->state == SEVERITY_NORMAL;
        json_object_set_new(object, class_names[c], json_string(state_names[switching->state]));
        json_object_set_new(classes, class_names[c],
                            json_pack("{ss si si so sb}", "reason", switching->reason,
                                      "accepted_in_a_row", switching->accepted_in_a_row, "rejected",
                                      switching->rejected, "score",
                                      scored ? json_integer(switching->score) : json_null(),
                                      "may_reduce", may_reduce(switching)));
    }
    for (guint i = 0; i < history->changes->len; i++) {
        const SwitchingChange *change = &g_array_index(history->changes, SwitchingChange, i);
        json_array_append_new(changes,
                              json_pack("{ss ss ss ss}", "time", change->time, "class",
                                        class_names[change->counted], "state",
                                        state_names[change->state], "reason", change->reason));
    }
    json_object_update_new(object, json_pack("{si so so}", "lots", history->lots->len, "classes",
                                             classes, "changes", changes));
    return object;
}

static void print_history(const SwitchingHistory *history)
{
    for (guint i = 0; i < history->changes->len; i++) {
        const SwitchingChange *change = &g_array_index(history->changes, SwitchingChange, i);
        printf("%.10s  %s to %s: %s\n", change->time, class_names[change->counted],
               state_names[change->state], change->reason);
    }
    for (int c = 0; c < CLASSES; c++) {
        const Switching *switching = &history->classes[c];
        printf("%s: %s", class_names[c], state_names[switching->state]);
        if (switching->state != STATE_DISCONTINUED)
            printf(", with %u rejected and the last %u accepted", switching->rejected,
                   switching->accepted_in_a_row);
        if (switching->standard == STANDARD_ISO && switching->state == SEVERITY_NORMAL)
            printf(", score %u", switching->score);
        puts(may_reduce(switching) ? "; QA may approve reduced inspection" : "");
    }
}

static CliStatus run(int argc, char **argv)
{
    g_auto(Options) options = {0};
    g_autofree char *given_supplier = NULL, *class_name = NULL, *limit = NULL;
    gboolean waived = FALSE;
    const GOptionEntry entries[] = {
        OPTION_TEXT("supplier", &given_supplier, "NAME",
                    "The supplier (default: the part's maker)"),
        OPTION_TEXT("class", &class_name, "C", "Apply the order to one class only: major or minor"),
        OPTION_TEXT("limit", &limit, "N",
                    "With approve: the limit number from Table VIII of MIL-STD-105E"),
        OPTION_FLAG("waive-limit", &waived, "With approve: record that the limit number is waived"),
        G_OPTION_ENTRY_NULL,
    };
    if (!options_parse(&options, WITH_PART | WITH_DATABASE | WITH_SIGNATURE, &argc, &argv, entries,
                       "[approve | normal | restart]", 1))
        return CLI_BAD_INPUT;
    uint32_t number = 0;
    const bool has_order = argc > 1;
    const int counted =
        class_name ? cli_choose("--class", class_name, counted_class_names) : NOWHERE;
    if ((class_name && counted < 0) || !cli_count("--limit", limit, 0, &number) ||
        (has_order && !options_require_signature(&options)))
        return CLI_BAD_INPUT;
    if (!has_order && (limit || waived || class_name || options.name || options.reason))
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
    const char *supplier = given_supplier ? given_supplier : part.maker;
    if (has_order) {
        const QaSignature qa = {store, options.name, options.reason};
        const Action order = orders[name_index(actions, argv[1])];
        const char *limit_number = limit ? limit : "";
        if (!qa_order_switching(&qa, order, part.name, supplier, counted,
                                waived ? SWITCHING_WAIVED : limit_number, &error))
            return cli_fail(error);
    }
    g_auto(SwitchingHistory) history = {0};
    if (!switching_history_load(store, part.name, supplier, INT64_MAX, &history, &error))
        return cli_fail(error);
    if (history.lots->len == 0)
        cli_note("no lot of %s from %s is on record", part.name, supplier);
    if (options.json)
        cli_print_json(json_of_history(&history));
    else
        print_history(&history);
    return CLI_OK;
}

const CliCommand cli_cmd_switching = {
    .name = "switching",
    .group = GROUP_QA,
    .summary = "Show a supplier's severity of inspection, or change it",
    .purpose = "Shows whether a supplier's lots of a part get normal, tightened or reduced "
               "inspection, and why. QA can 'approve' reduced inspection, return to 'normal', or "
               "'restart' inspection after it was discontinued.",
    .examples = {"oledqc switching --part QG-2864KSWEG01",
                 "oledqc switching approve --part QG-2864KSWEG01 --waive-limit --name 'Li Wei' "
                 "--reason 'Steady'"},
    .actions = actions,
    .run = run,
};

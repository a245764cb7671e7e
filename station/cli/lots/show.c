/* oledqc lots show: prints one lot with its attempts. */
#include "reports/records/json.h"
#include "reports/records/run_report.h"
#include "reports/records/waivers.h"
#include "reports/text/format.h"
#include "station/cli/lots/commands.h"
#include "station/cli/lots/named_lot.h"
#include "station/cli/print.h"

#include <stdio.h>

static CliStatus run(int argc, char **argv)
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
        const BurninRun *burnin = &g_array_index(report.runs, BurninRun, i);
        printf("Run %d, %s: %s\n", (int)burnin->id, burnin->profile, run_state(burnin));
    }
    for (guint row = 0; row < report.waivers->rows; row++) {
        g_autofree char *waiver = waivers_describe(report.waivers, row);
        puts(waiver);
    }
    return CLI_OK;
}

const CliCommand lots_show_command = {
    .name = "show",
    .summary = "Show one lot and its units",
    .purpose = "Shows a lot's plan, the result of every attempt, QA's decisions and the lot's "
               "burn-in runs.",
    .examples = {"oledqc lots show L1"},
    .run = run,
};

/* oledqc burnin show: prints one run. */
#include "reports/records/run_json.h"
#include "reports/records/run_report.h"
#include "reports/records/run_sheets.h"
#include "station/cli/burnin/commands.h"
#include "station/cli/burnin/run_helpers.h"
#include "station/cli/print.h"

#include <math.h>
#include <stdio.h>

/* Prints a table without its own mark of being simulated, and frees it. */
static void print_table(Sheet *sheet)
{
    sheet->simulated = -1;
    g_autofree char *text = sheet_as_text(sheet);
    printf("\n%s", text);
    sheet_free(sheet);
}

static void print_run(const RunReport *report)
{
    const BurninRun *run = &report->run;
    printf("Run %d%s: %s of %u %s: %s\n%s\n", (int)run->id, run->simulated ? " (simulated)" : "",
           report->profile.title, run->pieces, run->part, run_state(run), run->doing);
    if (run->delivery)
        printf("Lot %s, delivery %" G_GINT64_FORMAT ", from %s\n", run->lot, run->delivery,
               run->supplier);
    if (*run->trouble)
        printf("Problem:  %s\n", run->trouble);
    if (run->asking && run->answered != run->prompt)
        printf("When that is done: oledqc burnin confirm %d\n", (int)run->id);
    if (run->planned_s > 0)
        printf("Exposure: %.2f of %g h, with %.2f h left\n", run->exposure_s / 3600,
               run->planned_s / 3600, run_hours_left(run));
    if (run->site != NOWHERE && !isnan(run->celsius))
        printf("Rack: %.1f °C, %.0f %% RH, at %s\n", run->celsius, 100 * run->humidity, run->saved);
    print_table(sheet_of_stages(&report->profile));
    print_table(sheet_of_run_units(report));
    print_table(sheet_of_run_events(report->events, false));
}

static CliStatus status_of_run(const BurninRun *run)
{
    switch (run->result) {
    case RESULT_PASS:
        return CLI_OK;
    case RESULT_FAIL:
        return CLI_FAIL;
    default:
        return CLI_NO_VERDICT;
    }
}

static CliStatus run_show(int argc, char **argv)
{
    g_auto(Options) options = {0};
    g_autoptr(GError) error = NULL;
    g_auto(RunReport) report = {0};
    if (!options_parse(&options, WITH_DATABASE, &argc, &argv, NULL, "RUN", 1))
        return CLI_BAD_INPUT;
    /* The plant's run numbers are too large for burnin_run_number(), so it is called only to print
     * the error. */
    guint64 id = 0;
    if (!(argc > 1 && g_ascii_string_to_unsigned(argv[1], 10, 1, G_MAXINT64, &id, NULL)) &&
        !burnin_run_number(argc, argv))
        return CLI_BAD_INPUT;
    g_autoptr(Store) store = options_store(&options, &error);
    if (!store || !run_report_load(store, (int64_t)id, !options.json, &report, &error))
        return cli_fail(error);
    if (options.json)
        cli_print_json(json_of_run_report(&report));
    else
        print_run(&report);
    burnin_warn_if_no_service(&options, &report.run);
    return status_of_run(&report.run);
}

const CliCommand burnin_show_command = {
    .name = "show",
    .summary = "Show one run, with its units and events",
    .purpose = "Shows a run's state, stages, units and events. The exit status is 0 only if the "
               "run has passed.",
    .examples = {"oledqc burnin show 1"},
    .run = run_show,
};

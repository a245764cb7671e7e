/* Shows runs, from the database alone. */
#include "reports/records/runs.h"
#include "station/burnin/occupancy.h"
#include "station/burnin/scheduler.h"
#include "station/cli/burnin/burnin.h"

#include <math.h>
#include <stdio.h>

uint32_t burnin_operand(int argc, char **argv)
{
    uint32_t id = 0;
    if (argc < 2)
        cli_error(CLI_BAD_INPUT, "the run's number is needed; 'oledqc burnin list' lists them");
    else
        cli_count("the run's number", argv[1], 1, &id);
    return id;
}

static void warn_if_unserved(const Options *options, const BurninRun *run)
{
    const char *database = settings_database(&options->settings);
    if (run->phase != PHASE_DONE && g_file_test(database, G_FILE_TEST_EXISTS) &&
        !scheduler_is_running(database))
        cli_error(CLI_OK, "no 'oledqc service' is carrying the runs out");
}

CliStatus burnin_list(int argc, char **argv)
{
    g_auto(Options) options = {0};
    g_autoptr(GError) error = NULL;
    gboolean all = FALSE;
    const GOptionEntry own[] = {
        {"all", 0, 0, G_OPTION_ARG_NONE, &all, "Every closed run, and not the last 20", NULL},
        G_OPTION_ENTRY_NULL};
    if (!options_parse(&options, WITH_DATABASE | WITH_CSV, &argc, &argv, own, NULL, 0))
        return CLI_BAD_INPUT;
    g_autoptr(Store) store = options_store(&options, &error);
    g_autoptr(GArray) runs = store ? runs_list(store, all ? G_MAXINT32 : 20, &error) : NULL;
    if (!runs)
        return cli_fail(error);
    g_autoptr(Sheet) sheet = sheet_of_runs(runs);
    print_sheet(sheet, &options);
    if (runs->len > 0)
        warn_if_unserved(&options, &g_array_index(runs, BurninRun, 0));
    return CLI_OK;
}

static void print_table(Sheet *sheet)
{
    sheet->simulated = -1;
    g_autofree char *text = sheet_as_text(sheet);
    printf("\n%s", text);
    sheet_free(sheet);
}

static void print_run(const RunReport *r)
{
    const BurninRun *run = &r->run;
    printf("Run %d%s: %s of %u %s: %s\n%s\n", (int)run->id, run->simulated ? " (simulated)" : "",
           r->profile.title, run->pieces, run->part, run_state(run), run->doing);
    if (run->delivery)
        printf("Lot %s, delivery %" G_GINT64_FORMAT ", from %s\n", run->lot, run->delivery,
               run->supplier);
    if (*run->trouble)
        printf("Trouble: %s\n", run->trouble);
    if (run->asking && run->answered != run->prompt)
        printf("When that is done: oledqc burnin confirm %d\n", (int)run->id);
    if (run->planned_s > 0)
        printf("Exposure: %.2f of %g h, with %.2f h left\n", run->exposure_s / 3600,
               run->planned_s / 3600, run_hours_left(run));
    if (run->site != NOWHERE && !isnan(run->celsius))
        printf("Rack: %.1f °C, %.0f %% RH, at %s\n", run->celsius, 100 * run->humidity, run->saved);
    print_table(sheet_of_stages(&r->profile));
    print_table(sheet_of_run_units(r));
    print_table(sheet_of_run_events(r->events, false));
}

CliStatus burnin_show(int argc, char **argv)
{
    g_auto(Options) options = {0};
    g_autoptr(GError) error = NULL;
    g_auto(RunReport) report = {0};
    if (!options_parse(&options, WITH_DATABASE, &argc, &argv, NULL, "RUN", 1))
        return CLI_BAD_INPUT;
    guint64 id = 0;
    if (!(argc > 1 && g_ascii_string_to_unsigned(argv[1], 10, 1, G_MAXINT64, &id, NULL)) &&
        !burnin_operand(argc, argv))
        return CLI_BAD_INPUT;
    g_autoptr(Store) store = options_store(&options, &error);
    if (!store || !run_report_load(store, (int64_t)id, !options.json, &report, &error))
        return cli_fail(error);
    if (options.json)
        cli_print_json(json_of_run_report(&report));
    else
        print_run(&report);
    warn_if_unserved(&options, &report.run);
    return report.run.result == RESULT_PASS   ? CLI_OK
           : report.run.result == RESULT_FAIL ? CLI_FAIL
                                              : CLI_NO_VERDICT;
}

CliStatus burnin_rack(int argc, char **argv)
{
    g_auto(Options) options = {0};
    g_autoptr(GError) error = NULL;
    if (!options_parse(&options, WITH_DATABASE | WITH_CSV, &argc, &argv, NULL, NULL, 0))
        return CLI_BAD_INPUT;
    g_autoptr(Store) store = options_own_store(&options, &error);
    g_autoptr(Sheet) sheet = store ? occupancy_sheet(store, &options.settings, &error) : NULL;
    if (!sheet)
        return cli_fail(error);
    print_sheet(sheet, &options);
    return CLI_OK;
}

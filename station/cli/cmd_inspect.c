#include "reports/json.h"
#include "station/cli/options.h"
#include "station/cli/print.h"
#include "station/cli/prompt.h"
#include "station/core/inspection.h"

#include <stdio.h>
#include <string.h>

/* The simulated operator gives up after this many tries at one unit. */
#define SIM_TRIES 3

typedef struct {
    Inspection inspection;
    char **sim_units; /* "K:FAULT" */
    const char *operator_name;
    bool json;
} Run;

static uint32_t sample_of(const char *sim_unit)
{
    char *rest = NULL;
    const guint64 sample = g_ascii_strtoull(sim_unit, &rest, 10);
    return g_ascii_isdigit(*sim_unit) && *rest == ':' && sample <= UINT32_MAX ? (uint32_t)sample
                                                                              : 0;
}

static GStrv faults_of(const Run *run, uint32_t sample)
{
    g_autoptr(GStrvBuilder) faults = g_strv_builder_new();
    for (char **unit = run->sim_units; unit && *unit; unit++) {
        if (sample_of(*unit) == sample)
            g_strv_builder_add(faults, strchr(*unit, ':') + 1);
    }
    return g_strv_builder_end(faults);
}

/* Has the bench try every fault now, so that a slip in one does not leave a lot half done. */
static bool check_sim_units(Run *run, GError **error)
{
    const Lot *lot = &run->inspection.lot;
    for (char **unit = run->sim_units; unit && *unit; unit++) {
        const uint32_t sample = sample_of(*unit);
        if (!lot->simulated || sample < 1 || sample > lot_sample_size(lot)) {
            g_set_error(
                error, CONFIG_ERROR, 0,
                "--sim-unit needs a simulated fixture and K:FAULT, with K from 1 to %u; not '%s'",
                lot_sample_size(lot), *unit);
            return false;
        }
        g_auto(GStrv) faults = faults_of(run, sample);
        Findings seen = {0};
        if (!inspection_sim_load(&run->inspection, (const char *const *)faults, error) ||
            !rig_sim_look(&run->inspection.rig, &seen, error))
            return false;
    }
    return true;
}

static bool seat_unit(Run *run, uint32_t tries, Findings *seen, GError **error)
{
    Inspection *inspection = &run->inspection;
    Rig *rig = &inspection->rig;
    const uint32_t sample = inspection->lot.tested + 1;
    if (!inspection->lot.simulated)
        return prompt_load(&rig->part, sample, seen);
    g_auto(GStrv) faults = faults_of(run, sample);
    return tries < SIM_TRIES &&
           inspection_sim_load(inspection, (const char *const *)faults, error) &&
           (tries == 0 || rig_sim_reseat(rig, error)) && rig_sim_look(rig, seen, error);
}

/* Stops with the lot open when the operator does. */
static bool test_units(Run *run, GError **error)
{
    Inspection *inspection = &run->inspection;
    for (uint32_t tries = 0; inspection->lot.status == LOT_OPEN;) {
        Findings seen = {0};
        if (!seat_unit(run, tries, &seen, error))
            return *error == NULL;
        const Operator person = {.name = run->operator_name,
                                 .seen = &seen,
                                 .judge_picture = inspection->lot.simulated ? NULL : prompt_picture,
                                 .user = &inspection->rig.part};
        g_auto(Unit) unit = {0};
        if (!inspection_test(inspection, &person, &unit, error))
            return false;
        if (run->json)
            cli_print_json(json_of_unit(&unit));
        else
            print_unit_line(&unit);
        fflush(stdout);
        tries = unit.verdict == VERDICT_RETEST ? tries + 1 : 0;
    }
    return true;
}

static CliStatus inspect(Run *run, const Settings *settings, const LotRequest *request)
{
    g_autoptr(GError) error = NULL;
    g_auto(Report) report = {0};
    Inspection *inspection = &run->inspection;
    if (!inspection_check_name("operator", run->operator_name, &error) ||
        !inspection_prepare(inspection, settings, request, &error) ||
        !check_sim_units(run, &error) ||
        (inspection->lot.status == LOT_OPEN && !rig_open(&inspection->rig, &error)) ||
        !inspection_begin(inspection, &error) || !test_units(run, &error) ||
        !report_load(inspection->store, request->code, false, &report, &error))
        return cli_fail(error);
    if (run->json)
        cli_print_json(json_of_report(&report));
    else
        print_lot(&report.lot);
    if (report.lot.status == LOT_OPEN)
        return cli_error(CLI_NO_VERDICT, "stopped at sample %u; run the command again to resume",
                         report.lot.tested + 1);
    return report.lot.status == LOT_ACCEPTED ? CLI_OK : CLI_FAIL;
}

static CliStatus run_command(int argc, char **argv)
{
    g_auto(Options) options = {0};
    g_autofree char *code = NULL, *quantity_text = NULL, *supplier = NULL, *name = NULL;
    g_auto(GStrv) sim_units = NULL;
    const GOptionEntry own[] = {
        {"lot", 0, 0, G_OPTION_ARG_STRING, &code, "The lot's code", "LOT"},
        {"quantity", 0, 0, G_OPTION_ARG_STRING, &quantity_text, "Units in the lot", "N"},
        {"supplier", 0, 0, G_OPTION_ARG_STRING, &supplier, "By default the part's maker", "NAME"},
        {"operator", 0, 0, G_OPTION_ARG_STRING, &name, "By default station.ini's, or your login",
         "NAME"},
        {"sim-unit", 0, 0, G_OPTION_ARG_STRING_ARRAY, &sim_units, "A fault in the Kth sample",
         "K:FAULT"},
        G_OPTION_ENTRY_NULL,
    };
    guint64 quantity = 0;
    if (!options_parse(&options, WITH_PART | WITH_FIXTURE | WITH_DATABASE, &argc, &argv, own, NULL,
                       0))
        return CLI_BAD_INPUT;
    if (!code)
        return cli_error(CLI_BAD_INPUT, "--lot is needed");
    if (quantity_text &&
        !g_ascii_string_to_unsigned(quantity_text, 10, 1, INSPECTION_MAX_QUANTITY, &quantity, NULL))
        return cli_error(CLI_BAD_INPUT, "--quantity must be a whole number from 1 to %d",
                         INSPECTION_MAX_QUANTITY);
    const char *usual = settings_operator(&options.settings);
    const LotRequest request = {code, options.part, supplier, (uint32_t)quantity, options.bus};
    Run run = {.sim_units = sim_units, .operator_name = name ? name : usual, .json = options.json};
    const CliStatus status = inspect(&run, &options.settings, &request);
    inspection_end(&run.inspection);
    return status;
}

const CliCommand cli_cmd_inspect = {"Inspect a lot's sample, or resume it", run_command};

/* oledqc test: tests one module and stores nothing. */
#include "db/model/record_text.h"
#include "reports/records/json.h"
#include "station/cli/options.h"
#include "station/cli/print.h"
#include "station/cli/prompt.h"
#include "station/sim/sim_rig.h"
#include "station/unit/readiness.h"
#include "station/unit/visual_check.h"

#include <unistd.h>

/* Opens the rig, or loads the simulated module. Only bad input is an error here. If equipment is
 * missing, the test that follows gives a retest and names the cause. */
static bool prepare_rig(Rig *rig, int seed, char **faults, Findings *seen, GError **error)
{
    g_autoptr(GError) cause = NULL;
    if (settings_simulated(&rig->settings)) {
        if (sim_load_module(rig, seed, (const char *const *)faults, &cause))
            sim_inspect_module(rig, seen, &cause);
    } else if (faults) {
        g_set_error(&cause, INPUT_ERROR, 0, "faults need a simulated fixture");
    } else {
        rig_open(rig, &cause);
    }
    if (!cause || cli_status_of(cause) != CLI_BAD_INPUT)
        return true;
    g_propagate_error(error, g_steal_pointer(&cause));
    return false;
}

static CliStatus run(int argc, char **argv)
{
    g_auto(Options) options = {0};
    g_auto(GStrv) faults = NULL;
    g_autofree char *seen_text = NULL;
    int seed = 1;
    const GOptionEntry entries[] = {
        OPTION_TEXT("seen", &seen_text, "TEXT",
                    "What you saw in the visual check, or '' for a flawless module"),
        OPTION_SIM_FAULT(&faults),
        OPTION_INT("sim-seed", &seed, "N", "Choose another simulated module (default: 1)"),
        G_OPTION_ENTRY_NULL,
    };
    if (!options_parse(&options, WITH_PART | WITH_FIXTURE, &argc, &argv, entries, NULL, 0))
        return CLI_BAD_INPUT;
    g_autoptr(GError) error = NULL;
    g_auto(Rig) rig = {0};
    Findings seen = {0};
    if (!options_rig(&options, &rig, &error) ||
        (seen_text && !visual_check_parse(&rig.part, seen_text, &seen, &error)) ||
        !prepare_rig(&rig, seed, faults, &seen, &error))
        return cli_fail(error);
    const bool simulated = settings_simulated(&options.settings);
    const Operator person = {.name = settings_operator(&options.settings),
                             .seen = simulated || seen_text ? &seen : NULL,
                             .judge_picture =
                                 !simulated && isatty(STDIN_FILENO) ? prompt_picture : NULL,
                             .user = &rig.part};
    g_auto(Unit) unit;
    sequence_run(&rig, &person, &unit);
    /* Nothing is stored here, so the operator may declare a silent module dead without a socket
     * check. */
    if (unit.verdict == VERDICT_RETEST && unit.silent &&
        findings_have_kind(&seen, DEFECT_NO_DISPLAY)) {
        findings_add(&unit.findings,
                     finding_new(&rig.part, DEFECT_NO_DISPLAY, FOUND_BY_OPERATOR, FINDING_SEEN));
        unit.verdict = VERDICT_FAIL;
        record_set_text(unit.cause, sizeof unit.cause, CAUSE_NO_ANSWER);
    }
    if (rig.open && readiness_calibration_problem(&rig) && !options.settings.assurance.blocks)
        cli_note("%s", readiness_calibration_problem(&rig));
    if (options.json)
        cli_print_json(json_of_unit(&unit));
    else
        print_unit(&unit);
    return status_of_verdict(unit.verdict);
}

const CliCommand cli_cmd_test = {
    .name = "test",
    .group = GROUP_INSPECTION,
    .summary = "Test one module, and store nothing",
    .purpose = "Runs the whole test on the module in the socket, and prints its readings, defects "
               "and verdict. Nothing is stored.",
    .examples = {"oledqc test --part QG-2864KSWEG01",
                 "oledqc test --part QG-2864KSWEG01 --fixture sim --sim-fault missing-row=21"},
    .run = run,
};

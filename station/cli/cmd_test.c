/* oledqc test: tests one module and stores nothing. */
#include "db/model/record_text.h"
#include "reports/records/json.h"
#include "station/cli/options.h"
#include "station/cli/print.h"
#include "station/cli/prompt.h"
#include "station/sim/sim_rig.h"
#include "station/unit/readiness.h"
#include "station/unit/suspects.h"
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

static Operator operator_of(Rig *rig, const Findings *seen)
{
    Operator person = {.name = settings_operator(&rig->settings), .seen = seen};
    if (settings_simulated(&rig->settings)) {
        person.judge_mark = sim_judge_mark;
        person.user = rig;
    } else if (isatty(STDIN_FILENO)) {
        person.judge_picture = prompt_picture;
        person.judge_mark = prompt_mark;
        person.user = &rig->part;
    }
    return person;
}

/* Nothing is stored here, so a dark pixel needs no second chance unless a speck is seen on it. */
static void test_once(Rig *rig, const Operator *person, const Suspects *earlier, Unit *unit)
{
    sequence_run(rig, person, unit);
    for (uint32_t i = 0; i < unit->findings.count; i++) {
        if (unit->findings.at[i].doubt == DOUBT_DUST)
            unit->findings.at[i].doubt = DOUBT_NONE;
    }
    suspects_review(earlier, unit);
}

static bool suspects_contact(const Unit *unit)
{
    for (uint32_t i = 0; i < unit->findings.count; i++) {
        if (finding_is_suspect(&unit->findings.at[i]) &&
            unit->findings.at[i].doubt == DOUBT_CONTACT)
            return unit->verdict == VERDICT_RETEST;
    }
    return false;
}

/* With `again`, the module has been cleaned and seated again, so every defect counts. Otherwise the
 * simulated operator answers a bad contact with one reseat. */
static void test_module(Rig *rig, const Operator *person, bool again, Unit *unit)
{
    const bool simulated = settings_simulated(&rig->settings);
    Suspects earlier = {0};
    if (again) {
        if (simulated)
            sim_reseat_module(rig, NULL);
        sequence_run(rig, person, unit);
        return;
    }
    test_once(rig, person, &earlier, unit);
    if (simulated && suspects_contact(unit) && sim_reseat_module(rig, NULL)) {
        suspects_follow(&earlier, unit);
        unit_clear(unit);
        test_once(rig, person, &earlier, unit);
    }
    if (unit->verdict == VERDICT_RETEST && suspects_are_among(&unit->findings))
        cli_note("give --again for the next test of this module, so that the defect counts if it "
                 "is still there");
}

static CliStatus run(int argc, char **argv)
{
    g_auto(Options) options = {0};
    g_auto(GStrv) faults = NULL;
    g_autofree char *seen_text = NULL;
    int seed = 1;
    gboolean again = FALSE, side_light = FALSE;
    const GOptionEntry entries[] = {
        OPTION_TEXT("seen", &seen_text, "TEXT",
                    "What you saw in the visual check, or '' for a flawless module"),
        OPTION_FLAG("again", &again,
                    "The module has been cleaned and seated again, so every defect counts"),
        OPTION_FLAG("side-light", &side_light, "Use the side light, whatever station.ini says"),
        OPTION_SIM_FAULT(&faults),
        OPTION_INT("sim-seed", &seed, "N", "Choose another simulated module (default: 1)"),
        G_OPTION_ENTRY_NULL,
    };
    if (!options_parse(&options, WITH_PART | WITH_FIXTURE, &argc, &argv, entries, NULL, 0))
        return CLI_BAD_INPUT;
    options.settings.side_light |= side_light;
    g_autoptr(GError) error = NULL;
    g_auto(Rig) rig = {0};
    Findings seen = {0};
    if (!options_rig(&options, &rig, &error) ||
        (seen_text && !visual_check_parse(&rig.part, seen_text, &seen, &error)) ||
        !prepare_rig(&rig, seed, faults, &seen, &error))
        return cli_fail(error);
    const bool simulated = settings_simulated(&options.settings);
    const Operator person = operator_of(&rig, simulated || seen_text ? &seen : NULL);
    g_auto(Unit) unit;
    test_module(&rig, &person, again, &unit);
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

/* oledqc calibrate: calibrates the fixture's ranges. */
#include "station/cli/calibrate/steps.h"
#include "station/cli/options.h"
#include "station/unit/readiness.h"

#include <stdio.h>

static bool calibrate(Rig *rig, const char *name, const char *reference, const char *const *faults,
                      StepResult *results, GError **error)
{
    Calibration calibration = rig->calibration;
    if (!calibrate_take_steps(rig, faults, &calibration, results, error))
        return false;
    char now[RECORD_TIME];
    record_now(now);
    g_strlcpy(calibration.date, now, sizeof calibration.date);
    g_strlcpy(calibration.name, name, sizeof calibration.name);
    g_strlcpy(calibration.reference, reference, sizeof calibration.reference);
    rig->calibration = calibration;
    if (!calibration_write(&rig->fixture, &rig->calibration, error))
        return false;
    /* The fixture keeps two copies, and one write repairs only one of them. */
    if (rig->calibration.damaged)
        return calibration_write(&rig->fixture, &rig->calibration, error);
    return true;
}

/* `results` is NULL if the calibration is only shown. */
static json_t *json_of_calibration(const Rig *rig, const StepResult *results)
{
    const Calibration *calibration = &rig->calibration;
    json_t *gains = json_object(), *lights = json_array(), *steps = json_array();
    for (size_t i = 0; i < REFERENCE_STEPS; i++) {
        const ReferenceStep *step = &reference_steps[i];
        json_object_set_new(gains, step->name, json_real(calibrate_gain(calibration, step)));
        if (results)
            json_array_append_new(steps,
                                  json_pack("{ss sf sf sf}", "range", step->name, "truth",
                                            results[i].truth, "as_found", results[i].as_found,
                                            "gain", results[i].truth / results[i].read));
    }
    for (const LightCalibration *light = calibration->lights;
         light < calibration->lights + calibration->light_count; light++)
        json_array_append_new(lights, json_pack("{ss ss s[fff]}", "part", light->part, "date",
                                                light->date, "per_count", light->per_count[0],
                                                light->per_count[1], light->per_count[2]));
    return json_pack("{ss? ss ss so so so ss? sb}", "date",
                     *calibration->date ? calibration->date : NULL, "operator", calibration->name,
                     "reference", calibration->reference, "gains", gains, "lights", lights, "steps",
                     steps, "trouble", readiness_calibration_problem(rig), "simulated",
                     rig->fixture.bench != NULL);
}

/* `results` is NULL if the calibration is only shown. */
static void print_calibration(const Rig *rig, const StepResult *results)
{
    const Calibration *calibration = &rig->calibration;
    if (*calibration->date)
        printf("Calibrated on %s by %s against %s\n", calibration->date, calibration->name,
               calibration->reference);
    for (size_t i = 0; *calibration->date && i < REFERENCE_STEPS; i++) {
        printf("  %-12s gain %.5f", reference_steps[i].name,
               calibrate_gain(calibration, &reference_steps[i]));
        if (results)
            printf(", found %+.2f %% off", 100 * (results[i].as_found / results[i].truth - 1));
        putchar('\n');
    }
    for (const LightCalibration *light = calibration->lights;
         light < calibration->lights + calibration->light_count; light++)
        printf("Light of %s: %s\n", light->part, light->date);
    if (readiness_calibration_problem(rig))
        cli_note("%s", readiness_calibration_problem(rig));
    if (rig->fixture.bench)
        puts("Simulated: each command gets a new bench, which keeps no calibration.");
}

static CliStatus run(int argc, char **argv)
{
    g_auto(Options) options = {0};
    g_autofree char *given = NULL, *reference = NULL;
    g_auto(GStrv) faults = NULL;
    gboolean show = FALSE;
    const GOptionEntry entries[] = {
        OPTION_TEXT("reference", &reference, "TEXT",
                    "The meter or loads that are used, with their certificate"),
        OPTION_TEXT("operator", &given, "NAME",
                    "Who calibrates (default: from station.ini, or your login name)"),
        OPTION_FLAG("show", &show, "Only show the calibration that the fixture holds"),
        OPTION_TEXT("fixture", &options.fixture, "F",
                    "The fixture: sim, sim-avr, auto or a serial port"),
        OPTION_LIST("sim-fault", &faults, "FAULT",
                    "Give the bench a fault, such as coarse-gain=1.02"),
        G_OPTION_ENTRY_NULL,
    };
    if (!options_parse(&options, 0, &argc, &argv, entries, NULL, 0))
        return CLI_BAD_INPUT;
    const bool simulated = settings_simulated(&options.settings);
    const char *name = given ? given : settings_operator(&options.settings);
    if (faults && !simulated)
        return cli_error(CLI_BAD_INPUT, "faults need a simulated fixture");
    if (!reference && simulated)
        reference = g_strdup("the bench's loads");
    if (!show && !reference)
        return cli_error(CLI_BAD_INPUT, "--reference is needed, for the record");
    g_autoptr(GError) error = NULL;
    if (!show && (!record_check_text("operator", name, RECORD_TEXT, &error) ||
                  !record_check_text("reference", reference, RECORD_TEXT, &error)))
        return cli_fail(error);
    g_auto(Rig) rig = {0};
    options.settings.camera = "none";
    if (!options_any_rig(&options, &rig, &error) || !rig_open(&rig, &error))
        return cli_fail(error);
    StepResult results[REFERENCE_STEPS] = {0};
    if (!show && !calibrate(&rig, name, reference, (const char *const *)faults, results, &error))
        return cli_fail(error);
    if (options.json)
        cli_print_json(json_of_calibration(&rig, show ? NULL : results));
    else
        print_calibration(&rig, show ? NULL : results);
    return show && readiness_calibration_problem(&rig) ? CLI_NO_VERDICT : CLI_OK;
}

const CliCommand cli_cmd_calibrate = {
    .name = "calibrate",
    .group = GROUP_SETUP,
    .summary = "Calibrate the fixture against reference loads or a meter",
    .purpose = "Asks for a reference load on each range in turn, and stores the corrections in the "
               "fixture.",
    .examples = {"oledqc calibrate --reference 'Meter 4711, certificate 2026-17'",
                 "oledqc calibrate --show"},
    .run = run,
};

/* oledqc light: calibrates the light sensor for one part. */
#include "station/cli/options.h"
#include "station/sim/sim_rig.h"
#include "station/unit/optical.h"

#include <math.h>
#include <stdio.h>

/* A larger change from the stored calibration is more likely a typing error than drift. */
#define MAX_CHANGE_SHARE 0.1
/* No OLED module comes near this luminance, in cd/m2. */
#define MAX_LUMINANCE 1e6

/* Stores the factors in the fixture. A damaged calibration is not overwritten, because that would
 * hide the damage. Old firmware cannot store them, so the user then copies the printed line into
 * station.ini. */
static bool store_factors(Rig *rig, const double per_count[3], GError **error)
{
    const LightCalibration *stored = calibration_light(&rig->calibration, rig->part.name);
    g_autoptr(GError) cause = NULL;
    if (rig->fixture.bench) {
        cli_note("simulated: nothing is kept, and these figures suit no real fixture");
        return true;
    }
    for (int c = 0; stored && c < 3; c++) {
        if (fabs(per_count[c] / stored->per_count[c] - 1) > MAX_CHANGE_SHARE)
            return input_error(
                error,
                "that would change the calibration of %s by %+.0f %%; check the figures, and if "
                "the sensor has been moved, run 'oledqc light --forget' first",
                stored->date, 100 * (per_count[c] / stored->per_count[c] - 1));
    }
    if (!calibration_set_light(&rig->calibration, rig->part.name, per_count, error))
        return false;
    if (rig->calibration.damaged)
        return device_fail(error,
                           "the fixture's calibration is damaged; run 'oledqc calibrate' first");
    if (calibration_write(&rig->fixture, &rig->calibration, &cause))
        cli_note("the fixture keeps this, with today's date%s",
                 pairs_find(&rig->settings.lights, rig->part.name)
                     ? "; take the part's line out of [light] in station.ini, which overrides it"
                     : "");
    else if (rig->fixture.outcome == OUTCOME_UNKNOWN_MESSAGE)
        cli_note("the firmware is too old to keep this; put it in station.ini");
    else
        return device_fail(error, "%s", cause->message);
    return true;
}

static CliStatus forget_part(Options *options)
{
    g_autoptr(GError) error = NULL;
    g_auto(Rig) rig = {0};
    Calibration *calibration = &rig.calibration;
    options->settings.camera = "none";
    if (!options_rig(options, &rig, &error) || !rig_open(&rig, &error))
        return cli_fail(error);
    const LightCalibration *stored = calibration_light(calibration, rig.part.name);
    if (!stored || calibration->damaged)
        return cli_error(CLI_BAD_INPUT, "the fixture keeps no valid calibration of %s",
                         rig.part.name);
    calibration->lights[stored - calibration->lights] =
        calibration->lights[--calibration->light_count];
    return calibration_write(&rig.fixture, calibration, &error) ? CLI_OK : cli_fail(error);
}

static CliStatus run(int argc, char **argv)
{
    g_auto(Options) options = {0};
    double luminance = 0, x = 0, y = 0;
    gboolean print_only = FALSE, forget = FALSE;
    const GOptionEntry entries[] = {
        OPTION_DOUBLE("luminance", &luminance, "L",
                      "The module's luminance by the colorimeter, in cd/m2"),
        OPTION_DOUBLE("cie-x", &x, "X", "The module's CIE 1931 x by the colorimeter"),
        OPTION_DOUBLE("cie-y", &y, "Y", "The module's CIE 1931 y by the colorimeter"),
        OPTION_FLAG("print-only", &print_only,
                    "Print the result, and do not store it in the fixture"),
        OPTION_FLAG("forget", &forget, "Only remove the part's light calibration from the fixture"),
        G_OPTION_ENTRY_NULL,
    };
    if (!options_parse(&options, WITH_PART | WITH_FIXTURE, &argc, &argv, entries, NULL, 0))
        return CLI_BAD_INPUT;
    if (forget)
        return forget_part(&options);
    if (!(luminance > 0 && luminance < MAX_LUMINANCE && x > 0 && y > 0 && x + y < 1))
        return cli_error(CLI_BAD_INPUT, "give --luminance, --cie-x and --cie-y as a colorimeter "
                                        "read them from the seated module");
    g_autoptr(GError) error = NULL;
    g_auto(Rig) rig = {0};
    double per_count[3];
    options.settings.camera = "none";
    if (!options_rig(&options, &rig, &error) ||
        (settings_simulated(&options.settings) && !sim_load_module(&rig, 1, NULL, &error)) ||
        !optical_calibrate(&rig, luminance, x, y, per_count, &error) ||
        (!print_only && !store_factors(&rig, per_count, &error)))
        return cli_fail(error);
    if (options.json)
        cli_print_json(json_pack("{ss s[fff]}", "part", rig.part.name, "per_count", per_count[0],
                                 per_count[1], per_count[2]));
    else
        printf("[light]\n%s = %.5g, %.5g, %.5g\n", rig.part.name, per_count[0], per_count[1],
               per_count[2]);
    return CLI_OK;
}

const CliCommand cli_cmd_light = {
    .name = "light",
    .group = GROUP_SETUP,
    .summary = "Calibrate the light sensor on a module of known luminance",
    .purpose = "Lights the module in the socket, compares the sensor's reading with a "
               "colorimeter's, and stores the result for that part in the fixture.",
    .examples = {"oledqc light --part QG-2864KSWEG01 --luminance 120 --cie-x 0.29 --cie-y 0.31"},
    .run = run,
};

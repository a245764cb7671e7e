#include "station/cli/options.h"
#include "station/sim/sim_rig.h"
#include "station/unit/optical.h"

#include <math.h>
#include <stdio.h>

#define USUAL_CHANGE 0.1

/* Writing would hide the damage, and older firmware keeps nothing; the line that is printed then
 * serves. */
static bool keep(Rig *rig, const double k[3], GError **error)
{
    const LightCalibration *kept = calibration_light(&rig->calibration, rig->part.name);
    g_autoptr(GError) cause = NULL;
    if (rig->fixture.bench)
        return !cli_error(CLI_OK,
                          "simulated: nothing is kept, and these figures suit no real fixture");
    for (int c = 0; kept && c < 3; c++) {
        if (fabs(k[c] / kept->per_count[c] - 1) > USUAL_CHANGE)
            return input_error(
                error,
                "that would change the calibration of %s by %+.0f %%; check the figures, and if "
                "the sensor has been moved, run 'oledqc light --forget' first",
                kept->date, 100 * (k[c] / kept->per_count[c] - 1));
    }
    if (!calibration_set_light(&rig->calibration, rig->part.name, k, error))
        return false;
    if (rig->calibration.damaged)
        return device_fail(error,
                           "the fixture's calibration is damaged; run 'oledqc calibrate' first");
    if (calibration_write(&rig->fixture, &rig->calibration, &cause))
        cli_error(CLI_OK, "the fixture keeps this, with today's date%s",
                  pairs_find(&rig->settings.lights, rig->part.name)
                      ? "; take the part's line out of [light] in station.ini, which overrides it"
                      : "");
    else if (rig->fixture.outcome == OUTCOME_UNKNOWN_MESSAGE)
        cli_error(CLI_OK, "the firmware is too old to keep this; put it in station.ini");
    else
        return device_fail(error, "%s", cause->message);
    return true;
}

static CliStatus forget_part(Options *options)
{
    g_autoptr(GError) error = NULL;
    g_auto(Rig) rig = {0};
    Calibration *c = &rig.calibration;
    options->settings.camera = "none";
    if (!options_rig(options, &rig, &error) || !rig_open(&rig, &error))
        return cli_fail(error);
    const LightCalibration *kept = calibration_light(c, rig.part.name);
    if (!kept || c->damaged)
        return cli_error(CLI_BAD_INPUT, "the fixture keeps no sound calibration of %s",
                         rig.part.name);
    c->lights[kept - c->lights] = c->lights[--c->light_count];
    return calibration_write(&rig.fixture, c, &error) ? CLI_OK : cli_fail(error);
}

static CliStatus run(int argc, char **argv)
{
    g_auto(Options) options = {0};
    double luminance = 0, x = 0, y = 0;
    gboolean print_only = FALSE, forget = FALSE;
    const GOptionEntry own[] = {
        {"luminance", 0, 0, G_OPTION_ARG_DOUBLE, &luminance, "The seated module's, in cd/m2", "L"},
        {"cie-x", 0, 0, G_OPTION_ARG_DOUBLE, &x, "Its CIE 1931 x", "X"},
        {"cie-y", 0, 0, G_OPTION_ARG_DOUBLE, &y, "Its CIE 1931 y", "Y"},
        {"print-only", 0, 0, G_OPTION_ARG_NONE, &print_only, "Leave the fixture's memory as it is",
         NULL},
        {"forget", 0, 0, G_OPTION_ARG_NONE, &forget, "Only take the part out of that memory", NULL},
        G_OPTION_ENTRY_NULL,
    };
    if (!options_parse(&options, WITH_PART | WITH_FIXTURE, &argc, &argv, own, NULL, 0))
        return CLI_BAD_INPUT;
    if (forget)
        return forget_part(&options);
    if (!(luminance > 0 && luminance < 1e6 && x > 0 && y > 0 && x + y < 1))
        return cli_error(CLI_BAD_INPUT, "give --luminance, --cie-x and --cie-y as a colorimeter "
                                        "read them from the seated module");
    g_autoptr(GError) error = NULL;
    g_auto(Rig) rig = {0};
    double k[3];
    options.settings.camera = "none";
    if (!options_rig(&options, &rig, &error) ||
        (settings_simulated(&options.settings) && !sim_load_module(&rig, 1, NULL, &error)) ||
        !optical_calibrate(&rig, luminance, x, y, k, &error) ||
        (!print_only && !keep(&rig, k, &error)))
        return cli_fail(error);
    if (options.json)
        cli_print_json(
            json_pack("{ss s[fff]}", "part", rig.part.name, "per_count", k[0], k[1], k[2]));
    else
        printf("[light]\n%s = %.5g, %.5g, %.5g\n", rig.part.name, k[0], k[1], k[2]);
    return CLI_OK;
}

const CliCommand cli_cmd_light = {"Calibrate the light sensor on a module of known luminance", run};

#include "station/cli/options.h"
#include "station/core/optical.h"

#include <stdio.h>

static CliStatus run(int argc, char **argv)
{
    g_auto(Options) options = {0};
    double luminance = 0, x = 0, y = 0;
    const GOptionEntry own[] = {
        {"luminance", 0, 0, G_OPTION_ARG_DOUBLE, &luminance, "The seated module's, in cd/m2", "L"},
        {"cie-x", 0, 0, G_OPTION_ARG_DOUBLE, &x, "Its CIE 1931 x", "X"},
        {"cie-y", 0, 0, G_OPTION_ARG_DOUBLE, &y, "Its CIE 1931 y", "Y"},
        G_OPTION_ENTRY_NULL,
    };
    if (!options_parse(&options, WITH_PART | WITH_FIXTURE, &argc, &argv, own, NULL, 0))
        return CLI_BAD_INPUT;
    if (!(luminance > 0 && luminance < 1e6 && x > 0 && y > 0 && x + y < 1))
        return cli_error(CLI_BAD_INPUT, "give --luminance, --cie-x and --cie-y as a colorimeter "
                                        "read them from the seated module");
    g_autoptr(GError) error = NULL;
    g_auto(Rig) rig = {0};
    double k[3];
    options.settings.camera = "none";
    if (!options_rig(&options, &rig, &error) ||
        (settings_simulated(&options.settings) && !rig_sim_load(&rig, 1, NULL, &error)) ||
        !optical_calibrate(&rig, luminance, x, y, k, &error))
        return cli_fail(error);
    if (options.json)
        cli_print_json(
            json_pack("{ss s[fff]}", "part", rig.part.name, "per_count", k[0], k[1], k[2]));
    else
        printf("[light]\n%s = %.5g, %.5g, %.5g\n", rig.part.name, k[0], k[1], k[2]);
    return CLI_OK;
}

const CliCommand cli_cmd_light = {"Calibrate the light sensor on a module of known luminance", run};

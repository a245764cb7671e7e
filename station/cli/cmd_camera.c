#include "db/sqlite/output.h"
#include "patterns/image/flat.h"
#include "reports/records/json.h"
#include "station/cli/camera_check.h"
#include "station/cli/options.h"
#include "station/sim/sim_rig.h"
#include "station/unit/pattern_test.h"

#include <stdio.h>
#include <string.h>

/* Bands fall elsewhere in each shot, and even out over these. */
#define FLAT_SHOTS 12

static CliStatus flat(Rig *rig, const char *path, bool as_json)
{
    g_autoptr(GError) error = NULL;
    g_auto(Plane) mean = plane_new(rig->part.width, rig->part.height);
    for (int shot = 0; shot < FLAT_SHOTS; shot++) {
        g_auto(PatternTest) pattern_test = {0};
        const Analysis *analysis = &pattern_test.analysis;
        if (!pattern_test_run_alone(&pattern_test, rig, &error))
            return cli_fail(error);
        /* The lens may make a good module look un-uniform; nothing else is excused. */
        if (analysis->trouble ||
            analysis->findings.count > findings_have_kind(&analysis->findings, DEFECT_UN_UNIFORM))
            return cli_error(CLI_NO_VERDICT, "%s",
                             analysis->trouble ? analysis->trouble
                                               : "this module has defects; seat a flawless one");
        for (int32_t i = 0; i < plane_size(mean); i++)
            mean.at[i] += analysis->luminance.at[i] / FLAT_SHOTS;
    }
    g_autoptr(GBytes) png = flat_make(&rig->part, mean);
    g_autofree char *absolute = g_canonicalize_filename(path, NULL),
                    *shown = g_filename_display_name(absolute);
    if (!output_save(png, path, &error))
        return cli_fail(error);
    if (as_json)
        cli_print_json(json_pack("{ss ss}", "part", rig->part.name, "flat", shown));
    else
        printf("[flat]\n%s = %s\n", rig->part.name, shown);
    return CLI_OK;
}

static CliStatus run(int argc, char **argv)
{
    g_auto(Options) options = {0};
    g_auto(GStrv) faults = NULL;
    g_autofree char *out = NULL;
    int repeats = 1;
    const GOptionEntry own[] = {
        {"repeat", 0, 0, G_OPTION_ARG_INT, &repeats, "Check this often, while you adjust", "N"},
        {"out", 0, 0, G_OPTION_ARG_FILENAME, &out, "The flat field to write", "FILE.png"},
        {"sim-fault", 0, 0, G_OPTION_ARG_STRING_ARRAY, &faults, "A fault for the bench", "FAULT"},
        G_OPTION_ENTRY_NULL,
    };
    if (!options_parse(&options, WITH_PART | WITH_FIXTURE, &argc, &argv, own, "check | flat", 1))
        return CLI_BAD_INPUT;
    const bool checking = argc == 2 && strcmp(argv[1], "check") == 0;
    if (!checking &&
        !(argc == 2 && strcmp(argv[1], "flat") == 0 && out && g_str_has_suffix(out, ".png")))
        return cli_error(CLI_BAD_INPUT, "expected 'camera check' or 'camera flat --out FILE.png'");
    if (g_strcmp0(options.settings.camera, "none") == 0)
        return cli_error(CLI_BAD_INPUT, "the camera is set to none");
    g_autoptr(GError) error = NULL;
    g_auto(Rig) rig = {0};
    options.settings.flats.count = checking ? options.settings.flats.count : 0;
    if (!options_rig(&options, &rig, &error) ||
        (settings_simulated(&options.settings) &&
         !sim_load_module(&rig, 1, (const char *const *)faults, &error)))
        return cli_fail(error);
    return checking ? camera_check(&rig, repeats, options.json) : flat(&rig, out, options.json);
}

const CliCommand cli_cmd_camera = {"Set the camera up on a good module", run};

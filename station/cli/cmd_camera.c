/* oledqc camera: checks the camera, or makes its flat field. */
#include "station/cli/camera/check.h"
#include "station/cli/camera/flat.h"
#include "station/cli/options.h"
#include "station/sim/sim_rig.h"

enum {
    CAMERA_ACTION_CHECK,
    CAMERA_ACTION_FLAT
};

static const char *const actions[] = {
    [CAMERA_ACTION_CHECK] = "check", [CAMERA_ACTION_FLAT] = "flat", NULL};

static CliStatus run(int argc, char **argv)
{
    g_auto(Options) options = {0};
    g_auto(GStrv) faults = NULL;
    g_autofree char *out = NULL;
    int repeats = 1;
    const GOptionEntry entries[] = {
        OPTION_INT("repeat", &repeats, "N",
                   "With check: check N times, while you adjust the camera"),
        OPTION_FILE("out", &out, "FILE.png", "With flat: the flat field to write"),
        OPTION_SIM_FAULT(&faults),
        G_OPTION_ENTRY_NULL,
    };
    if (!options_parse(&options, WITH_PART | WITH_FIXTURE, &argc, &argv, entries, "check | flat",
                       1))
        return CLI_BAD_INPUT;
    const bool checking = argc == 2 && name_index(actions, argv[1]) == CAMERA_ACTION_CHECK;
    const bool making_flat = argc == 2 && out && g_str_has_suffix(out, ".png");
    if (!checking && !making_flat)
        return cli_error(CLI_BAD_INPUT, "expected 'camera check' or 'camera flat --out FILE.png'");
    if (g_strcmp0(options.settings.camera, "none") == 0)
        return cli_error(CLI_BAD_INPUT, "the camera is set to none");
    g_autoptr(GError) error = NULL;
    g_auto(Rig) rig = {0};
    /* A new flat field is measured without the old one. */
    if (!checking)
        options.settings.flats.count = 0;
    if (!options_rig(&options, &rig, &error) ||
        (settings_simulated(&options.settings) &&
         !sim_load_module(&rig, 1, (const char *const *)faults, &error)))
        return cli_fail(error);
    return checking ? camera_check(&rig, repeats, options.json)
                    : camera_write_flat(&rig, out, options.json);
}

const CliCommand cli_cmd_camera = {
    .name = "camera",
    .group = GROUP_SETUP,
    .summary = "Set up the camera on a good module",
    .purpose =
        "Seat a flawless module first. 'check' judges the camera's scale, focus and exposure, and "
        "measures its response. 'flat' writes a flat field that corrects the lens's shading.",
    .examples = {"oledqc camera check --part QG-2864KSWEG01",
                 "oledqc camera flat --part QG-2864KSWEG01 --out flat.png"},
    .actions = actions,
    .run = run,
};

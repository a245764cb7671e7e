#include "station/cli/camera/flat.h"

#include "db/sqlite/output.h"
#include "patterns/flat.h"
#include "station/unit/pattern_test.h"

#include <stdio.h>

/* The scan's bands lie elsewhere in each photograph, and average out over this many. */
#define FLAT_SHOTS 12

/* The lens's shading can make a good module look un-uniform, so that one finding is allowed. */
static bool has_defects(const Findings *findings)
{
    const uint32_t allowed = findings_have_kind(findings, DEFECT_UN_UNIFORM) ? 1 : 0;
    return findings->count > allowed;
}

CliStatus camera_write_flat(Rig *rig, const char *path, bool as_json)
{
    g_autoptr(GError) error = NULL;
    g_auto(Plane) mean = plane_new(rig->part.width, rig->part.height);
    for (int shot = 0; shot < FLAT_SHOTS; shot++) {
        g_auto(PatternTest) pattern_test = {0};
        const Analysis *analysis = &pattern_test.analysis;
        if (!pattern_test_run_alone(&pattern_test, rig, &error))
            return cli_fail(error);
        if (analysis->trouble)
            return cli_error(CLI_NO_VERDICT, "%s", analysis->trouble);
        if (has_defects(&analysis->findings))
            return cli_error(CLI_NO_VERDICT, "this module has defects; seat a flawless one");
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

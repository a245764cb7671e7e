/* oledqc patterns: writes a part's test pictures. */
#include "patterns/analysis.h"
#include "station/cli/options.h"
#include "station/cli/photographs.h"

#include <math.h>
#include <stdio.h>

static GBytes *draw_picture(const Part *part, Picture picture)
{
    g_auto(Plane) light = expected_light(part, picture);
    g_auto(Photo) photo = photo_new(part->width, part->height, 1);
    for (int32_t i = 0; i < plane_size(light); i++)
        photo.pixels[i] = (uint8_t)lroundf(255 * light.at[i]);
    return photo_to_png(&photo);
}

static CliStatus run(int argc, char **argv)
{
    g_auto(Options) options = {0};
    g_autofree char *folder = NULL;
    const GOptionEntry entries[] = {
        OPTION_FILE("out", &folder, "DIR", "The folder to write into"),
        G_OPTION_ENTRY_NULL,
    };
    if (!options_parse(&options, WITH_PART, &argc, &argv, entries, NULL, 0))
        return CLI_BAD_INPUT;
    if (!folder)
        return cli_error(CLI_BAD_INPUT, "--out is needed");
    g_autoptr(GError) error = NULL;
    Part part;
    if (!options_part(&options, &part, &error))
        return cli_fail(error);
    json_auto_t *paths = json_array();
    g_autofree char *shown = g_filename_display_name(folder);
    for (int32_t p = 0; p < PICTURE_COUNT; p++) {
        if (!expected_has_picture(&part, p))
            continue;
        g_autoptr(GBytes) png = draw_picture(&part, p);
        if (!write_png(folder, picture_name(p), png, &error))
            return cli_fail(error);
        json_array_append_new(paths, json_sprintf("%s/%s.png", shown, picture_name(p)));
        if (!options.json)
            puts(json_string_value(json_array_get(paths, json_array_size(paths) - 1)));
    }
    if (options.json)
        cli_print_json(json_incref(paths));
    return CLI_OK;
}

const CliCommand cli_cmd_patterns = {
    .name = "patterns",
    .group = GROUP_INSPECTION,
    .summary = "Write a part's test pictures as PNG files",
    .purpose = "Writes the pictures that the fixture shows on a module of the part, with one image "
               "pixel for each pixel of the module.",
    .examples = {"oledqc patterns --part QG-2864KSWEG01 --out pictures"},
    .run = run,
};

#include "config/part.h"
#include "patterns/pictures.h"
#include "station/cli/cli.h"

#include <errno.h>
#include <png.h>
#include <stdio.h>

static CliStatus write_picture(const Part *part, Picture picture, const char *path)
{
    g_autoptr(GByteArray) pixels = g_byte_array_new();
    g_byte_array_set_size(pixels, part->width * part->height);
    for (int i = 0; i < part->width * part->height; i++)
        pixels->data[i] = picture_lit(picture, i / part->width, i % part->width) ? 255 : 0;
    png_image image = {.version = PNG_IMAGE_VERSION,
                       .width = part->width,
                       .height = part->height,
                       .format = PNG_FORMAT_GRAY};
    if (png_image_write_to_file(&image, path, 0, pixels->data, 0, NULL))
        return CLI_OK;
    return cli_error(CLI_NO_VERDICT, "cannot write %s: %s", path, image.message);
}

static CliStatus run(int argc, char **argv)
{
    g_autofree char *name = NULL, *folder = NULL;
    const GOptionEntry options[] = {
        {"part", 0, 0, G_OPTION_ARG_STRING, &name, "The module", "PART"},
        {"out", 0, 0, G_OPTION_ARG_FILENAME, &folder, "The folder to write into", "DIR"},
        G_OPTION_ENTRY_NULL,
    };
    if (!cli_parse(&argc, &argv, options, NULL, 0))
        return CLI_BAD_INPUT;
    if (!name || !folder)
        return cli_error(CLI_BAD_INPUT, "--part and --out are needed");
    g_autoptr(GError) error = NULL;
    Part part;
    if (!part_find(name, &part, &error))
        return cli_error(CLI_BAD_INPUT, "%s", error->message);
    if (g_mkdir_with_parents(folder, 0777) != 0)
        return cli_error(CLI_BAD_INPUT, "cannot make the folder %s: %s", folder, g_strerror(errno));
    CliStatus status = CLI_OK;
    for (int picture = 0; status == CLI_OK && picture < PICTURE_COUNT; picture++) {
        g_autofree char *path = g_strdup_printf("%s/%s.png", folder, picture_name(picture));
        status = write_picture(&part, picture, path);
        if (status == CLI_OK)
            puts(path);
    }
    return status;
}

const CliCommand cli_cmd_patterns = {"Write a part's test pictures as PNG files", run};

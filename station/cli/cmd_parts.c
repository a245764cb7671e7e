#include "config/src/part_warnings.h"
#include "station/cli/cli.h"

#include <stdio.h>

static void warn(const Part *part)
{
    g_auto(GStrv) warnings = part_warnings(part);
    for (char **warning = warnings; *warning; warning++)
        cli_error(CLI_OK, "%s: %s", part->name, *warning);
}

static CliStatus run(int argc, char **argv)
{
    gboolean as_json = FALSE;
    const GOptionEntry options[] = {
        {"json", 0, 0, G_OPTION_ARG_NONE, &as_json, "Print JSON", NULL},
        G_OPTION_ENTRY_NULL,
    };
    if (!cli_parse(&argc, &argv, options, NULL, 0))
        return CLI_BAD_INPUT;
    g_autoptr(GError) error = NULL;
    g_autoptr(GArray) parts = parts_load_all(&error);
    if (!parts)
        return cli_error(CLI_BAD_INPUT, "%s", error->message);
    json_auto_t *list = json_array();
    for (guint i = 0; i < parts->len; i++) {
        const Part *part = &g_array_index(parts, Part, i);
        json_array_append_new(list, json_pack("{ss si si ss ss}", "part", part->name, "width",
                                              part->width, "height", part->height, "maker",
                                              part->maker, "version", part->version));
        if (as_json)
            continue;
        printf("%-24s %3d x %-2d  %-13s", part->name, part->width, part->height, part->maker);
        for (int bus = 0; bus < WIRE_BUSES; bus++) {
            if (part->buses >> bus & 1)
                printf(" %s", bus_names[bus]);
        }
        putchar('\n');
    }
    if (as_json)
        cli_print_json(json_incref(list));
    fflush(stdout);
    for (guint i = 0; i < parts->len; i++)
        warn(&g_array_index(parts, Part, i));
    return CLI_OK;
}

const CliCommand cli_cmd_parts = {"Check the part files and list their modules", run};

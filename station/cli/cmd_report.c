#include "reports/report.h"
#include "station/cli/options.h"

#include <stdio.h>
#include <string.h>

static CliStatus run(int argc, char **argv)
{
    g_auto(Options) options = {0};
    g_autofree char *code = NULL, *format_name = NULL, *path = NULL;
    const GOptionEntry own[] = {
        {"lot", 0, 0, G_OPTION_ARG_STRING, &code, "The lot's code", "LOT"},
        {"format", 0, 0, G_OPTION_ARG_STRING, &format_name, "html (default) or json", "FORMAT"},
        {"out", 0, 0, G_OPTION_ARG_FILENAME, &path, "The file to write, or - for standard output",
         "FILE"},
        G_OPTION_ENTRY_NULL,
    };
    uint32_t submission = 0;
    if (!options_parse(&options, WITH_DATABASE | WITH_SUBMISSION, &argc, &argv, own, NULL, 0) ||
        !cli_count("--submission", options.submission, 1, &submission))
        return CLI_BAD_INPUT;
    if (!code || !path)
        return cli_error(CLI_BAD_INPUT, "--lot and --out are needed");
    const int format =
        cli_choose("--format", format_name ? format_name : report_format_for(path), report_formats);
    if (format < 0)
        return CLI_BAD_INPUT;
    g_autoptr(GError) error = NULL;
    g_autoptr(Store) store = options_store(&options, &error);
    g_auto(Report) report = {0};
    if (!store || !report_load(store, code, submission, true, &report, &error) ||
        !report_write(&report, format, path, &error))
        return cli_fail(error);
    if (strcmp(path, "-") == 0 || strcmp(path, "/dev/stdout") == 0)
        return CLI_OK;
    g_autofree char *shown = g_filename_display_name(path);
    if (options.json)
        cli_print_json(
            json_pack("{ss ss ss}", "lot", code, "format", report_formats[format], "out", shown));
    else
        printf("Report: %s\n", shown);
    return CLI_OK;
}

const CliCommand cli_cmd_report = {"Write a lot's report", run};

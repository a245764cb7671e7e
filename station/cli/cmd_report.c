#include "reports/formats/formats.h"
#include "station/cli/options.h"

#include <stdio.h>
#include <string.h>

static CliStatus write_report(const Options *options, DocumentKind kind, const Filter *filter,
                              uint32_t run_id, Format format, const char *path)
{
    g_autoptr(GError) error = NULL;
    /* A database that does not exist yet has no header to know it by. */
    g_autofree char *target = g_canonicalize_filename(path, NULL),
                    *database =
                        g_canonicalize_filename(settings_database(&options->settings), NULL);
    if (strcmp(target, database) == 0)
        return cli_error(CLI_BAD_INPUT, "%s is a database; choose another name for the report",
                         path);
    g_autoptr(Store) store = options_store(options, &error);
    /* The lot is found first, so that the report and the JSON name the same delivery. */
    const bool of_lot = !run_id && kind != DOCUMENT_SUMMARY;
    Lot lot = {0};
    const LotTest applies = kind == DOCUMENT_CLAIM ? report_gives_claim : NULL;
    if (!store || (of_lot && !store_need_lot_for(store, filter, applies, &lot, &error)))
        return cli_fail(error);
    const Filter chosen = of_lot ? report_filter(&lot) : *filter;
    g_autoptr(GBytes) bytes = run_id ? report_render_run(store, run_id, format, &error)
                                     : report_render(store, kind, &chosen, format, &error);
    if (!bytes || !output_save(bytes, path, &error))
        return cli_fail(error);
    if (strcmp(path, "-") == 0 || strcmp(path, "/dev/stdout") == 0)
        return CLI_OK;
    g_autofree char *shown = g_filename_display_name(path);
    if (options->json)
        cli_print_json(json_pack("{ss? so ss ss ss}", "lot", of_lot ? lot.code : NULL, "delivery",
                                 of_lot ? json_integer(lot.delivery) : json_null(), "kind",
                                 run_id ? "run" : document_kinds[kind], "format",
                                 report_format_names[format], "out", shown));
    else
        printf("Report: %s\n", shown);
    return CLI_OK;
}

static CliStatus run(int argc, char **argv)
{
    g_auto(Options) options = {0};
    g_autofree char *code = NULL, *kind_name = NULL, *format_name = NULL, *path = NULL,
                    *supplier = NULL, *since = NULL, *until = NULL, *run_text = NULL;
    const GOptionEntry own[] = {
        {"lot", 0, 0, G_OPTION_ARG_STRING, &code, "The lot's code", "LOT"},
        {"run", 0, 0, G_OPTION_ARG_STRING, &run_text, "Or a burn-in run's number", "N"},
        {"kind", 0, 0, G_OPTION_ARG_STRING, &kind_name,
         "lot (default), claim, label, or summary of a period", "KIND"},
        {"format", 0, 0, G_OPTION_ARG_STRING, &format_name,
         "html, pdf, xlsx, csv or json; by default the file's ending", "FORMAT"},
        {"out", 0, 0, G_OPTION_ARG_FILENAME, &path, "The file to write, or - for standard output",
         "FILE"},
        {"supplier", 0, 0, G_OPTION_ARG_STRING, &supplier, "For a summary: this supplier alone",
         "NAME"},
        {"since", 0, 0, G_OPTION_ARG_STRING, &since, "For a summary: from this UTC day",
         "YYYY-MM-DD"},
        {"until", 0, 0, G_OPTION_ARG_STRING, &until, "For a summary: up to and with this one",
         "YYYY-MM-DD"},
        G_OPTION_ENTRY_NULL,
    };
    uint32_t submission = 0, run_id = 0;
    if (!options_parse(&options, WITH_PART | WITH_DATABASE | WITH_DELIVERY | WITH_SUBMISSION, &argc,
                       &argv, own, NULL, 0) ||
        !cli_count("--submission", options.submission, 1, &submission) ||
        !cli_period(since, until) || !cli_count("--run", run_text, 1, &run_id))
        return CLI_BAD_INPUT;
    if (!path)
        return cli_error(CLI_BAD_INPUT, "--out is needed");
    const int kind = cli_choose("--kind", kind_name ? kind_name : "lot", document_kinds),
              format = format_name ? cli_choose("--format", format_name, report_format_names)
                                   : (int)report_format_for_path(path);
    if (kind < 0 || format < 0)
        return CLI_BAD_INPUT;
    const bool narrowed = options.part || supplier || since || until;
    const bool named = code || options.delivery;
    if (run_id                     ? kind_name || named || submission || narrowed
        : kind == DOCUMENT_SUMMARY ? named || submission
                                   : !named || narrowed)
        return cli_error(CLI_BAD_INPUT,
                         "give --lot or --delivery; or --run; or --kind summary, with any of "
                         "--part, --supplier, --since and --until");
    return write_report(&options, kind,
                        &(Filter){code, options.part, supplier, since, until,
                                  named ? submission : 1, options.delivery},
                        run_id, format, path);
}

const CliCommand cli_cmd_report = {
    "Write a lot's report, claim or label, a run's report, or a period's summary", run};

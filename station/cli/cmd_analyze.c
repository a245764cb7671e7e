#include "patterns/evidence.h"
#include "reports/json.h"
#include "station/cli/options.h"
#include "station/cli/print.h"

#include <stdio.h>

static bool write_evidence(const Analysis *analysis, const Photo *photos, const char *folder,
                           GError **error)
{
    g_autoptr(GBytes) picture = evidence_picture(analysis, photos), map = evidence_map(analysis);
    return cli_write_png(folder, evidence_names[EVIDENCE_PICTURE], picture, error) &&
           (!map || cli_write_png(folder, evidence_names[EVIDENCE_MAP], map, error));
}

static CliStatus analyze(const Part *part, const char *folder, const char *out, bool as_json,
                         Photo *photos)
{
    g_autoptr(GError) error = NULL;
    for (int32_t p = 0; p < analysis_picture_count(part); p++) {
        if (!photo_load_named(folder, picture_name(p), &photos[p], &error))
            return cli_error(CLI_BAD_INPUT, "%s", error->message);
    }
    g_auto(Analysis) analysis;
    analysis_run(part, photos, &analysis);
    if (out && !write_evidence(&analysis, photos, out, &error))
        return cli_fail(error);
    const Verdict verdict = analysis_verdict(&analysis);
    if (as_json) {
        json_t *object =
            json_pack("{ss ss?}", "verdict", verdict_names[verdict], "cause", analysis.trouble);
        json_add_findings(object, &analysis.findings);
        cli_print_json(object);
    } else {
        print_findings(&analysis.findings);
        printf("%s: %s%s%s\n", part->name, verdict_names[verdict], analysis.trouble ? ": " : "",
               analysis.trouble ? analysis.trouble : "");
    }
    return status_of_verdict(verdict);
}

static CliStatus run(int argc, char **argv)
{
    g_auto(Options) options = {0};
    g_autofree char *out = NULL;
    const GOptionEntry own[] = {
        {"evidence", 0, 0, G_OPTION_ARG_FILENAME, &out, "Write picture.png and map.png there",
         "DIR"},
        G_OPTION_ENTRY_NULL,
    };
    if (!options_parse(&options, WITH_PART, &argc, &argv, own, "DIR", 1))
        return CLI_BAD_INPUT;
    if (argc != 2)
        return cli_error(CLI_BAD_INPUT, "name the folder that holds the photographs");
    g_autoptr(GError) error = NULL;
    Part part;
    if (!options_part(&options, &part, &error))
        return cli_fail(error);
    Photo photos[PICTURE_COUNT] = {0};
    const CliStatus status = analyze(&part, argv[1], out, options.json, photos);
    for (int p = 0; p < PICTURE_COUNT; p++)
        photo_clear(&photos[p]);
    return status;
}

const CliCommand cli_cmd_analyze = {"Judge one module from photographs of its test pictures", run};

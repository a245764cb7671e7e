#include "station/cli/photographs.h"

#include "db/sqlite/output.h"
#include "patterns/evidence.h"
#include "reports/records/json.h"
#include "reports/text/numbers.h"
#include "station/cli/print.h"

#include <errno.h>
#include <math.h>
#include <stdio.h>

bool read_response_option(const char *text, Response *response)
{
    *response = (Response){0};
    g_autofree char *cause = text ? response_parse(text, response) : NULL;
    if (cause)
        return cli_refuse("--response: %s", cause);
    return true;
}

/* Returns the camera's figure for a measurement, or NAN if it has none. */
static double glass_figure(const Analysis *analysis, Measure measure)
{
    const GlassFigures *glass = &analysis->glass;
    const double figures[MEASURES] = {[MEASURE_UNIFORMITY] = glass->uniformity,
                                      [MEASURE_WORST_LINE] = glass->worst_line,
                                      [MEASURE_WORST_MURA] = glass->worst_mura,
                                      [MEASURE_SEMU] = glass->semu,
                                      [MEASURE_ROW_LOADING] = glass->row_loading,
                                      [MEASURE_CONTRAST] = floor(glass->contrast_at_least)};
    return measure_is_of_glass(measure) && !analysis->trouble ? figures[measure] : NAN;
}

void print_glass(const Analysis *analysis)
{
    for (Measure measure = 0; measure < MEASURES; measure++) {
        const Reading reading = {.measure = measure, .value = glass_figure(analysis, measure)};
        if (!isfinite(reading.value))
            continue;
        g_autofree char *value = format_reading_value(&reading);
        printf("%-11s %s\n", measure_table[measure].name, value);
    }
}

json_t *json_of_glass(const Analysis *analysis)
{
    json_t *object = json_object();
    for (Measure measure = 0; measure < MEASURES; measure++) {
        const MeasureInfo *info = &measure_table[measure];
        g_autofree char *key =
            g_strconcat(info->name, info->is_lower_bound ? "_at_least" : "", NULL);
        if (info->is_of_glass)
            json_object_set_new(object, key, json_of_number(glass_figure(analysis, measure)));
    }
    return object;
}

void print_analysis(const Part *part, const Analysis *analysis)
{
    print_findings(&analysis->findings);
    printf("%s: %s%s%s\n", part->name, verdict_names[analysis_verdict(analysis)],
           analysis->trouble ? ": " : "", analysis->trouble ? analysis->trouble : "");
}

json_t *json_of_analysis(const Analysis *analysis)
{
    json_t *object = json_pack("{ss ss?}", "verdict", verdict_names[analysis_verdict(analysis)],
                               "cause", analysis->trouble);
    json_add_findings(object, &analysis->findings);
    return object;
}

bool write_png(const char *folder, const char *stem, GBytes *png, GError **error)
{
    g_autofree char *path = g_strdup_printf("%s/%s.png", folder, stem);
    if (g_mkdir_with_parents(folder, 0777) != 0)
        return input_error(error, "cannot make the folder %s: %s", folder, g_strerror(errno));
    return output_save(png, path, error);
}

bool write_evidence(const Analysis *analysis, const Photo *photos, const char *folder,
                    GError **error)
{
    g_autoptr(GBytes) picture = evidence_picture(analysis, photos),
                      map = evidence_map(analysis->luminance);
    if (!write_png(folder, evidence_names[EVIDENCE_PICTURE], picture, error))
        return false;
    return !map || write_png(folder, evidence_names[EVIDENCE_MAP], map, error);
}

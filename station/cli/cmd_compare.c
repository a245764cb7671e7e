/* oledqc compare: compares a photograph with a known picture. */
#include "patterns/comparison.h"
#include "patterns/image/develop.h"
#include "reports/records/json.h"
#include "station/cli/options.h"
#include "station/cli/photographs.h"
#include "station/cli/print.h"

#include <math.h>
#include <stdio.h>

/* A picture with no pixel above this share of white is too dark to be found in a photograph. */
#define MIN_LIT_SHARE 0.2F

static bool load_expected(const Part *part, const char *path, Plane *expected, GError **error)
{
    g_auto(Photo) picture = {0};
    if (!photo_load(path, &picture, error))
        return false;
    bool lit = false;
    if (picture.width == part->width && picture.height == part->height) {
        *expected = plane_new(part->width, part->height);
        for (int32_t i = 0; i < plane_size(*expected); i++) {
            expected->at[i] = (float)photo_peak(&picture, i % part->width, i / part->width) / 255;
            lit |= expected->at[i] > MIN_LIT_SHARE;
        }
    }
    if (!lit)
        g_set_error(error, PHOTO_ERROR, 0, "%s must be %d x %d pixels, some of them lit", path,
                    part->width, part->height);
    return lit;
}

/* Reads eight numbers with any text between them. Returns false unless they are the corners of a
 * convex shape in clockwise order. */
static bool parse_corners(const char *text, Point corners[4])
{
    /* The numbers are the odd items, and the text around them is in the even ones. */
    g_auto(GStrv) items = g_regex_split_simple("(-?[0-9]{1,5}(?:\\.[0-9]+)?)", text, 0, 0);
    if (g_strv_length(items) / 2 != 8)
        return false;
    for (size_t i = 0; i < 4; i++) {
        corners[i].x = g_ascii_strtod(items[4 * i + 1], NULL);
        corners[i].y = g_ascii_strtod(items[4 * i + 3], NULL);
    }
    for (int i = 0; i < 4; i++) {
        const Point a = corners[i], b = corners[(i + 1) % 4], c = corners[(i + 2) % 4];
        if ((b.x - a.x) * (c.y - b.y) <= (b.y - a.y) * (c.x - b.x))
            return false;
    }
    return true;
}

static json_t *list_corners(const Grid *grid)
{
    Point at[4];
    json_t *list = json_array();
    grid_corners(grid, 0, 0, grid->width, grid->height + grid->zone_gap, at);
    for (int k = 0; k < 4; k++)
        json_array_append_new(
            list, json_pack("[ff]", round(10 * at[k].x) / 10, round(10 * at[k].y) / 10));
    return list;
}

static json_t *list_causes(Causes causes)
{
    json_t *list = json_array();
    for (Cause cause = 0; cause < CAUSES; cause++) {
        if (causes & CAUSE_BIT(cause))
            json_array_append_new(list, json_string(cause_name(cause)));
    }
    return list;
}

static void print_comparison(const Analysis *analysis, Comparison comparison, const Part *part,
                             bool as_json)
{
    if (as_json) {
        json_t *object = json_of_analysis(analysis);
        json_object_set_new(object, "agreement", json_of_number(comparison.agreement));
        json_object_set_new(object, "causes", list_causes(comparison.causes));
        json_object_set_new(object, "corners",
                            analysis->located ? list_corners(&analysis->grid) : json_null());
        cli_print_json(object);
        return;
    }
    if (analysis->located)
        printf("%.2f %% of the pixels agree\n", 100 * comparison.agreement);
    print_analysis(part, analysis);
    for (Cause cause = causes_first(comparison.causes) + 1; cause < CAUSES; cause++) {
        if (comparison.causes & CAUSE_BIT(cause))
            printf("Also: %s\n", cause_text(cause));
    }
}

static CliStatus run(int argc, char **argv)
{
    g_auto(Options) options = {0};
    g_autofree char *picture = NULL, *corners_text = NULL, *evidence = NULL, *response_text = NULL;
    const GOptionEntry entries[] = {
        OPTION_FILE("expect", &picture, "PICTURE",
                    "The picture that the module should show, at the module's size"),
        OPTION_TEXT("corners", &corners_text, "X,Y,X,Y,X,Y,X,Y",
                    "The panel's corners in the photograph, clockwise from top left"),
        OPTION_EVIDENCE(&evidence),
        OPTION_RESPONSE(&response_text),
        G_OPTION_ENTRY_NULL,
    };
    Point corners[4] = {0};
    if (!options_parse(&options, WITH_PART, &argc, &argv, entries, "PHOTO", 1))
        return CLI_BAD_INPUT;
    if (argc != 2 || !picture)
        return cli_error(CLI_BAD_INPUT, "name the photograph, and the picture with --expect");
    if (corners_text && !parse_corners(corners_text, corners))
        return cli_error(CLI_BAD_INPUT,
                         "--corners takes x,y of four corners, clockwise from the top left");
    Response response;
    if (!read_response_option(response_text, &response))
        return CLI_BAD_INPUT;
    g_autoptr(GError) error = NULL;
    g_auto(Plane) expected = {0};
    g_auto(Photo) photo = {0};
    Part part;
    if (!options_part(&options, &part, &error) ||
        !load_expected(&part, picture, &expected, &error) || !photo_load(argv[1], &photo, &error) ||
        !develop_photos(&photo, 1, &response, &error))
        return cli_error(CLI_BAD_INPUT, "%s", error->message);
    g_auto(Analysis) analysis;
    const Comparison comparison =
        comparison_run(&part, expected, &photo, corners_text ? corners : NULL, &analysis);
    /* The one photograph stands for whichever picture best shows a finding. */
    Photo photos[PICTURE_COUNT];
    for (Picture p = 0; p < PICTURE_COUNT; p++)
        photos[p] = photo;
    if (evidence && !write_evidence(&analysis, photos, evidence, &error))
        return cli_fail(error);
    print_comparison(&analysis, comparison, &part, options.json);
    return status_of_verdict(analysis_verdict(&analysis));
}

const CliCommand cli_cmd_compare = {
    .name = "compare",
    .group = GROUP_INSPECTION,
    .summary = "Compare one photograph with a known picture",
    .purpose = "Finds the module in a photograph, and compares what it shows with the picture that "
               "it should show.",
    .examples = {"oledqc compare --part QG-2864KSWEG01 --expect pictures/scatter.png photo.png"},
    .run = run,
};

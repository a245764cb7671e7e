#include "patterns/comparison.h"
#include "patterns/image/develop.h"
#include "reports/records/json.h"
#include "station/cli/options.h"
#include "station/cli/print.h"

#include <math.h>
#include <stdio.h>

static bool load_expected(const Part *part, const char *path, Plane *expected, GError **error)
{
    g_auto(Photo) picture = {0};
    if (!photo_load(path, &picture, error))
        return false;
    *expected = plane_new(part->width, part->height);
    bool lit = false;
    for (int32_t i = 0; i < plane_size(*expected) && picture.width == part->width &&
                        picture.height == part->height;
         i++) {
        expected->at[i] = (float)photo_peak(&picture, i % part->width, i / part->width) / 255;
        lit |= expected->at[i] > 0.2F;
    }
    if (!lit)
        g_set_error(error, PHOTO_ERROR, 0, "%s must be %d x %d pixels, some of them lit", path,
                    part->width, part->height);
    return lit;
}

/* Eight numbers with anything between them, which go round clockwise. */
static bool parse_corners(const char *text, Point corners[4])
{
    g_auto(GStrv) words = g_regex_split_simple("(-?[0-9]{1,5}(?:\\.[0-9]+)?)", text, 0, 0);
    const guint count = g_strv_length(words) / 2;
    for (guint i = 0; i < count && count == 8; i++)
        *(i % 2 ? &corners[i / 2].y : &corners[i / 2].x) = g_ascii_strtod(words[2 * i + 1], NULL);
    bool convex = count == 8;
    for (int i = 0; i < 4 && convex; i++) {
        const Point a = corners[i], b = corners[(i + 1) % 4], c = corners[(i + 2) % 4];
        convex = (b.x - a.x) * (c.y - b.y) > (b.y - a.y) * (c.x - b.x);
    }
    return convex;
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

static void show(const Analysis *analysis, double agreement, const Part *part, bool as_json)
{
    if (as_json) {
        json_t *object = json_of_analysis(analysis);
        json_object_set_new(object, "agreement", json_of_number(agreement));
        json_object_set_new(object, "corners",
                            analysis->located ? list_corners(&analysis->grid) : json_null());
        cli_print_json(object);
        return;
    }
    if (analysis->located)
        printf("%.2f %% of the pixels agree\n", 100 * agreement);
    print_analysis(part, analysis);
}

static CliStatus run(int argc, char **argv)
{
    g_auto(Options) options = {0};
    g_autofree char *picture = NULL, *corners_text = NULL, *out = NULL, *response_text = NULL;
    const GOptionEntry own[] = {
        {"expect", 0, 0, G_OPTION_ARG_FILENAME, &picture, "What the module shows, at its own size",
         "PICTURE"},
        {"corners", 0, 0, G_OPTION_ARG_STRING, &corners_text,
         "The panel's, clockwise from the top left", "X,Y,X,Y,X,Y,X,Y"},
        {"evidence", 0, 0, G_OPTION_ARG_FILENAME, &out, "Write picture.png and map.png there",
         "DIR"},
        {"response", 0, 0, G_OPTION_ARG_STRING, &response_text,
         "The camera's: srgb, bt709, linear, 'gamma G' or a table", "RESPONSE"},
        G_OPTION_ENTRY_NULL,
    };
    Point corners[4] = {0};
    if (!options_parse(&options, WITH_PART, &argc, &argv, own, "PHOTO", 1))
        return CLI_BAD_INPUT;
    if (argc != 2 || !picture)
        return cli_error(CLI_BAD_INPUT, "name the photograph, and the picture with --expect");
    if (corners_text && !parse_corners(corners_text, corners))
        return cli_error(CLI_BAD_INPUT,
                         "--corners takes x,y of four corners, clockwise from the top left");
    Response response = {0};
    g_autofree char *cause = response_text ? response_parse(response_text, &response) : NULL;
    if (cause)
        return cli_error(CLI_BAD_INPUT, "--response: %s", cause);
    g_autoptr(GError) error = NULL;
    g_auto(Plane) expected = {0};
    g_auto(Photo) photo = {0};
    Part part;
    if (!options_part(&options, &part, &error) ||
        !load_expected(&part, picture, &expected, &error) || !photo_load(argv[1], &photo, &error) ||
        !develop_photos(&photo, 1, &response, &error))
        return cli_error(CLI_BAD_INPUT, "%s", error->message);
    g_auto(Analysis) analysis;
    const double agreement =
        comparison_run(&part, expected, &photo, corners_text ? corners : NULL, &analysis);
    if (out && !print_evidence(&analysis, (const Photo[]){photo, photo, photo, photo}, out, &error))
        return cli_fail(error);
    show(&analysis, agreement, &part, options.json);
    return status_of_verdict(analysis_verdict(&analysis));
}

const CliCommand cli_cmd_compare = {"Compare one photograph with any known picture", run};

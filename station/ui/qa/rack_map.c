/* The rack: a row for each fixture, and a cell for each of its sockets. */
#include "db/store/runs.h"
#include "reports/charts/canvas.h"
#include "station/ui/qa/qa_views.h"

#include <math.h>
#include <string.h>

#define NAMES_WIDTH 104
#define TALLEST_ROW 40

static void draw_socket(cairo_t *cairo, Box box, const Sheet *sockets, guint row, int64_t run_id)
{
    const double unit = sheet_at(sockets, row, "unit")->number,
                 light = sheet_at(sockets, row, "light")->number;
    const char *state = sheet_at(sockets, row, "state")->text;
    const bool own = sheet_at(sockets, row, "run")->number == (double)run_id,
               failed = sheet_alarms(sockets, row),
               doubtful = strcmp(state, result_names[RESULT_INCONCLUSIVE]) == 0;
    const bool running = strcmp(state, phase_names[PHASE_STRESS]) == 0,
               strong = failed || doubtful || (own && running);
    canvas_fill(cairo, box,
                isnan(unit) ? INK_WASH
                : failed    ? INK_RED
                : doubtful  ? INK_AMBER
                : strong    ? INK_BLUE
                : own       ? INK_PALE_BLUE
                            : INK_RULE);
    if (isnan(unit))
        return;
    g_autofree char *name = g_strdup_printf("%.0f", unit),
                    *detail = failed         ? g_strdup("✖")
                              : doubtful     ? g_strdup("?")
                              : isnan(light) ? g_strdup("")
                                             : g_strdup_printf("%.0f%%", 100 * light);
    const uint32_t ink = strong ? INK_WHITE : INK;
    canvas_text(cairo, box.x + 3, box.y + box.height / 2, (Pen){11, .ink = ink, .bold = true},
                name);
    canvas_text(cairo, box.x + box.width - 3, box.y + box.height / 2, (Pen){10, 1, .ink = ink},
                detail);
}

void rack_map_draw(cairo_t *cairo, double width, double height, const Sheet *sockets,
                   int64_t run_id)
{
    const guint fixtures = sockets ? sockets->rows / RACK_SOCKETS : 0;
    canvas_text(cairo, 8, 14, (Pen){.bold = true, .width = width - 16},
                _("The rack: each unit, and the light that it has kept"));
    if (sockets && fixtures == 0)
        canvas_text(cairo, width / 2, height / 2, (Pen){.align = 0.5, .ink = INK_SOFT},
                    _("No fixture is named in [rack] of station.ini"));
    const double step_y = fmin(TALLEST_ROW, (height - 34) / MAX(fixtures, 1)),
                 step_x = (width - NAMES_WIDTH - 6) / RACK_SOCKETS;
    for (guint row = 0; row < fixtures * RACK_SOCKETS; row++) {
        const guint line = row / RACK_SOCKETS;
        const Box box = {NAMES_WIDTH + row % RACK_SOCKETS * step_x, 30 + line * step_y, step_x - 2,
                         step_y - 2};
        draw_socket(cairo, box, sockets, row, run_id);
        if (row % RACK_SOCKETS > 0)
            continue;
        g_autofree char *name = g_strdup_printf("%s %.0f", _(sheet_at(sockets, row, "site")->text),
                                                sheet_at(sockets, row, "fixture")->number);
        canvas_text(cairo, 8, box.y + box.height / 2,
                    (Pen){11, .width = NAMES_WIDTH - 10, .ink = INK_SOFT}, name);
    }
}

#include "station/ui/qa/rack_map.h"

#include "config/src/language.h"
#include "fixture-fw/protocol/messages.h"
#include "reports/charts/canvas.h"
#include "station/burnin/occupancy.h"

#include <math.h>

/* The sizes are in pixels at zoom 1. */
#define NAMES_WIDTH 104
#define HEADING_HEIGHT 30
#define MAX_ROW_HEIGHT 40

typedef struct {
    uint32_t fill, ink;
    const char *symbol; /* It is shown in place of the retained luminance. It may be NULL. */
} SocketStyle;

static SocketStyle style_of_socket(const SocketUse *socket, int64_t run_id)
{
    if (socket->unit == 0)
        return (SocketStyle){INK_WASH, INK, NULL};
    if (socket->result == RESULT_FAIL)
        return (SocketStyle){INK_RED, INK_WHITE, "✖"};
    if (socket->result == RESULT_INCONCLUSIVE)
        return (SocketStyle){INK_AMBER, INK_WHITE, "?"};
    if (socket->run_id != run_id)
        return (SocketStyle){INK_RULE, INK, NULL};
    if (socket->under_stress)
        return (SocketStyle){INK_BLUE, INK_WHITE, NULL};
    return (SocketStyle){INK_PALE_BLUE, INK, NULL};
}

static void paint_socket(cairo_t *cairo, Box cell, const SocketUse *socket, int64_t run_id)
{
    const SocketStyle style = style_of_socket(socket, run_id);
    const double y = cell.y + cell.height / 2;
    canvas_fill(cairo, cell, style.fill);
    if (socket->unit == 0)
        return;
    g_autofree char *unit = g_strdup_printf("%u", socket->unit);
    g_autofree char *retained =
        isnan(socket->light) ? g_strdup("") : g_strdup_printf("%.0f%%", 100 * socket->light);
    canvas_text(cairo, cell.x + 3, y, (Pen){.size = 11, .ink = style.ink, .bold = true}, unit);
    canvas_text(cairo, cell.x + cell.width - 3, y, (Pen){.size = 10, .align = 1, .ink = style.ink},
                style.symbol ? style.symbol : retained);
}

static void paint_fixture(cairo_t *cairo, Box row, const SocketUse sockets[RACK_SOCKETS],
                          int64_t run_id)
{
    const double step = (row.width - NAMES_WIDTH - 6) / RACK_SOCKETS;
    g_autofree char *name =
        g_strdup_printf("%s %u", _(site_names[sockets[0].site]), sockets[0].fixture);
    canvas_text(cairo, 8, row.y + row.height / 2,
                (Pen){.size = 11, .width = NAMES_WIDTH - 10, .ink = INK_SOFT}, name);
    for (int i = 0; i < RACK_SOCKETS; i++)
        paint_socket(cairo, (Box){NAMES_WIDTH + i * step, row.y, step - 2, row.height}, &sockets[i],
                     run_id);
}

void rack_map_paint(cairo_t *cairo, double width, double height, const GArray *sockets,
                    int64_t run_id)
{
    canvas_text(cairo, 8, 14, (Pen){.bold = true, .width = width - 16},
                _("The rack: unit number and retained luminance"));
    if (!sockets)
        return;
    const size_t fixtures = sockets->len / RACK_SOCKETS;
    if (fixtures == 0) {
        canvas_text(cairo, width / 2, height / 2, (Pen){.align = 0.5, .ink = INK_SOFT},
                    _("The section [rack] of station.ini names no fixture"));
        return;
    }
    const double step = fmin(MAX_ROW_HEIGHT, (height - HEADING_HEIGHT - 4) / (double)fixtures);
    for (size_t i = 0; i < fixtures; i++)
        paint_fixture(cairo, (Box){0, HEADING_HEIGHT + (double)i * step, width, step - 2},
                      &g_array_index(sockets, SocketUse, i * RACK_SOCKETS), run_id);
}

#include "station/ui/inspect/tray_map.h"

#include "config/src/language.h"
#include "reports/charts/canvas.h"
#include "reports/text/format.h"
#include "station/ui/inspect/lot_session.h"

#include <math.h>

/* With more trays or a higher Re, the cells would be too narrow, so they are left out. */
#define MAX_TRAYS_DRAWN 40
#define MAX_COUNT_CELLS 24
#define MIN_FONT_SIZE 6

#define INK_UNSAMPLED_TEXT 0x8C959F
#define INK_PALE_AMBER 0xF3E3C0
#define INK_PALE_RED 0xF6CDCF

typedef enum {
    POCKET_UNSAMPLED = 0,
    POCKET_PASSED,
    POCKET_LATER,
    POCKET_FAILED,
    POCKET_NEXT
} PocketState;

static const struct {
    int priority; /* A tray is drawn like its pocket with the highest priority. */
    uint32_t fill, ink;
    const char *symbol; /* A pocket shows this in place of its number. */
} pocket_styles[] = {
    [POCKET_UNSAMPLED] = {.priority = 0, .fill = INK_WASH, .ink = INK_UNSAMPLED_TEXT},
    [POCKET_PASSED] = {.priority = 1, .fill = INK_GREEN, .ink = INK_WHITE, .symbol = "✔"},
    [POCKET_LATER] = {.priority = 2, .fill = INK_PALE_BLUE, .ink = INK_BLUE},
    [POCKET_FAILED] = {.priority = 3, .fill = INK_RED, .ink = INK_WHITE, .symbol = "✖"},
    [POCKET_NEXT] = {.priority = 4, .fill = INK_BLUE, .ink = INK_WHITE},
};

typedef struct {
    Place shown;          /* The map shows the box and the tray of this place. */
    PocketState *pockets; /* The state of each pocket in that tray. */
    PocketState *trays;   /* The state of each tray in that box. */
} TrayMap;

static void raise_state(PocketState *state, PocketState other)
{
    if (pocket_styles[other].priority > pocket_styles[*state].priority)
        *state = other;
}

static void mark_sample(TrayMap *map, uint32_t sample, PocketState state)
{
    const Place place = lot_session_place(sample);
    if (place.box != map->shown.box)
        return;
    raise_state(&map->trays[place.tray - 1], state);
    if (place.tray == map->shown.tray)
        raise_state(&map->pockets[place.pocket - 1], state);
}

static void mark_samples(TrayMap *map, const Lot *lot)
{
    const uint32_t last = lot->status == LOT_OPEN ? lot_sample_size(lot) : lot->tested;
    for (uint32_t sample = 1; sample <= last; sample++)
        mark_sample(map, sample, sample <= lot->tested ? POCKET_PASSED : POCKET_LATER);
    for (guint i = 0; i < session.failed_samples->len; i++)
        mark_sample(map, g_array_index(session.failed_samples, uint32_t, i), POCKET_FAILED);
    mark_sample(map, lot_session_next_sample(), POCKET_NEXT);
}

/* If some pockets are empty, the last module lies at a position above the lot's quantity. */
static uint32_t last_position(const Lot *lot)
{
    uint32_t last = lot->quantity;
    for (guint i = 0; i < session.positions->len; i++)
        last = MAX(last, g_array_index(session.positions, uint32_t, i));
    return last;
}

static void paint_cell(cairo_t *cairo, Box cell, PocketState state, double font_scale,
                       const char *text)
{
    const Pen pen = {.size = font_scale * fmin(cell.height * 0.5, cell.width * 0.45),
                     .align = 0.5,
                     .ink = pocket_styles[state].ink,
                     .bold = state != POCKET_UNSAMPLED};
    canvas_fill(cairo, cell, pocket_styles[state].fill);
    if (pen.size >= MIN_FONT_SIZE)
        canvas_text(cairo, cell.x + cell.width / 2, cell.y + cell.height / 2, pen, text);
}

/* Returns the height that the pockets take. */
static double paint_pockets(cairo_t *cairo, double width, double height, const TrayMap *map,
                            const Lot *lot)
{
    const uint32_t rows = lot->packing.tray_rows, columns = lot->packing.tray_columns;
    const uint32_t before_tray = map->shown.position - map->shown.pocket;
    const uint32_t filled = MIN(rows * columns, last_position(lot) - before_tray);
    const double step_x = (width - 12) / columns, step_y = fmin(height / rows, step_x);
    for (uint32_t i = 0; i < filled; i++) {
        const uint32_t row = i / columns, column = i % columns;
        const PocketState state = map->pockets[i];
        const char *symbol = pocket_styles[state].symbol;
        g_autofree char *number = g_strdup_printf("%u", i + 1);
        paint_cell(cairo, (Box){8 + column * step_x, 8 + row * step_y, step_x - 4, step_y - 4},
                   state, state == POCKET_UNSAMPLED ? 0.7 : 1, symbol ? symbol : number);
    }
    return rows * step_y;
}

static void paint_trays(cairo_t *cairo, double width, double top, const TrayMap *map,
                        const Lot *lot)
{
    const uint32_t per_tray = lot->packing.tray_rows * lot->packing.tray_columns;
    const uint32_t before_box =
        map->shown.position - map->shown.pocket - (map->shown.tray - 1) * per_tray;
    const uint32_t count =
        MIN((uint32_t)lot->packing.box_trays, (last_position(lot) - before_box - 1) / per_tray + 1);
    g_autofree char *caption = g_strdup_printf(_("Trays in box %u"), map->shown.box);
    canvas_text(cairo, 8, top + 8, (Pen){.size = 11, .ink = INK_SOFT}, caption);
    if (count > MAX_TRAYS_DRAWN)
        return;
    const double step = fmin(34, (width - 14) / count);
    for (uint32_t i = 0; i < count; i++) {
        g_autofree char *number = g_strdup_printf("%u", i + 1);
        paint_cell(cairo, (Box){8 + i * step, top + 19, step - 2, 24}, map->trays[i], 1, number);
    }
}

void tray_map_paint(cairo_t *cairo, double width, double height, void *unused G_GNUC_UNUSED)
{
    const double room_for_trays = 62;
    if (!session.active)
        return;
    const Lot *lot = &session.lot;
    const uint32_t next = lot_session_next_sample();
    const Place shown = lot_session_place(next ? next : lot->tested);
    if (!shown.position)
        return;
    PocketState *pockets =
        g_new0(PocketState, (size_t)lot->packing.tray_rows * lot->packing.tray_columns);
    PocketState *trays = g_new0(PocketState, lot->packing.box_trays);
    TrayMap map = {shown, pockets, trays};
    mark_samples(&map, lot);
    const double pockets_height = paint_pockets(cairo, width, height - room_for_trays, &map, lot);
    paint_trays(cairo, width, pockets_height + 12, &map, lot);
    g_free(pockets);
    g_free(trays);
}

/* There is a cell for each number from 1 to Re. It is pale until the count reaches it. */
static uint32_t count_cell_ink(uint32_t number, uint32_t count, uint32_t ac, uint32_t re)
{
    const bool reached = number <= count;
    if (number == re)
        return reached ? INK_RED : INK_PALE_RED;
    if (reached)
        return INK_AMBER;
    return number <= ac ? INK_RULE : INK_PALE_AMBER;
}

static uint32_t count_ink(uint32_t count, uint32_t re)
{
    if (re > 0 && count >= re)
        return INK_RED;
    return count > 0 ? INK_AMBER : INK;
}

static void paint_count(cairo_t *cairo, double width, double y, const Lot *lot,
                        DefectClass severity)
{
    const ClassPlan *plan = &lot->plans[severity];
    const bool second_sample = lot_needs_second_sample(lot, severity);
    const uint32_t count = lot_class_count(lot, severity);
    const uint32_t ac = second_sample ? plan->ac2 : plan->ac,
                   re = second_sample ? plan->re2 : plan->re;
    g_autofree char *count_text = g_strdup_printf("%u", count), *numbers = format_numbers(plan);
    g_autofree char *plan_text =
        g_strdup_printf("n %u, %s", lot_class_size(lot, severity), numbers);
    canvas_text(cairo, 10, y, (Pen){.size = 17, .bold = true}, format_class(severity));
    canvas_text(cairo, 106, y,
                (Pen){.size = 30, .align = 0.5, .ink = count_ink(count, re), .bold = true},
                count_text);
    canvas_text(cairo, 142, y - 11, (Pen){.size = 14, .width = width - 146, .ink = INK_SOFT},
                plan_text);
    if (re > MAX_COUNT_CELLS)
        return;
    const double step = fmin(36, (width - 150) / MAX(re, 1));
    for (uint32_t i = 0; i < re; i++)
        canvas_fill(cairo, (Box){142 + i * step, y + 1, step - 3, 16},
                    count_cell_ink(i + 1, count, ac, re));
}

void tray_map_paint_counts(cairo_t *cairo, double width, double height, void *unused G_GNUC_UNUSED)
{
    if (!session.active)
        return;
    for (int severity = 0; severity < CLASSES; severity++)
        paint_count(cairo, width, (severity + 0.5) * height / CLASSES, &session.lot, severity);
}

/* Draws the tray to pick from, the box that it lies in, and the counts against Ac and Re. */
#include "reports/charts/canvas.h"
#include "reports/text/format.h"
#include "station/ui/inspect/inspect.h"

#include <math.h>

enum {
    MOST_TRAYS = 40, /* that the strip can show */
    MOST_CELLS = 24  /* that a count can be shown in */
};

/* From least to most urgent. */
typedef enum {
    POCKET_UNSAMPLED,
    POCKET_PASSED,
    POCKET_LATER,
    POCKET_FAILED,
    POCKET_NEXT
} Pocket;

static const struct {
    uint32_t fill, ink;
    const char *mark;
} looks[] = {{INK_WASH, 0x8C959F, NULL},
             {INK_GREEN, INK_WHITE, "✔"},
             {INK_PALE_BLUE, INK_BLUE, NULL},
             {INK_RED, INK_WHITE, "✖"},
             {INK_BLUE, INK_WHITE, NULL}};

static void paint_cell(cairo_t *cairo, Box box, Pocket pocket, uint32_t number, bool marked)
{
    g_autofree char *digits = g_strdup_printf("%u", number);
    const double size =
        fmin(box.height * 0.5, box.width * 0.45) * (pocket == POCKET_UNSAMPLED && marked ? 0.7 : 1);
    canvas_fill(cairo, box, looks[pocket].fill);
    if (size >= 6)
        canvas_text(cairo, box.x + box.width / 2, box.y + box.height / 2,
                    (Pen){size, 0.5, .ink = looks[pocket].ink, .bold = pocket != POCKET_UNSAMPLED},
                    marked && looks[pocket].mark ? looks[pocket].mark : digits);
}

static void mark(uint32_t sample, Pocket state, Place shown, Pocket *pockets, Pocket *trays)
{
    const Place place = lot_session_place(sample);
    if (place.box != shown.box)
        return;
    trays[place.tray - 1] = MAX(trays[place.tray - 1], state);
    if (place.tray == shown.tray)
        pockets[place.pocket - 1] = MAX(pockets[place.pocket - 1], state);
}

void tray_map_paint(cairo_t *cairo, double width, double height, void *unused G_GNUC_UNUSED)
{
    const Lot *lot = &session.lot;
    const uint32_t next = lot_session_sample();
    const Place shown = session.active ? lot_session_place(next ? next : lot->tested) : (Place){0};
    if (!shown.position)
        return;
    const int32_t rows = lot->packing.tray_rows, columns = lot->packing.tray_columns,
                  per_tray = rows * columns;
    Pocket *pockets = g_new0(Pocket, per_tray + lot->packing.box_trays),
           *trays = pockets + per_tray;
    for (uint32_t sample = 1;
         sample <= (lot->status == LOT_OPEN ? lot_sample_size(lot) : lot->tested); sample++)
        mark(sample, sample <= lot->tested ? POCKET_PASSED : POCKET_LATER, shown, pockets, trays);
    for (guint i = 0; i < session.failed->len; i++)
        mark(g_array_index(session.failed, uint32_t, i), POCKET_FAILED, shown, pockets, trays);
    mark(next, POCKET_NEXT, shown, pockets, trays);

    const uint32_t before_tray = shown.position - shown.pocket,
                   before_box = before_tray - (shown.tray - 1) * per_tray;
    /* Empty pockets put some units beyond the quantity. */
    uint32_t extent = lot->quantity;
    for (guint i = 0; i < session.positions->len; i++)
        extent = MAX(extent, g_array_index(session.positions, uint32_t, i));
    const double wide = (width - 12) / columns, tall = fmin((height - 62) / rows, wide);
    for (int32_t i = 0; i < per_tray && before_tray + i < extent; i++) {
        const int32_t row = i / columns;
        paint_cell(cairo, (Box){8 + i % columns * wide, 8 + row * tall, wide - 4, tall - 4},
                   pockets[i], i + 1, true);
    }
    const uint32_t in_box =
        MIN((uint32_t)lot->packing.box_trays, (extent - before_box - 1) / per_tray + 1);
    const double y = 12 + rows * tall, step = fmin(34, (width - 14) / in_box);
    g_autofree char *caption = g_strdup_printf(_("The trays of box %u"), shown.box);
    canvas_text(cairo, 8, y + 8, (Pen){11, .ink = INK_SOFT}, caption);
    for (uint32_t i = 0; i < in_box && in_box <= MOST_TRAYS; i++)
        paint_cell(cairo, (Box){8 + i * step, y + 19, step - 2, 24}, trays[i], i + 1, false);
    g_free(pockets);
}

/* A cell for each count up to Re: filled when it is reached, and the last one rejects. */
void tray_map_paint_counts(cairo_t *cairo, double width, double height, void *unused G_GNUC_UNUSED)
{
    const Lot *lot = &session.lot;
    for (int c = 0; c < CLASSES && session.active; c++) {
        const ClassPlan *plan = &lot->plans[c];
        const bool second = lot_needs_second(lot, c);
        const uint32_t count = lot_class_count(lot, c), ac = second ? plan->ac2 : plan->ac,
                       re = second ? plan->re2 : plan->re;
        const double y = (c + 0.5) * height / CLASSES, step = fmin(36, (width - 150) / MAX(re, 1));
        const uint32_t ink = re && count >= re ? INK_RED : count ? INK_AMBER : INK;
        g_autofree char *number = g_strdup_printf("%u", count), *numbers = format_numbers(plan);
        g_autofree char *line = g_strdup_printf("n %u, %s", lot_class_size(lot, c), numbers);
        canvas_text(cairo, 10, y, (Pen){17, .bold = true}, format_class(c));
        canvas_text(cairo, 106, y, (Pen){30, 0.5, .ink = ink, .bold = true}, number);
        canvas_text(cairo, 142, y - 11, (Pen){14, 0, width - 146, .ink = INK_SOFT}, line);
        for (uint32_t i = 0; i < re && re <= MOST_CELLS; i++)
            canvas_fill(cairo, (Box){142 + i * step, y + 1, step - 3, 16},
                        i < count    ? (i + 1 < re ? INK_AMBER : INK_RED)
                        : i < ac     ? INK_RULE
                        : i + 1 < re ? 0xF3E3C0
                                     : 0xF6CDCF);
    }
}

#include "tests/support/envelope_defects.h"

#include "fixture-fw/sim/module/glass_faults.h"
#include "tests/support/envelope.h"

#define ROWS 0
#define COLS 1
#define PAGE_ROWS 8
#define APART 4 /* Two defects with fewer lines than this between them touch. */
#define MAX_PATCH_RADIUS 12
#define MAX_EDGE_WIDTH 8

/* The envelope gives no limit for a leak. These make a pixel 50 % and a line 80 % at a quarter of
 * the rated current. The limit of a bright blotch is the inverse of a dark one's. */
const BadGlass bad_glass[BAD_GLASS_KINDS] = {
    {"missing line", "missing-", EXTENT_LINE, DEFECT_MISSING_LINE, 0, 0, 0, NEEDS_NOTHING},
    {"broken line", "broken-", EXTENT_LINE_END, DEFECT_MISSING_LINE, 0, 0, 0, NEEDS_NOTHING},
    {"dim line", "dim-", EXTENT_LINE, DEFECT_UN_UNIFORM, 1, 0.8, 0.3, NEEDS_NOTHING},
    {"dim half line", "dim-", EXTENT_HALF_LINE, DEFECT_UN_UNIFORM, 1, 0.8, 0.3, NEEDS_NOTHING},
    {"bright line", "bright-", EXTENT_LINE, DEFECT_UN_UNIFORM, 1, 1.25, 2, NEEDS_NOTHING},
    {"bright half line", "bright-", EXTENT_HALF_LINE, DEFECT_UN_UNIFORM, 1, 1.25, 2, NEEDS_NOTHING},
    {"dim second lines", "second-", EXTENT_SECOND_LINES, DEFECT_UN_UNIFORM, 1, 0.8, 0.4,
     NEEDS_NOTHING},
    {"bright second lines", "second-", EXTENT_SECOND_LINES, DEFECT_UN_UNIFORM, 1, 1.25, 1.6,
     NEEDS_NOTHING},
    {"glowing line", "glowing-", EXTENT_LINE, DEFECT_PIXEL_SHORT, 0, 0.08, 1, NEEDS_NOTHING},
    {"glowing pixel", "glowing-pixel", EXTENT_PIXEL, DEFECT_PIXEL_SHORT, 0, 0.15, 1, NEEDS_NOTHING},
    {"bright pixel", "bright-pixel", EXTENT_PIXEL, DEFECT_PIXEL_SHORT, 1, 1.5, 3, NEEDS_NOTHING},
    {"dark pixel", "dark-pixel", EXTENT_PIXEL, DEFECT_DARKER_PIXEL, 1, 0.5, 0, NEEDS_NOTHING},
    {"full bridge", "short-", EXTENT_LINE_PAIR, DEFECT_PIXEL_SHORT, 0, 0, 0, NEEDS_NOTHING},
    {"partial bridge", "short-", EXTENT_LINE_PAIR, DEFECT_PIXEL_SHORT, 0, 0.25, 1, NEEDS_NOTHING},
    {"mixing bridge", "mixed-", EXTENT_LINE_PAIR, DEFECT_PIXEL_SHORT, 0, 0.25, 0.5, NEEDS_NOTHING},
    {"dark blotch", "blotch", EXTENT_PATCH, DEFECT_UN_UNIFORM, 1, 0.78, 0.4, NEEDS_NOTHING},
    {"bright blotch", "blotch", EXTENT_PATCH, DEFECT_UN_UNIFORM, 1, 1.28, 1.8, NEEDS_NOTHING},
    {"soft blotch", "soft-blotch", EXTENT_SOFT_PATCH, DEFECT_UN_UNIFORM, 1, 0.78, 0.4,
     NEEDS_NOTHING},
    {"fall", "fall", EXTENT_FALL, DEFECT_UN_UNIFORM, 1, 0.78, 0.4, NEEDS_NOTHING},
    {"darker edge", "edge", EXTENT_EDGE, DEFECT_UN_UNIFORM, 1, 0.78, 0.4, NEEDS_NOTHING},
    {"burnt-in text", "burnt-text", EXTENT_TEXT, DEFECT_UN_UNIFORM, 1, 0.78, 0.5, NEEDS_NOTHING},
    {"leaky pixel", "leaky-pixel", EXTENT_PIXEL, DEFECT_DARKER_PIXEL, 0, 0.125, 0.3,
     NEEDS_LOW_CONTRAST},
    {"leaky line", "leaky-", EXTENT_LINE, DEFECT_UN_UNIFORM, 0, 0.05, 0.1, NEEDS_LOW_CONTRAST},
    {"line on the pump", "pump-", EXTENT_LINE, DEFECT_UN_UNIFORM, 1, 0.8, 0.3, NEEDS_PUMP},
    {"pixel on the pump", "pump-pixel", EXTENT_PIXEL, DEFECT_DARKER_PIXEL, 1, 0.5, 0, NEEDS_PUMP},
    {"blotch on the pump", "pump-blotch", EXTENT_PATCH, DEFECT_UN_UNIFORM, 1, 0.78, 0.4,
     NEEDS_PUMP},
    {"stuck pixel", "stuck-pixel", EXTENT_PIXEL, DEFECT_PIXEL_SHORT, 0, 0, 0, NEEDS_NOTHING},
    {"repeated page", "repeated-page", EXTENT_PAGE, DEFECT_WRONG_DISPLAY, 0, 0, 0, NEEDS_NOTHING},
    {"mirrored", "mirrored", EXTENT_PICTURE, DEFECT_WRONG_DISPLAY, 0, 0, 0, NEEDS_NOTHING},
    {"flipped", "flipped", EXTENT_PICTURE, DEFECT_WRONG_DISPLAY, 0, 0, 0, NEEDS_NOTHING},
    {"shifted", "shifted", EXTENT_PICTURE, DEFECT_WRONG_DISPLAY, 0, 0, 0, NEEDS_NOTHING},
    {"interleaved", "interleaved", EXTENT_PICTURE, DEFECT_WRONG_DISPLAY, 0, 0, 0, NEEDS_NOTHING},
    {"inverted", "inverted", EXTENT_PICTURE, DEFECT_WRONG_DISPLAY, 0, 0, 0, NEEDS_NOTHING},
    {"grey bit", "grey-bit", EXTENT_PICTURE, DEFECT_WRONG_DISPLAY, 0, 0, 0, NEEDS_GREY},
};

static int32_t draw_index(GRand *chance, int32_t first, int32_t last)
{
    return (int32_t)(envelope_between(chance, first, last) + 0.5);
}

static void confine(TrueDefect *defect, int axis, int32_t first, int32_t last)
{
    defect->first[axis] = first;
    defect->last[axis] = last;
    defect->stated[axis] = true;
}

static double line_light(Plane light, int axis, int32_t line)
{
    double sum = 0;
    for (int32_t i = 0; i < (axis == ROWS ? light.width : light.height); i++)
        sum += axis == ROWS ? plane_row(light, line)[i] : plane_row(light, i)[line];
    return sum;
}

/* Returns the light of the neighbours of every second line from `first` to `last`, as a share of
 * those lines' own. */
static double neighbours_share(Plane light, int axis, int32_t first, int32_t last)
{
    const int32_t lines = axis == ROWS ? light.height : light.width;
    double own = 0, beside = 0;
    for (int32_t line = first; line <= last; line += 2) {
        own += 2 * line_light(light, axis, line);
        beside += line_light(light, axis, line > 0 ? line - 1 : 1) +
                  line_light(light, axis, line < lines - 1 ? line + 1 : line - 1);
    }
    return beside / own;
}

static void append_share(GString *fault, const TrueDefect *defect, double factor)
{
    if (defect->glass->limit > 0)
        g_string_append_printf(fault, ":%.4f", defect->share * factor);
}

static void draw_lines(TrueDefect *defect, Plane light, GRand *chance, GString *fault)
{
    const BadGlass *glass = defect->glass;
    const int axis = glass->need == NEEDS_LOW_CONTRAST || g_rand_boolean(chance) ? COLS : ROWS;
    const int32_t last = defect->last[axis], length = defect->last[!axis] + 1;
    const bool pair = glass->extent == EXTENT_LINE_PAIR, all = glass->extent == EXTENT_SECOND_LINES;
    const int32_t line = draw_index(chance, 0, all ? 1 : last - pair);
    confine(defect, axis, all ? 0 : line, all ? last : line + pair);
    g_string_append_printf(fault, "%s%s=", axis == ROWS ? "row" : "col", all ? "s" : "");
    if (glass->extent == EXTENT_LINE_END) {
        const int32_t from = defect->first[!axis] = draw_index(chance, length / 4, length * 3 / 4);
        g_string_append_printf(fault, "%d:%d", axis == ROWS ? line : from,
                               axis == ROWS ? from : line);
        return;
    }
    g_string_append_printf(fault, "%d", line);
    append_share(fault, defect,
                 glass->good == 1 ? neighbours_share(light, axis, line, all ? last : line) : 1);
    if (glass->extent == EXTENT_HALF_LINE) {
        defect->first[!axis] = draw_index(chance, 0, length / 2);
        defect->last[!axis] = defect->first[!axis] + length / 2 - 1;
        g_string_append_printf(fault, ":%d:%d", defect->first[!axis], defect->last[!axis]);
    }
}

/* Draws the top left corner of a box of that size, which lies on the glass. */
static void draw_box(TrueDefect *defect, GRand *chance, int32_t rows, int32_t cols)
{
    const int32_t sizes[] = {rows, cols};
    for (int axis = ROWS; axis <= COLS; axis++) {
        const int32_t first = draw_index(chance, 0, defect->last[axis] + 1 - sizes[axis]);
        confine(defect, axis, first, first + sizes[axis] - 1);
    }
}

static void draw_patch(const Part *part, TrueDefect *defect, GRand *chance, GString *fault)
{
    const int32_t radius = draw_index(chance, 4, MIN(MAX_PATCH_RADIUS, part->height / 3));
    draw_box(defect, chance, 2 * radius, 2 * radius);
    g_string_append_printf(fault, "=%d:%d:%.4f:%d", defect->first[ROWS] + radius,
                           defect->first[COLS] + radius, defect->share, radius);
    /* A soft patch fades out over another radius. */
    const int32_t fade = defect->glass->extent == EXTENT_SOFT_PATCH ? radius : 0;
    for (int axis = ROWS; axis <= COLS; axis++)
        confine(defect, axis, defect->first[axis] - fade, defect->last[axis] + fade);
}

static void draw_edge(TrueDefect *defect, GRand *chance, GString *fault)
{
    const int32_t side = g_rand_int_range(chance, 0, SIDES);
    const int axis = side == SIDE_TOP || side == SIDE_BOTTOM ? ROWS : COLS;
    const int32_t last = defect->last[axis];
    const int32_t width = draw_index(chance, 2, MIN(MAX_EDGE_WIDTH, (last + 1) / 5));
    const int32_t first = side == SIDE_TOP || side == SIDE_LEFT ? 0 : last + 1 - 2 * width;
    confine(defect, axis, first, first + 2 * width - 1);
    g_string_append_printf(fault, "=%d:%.4f:%d", side, defect->share, width);
}

/* Along the rows, the share is what is seen from end to end, with the healthy glass's own fall. */
static void draw_fall(const TrueDefect *defect, Plane light, GRand *chance, GString *fault)
{
    const int32_t side = g_rand_int_range(chance, 0, SIDES);
    const double right = line_light(light, COLS, light.width - 1) / line_light(light, COLS, 0);
    const double own_fall[SIDES] = {
        [SIDE_TOP] = 1, [SIDE_RIGHT] = right, [SIDE_BOTTOM] = 1, [SIDE_LEFT] = 1 / right};
    g_string_append_printf(fault, "=%d:%.4f", side, defect->share / MAX(1, own_fall[side]));
}

static void draw_page(const Part *part, GRand *chance, GString *fault)
{
    const int32_t pages = part->height / PAGE_ROWS, page = g_rand_int_range(chance, 0, pages);
    g_string_append_printf(fault, "=%d:%d", page,
                           (page + g_rand_int_range(chance, 1, pages)) % pages);
}

TrueDefect defect_draw(const Part *part, const BadGlass *glass, double share, Plane light,
                       GRand *chance)
{
    TrueDefect defect = {.glass = glass,
                         .share = share,
                         .kind = glass->kind,
                         .last = {part->height - 1, part->width - 1}};
    g_autoptr(GString) fault = g_string_new(glass->fault);
    const bool text = glass->extent == EXTENT_TEXT;
    switch (glass->extent) {
    case EXTENT_PICTURE:
        break;
    case EXTENT_PAGE:
        draw_page(part, chance, fault);
        break;
    case EXTENT_PIXEL:
    case EXTENT_TEXT:
        draw_box(&defect, chance, text ? BURNT_TEXT_ROWS : 1, text ? BURNT_TEXT_COLS : 1);
        g_string_append_printf(fault, "=%d:%d", defect.first[ROWS], defect.first[COLS]);
        append_share(fault, &defect, 1);
        if (!text && *part->criteria.spot.name)
            defect.kind = DEFECT_SPOT;
        break;
    case EXTENT_PATCH:
    case EXTENT_SOFT_PATCH:
        draw_patch(part, &defect, chance, fault);
        break;
    case EXTENT_EDGE:
        draw_edge(&defect, chance, fault);
        break;
    case EXTENT_FALL:
        draw_fall(&defect, light, chance, fault);
        break;
    default:
        draw_lines(&defect, light, chance, fault);
        break;
    }
    g_strlcpy(defect.fault, fault->str, sizeof defect.fault);
    return defect;
}

static bool is_one_line(const TrueDefect *defect)
{
    return defect->glass->extent >= EXTENT_LINE && defect->glass->extent <= EXTENT_LINE_PAIR;
}

bool defects_touch(const TrueDefect *a, const TrueDefect *b)
{
    if (is_one_line(a) && is_one_line(b) && a->stated[ROWS] != b->stated[ROWS])
        return false;
    for (int axis = ROWS; axis <= COLS; axis++) {
        if (a->first[axis] > b->last[axis] + APART || b->first[axis] > a->last[axis] + APART)
            return false;
    }
    return true;
}

bool defect_is_named_by(const TrueDefect *defect, const Finding *finding)
{
    const int32_t place[] = {finding->row, finding->col};
    for (int axis = ROWS; axis <= COLS; axis++) {
        const bool inside = place[axis] >= defect->first[axis] && place[axis] <= defect->last[axis];
        if (place[axis] == NOWHERE ? defect->stated[axis] : !inside)
            return false;
    }
    return finding->kind == defect->kind;
}

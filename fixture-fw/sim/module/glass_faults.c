#include "fixture-fw/sim/module/glass_faults.h"

#include <math.h>
#include <string.h>

#define PAGE_ROWS 8
#define MAX_SHARE 10
#define DEFAULT_SIZE 4

/* The numbers that a fault was given, or their defaults. */
typedef struct {
    int32_t row, col, side;
    int32_t page, shown_page;
    int32_t first, last; /* The ends of the faulty part of a line. */
    int32_t size;        /* The radius of a patch, or the width of an edge. */
    float share;
} Numbers;

/* A shape returns how much of the fault a pixel gets, from 0 to 1. */
typedef float (*Shape)(const Part *part, const Numbers *at, int32_t row, int32_t col);

static float on_pixel(const Part *part G_GNUC_UNUSED, const Numbers *at, int32_t row, int32_t col)
{
    return row == at->row && col == at->col;
}

static float on_row(const Part *part G_GNUC_UNUSED, const Numbers *at, int32_t row, int32_t col)
{
    return row == at->row && col >= at->first && col <= at->last;
}

static float on_col(const Part *part G_GNUC_UNUSED, const Numbers *at, int32_t row, int32_t col)
{
    return col == at->col && row >= at->first && row <= at->last;
}

static float on_row_end(const Part *part G_GNUC_UNUSED, const Numbers *at, int32_t row, int32_t col)
{
    return row == at->row && col >= at->col;
}

static float on_col_end(const Part *part G_GNUC_UNUSED, const Numbers *at, int32_t row, int32_t col)
{
    return col == at->col && row >= at->row;
}

static float on_second_rows(const Part *part G_GNUC_UNUSED, const Numbers *at, int32_t row,
                            int32_t col G_GNUC_UNUSED)
{
    return row >= at->row && (row - at->row) % 2 == 0;
}

static float on_second_cols(const Part *part G_GNUC_UNUSED, const Numbers *at,
                            int32_t row G_GNUC_UNUSED, int32_t col)
{
    return col >= at->col && (col - at->col) % 2 == 0;
}

/* Returns the square of a pixel's distance from a patch's middle, in radii. */
static float from_middle(const Numbers *at, int32_t row, int32_t col)
{
    const float down = (float)(row - at->row) + 0.5F, across = (float)(col - at->col) + 0.5F;
    return (down * down + across * across) / (float)(at->size * at->size);
}

static float in_patch(const Part *part G_GNUC_UNUSED, const Numbers *at, int32_t row, int32_t col)
{
    return from_middle(at, row, col) <= 1;
}

/* A soft patch is a bell that has half of its depth at its radius. */
static float in_soft_patch(const Part *part G_GNUC_UNUSED, const Numbers *at, int32_t row,
                           int32_t col)
{
    return exp2f(-from_middle(at, row, col));
}

static int32_t from_side(const Part *part, int32_t side, int32_t row, int32_t col)
{
    const int32_t distances[SIDES] = {[SIDE_TOP] = row,
                                      [SIDE_RIGHT] = part->width - 1 - col,
                                      [SIDE_BOTTOM] = part->height - 1 - row,
                                      [SIDE_LEFT] = col};
    return distances[side];
}

static float toward_side(const Part *part, const Numbers *at, int32_t row, int32_t col)
{
    const bool across = at->side == SIDE_RIGHT || at->side == SIDE_LEFT;
    const int32_t length = across ? part->width : part->height;
    return 1 - (float)from_side(part, at->side, row, col) / (float)(length - 1);
}

/* An edge has its full depth over its width, and fades out over as much again. */
static float at_edge(const Part *part, const Numbers *at, int32_t row, int32_t col)
{
    const float widths = (float)(from_side(part, at->side, row, col) + 1) / (float)at->size;
    return CLAMP(2 - widths, 0, 1);
}

/* The text reads "12:47 OK". Each byte is a column, with its top row in bit 0. */
static float in_text(const Part *part G_GNUC_UNUSED, const Numbers *at, int32_t row, int32_t col)
{
    static const uint8_t text[BURNT_TEXT_COLS] = {
        0x00, 0x42, 0x7F, 0x40, 0x00, 0, 0x62, 0x51, 0x49, 0x49, 0x46, 0,
        0x00, 0x36, 0x36, 0x00, 0x00, 0, 0x18, 0x14, 0x12, 0x7F, 0x10, 0,
        0x01, 0x71, 0x09, 0x05, 0x03, 0, 0x00, 0x00, 0x00, 0x00, 0x00, 0,
        0x3E, 0x41, 0x41, 0x41, 0x3E, 0, 0x7F, 0x08, 0x14, 0x22, 0x41};
    row -= at->row;
    col -= at->col;
    return row >= 0 && row < BURNT_TEXT_ROWS && col >= 0 && col < BURNT_TEXT_COLS &&
           text[col] >> row & 1;
}

/* What a fault does. Those down to LEAKS act on each pixel of its shape. */
typedef enum {
    OPENS,
    STICKS,
    SETS_LIGHT,
    SCALES_LIGHT,
    SCALES_BLUE,
    SCALES_ON_PUMP,
    GLOWS,
    LEAKS,
    SHORTS,
    MIXES,
    REPEATS_PAGE,
} Effect;

typedef struct {
    const char *name;
    /* How its numbers are written. Those in brackets may be left out from the right. */
    const char *form;
    Shape shape;
    Effect effect;
    float share; /* The default of SHARE. */
} GlassFault;

#define ROW_FORM "R[:SHARE:FIRST:LAST]"
#define COL_FORM "C[:SHARE:FIRST:LAST]"
#define PIXEL_FORM "R:C[:SHARE]"
#define PATCH_FORM "[R:C:SHARE:SIZE]"

static const GlassFault faults[] = {
    {"missing-row", "R", on_row, OPENS, 0},
    {"missing-col", "C", on_col, OPENS, 0},
    {"broken-row", "R:C", on_row_end, OPENS, 0},
    {"broken-col", "R:C", on_col_end, OPENS, 0},
    {"short-row", "R[:SHARE]", on_row, SHORTS, 1},
    {"short-col", "C[:SHARE]", on_col, SHORTS, 1},
    {"mixed-row", "R[:SHARE]", on_row, MIXES, 0.25F},
    {"mixed-col", "C[:SHARE]", on_col, MIXES, 0.25F},
    {"dim-row", ROW_FORM, on_row, SCALES_LIGHT, 0.8F},
    {"dim-col", COL_FORM, on_col, SCALES_LIGHT, 0.8F},
    {"bright-row", ROW_FORM, on_row, SCALES_LIGHT, 1.25F},
    {"bright-col", COL_FORM, on_col, SCALES_LIGHT, 1.25F},
    {"second-rows", "[R:SHARE]", on_second_rows, SCALES_LIGHT, 0.8F},
    {"second-cols", "[C:SHARE]", on_second_cols, SCALES_LIGHT, 0.8F},
    {"glowing-row", ROW_FORM, on_row, GLOWS, 0.08F},
    {"glowing-col", COL_FORM, on_col, GLOWS, 0.08F},
    {"glowing-pixel", PIXEL_FORM, on_pixel, GLOWS, 0.15F},
    {"dark-pixel", PIXEL_FORM, on_pixel, SETS_LIGHT, 0.5F},
    {"bright-pixel", PIXEL_FORM, on_pixel, SETS_LIGHT, 1.5F},
    {"stuck-pixel", "R:C", on_pixel, STICKS, 0},
    {"blotch", PATCH_FORM, in_patch, SCALES_LIGHT, 0.6F},
    {"soft-blotch", PATCH_FORM, in_soft_patch, SCALES_LIGHT, 0.6F},
    {"stain", PATCH_FORM, in_patch, SCALES_BLUE, 0.5F},
    {"fall", "[S:SHARE]", toward_side, SCALES_LIGHT, 0.6F},
    {"edge", "[S:SHARE:SIZE]", at_edge, SCALES_LIGHT, 0.78F},
    {"burnt-text", "[R:C:SHARE]", in_text, SCALES_LIGHT, 0.78F},
    {"repeated-page", "PAGE:SHOWN", NULL, REPEATS_PAGE, 0},
    {"leaky-pixel", PIXEL_FORM, on_pixel, LEAKS, 0.12F},
    {"leaky-col", COL_FORM, on_col, LEAKS, 0.06F},
    {"pump-row", ROW_FORM, on_row, SCALES_ON_PUMP, 0.6F},
    {"pump-col", COL_FORM, on_col, SCALES_ON_PUMP, 0.6F},
    {"pump-pixel", PIXEL_FORM, on_pixel, SCALES_ON_PUMP, 0.3F},
    {"pump-blotch", PATCH_FORM, in_patch, SCALES_ON_PUMP, 0.6F},
};

static const GlassFault *find_fault(const char *name)
{
    for (size_t i = 0; i < G_N_ELEMENTS(faults); i++) {
        if (g_ascii_strcasecmp(name, faults[i].name) == 0)
            return &faults[i];
    }
    return NULL;
}

bool glass_faults_have_name(const char *name)
{
    return find_fault(name) != NULL;
}

void glass_faults_list(GString *list)
{
    for (size_t i = 0; i < G_N_ELEMENTS(faults); i++)
        g_string_append_printf(list, ", %s=%s", faults[i].name, faults[i].form);
}

static bool is_bridge(const GlassFault *fault)
{
    return fault->effect == SHORTS || fault->effect == MIXES;
}

static Numbers default_numbers(const Part *part, const GlassFault *fault)
{
    const bool whole_panel = fault->shape == on_second_rows || fault->shape == on_second_cols;
    return (Numbers){.row = whole_panel ? 1 : part->height * 5 / 8,
                     .col = whole_panel ? 1 : part->width / 3,
                     .side = SIDE_RIGHT,
                     .last = (fault->shape == on_col ? part->height : part->width) - 1,
                     .size = DEFAULT_SIZE,
                     .share = fault->share};
}

/* Like every function below that returns text, it returns NULL on success, and otherwise the cause,
 * which the caller frees. */
static char *parse_share(const GlassFault *fault, const char *text, Numbers *at)
{
    const bool may_exceed_1 = fault->effect != GLOWS && !is_bridge(fault);
    const double max = may_exceed_1 ? MAX_SHARE : 1;
    char *end = NULL;
    const double share = g_ascii_strtod(text, &end);
    if (end == text || *end || !(share >= 0 && share <= max))
        return g_strdup_printf("SHARE in %s=%s runs from 0 to %g", fault->name, fault->form, max);
    at->share = (float)share;
    return NULL;
}

/* `symbol` is the word that stands for the number in the fault's form. */
static char *parse_number(const Part *part, const GlassFault *fault, const char *symbol,
                          const char *text, Numbers *at)
{
    /* A bridge joins a line to the next one, so it cannot be on the last. */
    const int32_t spare = is_bridge(fault) ? 2 : 1, last_page = part->height / PAGE_ROWS - 1;
    const struct {
        const char *symbol;
        int32_t *field, min, max;
    } numbers[] = {
        {"R", &at->row, 0, part->height - spare}, {"C", &at->col, 0, part->width - spare},
        {"S", &at->side, 0, SIDES - 1},           {"SIZE", &at->size, 1, part->width},
        {"FIRST", &at->first, 0, at->last},       {"LAST", &at->last, at->first, at->last},
        {"PAGE", &at->page, 0, last_page},        {"SHOWN", &at->shown_page, 0, last_page},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(numbers); i++) {
        guint64 number = 0;
        if (strcmp(symbol, numbers[i].symbol) != 0)
            continue;
        if (!g_ascii_string_to_unsigned(text, 10, numbers[i].min, numbers[i].max, &number, NULL))
            return g_strdup_printf("%s in %s=%s runs from %d to %d", symbol, fault->name,
                                   fault->form, numbers[i].min, numbers[i].max);
        *numbers[i].field = (int32_t)number;
        return NULL;
    }
    return parse_share(fault, text, at);
}

static char *parse_numbers(const Part *part, const GlassFault *fault, const char *text, Numbers *at)
{
    g_autoptr(GString) form = g_string_new(fault->form);
    g_autofree char *necessary = g_strndup(fault->form, strcspn(fault->form, "["));
    g_string_replace(form, "[", "", 0);
    g_string_replace(form, "]", "", 0);
    g_auto(GStrv) symbols = g_strsplit(form->str, ":", -1);
    g_auto(GStrv) needed = g_strsplit(necessary, ":", -1);
    g_auto(GStrv) numbers = g_strsplit(text ? text : "", ":", -1);
    const guint count = g_strv_length(numbers);
    const bool lacks_column = count == 1 && g_str_has_prefix(form->str, "R:C");
    if (count < g_strv_length(needed) || count > g_strv_length(symbols) || lacks_column ||
        (text && count == 0))
        return g_strdup_printf("write it as %s=%s", fault->name, fault->form);
    for (guint i = 0; i < count; i++) {
        char *cause = parse_number(part, fault, symbols[i], numbers[i], at);
        if (cause)
            return cause;
    }
    return NULL;
}

static void damage_pixel(Pixel *pixel, Effect effect, float share, float depth)
{
    const float factor = 1 + (share - 1) * depth;
    pixel->open |= effect == OPENS;
    pixel->stuck |= effect == STICKS;
    if (effect == SETS_LIGHT)
        pixel->glow = share;
    if (effect == SCALES_LIGHT)
        pixel->glow *= factor;
    if (effect == SCALES_BLUE)
        pixel->blue = factor;
    if (effect == SCALES_ON_PUMP)
        pixel->pump_loss = 1 - (1 - pixel->pump_loss) * factor;
    if (effect == GLOWS)
        pixel->unlit_light = share;
    if (effect == LEAKS)
        pixel->leak = share;
}

static void damage_glass(Specimen *specimen, const GlassFault *fault, const Numbers *at)
{
    const Part *part = specimen->part;
    for (int32_t row = 0; row < part->height; row++) {
        for (int32_t col = 0; col < part->width; col++) {
            const float depth = fault->shape(part, at, row, col);
            if (depth > 0)
                damage_pixel(&specimen->pixels[row][col], fault->effect, at->share, depth);
        }
    }
}

char *glass_faults_inject(Specimen *specimen, const char *name, const char *text)
{
    const GlassFault *fault = find_fault(name);
    Numbers at = default_numbers(specimen->part, fault);
    char *cause = parse_numbers(specimen->part, fault, text, &at);
    if (cause)
        return cause;
    if (is_bridge(fault)) {
        Bridge *bridge = fault->shape == on_row ? &specimen->row_bridges[at.row]
                                                : &specimen->col_bridges[at.col];
        *bridge = (Bridge){.share = at.share, .mixes = fault->effect == MIXES};
    } else if (fault->effect == REPEATS_PAGE) {
        for (int32_t row = 0; row < PAGE_ROWS; row++)
            specimen->row_offsets[at.page * PAGE_ROWS + row] =
                (at.shown_page - at.page) * PAGE_ROWS;
    } else {
        damage_glass(specimen, fault, &at);
    }
    return NULL;
}

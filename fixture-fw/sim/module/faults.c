/* Reads a fault's name and does it to a specimen. */
#include "fixture-fw/sim/module/specimen.h"

#include <math.h>
#include <stddef.h>
#include <string.h>

/* In the order of Fault. */
static const char *const plain_names[] = {"empty",         "open-data",
                                          "dead",          "vcc-short",
                                          "sh1106",        "mirrored",
                                          "flipped",       "shifted",
                                          "interleaved",   "inverted",
                                          "flicker",       "grey-bit",
                                          "dead-monitor",  "welded-bypass",
                                          "open-shunt",    "no-light-sensor",
                                          "hot-room",      "unplugged",
                                          "lens-cap",      "defocus",
                                          "overexposed",   "unplugged-late",
                                          "loose-cable",   "dead-alert",
                                          "blank",         "open-bleeder",
                                          "welded-output", "stuck-light-sensor",
                                          "stuck-monitor", NULL};

#define AT(field) offsetof(Specimen, field)
#define NO_FLAG FAULTS

/* The faults that set one figure. Some also set a flag, which says that the figure was given. */
static const struct Figure {
    const char *name, *unit;
    size_t offset;
    double least, most;
    Fault flag;
} figures[] = {
    {"wear", "SHARE", AT(light_left), 0, INFINITY, NO_FLAG},
    {"half-life", "HOURS", AT(half_life_h), 0, INFINITY, NO_FLAG},
    {"diode-ohms", "R", AT(diode_ohms), 0, 1e9, NO_FLAG},
    {"coarse-gain", "G", AT(shunt_gain[0]), 0, INFINITY, NO_FLAG},
    {"fine-gain", "G", AT(shunt_gain[1]), 0, INFINITY, NO_FLAG},
    {"sense-gain", "G", AT(sense_gain), 0, 10, NO_FLAG},
    {"vdd-load", "OHMS", AT(load_ohms[WIRE_VDD]), 0, INFINITY, NO_FLAG},
    {"vbat-load", "OHMS", AT(load_ohms[WIRE_VBAT]), 0, INFINITY, NO_FLAG},
    {"vcc-load", "OHMS", AT(load_ohms[WIRE_VCC]), 0, INFINITY, NO_FLAG},
    {"pin-supply", "VOLTS", AT(pin_supply_v), 0, 18, NO_FLAG},
    {"dac-gain", "G", AT(dac_gain), 0, 10, FAULT_DAC_GAIN},
    {"dac-offset", "VOLTS", AT(dac_offset_v), -5, 5, FAULT_DAC_OFFSET},
    {"fixture", "N", AT(fixture_number), 0, 1e9, FAULT_FIXTURE},
    {"corner", "N", AT(fixture_number), 0, 1e9, FAULT_CORNER},
};

typedef enum {
    MISSING_ROW,
    MISSING_COL,
    BROKEN_ROW,
    BROKEN_COL,
    SHORT_ROW,
    SHORT_COL,
    DARK_PIXEL,
    STUCK_PIXEL,
    BLOTCH,
    STAIN,
    FALL,
    PLACED
} Placed;

/* Each takes a row, a column, both, or a side. */
static const char *const placed_names[PLACED + 1] = {
    "missing-row=R", "missing-col=C", "broken-row=R:C", "broken-col=R:C",
    "short-row=R",   "short-col=C",   "dark-pixel=R:C", "stuck-pixel=R:C",
    "blotch=R:C",    "stain=R:C",     "fall=S",         NULL};

typedef struct {
    int32_t row, col, side;
} Place;

static void harm(const Part *part, Placed kind, Place at, int32_t row, int32_t col, Pixel *pixel)
{
    const bool in_row = row == at.row, in_col = col == at.col;
    const bool in_patch = hypot(row - at.row + 0.5, col - at.col + 0.5) <= 4;
    const float along = at.side % 2 ? (float)col / (float)(part->width - 1)
                                    : (float)row / (float)(part->height - 1);
    pixel->open |= (kind == MISSING_ROW && in_row) || (kind == MISSING_COL && in_col) ||
                   (kind == BROKEN_ROW && in_row && col >= at.col) ||
                   (kind == BROKEN_COL && in_col && row >= at.row);
    pixel->stuck |= kind == STUCK_PIXEL && in_row && in_col;
    if (kind == DARK_PIXEL && in_row && in_col)
        pixel->glow = 0.5F;
    else if (kind == BLOTCH && in_patch)
        pixel->glow *= 0.6F;
    else if (kind == STAIN && in_patch)
        pixel->blue = 0.5F;
    else if (kind == FALL)
        pixel->glow *= at.side == 1 || at.side == 2 ? 1 - 0.4F * along : 0.6F + 0.4F * along;
}

static char *parse_place(const Part *part, Placed kind, const char *text, Place *at)
{
    const char *form = strchr(placed_names[kind], '=') + 1;
    g_auto(GStrv) numbers = g_strsplit(text, ":", -1);
    if (g_strv_length(numbers) != (strlen(form) + 1) / 2)
        return g_strdup_printf("write it as %s", placed_names[kind]);
    for (size_t i = 0; numbers[i]; i++) {
        const char letter = form[2 * i];
        const int32_t last = (letter == 'R'   ? part->height
                              : letter == 'C' ? part->width
                                              : 4) -
                             1 - (kind == SHORT_ROW || kind == SHORT_COL);
        guint64 number = 0;
        if (!g_ascii_string_to_unsigned(numbers[i], 10, 0, last, &number, NULL))
            return g_strdup_printf("%c in %s runs from 0 to %d", letter, placed_names[kind], last);
        *(letter == 'R' ? &at->row : letter == 'C' ? &at->col : &at->side) = (int32_t)number;
    }
    return NULL;
}

static char *inject_placed(Specimen *specimen, Placed kind, const char *text)
{
    const Part *part = specimen->part;
    Place at = {part->height * 5 / 8, part->width / 3, 1};
    char *cause = text || kind < BLOTCH ? parse_place(part, kind, text ? text : "", &at) : NULL;
    if (cause)
        return cause;
    specimen->row_bridged[at.row] |= kind == SHORT_ROW;
    specimen->col_bridged[at.col] |= kind == SHORT_COL;
    for (int32_t row = 0; row < part->height; row++) {
        for (int32_t col = 0; col < part->width; col++)
            harm(part, kind, at, row, col, &specimen->pixels[row][col]);
    }
    return NULL;
}

static char *inject_value(Specimen *specimen, int measure, const char *text)
{
    double value = 0;
    char *cause = quantity_parse(text, "", &value);
    if (measure >= 0)
        specimen->truth[measure] = value;
    if (measure < 0 || measure == MEASURE_LUMINANCE)
        specimen->pump_luminance = value;
    return cause;
}

static char *inject_figure(Specimen *specimen, const struct Figure *figure, const char *text)
{
    const bool negative = text[0] == '-';
    double value = 0;
    char *cause = quantity_parse(text + negative, "", &value);
    value = negative ? -value : value;
    if (cause)
        return cause;
    if (value < figure->least || value > figure->most)
        return g_strdup_printf("%s runs from %g to %g", figure->unit, figure->least, figure->most);
    *(double *)((char *)specimen + figure->offset) = value;
    if (figure->flag != NO_FLAG)
        specimen->has[figure->flag] = true;
    return NULL;
}

static char *list_faults(void)
{
    g_autofree char *plains = g_strjoinv(", ", (char **)plain_names);
    g_autofree char *placed = g_strjoinv(", ", (char **)placed_names);
    GString *list = g_string_new("it has a measurement's true value (ibat=0.033), ");
    g_string_append_printf(list, "%s, crack, blemish=TEXT, ", placed);
    for (size_t i = 0; i < G_N_ELEMENTS(figures); i++)
        g_string_append_printf(list, "%s=%s, ", figures[i].name, figures[i].unit);
    return g_string_free(g_string_append(list, plains), FALSE);
}

static char *inject(Specimen *specimen, const char *name, const char *text)
{
    const int plain = name_index(plain_names, name), measure = name_index(measure_names(), name);
    if (plain == FAULT_SH1106 && specimen->part->controller != WIRE_SSD1306)
        return g_strdup("it stands in for an SSD1306 only");
    if (plain >= 0 && !text) {
        specimen->has[plain] = true;
        return NULL;
    }
    if (text &&
        ((measure >= 0 && !measure_is_supply(measure)) || strcmp(name, "pump-luminance") == 0))
        return inject_value(specimen, measure, text);
    for (size_t i = 0; text && i < G_N_ELEMENTS(figures); i++) {
        if (g_ascii_strcasecmp(name, figures[i].name) == 0)
            return inject_figure(specimen, &figures[i], text);
    }
    if (strcmp(name, text ? "blemish" : "crack") == 0) {
        g_strlcat(specimen->blemishes, text ? text : name, sizeof specimen->blemishes);
        const bool fits = g_strlcat(specimen->blemishes, ";", sizeof specimen->blemishes) <
                          sizeof specimen->blemishes;
        return fits ? NULL : g_strdup("the blemishes are too long");
    }
    g_autofree char *stem = g_strconcat(name, "=", NULL);
    for (int kind = 0; kind < PLACED; kind++) {
        if (g_str_has_prefix(placed_names[kind], stem))
            return inject_placed(specimen, kind, text);
    }
    return list_faults();
}

/* FAULT@HOURS has not happened yet, so it is only checked. */
static char *check_later(const Specimen *specimen, char *fault)
{
    char *hours = strrchr(fault, '@');
    *hours++ = '\0';
    char *cause = quantity_parse(hours, "", &(double){0});
    if (cause)
        return cause;
    g_auto(GStrv) words = g_strsplit(*fault ? fault : "=", "=", 2);
    Specimen *copy = g_memdup2(specimen, sizeof *specimen);
    cause = inject(copy, words[0], words[1]);
    g_free(copy);
    return cause;
}

bool specimen_inject(Specimen *specimen, const char *fault, GError **error)
{
    g_auto(GStrv) words = g_strsplit(*fault ? fault : "=", "=", 2);
    g_autofree char *text = g_strdup(fault);
    g_autofree char *cause =
        strchr(fault, '@') ? check_later(specimen, text) : inject(specimen, words[0], words[1]);
    if (cause)
        g_set_error(error, INPUT_ERROR, 0, "the bench has no fault '%s': %s", fault, cause);
    return !cause;
}

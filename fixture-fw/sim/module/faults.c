#include "fixture-fw/sim/module/faults.h"

#include "fixture-fw/sim/module/wiring.h"

#include <math.h>
#include <stddef.h>
#include <string.h>

/* The faults that take no value. */
static const char *const plain_names[FAULTS] = {
    [FAULT_EMPTY] = "empty",
    [FAULT_OPEN_DATA] = "open-data",
    [FAULT_DEAD] = "dead",
    [FAULT_VCC_SHORT] = "vcc-short",
    [FAULT_WRAP_TO_START] = "wrap-to-start",
    [FAULT_MIRRORED] = "mirrored",
    [FAULT_FLIPPED] = "flipped",
    [FAULT_SHIFTED] = "shifted",
    [FAULT_INTERLEAVED] = "interleaved",
    [FAULT_INVERTED] = "inverted",
    [FAULT_FLICKER] = "flicker",
    [FAULT_GREY_BIT] = "grey-bit",
    [FAULT_DEAD_MONITOR] = "dead-monitor",
    [FAULT_WELDED_BYPASS] = "welded-bypass",
    [FAULT_OPEN_SHUNT] = "open-shunt",
    [FAULT_NO_LIGHT_SENSOR] = "no-light-sensor",
    [FAULT_HOT_ROOM] = "hot-room",
    [FAULT_UNPLUGGED] = "unplugged",
    [FAULT_LENS_CAP] = "lens-cap",
    [FAULT_DEFOCUS] = "defocus",
    [FAULT_OVEREXPOSED] = "overexposed",
    [FAULT_UNPLUGGED_LATE] = "unplugged-late",
    [FAULT_LOOSE_CABLE] = "loose-cable",
    [FAULT_DEAD_ALERT] = "dead-alert",
    [FAULT_BLANK] = "blank",
    [FAULT_OPEN_BLEEDER] = "open-bleeder",
    [FAULT_WELDED_OUTPUT] = "welded-output",
    [FAULT_STUCK_LIGHT_SENSOR] = "stuck-light-sensor",
    [FAULT_STUCK_MONITOR] = "stuck-monitor",
};

static const char *const i2c_read_names[] = {
    [I2C_READ_AS_MODEL] = "usual",
    [I2C_READ_RAM] = "ram",
    [I2C_READ_STATUS] = "status",
    [I2C_READ_ONES] = "ones",
    [I2C_READ_LAST_BYTE] = "last-byte",
    [I2C_READ_NACK] = "nack",
    [I2C_READ_KINDS] = NULL,
};

/* A fault that sets one number in the specimen. */
typedef struct {
    const char *name;
    const char *symbol; /* It stands for the number in messages. */
    size_t offset;      /* The offset of the number in Specimen. */
    double min, max;
    Fault flag; /* It records that the number was given, or is NO_FLAG. */
} FigureFault;

#define AT(field) .offset = offsetof(Specimen, field)
#define NO_FLAG FAULTS

static const FigureFault figure_faults[] = {
    {.name = "wear", .symbol = "SHARE", AT(retained_luminance), .max = INFINITY, .flag = NO_FLAG},
    {.name = "half-life", .symbol = "HOURS", AT(half_life_h), .max = INFINITY, .flag = NO_FLAG},
    {.name = "diode-ohms", .symbol = "R", AT(diode_ohms), .max = 1e9, .flag = NO_FLAG},
    {.name = "coarse-gain", .symbol = "G", AT(shunt_gain[0]), .max = INFINITY, .flag = NO_FLAG},
    {.name = "fine-gain", .symbol = "G", AT(shunt_gain[1]), .max = INFINITY, .flag = NO_FLAG},
    {.name = "sense-gain", .symbol = "G", AT(sense_gain), .max = 10, .flag = NO_FLAG},
    {.name = "vdd-load",
     .symbol = "OHMS",
     AT(load_ohms[WIRE_VDD]),
     .max = INFINITY,
     .flag = NO_FLAG},
    {.name = "vbat-load",
     .symbol = "OHMS",
     AT(load_ohms[WIRE_VBAT]),
     .max = INFINITY,
     .flag = NO_FLAG},
    {.name = "vcc-load",
     .symbol = "OHMS",
     AT(load_ohms[WIRE_VCC]),
     .max = INFINITY,
     .flag = NO_FLAG},
    {.name = "pin-supply", .symbol = "VOLTS", AT(pin_supply_v), .max = 18, .flag = NO_FLAG},
    {.name = "dac-gain", .symbol = "G", AT(dac_gain), .max = 10, .flag = FAULT_DAC_GAIN},
    {.name = "dac-offset",
     .symbol = "VOLTS",
     AT(dac_offset_v),
     .min = -5,
     .max = 5,
     .flag = FAULT_DAC_OFFSET},
    {.name = "fixture", .symbol = "N", AT(fixture_number), .max = 1e9, .flag = FAULT_FIXTURE},
    {.name = "corner", .symbol = "N", AT(fixture_number), .max = 1e9, .flag = FAULT_CORNER},
};

/* The faults that lie at a place on the glass. */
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
    GLASS_FAULTS
} GlassFault;

static const struct {
    const char *name;
    const char *form; /* How its place is written: R is a row, C a column and S a side. */
    bool place_is_optional;
} glass_faults[GLASS_FAULTS] = {
    [MISSING_ROW] = {"missing-row", "R", false},
    [MISSING_COL] = {"missing-col", "C", false},
    [BROKEN_ROW] = {"broken-row", "R:C", false},
    [BROKEN_COL] = {"broken-col", "R:C", false},
    [SHORT_ROW] = {"short-row", "R", false},
    [SHORT_COL] = {"short-col", "C", false},
    [DARK_PIXEL] = {"dark-pixel", "R:C", false},
    [STUCK_PIXEL] = {"stuck-pixel", "R:C", false},
    [BLOTCH] = {"blotch", "R:C", true},
    [STAIN] = {"stain", "R:C", true},
    [FALL] = {"fall", "S", true},
};

/* The side of the glass toward which the luminance falls. Users write these numbers. */
enum {
    SIDE_TOP = 0,
    SIDE_RIGHT = 1,
    SIDE_BOTTOM = 2,
    SIDE_LEFT = 3,
    SIDES
};

/* How severe the faults of the glass are. */
#define DARK_PIXEL_GLOW 0.5F
#define PATCH_RADIUS 4
#define BLOTCH_GLOW 0.6F
#define STAIN_BLUE 0.5F
#define FALL_LOSS 0.4F

typedef struct {
    int32_t row, col, side;
} GlassPlace;

static float fall_factor(const Part *part, int32_t side, int32_t row, int32_t col)
{
    const bool across = side == SIDE_RIGHT || side == SIDE_LEFT;
    const float along =
        across ? (float)col / (float)(part->width - 1) : (float)row / (float)(part->height - 1);
    if (side == SIDE_RIGHT || side == SIDE_BOTTOM)
        return 1 - FALL_LOSS * along;
    return (1 - FALL_LOSS) + FALL_LOSS * along;
}

static void damage_pixel(Specimen *specimen, GlassFault kind, GlassPlace at, int32_t row,
                         int32_t col)
{
    Pixel *pixel = &specimen->pixels[row][col];
    const bool in_row = row == at.row;
    const bool in_col = col == at.col;
    const bool in_patch = hypot(row - at.row + 0.5, col - at.col + 0.5) <= PATCH_RADIUS;
    switch (kind) {
    case MISSING_ROW:
        pixel->open |= in_row;
        break;
    case MISSING_COL:
        pixel->open |= in_col;
        break;
    case BROKEN_ROW:
        pixel->open |= in_row && col >= at.col;
        break;
    case BROKEN_COL:
        pixel->open |= in_col && row >= at.row;
        break;
    case DARK_PIXEL:
        if (in_row && in_col)
            pixel->glow = DARK_PIXEL_GLOW;
        break;
    case STUCK_PIXEL:
        pixel->stuck |= in_row && in_col;
        break;
    case BLOTCH:
        if (in_patch)
            pixel->glow *= BLOTCH_GLOW;
        break;
    case STAIN:
        if (in_patch)
            pixel->blue = STAIN_BLUE;
        break;
    case FALL:
        pixel->glow *= fall_factor(specimen->part, at.side, row, col);
        break;
    default:
        break;
    }
}

/* Returns the field that a letter of a fault's form stands for, and sets *count to the number of
 * values that it can have. */
static int32_t *coordinate_of(char letter, const Part *part, GlassPlace *at, int32_t *count)
{
    switch (letter) {
    case 'R':
        *count = part->height;
        return &at->row;
    case 'C':
        *count = part->width;
        return &at->col;
    default:
        *count = SIDES;
        return &at->side;
    }
}

/* Like every static function below that returns text, it returns NULL on success, and otherwise the
 * cause, which the caller frees. */
static char *parse_place(const Part *part, GlassFault kind, const char *text, GlassPlace *at)
{
    const char *name = glass_faults[kind].name;
    const char *form = glass_faults[kind].form;
    g_auto(GStrv) letters = g_strsplit(form, ":", -1);
    g_auto(GStrv) numbers = g_strsplit(text, ":", -1);
    if (g_strv_length(numbers) != g_strv_length(letters))
        return g_strdup_printf("write it as %s=%s", name, form);
    for (size_t i = 0; numbers[i]; i++) {
        int32_t count = 0;
        int32_t *coordinate = coordinate_of(*letters[i], part, at, &count);
        /* A short joins a line to the next one, so it cannot be on the last. */
        const int32_t last = kind == SHORT_ROW || kind == SHORT_COL ? count - 2 : count - 1;
        guint64 number = 0;
        if (!g_ascii_string_to_unsigned(numbers[i], 10, 0, last, &number, NULL))
            return g_strdup_printf("%s in %s=%s runs from 0 to %d", letters[i], name, form, last);
        *coordinate = (int32_t)number;
    }
    return NULL;
}

static char *inject_into_glass(Specimen *specimen, GlassFault kind, const char *text)
{
    const Part *part = specimen->part;
    GlassPlace at = {.row = part->height * 5 / 8, .col = part->width / 3, .side = SIDE_RIGHT};
    if (text || !glass_faults[kind].place_is_optional) {
        char *cause = parse_place(part, kind, text ? text : "", &at);
        if (cause)
            return cause;
    }
    if (kind == SHORT_ROW)
        specimen->row_bridged[at.row] = true;
    if (kind == SHORT_COL)
        specimen->col_bridged[at.col] = true;
    for (int32_t row = 0; row < part->height; row++) {
        for (int32_t col = 0; col < part->width; col++)
            damage_pixel(specimen, kind, at, row, col);
    }
    return NULL;
}

/* "luminance" sets the luminance in both supply modes. */
static char *inject_true_value(Specimen *specimen, Measure measure, const char *text)
{
    char *cause = quantity_parse(text, "", &specimen->truth[measure]);
    if (measure == MEASURE_LUMINANCE)
        specimen->pump_luminance = specimen->truth[measure];
    return cause;
}

static char *inject_figure(Specimen *specimen, const FigureFault *figure, const char *text)
{
    /* quantity_parse() refuses a negative number. */
    const bool negative = text[0] == '-';
    double value = 0;
    char *cause = quantity_parse(negative ? text + 1 : text, "", &value);
    if (cause)
        return cause;
    if (negative)
        value = -value;
    if (value < figure->min || value > figure->max)
        return g_strdup_printf("%s runs from %g to %g", figure->symbol, figure->min, figure->max);
    *(double *)((char *)specimen + figure->offset) = value;
    if (figure->flag != NO_FLAG)
        specimen->has[figure->flag] = true;
    return NULL;
}

static char *inject_blemish(Specimen *specimen, const char *text)
{
    g_strlcat(specimen->blemishes, text, sizeof specimen->blemishes);
    if (g_strlcat(specimen->blemishes, ";", sizeof specimen->blemishes) >=
        sizeof specimen->blemishes)
        return g_strdup("the blemishes are too long");
    return NULL;
}

static char *inject_controller(Specimen *specimen, const char *name)
{
    const ControllerModel *model = model_find(name);
    const ControllerModel *own = wiring_model_of(specimen->part);
    if (!model) {
        g_autofree char *names = model_list_names();
        return g_strdup_printf("its controllers are %s", names);
    }
    if (model->grey != own->grey)
        return g_strdup_printf("the %s cannot take the place of the %s", model->name, own->name);
    specimen->substitute = model;
    return NULL;
}

static char *inject_i2c_read(Specimen *specimen, const char *text)
{
    int32_t kind = 0;
    char *cause = name_parse(text, i2c_read_names, &kind);
    if (!cause)
        specimen->i2c_read = kind;
    return cause;
}

static char *list_faults(void)
{
    GString *list = g_string_new("it has a measurement's true value (ibat=0.033)");
    for (int kind = 0; kind < GLASS_FAULTS; kind++)
        g_string_append_printf(list, ", %s=%s", glass_faults[kind].name, glass_faults[kind].form);
    g_string_append(list, ", crack, blemish=TEXT, controller=NAME, sh1106, i2c-read=ANSWER");
    g_string_append(list, ", " FILM_FAULTS);
    g_string_append(list, ", " TAIL_FAULT_FORMS);
    for (size_t i = 0; i < G_N_ELEMENTS(figure_faults); i++)
        g_string_append_printf(list, ", %s=%s", figure_faults[i].name, figure_faults[i].symbol);
    for (int fault = 0; fault < FAULTS; fault++) {
        if (plain_names[fault])
            g_string_append_printf(list, ", %s", plain_names[fault]);
    }
    return g_string_free(list, FALSE);
}

static bool is_named(const char *name, const char *wanted)
{
    return wanted && g_ascii_strcasecmp(name, wanted) == 0;
}

static char *inject_without_value(Specimen *specimen, const char *name)
{
    for (int fault = 0; fault < FAULTS; fault++) {
        if (is_named(name, plain_names[fault])) {
            specimen->has[fault] = true;
            return NULL;
        }
    }
    if (is_named(name, "crack"))
        return inject_blemish(specimen, "crack");
    if (is_named(name, "sh1106"))
        return inject_controller(specimen, name);
    return list_faults();
}

static char *inject_with_value(Specimen *specimen, const char *name, const char *text)
{
    const int measure = name_index(measure_names(), name);
    if (measure >= 0 && !measure_is_supply(measure) && !measure_is_of_glass(measure))
        return inject_true_value(specimen, measure, text);
    for (size_t i = 0; i < G_N_ELEMENTS(figure_faults); i++) {
        if (is_named(name, figure_faults[i].name))
            return inject_figure(specimen, &figure_faults[i], text);
    }
    if (is_named(name, "pump-luminance"))
        return quantity_parse(text, "", &specimen->pump_luminance);
    if (is_named(name, "blemish"))
        return inject_blemish(specimen, text);
    if (is_named(name, "controller"))
        return inject_controller(specimen, text);
    if (tail_faults_have_name(name))
        return tail_faults_inject(&specimen->tail, specimen->part, name, text);
    if (is_named(name, "i2c-read"))
        return inject_i2c_read(specimen, text);
    return list_faults();
}

/* `fault` is written NAME or NAME=VALUE. */
static char *inject(Specimen *specimen, const char *fault)
{
    const char *equals = strchr(fault, '=');
    g_autofree char *name = g_strndup(fault, strcspn(fault, "="));
    const char *text = equals ? equals + 1 : NULL;
    if (film_has_fault(name))
        return film_inject(&specimen->film, specimen->part, name, text);
    for (int kind = 0; kind < GLASS_FAULTS; kind++) {
        if (is_named(name, glass_faults[kind].name))
            return inject_into_glass(specimen, kind, text);
    }
    return text ? inject_with_value(specimen, name, text) : inject_without_value(specimen, name);
}

/* Checks a FAULT@HOURS by injecting it into a copy. `at` points at the '@'. */
static char *check_future_fault(const Specimen *specimen, const char *fault, const char *at)
{
    double hours = 0;
    char *cause = quantity_parse(at + 1, "", &hours);
    if (cause)
        return cause;
    g_autofree char *without_time = g_strndup(fault, at - fault);
    g_autofree Specimen *copy = g_memdup2(specimen, sizeof *specimen);
    return inject(copy, without_time);
}

bool faults_inject(Specimen *specimen, const char *fault, GError **error)
{
    const char *at = strrchr(fault, '@');
    g_autofree char *cause = at ? check_future_fault(specimen, fault, at) : inject(specimen, fault);
    return !cause || input_error(error, "the bench has no fault '%s': %s", fault, cause);
}

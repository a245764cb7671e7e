#include "fixture-fw/sim/module/faults.h"

#include "fixture-fw/sim/module/glass_faults.h"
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
    {.name = "row-loading", .symbol = "SHARE", AT(row_loading), .max = 0.9, .flag = NO_FLAG},
    {.name = "row-fall", .symbol = "SHARE", AT(row_fall), .min = -0.9, .max = 0.9, .flag = NO_FLAG},
    {.name = "crosstalk", .symbol = "SHARE", AT(crosstalk), .max = 1, .flag = NO_FLAG},
    {.name = "row-spread", .symbol = "SHARE", AT(row_spread), .max = 1, .flag = NO_FLAG},
    {.name = "col-spread", .symbol = "SHARE", AT(col_spread), .max = 1, .flag = NO_FLAG},
    {.name = "odd-even", .symbol = "SHARE", AT(odd_even), .min = -1, .max = 1, .flag = NO_FLAG},
    {.name = "contrast", .symbol = "N", AT(contrast), .min = 1, .max = 1e9, .flag = NO_FLAG},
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

/* "luminance" sets the luminance in both supply modes. Like every static function below that
 * returns text, it returns NULL on success, and otherwise the cause, which the caller frees. */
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
    glass_faults_list(list);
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
    for (size_t i = 0; i < G_N_ELEMENTS(figure_faults); i++) {
        if (is_named(name, figure_faults[i].name))
            return inject_figure(specimen, &figure_faults[i], text);
    }
    const int measure = name_index(measure_names(), name);
    if (measure >= 0 && !measure_is_supply(measure) && !measure_is_of_glass(measure))
        return inject_true_value(specimen, measure, text);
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
    if (glass_faults_have_name(name))
        return glass_faults_inject(specimen, name, text);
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

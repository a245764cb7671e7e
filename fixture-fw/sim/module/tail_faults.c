#include "fixture-fw/sim/module/tail_faults.h"

#include "config/src/names.h"

#define MAX_INPUT_PF 100

/* Like every function in this file that returns text, it returns NULL on success, and otherwise the
 * cause, which the caller frees. */
static char *parse_pin(const Part *part, const char *text, int32_t *pin)
{
    const PinSet present = tail_pins(part_controller(part), (uint8_t)part->buses);
    *pin = name_index(tail_pin_names, text);
    if (g_ascii_strcasecmp(text, "SCL") == 0)
        *pin = TAIL_D0;
    if (g_ascii_strcasecmp(text, "SDA") == 0)
        *pin = TAIL_D1;
    if (*pin >= 0 && (present & PIN_SET(*pin)))
        return NULL;
    g_autofree char *names = names_join(tail_pin_names, present);
    return g_strdup_printf("the signal pins of %s are %s", part->name, names);
}

static char *add_pin(const Part *part, const char *text, PinSet *pins)
{
    int32_t pin = 0;
    char *cause = parse_pin(part, text, &pin);
    if (!cause)
        *pins |= PIN_SET(pin);
    return cause;
}

static char *inject_open(TailFaults *faults, const Part *part, char **words)
{
    return add_pin(part, words[0], &faults->open);
}

static char *inject_loose(TailFaults *faults, const Part *part, char **words)
{
    return add_pin(part, words[0], &faults->loose);
}

static char *inject_grounded(TailFaults *faults, const Part *part, char **words)
{
    return add_pin(part, words[0], &faults->grounded);
}

static char *inject_bridge(TailFaults *faults, const Part *part, char **words)
{
    int32_t a = 0, b = 0;
    char *cause = parse_pin(part, words[0], &a);
    if (!cause)
        cause = parse_pin(part, words[1], &b);
    if (cause)
        return cause;
    if (a == b)
        return g_strdup("a bridge joins two different pins");
    const PinSet net = faults->joined[a] | faults->joined[b] | PIN_SET(a) | PIN_SET(b);
    for (int pin = 0; pin < TAIL_PINS; pin++) {
        if (net & PIN_SET(pin))
            faults->joined[pin] = net;
    }
    return NULL;
}

static char *inject_floating(TailFaults *faults, const Part *part G_GNUC_UNUSED, char **words)
{
    static const char *const names[] = {[FLOATS_BY_SEED] = "any",
                                        [FLOATS_LOW] = "low",
                                        [FLOATS_HIGH] = "high",
                                        [FLOATS_LAST] = "last",
                                        NULL};
    int32_t floating = 0;
    char *cause = name_parse(words[0], names, &floating);
    if (!cause)
        faults->floating = floating;
    return cause;
}

static char *inject_winner(TailFaults *faults, const Part *part G_GNUC_UNUSED, char **words)
{
    static const char *const names[] = {"low", "high", NULL};
    int32_t level = 0;
    char *cause = name_parse(words[0], names, &level);
    faults->high_wins = level == 1;
    return cause;
}

static char *inject_input_pf(TailFaults *faults, const Part *part G_GNUC_UNUSED, char **words)
{
    char *cause = quantity_parse(words[0], "", &faults->input_pf);
    if (!cause && faults->input_pf > MAX_INPUT_PF)
        return g_strdup_printf("C runs from 0 to %d", MAX_INPUT_PF);
    faults->input_pf_given = true;
    return cause;
}

static char *parse_number(const char *text, const char *symbol, int32_t last, int32_t *number)
{
    guint64 value = 0;
    if (!g_ascii_string_to_unsigned(text, 10, 0, last, &value, NULL))
        return g_strdup_printf("%s runs from 0 to %d", symbol, last);
    *number = (int32_t)value;
    return NULL;
}

static char *inject_stuck_bit(TailFaults *faults, const Part *part, char **words)
{
    int32_t level = 0;
    char *cause = parse_number(words[0], "R", part->height - 1, &faults->stuck_row);
    if (!cause)
        cause = parse_number(words[1], "C", part->width - 1, &faults->stuck_col);
    if (!cause)
        cause = parse_number(words[2], "BIT", 1, &level);
    faults->has_stuck_bit = !cause;
    faults->stuck_high = level == 1;
    return cause;
}

static char *inject_address(TailFaults *faults, const Part *part G_GNUC_UNUSED, char **words)
{
    static const char *const axes[] = {"line", "column", NULL};
    uint8_t *const dead_bits[] = {&faults->dead_line_bits, &faults->dead_column_bits};
    int32_t axis = 0, bit = 0;
    char *cause = name_parse(words[0], axes, &axis);
    if (!cause)
        cause = parse_number(words[1], "N", 7, &bit);
    if (!cause)
        *dead_bits[axis] |= 1U << bit;
    return cause;
}

typedef struct {
    const char *name, *form;
    guint words; /* The number of words in its value, which have colons between them. */
    char *(*inject)(TailFaults *faults, const Part *part, char **words);
} TailFaultKind;

static const TailFaultKind kinds[] = {
    {"open-pin", "NAME", 1, inject_open},         {"loose-pin", "NAME", 1, inject_loose},
    {"grounded-pin", "NAME", 1, inject_grounded}, {"bridged-pins", "A:B", 2, inject_bridge},
    {"pin-floats", "LEVEL", 1, inject_floating},  {"bridge-wins", "LEVEL", 1, inject_winner},
    {"input-pf", "C", 1, inject_input_pf},        {"stuck-ram", "R:C:BIT", 3, inject_stuck_bit},
    {"ram-address", "AXIS:N", 2, inject_address},
};

static const TailFaultKind *find_kind(const char *name)
{
    for (size_t i = 0; i < G_N_ELEMENTS(kinds); i++) {
        if (g_ascii_strcasecmp(name, kinds[i].name) == 0)
            return &kinds[i];
    }
    return NULL;
}

bool tail_faults_have_name(const char *name)
{
    return find_kind(name) != NULL;
}

char *tail_faults_inject(TailFaults *faults, const Part *part, const char *name, const char *text)
{
    const TailFaultKind *kind = find_kind(name);
    g_auto(GStrv) words = g_strsplit(text, ":", -1);
    if (g_strv_length(words) != kind->words)
        return g_strdup_printf("write it as %s=%s", kind->name, kind->form);
    return kind->inject(faults, part, words);
}

/* Pins every limit of the five shipped parts. The figures here are copied from the suppliers'
 * datasheets, and not from the part files, so a limit cannot be changed, added or removed in a part
 * file without failing this test.
 *
 * Each part is printed as one line for each limit, and the lines are compared as a set. Three
 * figures with slashes between them are min / typ / max, and "-" is a figure that is absent. */
#include "config/src/part.h"

#include <math.h>
#include <string.h>

// clang-format off
static const char *const all_parts[] = {
    "sampling: level II, scheme single, AQL 0.65 and 1, common letter 0",
    "storage: -40 / - / 85 C",
    "room humidity: 40 / - / 70 %",
    /* The datasheets give no figures for the rest, or only one of them does. */
    "humidity: - / - / 90 %",
    "chamber: within 3 C and 5 %, settle 15 min, rest 2 h",
    "after stress: luminance 50 %, current within 50 %",
    "display: dark below 25 %, darker below 70 %, stuck above 35 %, uniform from 78 %",
    NULL,
};

static const char *const ssd1306_parts[] = {
    "standard: mil-std-105e",
    "vdd: 1.65 / - / 3.3 V, set 2.8, absolute 4, trip 10 mA",
    "waits: 1 ms, reset 3 us, command 0 ms, panel 100 ms, light 100 ms, off 100 ms",
    "room: 18 / - / 28 C",
    "polarizer: - / - / 80 C",
    "life: 10000 h from 120 cd/m2 at 25 C",
    "life: 30000 h from 80 cd/m2 at 25 C",
    "life: 50000 h from 60 cd/m2 at 25 C",
    "external contrast: 200 / 2000 / - :1", /* The min is our own choice. */
    "blemishes after stress: 0, on the polarizer: scratch, dirt, dent",
    "crack: minor",
    "exposed-copper: minor",
    "trace-damage: minor",
    "glue-on-pin: minor",
    "fingerprint: minor",
    "edge-chip: minor, along the edge, ignore L <= 6 and W <= 1",
    "scratch: minor, ignore W <= 0.1, allow 1 L <= 2",
    "dirt: minor, ignore D <= 0.1, allow 1 D <= 0.25",
    "dent: minor, ignore D <= 0.5",
    "probe-mark: acceptable",
    "ink-on-back: acceptable",
    "film-mark: acceptable",
    NULL,
};

static const char *const qg_2832[] = {
    "pump supply: 3.5 / - / 4.2 V, set 3.8, absolute 4.3, trip 60 mA",
    "pump vcc_pump: 7 / 7.25 / 7.5 V",
    "pump idd: - / 180 / 300 uA",
    "pump ibat: - / 23 / 29 mA",
    "pump idd_sleep: - / 1 / 5 uA",
    "pump luminance: 150 / 180 / - cd/m2",
    "external supply: 6.4 / - / 9 V, set 7.25, absolute 16, trip 40 mA",
    "external idd: - / 180 / 300 uA",
    "external icc: - / 10 / 16 mA",
    "external idd_sleep: - / 1 / 5 uA",
    "external icc_sleep: - / 2 / 10 uA",
    "external luminance: 150 / - / - cd/m2",
    "luminance at VCC: 8 V",
    "operating: -40 / - / 85 C",
    /* These are our own choices. The datasheet's colour limits contradict the stated colour. */
    "pump ibat_sleep: - / 1 / 100 uA",
    "external cie_x: - / - / -",
    "external cie_y: - / - / -",
    NULL,
};

static const char *const oed096[] = {
    "pump supply: 3.5 / - / 4.2 V, set 3.8, absolute 4.5, trip 60 mA",
    "pump idd: - / 50 / 150 uA",
    "pump ibat: - / 25.6 / 32 mA",
    "pump idd_sleep: - / - / 10 uA",
    "pump ibat_sleep: - / - / 10 uA",
    "pump luminance: 80 / 120 / - cd/m2",
    "external supply: 8.5 / - / 9.5 V, set 9, absolute 15, trip 40 mA",
    "external idd: - / 50 / 150 uA",
    "external icc: - / 9 / 15 mA",
    "external idd_sleep: - / - / 10 uA",
    "external icc_sleep: - / - / 10 uA",
    "external luminance: 120 / - / - cd/m2",
    "operating: -40 / - / 70 C",
    /* The pump's maximum is our own choice. The colour limits contradict the stated colour. */
    "pump vcc_pump: 7 / 7.5 / 8.5 V",
    "external cie_x: - / - / -",
    "external cie_y: - / - / -",
    NULL,
};

static const char *const qg_2864[] = {
    "pump supply: 3.5 / - / 4.2 V, set 3.8, absolute 5, trip 60 mA",
    "pump vcc_pump: 7 / - / 7.5 V",
    "pump idd: - / 180 / 300 uA",
    "pump ibat: - / 25.6 / 32 mA",
    "pump idd_sleep: - / 1 / 5 uA",
    "pump luminance: 150 / 180 / - cd/m2",
    "external supply: 11.5 / - / 12.5 V, set 12, absolute 16, trip 40 mA",
    "external idd: - / 180 / 300 uA",
    "external icc: - / 9 / 15 mA",
    "external idd_sleep: - / 1 / 5 uA",
    "external icc_sleep: - / 2 / 10 uA",
    "external luminance: 150 / - / - cd/m2",
    "external cie_x: 0.28 / 0.32 / 0.36",
    "external cie_y: 0.31 / 0.35 / 0.39",
    "operating: -40 / - / 85 C",
    /* This is our own choice. */
    "pump ibat_sleep: - / 1 / 100 uA",
    NULL,
};

static const char *const gdoa0069w[] = {
    "pump supply: 3.3 / - / 4.2 V, set 3.8, absolute 4.3, trip 60 mA",
    "pump vcc_pump: 7 / 7.25 / 7.5 V",
    "pump idd: - / 180 / 300 uA",
    "pump ibat: - / 12 / 16 mA",
    "pump idd_sleep: - / 1 / 5 uA",
    "pump luminance: 120 / 150 / - cd/m2",
    "external supply: 6 / - / 9 V, set 7.25, absolute 11, trip 40 mA",
    "external idd: - / 180 / 300 uA",
    "external icc: - / 4 / 6 mA",
    "external idd_sleep: - / 1 / 5 uA",
    "external icc_sleep: - / 2 / 10 uA",
    "external luminance: 120 / - / - cd/m2",
    "external cie_x: 0.25 / 0.29 / 0.33",
    "external cie_y: 0.27 / 0.31 / 0.35",
    "operating: -40 / - / 70 C",
    /* This is our own choice. */
    "pump ibat_sleep: - / 1 / 100 uA",
    NULL,
};

static const char *const vgm256064[] = {
    "standard: iso-2859-1",
    "vdd: 2.6 / - / 3.5 V, set 3.3, absolute 4, trip 10 mA",
    "sleep at VDD: 2.8 V",
    "waits: 1 ms, reset 100 us, command 300 ms, panel 0 ms, light 200 ms, off 100 ms",
    "external supply: 11.5 / - / 12.5 V, set 12, absolute 21, trip 100 mA",
    "external power: - / 456 / 594 mW",
    "external idd_sleep: - / - / 40 uA",
    "external luminance: 100 / 130 / - cd/m2",
    "external cie_x: 0.09 / 0.13 / 0.17",
    "external cie_y: 0.23 / 0.27 / 0.31",
    "external contrast: 2000 / - / - :1",
    "operating: -40 / - / 70 C",
    "room: 19 / - / 25 C",
    "polarizer: - / - / - C",
    "life: 9000 h from 130 cd/m2 at 22 C",
    "blemishes after stress: 1, on the polarizer: dirt, bubble, scratch",
    "pixel: minor, ignore D <= 0.1, allow 3 D <= 0.2",
    "crack: major",
    "dimension: major",
    "tail-damage: minor",
    "exposed-copper: minor",
    "stain: minor",
    "dirt: minor, not in zone C, ignore D <= 0.15, allow 3 D <= 0.3",
    "bubble: minor, not in zone C, ignore D <= 0.2, allow 3 D <= 0.5",
    "scratch: minor, not in zone C, ignore W < 0.05, allow 3 W <= 0.1 and L <= 5",
    "corner-chip: minor, ignore L <= 2 and c <= 1 or W <= 2 and c <= 1",
    "cap-corner-chip: minor, ignore L <= 1.5 and c <= 1 or W <= 1.5 and c <= 1",
    "face-chip: minor, along the edge, ignore L <= 1.5 and c <= 1 or W <= 1.5 and c <= 1",
    "pin-chip: minor, along the edge, ignore L <= 3 and c <= 1 or W <= 0.8 and c <= 1",
    "pad-chip: minor, along the edge, ignore L <= 3 and c <= 1 or W <= 2 and c <= 1",
    ("cap-chip: minor, along the edge, ignore L <= 3 and c <= 0.5 or W <= 3 and c <= 0.5 or "
     "L <= 1.5 and c <= 1 or W <= 1.5 and c <= 1"),
    "film-mark: acceptable",
    "dirt-in-cap: acceptable",
    /* These are our own choices. */
    "external idd: - / 210 / 3000 uA",
    "external icc: - / - / 65 mA",
    "external icc_sleep: - / 1 / 100 uA",
    "grey within 15 %, flicker above 20 %",
    NULL,
};
// clang-format on

typedef struct {
    const char *name;
    const char *const *lines[4]; /* The lists that together hold all its lines. NULL ends them. */
} Datasheet;

static const Datasheet datasheets[] = {
    {"QG-2832TLBFG02", {all_parts, ssd1306_parts, qg_2832}},
    {"OED096-12864YB101-H30", {all_parts, ssd1306_parts, oed096}},
    {"QG-2864KSWEG01", {all_parts, ssd1306_parts, qg_2864}},
    {"GDOA0069W", {all_parts, ssd1306_parts, gdoa0069w}},
    {"VGM256064A1B01", {all_parts, vgm256064}},
};

static void print_range(GString *out, const Figures *figures, double scale, const char *unit)
{
    const double values[] = {figures->min, figures->typ, figures->max};
    for (size_t i = 0; i < G_N_ELEMENTS(values); i++) {
        g_string_append(out, i > 0 ? " / " : ": ");
        if (isnan(values[i]))
            g_string_append(out, "-");
        else
            g_string_append_printf(out, "%.9g", values[i] * scale);
    }
    if (*unit)
        g_string_append_printf(out, " %s", unit);
}

static void print_limit(GString *out, const char *name, const Figures *limit, double scale,
                        const char *unit)
{
    g_string_append(out, name);
    print_range(out, limit, scale, unit);
    g_string_append(out, "\n");
}

static void print_supply(GString *out, const char *name, const Figures *supply)
{
    g_string_append(out, name);
    print_range(out, supply, 1, "V");
    g_string_append_printf(out, ", set %g, absolute %g, trip %g mA\n", supply->set,
                           supply->absolute, 1e3 * supply->trip);
}

static void print_mode(GString *out, const char *name, const PartMode *mode)
{
    g_string_append_printf(out, "%s ", name);
    print_supply(out, "supply", &mode->supply);
    for (int measure = 0; measure < MEASURES; measure++) {
        const MeasureInfo *info = &measure_table[measure];
        if (!mode->measured[measure])
            continue;
        g_string_append_printf(out, "%s ", name);
        print_limit(out, info->name, &mode->limits[measure], info->shown.per_si,
                    info->shown.symbol);
    }
}

static void print_power(GString *out, const Part *part)
{
    print_supply(out, "vdd", &part->vdd);
    g_string_append_printf(
        out, "waits: %g ms, reset %g us, command %g ms, panel %g ms, light %g ms, off %g ms\n",
        1e3 * part->reset_after_s, 1e6 * part->reset_s, 1e3 * part->command_after_s,
        1e3 * part->panel_wait_s, 1e3 * part->light_wait_s, 1e3 * part->off_wait_s);
    if (part->sleep_vdd_v > 0)
        g_string_append_printf(out, "sleep at VDD: %g V\n", part->sleep_vdd_v);
    if (part->luminance_vcc_v > 0)
        g_string_append_printf(out, "luminance at VCC: %g V\n", part->luminance_vcc_v);
    for (int mode = 0; mode < MODES; mode++) {
        if (part->modes[mode].present)
            print_mode(out, mode_names[mode], &part->modes[mode]);
    }
}

/* The depth c is a share of the glass's thickness. The other sizes are in mm. */
static void print_condition(GString *out, const Condition *condition)
{
    static const char *const symbols[SIZES] = {
        [SIZE_LENGTH] = "L", [SIZE_WIDTH] = "W", [SIZE_DEPTH] = "c", [SIZE_DIAMETER] = "D"};
    for (uint8_t i = 0; i < condition->count; i++) {
        const ConditionTerm *term = &condition->terms[i];
        if (i > 0)
            g_string_append(out, term->starts_group ? " or" : " and");
        g_string_append_printf(out, " %s %s %g", symbols[term->size], term->or_equal ? "<=" : "<",
                               term->size == SIZE_DEPTH ? term->bound : 1e3 * term->bound);
    }
}

static void print_rule(GString *out, const CosmeticRule *rule)
{
    g_string_append_printf(out, "%s: %s", rule->name, class_names[rule->severity]);
    if (rule->along_edge)
        g_string_append(out, ", along the edge");
    if (rule->ignored_in_zone_c)
        g_string_append(out, ", not in zone C");
    if (rule->ignored.count > 0)
        g_string_append(out, ", ignore");
    print_condition(out, &rule->ignored);
    if (rule->allowed.count > 0)
        g_string_append_printf(out, ", allow %u", rule->allowed_count);
    print_condition(out, &rule->allowed);
    g_string_append(out, "\n");
}

static void print_criteria(GString *out, const Part *part)
{
    const Criteria *criteria = &part->criteria;
    g_string_append_printf(
        out,
        "display: dark below %g %%, darker below %g %%, stuck above %g %%, uniform from %g %%\n",
        100 * criteria->no_display_share, 100 * criteria->darker_share, 100 * criteria->stuck_share,
        100 * criteria->uniform_share);
    if (criteria->grey_share > 0 || criteria->flicker_share > 0)
        g_string_append_printf(out, "grey within %g %%, flicker above %g %%\n",
                               100 * criteria->grey_share, 100 * criteria->flicker_share);
    for (int kind = 0; kind < DEFECT_KINDS; kind++) {
        if (part_class_of(part, kind) != CLASS_MAJOR)
            g_string_append_printf(out, "%s is not Major\n", defect_table[kind].name);
    }
    if (*criteria->spot.name)
        print_rule(out, &criteria->spot);
    for (uint32_t i = 0; i < part->cosmetic_count; i++)
        print_rule(out, &part->cosmetic[i]);
    g_string_append_printf(out, "standard: %s\n", standard_names[part->standard]);
    g_string_append_printf(out, "sampling: level %s, scheme %s, AQL %g and %g, common letter %d\n",
                           level_names[part->level], scheme_names[part->scheme],
                           part->aql[CLASS_MAJOR], part->aql[CLASS_MINOR], part->common_letter);
}

static void print_environment(GString *out, const Part *part)
{
    const Reliability *reliability = &part->reliability;
    print_limit(out, "room", &part->room_celsius, 1, "C");
    print_limit(out, "room humidity", &part->room_humidity, 100, "%");
    print_limit(out, "operating", &reliability->operating, 1, "C");
    print_limit(out, "storage", &reliability->storage, 1, "C");
    print_limit(out, "humidity", &reliability->humidity, 100, "%");
    print_limit(out, "polarizer",
                &(Figures){.min = NAN, .typ = NAN, .max = reliability->polarizer.max}, 1, "C");
    g_string_append_printf(out, "chamber: within %g C and %g %%, settle %g min, rest %g h\n",
                           reliability->within_celsius, 100 * reliability->within_humidity,
                           reliability->settle_s / 60, reliability->rest_s / 3600);
    g_string_append_printf(out, "after stress: luminance %g %%, current within %g %%\n",
                           100 * reliability->luminance_kept, 100 * reliability->current_within);
    g_string_append_printf(out, "blemishes after stress: %d, on the polarizer: %s\n",
                           reliability->cosmetic, reliability->polarizer_defects);
    for (const LifeRating *life = part->lives; life < part->lives + part->life_count; life++)
        g_string_append_printf(out, "life: %g h from %g cd/m2 at %g C\n", life->hours,
                               life->luminance, life->celsius);
}

/* Returns a line for each limit in a shipped part file. The caller frees them. */
static GStrv describe_part_file(const char *name)
{
    g_autofree char *path = g_strdup_printf("config/parts/%s.ini", name);
    g_autoptr(GString) out = g_string_new("");
    g_autoptr(GError) error = NULL;
    Part part;
    part_load(path, &part, &error);
    g_assert_no_error(error);
    g_assert_cmpint(part.placeholders, ==, 0);
    print_power(out, &part);
    print_criteria(out, &part);
    print_environment(out, &part);
    g_string_replace(out, "\u00B5", "u", 0);
    g_string_replace(out, "\u00B2", "2", 0);
    return g_strsplit(g_strchomp(out->str), "\n", -1);
}

static bool datasheet_has(const Datasheet *datasheet, const char *line)
{
    for (const char *const *const *list = datasheet->lines; *list; list++) {
        if (g_strv_contains(*list, line))
            return true;
    }
    return false;
}

static void test_file_has_exactly_the_pinned_limits(const void *data)
{
    const Datasheet *datasheet = data;
    g_auto(GStrv) in_file = describe_part_file(datasheet->name);
    g_autoptr(GString) differences = g_string_new("");
    for (char **line = in_file; *line; line++) {
        if (!datasheet_has(datasheet, *line))
            g_string_append_printf(differences, "[only in the file: %s] ", *line);
    }
    for (const char *const *const *list = datasheet->lines; *list; list++) {
        for (const char *const *line = *list; *line; line++) {
            if (!g_strv_contains((const char *const *)in_file, *line))
                g_string_append_printf(differences, "[only in the datasheet: %s] ", *line);
        }
    }
    g_assert_cmpstr(differences->str, ==, "");
}

static void test_every_shipped_part_is_pinned(void)
{
    g_autoptr(GDir) folder = g_dir_open("config/parts", 0, NULL);
    size_t files = 0;
    g_assert_nonnull(folder);
    for (const char *name; (name = g_dir_read_name(folder));) {
        if (g_str_has_suffix(name, ".ini"))
            files++;
    }
    g_assert_cmpuint(files, ==, G_N_ELEMENTS(datasheets));
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/part-limits/every-shipped-part-is-pinned", test_every_shipped_part_is_pinned);
    for (size_t i = 0; i < G_N_ELEMENTS(datasheets); i++) {
        g_autofree char *path =
            g_strconcat("/part-limits/match-the-datasheet/", datasheets[i].name, NULL);
        g_test_add_data_func(path, &datasheets[i], test_file_has_exactly_the_pinned_limits);
    }
    return g_test_run();
}

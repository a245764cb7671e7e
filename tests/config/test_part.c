/* Reading part files: what is refused, and on which line. */
#include "config/src/part.h"
#include "tests/support/run.h"

#include <string.h>

#define SSD1306_PART "config/parts/QG-2864KSWEG01.ini"
#define SP8110_PART "config/parts/VGM256064A1B01.ini"
#define SH1106_PART "config/parts/templates/SH1106.ini"
#define SSD1309_PART "config/parts/templates/SSD1309.ini"
#define SSD1315_PART "config/parts/templates/SSD1315.ini"

/* With the first `from` in the file replaced by `to`, the error names that line and `cause`. */
typedef struct {
    const char *name, *path, *from, *to, *cause;
} Refusal;

static const Refusal refusals[] = {
    {"unknown-key", SSD1306_PART, "icc =", "icx =", "unknown key 'icx'"},
    {"key-of-the-other-mode", SSD1306_PART, "icc =", "ibat  =", "unknown key 'ibat'"},
    {"unknown-section", SSD1306_PART, "[room]", "[rooms]", "unknown section"},
    {"no-unit", SSD1306_PART, "max 32 mA", "max 32", "no unit"},
    {"wrong-unit", SSD1306_PART, "max 32 mA", "max 32 mV", "wrong unit"},
    {"not-a-number", SSD1306_PART, "max 32 mA", "max nan mA", "not a number"},
    {"decimal-comma", SSD1306_PART, "typ 25.6 mA", "typ 25,6 mA", "decimals with a point"},
    {"no-typical-load", SSD1306_PART, "typ 25.6 mA, ", "min 1 mA, ", "needs a typ"},
    {"min-above-max", SSD1306_PART, "min 7.0 V", "min 8.0 V", "min is above max"},
    {"supply-above-absolute", SSD1306_PART, "set 12 V", "set 17 V", "above its absolute maximum"},
    {"supply-out-of-range", SSD1306_PART, "set 12 V", "set 13 V", "outside min and max"},
    {"key-twice", SSD1306_PART, "icc_sleep =", "icc  =", "given twice"},
    {"unclosed-bracket", SSD1306_PART, "81(CF)", "81(CF", "hex bytes"},
    {"display-on-in-init", SSD1306_PART, "8D(14)", "8D(14) AF", "leave out AF"},
    {"pump-on-with-external-vcc", SSD1306_PART,
     "init = AE 00 10 40 B0 81(CF) A1 A6 A8(3F) C8 D3(00) D5(80) D9(F1) DA(12) DB(30) 8D(10)",
     "init = 8D(14)", "leave the charge pump off"},
    {"trip-near-the-limit", SSD1306_PART, "trip 40 mA", "trip 16 mA", "10 % above the limit"},
    {"luminance-vcc-out-of-range", SSD1306_PART, "vbat_with_vdd = yes", "luminance_vcc = 15 V",
     "outside the range of vcc"},
    {"sleep-vdd-out-of-range", SSD1306_PART, "vbat_with_vdd = yes", "sleep_vdd = 3.9 V",
     "outside the range of vdd"},
    {"argument-without-brackets", SSD1306_PART, "81(CF)", "81 CF", "wrong number of arguments"},
    {"glass-limit-in-the-pump-mode", SSD1306_PART, "ibat_sleep =", "semu = max 4 #",
     "belongs in [external]"},
    {"max-of-a-lower-bound", SSD1306_PART, "min 200, typ 2000", "max 9000", "no max"},
    {"row-loading-in-per-cent", SSD1306_PART, "icc_sleep =", "row_loading = max 45 #",
     "share of 1"},
    {"line-limit-within-the-noise", SSD1306_PART, "line_within = 13", "line_within = 1",
     "must be 2 % or more"},
    {"unknown-aql", SSD1306_PART, "major_aql = 0.65", "major_aql = 0.7", "not an AQL"},
    {"pixel-wider-than-pitch", SSD1306_PART, "pixel_x = 0.154 mm", "pixel_x = 0.2 mm",
     "within pitch_x"},
    {"unknown-class", SSD1306_PART, "crack = minor", "crack = slight", "not one of major"},
    {"unknown-size", SSD1306_PART, "width <= 0.1 mm", "girth <= 0.1 mm", "not one of length"},
    {"count-in-words", SSD1306_PART, "allow 1 if length", "allow some if length", "allow N if"},
    {"glass-wider-than-ram", SSD1306_PART, "width = 128", "width = 132", "does not fit"},
    {"missing-key", SSD1306_PART, "[glass]\nwidth = 128", "[glass]\n",
     "'width' in [glass] is missing"},
    {"unknown-controller", SSD1306_PART, "= SSD1306", "= SSD9999", "not one of SSD1306"},
    {"vcc-beyond-the-fixture", SP8110_PART, "set 12 V, min 11.5 V, max 12.5 V", "set 17 V",
     "above the 16.38 V that the fixture can supply"},
    {"i2c-on-sp8110", SP8110_PART, "buses = spi4", "buses = i2c",
     "has i2c, which the SP8110 lacks"},
    {"sh1106-pump-left-on", SH1106_PART, "DB(35) AD(8A)", "DB(34)", "pump off, with AD(8A)"},
    {"sh1106-addressing-mode", SH1106_PART, "AE 40", "AE 20(02)", "20 takes 0 on the SH1106"},
    {"ssd1309-pump-command", SSD1309_PART, "DB(34)", "8D(10)", "8D takes 0 on the SSD1309"},
    {"ssd1315-scroll-arguments", SSD1315_PART, "AE 40", "29(00 00 00 07 01)",
     "29 takes 7 on the SSD1315"},
};

/* Returns the file's text with the first `from` replaced by `to`. The caller frees it. */
static char *edited(const char *path, const char *from, const char *to)
{
    g_autofree char *original = NULL;
    g_assert_true(g_file_get_contents(path, &original, NULL, NULL));
    GString *text = g_string_new(original);
    g_assert_cmpuint(g_string_replace(text, from, to, 1), ==, 1);
    return g_string_free(text, FALSE);
}

static bool load(const char *bytes, gssize size, Part *part, GError **error)
{
    const char *path = scratch_path("part.ini");
    g_assert_true(g_file_set_contents(path, bytes, size, NULL));
    return part_load(path, part, error);
}

static void test_refusal(const void *data)
{
    const Refusal *refusal = data;
    g_autofree char *text = edited(refusal->path, refusal->from, refusal->to);
    const char *edit = strstr(text, refusal->to);
    int line = 1;
    for (const char *next = text; next < edit; next++) {
        if (*next == '\n')
            line++;
    }
    g_autoptr(GError) error = NULL;
    Part part;
    g_assert_false(load(text, -1, &part, &error));
    g_autofree char *pattern = g_strdup_printf("*.ini:%d: *%s*", line, refusal->cause);
    if (!g_pattern_match_simple(pattern, error->message))
        g_error("'%s' is not '%s'", error->message, pattern);
}

static void test_stored_text_may_ask_for_more_than_the_fixture_supplies(void)
{
    g_autofree char *text = edited(SP8110_PART, "set 12 V, min 11.5 V, max 12.5 V", "set 17 V");
    g_autoptr(GError) error = NULL;
    Part part;
    part_parse("stored", text, &part, &error);
    g_assert_no_error(error);
}

static void test_sh1106_below_2_4_v_is_refused_on_fast_buses(void)
{
    g_autofree char *text = edited(SH1106_PART, "set 2.8 V", "set 2.3 V");
    g_autoptr(GError) error = NULL;
    Part part;
    g_assert_false(load(text, -1, &part, &error));
    assert_holds(error->message, "has spi4, which is too fast for the SH1106 below a VDD of 2.4 V");
}

static void test_ssd1309_is_refused_a_pump_section(void)
{
    g_autofree char *text = edited(SSD1309_PART, "[external]\n", "[pump]\n[external]\n");
    g_autoptr(GError) error = NULL;
    Part part;
    g_assert_false(load(text, -1, &part, &error));
    assert_holds(error->message, "needs a pump, which the SSD1309 lacks");
}

static void test_every_common_encoding_is_read(void)
{
    g_autofree char *text = edited(SSD1306_PART, "max 300 uA\n", "max 310\u00A0\u00B5A\r\n");
    g_autofree char *marked = g_strconcat("\uFEFF", text, NULL);
    static const char *const encodings[] = {"UTF-8", "UTF-16LE", "UTF-16BE", "WINDOWS-1252",
                                            "GB18030"};
    for (size_t i = 0; i < G_N_ELEMENTS(encodings); i++) {
        gsize size = 0;
        g_autofree char *bytes = g_convert(encodings[i][0] == 'U' ? marked : text, -1, encodings[i],
                                           "UTF-8", NULL, &size, NULL);
        Part part;
        g_assert_true(load(bytes, (gssize)size, &part, NULL));
        g_assert_cmpfloat_with_epsilon(part.modes[MODE_PUMP].limits[MEASURE_IDD].max, 310e-6,
                                       1e-12);
    }
}

static void test_parts_command_lists_the_five_shipped_parts(void)
{
    g_autoptr(Run) run = run_oledqc("parts", "--json", NULL);
    g_assert_cmpuint(json_array_size(run->json), ==, 5);
    const json_t *first = json_array_get(run->json, 0);
    g_assert_cmpstr(json_string_value(json_object_get(first, "part")), ==, "GDOA0069W");
    g_assert_cmpint(json_integer_value(json_object_get(first, "width")), ==, 96);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/part/stored-text-may-ask-for-more-than-the-fixture-supplies",
                    test_stored_text_may_ask_for_more_than_the_fixture_supplies);
    g_test_add_func("/part/sh1106-below-2-4-v-is-refused-on-fast-buses",
                    test_sh1106_below_2_4_v_is_refused_on_fast_buses);
    g_test_add_func("/part/ssd1309-is-refused-a-pump-section",
                    test_ssd1309_is_refused_a_pump_section);
    g_test_add_func("/part/every-common-encoding-is-read", test_every_common_encoding_is_read);
    g_test_add_func("/part/parts-command-lists-the-five-shipped-parts",
                    test_parts_command_lists_the_five_shipped_parts);
    for (size_t i = 0; i < G_N_ELEMENTS(refusals); i++) {
        g_autofree char *path = g_strconcat("/part/refuses/", refusals[i].name, NULL);
        g_test_add_data_func(path, &refusals[i], test_refusal);
    }
    return g_test_run();
}

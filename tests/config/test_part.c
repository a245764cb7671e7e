#include "config/src/part.h"
#include "tests/support/run.h"

#include <glib/gstdio.h>
#include <string.h>

static char *edited(const char *from, const char *to)
{
    g_autofree char *original = NULL;
    g_assert_true(g_file_get_contents("config/parts/QG-2864KSWEG01.ini", &original, NULL, NULL));
    GString *text = g_string_new(original);
    g_assert_cmpuint(g_string_replace(text, from, to, 1), ==, 1);
    return g_string_free(text, FALSE);
}

static bool load(const char *bytes, gssize size, Part *part, GError **error)
{
    g_autofree char *path = NULL;
    g_close(g_file_open_tmp("part-XXXXXX.ini", &path, NULL), NULL);
    g_assert_true(g_file_set_contents(path, bytes, size, NULL));
    const bool loaded = part_load(path, part, error);
    g_unlink(path);
    return loaded;
}

static void test_refusals(void)
{
    static const char *const cases[][3] = {
        {"icc =", "icx =", "unknown key 'icx'"},
        {"icc =", "ibat  =", "unknown key 'ibat'"},
        {"[room]", "[rooms]", "unknown section"},
        {"max 32 mA", "max 32", "no unit"},
        {"max 32 mA", "max 32 mV", "wrong unit"},
        {"max 32 mA", "max nan mA", "not a number"},
        {"typ 25.6 mA", "typ 25,6 mA", "decimals with a point"},
        {"typ 25.6 mA, ", "min 1 mA, ", "needs a typ"},
        {"min 7.0 V", "min 8.0 V", "min is above max"},
        {"set 12 V", "set 17 V", "above its absolute maximum"},
        {"set 12 V", "set 13 V", "outside min and max"},
        {"icc_sleep =", "icc  =", "given twice"},
        {"81(CF)", "81(CF", "hex bytes"},
        {"8D(14)", "8D(14) AF", "leave out AF"},
        {"init = AE 00 10 40 B0 81(CF) A1 A6 A8(3F) C8 D3(00) D5(80) D9(F1) DA(12) DB(30) 8D(10)",
         "init = 8D(14)", "leave the charge pump off"},
        {"trip 40 mA", "trip 16 mA", "10 % above the limit"},
        {"vbat_with_vdd = yes", "luminance_vcc = 15 V", "outside the range of vcc"},
        {"vbat_with_vdd = yes", "sleep_vdd = 3.9 V", "outside the range of vdd"},
        {"81(CF)", "81 CF", "wrong number of arguments"},
        {"major_aql = 0.65", "major_aql = 0.7", "not an AQL"},
        {"pixel_x = 0.154 mm", "pixel_x = 0.2 mm", "within pitch_x"},
        {"crack = minor", "crack = slight", "not one of major"},
        {"width <= 0.1 mm", "girth <= 0.1 mm", "not one of length"},
        {"allow 1 if length", "allow some if length", "allow N if"},
        {"width = 128", "width = 132", "does not fit"},
        {"[glass]\nwidth = 128", "[glass]\n", "'width' in [glass] is missing"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *text = edited(cases[i][0], cases[i][1]);
        int line = 1;
        for (const char *c = text; c < strstr(text, cases[i][1]); c++)
            line += *c == '\n';
        g_autoptr(GError) error = NULL;
        Part part;
        g_assert_false(load(text, -1, &part, &error));
        g_autofree char *pattern = g_strdup_printf("*.ini:%d: *%s*", line, cases[i][2]);
        if (!g_pattern_match_simple(pattern, error->message))
            g_error("'%s' is not '%s'", error->message, pattern);
    }
}

static void test_encodings(void)
{
    g_autofree char *text = edited("max 300 uA\n", "max 310\u00A0\u00B5A\r\n");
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

static void test_command(void)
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
    g_test_add_func("/part/refusals", test_refusals);
    g_test_add_func("/part/encodings", test_encodings);
    g_test_add_func("/part/command", test_command);
    return g_test_run();
}

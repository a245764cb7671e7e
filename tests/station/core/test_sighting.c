/* The cosmetic rules at their boundaries. */
#include "station/core/sighting.h"
#include "tests/support/run.h"

/* `classes` has a letter for each blemish: M Major, m Minor, - acceptable. */
static void expect(const Part *part, const char *text, const char *classes)
{
    Findings findings = {0};
    char found[16] = {0};
    g_assert_true(sighting_parse(part, text, &findings, NULL));
    for (uint32_t i = 0; i < findings.count; i++)
        found[i] = "Mm-"[findings.at[i].severity];
    if (strcmp(found, classes) != 0)
        g_error("%s: '%s' gives %s, not %s", part->name, text, found, classes);
}

static void test_ssd1306_modules(void)
{
    static const char *const cases[][2] = {
        {" ; ", ""},
        {"Crack; probe-mark; un-uniform", "m-M"},
        {"edge-chip 6 1; edge-chip 6.01 1; edge-chip 6 1,01", "-mm"},
        {"scratch 9 0.1; scratch 2 0.11; scratch 2 0.11", "--m"},
        {"scratch 2.01 0.11", "m"},
        {"dirt 0.15 0.05; dirt 0.26 0.25; dirt 0.3 0.2; dirt 0.11 0.1", "-m-m"},
        {"dent 0.5 0.5; dent 0.51 0.5; dent 1 1 C", "-mm"},
    };
    g_autoptr(GArray) parts = parts_load_all(NULL);
    for (guint p = 0; p < parts->len; p++) {
        const Part *part = &g_array_index(parts, Part, p);
        for (size_t i = 0; i < G_N_ELEMENTS(cases) && part->controller == WIRE_SSD1306; i++)
            expect(part, cases[i][0], cases[i][1]);
    }
}

static void test_vgm256064(void)
{
    static const char *const cases[][2] = {
        {"crack; dimension; tail-damage; spot", "MMmm"},
        {"dirt 0.2 0.1; dirt 0.3 0.3; dirt 0.16 0.15 A; dirt 0.3 0.3 b; dirt 0.3 0.3; dirt 5 5 C",
         "----m-"},
        {"dirt 0.31 0.3; bubble 0.2 0.2; bubble 0.5 0.5; bubble 0.51 0.5", "m--m"},
        {"scratch 9 0.049; scratch 9 0.05; scratch 5 0.1; scratch 5.01 0.1; scratch 1 0.11",
         "-m-mm"},
        {"corner-chip 2 9 100; corner-chip 9 2 100; corner-chip 2.1 2.1 1; corner-chip 1 1 101",
         "--mm"},
        {"pin-chip 9 0.8 100; pin-chip 3.1 0.9 50; pad-chip 3.1 2 50; face-chip 1.6 1.6 50",
         "-m-m"},
        {"cap-chip 3 9 50; cap-chip 3 9 51; cap-chip 9 1.5 100; cap-chip 3.1 3.1 10", "-m-m"},
    };
    Part part;
    g_assert_true(part_find("VGM256064A1B01", &part, NULL));
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++)
        expect(&part, cases[i][0], cases[i][1]);
    static const char *const slips[] = {"smudge",     "dirt",         "dirt 0.2",
                                        "dirt 0 0",   "dirt -1 1",    "dirt 1mm 1",
                                        "dirt nan 1", "cap-chip 1 1", "voltage"};
    for (size_t i = 0; i < G_N_ELEMENTS(slips); i++) {
        Findings findings = {0};
        g_assert_false(sighting_parse(&part, slips[i], &findings, NULL));
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/sighting/ssd1306-modules", test_ssd1306_modules);
    g_test_add_func("/sighting/vgm256064", test_vgm256064);
    return g_test_run();
}

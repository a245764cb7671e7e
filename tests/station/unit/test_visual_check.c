/* The cosmetic rules at their boundaries. */
#include "station/unit/visual_check.h"
#include "tests/support/run.h"

/* `classes` has a letter for each blemish: M Major, m Minor, - acceptable. */
static void expect_classes(const Part *part, const char *text, const char *classes)
{
    Findings findings = {0};
    char found[16] = {0};
    static const char letters[] = {
        [CLASS_MAJOR] = 'M', [CLASS_MINOR] = 'm', [CLASS_ACCEPTABLE] = '-'};
    g_autoptr(GError) error = NULL;
    const bool parsed = visual_check_parse(part, text, &findings, &error);
    g_assert_no_error(error);
    g_assert_true(parsed);
    for (uint32_t i = 0; i < findings.count; i++)
        found[i] = letters[findings.at[i].severity];
    if (strcmp(found, classes) != 0)
        g_error("%s: '%s' gives %s, not %s", part->name, text, found, classes);
}

static void test_ssd1306_rules_at_their_limits(void)
{
    static const char *const cases[][2] = {
        {" ; ", ""},
        {"Crack; probe-mark; un-uniform", "m-M"},
        {"edge-chip 6 1; edge-chip 6.01 1; edge-chip 6 1,01", "-mm"},
        {"scratch 9 0.1; scratch 2 0.11; scratch 2 0.11", "--m"},
        {"scratch 2.001 0.101", "m"},
        {"exposed-copper; trace-damage; glue-on-pin; fingerprint; ink-on-back; film-mark",
         "mmmm--"},
        {"dirt 0.1 0.1; dirt 0.1 0.1; dirt 0.101 0.101; dirt 0.101 0.101", "---m"},
        {"dirt 0.251 0.251; dirt 0.25 0.25", "m-"},
        {"dirt 0.15 0.05; dirt 0.26 0.25; dirt 0.3 0.2; dirt 0.11 0.1", "-m-m"},
        {"dent 0.5 0.5; dent 0.51 0.5; dent 1 1 C", "-mm"},
    };
    g_autoptr(GArray) parts = parts_load_all(NULL);
    for (guint p = 0; p < parts->len; p++) {
        const Part *part = &g_array_index(parts, Part, p);
        for (size_t i = 0; i < G_N_ELEMENTS(cases) && part->controller == WIRE_SSD1306; i++)
            expect_classes(part, cases[i][0], cases[i][1]);
    }
}

static void test_vgm256064_rules_at_their_limits(void)
{
    static const char *const cases[][2] = {
        {"crack; dimension; tail-damage; spot", "MMmm"},
        {"dirt 0.2 0.1; dirt 0.3 0.3; dirt 0.16 0.15 A; dirt 0.3 0.3 b; dirt 0.3 0.3; dirt 5 5 C",
         "----m-"},
        {"dirt 0.31 0.3; bubble 0.2 0.2; bubble 0.5 0.5; bubble 0.51 0.5", "m--m"},
        {"scratch 9 0.049; scratch 9 0.05; scratch 5 0.1; scratch 5.01 0.1; scratch 1 0.11",
         "-m-mm"},
        {"exposed-copper; stain; film-mark; dirt-in-cap", "mm--"},
        {"bubble 0.2 0.2; bubble 0.5 0.5; bubble 0.5 0.5; bubble 0.201 0.201; bubble 0.201 0.201",
         "----m"},
        {"scratch 1 0.049; scratch 1 0.05; scratch 1 0.05; scratch 1 0.05; scratch 1 0.05",
         "----m"},
        {"bubble 9 9 C; scratch 9 9 C; bubble 9 9 B; scratch 9 9 A; crack C", "--mmM"},
    };
    Part part;
    g_assert_true(part_find("VGM256064A1B01", &part, NULL));
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++)
        expect_classes(&part, cases[i][0], cases[i][1]);
}

/* A chip passes at either size and the depth, and fails just past both sizes or the depth. */
static void test_chips_at_their_limits(void)
{
    Part part;
    g_assert_true(part_find("VGM256064A1B01", &part, NULL));
    static const struct {
        const char *name;
        double length, width, depth;
    } chips[] = {{"corner-chip", 2, 2, 100},   {"cap-corner-chip", 1.5, 1.5, 100},
                 {"face-chip", 1.5, 1.5, 100}, {"pin-chip", 3, 0.8, 100},
                 {"pad-chip", 3, 2, 100},      {"cap-chip", 3, 3, 50},
                 {"cap-chip", 1.5, 1.5, 100}};
    for (size_t i = 0; i < G_N_ELEMENTS(chips); i++) {
        const double a = chips[i].length, b = chips[i].width, c = chips[i].depth;
        const double sizes[][3] = {
            {a, 9, c}, {9, b, c}, {a + 0.001, b + 0.001, c}, {a, 9, c + 0.1}, {9, b, c + 0.1}};
        for (size_t k = 0; k < G_N_ELEMENTS(sizes); k++) {
            g_autofree char *text = g_strdup_printf("%s %g %g %g", chips[i].name, sizes[k][0],
                                                    sizes[k][1], sizes[k][2]);
            expect_classes(&part, text, k < 2 ? "-" : "m");
        }
    }
}

static void test_malformed_report_is_refused(void)
{
    Part part;
    g_assert_true(part_find("VGM256064A1B01", &part, NULL));
    static const char *const slips[] = {"smudge",     "dirt",         "dirt 0.2",
                                        "dirt 0 0",   "dirt -1 1",    "dirt 1mm 1",
                                        "dirt nan 1", "cap-chip 1 1", "voltage"};
    for (size_t i = 0; i < G_N_ELEMENTS(slips); i++) {
        Findings findings = {0};
        g_autoptr(GError) error = NULL;
        g_test_message("%s", slips[i]);
        g_assert_false(visual_check_parse(&part, slips[i], &findings, &error));
        g_assert_error(error, INPUT_ERROR, 0);
    }
}

static void test_finding_names_its_rule_and_source(void)
{
    Part part;
    g_assert_true(part_find("VGM256064A1B01", &part, NULL));
    Findings findings = {0};
    g_assert_true(visual_check_parse(&part, "Scratch 9 0.2; un-uniform", &findings, NULL));
    g_assert_cmpstr(findings.at[0].rule, ==, "Scratch");
    g_assert_cmpint(findings.at[0].source, ==, FOUND_BY_OPERATOR);
    g_assert_cmpint(findings.at[1].source, ==, FOUND_BY_OPERATOR);
}

static void test_length_is_the_larger(void)
{
    Part part;
    g_assert_true(part_find("GDOA0069W", &part, NULL));
    expect_classes(&part, "scratch 0.2 6", "m");
    expect_classes(&part, "scratch 0.1 9; scratch 0.11 2; scratch 0.11 2", "--m");
    expect_classes(&part, "edge-chip 6 1; edge-chip 1 6", "-m");
    g_assert_true(part_find("VGM256064A1B01", &part, NULL));
    expect_classes(&part, "scratch 0.049 9; scratch 0.1 5; scratch 0.1 5.01", "--m");
    expect_classes(&part, "pin-chip 3 9 50; pin-chip 9 3 50; pad-chip 3 9 50; pad-chip 9 3 50",
                   "-m-m");
}

/* No order of the figures lets through what either reading of such a file would reject. */
static void test_file_without_directions_is_judged_both_ways(void)
{
    Part part;
    g_assert_true(part_find("GDOA0069W", &part, NULL));
    g_autoptr(GString) text = g_string_new(part.text);
    g_assert_cmpuint(g_string_replace(text, ", " COSMETIC_ALONG_EDGE, "", 0), ==, 1);
    g_assert_true(part_parse("older", text->str, &part, NULL));
    expect_classes(&part, "scratch 0.2 6; scratch 6 0.2", "mm");
    expect_classes(&part, "edge-chip 6 1; edge-chip 1 6", "-m");
    expect_classes(&part, "scratch 2 0.11; scratch 0.11 2", "-m");
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/visual-check/ssd1306-rules-at-their-limits",
                    test_ssd1306_rules_at_their_limits);
    g_test_add_func("/visual-check/vgm256064-rules-at-their-limits",
                    test_vgm256064_rules_at_their_limits);
    g_test_add_func("/visual-check/chips-at-their-limits", test_chips_at_their_limits);
    g_test_add_func("/visual-check/malformed-report-is-refused", test_malformed_report_is_refused);
    g_test_add_func("/visual-check/finding-names-its-rule-and-source",
                    test_finding_names_its_rule_and_source);
    g_test_add_func("/visual-check/length-is-the-larger", test_length_is_the_larger);
    g_test_add_func("/visual-check/file-without-directions-is-judged-both-ways",
                    test_file_without_directions_is_judged_both_ways);
    return g_test_run();
}

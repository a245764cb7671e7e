/* The marks that the side light shows, and the doubts that they give to the camera's defects. */
#include "station/unit/surface_doubts.h"
#include "tests/support/cli_checks.h"
#include "tests/support/dusty.h"

#define PART "GDOA0069W"

static Part part;

static Dusty inspect(const char *name, const char *faults)
{
    part = shipped_part(name);
    View view = camera_on_bench(&part, 3);
    view.reflection = true;
    Dusty dusty = dusty_inspect(&part, &view, faults, false);
    g_assert_cmpstr(dusty.analysis.trouble, ==, NULL);
    return dusty;
}

static const Mark *only_mark(const Dusty *dusty)
{
    g_assert_cmpuint(dusty->surface.marks->len, ==, 1);
    return &g_array_index(dusty->surface.marks, Mark, 0);
}

/* Returns the doubt of each finding, with spaces between them. The text is interned. */
static const char *doubts_of(Dusty *dusty, bool side_light)
{
    g_autoptr(GString) text = g_string_new("");
    const Findings *findings = &dusty->analysis.findings;
    surface_doubts_mark(&part, side_light ? dusty->surface.covered : (Plane){0}, &dusty->analysis);
    for (uint32_t i = 0; i < findings->count; i++)
        g_string_append_printf(text, "%s%s", i ? " " : "", doubt_names[findings->at[i].doubt]);
    return g_intern_string(text->str);
}

static void test_clean_film_has_no_marks(void)
{
    g_auto(Dusty) dusty = inspect(PART, "stuck-pixel=4:4");
    g_assert_true(dusty.lit);
    g_assert_cmpuint(dusty.surface.marks->len, ==, 0);
}

static void test_dead_or_stuck_light_is_noticed(void)
{
    g_auto(Dusty) dead = inspect(PART, "dead-side-light");
    g_auto(Dusty) stuck = inspect(PART, "stuck-side-light");
    g_assert_false(dead.lit);
    g_assert_false(stuck.lit);
}

static void test_scratch_is_sized_in_any_direction(void)
{
    for (int degrees = 0; degrees <= 135; degrees += 45) {
        g_autofree char *fault = g_strdup_printf("scratch=8:50:2:0.2:%d", degrees);
        g_auto(Dusty) dusty = inspect(PART, fault);
        const Mark *mark = only_mark(&dusty);
        g_assert_true(mark->is_scratch);
        g_assert_cmpfloat_with_epsilon(1e3 * mark->length_m, 2, 0.1);
        g_assert_cmpfloat_with_epsilon(1e3 * mark->width_m, 0.2, 0.03);
    }
}

static void test_spot_below_a_colour_gap_is_sized_and_placed(void)
{
    g_auto(Dusty) dusty = inspect("OED096-12864YB101-H30", "fixed-speck=40:100:0.3");
    const Mark *mark = only_mark(&dusty);
    g_assert_false(mark->is_scratch);
    g_assert_cmpint(mark->row, ==, 40);
    g_assert_cmpint(mark->col, ==, 100);
    g_assert_cmpfloat_with_epsilon(1e3 * (mark->length_m + mark->width_m) / 2, 0.3, 0.03);
}

static void test_only_the_pixel_under_the_speck_is_doubted(void)
{
    g_auto(Dusty) dusty = inspect(PART, "speck=3:20:0.14 dark-pixel=9:60");
    g_assert_cmpstr(doubts_of(&dusty, true), ==, "speck none");
}

static void test_without_a_side_light_each_dark_pixel_is_doubted(void)
{
    g_auto(Dusty) dusty = inspect(PART, "speck=3:20:0.14 dark-pixel=9:60 stuck-pixel=12:80");
    const Findings *findings = &dusty.analysis.findings;
    doubts_of(&dusty, false);
    g_assert_cmpuint(findings->count, ==, 3);
    for (uint32_t i = 0; i < findings->count; i++)
        g_assert_cmpint(findings->at[i].doubt, ==,
                        findings->at[i].row == 12 ? DOUBT_NONE : DOUBT_DUST);
}

static void test_large_speck_is_doubted(void)
{
    g_auto(Dusty) dusty = inspect(PART, "speck=8:40:0.9");
    const char *doubts = doubts_of(&dusty, true);
    assert_holds(doubts, "speck");
    g_assert_cmpstr(strstr(doubts, "none"), ==, NULL);
}

static void test_speck_does_not_excuse_a_missing_line(void)
{
    g_auto(Dusty) dusty = inspect(PART, "missing-row=8 speck=8:40:0.14");
    g_assert_cmpstr(doubts_of(&dusty, true), ==, "none");
}

/* The analysis reports a pixel below 70 %. One at 75 % has not been cleaned, and one at 90 % has.
 */
static void test_suspect_that_is_still_dim_counts(void)
{
    static const struct {
        float light;
        uint32_t defects;
    } cases[] = {{0.75F, 1}, {0.9F, 0}};
    part = shipped_part(PART);
    const Findings open = {{{.kind = DEFECT_DARKER_PIXEL, .row = 0, .col = 5}}, 1};
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_auto(Analysis) analysis = {.luminance = plane_new(part.width, part.height)};
        for (int32_t k = 0; k < plane_size(analysis.luminance); k++)
            analysis.luminance.at[k] = k == 5 ? cases[i].light : 1;
        surface_doubts_keep_dim(&part, &open, &analysis);
        g_assert_cmpuint(findings_count(&analysis.findings, CLASS_MAJOR), ==, cases[i].defects);
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/marks/clean-film-has-no-marks", test_clean_film_has_no_marks);
    g_test_add_func("/marks/dead-or-stuck-light-is-noticed", test_dead_or_stuck_light_is_noticed);
    g_test_add_func("/marks/scratch-is-sized-in-any-direction",
                    test_scratch_is_sized_in_any_direction);
    g_test_add_func("/marks/spot-below-a-colour-gap-is-sized-and-placed",
                    test_spot_below_a_colour_gap_is_sized_and_placed);
    g_test_add_func("/marks/only-the-pixel-under-the-speck-is-doubted",
                    test_only_the_pixel_under_the_speck_is_doubted);
    g_test_add_func("/marks/without-a-side-light-each-dark-pixel-is-doubted",
                    test_without_a_side_light_each_dark_pixel_is_doubted);
    g_test_add_func("/marks/large-speck-is-doubted", test_large_speck_is_doubted);
    g_test_add_func("/marks/speck-does-not-excuse-a-missing-line",
                    test_speck_does_not_excuse_a_missing_line);
    g_test_add_func("/marks/suspect-that-is-still-dim-counts",
                    test_suspect_that_is_still_dim_counts);
    return g_test_run();
}

/* The analysis of simulated photographs, inside the camera envelope and outside it. */
#include "patterns/evidence.h"
#include "tests/support/envelope.h"
#include "tests/support/run.h"

static Part find_part(const char *name)
{
    Part part;
    g_autoptr(GError) error = NULL;
    part_find(name, &part, &error);
    g_assert_no_error(error);
    return part;
}

/* This tries each kind of unit once on each part. `make bench` tries thousands. */
static void test_every_fault_is_named_and_placed(void)
{
    g_autoptr(GArray) parts = parts_load_all(NULL);
    for (guint i = 0; i < parts->len * ENVELOPE_CASES; i++) {
        const Part *part = &g_array_index(parts, Part, i % parts->len);
        Trial trial;
        if (!envelope_draw(part, (int)(i / parts->len), 5000 + i, &trial))
            continue;
        g_auto(Analysis) analysis;
        envelope_analyse(part, &trial.view,
                         (const char *const[]){*trial.fault ? trial.fault : NULL, NULL}, trial.jpeg,
                         &analysis);
        if (!envelope_exact(&trial, &analysis))
            g_error("%s with '%s' gives %u findings, the first at %d, %d: %s", part->name,
                    trial.fault, analysis.findings.count, analysis.findings.at[0].row,
                    analysis.findings.at[0].col, analysis.findings.at[0].note);
    }
}

/* Returns a good view of the part that expect_trouble() photographs. */
static View good_view(void)
{
    const Part part = find_part("QG-2832TLBFG02");
    return camera_on_bench(&part, 1);
}

/* Neither a good unit nor a bad one may get a verdict in this view. */
static void expect_trouble(View view, const char *words)
{
    const Part part = find_part("QG-2832TLBFG02");
    static const char *const faults[][2] = {{NULL}, {"dark-pixel=5:50", NULL}};
    for (int i = 0; i < 2; i++) {
        g_auto(Analysis) analysis;
        envelope_analyse(&part, &view, faults[i], false, &analysis);
        assert_holds(analysis.trouble, words);
        g_assert_cmpuint(analysis.findings.count, ==, 0);
    }
}

static void test_overexposure_gives_retest(void)
{
    View view = good_view();
    view.level = 1.8;
    expect_trouble(view, "overexposed");
}

static void test_blur_gives_retest(void)
{
    View view = good_view();
    view.blur_pitches = 0.65;
    expect_trouble(view, "out of focus");
    view.blur_pitches = 0.9;
    expect_trouble(view, "out of focus");
}

static void test_small_module_gives_retest(void)
{
    View view = good_view();
    view.pitch_px = 2.7;
    expect_trouble(view, "too small");
    view.pitch_px = 1.2;
    expect_trouble(view, "too small");
}

static void test_module_at_the_edge_gives_retest(void)
{
    View view = good_view();
    view.x = good_view().x + 42;
    expect_trouble(view, "cut off");
    view.x = good_view().x + 150;
    expect_trouble(view, "cut off");
}

static void test_strong_band_gives_retest(void)
{
    View view = good_view();
    view.level = 0.45;
    view.band = 1;
    expect_trouble(view, "scan bands");
}

static void test_light_leak_gives_retest(void)
{
    View view = good_view();
    view.level = 0.4;
    view.glow = 0.3;
    expect_trouble(view, "not dark");
    view.glow = 9;
    expect_trouble(view, "overexposed");
}

static void test_noise_gives_retest(void)
{
    View view = good_view();
    view.noise = 0.35;
    view.level = 0.3;
    expect_trouble(view, "noisy");
}

/* Between the envelope and a refusal, any answer but a wrong pass is right. */
static void test_no_bad_unit_passes_beyond_the_envelope(void)
{
    const Part part = find_part("GDOA0069W");
    for (int step = 0; step < 120; step++) {
        static const char *const faults[] = {"dark-pixel=5:50", "fall=1", "blotch"};
        const int beyond = step / 12;
        View view = camera_on_bench(&part, step);
        switch (step % 4) {
        case 0:
            view.blur_pitches = 0.3 + 0.04 * beyond;
            break;
        case 1:
            view.level = 1 + 0.09 * beyond;
            break;
        case 2:
            view.noise = 0.04 + 0.025 * beyond;
            break;
        default:
            view.pitch_px = 3.5 - 0.1 * beyond;
        }
        g_auto(Analysis) analysis;
        envelope_analyse(&part, &view, (const char *const[]){faults[step % 3], NULL}, true,
                         &analysis);
        if (analysis_verdict(&analysis) == VERDICT_PASS)
            g_error("%s passes at step %d", faults[step % 3], step);
    }
}

static void expect_findings(const char *name, const char *faults_text, DefectKind kind,
                            DefectClass severity, uint32_t count)
{
    const Part part = find_part(name);
    g_auto(GStrv) faults = g_strsplit(faults_text, " ", -1);
    const View view = camera_on_bench(&part, 2);
    g_auto(Analysis) analysis;
    envelope_analyse(&part, &view, (const char *const *)faults, true, &analysis);
    g_assert_cmpuint(analysis.findings.count, ==, count);
    for (uint32_t i = 0; i < count; i++) {
        g_assert_cmpint(analysis.findings.at[i].kind, ==, kind);
        g_assert_cmpint(analysis.findings.at[i].severity, ==, severity);
    }
}

static void test_three_small_spots_are_allowed(void)
{
    expect_findings("VGM256064A1B01", "dark-pixel=0:0 stuck-pixel=9:9 dark-pixel=9:11", DEFECT_SPOT,
                    CLASS_ACCEPTABLE, 3);
}

static void test_fourth_spot_makes_all_minor(void)
{
    expect_findings("VGM256064A1B01",
                    "dark-pixel=0:0 stuck-pixel=9:9 dark-pixel=9:11 dark-pixel=63:255", DEFECT_SPOT,
                    CLASS_MINOR, 4);
}

static void test_touching_pixels_are_one_large_spot(void)
{
    expect_findings("VGM256064A1B01", "dark-pixel=8:8 stuck-pixel=9:9", DEFECT_SPOT, CLASS_MINOR,
                    1);
}

static void test_stain_is_one_finding(void)
{
    expect_findings("QG-2864KSWEG01", "stain", DEFECT_UN_UNIFORM, CLASS_MAJOR, 1);
}

static void test_dead_panel_is_one_finding(void)
{
    expect_findings("QG-2864KSWEG01", "dead", DEFECT_NO_DISPLAY, CLASS_MAJOR, 1);
}

static void test_each_missing_line_is_one_finding(void)
{
    expect_findings("QG-2864KSWEG01", "missing-row=0 missing-row=63 missing-col=0 missing-col=127",
                    DEFECT_MISSING_LINE, CLASS_MAJOR, 4);
    expect_findings("QG-2864KSWEG01",
                    "missing-row=20 missing-row=21 missing-row=22 broken-col=10:5",
                    DEFECT_MISSING_LINE, CLASS_MAJOR, 4);
    expect_findings("OED096-12864YB101-H30", "missing-row=15 missing-row=17", DEFECT_MISSING_LINE,
                    CLASS_MAJOR, 2);
}

static void test_symptom_chooses_the_evidence(void)
{
    static const struct {
        const char *part, *fault;
        Picture shown;
    } cases[] = {{"GDOA0069W", "dark-pixel=5:50", PICTURE_ALL_ON},
                 {"GDOA0069W", "stuck-pixel=5:50", PICTURE_ALL_OFF},
                 {"GDOA0069W", "short-row=5", PICTURE_SCATTER},
                 {"VGM256064A1B01", "stuck-pixel=5:50", PICTURE_ALL_OFF},
                 {"VGM256064A1B01", "grey-bit", PICTURE_GREY}};
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        const Part part = find_part(cases[i].part);
        const View view = camera_on_bench(&part, 2);
        Photo photos[PICTURE_COUNT] = {0};
        envelope_shoot(&part, &view, (const char *const[]){cases[i].fault, NULL}, false, photos);
        g_auto(Analysis) analysis;
        analysis_run(&part, photos, (Plane){0}, &analysis);
        const Photo shown = photos[cases[i].shown];
        g_autoptr(GBytes) chosen = evidence_picture(&analysis, photos);
        g_autoptr(GBytes) wanted =
            evidence_picture(&analysis, (const Photo[]){shown, shown, shown, shown});
        if (!g_bytes_equal(chosen, wanted))
            g_error("the evidence of %s is not %s", cases[i].fault, picture_name(cases[i].shown));
        for (int p = 0; p < PICTURE_COUNT; p++)
            photo_clear(&photos[p]);
    }
}

/* Takes a good unit's all-on picture with `view`, and the rest with `other`. */
static void analyse_mixed(const Part *part, View view, View other, Analysis *analysis)
{
    Photo photos[PICTURE_COUNT] = {0}, others[PICTURE_COUNT] = {0};
    envelope_shoot(part, &view, (const char *const[]){NULL}, false, photos);
    envelope_shoot(part, &other, (const char *const[]){NULL}, false, others);
    analysis_run(part, (const Photo[PICTURE_COUNT]){others[0], photos[1], others[2], others[3]},
                 (Plane){0}, analysis);
    for (int p = 0; p < PICTURE_COUNT; p++) {
        photo_clear(&photos[p]);
        photo_clear(&others[p]);
    }
}

static void test_a_knock_is_no_defect(void)
{
    const Part part = find_part("QG-2832TLBFG02");
    for (int i = 0; i < 16; i++) {
        static const double moves_px[] = {0.5, 1, -1.5, 2, -3, 4.1, 8, -15};
        View view = camera_on_bench(&part, i), moved = view;
        if (i % 2)
            moved.x += moves_px[i / 2];
        else
            moved.y += moves_px[i / 2];
        g_auto(Analysis) analysis;
        analyse_mixed(&part, view, moved, &analysis);
        if (analysis_verdict(&analysis) == VERDICT_FAIL)
            g_error("move %d fails a good unit: %s", i, analysis.findings.at[0].note);
    }
}

/* A reflection that comes and goes with the panel's light, three pitches from its edge. */
static void test_reflection_of_the_panel_is_no_defect(void)
{
    const Part part = find_part("QG-2832TLBFG02");
    for (uint32_t seed = 0; seed < 8; seed++) {
        View plain = camera_on_bench(&part, seed);
        plain.height += 80;
        plain.y += 40;
        View glaring = plain;
        glaring.reflection = true;
        g_auto(Analysis) analysis;
        analyse_mixed(&part, glaring, plain, &analysis);
        g_assert_cmpint(analysis_verdict(&analysis), ==, VERDICT_PASS);
    }
}

/* These scenes show no module. None may pass or crash. */
static void test_random_scenes_never_pass(void)
{
    const Part part = find_part("GDOA0069W");
    g_autoptr(GRand) chance = g_rand_new_with_seed(4);
    for (int round = 0; round < 150; round++) {
        Photo photos[PICTURE_COUNT] = {0};
        const int32_t width = g_rand_int_range(chance, 280, 420),
                      height = g_rand_int_range(chance, 46, 130);
        for (int p = 0; p < PICTURE_GREY; p++) {
            photos[p] = photo_new(width, height, round % 2 ? 3 : 1);
            for (int patch = g_rand_int_range(chance, 0, 3) + p; patch > 0; patch--) {
                const int32_t left = g_rand_int_range(chance, 0, width / 2),
                              top = g_rand_int_range(chance, 0, height);
                const int32_t wide = g_rand_int_range(chance, 0, width - left + 1),
                              bottom = g_rand_int_range(chance, top, height + 1);
                const int code = g_rand_int_range(chance, 0, 256);
                for (int32_t y = top; y < bottom; y++)
                    memset(photo_at(&photos[p], left, y), code, (size_t)wide * photos[p].channels);
            }
        }
        g_auto(Analysis) analysis;
        analysis_run(&part, photos, (Plane){0}, &analysis);
        g_assert_cmpint(analysis_verdict(&analysis), !=, VERDICT_PASS);
        for (int p = 0; p < PICTURE_COUNT; p++)
            photo_clear(&photos[p]);
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/analysis/every-fault-is-named-and-placed",
                    test_every_fault_is_named_and_placed);
    g_test_add_func("/analysis/overexposure-gives-retest", test_overexposure_gives_retest);
    g_test_add_func("/analysis/blur-gives-retest", test_blur_gives_retest);
    g_test_add_func("/analysis/small-module-gives-retest", test_small_module_gives_retest);
    g_test_add_func("/analysis/module-at-the-edge-gives-retest",
                    test_module_at_the_edge_gives_retest);
    g_test_add_func("/analysis/strong-band-gives-retest", test_strong_band_gives_retest);
    g_test_add_func("/analysis/light-leak-gives-retest", test_light_leak_gives_retest);
    g_test_add_func("/analysis/noise-gives-retest", test_noise_gives_retest);
    g_test_add_func("/analysis/no-bad-unit-passes-beyond-the-envelope",
                    test_no_bad_unit_passes_beyond_the_envelope);
    g_test_add_func("/analysis/three-small-spots-are-allowed", test_three_small_spots_are_allowed);
    g_test_add_func("/analysis/fourth-spot-makes-all-minor", test_fourth_spot_makes_all_minor);
    g_test_add_func("/analysis/touching-pixels-are-one-large-spot",
                    test_touching_pixels_are_one_large_spot);
    g_test_add_func("/analysis/stain-is-one-finding", test_stain_is_one_finding);
    g_test_add_func("/analysis/dead-panel-is-one-finding", test_dead_panel_is_one_finding);
    g_test_add_func("/analysis/each-missing-line-is-one-finding",
                    test_each_missing_line_is_one_finding);
    g_test_add_func("/analysis/symptom-chooses-the-evidence", test_symptom_chooses_the_evidence);
    g_test_add_func("/analysis/a-knock-is-no-defect", test_a_knock_is_no_defect);
    g_test_add_func("/analysis/reflection-of-the-panel-is-no-defect",
                    test_reflection_of_the_panel_is_no_defect);
    g_test_add_func("/analysis/random-scenes-never-pass", test_random_scenes_never_pass);
    return g_test_run();
}

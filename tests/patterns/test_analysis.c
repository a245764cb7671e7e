#include "tests/support/envelope.h"
#include "tests/support/run.h"

/* Each kind of unit on each part once; make bench sweeps thousands. */
static void test_envelope(void)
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
            g_error("%s with '%s' is misjudged", part->name, trial.fault);
    }
}

static void expect_trouble(const Part *part, View view, const char *words)
{
    static const char *const faults[][2] = {{NULL}, {"dark-pixel=5:50", NULL}};
    for (int i = 0; i < 2; i++) {
        g_auto(Analysis) analysis;
        envelope_analyse(part, &view, faults[i], false, &analysis);
        assert_holds(analysis.trouble, words);
        g_assert_cmpuint(analysis.findings.count, ==, 0);
    }
}

static void test_outside_the_envelope(void)
{
    Part part;
    g_assert_true(part_find("QG-2832TLBFG02", &part, NULL));
    const View good = camera_on_bench(&part, 1);
    View view = good;
    view.level = 1.8;
    expect_trouble(&part, view, "overexposed");
    view = good;
    for (int i = 0; i < 2; i++) {
        view.blur_pitches = i ? 0.9 : 0.65;
        expect_trouble(&part, view, "out of focus");
    }
    view = good;
    for (int i = 0; i < 2; i++) {
        view.pitch_px = i ? 1.2 : 2.7;
        expect_trouble(&part, view, "too small");
    }
    view = good;
    for (int i = 0; i < 2; i++) {
        view.x = good.x + (i ? 150 : 42);
        expect_trouble(&part, view, "cut off");
    }
    view = good;
    view.level = 0.45;
    view.band = 1;
    expect_trouble(&part, view, "scan bands");
    view = good;
    view.glow = 0.3;
    view.level = 0.4;
    expect_trouble(&part, view, "not dark");
    view.glow = 9;
    expect_trouble(&part, view, "overexposed");
    view = good;
    view.noise = 0.35;
    view.level = 0.3;
    expect_trouble(&part, view, "noisy");
}

/* Between the envelope and a refusal, any answer but a wrong pass is right. */
static void test_no_escape_on_the_way_out(void)
{
    Part part;
    g_assert_true(part_find("GDOA0069W", &part, NULL));
    for (int step = 0; step < 120; step++) {
        static const char *const faults[] = {"dark-pixel=5:50", "fall=1", "blotch"};
        const int beyond = step / 12;
        View view = camera_on_bench(&part, step);
        view.blur_pitches = step % 4 == 0 ? 0.3 + 0.04 * beyond : view.blur_pitches;
        view.level = step % 4 == 1 ? 1 + 0.09 * beyond : view.level;
        view.noise = step % 4 == 2 ? 0.04 + 0.025 * beyond : view.noise;
        view.pitch_px = step % 4 == 3 ? 3.5 - 0.1 * beyond : view.pitch_px;
        g_auto(Analysis) analysis;
        envelope_analyse(&part, &view, (const char *const[]){faults[step % 3], NULL}, true,
                         &analysis);
        if (analysis_verdict(&analysis) == VERDICT_PASS)
            g_error("%s passes at step %d", faults[step % 3], step);
    }
}

static void expect(const char *name, const char *faults_text, DefectKind kind, DefectClass severity,
                   uint32_t count)
{
    Part part;
    g_assert_true(part_find(name, &part, NULL));
    g_auto(GStrv) faults = g_strsplit(faults_text, " ", -1);
    const View view = camera_on_bench(&part, 2);
    g_auto(Analysis) analysis;
    envelope_analyse(&part, &view, (const char *const *)faults, true, &analysis);
    g_assert_cmpuint(analysis.findings.count, ==, count);
    for (uint32_t i = 0; i < count; i++)
        g_assert_true(analysis.findings.at[i].kind == kind &&
                      analysis.findings.at[i].severity == severity);
}

static void test_spot_rule(void)
{
    const char *const part = "VGM256064A1B01";
    expect(part, "dark-pixel=0:0 stuck-pixel=9:9 dark-pixel=9:11", DEFECT_SPOT, CLASS_ACCEPTABLE,
           3);
    expect(part, "dark-pixel=0:0 stuck-pixel=9:9 dark-pixel=9:11 dark-pixel=63:255", DEFECT_SPOT,
           CLASS_MINOR, 4);
    expect(part, "dark-pixel=8:8 stuck-pixel=9:9", DEFECT_SPOT, CLASS_MINOR, 1);
}

static void test_one_finding_a_cause(void)
{
    const char *const part = "QG-2864KSWEG01";
    expect(part, "stain", DEFECT_UN_UNIFORM, CLASS_MAJOR, 1);
    expect(part, "dead", DEFECT_NO_DISPLAY, CLASS_MAJOR, 1);
    expect(part, "missing-row=0 missing-row=63 missing-col=0 missing-col=127", DEFECT_MISSING_LINE,
           CLASS_MAJOR, 4);
    expect(part, "missing-row=20 missing-row=21 missing-row=22 broken-col=10:5",
           DEFECT_MISSING_LINE, CLASS_MAJOR, 4);
    expect("OED096-12864YB101-H30", "missing-row=15 missing-row=17", DEFECT_MISSING_LINE,
           CLASS_MAJOR, 2);
}

static void test_flicker_between_shots(void)
{
    Part part;
    g_assert_true(part_find("VGM256064A1B01", &part, NULL));
    const View view = camera_on_bench(&part, 3);
    Photo photos[PICTURE_COUNT];
    envelope_shoot(&part, &view, (const char *const[]){NULL}, false, photos);
    const Photo *dimmed = &photos[PICTURE_SCATTER];
    for (int32_t i = 0; i < 3 * dimmed->width * dimmed->height; i++)
        dimmed->pixels[i] = (uint8_t)(dimmed->pixels[i] * 0.85);
    g_auto(Analysis) analysis;
    analysis_run(&part, photos, (Plane){0}, &analysis);
    g_assert_cmpuint(analysis.findings.count, ==, 1);
    g_assert_cmpint(analysis.findings.at[0].kind, ==, DEFECT_FLICKER);
    for (int p = 0; p < PICTURE_COUNT; p++)
        photo_clear(&photos[p]);
}

/* Takes a good unit's all-on picture with `view`, and the rest with `other`. */
static void analyse_mixed(const Part *part, View view, View other, Analysis *analysis)
{
    Photo photos[PICTURE_COUNT] = {0}, others[PICTURE_COUNT] = {0};
    envelope_shoot(part, &view, (const char *const[]){NULL}, false, photos);
    envelope_shoot(part, &other, (const char *const[]){NULL}, false, others);
    analysis_run(part, (const Photo[]){others[0], photos[1], others[2], others[3]}, (Plane){0},
                 analysis);
    for (int p = 0; p < PICTURE_COUNT; p++) {
        photo_clear(&photos[p]);
        photo_clear(&others[p]);
    }
}

static void test_a_knock_is_no_defect(void)
{
    Part part;
    g_assert_true(part_find("QG-2832TLBFG02", &part, NULL));
    for (int i = 0; i < 16; i++) {
        static const double moves_px[] = {0.5, 1, -1.5, 2, -3, 4.1, 8, -15};
        View view = camera_on_bench(&part, i), moved = view;
        *(i % 2 ? &moved.x : &moved.y) += moves_px[i / 2];
        g_auto(Analysis) analysis;
        analyse_mixed(&part, view, moved, &analysis);
        if (analysis_verdict(&analysis) == VERDICT_FAIL)
            g_error("move %d fails a good unit", i);
    }
}

/* A reflection that comes and goes with the panel's light, three pitches from its edge. */
static void test_reflection_of_the_panel(void)
{
    Part part;
    g_assert_true(part_find("QG-2832TLBFG02", &part, NULL));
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

/* Scenes that are no module: nothing may pass, or crash. */
static void test_nonsense(void)
{
    Part part;
    g_assert_true(part_find("GDOA0069W", &part, NULL));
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
    g_test_add_func("/analysis/outside-the-envelope", test_outside_the_envelope);
    g_test_add_func("/analysis/no-escape-on-the-way-out", test_no_escape_on_the_way_out);
    g_test_add_func("/analysis/spot-rule", test_spot_rule);
    g_test_add_func("/analysis/one-finding-a-cause", test_one_finding_a_cause);
    g_test_add_func("/analysis/flicker-between-shots", test_flicker_between_shots);
    g_test_add_func("/analysis/nonsense", test_nonsense);
    g_test_add_func("/analysis/envelope", test_envelope);
    g_test_add_func("/analysis/a-knock-is-no-defect", test_a_knock_is_no_defect);
    g_test_add_func("/analysis/reflection-of-the-panel", test_reflection_of_the_panel);
    return g_test_run();
}

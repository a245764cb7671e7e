/* Dust, scratches and the side light, through the commands. */
#include "tests/support/burn.h"
#include "tests/support/cli_checks.h"
#include "tests/support/synthetic.h"
#include "tests/support/webcam.h"

#define PART "GDOA0069W"
#define SPECK "speck=3:4:0.14"
#define TEST(...) run_oledqc("test", "--json", "--part", PART, __VA_ARGS__, NULL)
#define INSPECT(db, ...)                                                                           \
    run_oledqc("inspect", "--json", "--db", db, "--part", PART, "--lot", "L", "--quantity", "2",   \
               __VA_ARGS__, NULL)

static void assert_verdicts(const Run *run, const char *wanted)
{
    g_autoptr(GString) verdicts = g_string_new("");
    for (size_t i = 0; i < json_array_size(run->lines); i++) {
        const json_t *line = json_array_get(run->lines, i);
        if (json_at(line, "attempt") && number_at(line, "sample") == 1)
            g_string_append_printf(verdicts, "%s%s", verdicts->len ? " " : "",
                                   text_at(line, "verdict"));
    }
    g_assert_cmpstr(verdicts->str, ==, wanted);
}

static void test_speck_is_cleaned_off_without_a_side_light(void)
{
    g_autoptr(Run) run = INSPECT(scratch_path("lots.db"), "--sim-unit", "1:" SPECK);
    assert_verdicts(run, "retest pass");
    assert_holds(text_at(run->lines, "0.cause"), "clean and test again");
    g_assert_cmpstr(text_at(run->lines, "0.observations.0.suspected"), ==, "dust");
    g_assert_null(json_at(run->lines, "0.defects.0"));
    g_assert_cmpint(run->status, ==, 0);
}

static void test_dark_pixel_fails_after_the_cleaning(void)
{
    g_autoptr(Run) run = INSPECT(scratch_path("lots.db"), "--sim-unit", "1:dark-pixel=3:4");
    assert_verdicts(run, "retest fail");
    g_assert_cmpstr(text_at(run->lines, "1.defects.0.kind"), ==, "darker-pixel");
    g_assert_cmpint(run->status, ==, 1);
}

static void test_side_light_fails_a_bare_dark_pixel_at_once(void)
{
    g_autoptr(Run) run =
        INSPECT(scratch_path("lots.db"), "--side-light", "--sim-unit", "1:dark-pixel=3:4");
    assert_verdicts(run, "fail");
}

static void test_dark_pixel_under_a_speck_still_fails(void)
{
    g_autoptr(Run) run = INSPECT(scratch_path("lots.db"), "--side-light", "--sim-unit",
                                 "1:dark-pixel=3:4", "--sim-unit", "1:" SPECK);
    assert_verdicts(run, "retest fail");
}

static void test_crack_beside_a_speck_still_counts(void)
{
    g_autoptr(Run) run =
        INSPECT(scratch_path("lots.db"), "--sim-unit", "1:crack", "--sim-unit", "1:" SPECK);
    assert_verdicts(run, "retest fail");
    g_assert_cmpstr(text_at(run->lines, "1.defects.0.kind"), ==, "cosmetic");
    g_assert_null(json_at(run->lines, "1.defects.1"));
}

static void test_speck_is_a_retest_with_its_place(void)
{
    g_autoptr(Run) run = TEST("--side-light", "--sim-fault", SPECK);
    g_assert_cmpint(run->status, ==, 3);
    assert_holds(text_at(run->json, "cause"), "clean and test again");
    assert_holds(text_at(run->json, "cause"), "row 3, column 4");
    assert_holds(run->err, "--again");
}

static void test_again_counts_only_what_stays(void)
{
    g_autoptr(Run) loose = TEST("--side-light", "--again", "--sim-fault", SPECK);
    g_autoptr(Run) fixed = TEST("--side-light", "--again", "--sim-fault", "fixed-" SPECK);
    g_assert_cmpstr(text_at(loose->json, "verdict"), ==, "pass");
    g_assert_cmpstr(text_at(fixed->json, "verdict"), ==, "fail");
}

static void test_dead_side_light_gives_no_pass(void)
{
    const char *config = scratch_file("station.ini", "[camera]\nside_light = yes\n");
    g_autoptr(Run) run = TEST("--config", config, "--sim-fault", "dead-side-light");
    g_assert_cmpstr(text_at(run->json, "verdict"), ==, "retest");
    assert_holds(text_at(run->json, "cause"), "the side light makes no difference");
}

static void test_stuck_side_light_fails_no_dusty_module(void)
{
    g_autoptr(Run) run = TEST("--side-light", "--sim-fault", "stuck-side-light", "--sim-fault",
                              "dust=20", "--sim-fault", "film-scratch=8:50:3:0.1");
    g_assert_cmpstr(text_at(run->json, "verdict"), ==, "retest");
    g_assert_null(json_at(run->json, "defects.0"));
}

static void test_bad_setting_is_refused(void)
{
    const char *config = scratch_file("station.ini", "[camera]\nside_light = maybe\n");
    g_autoptr(Run) run = TEST("--config", config);
    assert_holds(run->err, "side_light must be yes or no");
}

static void test_scratch_on_the_film_is_dismissed(void)
{
    g_autoptr(Run) run = TEST("--side-light", "--sim-fault", "film-scratch=8:50:3:0.2");
    g_assert_cmpstr(text_at(run->json, "verdict"), ==, "pass");
    g_assert_cmpstr(text_at(run->json, "observations.0.mark.state"), ==, "dismissed");
    g_assert_cmpfloat_with_epsilon(number_at(run->json, "observations.0.mark.length_mm"), 3, 0.1);
}

/* The part allows one scratch of up to 2 mm. */
static void test_confirmed_mark_counts_with_those_seen_by_eye(void)
{
    g_autoptr(Run) alone = TEST("--side-light", "--sim-fault", "scratch=8:50:1.5:0.15");
    g_autoptr(Run) second =
        TEST("--side-light", "--sim-fault", "scratch=8:50:1.5:0.15", "--seen", "scratch 1 0.2");
    g_assert_cmpstr(text_at(alone->json, "verdict"), ==, "pass");
    g_assert_cmpstr(text_at(second->json, "defects.0.mark.state"), ==, "confirmed");
}

static int count_pictures(const char *db, const char *kind)
{
    g_autoptr(Run) report = run_oledqc("report", "--db", db, "--lot", "L", "--kind", kind,
                                       "--format", "html", "--out", "-", NULL);
    g_assert_cmpstr(report->err, ==, "");
    g_auto(GStrv) pieces = g_strsplit(report->out, "data:image/png", -1);
    return (int)g_strv_length(pieces) - 1;
}

static void test_reports_show_the_picture_of_a_cosmetic_defect(void)
{
    const char *db = scratch_path("lots.db");
    g_autoptr(Run) run = INSPECT(db, "--side-light", "--sim-unit", "1:crack", "--sim-unit",
                                 "2:scratch=8:50:3:0.2", "--sim-unit", "2:missing-row=2");
    g_assert_cmpint(run->status, ==, 1);
    g_assert_cmpint(sqlite_number(db, "SELECT count(*) FROM evidence WHERE name = 'surface'"), ==,
                    2);
    g_assert_cmpint(count_pictures(db, "claim"), ==, 3);
    g_assert_cmpint(count_pictures(db, "lot"), ==, 3);
}

static void test_operator_confirms_corrects_and_dismisses_marks(void)
{
    Webcam webcam = webcam_new("");
    /* The input ends when the second sample is asked for. */
    webcam.input = "\nyes\nsmudge\ndent 0.9 0.7\n\n";
    g_autofree char *command = g_strdup_printf("inspect --db %s --lot L --quantity 2 --side-light",
                                               scratch_path("real.db"));
    g_autoptr(Run) run = webcam_run(
        &webcam, "scratch=8:20:3:0.2 scratch=8:50:2.5:0.2 scratch=8:80:2.2:0.2", NULL, command);
    assert_holds(run->err, "Mark 1 of 3: scratch, ");
    assert_holds(run->err, "'smudge' is none of");
    assert_verdicts(run, "fail");
    g_assert_cmpint(number_at(run->lines, "0.defects.0.col"), ==, 20);
    g_assert_cmpstr(text_at(run->lines, "0.defects.1.note"), ==, "dent 0.90 x 0.70 mm, confirmed");
    g_assert_cmpstr(text_at(run->lines, "0.observations.0.mark.state"), ==, "dismissed");
}

static void test_run_cleans_dust_and_fails_a_dark_pixel(void)
{
    g_autoptr(Burn) burn = burn_new("watch = 20 min\nlease = 1 h\n");
    burn->settings.camera = NULL;
    const int64_t id =
        burn_order(burn, PART, "burn-in", 2, "1:" SPECK "\n2:dark-pixel=3:4@0.5", "duration = 1 h");
    burn_until(burn, id, PHASE_DONE, 0);
    g_assert_cmpstr(burn_query(burn, "SELECT group_concat(verdict) FROM run_tests WHERE unit = 2"),
                    ==, "pass,retest,fail");
    g_assert_cmpstr(burn_query(burn, "SELECT group_concat(result) FROM run_unit_results"), ==,
                    "pass,fail");
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/dust/speck-is-cleaned-off-without-a-side-light",
                    test_speck_is_cleaned_off_without_a_side_light);
    g_test_add_func("/dust/dark-pixel-fails-after-the-cleaning",
                    test_dark_pixel_fails_after_the_cleaning);
    g_test_add_func("/dust/side-light-fails-a-bare-dark-pixel-at-once",
                    test_side_light_fails_a_bare_dark_pixel_at_once);
    g_test_add_func("/dust/dark-pixel-under-a-speck-still-fails",
                    test_dark_pixel_under_a_speck_still_fails);
    g_test_add_func("/dust/crack-beside-a-speck-still-counts",
                    test_crack_beside_a_speck_still_counts);
    g_test_add_func("/dust/speck-is-a-retest-with-its-place",
                    test_speck_is_a_retest_with_its_place);
    g_test_add_func("/dust/again-counts-only-what-stays", test_again_counts_only_what_stays);
    g_test_add_func("/dust/dead-side-light-gives-no-pass", test_dead_side_light_gives_no_pass);
    g_test_add_func("/dust/stuck-side-light-fails-no-dusty-module",
                    test_stuck_side_light_fails_no_dusty_module);
    g_test_add_func("/dust/bad-setting-is-refused", test_bad_setting_is_refused);
    g_test_add_func("/dust/scratch-on-the-film-is-dismissed",
                    test_scratch_on_the_film_is_dismissed);
    g_test_add_func("/dust/confirmed-mark-counts-with-those-seen-by-eye",
                    test_confirmed_mark_counts_with_those_seen_by_eye);
    g_test_add_func("/dust/reports-show-the-picture-of-a-cosmetic-defect",
                    test_reports_show_the_picture_of_a_cosmetic_defect);
    g_test_add_func("/dust/operator-confirms-corrects-and-dismisses-marks",
                    test_operator_confirms_corrects_and_dismisses_marks);
    g_test_add_func("/dust/run-cleans-dust-and-fails-a-dark-pixel",
                    test_run_cleans_dust_and_fails_a_dark_pixel);
    return g_test_run();
}

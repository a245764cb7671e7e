/* A run's verdict needs the checks that could have found the fault. */
#include "tests/support/burn.h"
#include "tests/support/run.h"

#define SPARSE "watch = 20 min\nlease = 1 h\n"
#define PART "GDOA0069W"
#define OUTCOMES "SELECT group_concat(result || ': ' || cause, '|') FROM run_unit_results"
#define ON(burn, ...) run_oledqc(__VA_ARGS__, "--config", (burn)->config, NULL)

/* Each unit is too dim for the datasheet afterwards, which a reliability run excuses. */
static void test_excused_defect_does_not_replace_the_pictures(void)
{
    g_autoptr(Burn) burn = burn_new(SPARSE);
    burn->settings.camera = NULL;
    const int64_t id = burn_order(burn, PART, "hot-running", 3,
                                  "1:half-life=60\n1:missing-row=3@1\n1:defocus@1\n"
                                  "2:half-life=60\n3:half-life=10\n3:defocus@1",
                                  "duration = 3 h");
    burn_until(burn, id, PHASE_DONE, 0);
    g_auto(GStrv) outcomes = g_strsplit(burn_query(burn, OUTCOMES), "|", -1);
    assert_holds(outcomes[0], "inconclusive: ");
    assert_holds(outcomes[0], "focus");
    g_assert_cmpstr(outcomes[1], ==, "pass: ");
    assert_holds(outcomes[2], "fail: luminance fell to");
    g_assert_cmpstr(burn_query(burn, "SELECT group_concat(verdict) FROM run_tests WHERE unit = 1"),
                    ==, "pass,retest,retest,retest");
    g_assert_cmpstr(burn_query(burn, "SELECT count(*) FROM run_events WHERE kind = 'not-checked'"),
                    ==, "0");
}

static void test_proved_defect_outlasts_unjudged_pictures(void)
{
    g_autoptr(Burn) burn = burn_new(SPARSE);
    burn->settings.camera = NULL;
    const int64_t id = burn_order(burn, PART, "burn-in", 1, "1:crack\n1:defocus", "duration = 1 h");
    g_assert_cmpint(burn_until(burn, id, PHASE_DONE, 0).result, ==, RESULT_FAIL);
    assert_holds(burn_query(burn, OUTCOMES), "cosmetic (crack)");
}

/* Returns a station whose run 1 has passed without a camera, though its module shows a mirrored
 * picture. */
static Burn *station_without_camera(void)
{
    Burn *burn = burn_new(SPARSE);
    burn_until(burn, burn_order(burn, PART, "burn-in", 1, "1:mirrored", "duration = 1 h"),
               PHASE_DONE, 0);
    return burn;
}

static void test_commands_name_the_missing_check(void)
{
    g_autoptr(Burn) burn = station_without_camera();
    g_autoptr(Run) json = ON(burn, "burnin", "show", "1", "--json");
    g_autoptr(Run) text = ON(burn, "burnin", "show", "1");
    g_autoptr(Run) list = ON(burn, "burnin", "list");
    g_assert_cmpint(json->status, ==, 0);
    g_assert_cmpstr(text_at(json->json, "result"), ==, "pass");
    g_assert_cmpstr(text_at(json->json, "not_checked.0"), ==, "patterns");
    g_assert_null(json_at(json->json, "not_checked.1"));
    assert_holds(text->out, "pass, not fully checked");
    assert_holds(text->out, "without these checks: patterns");
    assert_holds(list->out, "pass, not fully checked");
}

static void test_report_says_not_fully_checked(void)
{
    g_autoptr(Burn) burn = station_without_camera();
    assert_holds(burn_query(burn, "SELECT subject FROM outbox"), "Run 1 pass, not fully checked:");
    const char *page = scratch_path("run.html");
    g_autofree char *html = NULL;
    run_free(ON(burn, "report", "--run", "1", "--out", page));
    g_assert_true(g_file_get_contents(page, &html, NULL, NULL));
    assert_holds(html, "PASS, NOT FULLY CHECKED");
}

static void run_good_unit(Burn *burn)
{
    burn_until(burn, burn_order(burn, PART, "burn-in", 1, NULL, "duration = 1 h"), PHASE_DONE, 0);
}

static void change_waiver(const Burn *burn, const char *action)
{
    g_autoptr(Run) run =
        ON(burn, "waivers", action, "patterns", "--name", "QA 1", "--reason", "no camera");
    g_assert_cmpint(run->status, ==, 0);
}

static void test_waiver_covers_only_runs_that_close_under_it(void)
{
    g_autoptr(Burn) burn = burn_new(SPARSE);
    run_good_unit(burn);
    change_waiver(burn, "add");
    run_good_unit(burn);
    change_waiver(burn, "end");
    run_good_unit(burn);
    g_autoptr(Run) list = ON(burn, "burnin", "list", "--json");
    g_autoptr(Run) waived = ON(burn, "burnin", "show", "2");
    g_assert_cmpstr(text_at(list->json, "0.not_checked"), ==, "patterns");
    g_assert_true(json_is_null(json_at(list->json, "1.not_checked")));
    g_assert_cmpstr(text_at(list->json, "2.not_checked"), ==, "patterns");
    assert_holds(waived->out, "patterns: no camera");
}

/* The limit is loosened between the order and the first test. */
static void test_run_is_judged_by_the_part_file_of_its_order(void)
{
    Part part;
    g_assert_true(part_find(PART, &part, NULL));
    g_autoptr(Burn) burn = burn_new(SPARSE);
    const int64_t id = burn_order(burn, PART, "burn-in", 1, "1:ibat=0.02", "duration = 1 h");
    g_autoptr(GString) text = g_string_new(part.text);
    g_assert_cmpuint(g_string_replace(text, "max 16 mA", "max 30 mA", 0), ==, 1);
    const char *folder = scratch_path("parts");
    g_autofree char *path = g_build_filename(folder, PART ".ini", NULL);
    g_assert_cmpint(g_mkdir_with_parents(folder, 0700), ==, 0);
    g_assert_true(g_file_set_contents(path, text->str, -1, NULL));
    g_setenv("OLEDQC_PARTS", folder, TRUE);
    burn_until(burn, id, PHASE_DONE, 0);
    g_unsetenv("OLEDQC_PARTS");
    g_assert_cmpstr(burn_query(burn, OUTCOMES), ==, "fail: first test: over-current (ibat)");
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/checks/excused-defect-does-not-replace-the-pictures",
                    test_excused_defect_does_not_replace_the_pictures);
    g_test_add_func("/checks/proved-defect-outlasts-unjudged-pictures",
                    test_proved_defect_outlasts_unjudged_pictures);
    g_test_add_func("/checks/commands-name-the-missing-check",
                    test_commands_name_the_missing_check);
    g_test_add_func("/checks/report-says-not-fully-checked", test_report_says_not_fully_checked);
    g_test_add_func("/checks/waiver-covers-only-runs-that-close-under-it",
                    test_waiver_covers_only_runs_that_close_under_it);
    g_test_add_func("/checks/run-is-judged-by-the-part-file-of-its-order",
                    test_run_is_judged_by_the_part_file_of_its_order);
    return g_test_run();
}

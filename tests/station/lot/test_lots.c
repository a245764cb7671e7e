/* A lot's life after its first failure: stopping, retests, corrections, screening, resubmission. */
#include "tests/support/run.h"
#include "tests/support/snapshot.h"
#include "tests/support/synthetic.h"

#include <glib/gstdio.h>
#include <math.h>

#define QA "--name", "QA 1", "--reason", "as agreed"
#define ON(db, ...) run_oledqc(__VA_ARGS__, "--json", "--db", db, NULL)
#define INSPECT(db, ...) ON(db, "inspect", "--camera", "none", "--lot", "L", __VA_ARGS__)
#define NEW(quantity) "--part", "GDOA0069W", "--quantity", quantity

static void expect(Run *run, int status, const char *text)
{
    g_assert_cmpint(run->status, ==, status);
    assert_holds(status == 2 ? run->err : run->out, text);
    run_free(run);
}

static void test_early_stop_rejects_at_the_picked_pockets(void)
{
    const char *db = scratch_path("lots.db");
    g_autoptr(Run) run =
        INSPECT(db, NEW("810"), "--sim-unit", "1:dead", "--sim-unit", "3:dead", "--stop-early");
    g_assert_cmpint(run->status, ==, 1);
    assert_holds(run->err, "ejection is certain after sample 3");
    g_assert_cmpint(number_at(run->lines, "3.tested"), ==, 3);

    g_autoptr(Run) picks = ON(db, "lots", "picks", "L");
    g_assert_cmpuint(json_array_size(picks->json), ==, 80);
    g_assert_cmpint(number_at(picks->json, "2.pocket"), ==, number_at(run->lines, "2.pocket"));
    g_assert_cmpint(
        sqlite_number(db, "SELECT tray * 100 + pocket FROM unit_details WHERE sample = 3"), ==,
        number_at(picks->json, "2.tray") * 100 + number_at(picks->json, "2.pocket"));
}

static const char *with_stopped_lot(void)
{
    const char *db = scratch_path("lots.db");
    expect(INSPECT(db, NEW("810"), "--sim-unit", "1:dead", "--sim-unit", "3:dead", "--stop-early"),
           1, "\"rejected\"");
    return db;
}

static void test_undecided_class_earns_no_switching_credit(void)
{
    const char *db = snapshot_copy(with_stopped_lot);
    g_autoptr(Run) state = ON(db, "switching", "--part", "GDOA0069W");
    g_assert_cmpfloat(number_at(state->json, "classes.major.rejected"), ==, 1);
    g_assert_cmpfloat(number_at(state->json, "classes.minor.accepted_in_a_row"), ==, 0);
}

static void test_voiding_a_failure_reopens_a_stopped_lot(void)
{
    const char *db = snapshot_copy(with_stopped_lot);
    /* Without one of its failures, the lot is open again. */
    expect(INSPECT(db, "--retest", "3"), 1, "\"attempt\": 2");
    expect(ON(db, "lots", "correct", "L", "--sample", "3", "--void", "1", QA), 0,
           "\"status\": \"open\"");
}

static const char *with_rejected_lot(void)
{
    const char *db = scratch_path("lots.db");
    expect(INSPECT(db, NEW("3"), "--sim-unit", "2:ibat=0.02"), 1, "\"rejected\"");
    return db;
}

static void test_void_needs_another_attempt(void)
{
    const char *db = snapshot_copy(with_rejected_lot);

    expect(ON(db, "lots", "correct", "L", "--sample", "2", "--void", "1", QA), 2,
           "test it again first");
}

static void test_passed_retest_keeps_the_failure(void)
{
    const char *db = snapshot_copy(with_rejected_lot);
    g_autoptr(Run) again = INSPECT(db, "--retest", "2");
    g_assert_cmpint(again->status, ==, 1);
    /* The verdict stands, but the report that waits is out of date. */
    g_assert_cmpint(sqlite_number(db, "SELECT count(*) FROM outbox"), ==, 2);
    g_assert_cmpstr(text_at(again->lines, "0.verdict"), ==, "fail");
    g_assert_cmpint(number_at(again->lines, "0.defects.0.attempt"), ==, 1);
}

static const char *with_three_attempts(void)
{
    const char *db = snapshot_copy(with_rejected_lot);
    expect(INSPECT(db, "--retest", "2"), 1, "\"attempt\": 2");
    expect(INSPECT(db, "--retest", "2", "--sim-unit", "2:ibat=0.02"), 1, "\"defective\": 1");
    return db;
}

static void test_unit_counts_once_in_the_yield(void)
{
    const char *db = snapshot_copy(with_three_attempts);

    expect(ON(db, "yield"), 0, "\"tested\": 3, \"passed_first\": 2");
}

static void test_voiding_one_of_two_failures_keeps_the_rejection(void)
{
    const char *db = snapshot_copy(with_three_attempts);
    expect(ON(db, "lots", "correct", "L", "--sample", "2", "--void", "1", QA), 0, "\"rejected\"");
    g_assert_cmpint(sqlite_number(db, "SELECT count(*) FROM outbox"), ==, 4);
    expect(ON(db, "lots", "correct", "L", "--sample", "2", "--void", "1", QA), 2, "void already");
    expect(ON(db, "lots", "correct", "L", "--sample", "2", "--void", "3", "--name", "QA 1"), 2,
           "--reason");
}

static const char *with_corrected_lot(void)
{
    const char *db = snapshot_copy(with_three_attempts);
    expect(ON(db, "lots", "correct", "L", "--sample", "2", "--void", "1", QA), 0, "\"rejected\"");
    expect(ON(db, "lots", "correct", "L", "--sample", "2", "--void", "3", QA), 0, "\"accepted\"");
    return db;
}

static void test_void_attempts_stay_on_record_but_do_not_count(void)
{
    const char *db = snapshot_copy(with_corrected_lot);

    g_autoptr(Run) yield = ON(db, "yield"), shown = ON(db, "lots", "show", "L"),
                   audit = ON(db, "audit");
    g_assert_cmpfloat(number_at(yield->json, "0.passed_first"), ==, 2);
    g_assert_cmpfloat(number_at(yield->json, "0.passed_final"), ==, 3);
    g_assert_cmpuint(json_array_size(json_at(shown->json, "units")), ==, 3);
    g_assert_true(json_is_true(json_at(shown->json, "retests.1.void")));
    /* Two verdicts, two voids, and the hold for the pictures that no camera checked. */
    g_assert_cmpuint(json_array_size(audit->json), ==, 5);
    expect(ON(db, "pareto"), 0, "[]");
}

static void test_retest_can_reject_an_accepted_lot(void)
{
    const char *db = snapshot_copy(with_corrected_lot);
    /* A retest can also show a failure that the first test missed. */
    expect(INSPECT(db, "--retest", "1", "--sim-unit", "1:crack"), 1, "\"rejected\"");
}

static void test_untested_sample_has_no_retest(void)
{
    const char *db = snapshot_copy(with_rejected_lot);
    expect(INSPECT(db, "--retest", "4"), 2, "has 3");
}

static void test_database_refuses_edits_to_a_judged_lot(void)
{
    const char *db = snapshot_copy(with_rejected_lot);
    static const char *const edits[] = {"UPDATE lots SET status = 'accepted'",
                                        "UPDATE lots SET quantity = 9",
                                        "UPDATE lots SET closed = NULL",
                                        "DELETE FROM lots",
                                        "DELETE FROM audit",
                                        "UPDATE audit SET name = ''"};
    for (size_t i = 0; i < G_N_ELEMENTS(edits); i++)
        g_assert_true(isnan(sqlite_number(db, edits[i])));
}

/* A defect is found, and then the camera fails. */
static void test_camera_failure_keeps_a_found_defect(void)
{
    const char *db = scratch_path("lots.db");
    expect(ON(db, "inspect", "--lot", "L", NEW("1"), "--sim-unit", "1:crack", "--sim-unit",
              "1:defocus"),
           3, "\"open\"");
    expect(ON(db, "inspect", "--lot", "L"), 1, "\"note\": \"crack\", \"attempt\": 1");
}

static void test_lost_cable_keeps_a_found_defect(void)
{
    const char *db = scratch_path("lots.db");
    expect(ON(db, "inspect", "--lot", "M", NEW("1"), "--sim-unit", "1:ibat=0.02", "--sim-unit",
              "1:unplugged-late"),
           3, "\"open\"");
    expect(ON(db, "inspect", "--lot", "M"), 1, "\"note\": \"ibat\", \"attempt\": 1");
}

static void test_screening_keeps_its_pockets(void)
{
    const char *db = scratch_path("lots.db");
    expect(INSPECT(db, NEW("4"), "--sim-unit", "1:crack", "--sim-unit", "2:crack"), 1,
           "\"rejected\"");
    expect(INSPECT(db, "--retest", "1"), 1, "\"attempt\": 2");
    expect(ON(db, "lots", "dispose", "L", "screen", QA), 0, "\"screen\"");
    expect(INSPECT(db, "--screen", "--plan-only"), 3, "\"quantity\": 2");
    expect(ON(db, "lots", "correct", "L", "--submission", "1", "--sample", "1", "--void", "1", QA),
           2, "can no longer change");
    g_autoptr(Run) picks = ON(db, "lots", "picks", "L");
    g_assert_cmpfloat(number_at(picks->json, "0.pocket"), ==, 3);
    g_assert_cmpfloat(number_at(picks->json, "1.pocket"), ==, 4);
    /* The gaps of both earlier submissions stay. */
    expect(INSPECT(db, "--sim-unit", "1:crack"), 0, "\"failed\": 1");
    expect(ON(db, "lots", "resubmit", "L", "--severity", "normal", QA), 0, "\"quantity\": 1");
    g_autoptr(Run) third = INSPECT(db, "--plan-only"), last = ON(db, "lots", "picks", "L");
    g_assert_null(strstr(third->err, "repacked"));
    g_assert_cmpint(number_at(last->json, "0.pocket"), ==, 4);
}

static void test_other_quantity_is_taken_as_repacked(void)
{
    const char *db = scratch_path("lots.db");
    expect(INSPECT(db, NEW("4"), "--sim-unit", "1:crack", "--stop-early"), 1, "\"rejected\"");
    expect(ON(db, "lots", "dispose", "L", "return", QA), 0, "\"return\"");
    g_autoptr(Run) back = ON(db, "lots", "resubmit", "L", "--severity", "normal", "--screened-by",
                             "Acme", "--quantity", "2", QA);
    assert_holds(back->err, "taken as repacked");
    expect(INSPECT(db, "--plan-only"), 3, "taken as repacked; resubmitted by QA 1");
    g_autoptr(Run) picks = ON(db, "lots", "picks", "L");
    g_assert_cmpint(number_at(picks->json, "0.pocket"), ==, 1);
}

static const char *with_rejected_lot_of_30(void)
{
    const char *db = scratch_path("lots.db");
    expect(INSPECT(db, NEW("30"), "--sim-unit", "2:crack", "--sim-unit", "3:crack"), 1,
           "\"rejected\"");
    return db;
}

static void test_screening_and_resubmission_need_a_disposition(void)
{
    const char *db = snapshot_copy(with_rejected_lot_of_30);

    expect(INSPECT(db, "--screen"), 2, "disposition screen");
    expect(ON(db, "lots", "resubmit", "L", "--severity", "normal", "--screened-by", "Acme", QA), 2,
           "needs the disposition");
}

static const char *with_screened_lot(void)
{
    const char *db = snapshot_copy(with_rejected_lot_of_30);
    expect(ON(db, "lots", "dispose", "L", "screen", QA), 0, "\"disposition\": \"screen\"");
    expect(ON(db, "lots", "resubmit", "L", "--severity", "normal", QA), 2, "screened in full");
    expect(INSPECT(db, "--screen", "--sim-unit", "28:dead"), 0, "\"tested\": 28, \"failed\": 1");
    return db;
}

static void test_screening_covers_every_remaining_pocket(void)
{
    const char *db = snapshot_copy(with_screened_lot);

    /* The two that had failed and the 28 screened are the lot's 30 pockets. */
    g_assert_cmpint(
        sqlite_number(db, "SELECT count(DISTINCT pocket) FROM unit_details WHERE submission "
                          "= 2 OR verdict = 'fail'"),
        ==, 30);
}

static const char *with_third_submission(void)
{
    const char *db = snapshot_copy(with_screened_lot);
    expect(ON(db, "lots", "release", "L", QA), 0, "\"standing\": \"ACCEPTED\"");
    expect(ON(db, "lots", "dispose", "L", "return", QA), 2, "only a rejected lot");
    expect(ON(db, "lots", "resubmit", "L", "--severity", "tightened", QA), 0, "\"quantity\": 27");
    expect(INSPECT(db, "--sim-unit", "1:crack", "--stop-early"), 1,
           "\"severity\": \"tightened\", \"reason\": \"resubmitted by QA 1\"");
    expect(ON(db, "lots", "dispose", "L", "use-as-is", QA), 0, "\"status\": \"rejected\"");
    return db;
}

static void test_only_the_first_submission_counts_for_switching(void)
{
    const char *db = snapshot_copy(with_third_submission);

    /* Two rejections, but only the first submission counts. */
    expect(ON(db, "switching", "--part", "GDOA0069W"), 0, "\"minor\": \"normal\"");
}

static void test_each_submission_keeps_its_own_figures(void)
{
    const char *db = snapshot_copy(with_third_submission);
    expect(ON(db, "yield"), 0, "\"tested\": 20, \"passed_first\": 18");
    expect(ON(db, "yield", "--submission", "2"), 0, "\"tested\": 28,");
    expect(ON(db, "lots", "show", "L", "--submission", "1"), 0, "\"quantity\": 30");
    expect(ON(db, "report", "--lot", "L", "--out", "-"), 0, "screened in full by the station");
}

/* Points $OLEDQC_PARTS at a copy of one part with other sampling keys. */
static void sample_by(const char *keys)
{
    const char *folder = scratch_path("parts");
    g_autofree char *text = NULL, *path = g_build_filename(folder, "part.ini", NULL),
                    *table = g_build_filename(folder, "own.csv", NULL);
    g_assert_true(g_file_get_contents("config/parts/GDOA0069W.ini", &text, NULL, NULL));
    g_autoptr(GString) edited = g_string_new(text);
    g_assert_cmpuint(g_string_replace(edited, "minor_aql = 1.0", keys, 0), ==, 1);
    g_assert_cmpint(g_mkdir(folder, 0700), ==, 0);
    g_assert_true(g_file_set_contents(path, edited->str, -1, NULL));
    g_assert_true(
        g_file_set_contents(table, "lot_max,class,n,ac\n,major,3,0\n,minor,2,0\n", -1, NULL));
    g_setenv("OLEDQC_PARTS", folder, TRUE);
}

static void test_double_plan_takes_a_second_sample_only_if_needed(void)
{
    sample_by("minor_aql = 1.0\nscheme = double");
    expect(INSPECT(scratch_path("a.db"), NEW("810")), 0, "\"tested\": 50,");
    expect(INSPECT(scratch_path("b.db"), NEW("810"), "--sim-unit", "50:dead", "--sim-unit",
                   "100:dead"),
           1, "\"tested\": 100,");
    g_unsetenv("OLEDQC_PARTS");
}

static void test_company_table_sets_the_sample(void)
{

    sample_by("minor_aql = 1.0\ntable = own.csv");
    /* The table accepts the lot, whose third unit lies beyond its Minor sample. */
    expect(INSPECT(scratch_path("c.db"), NEW("810"), "--sim-unit", "3:crack"), 3, "\"tested\": 3,");
    g_unsetenv("OLEDQC_PARTS");
}

static void test_large_aql_counts_defects(void)
{

    /* The plan is 2 units, Ac 1, Re 2. One unit with two defects rejects the lot. */
    sample_by("minor_aql = 25");
    expect(INSPECT(scratch_path("d.db"), NEW("2"), "--sim-unit", "1:blemish=crack; fingerprint"), 1,
           "\"defective\": 2");
    g_unsetenv("OLEDQC_PARTS");
}

static void test_table_scheme_needs_a_table(void)
{

    sample_by("minor_aql = 1.0\nscheme = table");
    expect(run_oledqc("parts", NULL), 2, "a table is named");
    g_unsetenv("OLEDQC_PARTS");
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/lots/early-stop-rejects-at-the-picked-pockets",
                    test_early_stop_rejects_at_the_picked_pockets);
    g_test_add_func("/lots/undecided-class-earns-no-switching-credit",
                    test_undecided_class_earns_no_switching_credit);
    g_test_add_func("/lots/voiding-a-failure-reopens-a-stopped-lot",
                    test_voiding_a_failure_reopens_a_stopped_lot);
    g_test_add_func("/lots/void-needs-another-attempt", test_void_needs_another_attempt);
    g_test_add_func("/lots/passed-retest-keeps-the-failure", test_passed_retest_keeps_the_failure);
    g_test_add_func("/lots/unit-counts-once-in-the-yield", test_unit_counts_once_in_the_yield);
    g_test_add_func("/lots/voiding-one-of-two-failures-keeps-the-rejection",
                    test_voiding_one_of_two_failures_keeps_the_rejection);
    g_test_add_func("/lots/void-attempts-stay-on-record-but-do-not-count",
                    test_void_attempts_stay_on_record_but_do_not_count);
    g_test_add_func("/lots/retest-can-reject-an-accepted-lot",
                    test_retest_can_reject_an_accepted_lot);
    g_test_add_func("/lots/untested-sample-has-no-retest", test_untested_sample_has_no_retest);
    g_test_add_func("/lots/database-refuses-edits-to-a-judged-lot",
                    test_database_refuses_edits_to_a_judged_lot);
    g_test_add_func("/lots/camera-failure-keeps-a-found-defect",
                    test_camera_failure_keeps_a_found_defect);
    g_test_add_func("/lots/lost-cable-keeps-a-found-defect", test_lost_cable_keeps_a_found_defect);
    g_test_add_func("/lots/screening-keeps-its-pockets", test_screening_keeps_its_pockets);
    g_test_add_func("/lots/other-quantity-is-taken-as-repacked",
                    test_other_quantity_is_taken_as_repacked);
    g_test_add_func("/lots/screening-and-resubmission-need-a-disposition",
                    test_screening_and_resubmission_need_a_disposition);
    g_test_add_func("/lots/screening-covers-every-remaining-pocket",
                    test_screening_covers_every_remaining_pocket);
    g_test_add_func("/lots/only-the-first-submission-counts-for-switching",
                    test_only_the_first_submission_counts_for_switching);
    g_test_add_func("/lots/each-submission-keeps-its-own-figures",
                    test_each_submission_keeps_its_own_figures);
    g_test_add_func("/lots/double-plan-takes-a-second-sample-only-if-needed",
                    test_double_plan_takes_a_second_sample_only_if_needed);
    g_test_add_func("/lots/company-table-sets-the-sample", test_company_table_sets_the_sample);
    g_test_add_func("/lots/large-aql-counts-defects", test_large_aql_counts_defects);
    g_test_add_func("/lots/table-scheme-needs-a-table", test_table_scheme_needs_a_table);
    return g_test_run();
}

/* A lot's life after its first failure: stopping, retests, corrections, screening, resubmission. */
#include "tests/support/made.h"
#include "tests/support/run.h"

#include <glib/gstdio.h>
#include <math.h>

#define QA "--name", "QA 1", "--reason", "as agreed"
#define ON(db, ...) run_oledqc(__VA_ARGS__, "--json", "--db", db, NULL)
#define INSPECT(db, ...) ON(db, "inspect", "--camera", "none", "--lot", "L", __VA_ARGS__)
#define NEW(quantity) "--part", "GDOA0069W", "--quantity", quantity

static void expect(Run *run, int status, const char *words)
{
    g_assert_cmpint(run->status, ==, status);
    assert_holds(status == 2 ? run->err : run->out, words);
    run_free(run);
}

static void test_stopping(void)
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
    g_assert_cmpint(made_ask(db, "SELECT tray * 100 + pocket FROM unit_details WHERE sample = 3"),
                    ==,
                    number_at(picks->json, "2.tray") * 100 + number_at(picks->json, "2.pocket"));
    /* Minor was never decided, so it earns nothing. */
    g_autoptr(Run) state = ON(db, "switching", "--part", "GDOA0069W");
    g_assert_true(number_at(state->json, "classes.major.rejected") == 1 &&
                  number_at(state->json, "classes.minor.accepted_in_a_row") == 0);
    /* Without one of its failures, the lot is open again. */
    expect(INSPECT(db, "--retest", "3"), 1, "\"attempt\": 2");
    expect(ON(db, "lots", "correct", "L", "--sample", "3", "--void", "1", QA), 0,
           "\"status\": \"open\"");
}

static void test_retest_and_correction(void)
{
    const char *db = scratch_path("lots.db");
    expect(INSPECT(db, NEW("3"), "--sim-unit", "2:ibat=0.02"), 1, "\"rejected\"");
    expect(ON(db, "lots", "correct", "L", "--sample", "2", "--void", "1", QA), 2,
           "test it again first");
    g_autoptr(Run) again = INSPECT(db, "--retest", "2");
    g_assert_cmpint(again->status, ==, 1);
    /* The verdict stands, but the report that waits is out of date. */
    g_assert_cmpint(made_ask(db, "SELECT count(*) FROM outbox"), ==, 2);
    g_assert_cmpstr(text_at(again->lines, "0.verdict"), ==, "fail");
    g_assert_cmpint(number_at(again->lines, "0.defects.0.attempt"), ==, 1);
    expect(INSPECT(db, "--retest", "2", "--sim-unit", "2:ibat=0.02"), 1, "\"defective\": 1");
    expect(ON(db, "yield"), 0, "\"tested\": 3, \"passed_first\": 2");
    expect(ON(db, "lots", "correct", "L", "--sample", "2", "--void", "1", QA), 0, "\"rejected\"");
    g_assert_cmpint(made_ask(db, "SELECT count(*) FROM outbox"), ==, 4);
    expect(ON(db, "lots", "correct", "L", "--sample", "2", "--void", "1", QA), 2, "void already");
    expect(ON(db, "lots", "correct", "L", "--sample", "2", "--void", "3", "--name", "QA 1"), 2,
           "--reason");
    expect(ON(db, "lots", "correct", "L", "--sample", "2", "--void", "3", QA), 0, "\"accepted\"");
    g_autoptr(Run) yield = ON(db, "yield"), shown = ON(db, "lots", "show", "L"),
                   audit = ON(db, "audit");
    g_assert_true(number_at(yield->json, "0.passed_first") == 2 &&
                  number_at(yield->json, "0.passed_final") == 3);
    g_assert_true(json_array_size(json_at(shown->json, "units")) == 3 &&
                  json_is_true(json_at(shown->json, "retests.1.void")));
    /* Two verdicts, two voids, and the hold for the pictures that no camera checked. */
    g_assert_cmpuint(json_array_size(audit->json), ==, 5);
    expect(ON(db, "pareto"), 0, "[]");
    /* A retest can also show a failure that the first test missed. */
    expect(INSPECT(db, "--retest", "1", "--sim-unit", "1:crack"), 1, "\"rejected\"");
    expect(INSPECT(db, "--retest", "4"), 2, "has 3");
    static const char *const edits[] = {"UPDATE lots SET status = 'accepted'",
                                        "UPDATE lots SET quantity = 9",
                                        "UPDATE lots SET closed = NULL",
                                        "DELETE FROM lots",
                                        "DELETE FROM audit",
                                        "UPDATE audit SET name = ''"};
    for (size_t i = 0; i < G_N_ELEMENTS(edits); i++)
        g_assert_true(isnan(made_ask(db, edits[i])));
}

/* A defect is found, and then the camera or the cable fails. */
static void test_trouble_washes_nothing_out(void)
{
    const char *db = scratch_path("lots.db");
    expect(ON(db, "inspect", "--lot", "L", NEW("1"), "--sim-unit", "1:crack", "--sim-unit",
              "1:defocus"),
           3, "\"open\"");
    expect(ON(db, "inspect", "--lot", "L"), 1, "\"note\": \"crack\", \"attempt\": 1");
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
    g_assert_true(number_at(picks->json, "0.pocket") == 3 &&
                  number_at(picks->json, "1.pocket") == 4);
    /* The gaps of both earlier submissions stay. */
    expect(INSPECT(db, "--sim-unit", "1:crack"), 0, "\"failed\": 1");
    expect(ON(db, "lots", "resubmit", "L", "--severity", "normal", QA), 0, "\"quantity\": 1");
    g_autoptr(Run) third = INSPECT(db, "--plan-only"), last = ON(db, "lots", "picks", "L");
    g_assert_null(strstr(third->err, "repacked"));
    g_assert_cmpint(number_at(last->json, "0.pocket"), ==, 4);
}

static void test_repacked(void)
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

static void test_screened_and_resubmitted(void)
{
    const char *db = scratch_path("lots.db");
    expect(INSPECT(db, NEW("30"), "--sim-unit", "2:crack", "--sim-unit", "3:crack"), 1,
           "\"rejected\"");
    expect(INSPECT(db, "--screen"), 2, "disposition screen");
    expect(ON(db, "lots", "resubmit", "L", "--severity", "normal", "--screened-by", "Acme", QA), 2,
           "needs the disposition");
    expect(ON(db, "lots", "dispose", "L", "screen", QA), 0, "\"disposition\": \"screen\"");
    expect(ON(db, "lots", "resubmit", "L", "--severity", "normal", QA), 2, "screened in full");
    expect(INSPECT(db, "--screen", "--sim-unit", "28:dead"), 0, "\"tested\": 28, \"failed\": 1");
    /* The two that had failed and the 28 screened are the lot's 30 pockets. */
    g_assert_cmpint(made_ask(db, "SELECT count(DISTINCT pocket) FROM unit_details WHERE submission "
                                 "= 2 OR verdict = 'fail'"),
                    ==, 30);
    expect(ON(db, "lots", "release", "L", QA), 0, "\"standing\": \"ACCEPTED\"");
    expect(ON(db, "lots", "dispose", "L", "return", QA), 2, "only a rejected lot");
    expect(ON(db, "lots", "resubmit", "L", "--severity", "tightened", QA), 0, "\"quantity\": 27");
    expect(INSPECT(db, "--sim-unit", "1:crack", "--stop-early"), 1,
           "\"severity\": \"tightened\", \"reason\": \"resubmitted by QA 1\"");
    expect(ON(db, "lots", "dispose", "L", "use-as-is", QA), 0, "\"status\": \"rejected\"");
    /* Two rejections, but only the first submission counts. */
    expect(ON(db, "switching", "--part", "GDOA0069W"), 0, "\"minor\": \"normal\"");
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
    g_assert_true(
        g_mkdir(folder, 0700) == 0 && g_file_set_contents(path, edited->str, -1, NULL) &&
        g_file_set_contents(table, "lot_max,class,n,ac\n,major,3,0\n,minor,2,0\n", -1, NULL));
    g_setenv("OLEDQC_PARTS", folder, TRUE);
}

static void test_other_schemes(void)
{
    sample_by("minor_aql = 1.0\nscheme = double");
    expect(INSPECT(scratch_path("a.db"), NEW("810")), 0, "\"tested\": 50,");
    expect(INSPECT(scratch_path("b.db"), NEW("810"), "--sim-unit", "50:dead", "--sim-unit",
                   "100:dead"),
           1, "\"tested\": 100,");
    sample_by("minor_aql = 1.0\ntable = own.csv");
    /* The table accepts the lot, whose third unit lies beyond its Minor sample. */
    expect(INSPECT(scratch_path("c.db"), NEW("810"), "--sim-unit", "3:crack"), 3, "\"tested\": 3,");
    /* 2 units, 1/2, counting defects: one unit with two rejects. */
    sample_by("minor_aql = 25");
    expect(INSPECT(scratch_path("d.db"), NEW("2"), "--sim-unit", "1:blemish=crack; fingerprint"), 1,
           "\"defective\": 2");
    sample_by("minor_aql = 1.0\nscheme = table");
    expect(run_oledqc("parts", NULL), 2, "a table is named");
    g_unsetenv("OLEDQC_PARTS");
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/lots/stopping", test_stopping);
    g_test_add_func("/lots/retest-and-correction", test_retest_and_correction);
    g_test_add_func("/lots/trouble-washes-nothing-out", test_trouble_washes_nothing_out);
    g_test_add_func("/lots/screening-keeps-its-pockets", test_screening_keeps_its_pockets);
    g_test_add_func("/lots/repacked", test_repacked);
    g_test_add_func("/lots/screened-and-resubmitted", test_screened_and_resubmitted);
    g_test_add_func("/lots/other-schemes", test_other_schemes);
    return g_test_run();
}

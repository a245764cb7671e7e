/* How the texts that a run has stored are turned into typed values. */
#include "db/model/run.h"
#include "db/model/unit_json.h"

#include <math.h>

static void test_stored_test_is_decoded(void)
{
    static const char text[] =
        "{\"verdict\": \"fail\", \"cause\": null, \"not_checked\": [\"patterns\"],"
        " \"defects\": [{\"kind\": \"missing-line\", \"class\": \"major\", \"row\": 0},"
        " {\"kind\": \"cosmetic\", \"class\": \"minor\", \"note\": \"scratch 3 0.2\"}],"
        " \"observations\": [{\"kind\": \"spot\", \"class\": \"acceptable\"}],"
        " \"measurements\": [{\"name\": \"icc\", \"mode\": \"external\", \"min\": null,"
        " \"max\": 0.006, \"value\": 0.007, \"verdict\": \"fail\"}]}";
    Unit unit;
    g_assert_true(unit_from_json(text, &unit));
    g_assert_cmpint(unit.verdict, ==, VERDICT_FAIL);
    g_assert_cmpstr(unit.cause, ==, "");
    g_assert_cmphex(unit.not_checked, ==, 1U << CHECK_PATTERNS);
    g_assert_cmpuint(unit.findings.count, ==, 3);
    g_assert_cmpint(unit.findings.at[0].kind, ==, DEFECT_MISSING_LINE);
    g_assert_cmpint(unit.findings.at[0].row, ==, 0);
    g_assert_cmpint(unit.findings.at[0].col, ==, NOWHERE);
    g_assert_cmpint(unit.findings.at[1].severity, ==, CLASS_MINOR);
    g_assert_cmpstr(unit.findings.at[1].rule, ==, "scratch");
    g_assert_cmpint(unit.findings.at[2].severity, ==, CLASS_ACCEPTABLE);
    g_assert_cmpuint(unit.reading_count, ==, 1);
    g_assert_cmpint(unit.readings[0].measure, ==, MEASURE_ICC);
    g_assert_cmpint(unit.readings[0].mode, ==, MODE_EXTERNAL);
    g_assert_cmpfloat(unit.readings[0].value, ==, 0.007);
    g_assert_true(isnan(unit.readings[0].min));
    g_assert_true(unit.readings[0].failed);
}

static void test_stored_silence_is_decoded(void)
{
    Unit unit;
    g_assert_true(unit_from_json(
        "{\"verdict\": \"retest\", \"cause\": \"the module does not answer\"}", &unit));
    g_assert_true(unit.silent);
}

static void test_damaged_json_is_refused(void)
{
    Unit unit;
    g_assert_false(unit_from_json("{\"verdict\": \"pass\", \"defects\": [", &unit));
}

static void test_unknown_defect_is_refused(void)
{
    Unit unit;
    g_assert_false(unit_from_json(
        "{\"verdict\": \"fail\", \"defects\": [{\"kind\": \"new\", \"class\": \"major\"}]}",
        &unit));
}

static void test_only_a_pausing_trouble_is_critical(void)
{
    BurninRun hot = {.trouble = "over-temperature: 56.0 C. The run is paused until it is resumed"};
    BurninRun lost = {.trouble = "the chamber is lost: no answer"};
    run_decode_trouble(&hot);
    run_decode_trouble(&lost);
    g_assert_true(hot.trouble_is_critical);
    g_assert_false(lost.trouble_is_critical);
}

static void test_only_a_note_confirms_transfers(void)
{
    RunEvent note = {.kind = EVENT_NOTE, .text = RUN_TRANSFERS_CONFIRMED};
    RunEvent typed = {.kind = EVENT_ORDER, .text = RUN_TRANSFERS_CONFIRMED};
    run_decode_event(&note);
    run_decode_event(&typed);
    g_assert_true(note.confirms_transfers);
    g_assert_false(typed.confirms_transfers);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/stored-run/stored-test-is-decoded", test_stored_test_is_decoded);
    g_test_add_func("/stored-run/stored-silence-is-decoded", test_stored_silence_is_decoded);
    g_test_add_func("/stored-run/damaged-json-is-refused", test_damaged_json_is_refused);
    g_test_add_func("/stored-run/unknown-defect-is-refused", test_unknown_defect_is_refused);
    g_test_add_func("/stored-run/only-a-pausing-trouble-is-critical",
                    test_only_a_pausing_trouble_is_critical);
    g_test_add_func("/stored-run/only-a-note-confirms-transfers",
                    test_only_a_note_confirms_transfers);
    return g_test_run();
}

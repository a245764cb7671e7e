/* The typed fields that are restored from stored texts. The texts are written out here as released
 * databases hold them. */
#include "db/model/record_text.h"
#include "station/devices/fixture/fixture.h"

static Finding decode(DefectKind kind, const char *note)
{
    Finding finding = {.kind = kind};
    g_strlcpy(finding.note, note, sizeof finding.note);
    record_decode_finding(&finding);
    return finding;
}

static void test_released_causes_of_silence(void)
{
    g_assert_true(record_decode_silent("the module does not answer"));
    g_assert_true(record_decode_silent("the module does not answer; seat it again"));
    g_assert_true(record_decode_silent("the socket is empty or has no contact; seat the module"));
}

/* If the fixture were to word these differently, a doubt would no longer survive a restart. */
static void test_fixture_causes_of_silence(void)
{
    g_assert_true(record_decode_silent(fixture_explain(OUTCOME_NO_ACK)));
    g_assert_true(record_decode_silent(fixture_explain(OUTCOME_BUS_STUCK)));
    g_assert_true(record_decode_silent(fixture_explain(OUTCOME_NO_CONTACT)));
}

static void test_other_causes_are_not_silence(void)
{
    g_assert_false(record_decode_silent(""));
    g_assert_false(record_decode_silent(fixture_explain(OUTCOME_NOT_FITTED)));
    g_assert_false(record_decode_silent("/dev/the module does not answer: no such port"));
}

static void test_calibration_in_doubt(void)
{
    g_assert_true(record_decode_calibration_doubt("ranges not calibrated"));
    g_assert_true(
        record_decode_calibration_doubt("ranges of 2020-01-02, overdue; light sensor 1, 2, 3"));
    g_assert_true(record_decode_calibration_doubt(
        "ranges of 2024-01-02; light sensor 1, 2, 3 of 2020-01-02, overdue"));
    g_assert_true(record_decode_calibration_doubt("the bench's own ranges; golden check overdue"));
}

static void test_calibration_not_in_doubt(void)
{
    g_assert_false(record_decode_calibration_doubt(""));
    g_assert_false(record_decode_calibration_doubt("the bench's own ranges; light sensor 1, 2, 3"));
    g_assert_false(record_decode_calibration_doubt("ranges of 2024-01-02"));
    g_assert_false(record_decode_calibration_doubt("ranges of overdue Ltd, not calibrated since"));
}

static void test_failed_reading_of_every_measurement(void)
{
    static const Part part;
    for (Measure measure = 0; measure < MEASURES; measure++) {
        if (measure_is_supply(measure))
            continue;
        const Finding made = finding_of_failed_reading(&part, measure);
        const Finding read = decode(made.kind, made.note);
        g_assert_cmpstr(made.note, ==, measure_table[measure].name);
        g_assert_cmpint(read.source, ==, FOUND_BY_READING);
        g_assert_cmpint(read.measure, ==, measure);
        g_assert_false(read.marginal);
    }
}

static void test_marginal_reading(void)
{
    const Finding made = finding_of_marginal_reading(MEASURE_IBAT_SLEEP, MODE_PUMP);
    const Finding read = decode(made.kind, made.note);
    g_assert_cmpstr(made.note, ==, "marginal: ibat_sleep (pump)");
    g_assert_cmpint(read.source, ==, FOUND_BY_READING);
    g_assert_cmpint(read.measure, ==, MEASURE_IBAT_SLEEP);
    g_assert_true(read.marginal);
}

static void test_sources_of_other_findings(void)
{
    g_assert_cmpint(decode(DEFECT_MISSING_LINE, "").source, ==, FOUND_BY_CAMERA);
    g_assert_cmpint(decode(DEFECT_FLICKER, "luminance changes by 20 % between shots").source, ==,
                    FOUND_BY_CAMERA);
    g_assert_cmpint(decode(DEFECT_MISSING_LINE, "by current").source, ==, FOUND_BY_CURRENT);
    g_assert_cmpint(decode(DEFECT_OVER_CURRENT, "").source, ==, FOUND_BY_FIXTURE);
    g_assert_cmpint(decode(DEFECT_WRONG_DISPLAY, "controller: SH1106, not SSD1306").source, ==,
                    FOUND_BY_FIXTURE);
    g_assert_cmpint(decode(DEFECT_NO_DISPLAY, "").source, ==, FOUND_BY_FIXTURE);
    g_assert_cmpint(decode(DEFECT_COLOUR, "seen by the operator").source, ==, FOUND_BY_OPERATOR);
    g_assert_cmpint(decode(DEFECT_NO_DISPLAY, "declared dead by the operator").source, ==,
                    FOUND_BY_OPERATOR);
}

static void test_cosmetic_rule_is_the_first_word(void)
{
    const Finding scratch = decode(DEFECT_COSMETIC, "Scratch 1.5 0.2 B");
    const Finding crack = decode(DEFECT_COSMETIC, "crack");
    g_assert_cmpstr(scratch.rule, ==, "Scratch");
    g_assert_cmpstr(crack.rule, ==, "crack");
}

static void test_typed_note_is_never_taken_for_ours(void)
{
    static const char *const notes[] = {"ibat", "marginal: ibat (pump)", "by current"};
    for (size_t i = 0; i < G_N_ELEMENTS(notes); i++) {
        const Finding read = decode(DEFECT_COSMETIC, notes[i]);
        g_assert_cmpint(read.source, ==, FOUND_BY_OPERATOR);
        g_assert_false(read.marginal);
    }
}

static void test_unit_is_decoded_whole(void)
{
    Unit unit = {.cause = "the module does not answer",
                 .calibration = "ranges not calibrated",
                 .findings = {.at = {{.kind = DEFECT_OVER_CURRENT, .note = "icc"}}, .count = 1}};
    record_decode_unit(&unit);
    g_assert_true(unit.silent);
    g_assert_true(unit.calibration_in_doubt);
    g_assert_cmpint(unit.findings.at[0].measure, ==, MEASURE_ICC);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/record-text/released-causes-of-silence", test_released_causes_of_silence);
    g_test_add_func("/record-text/fixture-causes-of-silence", test_fixture_causes_of_silence);
    g_test_add_func("/record-text/other-causes-are-not-silence", test_other_causes_are_not_silence);
    g_test_add_func("/record-text/calibration-in-doubt", test_calibration_in_doubt);
    g_test_add_func("/record-text/calibration-not-in-doubt", test_calibration_not_in_doubt);
    g_test_add_func("/record-text/failed-reading-of-every-measurement",
                    test_failed_reading_of_every_measurement);
    g_test_add_func("/record-text/marginal-reading", test_marginal_reading);
    g_test_add_func("/record-text/sources-of-other-findings", test_sources_of_other_findings);
    g_test_add_func("/record-text/cosmetic-rule-is-the-first-word",
                    test_cosmetic_rule_is_the_first_word);
    g_test_add_func("/record-text/typed-note-is-never-taken-for-ours",
                    test_typed_note_is_never_taken_for_ours);
    g_test_add_func("/record-text/unit-is-decoded-whole", test_unit_is_decoded_whole);
    return g_test_run();
}

/* Every rule of a unit's verdict, as one row of a table. */
#include "station/unit/verdict.h"
#include "tests/support/run.h"

#define PATTERNS (1U << CHECK_PATTERNS)
#define COSMETIC (1U << CHECK_COSMETIC)
#define LUMINANCE (1U << CHECK_LUMINANCE)
#define EVERY_CHECK ((1U << CHECKS) - 1)

/* The cause that every stop has here. */
#define STOPPED "the fixture's words"

/* A list of findings is written as the names of their kinds, with spaces between them. A name that
 * starts with ~ is Minor, one that starts with = is an observation, and any other is Major. */
typedef struct {
    const char *name;
    UnitFacts facts;             /* The test fills in the part and the lists. */
    const char *measured;        /* NULL is an empty list. */
    const char *pictured, *seen; /* NULL means that the check was not made. */
    Verdict verdict;
    const char *kept;
    const char *cause; /* These words are part of the cause. NULL means that there is no cause. */
    uint32_t not_checked;
    bool silent, drop_readings;
} Rule;

// clang-format off
static const Rule rules[] = {
    {.name = "nothing-found-passes",
     .pictured = "", .seen = "",
     .verdict = VERDICT_PASS, .kept = ""},
    {.name = "observation-passes",
     .measured = "=over-current", .pictured = "=spot", .seen = "=cosmetic",
     .verdict = VERDICT_PASS, .kept = "=over-current =spot =cosmetic"},
    {.name = "failed-reading-fails",
     .measured = "voltage", .pictured = "", .seen = "",
     .verdict = VERDICT_FAIL, .kept = "voltage"},
    {.name = "minor-in-pictures-fails",
     .pictured = "~spot", .seen = "",
     .verdict = VERDICT_FAIL, .kept = "~spot"},
    {.name = "blemish-fails",
     .pictured = "", .seen = "~cosmetic",
     .verdict = VERDICT_FAIL, .kept = "~cosmetic"},

    {.name = "checks-not-made-are-listed",
     .facts = {.checks_missed = LUMINANCE},
     .verdict = VERDICT_PASS, .kept = "", .not_checked = LUMINANCE | PATTERNS | COSMETIC},
    {.name = "eye-can-check-the-pictures",
     .facts = {.judged_by_eye = true}, .seen = "",
     .verdict = VERDICT_PASS, .kept = ""},

    {.name = "dark-module-is-no-display",
     .facts = {.dark = true}, .seen = "",
     .verdict = VERDICT_FAIL, .kept = "no-display", .not_checked = PATTERNS},
    {.name = "camera-confirms-a-dark-module",
     .facts = {.dark = true, .dark_in_pictures = true},
     .pictured = "no-display", .seen = "",
     .verdict = VERDICT_FAIL, .kept = "no-display"},
    {.name = "blind-camera-is-no-defect",
     .pictured = "no-display", .seen = "",
     .verdict = VERDICT_RETEST, .kept = "", .cause = "the camera sees nothing",
     .not_checked = PATTERNS},
    {.name = "inverted-module-is-not-dead",
     .facts = {.dark = true, .dark_in_pictures = true},
     .pictured = "wrong-display", .seen = "",
     .verdict = VERDICT_FAIL, .kept = "wrong-display"},
    {.name = "wrong-picture-does-not-excuse-the-other-mode",
     .facts = {.dark = true},
     .pictured = "wrong-display", .seen = "",
     .verdict = VERDICT_FAIL, .kept = "wrong-display no-display"},

    {.name = "poor-photographs-never-pass",
     .facts = {.picture_cause = "blurred"}, .pictured = "", .seen = "",
     .verdict = VERDICT_RETEST, .kept = "", .cause = "blurred", .not_checked = PATTERNS},
    {.name = "minor-needs-the-pictures",
     .facts = {.picture_cause = "blurred"}, .pictured = "", .seen = "~cosmetic",
     .verdict = VERDICT_RETEST, .kept = "~cosmetic", .cause = "blurred", .not_checked = PATTERNS},
    {.name = "major-needs-no-pictures",
     .facts = {.picture_cause = "blurred"},
     .measured = "voltage", .pictured = "", .seen = "",
     .verdict = VERDICT_FAIL, .kept = "voltage", .cause = "blurred", .not_checked = PATTERNS},
    {.name = "flicker-leaves-only-missing-lines",
     .measured = "flicker", .pictured = "un-uniform missing-line", .seen = "",
     .verdict = VERDICT_FAIL, .kept = "flicker missing-line", .cause = "flickers",
     .not_checked = PATTERNS},

    {.name = "overload-fails",
     .facts = {.stop = STOP_OVERLOAD}, .measured = "voltage", .seen = "",
     .verdict = VERDICT_FAIL, .kept = "voltage over-current", .cause = STOPPED,
     .not_checked = PATTERNS},
    {.name = "stopped-test-keeps-its-defects",
     .facts = {.stop = STOP_OTHER}, .measured = "voltage", .seen = "",
     .verdict = VERDICT_RETEST, .kept = "voltage", .cause = STOPPED, .not_checked = PATTERNS},
    {.name = "failed-instrument-proves-nothing",
     .facts = {.stop = STOP_INSTRUMENT},
     .measured = "over-current voltage", .seen = "~cosmetic",
     .verdict = VERDICT_RETEST, .kept = "~cosmetic", .cause = STOPPED, .not_checked = PATTERNS},
    {.name = "open-lid-leaves-only-over-current",
     .facts = {.stop = STOP_LID},
     .measured = "luminance over-current", .seen = "",
     .verdict = VERDICT_RETEST, .kept = "over-current", .cause = STOPPED, .not_checked = PATTERNS},
    {.name = "dark-and-stopped-is-not-no-display",
     .facts = {.stop = STOP_OTHER, .dark = true},
     .measured = "voltage over-current", .seen = "",
     .verdict = VERDICT_RETEST, .kept = "over-current", .cause = STOPPED, .not_checked = PATTERNS},

    {.name = "silence-leaves-only-over-current",
     .facts = {.stop = STOP_SILENT},
     .measured = "voltage over-current", .seen = "",
     .verdict = VERDICT_RETEST, .kept = "over-current", .cause = STOPPED, .not_checked = PATTERNS,
     .silent = true},
    {.name = "logic-that-never-woke-is-silence",
     .facts = {.never_woke = true, .dark = true}, .seen = "",
     .verdict = VERDICT_RETEST, .kept = "", .cause = "does not answer; seat it again",
     .not_checked = PATTERNS, .silent = true},
    {.name = "another-stop-outranks-never-woke",
     .facts = {.stop = STOP_OTHER, .never_woke = true}, .seen = "",
     .verdict = VERDICT_RETEST, .kept = "", .cause = STOPPED, .not_checked = PATTERNS},
    {.name = "seen-no-display-needs-a-socket-check",
     .facts = {.stop = STOP_SILENT}, .seen = "no-display ~cosmetic",
     .verdict = VERDICT_RETEST, .kept = "~cosmetic", .cause = STOPPED, .not_checked = PATTERNS,
     .silent = true},
    {.name = "seen-no-display-fails-a-module-that-answers",
     .pictured = "", .seen = "no-display",
     .verdict = VERDICT_FAIL, .kept = "no-display"},

    {.name = "faulty-pin-explains-the-display",
     .facts = {.stop = STOP_SILENT, .dark = true},
     .measured = "voltage signal-pin over-current", .pictured = "wrong-display",
     .seen = "no-display ~cosmetic",
     .verdict = VERDICT_FAIL, .kept = "signal-pin over-current ~cosmetic", .cause = STOPPED},
    {.name = "declared-module-fails-for-its-pin",
     .facts = {.stop = STOP_SILENT, .declared_dead = true}, .measured = "signal-pin", .seen = "",
     .verdict = VERDICT_FAIL, .kept = "signal-pin", .cause = STOPPED, .not_checked = PATTERNS},
    {.name = "unchecked-pins-are-no-faulty-pin",
     .facts = {.stop = STOP_SILENT}, .measured = "=signal-pin", .seen = "",
     .verdict = VERDICT_RETEST, .kept = "", .cause = STOPPED, .not_checked = PATTERNS,
     .silent = true},

    {.name = "declared-dead-and-silent-fails",
     .facts = {.stop = STOP_SILENT, .declared_dead = true}, .seen = "",
     .verdict = VERDICT_FAIL, .kept = "no-display", .cause = "the module does not answer",
     .not_checked = PATTERNS, .silent = true},
    {.name = "declared-dead-but-answers-keeps-nothing",
     .facts = {.declared_dead = true},
     .measured = "voltage", .pictured = "", .seen = "",
     .verdict = VERDICT_RETEST, .kept = "", .cause = "is not silent", .not_checked = EVERY_CHECK,
     .drop_readings = true},
    {.name = "declared-dead-but-shorted-keeps-nothing",
     .facts = {.stop = STOP_OVERLOAD, .declared_dead = true},
     .seen = "",
     .verdict = VERDICT_RETEST, .kept = "", .cause = "is not silent", .not_checked = EVERY_CHECK,
     .drop_readings = true},
    {.name = "declared-dead-but-stopped-names-the-stop",
     .facts = {.stop = STOP_OTHER, .declared_dead = true},
     .seen = "",
     .verdict = VERDICT_RETEST, .kept = "", .cause = STOPPED, .not_checked = EVERY_CHECK,
     .drop_readings = true},
};
// clang-format on

static const char *const class_marks[] = {
    [CLASS_MAJOR] = "", [CLASS_MINOR] = "~", [CLASS_ACCEPTABLE] = "="};

static Findings parse_findings(const char *text)
{
    Findings findings = {0};
    g_auto(GStrv) words = g_strsplit(text ? text : "", " ", -1);
    for (char **word = words; *word; word++) {
        DefectClass severity = CLASS_MAJOR;
        if (**word == '~')
            severity = CLASS_MINOR;
        else if (**word == '=')
            severity = CLASS_ACCEPTABLE;
        const int kind = name_index(defect_names(), *word + strlen(class_marks[severity]));
        g_assert_cmpint(kind, >=, 0);
        findings_add(&findings, (Finding){.kind = kind, .severity = severity});
    }
    return findings;
}

static char *format_findings(const Findings *findings)
{
    GString *text = g_string_new("");
    for (uint32_t i = 0; i < findings->count; i++)
        g_string_append_printf(text, "%s%s%s", i ? " " : "", class_marks[findings->at[i].severity],
                               defect_table[findings->at[i].kind].name);
    return g_string_free(text, FALSE);
}

static void test_rule(const void *data)
{
    static const Part every_kind_major;
    const Rule *rule = data;
    const Findings measured = parse_findings(rule->measured);
    const Findings pictured = parse_findings(rule->pictured);
    const Findings seen = parse_findings(rule->seen);
    UnitFacts facts = rule->facts;
    facts.part = &every_kind_major;
    facts.stop_cause = facts.stop == STOP_NONE ? NULL : STOPPED;
    facts.measured = &measured;
    facts.pictured = rule->pictured ? &pictured : NULL;
    facts.seen = rule->seen ? &seen : NULL;

    const UnitVerdict result = unit_verdict_decide(&facts);
    g_autofree char *kept = format_findings(&result.findings);
    g_assert_cmpstr(verdict_names[result.verdict], ==, verdict_names[rule->verdict]);
    g_assert_cmpstr(kept, ==, rule->kept);
    g_assert_cmphex(result.not_checked, ==, rule->not_checked);
    g_assert_cmpint(result.silent, ==, rule->silent);
    g_assert_cmpint(result.drop_readings, ==, rule->drop_readings);
    if (rule->cause)
        assert_holds(result.cause, rule->cause);
    else
        g_assert_cmpstr(result.cause, ==, "");
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    for (size_t i = 0; i < G_N_ELEMENTS(rules); i++) {
        g_autofree char *path = g_strconcat("/verdict/", rules[i].name, NULL);
        g_test_add_data_func(path, &rules[i], test_rule);
    }
    return g_test_run();
}

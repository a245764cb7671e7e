/* The rule that a doubtful defect counts when a second attempt finds it. */
#include "db/model/record_text.h"
#include "station/unit/suspects.h"
#include "tests/support/run.h"

/* An attempt is written as letters, each of which stands for one row here or for one condition. */
static const struct {
    char letter;
    Finding finding;
} finds[] = {
    {'a', {DEFECT_DARKER_PIXEL, CLASS_MAJOR, 3, 4, .doubt = DOUBT_DUST}},
    {'b', {DEFECT_DARKER_PIXEL, CLASS_MAJOR, 9, 40, .doubt = DOUBT_DUST}},
    {'n', {DEFECT_DARKER_PIXEL, CLASS_MAJOR, 4, 5, .doubt = DOUBT_DUST}},  /* It touches a. */
    {'s', {DEFECT_DARKER_PIXEL, CLASS_MAJOR, 3, 4, .doubt = DOUBT_SPECK}}, /* It is at a. */
    {'p', {DEFECT_PIN, CLASS_MAJOR, NOWHERE, NOWHERE, "D5 is open", .doubt = DOUBT_CONTACT}},
    {'q', {DEFECT_PIN, CLASS_MAJOR, NOWHERE, NOWHERE, "D6 is open", .doubt = DOUBT_CONTACT}},
    {'x', {DEFECT_SPOT, CLASS_MINOR, 1, 1, .doubt = DOUBT_NONE}},
    {'y', {DEFECT_SPOT, CLASS_MINOR, 20, 20, .doubt = DOUBT_SPECK}},
    {'M', {DEFECT_MISSING_LINE, CLASS_MAJOR, 7, NOWHERE, .doubt = DOUBT_NONE}},
    {'m', {DEFECT_COSMETIC, CLASS_MINOR, NOWHERE, NOWHERE, "crack", .doubt = DOUBT_NONE}},
};
#define BY_EYE 'E'
#define CUT_SHORT 'C'
#define VOID 'V'

typedef struct {
    const char *name;
    const char *attempts; /* They have spaces between them. A dash is one that finds nothing. */
    const char *verdicts; /* Those that are stored. */
    uint32_t defects;     /* Those of the last attempt. */
    const char *cause;    /* A part of the last attempt's cause, or NULL if it must have none. */
} Case;

static const Case cases[] = {
    {"dark-pixel-asks-for-cleaning", "a", "retest", 0, "clean and test again"},
    {"cause-has-the-place", "ab", "retest", 0, "at row 3, column 4, and at 1 more"},
    {"cleaned-pixel-passes", "a -", "retest pass", 0, NULL},
    {"persisting-pixel-fails", "a a", "retest fail", 1, NULL},
    {"pixel-that-touches-persists", "a n", "retest fail", 1, NULL},
    {"speck-does-not-excuse-twice", "a s", "retest fail", 1, NULL},
    {"new-speck-gets-its-own-cleaning", "a b -", "retest retest pass", 0, NULL},
    {"new-speck-does-not-delay-the-old-pixel", "b bs", "retest fail", 1, "clean"},
    {"pixel-that-comes-back-counts", "a b a", "retest retest fail", 1, NULL},
    {"cleared-pixel-that-comes-back-counts", "a - a", "retest pass fail", 1, NULL},
    {"eye-cannot-clear-a-pixel", "a E E", "retest retest retest", 0, "without the camera"},
    {"camera-clears-after-the-eye", "a E -", "retest retest pass", 0, NULL},
    {"test-cut-short-clears-nothing", "a C E", "retest retest retest", 0, "without the camera"},
    {"test-cut-short-still-asks-for-cleaning", "aC", "retest", 0, "the cable; clean"},
    {"minor-by-eye-leaves-the-pixel-open", "a Em", "retest retest", 1, "without the camera"},
    {"void-attempt-leaves-no-suspect", "aV E", "retest pass", 0, NULL},
    {"void-attempt-clears-nothing", "a V E", "retest pass retest", 0, "without the camera"},
    {"minor-is-kept-beside-a-suspect", "am", "retest", 1, "clean"},
    {"pixel-beside-a-major-is-not-lone", "aM", "fail", 2, NULL},
    {"speck-beside-a-major-is-no-defect", "sM", "fail", 1, "clean"},
    {"proved-pixel-gets-no-new-cleaning", "aM a", "fail fail", 1, NULL},
    {"speck-suspends-all-spots", "xy", "retest", 0, "speck on the film at row 20, column 20"},
    {"spots-count-together", "xy xy", "retest fail", 2, NULL},
    {"open-pin-asks-for-a-reseat", "p", "retest", 0, "seat the module again"},
    {"same-pin-fails", "p p", "retest fail", 1, NULL},
    {"other-pin-gets-its-own-reseat", "p q", "retest retest", 0, "seat the module again"},
    {"pin-is-cleared-without-a-camera", "p E", "retest pass", 0, NULL},
};

static Unit attempt_of(const char *letters)
{
    Unit attempt = {.photographed = !strchr(letters, BY_EYE), .voided = strchr(letters, VOID)};
    for (size_t i = 0; i < G_N_ELEMENTS(finds); i++) {
        if (strchr(letters, finds[i].letter))
            findings_add(&attempt.findings, finds[i].finding);
    }
    attempt.verdict = findings_fail(&attempt.findings) ? VERDICT_FAIL : VERDICT_PASS;
    if (strchr(letters, CUT_SHORT)) {
        attempt.verdict = VERDICT_RETEST;
        g_strlcpy(attempt.cause, "check the cable", sizeof attempt.cause);
    }
    return attempt;
}

static void test_case(const void *user)
{
    const Case *wanted = user;
    g_auto(GStrv) attempts = g_strsplit(wanted->attempts, " ", -1);
    g_autoptr(GString) verdicts = g_string_new("");
    Suspects earlier = {0};
    Unit attempt = {0};
    for (char **letters = attempts; *letters; letters++) {
        attempt = attempt_of(*letters);
        suspects_review(&earlier, &attempt);
        g_string_append_printf(verdicts, "%s%s", verdicts->len ? " " : "",
                               verdict_names[attempt.verdict]);
        /* The database keeps only the notes. */
        record_decode_unit(&attempt);
        suspects_follow(&earlier, &attempt);
    }
    g_assert_cmpstr(verdicts->str, ==, wanted->verdicts);
    g_assert_cmpuint(attempt.findings.count - findings_count(&attempt.findings, CLASS_ACCEPTABLE),
                     ==, wanted->defects);
    if (wanted->cause)
        assert_holds(attempt.cause, wanted->cause);
    else
        g_assert_cmpstr(attempt.cause, ==, "");
}

static void test_typed_words_make_no_suspect(void)
{
    Finding typed = {DEFECT_COSMETIC, CLASS_ACCEPTABLE, NOWHERE, NOWHERE, .note = "suspected dust"};
    record_decode_finding(&typed);
    g_assert_false(finding_is_suspect(&typed));
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *path = g_strconcat("/suspects/", cases[i].name, NULL);
        g_test_add_data_func(path, &cases[i], test_case);
    }
    g_test_add_func("/suspects/typed-words-make-no-suspect", test_typed_words_make_no_suspect);
    return g_test_run();
}

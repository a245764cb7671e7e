/* The stored sentences of holds, and their decoding. */
#include "station/lot/hold_cause.h"

/* Released databases hold exactly these sentences. */
static const struct {
    HoldCause cause;
    const char *reason;
} stored[] = {
    {{HOLD_BEYOND_SAMPLE, .defective = {30, 2}, .tested = 50},
     "the defective units beyond the sample would have rejected the lot: major 30/50, minor 2/50"},
    {{HOLD_NOT_CHECKED, .unchecked = {[CHECK_LUMINANCE] = 1, [CHECK_COLOUR] = 2}, .tested = 3},
     "a required check was not made on these units: luminance 1/3, colour 2/3"},
    {{HOLD_RESTARTED, .delivery = 7, .restart = RESTART_CANCELLED},
     "units of this lot failed in an inspection that was cancelled: delivery 7"},
    {{HOLD_RESTARTED, .delivery = 7, .restart = RESTART_LEFT_OPEN},
     "these goods may have failed in an inspection that was left open: delivery 7"},
    {{HOLD_RESTARTED, .delivery = 71, .restart = RESTART_LATE_RECEIPT},
     "these goods may have failed before their receipt was imported, as delivery 71"},
};

static void test_sentences_never_change(void)
{
    for (size_t i = 0; i < G_N_ELEMENTS(stored); i++) {
        g_autofree char *reason = hold_cause_describe(&stored[i].cause);
        g_assert_cmpstr(reason, ==, stored[i].reason);
    }
}

static void test_sentence_decodes_to_its_own_cause_only(void)
{
    for (size_t i = 0; i < G_N_ELEMENTS(stored); i++) {
        const HoldCause decoded = hold_cause_decode(stored[i].cause.hold, stored[i].reason);
        for (size_t k = 0; k < G_N_ELEMENTS(stored); k++)
            g_assert_cmpint(hold_causes_equal(&decoded, &stored[k].cause), ==, i == k);
    }
}

static void test_any_changed_figure_is_another_cause(void)
{
    const HoldCause cause = {.hold = HOLD_NOT_CHECKED};
    const HoldCause others[] = {{cause.hold, .defective = {0, 1}},
                                {cause.hold, .unchecked = {0, 1}},
                                {cause.hold, .tested = 1},
                                {cause.hold, .delivery = 1}};
    for (size_t i = 0; i < G_N_ELEMENTS(others); i++)
        g_assert_false(hold_causes_equal(&cause, &others[i]));
}

static void test_typed_reason_is_never_decoded(void)
{
    for (size_t i = 0; i < G_N_ELEMENTS(stored); i++) {
        const HoldCause of_qa = hold_cause_decode(HOLD_QA, stored[i].reason),
                        of_run = hold_cause_decode(HOLD_RUN, stored[i].reason);
        g_assert_true(hold_cause_is_empty(&of_qa));
        g_assert_true(hold_cause_is_empty(&of_run));
    }
}

static void test_damaged_sentence_gives_an_empty_cause(void)
{
    for (size_t i = 0; i < G_N_ELEMENTS(stored); i++) {
        g_autofree char *longer = g_strconcat(stored[i].reason, ", x", NULL);
        const HoldCause with_more = hold_cause_decode(stored[i].cause.hold, longer),
                        with_less = hold_cause_decode(stored[i].cause.hold, stored[i].reason + 1);
        g_assert_true(hold_cause_is_empty(&with_more));
        g_assert_true(hold_cause_is_empty(&with_less));
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/hold-cause/sentences-never-change", test_sentences_never_change);
    g_test_add_func("/hold-cause/sentence-decodes-to-its-own-cause-only",
                    test_sentence_decodes_to_its_own_cause_only);
    g_test_add_func("/hold-cause/any-changed-figure-is-another-cause",
                    test_any_changed_figure_is_another_cause);
    g_test_add_func("/hold-cause/typed-reason-is-never-decoded",
                    test_typed_reason_is_never_decoded);
    g_test_add_func("/hold-cause/damaged-sentence-gives-an-empty-cause",
                    test_damaged_sentence_gives_an_empty_cause);
    return g_test_run();
}

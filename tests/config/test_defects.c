/* The table of the kinds of defect. */
#include "config/src/names.h"
#include "tests/support/run.h"

static void test_every_row_is_complete(void)
{
    for (int kind = 0; kind < DEFECT_KINDS; kind++) {
        const DefectInfo *info = &defect_table[kind];
        g_test_message("row %d", kind);
        g_assert_nonnull(info->name);
        g_assert_cmpint(name_index(defect_names(), info->name), ==, kind);
        /* A row that leaves out its check gets CHECK_PATTERNS, which finds only what is visible. */
        if (info->check == CHECK_PATTERNS)
            g_assert_true(info->visible);
        g_assert_cmpint(info->threshold_key == NULL, ==, info->threshold_sentence == NULL);
    }
}

/* The sentence is used as a printf format. */
static void test_threshold_sentence_takes_one_string(void)
{
    for (int kind = 0; kind < DEFECT_KINDS; kind++) {
        const char *sentence = defect_table[kind].threshold_sentence;
        if (!sentence)
            continue;
        assert_holds(sentence, "%s");
        g_assert_cmpstr(strchr(sentence, '%'), ==, strrchr(sentence, '%'));
    }
}

static void test_every_kind_has_a_bit(void)
{
    g_assert_cmpuint(DEFECT_KINDS, <=, 8 * sizeof defect_visible_kinds());
}

/* Part files and databases hold these names. */
static void test_released_names_remain(void)
{
    static const char *const released[] = {
        "no-display",   "missing-line", "pixel-short", "darker-pixel", "wrong-display",
        "un-uniform",   "spot",         "flicker",     "colour",       "luminance",
        "over-current", "voltage",      "cosmetic"};
    for (size_t i = 0; i < G_N_ELEMENTS(released); i++) {
        if (name_index(defect_names(), released[i]) < 0)
            g_error("the kind %s is gone", released[i]);
    }
}

static void test_released_checks_keep_their_numbers(void)
{
    static const char *const released[] = {"patterns", "luminance", "colour", "cosmetic",
                                           "electrical"};
    for (size_t i = 0; i < G_N_ELEMENTS(released); i++)
        g_assert_cmpstr(check_names[i], ==, released[i]);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/defects/every-row-is-complete", test_every_row_is_complete);
    g_test_add_func("/defects/threshold-sentence-takes-one-string",
                    test_threshold_sentence_takes_one_string);
    g_test_add_func("/defects/every-kind-has-a-bit", test_every_kind_has_a_bit);
    g_test_add_func("/defects/released-names-remain", test_released_names_remain);
    g_test_add_func("/defects/released-checks-keep-their-numbers",
                    test_released_checks_keep_their_numbers);
    return g_test_run();
}

/* Which spellings of a name mean the same supplier, and which may. */
#include "db/model/supplier_names.h"

#include <glib.h>

typedef enum {
    SAME,
    NEAR,
    APART
} Likeness;

static const struct {
    const char *a, *b;
    Likeness likeness;
} pairs[] = {
    {"East Trading Co., Ltd.", "East Trading Co. Ltd", SAME},
    {"East  Trading", "EAST-TRADING", SAME},
    {"East Trading", "EastTrading", SAME},
    {"East Trading", "Ｅａｓｔ\u3000Trading", SAME},
    {"East Trading", "East\u00a0Trading\u200b", SAME},
    {"Müller", "MULLER", SAME},
    {"东方(深圳)贸易", "东方（深圳）贸易", SAME},
    {"East", "East Trading", NEAR},
    {"Trading East", "East Trading", NEAR},
    {"East Trading", "East Trading Limited", NEAR},
    {"East Trading Co", "The East Trading Company", NEAR},
    {"East Trading", "Shenzhen East Trading", NEAR},
    {"East Trading", "East Tradng", NEAR},
    {"East Trading", "Esat Trading", NEAR},
    {"East Trading", "East Trad.", NEAR},
    {"East Trading Co., Ltd.", "East Trdg", NEAR},
    {"East Trading Co., Ltd.", "Eastern Trading", NEAR},
    {"Smith & Sons", "Smith and Sons", NEAR},
    {"Müller", "Mueller", NEAR},
    {"东方贸易", "深圳东方贸易有限公司", NEAR},
    {"Supplier A", "Supplier B", APART},
    {"Supplier AB", "Supplier AC", APART},
    {"Supplier 1", "Supplier 12", APART},
    {"Vendor 100", "Vendor 1001", APART},
    {"S1", "S2", APART},
    {"A", "B", APART},
    {"V-2041", "V-2042", APART},
    {"Acme", "Acne", APART},
    {"East Trading", "West Trading", APART},
    {"North Trading", "East Trading", APART},
    {"East Trading", "East Tooling", APART},
    {"North Trading", "South Trading", APART},
    {"East Co., Ltd.", "North Co., Ltd.", APART},
    {"Co., Ltd.", "East Co., Ltd.", APART},
    {"东方有限公司", "南方有限公司", APART},
    {"供应商A", "供应商B", APART},
    {"---", "???", APART},
};

static Likeness compare(const char *a, const char *b)
{
    g_autofree char *a_key = supplier_key(a), *b_key = supplier_key(b);
    if (g_str_equal(a_key, b_key))
        return SAME;
    return supplier_names_are_near(a, b) ? NEAR : APART;
}

static void check_pairs(Likeness wanted)
{
    static const char *const names[] = {[SAME] = "same", [NEAR] = "near", [APART] = "apart"};
    for (size_t i = 0; i < G_N_ELEMENTS(pairs); i++) {
        if (pairs[i].likeness != wanted)
            continue;
        g_test_message("'%s' and '%s'", pairs[i].a, pairs[i].b);
        g_assert_cmpstr(names[compare(pairs[i].a, pairs[i].b)], ==, names[wanted]);
        g_assert_cmpstr(names[compare(pairs[i].b, pairs[i].a)], ==, names[wanted]);
    }
}

static void test_case_width_and_punctuation_do_not_matter(void)
{
    check_pairs(SAME);
}

static void test_typos_and_shorter_forms_are_near(void)
{
    check_pairs(NEAR);
}

static void test_other_companies_stay_apart(void)
{
    check_pairs(APART);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/supplier-names/case-width-and-punctuation-do-not-matter",
                    test_case_width_and_punctuation_do_not_matter);
    g_test_add_func("/supplier-names/typos-and-shorter-forms-are-near",
                    test_typos_and_shorter_forms_are_near);
    g_test_add_func("/supplier-names/other-companies-stay-apart", test_other_companies_stay_apart);
    return g_test_run();
}

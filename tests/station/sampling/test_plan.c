/* The sampling tables. Each is expanded into CSV, with its arrows followed, and pinned by a
 * checksum. That needs no other file. Where the reference files are present, they confirm each
 * checksum. */
#include "station/sampling/plan.h"
#include "tests/support/run.h"

typedef struct {
    const char *reference; /* The file under ../shared that has the same text. */
    char *(*expand)(void); /* It returns the product's table as CSV, which the caller frees. */
    const char *sha256;    /* The checksum of that text. Never take it from the product's output. */
} PinnedTable;

static void append_letters(GString *csv, uint32_t lot_size)
{
    for (int level = 0; level_names[level]; level++)
        g_string_append_printf(csv, ",%c", code_letter(lot_size, level));
    g_string_append_c(csv, '\n');
}

static bool have_same_letters(uint32_t lot_size, uint32_t other)
{
    for (int level = 0; level_names[level]; level++) {
        if (code_letter(lot_size, level) != code_letter(other, level))
            return false;
    }
    return true;
}

/* This finds the ranges by trying every lot size to well beyond the start of the last one. */
static char *expand_code_letters(void)
{
    GString *csv = g_string_new("lot_min,lot_max,S-1,S-2,S-3,S-4,I,II,III\n");
    uint32_t first = 2;
    for (uint32_t size = first; size < 600000; size++) {
        if (have_same_letters(size, size + 1))
            continue;
        g_string_append_printf(csv, "%u,%u", first, size);
        append_letters(csv, size);
        first = size + 1;
    }
    g_assert_true(have_same_letters(first, UINT32_MAX));
    g_string_append_printf(csv, "%u,", first);
    append_letters(csv, first);
    return g_string_free(csv, FALSE);
}

static void append_single(GString *csv, ClassPlan plan)
{
    g_string_append_printf(csv, "%c,%u,%u,%u\n", plan.letter, plan.n, plan.ac, plan.re);
}

static void append_double(GString *csv, ClassPlan single)
{
    const ClassPlan plan = plan_doubled(single);
    if (plan.n2 == 0)
        g_string_append_printf(csv, ",,,,,,%c,1\n", plan.letter);
    else
        g_string_append_printf(csv, "%u,%u,%u,%u,%u,%u,%c,0\n", plan.n, plan.n2, plan.ac, plan.re,
                               plan.ac2, plan.re2, plan.letter);
}

static char *expand_plans(Standard standard, const char *columns,
                          void (*append)(GString *, ClassPlan))
{
    GString *csv = g_string_new("");
    g_string_printf(csv, "severity,letter,aql,%s\n", columns);
    for (Severity severity = 0; severity_names[severity]; severity++) {
        for (const char *letter = "ABCDEFGHJKLMNPQR"; *letter; letter++) {
            for (int aql = 0; aql_names[aql]; aql++) {
                g_string_append_printf(csv, "%s,%c,%s,", severity_names[severity], *letter,
                                       aql_names[aql]);
                append(csv, plan_for(standard, severity, *letter, aql));
            }
        }
    }
    return g_string_free(csv, FALSE);
}

static char *expand_single_105e(void)
{
    return expand_plans(STANDARD_105E, "plan_letter,n,ac,re", append_single);
}

static char *expand_single_iso2859(void)
{
    return expand_plans(STANDARD_ISO, "plan_letter,n,ac,re", append_single);
}

static char *expand_double_105e(void)
{
    return expand_plans(STANDARD_105E, "n1,n2,ac1,re1,ac2,re2,plan_letter,use_single",
                        append_double);
}

static const PinnedTable tables[] = {
    {"sampling/code_letters.csv", expand_code_letters,
     "0b62a6a9a9327633429a6a651770c5ffcbba4959c0279e726307657040e8f6be"},
    {"sampling/single_105e.csv", expand_single_105e,
     "a9d97ac56982726a7fc14be6d0c5f78769a314dab5d6c55966356d50d437298d"},
    {"sampling/single_iso2859.csv", expand_single_iso2859,
     "1eab40f56fd95f646527b09219ba2fa6828b14458b0bc042d8592000e23fa3b3"},
    {"sampling/double_105e.csv", expand_double_105e,
     "19fe1a15019d1de4e6a12b6b16cf4575d75ddc779fc75aa0c654b2968e346862"},
};

static void expect_checksum(const char *text, const char *pinned)
{
    g_autofree char *sha256 = g_compute_checksum_for_string(G_CHECKSUM_SHA256, text, -1);
    g_assert_cmpstr(sha256, ==, pinned);
}

static void test_tables_have_the_pinned_checksums(void)
{
    for (size_t i = 0; i < G_N_ELEMENTS(tables); i++) {
        g_autofree char *csv = tables[i].expand();
        g_test_message("%s", tables[i].reference);
        expect_checksum(csv, tables[i].sha256);
    }
}

static void test_reference_files_confirm_the_checksums(void)
{
    for (size_t i = 0; i < G_N_ELEMENTS(tables); i++) {
        g_auto(GStrv) lines = shared_lines(tables[i].reference);
        if (!lines)
            return;
        g_autofree char *joined = g_strjoinv("\n", lines), *csv = g_strconcat(joined, "\n", NULL);
        expect_checksum(csv, tables[i].sha256);
    }
}

/* Unlike a checksum, this names the cell that differs. */
static void test_every_cell_equals_the_reference(void)
{
    for (size_t i = 0; i < G_N_ELEMENTS(tables); i++) {
        g_auto(GStrv) expected = shared_lines(tables[i].reference);
        if (!expected)
            return;
        g_autofree char *csv = tables[i].expand();
        g_auto(GStrv) ours = g_strsplit(g_strchomp(csv), "\n", -1);
        g_assert_cmpuint(g_strv_length(ours), ==, g_strv_length(expected));
        for (size_t line = 0; expected[line]; line++)
            g_assert_cmpstr(ours[line], ==, expected[line]);
    }
}

/* Public calculators get these plans wrong. */
static void test_arrows_gaps_and_range_ends(void)
{
    static const char *const cases[][4] = {
        {"200", "1.0", "normal", "plan H: sample 50, accept up to 1, reject from 2"},
        {"500", "1.0", "normal", "Letter H,"},
        {"2000", "2.5", "reduced", "plan K: sample 50, accept up to 3, reject from 6"},
        {"200", "1.0", "tightened", "plan J: sample 80, accept up to 1, reject from 2"},
        {"600000", "0.025", "tightened", "plan S: sample 3150, accept up to 1, reject from 2"}};
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(Run) run = run_oledqc("plan", "--lot-size", cases[i][0], "--aql", cases[i][1],
                                        "--severity", cases[i][2], NULL);
        assert_holds(run->out, cases[i][3]);
    }
}

static void test_command_prints_the_plan_or_refuses(void)
{
    static const char *const cases[][3] = {
        {"810", "0.65",
         "{\"letter\": \"J\", \"plan_letter\": \"J\", \"n\": 80, \"ac\": 1, \"re\": 2}\n"},
        {"342", "0.65",
         "{\"letter\": \"H\", \"plan_letter\": \"J\", \"n\": 80, \"ac\": 1, \"re\": 2}\n"},
        {"342", "1",
         "{\"letter\": \"H\", \"plan_letter\": \"H\", \"n\": 50, \"ac\": 1, \"re\": 2}\n"},
        {"10", "0.65",
         "{\"letter\": \"B\", \"plan_letter\": \"F\", \"n\": 10, \"ac\": 0, \"re\": 1}\n"},
        {"0", "0.65", ""},
        {"810", "0.7", ""},
        {"810", "1,5", ""},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(Run) run =
            run_oledqc("plan", "--json", "--lot-size", cases[i][0], "--aql", cases[i][1], NULL);
        g_assert_cmpstr(run->out, ==, cases[i][2]);
        g_assert_cmpint(run->status, ==, *cases[i][2] ? 0 : 2);
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/plan/tables-have-the-pinned-checksums",
                    test_tables_have_the_pinned_checksums);
    g_test_add_func("/plan/reference-files-confirm-the-checksums",
                    test_reference_files_confirm_the_checksums);
    g_test_add_func("/plan/every-cell-equals-the-reference", test_every_cell_equals_the_reference);
    g_test_add_func("/plan/arrows-gaps-and-range-ends", test_arrows_gaps_and_range_ends);
    g_test_add_func("/plan/command-prints-the-plan-or-refuses",
                    test_command_prints_the_plan_or_refuses);
    return g_test_run();
}

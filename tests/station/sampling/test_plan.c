#include "config/src/part.h"
#include "station/sampling/plan.h"
#include "tests/support/run.h"

static void test_every_cell(void)
{
    for (int standard = 0; standard < 2; standard++) {
        g_auto(GStrv) lines =
            shared_lines(standard ? "sampling/single_iso2859.csv" : "sampling/single_105e.csv");
        if (!lines)
            return;
        g_assert_cmpuint(g_strv_length(lines), ==, 1 + 1248);
        for (size_t i = 1; lines[i]; i++) {
            g_auto(GStrv) f = g_strsplit(lines[i], ",", -1);
            const ClassPlan plan = plan_for(standard, name_index(severity_names, f[0]), f[1][0],
                                            name_index(aql_names, f[2]));
            g_autofree char *ours = g_strdup_printf("%s,%s,%s,%c,%u,%u,%u", f[0], f[1], f[2],
                                                    plan.letter, plan.n, plan.ac, plan.re);
            g_assert_cmpstr(ours, ==, lines[i]);
        }
    }
}

static void test_every_double_cell(void)
{
    g_auto(GStrv) lines = shared_lines("sampling/double_105e.csv");
    g_assert_true(!lines || g_strv_length(lines) == 1 + 1248);
    for (size_t i = 1; lines && lines[i]; i++) {
        g_auto(GStrv) f = g_strsplit(lines[i], ",", -1);
        const ClassPlan p = plan_doubled(plan_for(STANDARD_105E, name_index(severity_names, f[0]),
                                                  f[1][0], name_index(aql_names, f[2])));
        g_autofree char *numbers =
            p.n2 ? g_strdup_printf("%u,%u,%u,%u,%u,%u", p.n, p.n2, p.ac, p.re, p.ac2, p.re2)
                 : g_strdup(",,,,,");
        g_autofree char *ours =
            g_strdup_printf("%s,%s,%s,%s,%c,%d", f[0], f[1], f[2], numbers, p.letter, p.n2 == 0);
        g_assert_cmpstr(ours, ==, lines[i]);
    }
}

/* Where public calculators go wrong. These need no reference file. */
static void test_known_traps(void)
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

static void test_every_letter(void)
{
    g_auto(GStrv) lines = shared_lines("sampling/code_letters.csv");
    for (size_t i = 1; lines && lines[i]; i++) {
        g_auto(GStrv) f = g_strsplit(lines[i], ",", -1);
        for (int n = 0; n < 14; n++) {
            const uint32_t size = *f[n % 2] ? g_ascii_strtoull(f[n % 2], NULL, 10) : UINT32_MAX;
            g_assert_cmpint(code_letter(size, n / 2), ==, f[2 + n / 2][0]);
        }
    }
}

static void test_command(void)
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
    g_test_add_func("/plan/every-cell", test_every_cell);
    g_test_add_func("/plan/every-double-cell", test_every_double_cell);
    g_test_add_func("/plan/known-traps", test_known_traps);
    g_test_add_func("/plan/every-letter", test_every_letter);
    g_test_add_func("/plan/command", test_command);
    return g_test_run();
}

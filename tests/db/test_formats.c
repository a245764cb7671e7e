/* formats/N.db was written in format N, and N.jsonl is what `lots show` and `burnin show` then
 * said. */
#include "tests/support/ledger.h"
#include "tests/support/made.h"
#include "tests/support/run.h"

/* Keys may have been added; nothing else may differ. */
static void expect_within(json_t *then, const json_t *now, const char *where)
{
    const char *key;
    json_t *value;
    if (json_is_object(then)) {
        json_object_foreach(then, key, value) expect_within(value, json_object_get(now, key), key);
    } else if (json_is_array(then) && json_array_size(then) == json_array_size(now)) {
        for (size_t i = 0; i < json_array_size(then); i++)
            expect_within(json_array_get(then, i), json_array_get(now, i), where);
    } else if (!json_equal(then, now)) {
        g_error("'%s' has changed", where);
    }
}

static void expect_as_then(const char *db, const char *said)
{
    g_autofree char *text = NULL;
    g_assert_true(g_file_get_contents(said, &text, NULL, NULL));
    g_auto(GStrv) lines = g_strsplit(g_strstrip(text), "\n", -1);
    for (size_t i = 0; lines[i]; i++) {
        json_auto_t *then = json_loads(lines[i], 0, NULL);
        const bool of_run = json_at(then, "run") != NULL;
        g_autofree char *name = of_run ? g_strdup_printf("%.0f", number_at(then, "run"))
                                       : g_strdup(text_at(then, "lot"));
        g_autoptr(Run) now =
            run_oledqc(of_run ? "burnin" : "lots", "show", name, "--json", "--db", db, NULL);
        expect_within(then, now->json, name);
    }
}

static void test_format_1(void)
{
    const char *db = ledger_copy("tests/db/formats/1.db");
    const char *view = "SELECT sum(length(lot || part || supplier || verdict || tested || "
                       "operator) * sample) FROM unit_results";
    const double before = made_ask(db, view);
    expect_as_then(db, "tests/db/formats/1.jsonl");
    g_assert_cmpfloat(made_ask(db, view), ==, before);
    g_autoptr(Run) yield = run_oledqc("yield", "--by", "part", "--json", "--db", db, NULL);
    g_assert_true(number_at(yield->json, "0.tested") == 8 &&
                  number_at(yield->json, "0.passed_first") == 5);
    g_autoptr(Run) state =
        run_oledqc("switching", "--part", "GDOA0069W", "--json", "--db", db, NULL);
    g_assert_cmpstr(text_at(state->json, "major"), ==, "tightened");
    g_autoptr(Run) resumed = run_oledqc("inspect", "--lot", "D", "--json", "--db", db, NULL);
    g_assert_true(resumed->status == 0 && number_at(resumed->lines, "2.tested") == 3);
}

static void test_format_3(void)
{
    static const struct {
        const char *words[2], *path, *text;
    } kept[] = {{{"golden", "list"}, "0.outcome", "reference"},
                {{"burnin", "schedules"}, "0.rule", "each accepted lot"},
                {{"outbox", "--all"}, "3.subject", "Simulated: Run 1 fail: burn-in of GDOA0069W"}};
    const char *db = ledger_copy("tests/db/formats/3.db");
    expect_as_then(db, "tests/db/formats/3.jsonl");
    for (size_t i = 0; i < G_N_ELEMENTS(kept); i++) {
        g_autoptr(Run) run =
            run_oledqc(kept[i].words[0], kept[i].words[1], "--json", "--db", db, NULL);
        g_assert_cmpstr(text_at(run->json, kept[i].path), ==, kept[i].text);
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/formats/1", test_format_1);
    g_test_add_func("/formats/3", test_format_3);
    return g_test_run();
}

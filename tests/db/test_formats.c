/* formats/N.db was written in format N, and N.jsonl is what `lots show` then said of its lots. */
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

static void test_format_1(void)
{
    const char *db = scratch_path("1.db");
    g_autofree char *bytes = NULL, *text = NULL;
    gsize size = 0;
    g_assert_true(g_file_get_contents("tests/db/formats/1.db", &bytes, &size, NULL) &&
                  g_file_set_contents(db, bytes, (gssize)size, NULL) &&
                  g_file_get_contents("tests/db/formats/1.jsonl", &text, NULL, NULL));
    const char *view = "SELECT sum(length(lot || part || supplier || verdict || tested || "
                       "operator) * sample) FROM unit_results";
    const double before = made_ask(db, view);
    g_auto(GStrv) lines = g_strsplit(g_strstrip(text), "\n", -1);
    for (size_t i = 0; lines[i]; i++) {
        json_auto_t *then = json_loads(lines[i], 0, NULL);
        g_autoptr(Run) now =
            run_oledqc("lots", "show", text_at(then, "lot"), "--json", "--db", db, NULL);
        expect_within(then, now->json, "the lot");
    }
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

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/formats/1", test_format_1);
    return g_test_run();
}

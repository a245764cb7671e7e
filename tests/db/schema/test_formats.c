/* formats/N.db was written in format N, and N.jsonl is what `lots show` and `burnin show` then
 * said. 3-synced.db is a station of the plant in plant-1.sql. */
#include "tests/support/commands.h"
#include "tests/support/ledger.h"
#include "tests/support/made.h"

#include <glib/gstdio.h>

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
        g_autofree char *name =
            of_run ? g_strdup_printf("%.0f", number_at(then, "run"))
            : json_at(then, "delivery")
                ? g_strdup_printf("--delivery=%.0f", number_at(then, "delivery"))
                : g_strdup(text_at(then, "lot"));
        g_autoptr(Run) now =
            run_oledqc(of_run ? "burnin" : "lots", "show", name, "--json", "--db", db, NULL);
        expect_within(then, now->json, name);
    }
}

static void test_format_1(void)
{
    const char *db = ledger_copy("tests/data/formats/1.db");
    const char *view = "SELECT sum(length(lot || part || supplier || verdict || tested || "
                       "operator) * sample) FROM unit_results";
    const double before = made_ask(db, view);
    expect_as_then(db, "tests/data/formats/1.jsonl");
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
    const char *db = ledger_copy("tests/data/formats/3.db");
    expect_as_then(db, "tests/data/formats/3.jsonl");
    for (size_t i = 0; i < G_N_ELEMENTS(kept); i++) {
        g_autoptr(Run) run =
            run_oledqc(kept[i].words[0], kept[i].words[1], "--json", "--db", db, NULL);
        g_assert_cmpstr(text_at(run->json, kept[i].path), ==, kept[i].text);
    }
}

static void test_format_4(void)
{
    const char *db = ledger_copy("tests/data/formats/4.db");
    expect_as_then(db, "tests/data/formats/4.jsonl");
    g_assert_cmpstr(text_at(command_json(db, 0, "suppliers"), "0.aliases.0"), ==, "东方贸易");
    g_assert_cmpstr(text_at(command_json(db, 0, "waivers"), "0.check"), ==, "patterns");
}

/* Every view, a user's own too, gives the same rows in the columns that it had. */
static void test_views_keep_their_values(const void *file)
{
    const char *old = ledger_copy(file), *db = ledger_copy(file);
    command(db, 0, "lots list");
    g_auto(GStrv) views =
        g_strsplit(query_rows(old, "SELECT name FROM sqlite_schema WHERE type = 'view'"), " ", -1);
    g_assert_nonnull(views[0]);
    for (char **view = views; *view; view++) {
        const char *columns = query_rows(
            old, "SELECT group_concat('\"' || name || '\"') FROM pragma_table_info('%s')", *view);
        g_autofree char *sql =
            g_strdup_printf("SELECT %s FROM %s ORDER BY %s", columns, *view, columns);
        g_assert_cmpstr(query_rows(db, "%s", sql), ==, query_rows(old, "%s", sql));
    }
    g_assert_cmpstr(
        query_rows(db, "SELECT count(*) FROM lot_results WHERE standing <> upper(status)"), ==,
        "0");
    g_assert_cmpstr(query_rows(db, "PRAGMA integrity_check"), ==, "ok");
}

static void test_deliveries_of_format_3(void)
{
    const char *db = ledger_copy("tests/data/formats/3-synced.db");
    g_assert_cmpstr(text_at(command_json(db, 0, "lots show AB12"), "status"), ==, "rejected");
    g_assert_cmpstr(text_at(command_json(db, 0, "lots show ab12"), "status"), ==, "accepted");
    g_assert_cmpstr(query_rows(db, "SELECT delivery, submission FROM lot_results WHERE lot = 'S'"),
                    ==, "7|1 7|2 7|3");
    g_assert_cmpstr(query_rows(db, "SELECT delivery FROM run_results"), ==, "6");
    command(db, 0, "inspect --lot s --camera none");

    const char *receipt = scratch_file(
        "lots.csv", "lot,part,supplier,quantity,received\nR1,GDOA0069W,North,2,2026-11-03\n");
    g_assert_cmpint(number_at(command_json(db, 0, "lots import %s", receipt), "known"), ==, 1);
    /* One rejection of North's is another station's, and East's two had two spellings. */
    g_assert_cmpstr(
        text_at(command_json(db, 3, "inspect --lot R1 --plan-only"), "plan.minor.severity"), ==,
        "tightened");
    g_assert_cmpstr(
        text_at(command_json(db, 0, "switching --part GDOA0069W --supplier 'East Co Ltd'"),
                "major"),
        ==, "tightened");
    assert_holds(command(db, 2, "inspect --lot x --part GDOA0069W --quantity 1")->err,
                 "rejected at another station");
}

/* The earlier release took such a row as already on record. Lot A was judged on 2026-12-18. */
static void test_old_receipt_adds_nothing(void)
{
    static const struct {
        const char *day;
        int added;
    } rows[] = {{"2026-12-19", 1}, {"2026-12-01", 0}, {"2026-12-01", 0}, {"2026-11-01", 1}};
    const char *db = ledger_copy("tests/data/formats/3.db");
    for (size_t i = 0; i < G_N_ELEMENTS(rows); i++) {
        g_autofree char *text = g_strconcat(
            "lot,part,supplier,quantity,received\nA,GDOA0069W,Good Display,2,", rows[i].day, NULL);
        const json_t *answer = command_json(db, 0, "lots import %s", scratch_file("old.csv", text));
        g_assert_cmpint(number_at(answer, "added"), ==, rows[i].added);
    }
}

/* The lot was planned by an earlier release, which kept no part file until a unit was tested. */
static void test_old_plan_keeps_its_first_part_file(void)
{
    const char *db = ledger_copy("tests/data/formats/3-synced.db"), *folder = scratch_path("parts");
    command(db, 3, "inspect --lot O --camera none --sim-unit 2:unplugged");
    g_autofree char *text = NULL, *path = g_build_filename(folder, "GDOA0069W.ini", NULL);
    g_assert_true(g_file_get_contents("config/parts/GDOA0069W.ini", &text, NULL, NULL));
    g_autoptr(GString) loosened = g_string_new(text);
    g_assert_cmpuint(g_string_replace(loosened, "max 16 mA", "max 30 mA", 0), ==, 1);
    g_assert_true(g_mkdir(folder, 0700) == 0 && g_file_set_contents(path, loosened->str, -1, NULL));
    g_setenv("OLEDQC_PARTS", folder, TRUE);
    command(db, 1, "inspect --lot O --camera none --sim-unit 2:ibat=0.02");
    g_unsetenv("OLEDQC_PARTS");
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/formats/1", test_format_1);
    g_test_add_func("/formats/3", test_format_3);
    g_test_add_func("/formats/4", test_format_4);
    g_test_add_func("/formats/3-deliveries", test_deliveries_of_format_3);
    g_test_add_func("/formats/3-old-receipt", test_old_receipt_adds_nothing);
    g_test_add_func("/formats/3-first-part-file", test_old_plan_keeps_its_first_part_file);
    g_test_add_data_func("/formats/views/1", "tests/data/formats/1.db",
                         test_views_keep_their_values);
    g_test_add_data_func("/formats/views/3", "tests/data/formats/3.db",
                         test_views_keep_their_values);
    g_test_add_data_func("/formats/views/3-synced", "tests/data/formats/3-synced.db",
                         test_views_keep_their_values);
    return g_test_run();
}

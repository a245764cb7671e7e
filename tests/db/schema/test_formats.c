/* Files of each released format still open, and still give the same answers. In tests/data/formats,
 * N.db was written in format N, and N.jsonl is what `lots show` and `burnin show` printed for it
 * then. 3-synced.db is a station of the plant in plant-1.sql. */
#include "db/store.h"
#include "tests/support/commands.h"
#include "tests/support/db_files.h"
#include "tests/support/synthetic.h"

#include <glib/gstdio.h>

/* The new answer may have more keys than the old one. Nothing else may differ. */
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

/* Returns the argument by which `show` finds that run or lot, as a new string. */
static char *name_of(const json_t *shown)
{
    if (json_at(shown, "run"))
        return g_strdup_printf("%.0f", number_at(shown, "run"));
    if (json_at(shown, "delivery"))
        return g_strdup_printf("--delivery=%.0f", number_at(shown, "delivery"));
    return g_strdup(text_at(shown, "lot"));
}

static void expect_old_answers(const char *db, const char *answers)
{
    g_autofree char *text = NULL;
    g_assert_true(g_file_get_contents(answers, &text, NULL, NULL));
    g_auto(GStrv) lines = g_strsplit(g_strstrip(text), "\n", -1);
    for (size_t i = 0; lines[i]; i++) {
        json_auto_t *then = json_loads(lines[i], 0, NULL);
        const char *family = json_at(then, "run") ? "burnin" : "lots";
        g_autofree char *name = name_of(then);
        g_autoptr(Run) now = run_oledqc(family, "show", name, "--json", "--db", db, NULL);
        expect_within(then, now->json, name);
    }
}

static void test_format_1_gives_its_old_answers(void)
{
    const char *db = db_file_copy("tests/data/formats/1.db");
    const char *view = "SELECT sum(length(lot || part || supplier || verdict || tested || "
                       "operator) * sample) FROM unit_results";
    const double before = sqlite_number(db, view);
    expect_old_answers(db, "tests/data/formats/1.jsonl");
    g_assert_cmpfloat(sqlite_number(db, view), ==, before);
}

static void test_format_1_gains_sums(void)
{
    const json_t *yield =
        command_json(db_file_copy("tests/data/formats/1.db"), 0, "yield --by part");
    g_assert_cmpfloat(number_at(yield, "0.tested"), ==, 8);
    g_assert_cmpfloat(number_at(yield, "0.passed_first"), ==, 5);
}

static void test_format_1_verdicts_count_for_switching(void)
{
    const char *db = db_file_copy("tests/data/formats/1.db");
    g_assert_cmpstr(text_at(command_json(db, 0, "switching --part GDOA0069W"), "major"), ==,
                    "tightened");
}

static void test_format_1_open_lot_resumes(void)
{
    const char *db = db_file_copy("tests/data/formats/1.db");
    g_autoptr(Run) resumed = run_oledqc("inspect", "--lot", "D", "--json", "--db", db, NULL);
    g_assert_cmpint(resumed->status, ==, 0);
    g_assert_cmpfloat(number_at(resumed->lines, "2.tested"), ==, 3);
}

static void test_format_3_gives_its_old_answers(void)
{
    expect_old_answers(db_file_copy("tests/data/formats/3.db"), "tests/data/formats/3.jsonl");
}

static void test_format_3_keeps_golden_schedules_and_outbox(void)
{
    const char *db = db_file_copy("tests/data/formats/3.db");
    g_assert_cmpstr(text_at(command_json(db, 0, "golden list"), "0.outcome"), ==, "reference");
    g_assert_cmpstr(text_at(command_json(db, 0, "burnin schedules"), "0.rule"), ==,
                    "each accepted lot");
    g_autoptr(Run) outbox = run_oledqc("outbox", "--all", "--json", "--db", db, NULL);
    g_assert_cmpstr(text_at(outbox->json, "3.subject"), ==,
                    "Simulated: Run 1 fail: burn-in of GDOA0069W");
}

static void test_format_4_gives_its_old_answers(void)
{
    expect_old_answers(db_file_copy("tests/data/formats/4.db"), "tests/data/formats/4.jsonl");
}

static void test_format_4_keeps_aliases_and_waivers(void)
{
    const char *db = db_file_copy("tests/data/formats/4.db");
    g_assert_cmpstr(text_at(command_json(db, 0, "suppliers"), "0.aliases.0"), ==, "东方贸易");
    g_assert_cmpstr(text_at(command_json(db, 0, "waivers"), "0.check"), ==, "patterns");
}

/* An edit to a released step, or to a view, fails here. */
static void test_new_file_has_the_released_schema(void)
{
    const char *released = db_file_copy("tests/data/formats/4.db"), *fresh = scratch_path("new.db");
    store_close(store_open(fresh, true, NULL));
    const char *schema = "SELECT sql FROM sqlite_schema WHERE sql IS NOT NULL ORDER BY name";
    g_assert_cmpstr(query_rows(fresh, "%s", schema), ==, query_rows(released, "%s", schema));
}

/* After a migration each view gives the same rows in its old columns, even a view that a user
 * added. */
static void test_views_keep_their_values(const void *file)
{
    const char *old = db_file_copy(file), *db = db_file_copy(file);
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

static void test_format_3_codes_keep_their_letter_case(void)
{
    const char *db = db_file_copy("tests/data/formats/3-synced.db");
    g_assert_cmpstr(text_at(command_json(db, 0, "lots show AB12"), "status"), ==, "rejected");
    g_assert_cmpstr(text_at(command_json(db, 0, "lots show ab12"), "status"), ==, "accepted");
}

static void test_format_3_submissions_and_runs_get_deliveries(void)
{
    const char *db = db_file_copy("tests/data/formats/3-synced.db");
    command(db, 0, "lots list");
    g_assert_cmpstr(query_rows(db, "SELECT delivery, submission FROM lot_results WHERE lot = 'S'"),
                    ==, "7|1 7|2 7|3");
    g_assert_cmpstr(query_rows(db, "SELECT delivery FROM run_results"), ==, "6");
    command(db, 0, "inspect --lot s --camera none");
}

static void test_format_3_receipt_is_known_and_switches(void)
{
    const char *db = db_file_copy("tests/data/formats/3-synced.db");
    const char *receipt = scratch_file(
        "lots.csv", "lot,part,supplier,quantity,received\nR1,GDOA0069W,North,2,2026-11-03\n");
    g_assert_cmpint(number_at(command_json(db, 0, "lots import %s", receipt), "known"), ==, 1);
    /* One of North's two rejections was at another station. */
    g_assert_cmpstr(
        text_at(command_json(db, 3, "inspect --lot R1 --plan-only"), "plan.minor.severity"), ==,
        "tightened");
}

/* East's two rejections were stored under two spellings. */
static void test_format_3_spellings_of_a_supplier_switch_together(void)
{
    const char *db = db_file_copy("tests/data/formats/3-synced.db");
    g_assert_cmpstr(
        text_at(command_json(db, 0, "switching --part GDOA0069W --supplier 'East Co Ltd'"),
                "major"),
        ==, "tightened");
}

static void test_format_3_keeps_rejections_of_other_stations(void)
{
    const char *db = db_file_copy("tests/data/formats/3-synced.db");
    assert_holds(command(db, 2, "inspect --lot x --part GDOA0069W --quantity 1")->err,
                 "rejected at another station");
}

/* Lot A was judged on 2026-12-18. The earlier release took a receipt from before that day for the
 * same lot, so the first such receipt must still add nothing. */
static void test_old_receipt_adds_nothing(void)
{
    static const struct {
        const char *day;
        int added;
    } rows[] = {{"2026-12-19", 1}, {"2026-12-01", 0}, {"2026-12-01", 0}, {"2026-11-01", 1}};
    const char *db = db_file_copy("tests/data/formats/3.db");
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
    const char *db = db_file_copy("tests/data/formats/3-synced.db"),
               *folder = scratch_path("parts");
    command(db, 3, "inspect --lot O --camera none --sim-unit 2:unplugged");
    g_autofree char *text = NULL, *path = g_build_filename(folder, "GDOA0069W.ini", NULL);
    g_assert_true(g_file_get_contents("config/parts/GDOA0069W.ini", &text, NULL, NULL));
    g_autoptr(GString) loosened = g_string_new(text);
    g_assert_cmpuint(g_string_replace(loosened, "max 16 mA", "max 30 mA", 0), ==, 1);
    g_assert_no_errno(g_mkdir(folder, 0700));
    g_assert_true(g_file_set_contents(path, loosened->str, -1, NULL));
    g_setenv("OLEDQC_PARTS", folder, TRUE);
    command(db, 1, "inspect --lot O --camera none --sim-unit 2:ibat=0.02");
    g_unsetenv("OLEDQC_PARTS");
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/formats/format-1-gives-its-old-answers", test_format_1_gives_its_old_answers);
    g_test_add_func("/formats/format-1-gains-sums", test_format_1_gains_sums);
    g_test_add_func("/formats/format-1-verdicts-count-for-switching",
                    test_format_1_verdicts_count_for_switching);
    g_test_add_func("/formats/format-1-open-lot-resumes", test_format_1_open_lot_resumes);
    g_test_add_func("/formats/format-3-gives-its-old-answers", test_format_3_gives_its_old_answers);
    g_test_add_func("/formats/format-3-keeps-golden-schedules-and-outbox",
                    test_format_3_keeps_golden_schedules_and_outbox);
    g_test_add_func("/formats/format-4-gives-its-old-answers", test_format_4_gives_its_old_answers);
    g_test_add_func("/formats/format-4-keeps-aliases-and-waivers",
                    test_format_4_keeps_aliases_and_waivers);
    g_test_add_func("/formats/new-file-has-the-released-schema",
                    test_new_file_has_the_released_schema);
    g_test_add_func("/formats/format-3-codes-keep-their-letter-case",
                    test_format_3_codes_keep_their_letter_case);
    g_test_add_func("/formats/format-3-submissions-and-runs-get-deliveries",
                    test_format_3_submissions_and_runs_get_deliveries);
    g_test_add_func("/formats/format-3-receipt-is-known-and-switches",
                    test_format_3_receipt_is_known_and_switches);
    g_test_add_func("/formats/format-3-spellings-of-a-supplier-switch-together",
                    test_format_3_spellings_of_a_supplier_switch_together);
    g_test_add_func("/formats/format-3-keeps-rejections-of-other-stations",
                    test_format_3_keeps_rejections_of_other_stations);
    g_test_add_func("/formats/old-receipt-adds-nothing", test_old_receipt_adds_nothing);
    g_test_add_func("/formats/old-plan-keeps-its-first-part-file",
                    test_old_plan_keeps_its_first_part_file);
    g_test_add_data_func("/formats/views-keep-their-values/1", "tests/data/formats/1.db",
                         test_views_keep_their_values);
    g_test_add_data_func("/formats/views-keep-their-values/3", "tests/data/formats/3.db",
                         test_views_keep_their_values);
    g_test_add_data_func("/formats/views-keep-their-values/3-synced",
                         "tests/data/formats/3-synced.db", test_views_keep_their_values);
    return g_test_run();
}

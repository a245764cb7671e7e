/* QA's queries. Their answers come from stored sums, and are checked against the SQL views'
 * rows. */
#include "db/store.h"
#include "reports/queries/queries.h"
#include "station/lot/qa_actions.h"
#include "tests/support/run.h"
#include "tests/support/snapshot.h"
#include "tests/support/synthetic.h"

#include <math.h>

static Part part;

/* Twelve lots over four months, each on two days, with retests and void attempts among them. */
static const char *with_history(void)
{
    const char *db = scratch_path("lots.db");
    g_autoptr(Store) store = store_open(db, true, NULL);
    g_autoptr(GRand) random = g_rand_new_with_seed(7);
    Synthesizer maker = {.store = store, .random = random, .defective = 0.15};
    for (int i = 0; i < 12; i++) {
        g_autofree char *code = g_strdup_printf("L%02d", i);
        maker.shift[MEASURE_IBAT] = 0.01 * (i % 3);
        Lot lot = synthetic_lot(&maker, &part, code, i % 2 ? "East" : "West", 150);
        for (uint32_t k = 0; k < 12; k++) {
            Unit unit = synthetic_unit(&maker, &part, k % 8 + 1, 10 * i);
            g_assert_true(store_add_unit(store, &lot, &part, true, &unit, NULL));
        }
        for (uint32_t sample = 1; sample <= 2; sample++)
            g_assert_true(
                qa_void(&(QaSignature){store, "QA 1", "a test"}, &lot, sample, sample, NULL));
        synthetic_finish_lot(&maker, &part, &lot, 10 * i + 1);
    }
    return db;
}

static void expect_close(const char *db, const json_t *row, const char *key, const char *select,
                         const char *where)
{
    g_autofree char *sql = g_strconcat(select, " ", where, NULL);
    const double expected = sqlite_number(db, sql);
    if (!(fabs(number_at(row, key) - expected) <= 1e-8 * fabs(expected)))
        g_error("%s is %.12g, but %.12g by %s", key, number_at(row, key), expected, sql);
}

static void test_answers_agree_with_the_rows(void)
{
    const char *db = snapshot_copy(with_history);
    static const char *const filters[][3] = {
        {"--part=gdoa0069w", "--submission=1", "1"},
        {"--supplier=east", "--submission=1", "supplier = 'East'"},
        {"--lot=L03", "--submission=1", "lot = 'L03'"},
        {"--since=2024-01-12", "--until=2024-03-01",
         "substr(tested, 1, 10) BETWEEN '2024-01-12' AND '2024-03-01'"}};
    for (size_t i = 0; i < G_N_ELEMENTS(filters); i++) {
#define ASK(...) run_oledqc(__VA_ARGS__, filters[i][0], filters[i][1], "--json", "--db", db, NULL)
        g_autoptr(Run) yield = ASK("yield", "--by=all"), pareto = ASK("pareto"), map = ASK("map"),
                       capability = ASK("capability", "--measure=ibat"),
                       histogram = ASK("histogram", "--measure=ibat");
        g_autofree char *units = g_strdup_printf("FROM unit_details WHERE %s", filters[i][2]);
        g_autofree char *values = g_strdup_printf(
            "FROM (SELECT value, max, avg(value) OVER () AS mean, avg(value) OVER day AS"
            " day_mean, count(*) OVER day AS day_n FROM measurement_results WHERE name = 'ibat' "
            "AND %s WINDOW day AS (PARTITION BY lot, tested))",
            filters[i][2]);
        g_autofree char *defects = g_strdup_printf(
            "FROM (SELECT *, day AS tested FROM defect_results) WHERE %s", filters[i][2]);
        g_autofree char *top =
            g_strdup_printf("%s AND kind = '%s'", defects, text_at(pareto->json, "0.kind"));
        expect_close(db, yield->json, "0.tested", "SELECT count(*)", units);
        expect_close(db, yield->json, "0.yield", "SELECT avg(passed_first)", units);
        expect_close(db, yield->json, "0.final_yield", "SELECT avg(verdict = 'pass')", units);
        expect_close(db, yield->json, "0.dppm", "SELECT round(1e6 * avg(verdict = 'fail'))", units);
        expect_close(db, pareto->json, "0.units", "SELECT count(DISTINCT lot || '/' || sample)",
                     top);
        expect_close(db, capability->json, "0.mean", "SELECT mean", values);
        expect_close(db, capability->json, "0.ppk",
                     "SELECT (max - mean) / 3 / sqrt(sum(pow(value - mean, 2)) / (count(*) - 1))",
                     values);
        expect_close(
            db, capability->json, "0.cpk",
            "SELECT (max - mean) / 3 / sqrt(sum(pow(value - day_mean, 2)) / sum(1 - 1.0 / day_n))",
            values);
        g_autofree char *bin = g_strdup_printf("SELECT sum(value >= %.12g AND value < %.12g)",
                                               number_at(histogram->json, "2.from"),
                                               number_at(histogram->json, "2.to"));
        expect_close(db, histogram->json, "2.count", bin, values);
        json_auto_t *totals = json_object();
        double binned = 0, placed = 0;
        for (size_t k = 0; k < json_array_size(histogram->json); k++)
            binned += number_at(json_array_get(histogram->json, k), "count");
        for (size_t k = 0; k < json_array_size(map->json); k++)
            placed += number_at(json_array_get(map->json, k), "units");
        json_object_update_new(totals, json_pack("{sf sf}", "binned", binned, "placed", placed));
        expect_close(db, totals, "binned", "SELECT count(*)", values);
        expect_close(
            db, totals, "placed",
            "SELECT count(DISTINCT lot || '/' || sample || '/' || row || '/' || coalesce(col, ''))",
            defects);
    }
}

static void test_views_agree_with_the_attempts(void)
{
    const char *db = snapshot_copy(with_history);

    g_assert_cmpint(
        sqlite_number(db, "SELECT sum(passed_first) FROM daily_yield"), ==,
        sqlite_number(db, "SELECT sum(verdict = 'pass') FROM attempts WHERE attempt = 1"));
    g_assert_cmpint(
        sqlite_number(db, "SELECT sum(failed) FROM lot_results"), ==,
        sqlite_number(db,
                      "SELECT count(DISTINCT lot_id * 1000 + sample) FROM attempts WHERE verdict = "
                      "'fail' AND NOT (sample <= 2 AND attempt = sample)"));
    g_assert_cmpint(
        sqlite_number(db, "SELECT count(DISTINCT lot) FROM class_results WHERE found >= re"), ==,
        sqlite_number(db, "SELECT count(*) FROM lot_results WHERE status = 'rejected'"));
    g_assert_cmpint(sqlite_number(db, "SELECT count(*) FROM audit_trail WHERE action = 'void'"), ==,
                    24);
}

static void test_each_query_prints_text_and_csv(void)
{
    const char *db = snapshot_copy(with_history);
    static const char *const cases[][3] = {
        {"yield", "First pass", "key,tested,passed_first,yield,"},
        {"scorecard", "East", "key,lots,accepted,acceptance,"},
        {"pareto", "###", "key,kind,blemish,"},
        {"capability", "Cpk", ",cpk,ppk,simulated,delivery\r\n"},
        {"histogram", "###", ",from,to,count,"},
        {"control", "UCL", ",centre,lcl,ucl,"},
        {"map", "+---", "part,row,col,units,"},
        {"audit", "attempt 2 at sample 2 is void", "time,name,action,"}};
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(Run) text = run_oledqc(cases[i][0], "--db", db, NULL),
                       csv = run_oledqc(cases[i][0], "--csv", "--db", db, NULL);
        assert_holds(text->out, cases[i][1]);
        assert_holds(text->out, "imulated");
        assert_holds(csv->out, cases[i][2]);
    }
}

static void test_yield_groups_by_month(void)
{
    const char *db = snapshot_copy(with_history);
    g_autoptr(Run) months = run_oledqc("yield", "--by", "month", "--json", "--db", db, NULL);
    g_assert_cmpstr(text_at(months->json, "3.key"), ==, "2024-04");
}

static void test_wrong_filters_are_refused(void)
{
    const char *db = snapshot_copy(with_history);
    static const char *const mistakes[] = {"--lot=none", "--part=none", "--until=soon", "--by=year",
                                           "--submission=0"};
    for (size_t i = 0; i < G_N_ELEMENTS(mistakes); i++) {
        g_autoptr(Run) run = run_oledqc("yield", mistakes[i], "--db", db, NULL);
        g_assert_cmpint(run->status, ==, 2);
    }
}

/* Lots 30 and 31 draw 15 % more IDD, and lot 35 is mixed. The other lots differ only by chance. */
static const char *with_drift(void)
{
    const char *path = scratch_path("drift.db");
    g_autoptr(Store) store = store_open(path, true, NULL);
    g_autoptr(GRand) random = g_rand_new_with_seed(3);
    for (int i = 0; i < 40; i++) {
        Synthesizer maker = {
            .store = store, .random = random, .defective = 0.02, .widen = i == 35 ? 0.05 : 0};
        g_autofree char *code = g_strdup_printf("%d", i);
        for (int m = 0; m < MEASURES; m++)
            maker.shift[m] = g_rand_double_range(random, -0.01, 0.01) +
                             (m == MEASURE_IDD && i / 2 == 15 ? 0.15 : 0);
        Lot lot = synthetic_lot(&maker, &part, code, "East", 150);
        synthetic_finish_lot(&maker, &part, &lot, i);
    }
    return path;
}

static void test_drift_flags_only_the_changed_lots(void)
{
    const char *path = snapshot_copy(with_drift);
    g_autoptr(Run) drift = run_oledqc("drift", "--json", "--db", path, NULL);
    g_assert_cmpuint(json_array_size(drift->json), ==, 2 * 2 + 13);
    for (size_t i = 0; i < json_array_size(drift->json); i++) {
        const json_t *row = json_array_get(drift->json, i);
        g_autofree char *what =
            g_strjoin(" ", text_at(row, "lot"), text_at(row, "cause"), text_at(row, "name"), NULL);
        g_assert_true(g_regex_match_simple("^3[01] higher idd$|^35 ", what, 0, 0));
    }
}

static void test_lot_shows_its_drift_warning(void)
{
    const char *path = snapshot_copy(with_drift);
    g_autoptr(Run) shown = run_oledqc("lots", "show", "31", "--db", path, NULL);
    assert_holds(shown->out, "Warning: idd (pump) is inside its limits but higher");
    g_autoptr(Run) mixed = run_oledqc("lots", "show", "35", "--db", path, NULL);
    assert_holds(mixed->out, "more spread than in earlier lots: SD ");
}

static void test_control_chart_finds_broken_rules_by_moving_range(void)
{
    const char *path = snapshot_copy(with_drift);
    g_autoptr(Run) chart = run_oledqc("control", "--measure", "idd", "--json", "--db", path, NULL);
    assert_holds(text_at(chart->json, "30.rules"), "1");
    assert_holds(text_at(chart->json, "31.rules"), "1, 2");
    assert_holds(text_at(chart->json, "35.rules"), "spread");
    double ranges = 0;
    for (size_t i = 1; i < 40; i++)
        ranges += fabs(number_at(json_array_get(chart->json, i), "mean") -
                       number_at(json_array_get(chart->json, i - 1), "mean"));
    g_assert_cmpfloat_with_epsilon(
        (number_at(chart->json, "0.ucl") - number_at(chart->json, "0.centre")) / (ranges / 39),
        2.66, 0.001);
}

/* A reader holds its transaction open for the whole of a lot, and keeps its view. */
static void test_reader_does_not_block_an_inspection(void)
{
    const char *db = snapshot_copy(with_history);
    const Query query = {.filter = {.submission = 1}, .by = BY_LOT, .measure = NOWHERE};
    g_autoptr(Store) store = store_open(db, false, NULL);
    store_begin(store, false);
    g_autoptr(Sheet) before = query_run(query_yield, store, &query, NULL);
    g_autoptr(Run) run = run_oledqc("inspect", "--db", db, "--part", "GDOA0069W", "--lot", "new",
                                    "--quantity", "3", "--camera", "none", NULL);
    g_autoptr(Sheet) during = query_run(query_yield, store, &query, NULL);
    g_assert_true(store_end(store, true, NULL));
    g_assert_cmpint(run->status, ==, 0);
    g_autoptr(Sheet) after = query_run(query_yield, store, &query, NULL);
    g_assert_cmpint(during->rows, ==, before->rows);
    g_assert_cmpint(after->rows, ==, before->rows + 1);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_assert_true(part_find("GDOA0069W", &part, NULL));
    g_test_add_func("/queries/answers-agree-with-the-rows", test_answers_agree_with_the_rows);
    g_test_add_func("/queries/views-agree-with-the-attempts", test_views_agree_with_the_attempts);
    g_test_add_func("/queries/each-query-prints-text-and-csv", test_each_query_prints_text_and_csv);
    g_test_add_func("/queries/yield-groups-by-month", test_yield_groups_by_month);
    g_test_add_func("/queries/wrong-filters-are-refused", test_wrong_filters_are_refused);
    g_test_add_func("/queries/drift-flags-only-the-changed-lots",
                    test_drift_flags_only_the_changed_lots);
    g_test_add_func("/queries/lot-shows-its-drift-warning", test_lot_shows_its_drift_warning);
    g_test_add_func("/queries/control-chart-finds-broken-rules-by-moving-range",
                    test_control_chart_finds_broken_rules_by_moving_range);
    g_test_add_func("/queries/reader-does-not-block-an-inspection",
                    test_reader_does_not_block_an_inspection);
    return g_test_run();
}

/* The answers from the sums, against the same worked out from the rows of the SQL views. */
#include "reports/queries/queries.h"
#include "reports/queries/statistics.h"
#include "station/lot/qa_actions.h"
#include "tests/support/made.h"
#include "tests/support/run.h"

#include <math.h>

static const char *db;
static Part part;

/* Twelve lots over four months, each on two days, with retests and void attempts among them. */
static void make_history(void)
{
    db = scratch_path("lots.db");
    g_autoptr(Store) store = store_open(db, true, NULL);
    g_autoptr(GRand) random = g_rand_new_with_seed(7);
    Maker maker = {.store = store, .random = random, .defective = 0.15};
    for (int i = 0; i < 12; i++) {
        g_autofree char *code = g_strdup_printf("L%02d", i);
        maker.shift[MEASURE_IBAT] = 0.01 * (i % 3);
        Lot lot = made_lot(&maker, &part, code, i % 2 ? "East" : "West", 150);
        for (uint32_t k = 0; k < 12; k++) {
            Unit unit = made_unit(&maker, &part, k % 8 + 1, 10 * i);
            g_assert_true(store_add_unit(store, &lot, &part, true, &unit, NULL));
        }
        for (uint32_t sample = 1; sample <= 2; sample++)
            g_assert_true(
                qa_void(&(QaSignature){store, "QA 1", "a test"}, &lot, sample, sample, NULL));
        made_finish(&maker, &part, &lot, 10 * i + 1);
    }
}

static void expect_close(const json_t *row, const char *key, const char *select, const char *where)
{
    g_autofree char *sql = g_strconcat(select, " ", where, NULL);
    const double expected = made_ask(db, sql);
    if (!(fabs(number_at(row, key) - expected) <= 1e-8 * fabs(expected)))
        g_error("%s is %.12g, but %.12g by %s", key, number_at(row, key), expected, sql);
}

static void test_against_the_rows(void)
{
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
        expect_close(yield->json, "0.tested", "SELECT count(*)", units);
        expect_close(yield->json, "0.yield", "SELECT avg(passed_first)", units);
        expect_close(yield->json, "0.final_yield", "SELECT avg(verdict = 'pass')", units);
        expect_close(yield->json, "0.dppm", "SELECT round(1e6 * avg(verdict = 'fail'))", units);
        expect_close(pareto->json, "0.units", "SELECT count(DISTINCT lot || '/' || sample)", top);
        expect_close(capability->json, "0.mean", "SELECT mean", values);
        expect_close(capability->json, "0.ppk",
                     "SELECT (max - mean) / 3 / sqrt(sum(pow(value - mean, 2)) / (count(*) - 1))",
                     values);
        expect_close(
            capability->json, "0.cpk",
            "SELECT (max - mean) / 3 / sqrt(sum(pow(value - day_mean, 2)) / sum(1 - 1.0 / day_n))",
            values);
        g_autofree char *bin = g_strdup_printf("SELECT sum(value >= %.12g AND value < %.12g)",
                                               number_at(histogram->json, "2.from"),
                                               number_at(histogram->json, "2.to"));
        expect_close(histogram->json, "2.count", bin, values);
        json_auto_t *totals = json_object();
        double binned = 0, placed = 0;
        for (size_t k = 0; k < json_array_size(histogram->json); k++)
            binned += number_at(json_array_get(histogram->json, k), "count");
        for (size_t k = 0; k < json_array_size(map->json); k++)
            placed += number_at(json_array_get(map->json, k), "units");
        json_object_update_new(totals, json_pack("{sf sf}", "binned", binned, "placed", placed));
        expect_close(totals, "binned", "SELECT count(*)", values);
        expect_close(
            totals, "placed",
            "SELECT count(DISTINCT lot || '/' || sample || '/' || row || '/' || coalesce(col, ''))",
            defects);
    }
    /* The views themselves, against the attempts. */
    g_assert_cmpint(made_ask(db, "SELECT sum(passed_first) FROM daily_yield"), ==,
                    made_ask(db, "SELECT sum(verdict = 'pass') FROM attempts WHERE attempt = 1"));
    g_assert_cmpint(
        made_ask(db, "SELECT sum(failed) FROM lot_results"), ==,
        made_ask(db, "SELECT count(DISTINCT lot_id * 1000 + sample) FROM attempts WHERE verdict = "
                     "'fail' AND NOT (sample <= 2 AND attempt = sample)"));
    g_assert_cmpint(made_ask(db, "SELECT count(DISTINCT lot) FROM class_results WHERE found >= re"),
                    ==, made_ask(db, "SELECT count(*) FROM lot_results WHERE status = 'rejected'"));
    g_assert_cmpint(made_ask(db, "SELECT count(*) FROM audit_trail WHERE action = 'void'"), ==, 24);
}

static void test_every_form(void)
{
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
    g_autoptr(Run) months = run_oledqc("yield", "--by", "month", "--json", "--db", db, NULL);
    g_assert_cmpstr(text_at(months->json, "3.key"), ==, "2024-04");
    static const char *const slips[] = {"--lot=none", "--part=none", "--until=soon", "--by=year",
                                        "--submission=0"};
    for (size_t i = 0; i < G_N_ELEMENTS(slips); i++) {
        g_autoptr(Run) run = run_oledqc("yield", slips[i], "--db", db, NULL);
        g_assert_cmpint(run->status, ==, 2);
    }
}

static void test_formulas(void)
{
    /* Newcombe's examples (Statistics in Medicine, 1998). */
    const Share some = statistics_share(81, 263), none = statistics_share(0, 20);
    g_assert_cmpfloat_with_epsilon(some.low, 0.2553, 5e-5);
    g_assert_cmpfloat_with_epsilon(some.high, 0.3662, 5e-5);
    g_assert_true(none.low == 0 && fabs(none.high - 0.1611) < 5e-5);
    /* 9, 10 and 11. */
    ReadingSum sum = {
        .kind = {.min = 4, .max = NAN}, .all = {3, 30, 302}, .groups = 1, .lumped = 300};
    g_assert_cmpfloat(statistics_capability(&sum).cpk, ==, 2);
    sum.kind.max = 13;
    g_assert_cmpfloat(statistics_capability(&sum).ppk, ==, 1);
    sum.all.squares = 300;
    g_assert_true(isnan(statistics_capability(&sum).cpk));
    static const struct {
        uint32_t broken;
        double points[8];
    } cases[] = {{1, {0, 0, 0, 0, 0, 0, 0, -3.1}},
                 {0, {0, 0, 0, 0, 0, 0, 0, 3}},
                 {2, {0, 0, 0, 0, 0, 2.1, -1, 2.1}},
                 {0, {0, 0, 0, 0, 2.1, 0, -2.1, 2.1}},
                 {4, {0, 0, 0, 1.1, 1.1, 0, 1.1, 1.1}},
                 {0, {0, 0, 1.1, 1.1, 0, 0, 1.1, 1.1}},
                 {8, {-.1, -.1, -.1, -.1, -.1, -.1, -.1, -.1}},
                 {0, {.1, -.1, -.1, -.1, -.1, -.1, -.1, -.1}}};
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++)
        g_assert_cmpuint(statistics_rules(cases[i].points, 8), ==, cases[i].broken);
}

/* Lots 30 and 31 draw 15 % more IDD, and lot 35 is mixed. No other of 13 x 40 series is flagged. */
static void test_drift_and_control(void)
{
    const char *path = scratch_path("drift.db");
    g_autoptr(Store) store = store_open(path, true, NULL);
    g_autoptr(GRand) random = g_rand_new_with_seed(3);
    for (int i = 0; i < 40; i++) {
        Maker maker = {
            .store = store, .random = random, .defective = 0.02, .widen = i == 35 ? 0.05 : 0};
        g_autofree char *code = g_strdup_printf("%d", i);
        for (int m = 0; m < MEASURES; m++)
            maker.shift[m] = g_rand_double_range(random, -0.01, 0.01) +
                             (m == MEASURE_IDD && i / 2 == 15 ? 0.15 : 0);
        Lot lot = made_lot(&maker, &part, code, "East", 150);
        made_finish(&maker, &part, &lot, i);
    }
    g_autoptr(Run) drift = run_oledqc("drift", "--json", "--db", path, NULL);
    g_assert_cmpuint(json_array_size(drift->json), ==, 2 * 2 + 13);
    for (size_t i = 0; i < json_array_size(drift->json); i++) {
        const json_t *row = json_array_get(drift->json, i);
        g_autofree char *what =
            g_strjoin(" ", text_at(row, "lot"), text_at(row, "cause"), text_at(row, "name"), NULL);
        g_assert_true(g_regex_match_simple("^3[01] higher idd$|^35 ", what, 0, 0));
    }
    g_autoptr(Run) shown = run_oledqc("lots", "show", "31", "--db", path, NULL);
    assert_holds(shown->out, "Warning: idd (pump) is inside its limits but higher");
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
static void test_query_holds_up_nothing(void)
{
    const Query query = {{.submission = 1}, BY_LOT, NOWHERE};
    g_autoptr(Store) store = store_open(db, false, NULL);
    store_begin(store, false);
    g_autoptr(Sheet) before = query_run(query_yield, store, &query, NULL);
    g_autoptr(Run) run = run_oledqc("inspect", "--db", db, "--part", "GDOA0069W", "--lot", "new",
                                    "--quantity", "3", "--camera", "none", NULL);
    g_autoptr(Sheet) during = query_run(query_yield, store, &query, NULL);
    g_assert_true(store_end(store, true, NULL) && run->status == 0);
    g_autoptr(Sheet) after = query_run(query_yield, store, &query, NULL);
    g_assert_true(during->rows == before->rows && after->rows == before->rows + 1);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_assert_true(part_find("GDOA0069W", &part, NULL));
    make_history();
    g_test_add_func("/questions/against-the-rows", test_against_the_rows);
    g_test_add_func("/questions/every-form", test_every_form);
    g_test_add_func("/questions/formulas", test_formulas);
    g_test_add_func("/questions/drift-and-control", test_drift_and_control);
    g_test_add_func("/questions/query-holds-up-nothing", test_query_holds_up_nothing);
    return g_test_run();
}

/* Times QA's questions over a million units, and compares them with a plain GROUP BY over the
 * rows. */
#include "reports/queries/queries.h"
#include "station/lot/status.h"
#include "tests/support/run.h"
#include "tests/support/synthetic.h"

#include <gsl/gsl_statistics_double.h>
#include <math.h>
#include <sqlite3.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

/* These are the targets. */
#define MIN_SPEED_UP 20
#define MAX_MEGABYTES 64
/* Storing a unit may take this many times as long in the large database as in a small one. The
 * disk's own timing scatters by about a tenth. */
#define MAX_GROWTH 1.25

/* One question, asked through the station's sums and again in plain SQL. */
typedef struct {
    const char *command, *by;
    QueryFunction question;
    const char *key, *figures[2]; /* These columns of the sheet are compared. */
    const char *plain;            /* It gives the same three columns and rows, in the same order. */
} Race;

static const Race races[] = {
    {.command = "yield",
     .by = "lot",
     .question = query_yield,
     .key = "key",
     .figures = {"tested", "passed_first"},
     .plain = "SELECT lot, count(*), sum(verdict = 'pass')"
              " FROM attempts"
              " JOIN lots l ON l.id = lot_id"
              " GROUP BY lot"
              " ORDER BY lot"},
    {.command = "yield",
     .by = "part",
     .question = query_yield,
     .key = "key",
     .figures = {"tested", "passed_first"},
     .plain = "SELECT part, count(*), sum(verdict = 'pass')"
              " FROM attempts"
              " JOIN lots l ON l.id = lot_id"
              " GROUP BY part"
              " ORDER BY part"},
    {.command = "pareto",
     .by = "all",
     .question = query_pareto,
     .key = "kind",
     .figures = {"units", "units"},
     .plain = "SELECT kind, count(DISTINCT attempt_id) AS units, count(DISTINCT attempt_id)"
              " FROM findings"
              " JOIN attempts a ON a.id = attempt_id"
              " JOIN lots l ON l.id = lot_id"
              " WHERE submission = 1 AND class <> 'acceptable'"
              " GROUP BY kind, class"
              " ORDER BY units DESC"},
    {.command = "capability",
     .by = "all",
     .question = query_capability,
     .key = "name",
     .figures = {"cpk", "ppk"},
     .plain =
         "WITH by_lot AS ("
         "   SELECT part, mode, name, min, max,"
         "     count(*) AS n, sum(value) AS total, sum(value * value) AS squares"
         "   FROM readings"
         "   JOIN attempts a ON a.id = attempt_id"
         "   JOIN lots l ON l.id = lot_id"
         "   GROUP BY lot_id, mode, name),"
         " by_part AS ("
         "   SELECT part, mode, name, min, max, count(*) AS lots, sum(n) AS n,"
         "     sum(total) / sum(n) AS mean, sum(squares) AS squares,"
         "     sum(total * total / n) AS lumped"
         "   FROM by_lot"
         "   GROUP BY part, mode, name),"
         " with_margin AS ("
         "   SELECT part, mode, name, lots, n, mean, squares, lumped,"
         "     min(coalesce(max - mean, mean - min), coalesce(mean - min, max - mean)) AS margin"
         "   FROM by_part)"
         " SELECT name,"
         "   margin / 3 / sqrt((squares - lumped) / (n - lots)) AS cpk,"
         "   margin / 3 / sqrt((squares - n * mean * mean) / (n - 1)) AS ppk"
         " FROM with_margin"
         " ORDER BY part, mode DESC, name"},
};

static bool figure_agrees(sqlite3_stmt *row, int column, double ours)
{
    if (sqlite3_column_type(row, column) == SQLITE_NULL)
        return isnan(ours);
    return fabs(sqlite3_column_double(row, column) - ours) <= 1e-7 * fabs(ours);
}

static bool agrees(sqlite3_stmt *row, const Sheet *sheet, guint at, const Race *race)
{
    if (at >= sheet->rows)
        return false;
    const char *key = (const char *)sqlite3_column_text(row, 0);
    if (g_strcmp0(key, sheet_at(sheet, at, race->key)->text) != 0)
        return false;
    return figure_agrees(row, 1, sheet_at(sheet, at, race->figures[0])->number) &&
           figure_agrees(row, 2, sheet_at(sheet, at, race->figures[1])->number);
}

/* Returns the peak memory of the command that answers the question, or NAN if it fails. */
static double megabytes_of(const char *database, const Race *race)
{
    const char *program = g_getenv("OLEDQC");
    const pid_t child = fork();
    if (child == 0) {
        if (program && freopen("/dev/null", "w", stdout))
            execl(program, program, race->command, "--by", race->by, "--json", "--db", database,
                  NULL);
        _exit(1);
    }
    struct rusage usage;
    int status = 1;
    wait4(child, &status, 0, &usage);
    return status == 0 ? (double)usage.ru_maxrss / 1024 : NAN;
}

/* Each side opens the database afresh, and takes its best of three unless it is slow. */
static bool run_race(const char *database, const Race *race, double megabytes)
{
    const Query query = {{.submission = 1}, name_index(grouping_names, race->by), NOWHERE};
    g_autoptr(GTimer) timer = g_timer_new();
    double ours = INFINITY, plain = INFINITY;
    bool equal = true;
    for (int round = 0; round < 3 && (round == 0 || plain < 5); round++) {
        g_autoptr(Store) store = store_open(database, false, NULL);
        g_timer_start(timer);
        g_autoptr(Sheet) sheet = query_run(race->question, store, &query, NULL);
        ours = fmin(ours, g_timer_elapsed(timer, NULL));
        sqlite3 *db = NULL;
        sqlite3_stmt *row = NULL;
        sqlite3_open(database, &db);
        sqlite3_prepare_v2(db, race->plain, -1, &row, NULL);
        g_timer_start(timer);
        guint rows = 0;
        while (sqlite3_step(row) == SQLITE_ROW)
            equal &= agrees(row, sheet, rows++, race);
        plain = fmin(plain, g_timer_elapsed(timer, NULL));
        equal &= rows > 0 && rows == sheet->rows;
        sqlite3_finalize(row);
        sqlite3_close(db);
    }
    printf("million %-10s by %-4s %7.2f ms, %5.0f times faster than GROUP BY (target %d), %s "
           "results; the command takes %.0f MB (%d)\n",
           race->command, race->by, 1e3 * ours, plain / ours, MIN_SPEED_UP,
           equal ? "equal" : "DIFFERENT", megabytes, MAX_MEGABYTES);
    return equal && plain / ours >= MIN_SPEED_UP && megabytes < MAX_MEGABYTES;
}

/* Stores units as the station does: each in its own synced transaction, in which the lot is also
 * judged. The two databases take turns, so that both meet the same state of the disk. */
static bool race_storing(const char *const databases[2])
{
    enum {
        UNITS = 500
    };
    static double seconds[2][UNITS];
    Part part;
    g_assert_true(part_find("QG-2864KSWEG01", &part, NULL));
    g_autoptr(GRand) random = g_rand_new_with_seed(2);
    g_autofree char *code = g_uuid_string_random();
    g_autoptr(GTimer) timer = g_timer_new();
    Synthesizer makers[2];
    Lot lots[2];
    for (int i = 0; i < 2; i++) {
        makers[i] = (Synthesizer){
            .store = store_open(databases[i], true, NULL), .random = random, .defective = 0.01};
        lots[i] = synthetic_lot(&makers[i], &part, code, "North", 100000);
    }
    for (int k = 0; k < 2 * UNITS; k++) {
        Store *store = makers[k % 2].store;
        Unit unit = synthetic_unit(&makers[k % 2], &part, k / 2 + 1, 1080);
        g_timer_start(timer);
        store_begin(store, true);
        g_assert_true(
            store_end(store,
                      store_add_unit(store, &lots[k % 2], &part, false, &unit, NULL) &&
                          lot_update_status(store, &lots[k % 2], false, "Line 1", "finished", NULL),
                      NULL));
        seconds[k % 2][k / 2] = g_timer_elapsed(timer, NULL);
    }
    const double small = gsl_stats_median(seconds[0], 1, UNITS),
                 large = gsl_stats_median(seconds[1], 1, UNITS);
    printf(
        "million storing a unit takes %.2f ms, %.2f times as long as among 1,000 (target %.2f)\n",
        1e3 * large, large / small, MAX_GROWTH);
    store_close(makers[0].store);
    store_close(makers[1].store);
    return large / small <= MAX_GROWTH;
}

int main(void)
{
    remove(synthetic_database(1000));
    const char *const databases[] = {synthetic_database(1000), synthetic_database(1000000)};
    double megabytes[G_N_ELEMENTS(races)];
    /* Memory is measured first, because a child's peak includes what its parent held at the
     * fork. */
    for (size_t i = 0; i < G_N_ELEMENTS(races); i++)
        megabytes[i] = megabytes_of(databases[1], &races[i]);
    bool met = true;
    for (size_t i = 0; i < G_N_ELEMENTS(races); i++)
        met &= run_race(databases[1], &races[i], megabytes[i]);
    met &= race_storing(databases);
    return met ? EXIT_SUCCESS : EXIT_FAILURE;
}

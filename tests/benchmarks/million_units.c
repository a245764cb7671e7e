/* QA's questions over a million units, against a plain GROUP BY over the raw rows. */
#include "reports/queries/queries.h"
#include "station/lot/status.h"
#include "tests/support/made.h"
#include "tests/support/run.h"

#include <gsl/gsl_statistics_double.h>
#include <math.h>
#include <sqlite3.h>
#include <stdio.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#define LEAST_SPEED_UP 20
#define MOST_MEGABYTES 64
#define MOST_GROWTH 1.25 /* of the cost of storing; the disk's own scatter is about a tenth */

/* The plain query gives the sheet's rows in the sheet's order: a key, and then two figures. */
typedef struct {
    const char *command, *by;
    QueryFunction question;
    const char *key, *figures[2], *plain;
} Race;

static const Race races[] = {
    {"yield",
     "lot",
     query_yield,
     "key",
     {"tested", "passed_first"},
     "SELECT lot, count(*), sum(verdict = 'pass') FROM attempts JOIN lots l ON l.id = lot_id GROUP "
     "BY lot ORDER BY lot"},
    {"yield",
     "part",
     query_yield,
     "key",
     {"tested", "passed_first"},
     "SELECT part, count(*), sum(verdict = 'pass') FROM attempts JOIN lots l ON l.id = lot_id "
     "GROUP BY part ORDER BY part"},
    {"pareto",
     "all",
     query_pareto,
     "kind",
     {"units", "units"},
     "SELECT kind, count(DISTINCT attempt_id), count(DISTINCT attempt_id) FROM findings JOIN "
     "attempts a ON a.id = attempt_id"
     " JOIN lots l ON l.id = lot_id WHERE submission = 1 AND class <> 'acceptable' GROUP BY kind, "
     "class ORDER BY 2 DESC"},
    {"capability",
     "all",
     query_capability,
     "name",
     {"cpk", "ppk"},
     "SELECT name, room / 3 / sqrt((squares - lumped) / (n - lots)), room / 3 / sqrt((squares - n "
     "* mean * mean) / (n - 1))"
     " FROM (SELECT *, min(coalesce(max - mean, mean - min), coalesce(mean - min, max - mean)) AS "
     "room FROM (SELECT part, mode,"
     " name, min, max, count(*) AS lots, sum(n) AS n, sum(total) / sum(n) AS mean, sum(squares) AS "
     "squares,"
     " sum(total * total / n) AS lumped FROM (SELECT part, mode, name, min, max, count(*) AS n, "
     "sum(value) AS total,"
     " sum(value * value) AS squares FROM readings JOIN attempts a ON a.id = attempt_id JOIN lots "
     "l ON l.id = lot_id"
     " GROUP BY lot_id, mode, name) GROUP BY part, mode, name)) ORDER BY part, mode DESC, name"}};

static bool agrees(sqlite3_stmt *row, const Sheet *sheet, guint at, const Race *race)
{
    bool same = at < sheet->rows && g_strcmp0((const char *)sqlite3_column_text(row, 0),
                                              sheet_at(sheet, at, race->key)->text) == 0;
    for (int i = 0; i < 2 && same; i++) {
        const double ours = sheet_at(sheet, at, race->figures[i])->number;
        same = sqlite3_column_type(row, i + 1) == SQLITE_NULL
                   ? isnan(ours)
                   : fabs(sqlite3_column_double(row, i + 1) - ours) <= 1e-7 * fabs(ours);
    }
    return same;
}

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
           race->command, race->by, 1e3 * ours, plain / ours, LEAST_SPEED_UP,
           equal ? "equal" : "DIFFERENT", megabytes, MOST_MEGABYTES);
    return equal && plain / ours >= LEAST_SPEED_UP && megabytes < MOST_MEGABYTES;
}

/* As the station does it: one synced transaction a unit, with the lot judged in it. The two
 * databases take turns, so that both meet the same disk. */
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
    Maker makers[2];
    Lot lots[2];
    for (int i = 0; i < 2; i++) {
        makers[i] = (Maker){
            .store = store_open(databases[i], true, NULL), .random = random, .defective = 0.01};
        lots[i] = made_lot(&makers[i], &part, code, "North", 100000);
    }
    for (int k = 0; k < 2 * UNITS; k++) {
        Store *store = makers[k % 2].store;
        Unit unit = made_unit(&makers[k % 2], &part, k / 2 + 1, 1080);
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
        1e3 * large, large / small, MOST_GROWTH);
    store_close(makers[0].store);
    store_close(makers[1].store);
    return large / small <= MOST_GROWTH;
}

int main(void)
{
    remove(made_database(1000));
    const char *const databases[] = {made_database(1000), made_database(1000000)};
    double megabytes[G_N_ELEMENTS(races)];
    /* First, since a child's peak counts what its parent held when it forked. */
    for (size_t i = 0; i < G_N_ELEMENTS(races); i++)
        megabytes[i] = megabytes_of(databases[1], &races[i]);
    bool met = true;
    for (size_t i = 0; i < G_N_ELEMENTS(races); i++)
        met &= run_race(databases[1], &races[i], megabytes[i]);
    return !(race_storing(databases) && met);
}

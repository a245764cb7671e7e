#include "tests/support/disk_sweep.h"

#include "db/backup/backup.h"
#include "db/store.h"
#include "station/lot/inspection.h"
#include "station/sim/sim_rig.h"
#include "tests/support/db_files.h"
#include "tests/support/disk.h"
#include "tests/support/run.h"
#include "tests/support/synthetic.h"

/* One run of the work under test, with one failure of the disk. */
typedef struct {
    int call; /* This call fails. It is NO_FAILURE in the first trial, which is the reference. */
    DiskFault fault;
    bool lasting;
    const char *model;          /* The work starts from a copy of this database, if it needs one. */
    const char *before, *after; /* The reference trial sets these states of the database. */
    char where[96];             /* This describes the failure for messages. */
    DiskTally tally;
} Trial;

#define NO_FAILURE (-1)

static bool is_reference(const Trial *trial)
{
    return trial->call == NO_FAILURE;
}

static void require(const Trial *trial, bool holds, const char *what)
{
    if (!holds)
        g_error("%s: %s", trial->where, what);
}

static void break_disk(const Trial *trial)
{
    disk_fail(trial->call, trial->fault, trial->lasting);
}

static void repair_disk(Trial *trial, const GError *error)
{
    const DiskLog log = disk_log();
    disk_repair();
    if (is_reference(trial)) {
        g_assert_cmpint(log.failed, ==, 0);
        g_assert_no_error(error);
        trial->tally.calls = log.calls;
        return;
    }
    require(trial, log.failed > 0, "the failure never came");
    trial->tally.trials++;
    if (error) {
        require(trial, g_error_matches(error, STORE_ERROR, STORE_ERROR_IO), error->message);
        trial->tally.stopped++;
    }
}

/* `state` is an interned string. */
static void expect_end(Trial *trial, const char *state)
{
    if (is_reference(trial))
        trial->after = state;
    require(trial, state == trial->after, "the result differs from that on a healthy disk");
}

static DiskTally sweep(void (*run_trial)(Trial *), const char *model, int stride, uint32_t seed)
{
    static const struct {
        DiskFault fault;
        bool lasting;
        const char *name;
    } ways[] = {{DISK_FULL, false, "disk full at"},
                {DISK_FULL, true, "disk full from"},
                {DISK_IO_ERROR, false, "I/O error at"},
                {DISK_IO_ERROR, true, "I/O error from"}};
    g_autoptr(GRand) random = g_rand_new_with_seed(seed);
    Trial trial = {.call = NO_FAILURE, .model = model, .where = "on a healthy disk"};
    run_trial(&trial);
    for (size_t way = 0; way < G_N_ELEMENTS(ways); way++) {
        trial.fault = ways[way].fault;
        trial.lasting = ways[way].lasting;
        const int first_call = g_rand_int_range(random, 0, MIN(stride, trial.tally.calls));
        for (trial.call = first_call; trial.call < trial.tally.calls; trial.call += stride) {
            g_snprintf(trial.where, sizeof trial.where, "%s call %d", ways[way].name, trial.call);
            run_trial(&trial);
        }
    }
    return trial.tally;
}

/* Inspects a lot as `oledqc inspect` does. For each verdict that the operator would see, it adds a
 * query to `shown` that counts the stored attempts with that verdict. */
static void inspect(const Trial *trial, const char *database, GPtrArray *shown, GError **error)
{
    static const char *const faults[] = {"1:empty", "2:missing-row=2", NULL};
    const Settings settings = {.fixture = "sim", .exposure_scans = 10, .database = database};
    const LotRequest request = {.code = "L", .part = "GDOA0069W", .quantity = 3};
    g_auto(Inspection) inspection = {0};
    if (!inspection_prepare(&inspection, &settings, &request, error) ||
        !inspection_begin(&inspection, error))
        return;
    for (bool is_retest = false; inspection.lot.status == LOT_OPEN;) {
        const uint32_t sample = inspection.lot.tested + 1;
        g_auto(Unit) unit = {0};
        Findings seen = {0};
        g_assert_true(sim_seat_sample(&inspection.rig, inspection.lot.code, sample, faults,
                                      is_retest, &seen, NULL));
        if (!inspection_test(&inspection, sample, &(Operator){.seen = &seen}, &unit, error)) {
            require(trial, unit.verdict == VERDICT_RETEST && inspection.lot.status == LOT_OPEN,
                    "a verdict came with the error");
            return;
        }
        require(trial, disk_log().unsynced == 0, "a verdict came before its sync");
        require(trial, !is_retest || unit.verdict != VERDICT_RETEST, unit.cause);
        g_ptr_array_add(shown,
                        g_strdup_printf("SELECT count(*) FROM attempts WHERE sample = %u AND "
                                        "attempt = %u AND verdict = '%s'",
                                        sample, unit.attempt, verdict_names[unit.verdict]));
        is_retest = unit.verdict == VERDICT_RETEST;
    }
}

static void run_lot_trial(Trial *trial)
{
    const char *database = scratch_path("lots.db");
    g_autoptr(GPtrArray) shown = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GError) error = NULL;
    break_disk(trial);
    inspect(trial, database, shown, &error);
    repair_disk(trial, error);
    db_file_check(database, trial->where);
    for (guint i = 0; i < shown->len; i++)
        require(trial, sqlite_number(database, shown->pdata[i]) == 1, "a verdict has no record");
    if (sqlite_number(database, "SELECT count(*) FROM attempts") > shown->len)
        trial->tally.unshown++;
    g_clear_error(&error);
    inspect(trial, database, shown, &error);
    g_assert_no_error(error);
    db_file_check(database, trial->where);
    expect_end(trial, db_file_summary(database));
    db_file_remove(database);
}

static void open_and_close(const char *database, GError **error)
{
    Store *store = store_open(database, true, error);
    if (store)
        store_close(store);
}

static void run_migration_trial(Trial *trial)
{
    const char *database = db_file_copy(trial->model);
    g_autoptr(GError) error = NULL;
    if (is_reference(trial))
        trial->before = db_file_hash(database);
    break_disk(trial);
    open_and_close(database, &error);
    repair_disk(trial, error);
    const char *state = db_file_hash(database);
    const bool migrated = state != trial->before;
    if (migrated)
        expect_end(trial, state);
    require(trial, migrated || error, "it is neither migrated nor refused");
    if (migrated && error)
        trial->tally.unshown++;
    g_auto(GStrv) left = db_files_beside(database, ".format");
    require(trial, !migrated || left[0], "it is migrated without a backup");
    g_clear_error(&error);
    open_and_close(database, &error);
    g_assert_no_error(error);
    expect_end(trial, db_file_hash(database));
    g_auto(GStrv) backups = db_files_beside(database, ".format");
    require(trial, g_strv_length(backups) == 1, "there is not just one backup");
    require(trial, db_file_hash(backups[0]) == trial->before, "the backup is not whole");
    db_file_remove(database);
}

static void run_restore_trial(Trial *trial)
{
    const char *source = db_file_copy(trial->model), *backup = scratch_path("backup.db"),
               *database = scratch_path("lots.db");
    g_autoptr(GError) error = NULL;
    g_auto(Backup) made = {0}, restored = {0};
    open_and_close(database, NULL);
    if (is_reference(trial))
        trial->before = db_file_hash(database);
    break_disk(trial);
    const bool backed_up = backup_make(source, backup, &made, &error);
    const bool done = backed_up && backup_restore(backup, database, &restored, &error);
    repair_disk(trial, error);
    /* A log that could not be copied into its database is kept beside it. */
    g_auto(GStrv) backups = db_files_beside(backup, ""), others = db_files_beside(database, "."),
                  logs = db_files_beside(done ? restored.file : backup, "-");
    const guint kept_databases = done ? 1 : 0;
    require(trial, g_strv_length(backups) == (backed_up ? 1 : 0),
            "a backup is missing or left over");
    require(trial, g_strv_length(others) == kept_databases + g_strv_length(logs),
            "a file beside the database is missing or left over");
    require(trial, !backed_up || db_file_hash(backup) == db_file_hash(source),
            "the backup is not whole");
    require(trial, db_file_hash(done ? restored.file : database) == trial->before,
            "the replaced database has changed");
    if (done)
        expect_end(trial, db_file_hash(database));
    db_file_remove(source);
    db_file_remove(backup);
    db_file_remove(database);
}

DiskTally disk_sweep_lot(int stride, uint32_t seed)
{
    return sweep(run_lot_trial, NULL, stride, seed);
}

DiskTally disk_sweep_migration(const char *old, int stride, uint32_t seed)
{
    return sweep(run_migration_trial, old, stride, seed);
}

DiskTally disk_sweep_restore(int stride, uint32_t seed)
{
    const char *model = scratch_path("model.db");
    g_autoptr(GPtrArray) shown = g_ptr_array_new_with_free_func(g_free);
    disk_repair();
    inspect(&(Trial){0}, model, shown, NULL);
    g_assert_cmpuint(shown->len, >, 0);
    return sweep(run_restore_trial, model, stride, seed);
}

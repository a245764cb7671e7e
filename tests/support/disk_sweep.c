#include "tests/support/disk_sweep.h"

#include "db/backup/backup.h"
#include "station/lot/inspection.h"
#include "station/sim/sim_rig.h"
#include "tests/support/disk.h"
#include "tests/support/ledger.h"
#include "tests/support/made.h"
#include "tests/support/run.h"

typedef struct {
    int call; /* -1 on a sound disk, which sets `before` and `after` */
    DiskTrouble trouble;
    bool lasting;
    const char *model, *before, *after;
    char where[96];
    DiskTally tally;
} Trial;

static void require(const Trial *t, bool holds, const char *what)
{
    if (!holds)
        g_error("%s: %s", t->where, what);
}

static void break_disk(const Trial *t)
{
    disk_fail(t->call, t->trouble, t->lasting);
}

static void mend_disk(Trial *t, const GError *error)
{
    const DiskLog log = disk_log();
    disk_mend();
    require(t, (log.failed > 0) == (t->call >= 0), "the failure never came");
    if (error)
        require(t, t->call >= 0 && g_error_matches(error, STORE_ERROR, STORE_ERROR_IO),
                error->message);
    t->tally.calls = t->call < 0 ? log.calls : t->tally.calls;
    t->tally.trials += t->call >= 0;
    t->tally.stopped += error != NULL;
}

static void expect_end(Trial *t, const char *state)
{
    t->after = t->call < 0 ? state : t->after;
    require(t, state == t->after, "it ends otherwise than on a sound disk");
}

static DiskTally sweep(void (*try_one)(Trial *), const char *model, int stride, uint32_t seed)
{
    g_autoptr(GRand) chance = g_rand_new_with_seed(seed);
    Trial t = {.call = -1, .model = model, .where = "on a sound disk"};
    try_one(&t);
    for (int way = 0; way < 2 * DISK_TROUBLES; way++) {
        t.trouble = way / 2;
        t.lasting = way % 2;
        for (t.call = g_rand_int_range(chance, 0, MIN(stride, t.tally.calls));
             t.call < t.tally.calls; t.call += stride) {
            g_snprintf(t.where, sizeof t.where, "%s %s call %d",
                       t.trouble == DISK_FULL ? "disk full" : "I/O error",
                       t.lasting ? "from" : "at", t.call);
            try_one(&t);
        }
    }
    return t.tally;
}

/* As `inspect` does. Adds a condition on a row of `attempts` for each verdict shown. */
static void inspect(const Trial *t, const char *database, GPtrArray *shown, GError **error)
{
    static const char *const faults[] = {"1:empty", "2:missing-row=2", NULL};
    const Settings settings = {.fixture = "sim", .exposure_scans = 10, .database = database};
    const LotRequest request = {.code = "L", .part = "GDOA0069W", .quantity = 3};
    g_auto(Inspection) inspection = {0};
    if (!inspection_prepare(&inspection, &settings, &request, error) ||
        !inspection_begin(&inspection, error))
        return;
    for (bool again = false; inspection.lot.status == LOT_OPEN;) {
        const uint32_t sample = inspection.lot.tested + 1;
        g_auto(Unit) unit = {0};
        Findings seen = {0};
        g_assert_true(sim_seat_sample(&inspection.rig, inspection.lot.code, sample, faults, again,
                                      &seen, NULL));
        if (!inspection_test(&inspection, sample, &(Operator){.seen = &seen}, &unit, error)) {
            require(t, unit.verdict == VERDICT_RETEST && inspection.lot.status == LOT_OPEN,
                    "a verdict came with the error");
            return;
        }
        require(t, disk_log().unsynced == 0, "a verdict came before its sync");
        require(t, !again || unit.verdict != VERDICT_RETEST, unit.cause);
        g_ptr_array_add(shown,
                        g_strdup_printf("SELECT count(*) FROM attempts WHERE sample = %u AND "
                                        "attempt = %u AND verdict = '%s'",
                                        sample, unit.attempt, verdict_names[unit.verdict]));
        again = unit.verdict == VERDICT_RETEST;
    }
}

static void try_lot(Trial *t)
{
    const char *database = scratch_path("lots.db");
    g_autoptr(GPtrArray) shown = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GError) error = NULL;
    break_disk(t);
    inspect(t, database, shown, &error);
    mend_disk(t, error);
    ledger_check(database, t->where);
    for (guint i = 0; i < shown->len; i++)
        require(t, made_ask(database, shown->pdata[i]) == 1, "a verdict has no record");
    t->tally.unshown += made_ask(database, "SELECT count(*) FROM attempts") > shown->len;
    g_clear_error(&error);
    inspect(t, database, shown, &error);
    g_assert_no_error(error);
    ledger_check(database, t->where);
    expect_end(t, ledger_summary(database));
    ledger_remove(database);
}

static void open_and_close(const char *database, GError **error)
{
    Store *store = store_open(database, true, error);
    if (store)
        store_close(store);
}

static void try_migration(Trial *t)
{
    const char *database = ledger_copy(t->model);
    g_autoptr(GError) error = NULL;
    t->before = t->call < 0 ? ledger_hash(database) : t->before;
    break_disk(t);
    open_and_close(database, &error);
    mend_disk(t, error);
    const char *state = ledger_hash(database);
    const bool migrated = state != t->before;
    if (migrated)
        expect_end(t, state);
    require(t, migrated || error, "it is neither migrated nor refused");
    t->tally.unshown += migrated && error;
    g_auto(GStrv) left = ledger_beside(database, ".format");
    require(t, !migrated || left[0], "it is migrated without a backup");
    g_clear_error(&error);
    open_and_close(database, &error);
    g_assert_no_error(error);
    expect_end(t, ledger_hash(database));
    g_auto(GStrv) backups = ledger_beside(database, ".format");
    require(t, g_strv_length(backups) == 1, "there is not just one backup");
    require(t, ledger_hash(backups[0]) == t->before, "the backup is not whole");
    ledger_remove(database);
}

static void try_restore(Trial *t)
{
    const char *source = ledger_copy(t->model), *backup = scratch_path("backup.db"),
               *database = scratch_path("lots.db");
    g_autoptr(GError) error = NULL;
    g_auto(Backup) made = {0}, restored = {0};
    open_and_close(database, NULL);
    t->before = t->call < 0 ? ledger_hash(database) : t->before;
    break_disk(t);
    const bool backed_up = backup_make(source, backup, &made, &error);
    const bool done = backed_up && backup_restore(backup, database, &restored, &error);
    mend_disk(t, error);
    /* A log that could not be folded in is kept with its database. */
    g_auto(GStrv) backups = ledger_beside(backup, ""), others = ledger_beside(database, "."),
                  logs = ledger_beside(done ? restored.file : backup, "-");
    require(t,
            g_strv_length(backups) == backed_up &&
                g_strv_length(others) == done + g_strv_length(logs),
            "a file is missing or left over");
    require(t, !backed_up || ledger_hash(backup) == ledger_hash(source), "the backup is not whole");
    require(t, ledger_hash(done ? restored.file : database) == t->before,
            "the replaced database has changed");
    if (done)
        expect_end(t, ledger_hash(database));
    ledger_remove(source);
    ledger_remove(backup);
    ledger_remove(database);
}

DiskTally disk_sweep_lot(int stride, uint32_t seed)
{
    return sweep(try_lot, NULL, stride, seed);
}

DiskTally disk_sweep_migration(const char *old, int stride, uint32_t seed)
{
    return sweep(try_migration, old, stride, seed);
}

DiskTally disk_sweep_restore(int stride, uint32_t seed)
{
    const char *model = scratch_path("model.db");
    g_autoptr(GPtrArray) shown = g_ptr_array_new_with_free_func(g_free);
    disk_mend();
    inspect(&(Trial){0}, model, shown, NULL);
    g_assert_cmpuint(shown->len, >, 0);
    return sweep(try_restore, model, stride, seed);
}

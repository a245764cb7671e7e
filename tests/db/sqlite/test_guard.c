/* The database's locks, its checkpoints, and what happens when its files are changed under it. */
#include "db/backup/backup.h"
#include "db/sql/sql.h"
#include "station/lot/inspection.h"
#include "station/sim/sim_rig.h"
#include "tests/support/child.h"
#include "tests/support/db_files.h"
#include "tests/support/run.h"
#include "tests/support/synthetic.h"

#include <fcntl.h>
#include <sqlite3.h>
#include <sys/stat.h>
#include <unistd.h>

#define NOTES "SELECT count(*) FROM notes"

static const char *beside(const char *database, const char *suffix)
{
    g_autofree char *path = g_strconcat(database, suffix, NULL);
    return g_intern_string(path);
}

/* Adds a row of about that many pages to a table of the test's own. */
static bool add_note(Store *store, int pages, GError **error)
{
    store_begin(store, true);
    sql_script(store, "CREATE TABLE IF NOT EXISTS notes (text)");
    sql_run(store,
            sql_query(store, "INSERT INTO notes (text) VALUES (randomblob(4096 * ?))", "i", pages));
    return sql_end(store, error);
}

static void must_add_note(Store *store, int pages)
{
    g_autoptr(GError) error = NULL;
    add_note(store, pages, &error);
    g_assert_no_error(error);
}

/* Python's SQLite uses POSIX locks, as older releases and other programs do. */
static const char *ask_from_outside(const char *database, const char *sql)
{
    return child_output(PYTHON
                        " -c 'import sqlite3, sys\n"
                        "db = sqlite3.connect(sys.argv[1], timeout=0, isolation_level=None)\n"
                        "try: print(db.execute(sys.argv[2]).fetchall())\n"
                        "except sqlite3.Error as error: print(error)\n"
                        "db.close()' '%s' '%s'",
                        database, sql);
}

/* A file chooser does this to find the type of each file. So does an import of the wrong file. */
static void open_and_close_all(const char *database)
{
    g_auto(GStrv) paths = db_files_beside(database, "");
    g_assert_cmpuint(g_strv_length(paths), ==, 3);
    for (char **path = paths; *path; path++) {
        g_assert_cmpint(close(open(*path, O_RDONLY | O_CLOEXEC)), ==, 0);
        g_free(text_read(*path, 1, NULL, NULL));
    }
}

static void test_open_lock_survives_a_file_chooser(void)
{
    const char *db = scratch_path("lots.db");
    g_autoptr(Store) store = store_open(db, true, NULL);
    must_add_note(store, 1);
    open_and_close_all(db);
    /* A program that believes it is the last to close deletes the log. */
    run_free(run_oledqc("lots", "list", "--db", db, NULL));
    g_assert_cmpstr(ask_from_outside(db, NOTES), ==, "[(1,)]\n");
    must_add_note(store, 1);
    g_assert_cmpstr(ask_from_outside(db, NOTES), ==, "[(2,)]\n");
}

static void test_write_lock_survives_a_file_chooser(void)
{
    const char *db = scratch_path("lots.db");
    g_autoptr(Store) store = store_open(db, true, NULL);
    must_add_note(store, 1);
    must_add_note(store, 1);
    store_begin(store, true);
    open_and_close_all(db);
    g_assert_cmpstr(ask_from_outside(db, "BEGIN IMMEDIATE"), ==, "database is locked\n");
    g_assert_true(sql_end(store, NULL));
    g_assert_cmpstr(ask_from_outside(db, "INSERT INTO notes (text) VALUES (1)"), ==, "[]\n");
    must_add_note(store, 1);
    g_assert_cmpstr(ask_from_outside(db, NOTES), ==, "[(4,)]\n");
    g_assert_cmpstr(ask_from_outside(db, "PRAGMA integrity_check"), ==, "[('ok',)]\n");
}

static void test_locks_end_with_the_last_store(void)
{
    const char *db = scratch_path("lots.db");
    for (int closed_first = 0; closed_first < 2; closed_first++) {
        Store *stores[] = {store_open(db, true, NULL), store_open(db, true, NULL)};
        store_close(stores[closed_first]);
        g_assert_cmpstr(ask_from_outside(db, "PRAGMA journal_mode = DELETE"), ==,
                        "database is locked\n");
        must_add_note(stores[!closed_first], 1);
        store_close(stores[!closed_first]);
        g_assert_false(g_file_test(beside(db, "-wal"), G_FILE_TEST_EXISTS));
        g_assert_cmpstr(ask_from_outside(db, "PRAGMA journal_mode = DELETE"), ==,
                        "[('delete',)]\n");
    }
}

static struct {
    sqlite3_syscall_ptr real_write;
    sqlite3 *rival;
    ino_t database;
    int writes, overlaps;
} spy;

static ssize_t spy_on_write(int descriptor, const void *bytes, size_t size, int64_t at)
{
    struct stat file;
    if (fstat(descriptor, &file) == 0 && file.st_ino == spy.database) {
        spy.writes++;
        if (sqlite3_exec(spy.rival, "BEGIN IMMEDIATE; ROLLBACK", NULL, NULL, NULL) != SQLITE_BUSY)
            spy.overlaps++;
    }
    return ((ssize_t(*)(int, const void *, size_t, int64_t))spy.real_write)(descriptor, bytes, size,
                                                                            at);
}

static off_t size_of(const char *path)
{
    struct stat file;
    g_assert_cmpint(stat(path, &file), ==, 0);
    return file.st_size;
}

/* Only a checkpoint writes to the database's own file. At each such write, a rival tries to
 * start. */
static void test_no_writer_during_a_checkpoint(void)
{
    const char *db = scratch_path("lots.db");
    g_autoptr(Store) store = store_open(db, true, NULL);
    sqlite3_vfs *files = sqlite3_vfs_find("unix");
    const char *call = files->xGetSystemCall(files, "pwrite64") ? "pwrite64" : "pwrite";
    struct stat file;
    g_assert_no_errno(stat(db, &file));
    g_assert_cmpint(sqlite3_open(db, &spy.rival), ==, SQLITE_OK);
    spy.database = file.st_ino;
    spy.real_write = files->xGetSystemCall(files, call);
    files->xSetSystemCall(files, call, (sqlite3_syscall_ptr)spy_on_write);
    for (int i = 0; i < 16; i++)
        must_add_note(store, 250);
    files->xSetSystemCall(files, call, spy.real_write);
    sqlite3_close(spy.rival);
    g_assert_cmpint(spy.writes, >, 3000);
    g_assert_cmpint(spy.overlaps, ==, 0);
    g_assert_cmpint(size_of(beside(db, "-wal")), <, 1400 * 4096);
}

static void *write_notes(void *database)
{
    for (int round = 0; round < 4; round++) {
        g_autoptr(GError) error = NULL;
        g_autoptr(Store) store = store_open(database, true, &error);
        g_assert_no_error(error);
        for (int i = 0; i < 15; i++) {
            must_add_note(store, 40);
            g_assert_cmpint(store_change_count(store), >=, 0);
        }
    }
    return NULL;
}

/* Nothing that SQLite itself does, in this program or another, may look like damage. */
static void test_normal_use_is_not_taken_for_damage(void)
{
    const char *db = scratch_path("lots.db");
    g_autoptr(Store) store = store_open(db, true, NULL);
    must_add_note(store, 1);
    g_assert_no_errno(chmod(db, 0640));
    g_assert_no_errno(utimensat(AT_FDCWD, db, NULL, 0));
    must_add_note(store, 1);
    GSubprocess *other = child_start(
        NULL,
        (const char *[]){PYTHON, "-c",
                         "import sqlite3, sys\n"
                         "db = sqlite3.connect(sys.argv[1], 120, isolation_level=None)\n"
                         "db.execute('PRAGMA wal_autocheckpoint = 0')\n"
                         "for i in range(60):\n"
                         "    db.execute('INSERT INTO notes (text) VALUES (randomblob(99999))')\n"
                         "    if i % 20 == 9: db.execute('PRAGMA wal_checkpoint(TRUNCATE)')",
                         db, NULL});
    GThread *threads[] = {g_thread_new("first", write_notes, (char *)db),
                          g_thread_new("second", write_notes, (char *)db)};
    for (int i = 0; i < 300; i++, g_usleep(1000))
        g_assert_cmpstr(store_file_damage(store), ==, NULL);
    g_thread_join(threads[0]);
    g_thread_join(threads[1]);
    g_assert_cmpint(child_end(other, 0), ==, 0);
    g_assert_cmpstr(ask_from_outside(db, "VACUUM"), ==, "[]\n");
    must_add_note(store, 1);
    g_assert_true(store_verify(store, NULL));
    g_assert_cmpint(sqlite_number(db, NOTES), ==, 183);
}

typedef enum {
    FOUND_IN_PLACE,  /* Every result is in the database when it is next opened. */
    FOUND_IN_RESCUE, /* Every result is in the rescued copy. */
    FOUND_AS_COPIED, /* The database is the user's copy, unharmed. */
    FOUND_NOWHERE    /* The user's command has destroyed results. */
} Aftermath;

typedef struct {
    const char *name;
    const char *command; /* In this shell command, $1 is the database and $2 an earlier copy. */
    const char *words;   /* Every error message must contain this. */
    Aftermath outcome;
} Mishap;

static const Mishap mishaps[] = {
    {"deleted", "rm $1", "lots.db was deleted", FOUND_IN_RESCUE},
    {"all-deleted", "rm $1 $1-wal $1-shm", "lots.db was deleted", FOUND_IN_RESCUE},
    {"moved", "mv $1 $2", "lots.db was deleted or moved", FOUND_IN_RESCUE},
    {"replaced", "cp $2 $1.new; mv $1.new $1", "lots.db was replaced", FOUND_AS_COPIED},
    {"overwritten", "cp $2 $1", "lots.db was overwritten", FOUND_AS_COPIED},
    {"emptied", ": >$1", "lots.db was overwritten", FOUND_NOWHERE},
    {"all-overwritten", "cp $2 $1; cp $2.wal $1-wal; cp $2.shm $1-shm", "was overwritten",
     FOUND_NOWHERE},
    {"log-deleted", "rm $1-wal", "lots.db-wal was deleted", FOUND_IN_PLACE},
    {"log-and-index-deleted", "rm $1-wal $1-shm", "lots.db-wal was deleted", FOUND_IN_PLACE},
    {"log-replaced", "rm $1-wal; cp $2.wal $1-wal", "lots.db-wal was replaced", FOUND_IN_RESCUE},
    {"log-emptied", ": >$1-wal", "lots.db-wal was overwritten", FOUND_NOWHERE},
    {"log-overwritten", "cp $2.wal $1-wal", "lots.db-wal was overwritten", FOUND_NOWHERE},
    {"index-deleted", "rm $1-shm", "lots.db-shm was deleted", FOUND_IN_PLACE},
    {"index-emptied", ": >$1-shm", "lots.db-shm was overwritten", FOUND_IN_PLACE},
};

static void shell(const char *command, const char *database, const char *copy)
{
    child_output("sh -ec '%s' sh '%s' '%s'", command, database, copy);
}

static bool inspect_sample(Inspection *inspection, uint32_t sample, GError **error)
{
    g_auto(Unit) unit = {0};
    g_assert_true(sim_seat_sample(&inspection->rig, inspection->lot.code, sample, NULL, false,
                                  &(Findings){0}, NULL));
    const bool stored = inspection_test(inspection, sample, &(Operator){0}, &unit, error);
    if (!stored)
        g_assert_cmpint(unit.verdict, ==, VERDICT_RETEST);
    return stored;
}

static void expect_attempts(const char *database, int attempts)
{
    g_assert_cmpint(
        sqlite_number(database, "SELECT integrity_check = 'ok' FROM pragma_integrity_check"), ==,
        1);
    g_assert_cmpint(sqlite_number(database, "SELECT count(*) FROM attempts"), ==, attempts);
}

static void expect_rescued_copy(const char *db, const GError *reported)
{
    g_auto(GStrv) rescued = db_files_beside(db, ".rescued-");
    g_assert_cmpuint(g_strv_length(rescued), ==, 1);
    assert_holds(reported->message, rescued[0]);
    if (!g_file_test(db, G_FILE_TEST_EXISTS)) {
        g_autoptr(GError) error = NULL;
        g_assert_null(store_open(db, true, &error));
        assert_holds(error->message, rescued[0]);
    }
    g_auto(Backup) restored = {0};
    g_assert_true(backup_restore(rescued[0], db, &restored, NULL));
    expect_attempts(db, 1);
}

/* One unit is stored before the mishap. After it, no store may open the database or write to it. */
static void test_mishap_stops_every_store(const void *data)
{
    const Mishap *mishap = data;
    const char *db = scratch_path("lots.db"), *copy = scratch_path("copy.db");
    const Settings settings = {.fixture = "sim", .camera = "none", .database = db};
    const LotRequest request = {.code = "L", .part = "GDOA0069W", .quantity = 5};
    store_close(store_open(db, true, NULL));
    shell("cp $1 $2", db, copy);
    {
        /* The earlier copy lacks something that the database's own file has. */
        g_autoptr(Store) earlier = store_open(db, true, NULL);
        must_add_note(earlier, 1);
    }
    Store *other_store = store_open(db, true, NULL);
    Inspection inspection;
    g_assert_true(inspection_prepare(&inspection, &settings, &request, NULL));
    g_assert_true(inspection_begin(&inspection, NULL));
    shell("cp $1-wal $2.wal; cp $1-shm $2.shm", db, copy);
    g_assert_true(inspect_sample(&inspection, 1, NULL));

    shell(mishap->command, db, copy);
    g_autoptr(GError) opening = NULL, testing = NULL, writing = NULL;
    g_assert_null(store_open(db, true, &opening));
    assert_holds(opening->message, mishap->words);
    g_assert_false(inspect_sample(&inspection, 2, &testing));
    assert_holds(testing->message, mishap->words);
    g_assert_false(add_note(other_store, 1, &writing));
    assert_holds(writing->message, mishap->words);
    inspection_end(&inspection);
    store_close(other_store);

    switch (mishap->outcome) {
    case FOUND_IN_PLACE:
        expect_attempts(db, 1);
        break;
    case FOUND_AS_COPIED:
        expect_attempts(db, 0);
        break;
    case FOUND_IN_RESCUE:
        expect_rescued_copy(db, testing);
        break;
    case FOUND_NOWHERE:
        break;
    }
}

/* This imitates a read-only disk. Root may write anything, so root reads as another user here. */
static void test_read_only_files_can_be_read(void)
{
    const char *db = scratch_path("lots.db");
    g_autofree char *folder = g_path_get_dirname(db);
    store_close(store_open(db, true, NULL));
    shell("touch $1-wal $1-shm; chmod 444 $1*; chmod 755 $2", db, folder);
    const bool root = geteuid() == 0;
    if (root)
        g_assert_no_errno(seteuid(65534));
    g_autoptr(GError) error = NULL;
    Store *store = store_open(db, false, &error);
    g_assert_no_error(error);
    store_verify(store, &error);
    g_assert_no_error(error);
    store_close(store);
    if (root)
        g_assert_no_errno(seteuid(0));
}

static void test_commit_into_a_deleted_file_fails(void)
{
    const char *db = scratch_path("lots.db");
    g_autoptr(Store) store = store_open(db, true, NULL);
    g_autoptr(GError) error = NULL;
    store_begin(store, true);
    must_add_note(store, 1);
    g_assert_cmpint(unlink(db), ==, 0);
    g_assert_false(sql_end(store, &error));
    assert_holds(error->message, "was deleted");
}

/* The open store has not noticed the damage yet. If the other program made a new log now, the
 * database would have two histories. */
static void test_other_program_refuses_split_files(void)
{
    const char *db = scratch_path("lots.db");
    Store *store = store_open(db, true, NULL);
    must_add_note(store, 1);
    shell("rm $1-wal $1-shm", db, "");
    g_autoptr(Run) run = run_oledqc("suppliers", "list", "--db", db, NULL);
    assert_holds(run->err, "while another program had it open");
    g_assert_cmpint(run->status, ==, 3);
    store_close(store);
    g_assert_cmpint(sqlite_number(db, NOTES), ==, 1);
}

static void test_service_stops_when_its_log_is_deleted(void)
{
    const char *db = scratch_path("lots.db"), *log = scratch_path("output");
    run_free(run_oledqc("burnin", "start", "--db", db, "--part", "GDOA0069W", "--profile",
                        "lifetime", "--pieces", "1", NULL));
    GSubprocess *service = child_start(
        log, (const char *[]){g_getenv("OLEDQC"), "service", "--fixture", "sim", "--db", db, NULL});
    while (!(sqlite_number(db, "SELECT count(*) FROM runs WHERE phase = 'stress'") > 0))
        g_usleep(50000);
    g_assert_cmpint(unlink(beside(db, "-wal")), ==, 0);
    g_assert_cmpint(child_end(service, 0), ==, 3);
    assert_holds(child_output("cat '%s'", log), "lots.db-wal was deleted");
    g_assert_cmpint(sqlite_number(db, "SELECT count(*) FROM runs WHERE phase = 'stress'"), ==, 1);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/guard/open-lock-survives-a-file-chooser",
                    test_open_lock_survives_a_file_chooser);
    g_test_add_func("/guard/write-lock-survives-a-file-chooser",
                    test_write_lock_survives_a_file_chooser);
    g_test_add_func("/guard/locks-end-with-the-last-store", test_locks_end_with_the_last_store);
    g_test_add_func("/guard/no-writer-during-a-checkpoint", test_no_writer_during_a_checkpoint);
    g_test_add_func("/guard/normal-use-is-not-taken-for-damage",
                    test_normal_use_is_not_taken_for_damage);
    g_test_add_func("/guard/read-only-files-can-be-read", test_read_only_files_can_be_read);
    g_test_add_func("/guard/commit-into-a-deleted-file-fails",
                    test_commit_into_a_deleted_file_fails);
    g_test_add_func("/guard/other-program-refuses-split-files",
                    test_other_program_refuses_split_files);
    g_test_add_func("/guard/service-stops-when-its-log-is-deleted",
                    test_service_stops_when_its_log_is_deleted);
    for (size_t i = 0; i < G_N_ELEMENTS(mishaps); i++) {
        g_autofree char *name =
            g_strconcat("/guard/mishap-stops-every-store/", mishaps[i].name, NULL);
        g_test_add_data_func(name, &mishaps[i], test_mishap_stops_every_store);
    }
    return g_test_run();
}

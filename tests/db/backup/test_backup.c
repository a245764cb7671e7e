/* `oledqc backup`, `oledqc restore`, and the backup before a migration. */
#include "db/backup/backup.h"
#include "tests/support/child.h"
#include "tests/support/ledger.h"
#include "tests/support/made.h"
#include "tests/support/run.h"

#include <fcntl.h>
#include <signal.h>
#include <sqlite3.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

#define LOTS "SELECT count(*) FROM lots"

static void add_lot(Store *store, const char *code)
{
    Part part;
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    const Maker maker = {.store = store, .random = random};
    g_assert_true(part_find("GDOA0069W", &part, NULL));
    Lot lot = made_lot(&maker, &part, code, "East", 4);
    made_finish(&maker, &part, &lot, 1);
}

static const char *database_with(const char *code)
{
    const char *db = scratch_path("lots.db");
    g_autoptr(Store) store = store_open(db, true, NULL);
    add_lot(store, code);
    return db;
}

static const char *backup_of(const char *db)
{
    const char *path = scratch_path("backup.db");
    g_auto(Backup) made = {0};
    g_assert_true(backup_make(db, path, &made, NULL));
    return path;
}

/* The names and bytes of the file and all beside it, but for a log's index. */
static const char *traces(const char *path)
{
    g_auto(GStrv) paths = ledger_beside(path, "");
    g_autoptr(GChecksum) sum = g_checksum_new(G_CHECKSUM_SHA256);
    for (char **name = paths; *name; name++) {
        g_autofree char *bytes = NULL;
        gsize size = 0;
        if (!g_str_has_suffix(*name, "-shm"))
            g_file_get_contents(*name, &bytes, &size, NULL);
        g_checksum_update(sum, (const guchar *)*name, -1);
        g_checksum_update(sum, (const guchar *)bytes, (gssize)size);
    }
    return g_intern_string(g_checksum_get_string(sum));
}

static void expect_refusal(const char *command, const char *file, const char *db, int status,
                           const char *words)
{
    const char *file_before = traces(file), *db_before = traces(db);
    g_autoptr(Run) run = run_oledqc(command, file, "--db", db, NULL);
    assert_holds(run->err, words);
    g_assert_cmpint(run->status, ==, status);
    g_assert_true(traces(file) == file_before && traces(db) == db_before);
}

static const char *overwritten(const char *path, off_t at, const char *bytes)
{
    const int handle = open(path, O_WRONLY | O_CLOEXEC);
    g_assert_cmpint(pwrite(handle, bytes, strlen(bytes), at), ==, strlen(bytes));
    close(handle);
    return path;
}

/* With the head of the lots' page written over. */
static const char *damaged(const char *db)
{
    const off_t page =
        (off_t)made_ask(db, "SELECT rootpage FROM sqlite_schema WHERE name = 'lots'");
    return overwritten(ledger_copy(db), 4096 * (page - 1), "rubbish");
}

/* As a crash leaves it, with that statement's work in its log alone. */
static const char *with_log(const char *db, const char *sql)
{
    sqlite3 *handle = NULL;
    sqlite3_open(db, &handle);
    sqlite3_db_config(handle, SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, 1, NULL);
    g_assert_cmpint(sqlite3_exec(handle, sql, NULL, NULL, NULL), ==, SQLITE_OK);
    sqlite3_close(handle);
    return db;
}

static const char *newer(void)
{
    return with_log(database_with("N"), "PRAGMA user_version = 999");
}

static const char *foreign(void)
{
    const char *path = scratch_path("other.db");
    made_ask(path, "CREATE TABLE t (x)");
    return path;
}

static void test_while_inspecting(void)
{
    const char *db = scratch_path("lots.db"), *restored = scratch_path("restored.db");
    GSubprocess *station = child_start(
        NULL, (const char *[]){g_getenv("OLEDQC"), "inspect", "--json", "--db", db, "--lot", "L",
                               "--part", "GDOA0069W", "--quantity", "5000", NULL});
    const char *backup = NULL;
    for (int printed = 1; printed <= 3; printed++) {
        assert_holds(child_line(station), "\"pass\"");
        backup = backup_of(db);
        ledger_check(backup, "a backup");
        g_assert_cmpint(made_ask(backup, "SELECT count(*) FROM attempts"), >=, printed);
    }
    g_autoptr(Run) refused = run_oledqc("restore", backup, "--db", db, NULL);
    g_assert_cmpint(refused->status, ==, 3);
    assert_holds(refused->err, "another program has");
    g_assert_cmpint(child_end(station, SIGKILL), ==, -1);
    g_autoptr(Run) run = run_oledqc("restore", backup, "--json", "--db", restored, NULL);
    g_assert_true(run->status == 0 && json_is_null(json_at(run->json, "kept")));
    g_assert_cmpstr(ledger_summary(restored), ==, ledger_summary(backup));
}

static void test_there_and_back(void)
{
    const char *db = database_with("A"), *folder = scratch_path("backups"),
               *link = scratch_path("link.db");
    g_assert_true(mkdir(folder, 0700) == 0 && chmod(db, 0640) == 0 && symlink(db, link) == 0);
    g_autoptr(Run) first = run_oledqc("backup", folder, "--json", "--db", db, NULL);
    g_auto(Backup) second = {0};
    g_assert_true(backup_make(db, folder, &second, NULL));
    g_auto(GStrv) made = ledger_beside(folder, "/");
    g_assert_true(g_strv_length(made) == 2 && number_at(first->json, "lots") == 1 &&
                  number_at(first->json, "attempts") == 4);
    const char *backup = text_at(first->json, "backup"), *sealed = traces(backup);
    g_assert_cmpstr(ledger_hash(backup), ==, ledger_hash(db));

    with_log(db, "INSERT INTO people VALUES ('late', '', 0, 0)");
    g_autoptr(Run) run = run_oledqc("restore", backup, "--json", "--db", link, NULL);
    assert_holds(run->err, "run 'oledqc sync' before");
    g_assert_true(run->status == 0 && traces(backup) == sealed);
    g_assert_cmpint(made_ask(db, "SELECT count(*) FROM people"), ==, 0);
    g_assert_cmpint(made_ask(text_at(run->json, "kept"), "SELECT count(*) FROM people"), ==, 1);
    g_assert_cmpint(made_ask(db, "SELECT journal_mode = 'wal' FROM pragma_journal_mode"), ==, 1);
    struct stat status;
    g_assert_true(stat(db, &status) == 0 && (status.st_mode & 0777) == 0640);

    g_auto(Backup) undone = {0};
    g_assert_true(backup_restore(text_at(run->json, "kept"), db, &undone, NULL));
    g_assert_cmpint(made_ask(db, "SELECT count(*) FROM people"), ==, 1);
}

/* Its log must not be played into the restored file. */
static void test_over_a_ruin(void)
{
    const char *db = database_with("A"), *backup = backup_of(db);
    with_log(db, "INSERT INTO people VALUES ('late', '', 0, 0)");
    g_assert_cmpint(truncate(db, 0), ==, 0);
    g_auto(Backup) first = {0}, second = {0};
    g_assert_true(backup_restore(backup, db, &first, NULL));
    g_auto(GStrv) logs = ledger_beside(first.file, "-wal");
    g_assert_nonnull(logs[0]);
    g_assert_true(made_ask(db, "SELECT count(*) FROM people") == 0 && made_ask(db, LOTS) == 1);
    g_assert_true(backup_restore(backup, overwritten(db, 0, "rubbish"), &second, NULL));
    g_assert_true(made_ask(db, LOTS) == 1 && strcmp(first.file, second.file) != 0);
}

static void test_backup_refusals(void)
{
    const char *db = database_with("A"), *target = scratch_path("backup.db");
    g_autofree char *log = g_strconcat(db, "-wal", NULL);
    expect_refusal("backup", database_with("B"), db, 2, "replaces nothing");
    expect_refusal("backup", log, db, 2, "keeps such names");
    expect_refusal("backup", scratch_path("absent/b.db"), db, 2, "folder does not exist");
    expect_refusal("backup", target, scratch_path("absent.db"), 2, "there is no database");
    expect_refusal("backup", target, damaged(db), 3, "is damaged");
}

static void test_restore_refusals(void)
{
    const char *db = database_with("A"), *backup = backup_of(db), *cut = ledger_copy(backup);
    g_autofree char *bytes = NULL;
    gsize size = 0, at = 0;
    g_assert_true(g_file_get_contents(backup, &bytes, &size, NULL) && truncate(cut, 20480) == 0);
    while (memcmp(bytes + at, "[part]", 6) != 0)
        g_assert_cmpuint(++at + 6, <, size);
    expect_refusal("restore", overwritten(ledger_copy(backup), (off_t)at, "("), db, 2, "checksum");
    expect_refusal("restore", cut, db, 2, "is damaged");
    expect_refusal("restore", damaged(db), db, 2, "is damaged");
    expect_refusal("restore", foreign(), db, 2, "another program's");
    expect_refusal("restore", newer(), db, 2, "newer oledqc");
    expect_refusal("restore", scratch_file("empty.db", ""), db, 2, "is empty");
    expect_refusal("restore", scratch_file("a.csv", "lot,part\n1,2\n"), db, 2, "not a database");
    expect_refusal("restore", db, db, 2, "the database itself");
    expect_refusal("restore", backup, foreign(), 2, "not replaced");
}

/* An idle reader, as the window is between lots. */
static void test_restore_while_open(void)
{
    const char *db = database_with("A"), *backup = backup_of(db);
    g_autoptr(Store) store = store_open(db, false, NULL);
    g_autoptr(Run) run = run_oledqc("restore", backup, "--db", db, NULL);
    assert_holds(run->err, "another program has");
    add_lot(store, "B");
    g_assert_cmpint(made_ask(db, LOTS), ==, 2);
}

static void test_migration(void)
{
    const char *db = ledger_copy("tests/data/formats/1.db"), *before = ledger_hash(db);
    g_assert_cmpstr(ledger_hash(backup_of(db)), ==, before);
    g_assert_cmpstr(ledger_hash(db), ==, before);
    store_close(store_open(db, false, NULL));
    g_auto(GStrv) backups = ledger_beside(db, ".format-1-");
    g_assert_true(g_strv_length(backups) == 1 && ledger_hash(db) != before);
    g_assert_cmpstr(ledger_hash(backups[0]), ==, before);
    const char *other = scratch_path("other.db");
    g_auto(Backup) restored = {0};
    g_assert_true(backup_restore(backups[0], other, &restored, NULL) && restored.format == 1);
    g_assert_cmpstr(ledger_summary(other), ==, ledger_summary(db));
}

/* This name leaves room for a log's, but not for a backup's. */
static void test_no_migration_without_backup(void)
{
    g_autofree char *name = g_strnfill(240, 'x');
    const char *db = scratch_path(name);
    g_assert_cmpint(rename(ledger_copy("tests/data/formats/1.db"), db), ==, 0);
    expect_refusal("lots", "list", db, 3, "is not upgraded, since its backup failed");
}

static void test_newer_with_a_log(void)
{
    expect_refusal("lots", "list", newer(), 2, "newer oledqc");
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/backup/while-inspecting", test_while_inspecting);
    g_test_add_func("/backup/there-and-back", test_there_and_back);
    g_test_add_func("/backup/over-a-ruin", test_over_a_ruin);
    g_test_add_func("/backup/refusals", test_backup_refusals);
    g_test_add_func("/backup/restore-refusals", test_restore_refusals);
    g_test_add_func("/backup/restore-while-open", test_restore_while_open);
    g_test_add_func("/backup/migration", test_migration);
    g_test_add_func("/backup/no-migration-without-backup", test_no_migration_without_backup);
    g_test_add_func("/backup/newer-with-a-log", test_newer_with_a_log);
    return g_test_run();
}

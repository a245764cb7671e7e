/* `oledqc backup`, `oledqc restore`, and the backup before a migration. */
#include "db/backup/backup.h"
#include "db/store.h"
#include "tests/support/child.h"
#include "tests/support/db_files.h"
#include "tests/support/run.h"
#include "tests/support/synthetic.h"

#include <fcntl.h>
#include <signal.h>
#include <sqlite3.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

#define LOTS "SELECT count(*) FROM lots"
#define PEOPLE "SELECT count(*) FROM people"
#define ADD_PERSON                                                                                 \
    "INSERT INTO people (name, hash, failures, locked_until) VALUES ('late', '', 0, 0)"

static void add_lot(Store *store, const char *code)
{
    Part part;
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    const Synthesizer synthesizer = {.store = store, .random = random};
    g_assert_true(part_find("GDOA0069W", &part, NULL));
    Lot lot = synthetic_lot(&synthesizer, &part, code, "East", 4);
    synthetic_finish_lot(&synthesizer, &part, &lot, 1);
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

/* Returns a hash of the names and the bytes of the file and of all files beside it. The content of
 * a log's index is left out, because any reader changes it. */
static const char *hash_files(const char *path)
{
    g_auto(GStrv) paths = db_files_beside(path, "");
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

/* The command must fail with that status and those words, and must change no file. */
static void expect_refusal(const char *command, const char *file, const char *db, int status,
                           const char *words)
{
    const char *file_before = hash_files(file), *db_before = hash_files(db);
    g_autoptr(Run) run = run_oledqc(command, file, "--db", db, NULL);
    assert_holds(run->err, words);
    g_assert_cmpint(run->status, ==, status);
    g_assert_cmpstr(hash_files(file), ==, file_before);
    g_assert_cmpstr(hash_files(db), ==, db_before);
}

static const char *overwritten(const char *path, off_t at, const char *bytes)
{
    const int handle = open(path, O_WRONLY | O_CLOEXEC);
    g_assert_cmpint(pwrite(handle, bytes, strlen(bytes), at), ==, strlen(bytes));
    close(handle);
    return path;
}

/* Returns a copy of the database in which the header of the lots' page is overwritten. */
static const char *damaged(const char *db)
{
    const off_t page =
        (off_t)sqlite_number(db, "SELECT rootpage FROM sqlite_schema WHERE name = 'lots'");
    return overwritten(db_file_copy(db), 4096 * (page - 1), "rubbish");
}

/* Runs a statement, and leaves its work in the log alone, as a crash would. Returns `db`. */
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
    sqlite_number(path, "CREATE TABLE t (x)");
    return path;
}

static void test_backup_during_an_inspection_is_whole(void)
{
    const char *db = scratch_path("lots.db"), *restored = scratch_path("restored.db");
    GSubprocess *station = child_start(
        NULL, (const char *[]){g_getenv("OLEDQC"), "inspect", "--json", "--db", db, "--lot", "L",
                               "--part", "GDOA0069W", "--quantity", "5000", NULL});
    const char *backup = NULL;
    for (int printed = 1; printed <= 3; printed++) {
        assert_holds(child_line(station), "\"pass\"");
        backup = backup_of(db);
        db_file_check(backup, "a backup");
        g_assert_cmpint(sqlite_number(backup, "SELECT count(*) FROM attempts"), >=, printed);
    }
    g_autoptr(Run) refused = run_oledqc("restore", backup, "--db", db, NULL);
    g_assert_cmpint(refused->status, ==, 3);
    assert_holds(refused->err, "another program has");
    g_assert_cmpint(child_end(station, SIGKILL), ==, -1);
    g_autoptr(Run) run = run_oledqc("restore", backup, "--json", "--db", restored, NULL);
    g_assert_cmpint(run->status, ==, 0);
    g_assert_true(json_is_null(json_at(run->json, "kept")));
    g_assert_cmpstr(db_file_summary(restored), ==, db_file_summary(backup));
}

static void test_backups_into_a_folder_get_their_own_names(void)
{
    const char *db = database_with("A"), *folder = scratch_path("backups");
    g_assert_no_errno(mkdir(folder, 0700));
    g_autoptr(Run) first = run_oledqc("backup", folder, "--json", "--db", db, NULL);
    g_auto(Backup) second = {0};
    g_assert_true(backup_make(db, folder, &second, NULL));
    g_auto(GStrv) made = db_files_beside(folder, "/");
    g_assert_cmpuint(g_strv_length(made), ==, 2);
    g_assert_cmpfloat(number_at(first->json, "lots"), ==, 1);
    g_assert_cmpfloat(number_at(first->json, "attempts"), ==, 4);
    g_assert_cmpstr(db_file_hash(text_at(first->json, "backup")), ==, db_file_hash(db));
}

static void test_restore_through_a_link_replaces_the_file(void)
{
    const char *db = database_with("A"), *link = scratch_path("link.db");
    g_assert_no_errno(chmod(db, 0640));
    g_assert_no_errno(symlink(db, link));
    const char *backup = backup_of(db), *backup_before = hash_files(backup);
    with_log(db, ADD_PERSON);
    g_autoptr(Run) run = run_oledqc("restore", backup, "--json", "--db", link, NULL);
    assert_holds(run->err, "run 'oledqc sync' before");
    g_assert_cmpint(run->status, ==, 0);
    g_assert_cmpstr(hash_files(backup), ==, backup_before);
    g_assert_cmpint(sqlite_number(db, PEOPLE), ==, 0);
    g_assert_cmpint(sqlite_number(db, "SELECT journal_mode = 'wal' FROM pragma_journal_mode"), ==,
                    1);
    struct stat status;
    g_assert_no_errno(stat(db, &status));
    g_assert_cmphex(status.st_mode & 0777, ==, 0640);
}

static void test_restore_can_be_undone_from_the_kept_file(void)
{
    const char *db = database_with("A"), *backup = backup_of(db);
    with_log(db, ADD_PERSON);
    g_autoptr(Run) run = run_oledqc("restore", backup, "--json", "--db", db, NULL);
    const char *kept = text_at(run->json, "kept");
    g_assert_cmpint(sqlite_number(db, PEOPLE), ==, 0);
    g_assert_cmpint(sqlite_number(kept, PEOPLE), ==, 1);
    g_auto(Backup) undone = {0};
    g_assert_true(backup_restore(kept, db, &undone, NULL));
    g_assert_cmpint(sqlite_number(db, PEOPLE), ==, 1);
}

static void test_old_log_is_not_replayed_into_a_restored_file(void)
{
    const char *db = database_with("A"), *backup = backup_of(db);
    with_log(db, ADD_PERSON);
    g_assert_no_errno(truncate(db, 0));
    g_auto(Backup) restored = {0};
    g_assert_true(backup_restore(backup, db, &restored, NULL));
    g_auto(GStrv) logs = db_files_beside(restored.file, "-wal");
    g_assert_nonnull(logs[0]);
    g_assert_cmpint(sqlite_number(db, PEOPLE), ==, 0);
    g_assert_cmpint(sqlite_number(db, LOTS), ==, 1);
}

static void test_unreadable_database_is_replaced_and_kept(void)
{
    const char *db = database_with("A"), *backup = backup_of(db);
    g_auto(Backup) first = {0}, second = {0};
    g_assert_true(backup_restore(backup, db, &first, NULL));
    g_assert_true(backup_restore(backup, overwritten(db, 0, "rubbish"), &second, NULL));
    g_assert_cmpint(sqlite_number(db, LOTS), ==, 1);
    g_assert_cmpstr(first.file, !=, second.file);
}

static void test_backup_refuses_a_bad_target(void)
{
    const char *db = database_with("A");
    g_autofree char *log = g_strconcat(db, "-wal", NULL);
    expect_refusal("backup", database_with("B"), db, 2, "replaces nothing");
    expect_refusal("backup", log, db, 2, "keeps such names");
    expect_refusal("backup", scratch_path("absent/b.db"), db, 2, "folder does not exist");
}

static void test_backup_refuses_a_missing_or_damaged_database(void)
{
    const char *target = scratch_path("backup.db");
    expect_refusal("backup", target, scratch_path("absent.db"), 2, "there is no database");
    expect_refusal("backup", target, damaged(database_with("A")), 3, "is damaged");
}

/* One character of the stored part file is changed, which SQLite's own check cannot see. */
static void test_restore_refuses_a_changed_value(void)
{
    const char *db = database_with("A"), *backup = backup_of(db);
    g_autofree char *bytes = NULL;
    gsize size = 0, at = 0;
    g_assert_true(g_file_get_contents(backup, &bytes, &size, NULL));
    while (memcmp(bytes + at, "[part]", 6) != 0)
        g_assert_cmpuint(++at + 6, <, size);
    expect_refusal("restore", overwritten(backup, (off_t)at, "("), db, 2, "checksum");
}

static void test_restore_refuses_a_damaged_backup(void)
{
    const char *db = database_with("A"), *cut = backup_of(db);
    g_assert_no_errno(truncate(cut, 20480));
    expect_refusal("restore", cut, db, 2, "is damaged");
    expect_refusal("restore", damaged(db), db, 2, "is damaged");
}

static void test_restore_refuses_what_is_no_backup(void)
{
    const char *db = database_with("A");
    expect_refusal("restore", foreign(), db, 2, "another program's");
    expect_refusal("restore", newer(), db, 2, "newer oledqc");
    expect_refusal("restore", scratch_file("empty.db", ""), db, 2, "is empty");
    expect_refusal("restore", scratch_file("a.csv", "lot,part\n1,2\n"), db, 2, "not a database");
    expect_refusal("restore", db, db, 2, "the database itself");
}

static void test_restore_does_not_replace_a_foreign_database(void)
{
    expect_refusal("restore", backup_of(database_with("A")), foreign(), 2, "not replaced");
}

/* The store is an idle reader here, as the window is between two lots. */
static void test_restore_refuses_an_open_database(void)
{
    const char *db = database_with("A"), *backup = backup_of(db);
    g_autoptr(Store) store = store_open(db, false, NULL);
    g_autoptr(Run) run = run_oledqc("restore", backup, "--db", db, NULL);
    assert_holds(run->err, "another program has");
    add_lot(store, "B");
    g_assert_cmpint(sqlite_number(db, LOTS), ==, 2);
}

static void test_backup_does_not_migrate(void)
{
    const char *db = db_file_copy("tests/data/formats/1.db"), *before = db_file_hash(db);
    g_assert_cmpstr(db_file_hash(backup_of(db)), ==, before);
    g_assert_cmpstr(db_file_hash(db), ==, before);
}

static void test_migration_leaves_a_backup_that_restores(void)
{
    const char *db = db_file_copy("tests/data/formats/1.db"), *before = db_file_hash(db);
    store_close(store_open(db, false, NULL));
    g_assert_cmpstr(db_file_hash(db), !=, before);
    g_auto(GStrv) backups = db_files_beside(db, ".format-1-");
    g_assert_cmpuint(g_strv_length(backups), ==, 1);
    g_assert_cmpstr(db_file_hash(backups[0]), ==, before);
    const char *other = scratch_path("other.db");
    g_auto(Backup) restored = {0};
    g_assert_true(backup_restore(backups[0], other, &restored, NULL));
    g_assert_cmpint(restored.format, ==, 1);
    g_assert_cmpstr(db_file_summary(other), ==, db_file_summary(db));
}

/* This name is short enough for the suffix of a log, but too long for that of a backup. */
static void test_no_migration_without_backup(void)
{
    g_autofree char *name = g_strnfill(240, 'x');
    const char *db = scratch_path(name);
    g_assert_cmpint(rename(db_file_copy("tests/data/formats/1.db"), db), ==, 0);
    expect_refusal("lots", "list", db, 3, "is not upgraded, since its backup failed");
}

static void test_log_of_a_newer_release_is_left_alone(void)
{
    expect_refusal("lots", "list", newer(), 2, "newer oledqc");
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/backup/backup-during-an-inspection-is-whole",
                    test_backup_during_an_inspection_is_whole);
    g_test_add_func("/backup/backups-into-a-folder-get-their-own-names",
                    test_backups_into_a_folder_get_their_own_names);
    g_test_add_func("/backup/restore-through-a-link-replaces-the-file",
                    test_restore_through_a_link_replaces_the_file);
    g_test_add_func("/backup/restore-can-be-undone-from-the-kept-file",
                    test_restore_can_be_undone_from_the_kept_file);
    g_test_add_func("/backup/old-log-is-not-replayed-into-a-restored-file",
                    test_old_log_is_not_replayed_into_a_restored_file);
    g_test_add_func("/backup/unreadable-database-is-replaced-and-kept",
                    test_unreadable_database_is_replaced_and_kept);
    g_test_add_func("/backup/backup-refuses-a-bad-target", test_backup_refuses_a_bad_target);
    g_test_add_func("/backup/backup-refuses-a-missing-or-damaged-database",
                    test_backup_refuses_a_missing_or_damaged_database);
    g_test_add_func("/backup/restore-refuses-a-changed-value",
                    test_restore_refuses_a_changed_value);
    g_test_add_func("/backup/restore-refuses-a-damaged-backup",
                    test_restore_refuses_a_damaged_backup);
    g_test_add_func("/backup/restore-refuses-what-is-no-backup",
                    test_restore_refuses_what_is_no_backup);
    g_test_add_func("/backup/restore-does-not-replace-a-foreign-database",
                    test_restore_does_not_replace_a_foreign_database);
    g_test_add_func("/backup/restore-refuses-an-open-database",
                    test_restore_refuses_an_open_database);
    g_test_add_func("/backup/backup-does-not-migrate", test_backup_does_not_migrate);
    g_test_add_func("/backup/migration-leaves-a-backup-that-restores",
                    test_migration_leaves_a_backup_that_restores);
    g_test_add_func("/backup/no-migration-without-backup", test_no_migration_without_backup);
    g_test_add_func("/backup/log-of-a-newer-release-is-left-alone",
                    test_log_of_a_newer_release_is_left_alone);
    return g_test_run();
}

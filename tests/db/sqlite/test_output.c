/* No command writes its output over a database, or over a file that belongs to one. */
#include "db/sqlite/output.h"
#include "db/store.h"
#include "tests/support/child.h"
#include "tests/support/db_files.h"
#include "tests/support/run.h"
#include "tests/support/synthetic.h"

#include <sys/stat.h>
#include <unistd.h>

/* This database stays open during all tests, so that its log and index exist. */
static const char *db;

static const char *joined(const char *path, const char *suffix)
{
    g_autofree char *whole = g_strconcat(path, suffix, NULL);
    return g_intern_string(whole);
}

/* Returns the path of a new link to `target`, which `make` makes: link() or symlink(). */
static const char *linked(int (*make)(const char *, const char *), const char *target)
{
    const char *path = scratch_path("report.html");
    g_assert_cmpint(make(target, path), ==, 0);
    return path;
}

static ino_t inode_of(const char *path)
{
    struct stat file;
    return lstat(path, &file) == 0 ? file.st_ino : 0;
}

static void expect_refusal(Run *run)
{
    assert_holds(run->err, "database");
    g_assert_cmpint(run->status, ==, 2);
    run_free(run);
}

static void test_report_never_replaces_a_file_of_a_database(void)
{
    const char *other = db_file_copy("tests/data/formats/3.db");
    const char *headless = scratch_file("headless.db", "");
    g_assert_true(g_file_set_contents(joined(headless, "-wal"), "", 0, NULL));
    const char *const paths[] = {db,
                                 joined(db, "-wal"),
                                 joined(db, "-shm"),
                                 joined(db, "-journal"),
                                 joined(db, "-WAL"),
                                 joined(db, "-post"),
                                 joined(db, "-rack"),
                                 linked(symlink, db),
                                 linked(symlink, linked(symlink, joined(db, "-shm"))),
                                 linked(symlink, joined(db, "-journal")),
                                 linked(link, db),
                                 linked(link, joined(db, "-wal")),
                                 other,
                                 joined(other, "-journal"),
                                 headless};
    for (size_t i = 0; i < G_N_ELEMENTS(paths); i++) {
        const ino_t before = inode_of(paths[i]);
        expect_refusal(
            run_oledqc("report", "--kind", "summary", "--db", db, "--out", paths[i], NULL));
        g_assert_cmpuint(inode_of(paths[i]), ==, before);
    }
}

static void test_report_never_takes_the_name_of_its_own_database(void)
{
    const char *absent = scratch_path("absent.db");
    expect_refusal(
        run_oledqc("report", "--kind", "summary", "--db", absent, "--out", absent, NULL));
    g_assert_cmpuint(inode_of(absent), ==, 0);
}

static void test_report_is_not_redirected_into_a_database(void)
{
    const char *other = db_file_copy("tests/data/formats/3.db");
    child_output("sh -c '! $OLEDQC report --kind summary --db $0 --out - >>$1 2>&-' '%s' '%s'", db,
                 other);
    child_output("cmp '%s' tests/data/formats/3.db", other);
}

static void test_ordinary_files_are_replaced(void)
{
    g_autoptr(GBytes) bytes = g_bytes_new_static("new", 3);
    const char *const paths[] = {scratch_file("old.csv", "SQLite is its subject"),
                                 scratch_path("to-post"), joined(db, ".pdf")};
    for (size_t i = 0; i < G_N_ELEMENTS(paths); i++) {
        g_assert_true(output_save(bytes, paths[i], NULL));
        g_assert_cmpstr(child_output("cat '%s'", paths[i]), ==, "new");
    }
}

static void test_patterns_never_replace_a_database(void)
{
    const char *folder = scratch_path("pictures");
    run_free(run_oledqc("patterns", "--part", "GDOA0069W", "--out", folder, NULL));
    g_auto(GStrv) pictures = db_files_beside(folder, "/");
    g_assert_nonnull(pictures[0]);
    g_assert_no_errno(rename(db_file_copy("tests/data/formats/3.db"), pictures[0]));
    expect_refusal(run_oledqc("patterns", "--part", "GDOA0069W", "--out", folder, NULL));
    child_output("cmp '%s' tests/data/formats/3.db", pictures[0]);
}

static void test_gauge_never_writes_a_journal(void)
{
    const char *journal = joined(db, "-journal");
    expect_refusal(run_oledqc("gauge", "run", "--part", "GDOA0069W", "--out", journal, NULL));
    g_assert_cmpuint(inode_of(journal), ==, 0);
}

static void test_backup_never_writes_a_lock_file(void)
{
    expect_refusal(run_oledqc("backup", joined(db, "-rack"), "--db", db, NULL));
}

static void test_no_database_is_made_at_a_journal(void)
{
    const char *journal = joined(db, "-journal");
    expect_refusal(run_oledqc("inspect", "--db", journal, "--lot", "L", "--part", "GDOA0069W",
                              "--quantity", "1", NULL));
    g_assert_cmpuint(inode_of(journal), ==, 0);
}

static void test_restore_never_replaces_a_log(void)
{
    const char *backup = scratch_path("backup.db");
    run_free(run_oledqc("backup", backup, "--db", db, NULL));
    expect_refusal(run_oledqc("restore", backup, "--db", joined(db, "-wal"), NULL));
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    db = scratch_path("lots.db");
    g_autoptr(Store) store = store_open(db, true, NULL);
    g_test_add_func("/output/report-never-replaces-a-file-of-a-database",
                    test_report_never_replaces_a_file_of_a_database);
    g_test_add_func("/output/report-never-takes-the-name-of-its-own-database",
                    test_report_never_takes_the_name_of_its_own_database);
    g_test_add_func("/output/report-is-not-redirected-into-a-database",
                    test_report_is_not_redirected_into_a_database);
    g_test_add_func("/output/ordinary-files-are-replaced", test_ordinary_files_are_replaced);
    g_test_add_func("/output/patterns-never-replace-a-database",
                    test_patterns_never_replace_a_database);
    g_test_add_func("/output/gauge-never-writes-a-journal", test_gauge_never_writes_a_journal);
    g_test_add_func("/output/backup-never-writes-a-lock-file",
                    test_backup_never_writes_a_lock_file);
    g_test_add_func("/output/no-database-is-made-at-a-journal",
                    test_no_database_is_made_at_a_journal);
    g_test_add_func("/output/restore-never-replaces-a-log", test_restore_never_replaces_a_log);
    const int status = g_test_run();
    g_assert_true(store_verify(store, NULL));
    return status;
}

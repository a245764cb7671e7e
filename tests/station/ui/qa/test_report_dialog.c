/* The dialog that saves a report, opened in the folder that holds the database. GTK opens the files
 * that it lists, and closing a file can drop this process's lock on it. */
#include "tests/support/db_files.h"
#include "tests/support/run.h"
#include "tests/support/screen.h"
#include "tests/support/synthetic.h"

#include <glib/gstdio.h>

/* Returns the path of a database in a folder of its own. The name has no ending, so a chooser can
 * tell its type only by opening it. */
static const char *with_rejected_lot(const char *folder)
{
    g_autofree char *db = g_build_filename(folder, "inspections", NULL);
    g_assert_cmpint(g_mkdir(folder, 0700), ==, 0);
    run_free(run_oledqc("inspect", "--db", db, "--lot", "L", "--part", "GDOA0069W", "--quantity",
                        "1", "--camera", "none", "--sim-unit", "1:ibat=0.02", NULL));
    run_free(
        run_with_input("2468\n", (const char *const[]){"qa", "add", "QA 1", "--db", db, NULL}));
    return g_intern_string(db);
}

static void test_dialog_keeps_the_lock_on_the_database(void)
{
    const char *folder = scratch_path("station"), *db = with_rejected_lot(folder);
    g_autofree char *home = g_get_current_dir();
    g_assert_cmpint(g_chdir(folder), ==, 0);
    screen_open(db, "[station]\noperator = Line 1\n", "--fixture sim --camera none", NULL);
    g_assert_cmpint(g_chdir(home), ==, 0);
    screen_keys("F2");
    screen_await("^Lots");
    screen_run("xdotool sleep 1 key F5");
    screen_await("Save the report");
    screen_run("xdotool sleep 1.5 key Escape");
    screen_await("^Lots");

    /* If the window had lost its lock, this command would delete the write-ahead log. */
    run_free(run_oledqc("lots", "list", "--db", db, NULL));
    g_auto(GStrv) logs = db_files_beside(db, "-wal");
    g_assert_nonnull(logs[0]);

    screen_keys("F7");
    screen_await("^QA sign-in");
    screen_keys("Return");
    screen_type("bad");
    screen_keys("Return");
    screen_type("2468");
    screen_keys("Return");
    screen_await("^Lots");
    g_assert_cmpint(sqlite_number(db, "SELECT count(disposition) FROM lot_results"), ==, 1);
    run_free(run_oledqc("suppliers", "add", "East", "--name", "QA 1", "--reason", "new", "--db", db,
                        NULL));
    screen_close();
    g_assert_cmpint(sqlite_number(db, "SELECT integrity_check = 'ok' FROM pragma_integrity_check"),
                    ==, 1);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    screen_start("1366x768");
    g_test_add_func("/report-dialog/dialog-keeps-the-lock-on-the-database",
                    test_dialog_keeps_the_lock_on_the_database);
    const int status = g_test_run();
    screen_stop();
    return status;
}

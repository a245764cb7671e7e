#include "tests/support/ui_database.h"

#include "tests/support/run.h"

void ui_database_add_qa(const char *database)
{
    g_autoptr(Run) added = run_with_input(
        UI_QA_PIN "\n", (const char *const[]){"qa", "add", "QA 1", "--db", database, NULL});
    g_assert_cmpint(added->status, ==, 0);
}

const char *ui_database_new(const char *rows)
{
    const char *db = scratch_path("lots.db");
    g_autofree char *text = g_strconcat("lot,part,supplier,quantity,received,order\n", rows, NULL);
    g_autoptr(Run) imported =
        run_oledqc("lots", "import", scratch_file("receipts.csv", text), "--db", db, NULL);
    g_assert_cmpint(imported->status, ==, 0);
    ui_database_add_qa(db);
    return db;
}

int ui_database_run(const char *database, const char *line)
{
    g_autofree char *whole = g_strdup_printf("%s --db '%s'", line, database);
    g_auto(GStrv) words = NULL;
    g_assert_true(g_shell_parse_argv(whole, NULL, &words, NULL));
    g_autoptr(Run) run = run_with_input("", (const char *const *)words);
    return run->status;
}

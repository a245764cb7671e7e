#include "tests/support/db_files.h"

#include "tests/support/run.h"

#include <glob.h>
#include <sqlite3.h>
#include <unistd.h>

static int add_row(void *text, int count, char **values, char **names G_GNUC_UNUSED)
{
    for (int i = 0; i < count; i++)
        g_string_append_printf(text, "%s%c", values[i] ? values[i] : "-",
                               i + 1 < count ? ' ' : '\n');
    return 0;
}

/* Returns the rows of some statements as a new string. A failure adds "failed: " and its cause. */
static char *ask(const char *database, const char *sql)
{
    sqlite3 *db = NULL;
    GString *text = g_string_new("");
    if (sqlite3_open_v2(database, &db, SQLITE_OPEN_READWRITE, NULL) != SQLITE_OK ||
        sqlite3_exec(db, sql, add_row, text, NULL) != SQLITE_OK)
        g_string_append_printf(text, "failed: %s", sqlite3_errmsg(db));
    sqlite3_close(db);
    return g_string_free(text, FALSE);
}

/* Each query gives a row for each fault that it finds. */
static const char *const consistency_checks[] = {
    "SELECT 'a sample has two verdicts' FROM attempts"
    " WHERE verdict <> 'retest'"
    " GROUP BY lot_id, sample"
    " HAVING count(*) > 1",

    "SELECT 'a verdict lacks its readings or its row in units' FROM attempts"
    " WHERE verdict <> 'retest'"
    "   AND (id NOT IN (SELECT attempt_id FROM readings)"
    "     OR id NOT IN (SELECT attempt_id FROM units))",

    "SELECT 'a failure lacks its defect' FROM attempts"
    " WHERE verdict = 'fail' AND id NOT IN (SELECT attempt_id FROM findings)",

    "SELECT 'the sums do not count each unit in two slices'"
    " WHERE (SELECT total(tested) FROM slices) <> 2 * (SELECT count(*) FROM units)",

    "SELECT 'a lot lacks its plans' FROM lots"
    " WHERE id NOT IN (SELECT lot_id FROM plans)",

    "SELECT 'a lot, its sample, its audit entry and its message disagree'"
    " FROM (SELECT status <> 'open' AS judged FROM lots), (SELECT max(n) AS n FROM plans)"
    " WHERE judged <> ((SELECT count(*) FROM units) = n)"
    "   OR judged <> (SELECT count(*) FROM audit)"
    "   OR judged <> (SELECT count(*) FROM outbox)",
};

void db_file_check(const char *database, const char *where)
{
    if (!g_file_test(database, G_FILE_TEST_EXISTS))
        return;
    g_autofree char *state = ask(database, "PRAGMA integrity_check; PRAGMA foreign_key_check;"
                                           " SELECT count(*) > 0 FROM sqlite_schema");
    /* A file without tables is fine: the program was stopped before it made them. */
    if (strcmp(state, "ok\n0\n") == 0)
        return;
    if (strcmp(state, "ok\n1\n") != 0)
        g_error("%s: the file is damaged: %s", where, state);
    for (size_t i = 0; i < G_N_ELEMENTS(consistency_checks); i++) {
        g_autofree char *faults = ask(database, consistency_checks[i]);
        if (*faults)
            g_error("%s: %s", where, faults);
    }
}

const char *db_file_summary(const char *database)
{
    g_autofree char *text =
        ask(database, "SELECT lot, status, tested, failed FROM lot_results;"
                      "SELECT sample, verdict, major, minor FROM unit_details ORDER BY sample;"
                      "SELECT sample, kind, row, col FROM defect_results"
                      " ORDER BY sample, kind, row, col;"
                      "SELECT count(*) FROM measurement_results; SELECT total(n) FROM reading_sums;"
                      "SELECT count(*) FROM evidence JOIN units USING (attempt_id);"
                      "SELECT subject FROM outbox");
    g_assert_null(strstr(text, "failed: "));
    return g_intern_string(text);
}

const char *db_file_hash(const char *database)
{
    /* This builds a query for every value of every table. */
    g_autofree char *queries =
        ask(database,
            "SELECT 'PRAGMA integrity_check; PRAGMA user_version; SELECT sql FROM sqlite_schema;';"
            "SELECT 'SELECT '"
            "   || (SELECT group_concat('quote(\"' || c.name || '\")') FROM "
            "pragma_table_info(t.name) c)"
            "   || ' FROM ' || name || ';'"
            " FROM sqlite_schema t"
            " WHERE type = 'table'");
    g_autofree char *rows = ask(database, queries),
                    *hash = g_compute_checksum_for_string(G_CHECKSUM_SHA256, rows, -1);
    if (!g_str_has_prefix(rows, "ok\n") || strstr(rows, "\nfailed: "))
        g_error("%s is damaged: %.200s", database, rows);
    return g_intern_string(hash);
}

const char *db_file_copy(const char *path)
{
    g_autofree char *bytes = NULL;
    gsize size = 0;
    const char *copy = scratch_path("copy.db");
    g_assert_true(g_file_get_contents(path, &bytes, &size, NULL));
    g_assert_true(
        g_file_set_contents_full(copy, bytes, (gssize)size, G_FILE_SET_CONTENTS_NONE, 0644, NULL));
    return copy;
}

char **db_files_beside(const char *database, const char *suffix)
{
    g_autofree char *pattern = g_strconcat(database, suffix, "*", NULL);
    glob_t found;
    g_autoptr(GStrvBuilder) paths = g_strv_builder_new();
    if (glob(pattern, 0, NULL, &found) == 0)
        g_strv_builder_addv(paths, (const char **)found.gl_pathv);
    globfree(&found);
    return g_strv_builder_end(paths);
}

void db_file_remove(const char *database)
{
    g_auto(GStrv) paths = db_files_beside(database, "");
    for (char **path = paths; *path; path++)
        unlink(*path);
}

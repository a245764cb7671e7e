/* The database's format. docs/database.md describes it. */
#include "db/sql.h"

#define APPLICATION_ID 0x4F4C5143 /* "OLQC" */

#define KEPT(table)                                                                                \
    "CREATE TRIGGER " table "_unchanged BEFORE UPDATE ON " table                                   \
    " BEGIN SELECT RAISE(ABORT, 'results are never changed'); END;"                                \
    "CREATE TRIGGER " table "_undeleted BEFORE DELETE ON " table                                   \
    " BEGIN SELECT RAISE(ABORT, 'results are never deleted'); END;"

/* Step N takes format N to N + 1. A released step never changes: add another. */
// clang-format off
static const char *const steps[] = {
    "CREATE TABLE part_files (id INTEGER PRIMARY KEY, sha256 TEXT NOT NULL UNIQUE,"
    " part TEXT NOT NULL, version TEXT NOT NULL, text TEXT NOT NULL);"

    "CREATE TABLE lots (id INTEGER PRIMARY KEY, lot TEXT NOT NULL, part TEXT NOT NULL,"
    " supplier TEXT NOT NULL, quantity INTEGER NOT NULL, received TEXT, status TEXT NOT NULL,"
    " closed TEXT, simulated INTEGER NOT NULL);"
    "CREATE UNIQUE INDEX lots_by_code ON lots (lot);"

    "CREATE TABLE plans (lot_id INTEGER NOT NULL REFERENCES lots, class TEXT NOT NULL,"
    " standard TEXT NOT NULL, level TEXT NOT NULL, severity TEXT NOT NULL, aql REAL NOT NULL,"
    " letter TEXT NOT NULL, plan_letter TEXT NOT NULL, n INTEGER NOT NULL, ac INTEGER NOT NULL,"
    " re INTEGER NOT NULL, PRIMARY KEY (lot_id, class)) WITHOUT ROWID;"

    "CREATE TABLE attempts (id INTEGER PRIMARY KEY, lot_id INTEGER NOT NULL REFERENCES lots,"
    " sample INTEGER NOT NULL, attempt INTEGER NOT NULL, verdict TEXT NOT NULL, cause TEXT,"
    " not_checked TEXT NOT NULL, tested TEXT NOT NULL, operator TEXT NOT NULL,"
    " fixture TEXT NOT NULL, firmware TEXT NOT NULL, bus TEXT NOT NULL,"
    " part_file_id INTEGER NOT NULL REFERENCES part_files, room_celsius REAL, room_humidity REAL,"
    " room_outside INTEGER NOT NULL, fixture_ms INTEGER NOT NULL, floor_ms REAL NOT NULL,"
    " UNIQUE (lot_id, sample, attempt));"
    "CREATE UNIQUE INDEX one_verdict ON attempts (lot_id, sample) WHERE verdict <> 'retest';"

    "CREATE TABLE readings (attempt_id INTEGER NOT NULL REFERENCES attempts,"
    " position INTEGER NOT NULL, name TEXT NOT NULL, mode TEXT NOT NULL, value REAL NOT NULL,"
    " unit TEXT NOT NULL, min REAL, max REAL, verdict TEXT NOT NULL,"
    " PRIMARY KEY (attempt_id, position)) WITHOUT ROWID;"

    "CREATE TABLE findings (attempt_id INTEGER NOT NULL REFERENCES attempts,"
    " position INTEGER NOT NULL, kind TEXT NOT NULL, class TEXT NOT NULL, row INTEGER,"
    " col INTEGER, note TEXT NOT NULL, PRIMARY KEY (attempt_id, position)) WITHOUT ROWID;"

    "CREATE TABLE evidence (attempt_id INTEGER NOT NULL REFERENCES attempts, name TEXT NOT NULL,"
    " png BLOB NOT NULL, PRIMARY KEY (attempt_id, name));"

    KEPT("part_files") KEPT("plans") KEPT("attempts") KEPT("readings") KEPT("findings")
    KEPT("evidence")

    "CREATE VIEW unit_results AS SELECT lot, part, supplier, sample, verdict, tested, operator"
    " FROM attempts JOIN lots ON lots.id = lot_id WHERE verdict <> 'retest';",
};
// clang-format on

#define FORMAT ((int64_t)G_N_ELEMENTS(steps))

static int64_t read_format(Store *store)
{
    const int64_t owner = sql_run(store, sql_query(store, "PRAGMA application_id", ""));
    const int64_t format = sql_run(store, sql_query(store, "PRAGMA user_version", ""));
    const int64_t tables =
        sql_run(store, sql_query(store, "SELECT count(*) FROM sqlite_schema", ""));
    if (owner != APPLICATION_ID ? owner || format || tables : format < 1)
        sql_fail(store, STORE_ERROR_INPUT, "%s is another program's database", store->path);
    else if (format > FORMAT)
        sql_fail(store, STORE_ERROR_INPUT, "%s was written by a newer oledqc; update this one",
                 store->path);
    return store->failure ? FORMAT : format;
}

bool schema_prepare(Store *store, GError **error)
{
    /* FULL syncs the log at every commit, which is what makes a shown verdict safe. */
    sql_script(store, "PRAGMA foreign_keys = ON; PRAGMA synchronous = FULL");
    sql_begin(store, false);
    const int64_t found = read_format(store);
    if (!sql_end(store, error))
        return false;
    if (found == FORMAT)
        return true;
    sql_script(store, "PRAGMA journal_mode = WAL");
    sql_begin(store, true);
    /* Read again, since another program may have been quicker. */
    for (int64_t format = read_format(store); format >= 0 && format < FORMAT; format++)
        sql_script(store, steps[format]);
    g_autofree char *stamp = g_strdup_printf("PRAGMA application_id = %d; PRAGMA user_version = %d",
                                             APPLICATION_ID, (int)FORMAT);
    sql_script(store, stamp);
    return sql_end(store, error);
}

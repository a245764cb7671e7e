/* The database's format. docs/database.md describes it. */
#include "db/backup/backup.h"
#include "db/sql/sql.h"
#include "db/sqlite/run_tables.h"

#define APPLICATION_ID 0x4F4C5143 /* "OLQC" */

#define REFUSED(act) " BEGIN SELECT RAISE(ABORT, 'results are never " act "'); END;"
#define KEPT(table)                                                                                \
    "CREATE TRIGGER " table "_unchanged BEFORE UPDATE ON " table REFUSED(                          \
        "changed") "CREATE TRIGGER " table "_undeleted BEFORE DELETE ON " table REFUSED("deleted")

#define AMENDABLE(lot_id)                                                                          \
    "EXISTS (SELECT 1 FROM lots l JOIN audit ON lot_id = l.id WHERE l.id = " lot_id                \
    " AND status = 'open' AND action = 'amend' AND NOT EXISTS (SELECT 1 FROM attempts a WHERE "    \
    "a.lot_id = l.id))"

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

    "ALTER TABLE lots ADD submission INTEGER NOT NULL DEFAULT 1;"
    "ALTER TABLE lots ADD origin TEXT NOT NULL DEFAULT 'station';"
    "ALTER TABLE lots ADD seed INTEGER; ALTER TABLE lots ADD tray_rows INTEGER;"
    "ALTER TABLE lots ADD tray_columns INTEGER; ALTER TABLE lots ADD box_trays INTEGER;"
    "ALTER TABLE lots ADD turn INTEGER;"
    "UPDATE lots SET turn = 1000000 * unixepoch(closed) + id;"
    "DROP INDEX lots_by_code; CREATE UNIQUE INDEX lots_by_code ON lots (lot, submission);"
    "CREATE INDEX lots_in_turn ON lots (lower(part), lower(supplier), turn);"
    "CREATE INDEX lots_inspected ON lots (simulated) WHERE status <> 'pending' AND origin <> 'past';"

    "ALTER TABLE plans ADD scheme TEXT NOT NULL DEFAULT 'single'; ALTER TABLE plans ADD n2 INTEGER;"
    "ALTER TABLE plans ADD ac2 INTEGER; ALTER TABLE plans ADD re2 INTEGER;"
    "ALTER TABLE plans ADD reason TEXT NOT NULL DEFAULT ''; ALTER TABLE plans ADD reported INTEGER;"

    "ALTER TABLE attempts ADD position INTEGER; DROP INDEX one_verdict;"
    "ALTER TABLE attempts ADD calibration TEXT NOT NULL DEFAULT '';"

    "CREATE TABLE audit (id INTEGER PRIMARY KEY, action TEXT NOT NULL, time TEXT NOT NULL,"
    " name TEXT NOT NULL, value TEXT NOT NULL, reason TEXT NOT NULL, part TEXT NOT NULL,"
    " supplier TEXT NOT NULL, lot_id INTEGER REFERENCES lots, sample INTEGER, attempt INTEGER,"
    " class TEXT, turn INTEGER);"
    "CREATE INDEX audit_by_lot ON audit (lot_id, action, sample);"
    KEPT("audit")
    "CREATE TRIGGER lots_undeleted BEFORE DELETE ON lots"
    " BEGIN SELECT RAISE(ABORT, 'results are never deleted'); END;"
    "CREATE TRIGGER lots_unchanged BEFORE UPDATE OF lot, submission, part, supplier, quantity,"
    " received, simulated, origin, seed, tray_rows, tray_columns, box_trays ON lots"
    " WHEN old.status <> 'pending' BEGIN SELECT RAISE(ABORT, 'results are never changed'); END;"
    "CREATE TRIGGER lots_audited BEFORE UPDATE OF status, closed, turn ON lots WHEN old.status <>"
    " 'pending' AND (new.status = old.status OR new.status IS NOT (SELECT value FROM audit WHERE"
    " lot_id = old.id AND action = 'verdict' ORDER BY id DESC LIMIT 1))"
    " BEGIN SELECT RAISE(ABORT, 'a verdict changes only by an audit entry'); END;"

    "CREATE TABLE people (name TEXT PRIMARY KEY, hash TEXT NOT NULL, failures INTEGER NOT NULL,"
    " locked_until INTEGER NOT NULL) WITHOUT ROWID;"

    /* Kept by tally.c. */
    "CREATE TABLE slices (id INTEGER PRIMARY KEY, lot TEXT NOT NULL, day TEXT NOT NULL,"
    " part TEXT NOT NULL, supplier TEXT NOT NULL, submission INTEGER NOT NULL,"
    " lot_id INTEGER NOT NULL, tested INTEGER NOT NULL, passed_first INTEGER NOT NULL,"
    " passed_final INTEGER NOT NULL, incomplete INTEGER NOT NULL,"
    " UNIQUE (lot, day, part, supplier, submission));"
    "CREATE TABLE units (lot_id INTEGER NOT NULL, sample INTEGER NOT NULL,"
    " slice_id INTEGER NOT NULL, attempt_id INTEGER NOT NULL, passed_first INTEGER NOT NULL,"
    " major INTEGER NOT NULL, minor INTEGER NOT NULL, PRIMARY KEY (lot_id, sample)) WITHOUT ROWID;"
    "CREATE INDEX failed_units ON units (lot_id, sample, major, minor) WHERE major + minor > 0;"
    "CREATE TABLE gauges (id INTEGER PRIMARY KEY, part TEXT NOT NULL, mode TEXT NOT NULL,"
    " name TEXT NOT NULL, min REAL, max REAL);"
    "CREATE INDEX gauges_by_name ON gauges (part, mode, name, min, max);"
    "CREATE TABLE reading_sums (slice_id INTEGER NOT NULL, gauge_id INTEGER NOT NULL,"
    " n INTEGER NOT NULL, total REAL NOT NULL, squares REAL NOT NULL, outside INTEGER NOT NULL,"
    " lumped REAL NOT NULL, groups INTEGER NOT NULL, least REAL NOT NULL, most REAL NOT NULL,"
    " good_n INTEGER NOT NULL, good_total REAL NOT NULL, good_squares REAL NOT NULL,"
    " PRIMARY KEY (slice_id, gauge_id)) WITHOUT ROWID;"
    "CREATE TABLE defect_sums (slice_id INTEGER NOT NULL, kind TEXT NOT NULL, class TEXT NOT NULL,"
    " blemish TEXT NOT NULL, units INTEGER NOT NULL, PRIMARY KEY (slice_id, kind, class, blemish))"
    " WITHOUT ROWID;"

    "CREATE TABLE outbox (id INTEGER PRIMARY KEY, key TEXT NOT NULL, lot_id INTEGER REFERENCES lots,"
    " subject TEXT NOT NULL, created TEXT NOT NULL, delivered TEXT, json_gz BLOB NOT NULL, pdf BLOB);"
    "CREATE INDEX undelivered ON outbox (id) WHERE delivered IS NULL;"
    "CREATE INDEX outbox_by_lot ON outbox (lot_id);"
    "CREATE TRIGGER outbox_undeleted BEFORE DELETE ON outbox"
    " BEGIN SELECT RAISE(ABORT, 'results are never deleted'); END;"
    "CREATE TABLE deliveries (letter_id INTEGER NOT NULL REFERENCES outbox, channel TEXT NOT NULL,"
    " state TEXT NOT NULL, tries INTEGER NOT NULL, next INTEGER NOT NULL, hold INTEGER NOT NULL,"
    " answer TEXT NOT NULL, PRIMARY KEY (letter_id, channel)) WITHOUT ROWID;"

    /* Kept by plant/. The first mark names the station. */
    "ALTER TABLE lots ADD stamp INTEGER; UPDATE lots SET stamp = id;"
    "CREATE INDEX lots_by_stamp ON lots (stamp);"
    "CREATE TABLE marks (id INTEGER PRIMARY KEY, mark TEXT NOT NULL UNIQUE);"
    "CREATE TABLE fetched (station TEXT PRIMARY KEY, stamp INTEGER NOT NULL, entry INTEGER NOT NULL);"
    "CREATE TABLE abroad_lots (station TEXT, id INTEGER, part TEXT, supplier TEXT, class TEXT,"
    " lot TEXT, closed TEXT, status TEXT, origin TEXT, turn INTEGER, submission INTEGER,"
    " tested INTEGER, standard TEXT, scheme TEXT, severity TEXT, aql REAL, letter INTEGER, n INTEGER,"
    " ac INTEGER, re INTEGER, n2 INTEGER, ac2 INTEGER, re2 INTEGER, found INTEGER, found2 INTEGER,"
    " PRIMARY KEY (station, id, class));"
    "CREATE INDEX abroad_in_turn ON abroad_lots (lower(part), lower(supplier), turn);"
    "CREATE INDEX abroad_by_code ON abroad_lots (lot);"
    "CREATE TABLE abroad_orders (station TEXT, id INTEGER, part TEXT, supplier TEXT, action TEXT,"
    " class TEXT, time TEXT, name TEXT, value TEXT, turn INTEGER, PRIMARY KEY (station, id));",

    BURNIN_TABLES
    "CREATE TABLE golden (id INTEGER PRIMARY KEY, part TEXT NOT NULL, outcome TEXT NOT NULL,"
    " time TEXT NOT NULL, operator TEXT NOT NULL, text TEXT NOT NULL, json TEXT NOT NULL);"
    "CREATE INDEX golden_by_part ON golden (part, outcome);"
    KEPT("golden"),

    /* A delivery's number is the id of its first submission. keys.c fills in lot_key. */
    "ALTER TABLE lots ADD delivery INTEGER; ALTER TABLE lots ADD lot_key TEXT;"
    "ALTER TABLE lots ADD order_number TEXT; ALTER TABLE lots ADD delivery_note TEXT;"
    "ALTER TABLE lots ADD part_file_id INTEGER REFERENCES part_files;"
    "ALTER TABLE lots ADD receipt TEXT; ALTER TABLE lots ADD migrated INTEGER;"
    "UPDATE lots SET migrated = 1,"
    " delivery = (SELECT min(id) FROM lots same WHERE same.lot = lots.lot),"
    " part_file_id = (SELECT part_file_id FROM attempts WHERE lot_id = lots.id ORDER BY id LIMIT 1);"
    "DROP INDEX lots_by_code; CREATE INDEX lots_by_code ON lots (lot);"
    "CREATE INDEX lots_by_key ON lots (lot_key, received);"
    "CREATE UNIQUE INDEX lots_by_delivery ON lots (delivery, submission);"
    "CREATE INDEX lots_by_receipt ON lots (receipt) WHERE receipt IS NOT NULL;"
    "DROP INDEX lots_in_turn; CREATE INDEX lots_in_turn ON lots (lower(part), supplier, turn);"

    "DROP TRIGGER lots_unchanged; CREATE TRIGGER lots_unchanged BEFORE UPDATE OF lot, delivery,"
    " submission, part, supplier, quantity, received, simulated, origin, seed, tray_rows,"
    " tray_columns, box_trays, order_number, delivery_note, part_file_id ON lots"
    " WHEN old.status <> 'pending' AND NOT " AMENDABLE("old.id") REFUSED("changed")
    "DROP TRIGGER plans_unchanged; CREATE TRIGGER plans_unchanged BEFORE UPDATE ON plans"
    " WHEN NOT " AMENDABLE("old.lot_id") REFUSED("changed")

    "ALTER TABLE attempts ADD photographed INTEGER;"
    "CREATE TABLE supplier_names (name TEXT PRIMARY KEY, key TEXT NOT NULL, supplier TEXT NOT NULL)"
    " WITHOUT ROWID;"
    "CREATE INDEX names_by_key ON supplier_names (key);"
    "CREATE INDEX names_by_supplier ON supplier_names (supplier);"

    "CREATE TEMP TABLE old_slices AS SELECT s.*, coalesce(delivery, 0) FROM slices s"
    " LEFT JOIN lots l ON l.id = lot_id; DROP TABLE slices;"
    "CREATE TABLE slices (id INTEGER PRIMARY KEY, lot TEXT NOT NULL, day TEXT NOT NULL,"
    " part TEXT NOT NULL, supplier TEXT NOT NULL, submission INTEGER NOT NULL,"
    " lot_id INTEGER NOT NULL, tested INTEGER NOT NULL, passed_first INTEGER NOT NULL,"
    " passed_final INTEGER NOT NULL, incomplete INTEGER NOT NULL, delivery INTEGER NOT NULL,"
    " UNIQUE (lot, delivery, day, part, supplier, submission));"
    "INSERT INTO slices SELECT * FROM old_slices; DROP TABLE old_slices;"
    "CREATE INDEX slices_by_delivery ON slices (delivery);"

    "ALTER TABLE runs ADD delivery INTEGER; DROP TRIGGER runs_unchanged;"
    "UPDATE runs SET delivery = (SELECT min(delivery) FROM lots WHERE lots.lot = runs.lot AND"
    " lots.part = runs.part);"
    "CREATE TRIGGER runs_unchanged BEFORE UPDATE ON runs WHEN old.closed IS NOT NULL"
    REFUSED("changed")

    /* The next sync fetches the other stations' lots again, for these columns. */
    "ALTER TABLE abroad_lots ADD lot_key TEXT; ALTER TABLE abroad_lots ADD received TEXT;"
    "ALTER TABLE abroad_lots ADD quantity INTEGER; ALTER TABLE abroad_lots ADD holds INTEGER;"
    "ALTER TABLE abroad_lots ADD cancelled INTEGER; ALTER TABLE abroad_lots ADD standing TEXT;"
    "CREATE INDEX abroad_by_key ON abroad_lots (lot_key);"
    "UPDATE fetched SET stamp = 0 WHERE station IN (SELECT station FROM abroad_lots);",
};
// clang-format on

#define FORMAT ((int64_t)G_N_ELEMENTS(steps))

bool schema_is_foreign(Store *store)
{
    const int64_t owner = sql_run(store, sql_query(store, "PRAGMA application_id", ""));
    const int64_t format = sql_run(store, sql_query(store, "PRAGMA user_version", ""));
    const int64_t tables =
        sql_run(store, sql_query(store, "SELECT count(*) FROM sqlite_schema", ""));
    return !store->failure && (owner != APPLICATION_ID ? owner || format || tables : format < 1);
}

int64_t schema_format(Store *store)
{
    const int64_t format = sql_run(store, sql_query(store, "PRAGMA user_version", ""));
    if (schema_is_foreign(store))
        sql_fail(store, STORE_ERROR_INPUT, "%s is another program's database", store->path);
    else if (format > FORMAT)
        sql_fail(store, STORE_ERROR_INPUT, "%s was written by a newer oledqc; update this one",
                 store->path);
    return store->failure ? FORMAT : format;
}

/* Views that users have added are left alone. */
static void renew_views(Store *store)
{
    for (const char *const *name = view_names; *name; name++) {
        g_autofree char *sql = g_strconcat("DROP VIEW IF EXISTS ", *name, NULL);
        sql_script(store, sql);
    }
    views_create(store);
}

/* Call it with the write lock held, so that the backup has all that is migrated. */
static void back_up(Store *store, const char *file, int64_t format)
{
    g_autoptr(GError) error = NULL;
    if (file && format > 0 && format < FORMAT && !backup_before_migration(file, &error))
        sql_fail(store, STORE_ERROR_IO, "%s is not upgraded, since its backup failed: %s",
                 store->path, error->message);
}

bool schema_prepare(Store *store, const char *file, bool writing, GError **error)
{
    /* FULL syncs the log at every commit, which is what makes a shown verdict safe. */
    sql_script(store, "PRAGMA foreign_keys = ON; PRAGMA synchronous = FULL");
    store_begin(store, false);
    const int64_t found = schema_format(store);
    if (!sql_end(store, error))
        return false;
    if (found == FORMAT && !writing)
        return true;
    /* A new file and a backup have no log. SQLite does not wait here for another program that is
     * making the same file. */
    for (int tries = 0; tries == 0 || (store->failure && tries < 20); tries++) {
        g_clear_error(&store->failure);
        g_usleep(tries * 10000UL);
        sql_script(store, "PRAGMA journal_mode = WAL");
    }
    store_begin(store, found < FORMAT);
    if (found == FORMAT)
        return sql_end(store, error);
    /* Read again, since another program may have been quicker. */
    const int64_t start = schema_format(store);
    back_up(store, file, start);
    for (int64_t format = start; format >= 0 && format < FORMAT; format++)
        sql_script(store, steps[format]);
    if (start < FORMAT)
        renew_views(store);
    if (start < 4) {
        keys_fill(store, "lots");
        keys_fill(store, "abroad_lots");
    }
    if (start == 1)
        tally_everything(store);
    g_autofree char *stamp = g_strdup_printf("PRAGMA application_id = %d; PRAGMA user_version = %d",
                                             APPLICATION_ID, (int)FORMAT);
    sql_script(store, stamp);
    return sql_end(store, error);
}

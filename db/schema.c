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

    "CREATE VIEW attempts_weighed AS SELECT *, EXISTS (SELECT 1 FROM audit v WHERE v.lot_id ="
    " a.lot_id AND action = 'void' AND v.sample = a.sample AND v.attempt = a.attempt) AS voided"
    " FROM attempts a;"
    "CREATE VIEW plans_recounted AS SELECT lot_id, class, standard, level, severity, aql, letter,"
    " plan_letter, n, ac, re, scheme, n2, ac2, re2, reason, coalesce((SELECT CAST(value AS INTEGER)"
    " FROM audit r WHERE r.lot_id = p.lot_id AND action = 'recount' AND r.class = p.class ORDER BY"
    " id DESC LIMIT 1), reported) AS reported FROM plans p;"

    /* For other programs. */
    "DROP VIEW unit_results;"
    "CREATE VIEW unit_details AS SELECT lot, submission, part, supplier, u.sample,"
    " (position - 1) / (tray_rows * tray_columns * box_trays) + 1 AS box,"
    " (position - 1) / (tray_rows * tray_columns) % box_trays + 1 AS tray,"
    " (position - 1) % (tray_rows * tray_columns) + 1 AS pocket,"
    " CASE WHEN major + minor > 0 THEN 'fail' ELSE 'pass' END AS verdict, passed_first, major,"
    " minor, tested, operator, fixture, not_checked, room_celsius, room_humidity"
    " FROM units u JOIN lots l ON l.id = u.lot_id JOIN attempts a ON a.id = attempt_id;"
    "CREATE VIEW unit_results AS SELECT lot, part, supplier, sample, verdict, tested, operator"
    " FROM unit_details WHERE submission = 1;"
    "CREATE VIEW lot_results AS SELECT lot, submission, part, supplier, quantity, received, status,"
    " closed, origin, simulated, (SELECT value FROM audit WHERE lot_id = l.id AND action = 'dispose'"
    " ORDER BY id DESC LIMIT 1) AS disposition, (SELECT count(*) FROM units WHERE lot_id = l.id) AS"
    " tested, (SELECT count(*) FROM units WHERE lot_id = l.id AND major + minor > 0) AS failed"
    " FROM lots l;"
    "CREATE VIEW class_results AS SELECT lot, submission, part, supplier, class, standard, scheme,"
    " severity, reason, aql, n, ac, re, n2, ac2, re2, coalesce(reported, (SELECT coalesce(sum(min("
    "CASE class WHEN 'major' THEN major ELSE minor END, CASE WHEN aql > 10 THEN 1000 ELSE 1 END)), 0)"
    " FROM units WHERE lot_id = l.id AND sample <= n)) AS found"
    " FROM plans_recounted p JOIN lots l ON l.id = p.lot_id;"
    "CREATE VIEW measurement_results AS SELECT lot, submission, part, supplier, u.sample, tested,"
    " mode, name, value, unit, min, max, r.verdict FROM units u JOIN lots l ON l.id = u.lot_id"
    " JOIN attempts a ON a.id = u.attempt_id JOIN readings r ON r.attempt_id = a.id;"
    "CREATE VIEW defect_results AS SELECT DISTINCT lot, submission, part, supplier, a.sample, day,"
    " kind, class, row, col, note FROM slices s JOIN units u ON u.lot_id = s.lot_id AND slice_id ="
    " s.id AND major + minor > 0 JOIN attempts_weighed a ON a.lot_id = u.lot_id AND a.sample ="
    " u.sample JOIN findings ON findings.attempt_id = a.id WHERE NOT voided AND class <>"
    " 'acceptable';"
    "CREATE VIEW daily_yield AS SELECT day, lot, submission, part, supplier, tested, passed_first,"
    " passed_final FROM slices WHERE lot <> '';"
    "CREATE VIEW audit_trail AS SELECT time, name, action, value, reason, a.part, a.supplier, lot,"
    " submission, sample, attempt, class FROM audit a LEFT JOIN lots l ON l.id = lot_id;",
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
    store_begin(store, false);
    const int64_t found = read_format(store);
    if (!sql_end(store, error))
        return false;
    if (found == FORMAT)
        return true;
    sql_script(store, "PRAGMA journal_mode = WAL");
    store_begin(store, true);
    /* Read again, since another program may have been quicker. */
    const int64_t start = read_format(store);
    for (int64_t format = start; format >= 0 && format < FORMAT; format++)
        sql_script(store, steps[format]);
    if (start == 1)
        tally_everything(store);
    g_autofree char *stamp = g_strdup_printf("PRAGMA application_id = %d; PRAGMA user_version = %d",
                                             APPLICATION_ID, (int)FORMAT);
    sql_script(store, stamp);
    return sql_end(store, error);
}

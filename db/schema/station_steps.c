/* SQLite keeps the text of each CREATE statement in the file. So the spaces inside the quotes are
 * part of the format, and the indentation stays outside them. */
#include "db/schema/station_steps.h"

// clang-format off

/* These two triggers refuse every change to a row of the table, and every deletion. */
#define APPEND_ONLY(table)                                                                         \
    "CREATE TRIGGER " table "_unchanged BEFORE UPDATE ON " table                                   \
    " BEGIN SELECT RAISE(ABORT, 'results are never changed'); END;"                                \
    "CREATE TRIGGER " table "_undeleted BEFORE DELETE ON " table                                   \
    " BEGIN SELECT RAISE(ABORT, 'results are never deleted'); END;"

/* Format 1 has lots, their plans, and the attempts at their units. */
static const char to_format_1[] =
    "CREATE TABLE part_files ("
        "id INTEGER PRIMARY KEY, sha256 TEXT NOT NULL UNIQUE, part TEXT NOT NULL,"
        " version TEXT NOT NULL, text TEXT NOT NULL);"

    "CREATE TABLE lots ("
        "id INTEGER PRIMARY KEY, lot TEXT NOT NULL, part TEXT NOT NULL, supplier TEXT NOT NULL,"
        " quantity INTEGER NOT NULL, received TEXT, status TEXT NOT NULL, closed TEXT,"
        " simulated INTEGER NOT NULL);"
    "CREATE UNIQUE INDEX lots_by_code ON lots (lot);"

    "CREATE TABLE plans ("
        "lot_id INTEGER NOT NULL REFERENCES lots, class TEXT NOT NULL, standard TEXT NOT NULL,"
        " level TEXT NOT NULL, severity TEXT NOT NULL, aql REAL NOT NULL, letter TEXT NOT NULL,"
        " plan_letter TEXT NOT NULL, n INTEGER NOT NULL, ac INTEGER NOT NULL, re INTEGER NOT NULL,"
        " PRIMARY KEY (lot_id, class)) WITHOUT ROWID;"

    "CREATE TABLE attempts ("
        "id INTEGER PRIMARY KEY, lot_id INTEGER NOT NULL REFERENCES lots, sample INTEGER NOT NULL,"
        " attempt INTEGER NOT NULL, verdict TEXT NOT NULL, cause TEXT, not_checked TEXT NOT NULL,"
        " tested TEXT NOT NULL, operator TEXT NOT NULL, fixture TEXT NOT NULL,"
        " firmware TEXT NOT NULL, bus TEXT NOT NULL,"
        " part_file_id INTEGER NOT NULL REFERENCES part_files, room_celsius REAL,"
        " room_humidity REAL, room_outside INTEGER NOT NULL, fixture_ms INTEGER NOT NULL,"
        " floor_ms REAL NOT NULL,"
        " UNIQUE (lot_id, sample, attempt));"
    "CREATE UNIQUE INDEX one_verdict ON attempts (lot_id, sample) WHERE verdict <> 'retest';"

    "CREATE TABLE readings ("
        "attempt_id INTEGER NOT NULL REFERENCES attempts, position INTEGER NOT NULL,"
        " name TEXT NOT NULL, mode TEXT NOT NULL, value REAL NOT NULL, unit TEXT NOT NULL,"
        " min REAL, max REAL, verdict TEXT NOT NULL,"
        " PRIMARY KEY (attempt_id, position)) WITHOUT ROWID;"

    "CREATE TABLE findings ("
        "attempt_id INTEGER NOT NULL REFERENCES attempts, position INTEGER NOT NULL,"
        " kind TEXT NOT NULL, class TEXT NOT NULL, row INTEGER, col INTEGER, note TEXT NOT NULL,"
        " PRIMARY KEY (attempt_id, position)) WITHOUT ROWID;"

    "CREATE TABLE evidence ("
        "attempt_id INTEGER NOT NULL REFERENCES attempts, name TEXT NOT NULL, png BLOB NOT NULL,"
        " PRIMARY KEY (attempt_id, name));"

    APPEND_ONLY("part_files")
    APPEND_ONLY("plans")
    APPEND_ONLY("attempts")
    APPEND_ONLY("readings")
    APPEND_ONLY("findings")
    APPEND_ONLY("evidence")

    "CREATE VIEW unit_results AS"
    " SELECT lot, part, supplier, sample, verdict, tested, operator"
    " FROM attempts"
    " JOIN lots ON lots.id = lot_id"
    " WHERE verdict <> 'retest';";

/* Format 2 adds resubmissions, double plans, the audit trail, QA's accounts, the sums, the outbox
 * and the sync with the plant. */
static const char to_format_2[] =
    "ALTER TABLE lots ADD submission INTEGER NOT NULL DEFAULT 1;"
    "ALTER TABLE lots ADD origin TEXT NOT NULL DEFAULT 'station';"
    "ALTER TABLE lots ADD seed INTEGER;"
    "ALTER TABLE lots ADD tray_rows INTEGER;"
    "ALTER TABLE lots ADD tray_columns INTEGER;"
    "ALTER TABLE lots ADD box_trays INTEGER;"
    "ALTER TABLE lots ADD turn INTEGER;"
    "UPDATE lots SET turn = 1000000 * unixepoch(closed) + id;"
    "DROP INDEX lots_by_code;"
    "CREATE UNIQUE INDEX lots_by_code ON lots (lot, submission);"
    "CREATE INDEX lots_in_turn ON lots (lower(part), lower(supplier), turn);"
    "CREATE INDEX lots_inspected ON lots (simulated)"
    " WHERE status <> 'pending' AND origin <> 'past';"

    "ALTER TABLE plans ADD scheme TEXT NOT NULL DEFAULT 'single';"
    "ALTER TABLE plans ADD n2 INTEGER;"
    "ALTER TABLE plans ADD ac2 INTEGER;"
    "ALTER TABLE plans ADD re2 INTEGER;"
    "ALTER TABLE plans ADD reason TEXT NOT NULL DEFAULT '';"
    "ALTER TABLE plans ADD reported INTEGER;"

    "ALTER TABLE attempts ADD position INTEGER;"
    "DROP INDEX one_verdict;"
    "ALTER TABLE attempts ADD calibration TEXT NOT NULL DEFAULT '';"

    "CREATE TABLE audit ("
        "id INTEGER PRIMARY KEY, action TEXT NOT NULL, time TEXT NOT NULL, name TEXT NOT NULL,"
        " value TEXT NOT NULL, reason TEXT NOT NULL, part TEXT NOT NULL, supplier TEXT NOT NULL,"
        " lot_id INTEGER REFERENCES lots, sample INTEGER, attempt INTEGER, class TEXT,"
        " turn INTEGER);"
    "CREATE INDEX audit_by_lot ON audit (lot_id, action, sample);"
    APPEND_ONLY("audit")

    /* A lot is fixed once it is planned. Only its verdict can change, and only after the audit
     * trail has recorded the new one. */
    "CREATE TRIGGER lots_undeleted"
    " BEFORE DELETE ON lots"
    " BEGIN SELECT RAISE(ABORT, 'results are never deleted'); END;"
    "CREATE TRIGGER lots_unchanged"
    " BEFORE UPDATE OF lot, submission, part, supplier, quantity, received, simulated, origin,"
        " seed, tray_rows, tray_columns, box_trays"
    " ON lots"
    " WHEN old.status <> 'pending'"
    " BEGIN SELECT RAISE(ABORT, 'results are never changed'); END;"
    "CREATE TRIGGER lots_audited"
    " BEFORE UPDATE OF status, closed, turn"
    " ON lots"
    " WHEN old.status <> 'pending'"
        " AND ("
            "new.status = old.status"
                " OR new.status IS NOT ("
                    "SELECT value"
                    " FROM audit"
                    " WHERE lot_id = old.id AND action = 'verdict'"
                    " ORDER BY id DESC LIMIT 1))"
    " BEGIN SELECT RAISE(ABORT, 'a verdict changes only by an audit entry'); END;"

    "CREATE TABLE people ("
        "name TEXT PRIMARY KEY, hash TEXT NOT NULL, failures INTEGER NOT NULL,"
        " locked_until INTEGER NOT NULL) WITHOUT ROWID;"

    /* db/store/tally.c keeps the next five tables. */
    "CREATE TABLE slices ("
        "id INTEGER PRIMARY KEY, lot TEXT NOT NULL, day TEXT NOT NULL, part TEXT NOT NULL,"
        " supplier TEXT NOT NULL, submission INTEGER NOT NULL, lot_id INTEGER NOT NULL,"
        " tested INTEGER NOT NULL, passed_first INTEGER NOT NULL, passed_final INTEGER NOT NULL,"
        " incomplete INTEGER NOT NULL,"
        " UNIQUE (lot, day, part, supplier, submission));"

    "CREATE TABLE units ("
        "lot_id INTEGER NOT NULL, sample INTEGER NOT NULL, slice_id INTEGER NOT NULL,"
        " attempt_id INTEGER NOT NULL, passed_first INTEGER NOT NULL, major INTEGER NOT NULL,"
        " minor INTEGER NOT NULL,"
        " PRIMARY KEY (lot_id, sample)) WITHOUT ROWID;"
    "CREATE INDEX failed_units ON units (lot_id, sample, major, minor) WHERE major + minor > 0;"

    "CREATE TABLE gauges ("
        "id INTEGER PRIMARY KEY, part TEXT NOT NULL, mode TEXT NOT NULL, name TEXT NOT NULL,"
        " min REAL, max REAL);"
    "CREATE INDEX gauges_by_name ON gauges (part, mode, name, min, max);"

    "CREATE TABLE reading_sums ("
        "slice_id INTEGER NOT NULL, gauge_id INTEGER NOT NULL, n INTEGER NOT NULL,"
        " total REAL NOT NULL, squares REAL NOT NULL, outside INTEGER NOT NULL,"
        " lumped REAL NOT NULL, groups INTEGER NOT NULL, least REAL NOT NULL, most REAL NOT NULL,"
        " good_n INTEGER NOT NULL, good_total REAL NOT NULL, good_squares REAL NOT NULL,"
        " PRIMARY KEY (slice_id, gauge_id)) WITHOUT ROWID;"

    "CREATE TABLE defect_sums ("
        "slice_id INTEGER NOT NULL, kind TEXT NOT NULL, class TEXT NOT NULL,"
        " blemish TEXT NOT NULL, units INTEGER NOT NULL,"
        " PRIMARY KEY (slice_id, kind, class, blemish)) WITHOUT ROWID;"

    "CREATE TABLE outbox ("
        "id INTEGER PRIMARY KEY, key TEXT NOT NULL, lot_id INTEGER REFERENCES lots,"
        " subject TEXT NOT NULL, created TEXT NOT NULL, delivered TEXT, json_gz BLOB NOT NULL,"
        " pdf BLOB);"
    "CREATE INDEX undelivered ON outbox (id) WHERE delivered IS NULL;"
    "CREATE INDEX outbox_by_lot ON outbox (lot_id);"
    "CREATE TRIGGER outbox_undeleted"
    " BEFORE DELETE ON outbox"
    " BEGIN SELECT RAISE(ABORT, 'results are never deleted'); END;"

    "CREATE TABLE deliveries ("
        "letter_id INTEGER NOT NULL REFERENCES outbox, channel TEXT NOT NULL, state TEXT NOT NULL,"
        " tries INTEGER NOT NULL, next INTEGER NOT NULL, hold INTEGER NOT NULL,"
        " answer TEXT NOT NULL,"
        " PRIMARY KEY (letter_id, channel)) WITHOUT ROWID;"

    /* db/plant keeps the rest. The tables that start with `abroad_` hold the lots and the switching
     * orders of other stations. */
    "ALTER TABLE lots ADD stamp INTEGER;"
    "UPDATE lots SET stamp = id;"
    "CREATE INDEX lots_by_stamp ON lots (stamp);"

    "CREATE TABLE marks ("
        "id INTEGER PRIMARY KEY, mark TEXT NOT NULL UNIQUE);"

    "CREATE TABLE fetched ("
        "station TEXT PRIMARY KEY, stamp INTEGER NOT NULL, entry INTEGER NOT NULL);"

    "CREATE TABLE abroad_lots ("
        "station TEXT, id INTEGER, part TEXT, supplier TEXT, class TEXT, lot TEXT, closed TEXT,"
        " status TEXT, origin TEXT, turn INTEGER, submission INTEGER, tested INTEGER,"
        " standard TEXT, scheme TEXT, severity TEXT, aql REAL, letter INTEGER, n INTEGER,"
        " ac INTEGER, re INTEGER, n2 INTEGER, ac2 INTEGER, re2 INTEGER, found INTEGER,"
        " found2 INTEGER,"
        " PRIMARY KEY (station, id, class));"
    "CREATE INDEX abroad_in_turn ON abroad_lots (lower(part), lower(supplier), turn);"
    "CREATE INDEX abroad_by_code ON abroad_lots (lot);"

    "CREATE TABLE abroad_orders ("
        "station TEXT, id INTEGER, part TEXT, supplier TEXT, action TEXT, class TEXT, time TEXT,"
        " name TEXT, value TEXT, turn INTEGER,"
        " PRIMARY KEY (station, id));";

/* Format 3 adds burn-in runs and golden modules. */
static const char to_format_3[] =
    "CREATE TABLE schedules ("
        "id INTEGER PRIMARY KEY, rule TEXT NOT NULL, part TEXT NOT NULL, profile TEXT NOT NULL,"
        " profile_text TEXT NOT NULL, pieces INTEGER NOT NULL, operator TEXT NOT NULL,"
        " next INTEGER NOT NULL, ended TEXT);"

    "CREATE TABLE runs ("
        "id INTEGER PRIMARY KEY, schedule_id INTEGER, part TEXT NOT NULL, profile TEXT NOT NULL,"
        " lot TEXT NOT NULL, supplier TEXT NOT NULL, operator TEXT NOT NULL,"
        " created TEXT NOT NULL, profile_text TEXT NOT NULL, sim_units TEXT NOT NULL,"
        " pieces INTEGER NOT NULL, simulated INTEGER NOT NULL, start INTEGER NOT NULL,"
        " planned_s REAL NOT NULL, paused INTEGER, aborted INTEGER, answered INTEGER, phase TEXT,"
        " step INTEGER, step_s REAL, exposure_s REAL, read_s REAL, slowest_s REAL, rounds INTEGER,"
        " prompt INTEGER, asking INTEGER, drying INTEGER, site INTEGER, doing TEXT, trouble TEXT,"
        " celsius REAL, humidity REAL, saved TEXT, closed TEXT, result TEXT, life TEXT,"
        " beyond_celsius REAL, stamp INTEGER);"
    "CREATE INDEX open_runs ON runs (id) WHERE closed IS NULL;"
    "CREATE INDEX runs_by_stamp ON runs (stamp);"

    "CREATE TABLE run_units ("
        "run_id INTEGER NOT NULL REFERENCES runs, unit INTEGER NOT NULL, fixture INTEGER,"
        " socket INTEGER, contrast INTEGER, misses INTEGER, first_luminance REAL,"
        " reference_counts REAL, first_counts REAL, result TEXT, cause TEXT, left_at TEXT,"
        " hours REAL, luminance_kept REAL, current_change REAL,"
        " PRIMARY KEY (run_id, unit)) WITHOUT ROWID;"

    "CREATE TABLE run_readings ("
        "run_id INTEGER NOT NULL REFERENCES runs, round INTEGER NOT NULL, unit INTEGER NOT NULL,"
        " moment TEXT NOT NULL, time TEXT NOT NULL, hours REAL NOT NULL, celsius REAL,"
        " humidity REAL, idd REAL, icc REAL, light REAL, luminance REAL,"
        " PRIMARY KEY (run_id, round, unit)) WITHOUT ROWID;"

    "CREATE TABLE run_events ("
        "id INTEGER PRIMARY KEY, run_id INTEGER NOT NULL REFERENCES runs, kind TEXT NOT NULL,"
        " time TEXT NOT NULL, name TEXT NOT NULL, text TEXT NOT NULL, hours REAL NOT NULL,"
        " unit INTEGER);"
    "CREATE INDEX events_by_run ON run_events (run_id);"

    "CREATE TABLE run_tests ("
        "id INTEGER PRIMARY KEY, run_id INTEGER NOT NULL REFERENCES runs, unit INTEGER NOT NULL,"
        " moment TEXT NOT NULL, verdict TEXT NOT NULL, json TEXT NOT NULL, picture BLOB,"
        " part_file_id INTEGER NOT NULL REFERENCES part_files);"
    "CREATE INDEX tests_by_run ON run_tests (run_id, unit);"

    APPEND_ONLY("run_readings")
    APPEND_ONLY("run_events")
    APPEND_ONLY("run_tests")
    "CREATE TRIGGER runs_undeleted"
    " BEFORE DELETE ON runs"
    " BEGIN SELECT RAISE(ABORT, 'results are never deleted'); END;"
    "CREATE TRIGGER runs_unchanged"
    " BEFORE UPDATE ON runs"
    " WHEN old.closed IS NOT NULL"
    " BEGIN SELECT RAISE(ABORT, 'results are never changed'); END;"
    "CREATE TRIGGER run_units_undeleted"
    " BEFORE DELETE ON run_units"
    " BEGIN SELECT RAISE(ABORT, 'results are never deleted'); END;"
    "CREATE TRIGGER run_units_unchanged"
    " BEFORE UPDATE ON run_units"
    " WHEN old.result <> 'open'"
    " BEGIN SELECT RAISE(ABORT, 'results are never changed'); END;"

    "ALTER TABLE outbox ADD run_id INTEGER REFERENCES runs;"
    "ALTER TABLE outbox ADD alarm INTEGER NOT NULL DEFAULT 0;"

    "CREATE TABLE golden ("
        "id INTEGER PRIMARY KEY, part TEXT NOT NULL, outcome TEXT NOT NULL, time TEXT NOT NULL,"
        " operator TEXT NOT NULL, text TEXT NOT NULL, json TEXT NOT NULL);"
    "CREATE INDEX golden_by_part ON golden (part, outcome);"
    APPEND_ONLY("golden");

/* Format 4 adds deliveries and the names of suppliers. A delivery's number is the id of its first
 * submission. keys.c fills in `lot_key` and `supplier_names` afterwards. */
static const char to_format_4[] =
    "ALTER TABLE lots ADD delivery INTEGER;"
    "ALTER TABLE lots ADD lot_key TEXT;"
    "ALTER TABLE lots ADD order_number TEXT;"
    "ALTER TABLE lots ADD delivery_note TEXT;"
    "ALTER TABLE lots ADD part_file_id INTEGER REFERENCES part_files;"
    "ALTER TABLE lots ADD receipt TEXT;"
    "ALTER TABLE lots ADD migrated INTEGER;"
    "UPDATE lots"
    " SET migrated = 1,"
        " delivery = (SELECT min(id) FROM lots same WHERE same.lot = lots.lot),"
        " part_file_id = ("
            "SELECT part_file_id FROM attempts WHERE lot_id = lots.id ORDER BY id LIMIT 1);"
    "DROP INDEX lots_by_code;"
    "CREATE INDEX lots_by_code ON lots (lot);"
    "CREATE INDEX lots_by_key ON lots (lot_key, received);"
    "CREATE UNIQUE INDEX lots_by_delivery ON lots (delivery, submission);"
    "CREATE INDEX lots_by_receipt ON lots (receipt) WHERE receipt IS NOT NULL;"
    "DROP INDEX lots_in_turn;"
    "CREATE INDEX lots_in_turn ON lots (lower(part), supplier, turn);"

    /* QA may now amend an open lot and its plans, until the lot has its first attempt. */
    "DROP TRIGGER lots_unchanged;"
    "CREATE TRIGGER lots_unchanged"
    " BEFORE UPDATE OF lot, delivery, submission, part, supplier, quantity, received, simulated,"
        " origin, seed, tray_rows, tray_columns, box_trays, order_number, delivery_note,"
        " part_file_id"
    " ON lots"
    " WHEN old.status <> 'pending'"
        " AND NOT EXISTS ("
            "SELECT 1"
            " FROM lots l"
            " JOIN audit ON lot_id = l.id"
            " WHERE l.id = old.id AND status = 'open' AND action = 'amend'"
                " AND NOT EXISTS (SELECT 1 FROM attempts a WHERE a.lot_id = l.id))"
    " BEGIN SELECT RAISE(ABORT, 'results are never changed'); END;"
    "DROP TRIGGER plans_unchanged;"
    "CREATE TRIGGER plans_unchanged"
    " BEFORE UPDATE ON plans"
    " WHEN NOT EXISTS ("
        "SELECT 1"
        " FROM lots l"
        " JOIN audit ON lot_id = l.id"
        " WHERE l.id = old.lot_id AND status = 'open' AND action = 'amend'"
            " AND NOT EXISTS (SELECT 1 FROM attempts a WHERE a.lot_id = l.id))"
    " BEGIN SELECT RAISE(ABORT, 'results are never changed'); END;"

    "ALTER TABLE attempts ADD photographed INTEGER;"

    "CREATE TABLE supplier_names ("
        "name TEXT PRIMARY KEY, key TEXT NOT NULL, supplier TEXT NOT NULL) WITHOUT ROWID;"
    "CREATE INDEX names_by_key ON supplier_names (key);"
    "CREATE INDEX names_by_supplier ON supplier_names (supplier);"

    /* The delivery becomes part of a slice's key. SQLite cannot alter a key, so the table is made
     * again. */
    "CREATE TEMP TABLE old_slices AS"
    " SELECT s.id, s.lot, day, s.part, s.supplier, s.submission, lot_id, tested, passed_first,"
        " passed_final, incomplete, coalesce(delivery, 0) AS delivery"
    " FROM slices s"
    " LEFT JOIN lots l ON l.id = lot_id;"
    "DROP TABLE slices;"

    "CREATE TABLE slices ("
        "id INTEGER PRIMARY KEY, lot TEXT NOT NULL, day TEXT NOT NULL, part TEXT NOT NULL,"
        " supplier TEXT NOT NULL, submission INTEGER NOT NULL, lot_id INTEGER NOT NULL,"
        " tested INTEGER NOT NULL, passed_first INTEGER NOT NULL, passed_final INTEGER NOT NULL,"
        " incomplete INTEGER NOT NULL, delivery INTEGER NOT NULL,"
        " UNIQUE (lot, delivery, day, part, supplier, submission));"
    "INSERT INTO slices ("
        "id, lot, day, part, supplier, submission, lot_id, tested, passed_first, passed_final,"
        " incomplete, delivery)"
    " SELECT id, lot, day, part, supplier, submission, lot_id, tested, passed_first, passed_final,"
        " incomplete, delivery"
    " FROM old_slices;"
    "DROP TABLE old_slices;"
    "CREATE INDEX slices_by_delivery ON slices (delivery);"

    "ALTER TABLE runs ADD delivery INTEGER;"
    "DROP TRIGGER runs_unchanged;"
    "UPDATE runs"
    " SET delivery = ("
        "SELECT min(delivery) FROM lots WHERE lots.lot = runs.lot AND lots.part = runs.part);"
    "CREATE TRIGGER runs_unchanged"
    " BEFORE UPDATE ON runs"
    " WHEN old.closed IS NOT NULL"
    " BEGIN SELECT RAISE(ABORT, 'results are never changed'); END;"

    /* The next sync fetches the lots of other stations again, to fill these new columns. */
    "ALTER TABLE abroad_lots ADD lot_key TEXT;"
    "ALTER TABLE abroad_lots ADD received TEXT;"
    "ALTER TABLE abroad_lots ADD quantity INTEGER;"
    "ALTER TABLE abroad_lots ADD holds INTEGER;"
    "ALTER TABLE abroad_lots ADD cancelled INTEGER;"
    "ALTER TABLE abroad_lots ADD standing TEXT;"
    "CREATE INDEX abroad_by_key ON abroad_lots (lot_key);"
    "UPDATE fetched SET stamp = 0 WHERE station IN (SELECT station FROM abroad_lots);";

// clang-format on

const char *const station_steps[] = {to_format_1, to_format_2, to_format_3, to_format_4};

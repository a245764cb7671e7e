#include "db/schema/plant_steps.h"

// clang-format off

/* Format 1 matches a station's format 3. */
static const char to_format_1[] =
    "CREATE TABLE format AS SELECT 1 AS version;"

    "CREATE TABLE stations ("
        "id BIGINT GENERATED ALWAYS AS IDENTITY PRIMARY KEY, uuid TEXT UNIQUE, name TEXT,"
        " mark TEXT, stamp BIGINT NOT NULL DEFAULT 0, synced TIMESTAMPTZ);"

    "CREATE TABLE part_files ("
        "id BIGINT PRIMARY KEY, sha256 TEXT, part TEXT, version TEXT, text TEXT);"

    "CREATE TABLE lots ("
        "id BIGINT PRIMARY KEY, lot TEXT, submission INT, part TEXT, supplier TEXT, quantity INT,"
        " received TEXT, status TEXT, closed TEXT, simulated INT, origin TEXT, seed BIGINT,"
        " tray_rows INT, tray_columns INT, box_trays INT, turn BIGINT, stamp BIGINT);"
    "CREATE INDEX ON lots (lot);"
    "CREATE INDEX ON lots ((id >> 40), stamp);"

    "CREATE TABLE plans ("
        "lot_id BIGINT, class TEXT, standard TEXT, level TEXT, severity TEXT, aql FLOAT8,"
        " letter TEXT, plan_letter TEXT, n INT, ac INT, re INT, scheme TEXT, n2 INT, ac2 INT,"
        " re2 INT, reason TEXT, reported INT,"
        " PRIMARY KEY (lot_id, class));"

    "CREATE TABLE attempts ("
        "id BIGINT PRIMARY KEY, lot_id BIGINT, sample INT, attempt INT, verdict TEXT, cause TEXT,"
        " not_checked TEXT, tested TEXT, operator TEXT, fixture TEXT, firmware TEXT, bus TEXT,"
        " part_file_id BIGINT, room_celsius FLOAT8, room_humidity FLOAT8, room_outside INT,"
        " fixture_ms BIGINT, floor_ms FLOAT8, position INT, calibration TEXT);"
    "CREATE INDEX ON attempts (lot_id, sample, attempt);"

    "CREATE TABLE readings ("
        "attempt_id BIGINT, position INT, name TEXT, mode TEXT, value FLOAT8, unit TEXT,"
        " min FLOAT8, max FLOAT8, verdict TEXT,"
        " PRIMARY KEY (attempt_id, position));"

    "CREATE TABLE findings ("
        "attempt_id BIGINT, position INT, kind TEXT, class TEXT, row INT, col INT, note TEXT,"
        " PRIMARY KEY (attempt_id, position));"

    "CREATE TABLE evidence ("
        "attempt_id BIGINT, name TEXT, png BYTEA,"
        " PRIMARY KEY (attempt_id, name));"

    "CREATE TABLE audit ("
        "id BIGINT PRIMARY KEY, action TEXT, time TEXT, name TEXT, value TEXT, reason TEXT,"
        " part TEXT, supplier TEXT, lot_id BIGINT, sample INT, attempt INT, class TEXT,"
        " turn BIGINT);"
    "CREATE INDEX ON audit (lot_id, action, sample);"

    "CREATE TABLE slices ("
        "id BIGINT PRIMARY KEY, lot TEXT, day TEXT, part TEXT, supplier TEXT, submission INT,"
        " lot_id BIGINT, tested BIGINT, passed_first BIGINT, passed_final BIGINT,"
        " incomplete BIGINT);"
    "CREATE INDEX ON slices (lot);"

    "CREATE TABLE units ("
        "lot_id BIGINT, sample INT, slice_id BIGINT, attempt_id BIGINT, passed_first INT,"
        " major INT, minor INT,"
        " PRIMARY KEY (lot_id, sample));"
    "CREATE INDEX ON units (lot_id) WHERE major + minor > 0;"

    "CREATE TABLE gauges ("
        "id BIGINT PRIMARY KEY, part TEXT, mode TEXT, name TEXT, min FLOAT8, max FLOAT8);"

    "CREATE TABLE reading_sums ("
        "slice_id BIGINT, gauge_id BIGINT, n BIGINT, total FLOAT8, squares FLOAT8, outside BIGINT,"
        " lumped FLOAT8, groups BIGINT, least FLOAT8, most FLOAT8, good_n BIGINT,"
        " good_total FLOAT8, good_squares FLOAT8,"
        " PRIMARY KEY (slice_id, gauge_id));"

    "CREATE TABLE defect_sums ("
        "slice_id BIGINT, kind TEXT, class TEXT, blemish TEXT, units BIGINT,"
        " PRIMARY KEY (slice_id, kind, class, blemish));"

    "CREATE TABLE runs ("
        "id BIGINT PRIMARY KEY, schedule_id BIGINT, part TEXT, profile TEXT, lot TEXT,"
        " supplier TEXT, operator TEXT, created TEXT, profile_text TEXT, sim_units TEXT,"
        " pieces INT, simulated INT, start BIGINT, planned_s FLOAT8, paused INT, aborted INT,"
        " answered INT, phase TEXT, step INT, step_s FLOAT8, exposure_s FLOAT8, read_s FLOAT8,"
        " slowest_s FLOAT8, rounds INT, prompt INT, asking INT, drying INT, site INT, doing TEXT,"
        " trouble TEXT, celsius FLOAT8, humidity FLOAT8, saved TEXT, closed TEXT, result TEXT,"
        " life TEXT, beyond_celsius FLOAT8, stamp BIGINT);"

    "CREATE TABLE run_units ("
        "run_id BIGINT, unit INT, fixture BIGINT, socket INT, contrast INT, misses INT,"
        " first_luminance FLOAT8, reference_counts FLOAT8, first_counts FLOAT8, result TEXT,"
        " cause TEXT, left_at TEXT, hours FLOAT8, luminance_kept FLOAT8, current_change FLOAT8,"
        " PRIMARY KEY (run_id, unit));"

    "CREATE TABLE run_readings ("
        "run_id BIGINT, round INT, unit INT, moment TEXT, time TEXT, hours FLOAT8, celsius FLOAT8,"
        " humidity FLOAT8, idd FLOAT8, icc FLOAT8, light FLOAT8, luminance FLOAT8,"
        " PRIMARY KEY (run_id, round, unit));"

    "CREATE TABLE run_events ("
        "id BIGINT PRIMARY KEY, run_id BIGINT, kind TEXT, time TEXT, name TEXT, text TEXT,"
        " hours FLOAT8, unit INT);"
    "CREATE INDEX ON run_events (run_id, id);"

    "CREATE TABLE run_tests ("
        "id BIGINT PRIMARY KEY, run_id BIGINT, unit INT, moment TEXT, verdict TEXT, json TEXT,"
        " picture BYTEA, part_file_id BIGINT);"
    "CREATE INDEX ON run_tests (run_id, id);"

    "CREATE VIEW lot_stations AS"
    " SELECT lot, submission, part, supplier, name AS station"
    " FROM lots"
    " JOIN stations ON stations.id = lots.id >> 40;";

/* Format 2 matches a station's format 4. keys.c then fills in its keys. */
static const char to_format_2[] =
    "ALTER TABLE lots"
    " ADD delivery BIGINT,"
    " ADD lot_key TEXT,"
    " ADD order_number TEXT,"
    " ADD delivery_note TEXT,"
    " ADD part_file_id BIGINT,"
    " ADD receipt TEXT,"
    " ADD migrated INT;"
    "UPDATE lots"
    " SET migrated = 1,"
        " delivery = ("
            "SELECT min(id)"
            " FROM lots same"
            " WHERE same.lot = lots.lot AND same.id >> 40 = lots.id >> 40),"
        " part_file_id = ("
            "SELECT part_file_id FROM attempts WHERE lot_id = lots.id ORDER BY id LIMIT 1);"

    /* A station of an earlier release may still be connected. This stops it from storing a lot. */
    "ALTER TABLE lots ALTER delivery SET NOT NULL;"
    "CREATE INDEX ON lots (lot_key);"
    "CREATE INDEX ON lots (delivery);"

    "ALTER TABLE attempts ADD photographed INT;"

    "ALTER TABLE slices ADD delivery BIGINT;"
    "UPDATE slices SET delivery = coalesce((SELECT delivery FROM lots WHERE id = lot_id), 0);"
    "CREATE INDEX ON slices (delivery);"

    "ALTER TABLE runs ADD delivery BIGINT;"
    "UPDATE runs"
    " SET delivery = ("
        "SELECT min(delivery)"
        " FROM lots"
        " WHERE lots.lot = runs.lot AND lots.part = runs.part AND lots.id >> 40 = runs.id >> 40);"

    "CREATE TABLE supplier_names ("
        "name TEXT PRIMARY KEY, key TEXT, supplier TEXT);"
    "CREATE INDEX ON supplier_names (key);"

    "CREATE OR REPLACE VIEW lot_stations AS"
    " SELECT lot, submission, part, supplier, name AS station, delivery"
    " FROM lots"
    " JOIN stations ON stations.id = lots.id >> 40;";

// clang-format on

const char *const plant_steps[] = {to_format_1, to_format_2};

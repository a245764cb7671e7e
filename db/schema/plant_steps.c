/* The plant's tables: a station's own, less what stays at home, with ids that name the station. */
#include "db/plant/plant.h"
#include "db/plant/postgres.h"
#include "db/sql/sql.h"

#define T " TEXT COLLATE \"C\""

/* Step N takes format N to N + 1. A released step never changes: add another. */
// clang-format off
static const char *const steps[] = {
    "CREATE TABLE format AS SELECT 1 AS version;"
    "CREATE TABLE stations (id BIGINT GENERATED ALWAYS AS IDENTITY PRIMARY KEY, uuid" T " UNIQUE,"
    " name" T ", mark" T ", stamp BIGINT NOT NULL DEFAULT 0, synced TIMESTAMPTZ);"
    "CREATE TABLE part_files (id BIGINT PRIMARY KEY, sha256" T ", part" T ", version" T ", text" T ");"
    "CREATE TABLE lots (id BIGINT PRIMARY KEY, lot" T ", submission INT, part" T ", supplier" T ","
    " quantity INT, received" T ", status" T ", closed" T ", simulated INT, origin" T ", seed BIGINT,"
    " tray_rows INT, tray_columns INT, box_trays INT, turn BIGINT, stamp BIGINT);"
    "CREATE INDEX ON lots (lot); CREATE INDEX ON lots ((id >> 40), stamp);"
    "CREATE TABLE plans (lot_id BIGINT, class" T ", standard" T ", level" T ", severity" T ","
    " aql FLOAT8, letter" T ", plan_letter" T ", n INT, ac INT, re INT, scheme" T ", n2 INT, ac2 INT,"
    " re2 INT, reason" T ", reported INT, PRIMARY KEY (lot_id, class));"
    "CREATE TABLE attempts (id BIGINT PRIMARY KEY, lot_id BIGINT, sample INT, attempt INT,"
    " verdict" T ", cause" T ", not_checked" T ", tested" T ", operator" T ", fixture" T ","
    " firmware" T ", bus" T ", part_file_id BIGINT, room_celsius FLOAT8, room_humidity FLOAT8,"
    " room_outside INT, fixture_ms BIGINT, floor_ms FLOAT8, position INT, calibration" T ");"
    "CREATE INDEX ON attempts (lot_id, sample, attempt);"
    "CREATE TABLE readings (attempt_id BIGINT, position INT, name" T ", mode" T ", value FLOAT8,"
    " unit" T ", min FLOAT8, max FLOAT8, verdict" T ", PRIMARY KEY (attempt_id, position));"
    "CREATE TABLE findings (attempt_id BIGINT, position INT, kind" T ", class" T ", row INT, col INT,"
    " note" T ", PRIMARY KEY (attempt_id, position));"
    "CREATE TABLE evidence (attempt_id BIGINT, name" T ", png BYTEA, PRIMARY KEY (attempt_id, name));"
    "CREATE TABLE audit (id BIGINT PRIMARY KEY, action" T ", time" T ", name" T ", value" T ","
    " reason" T ", part" T ", supplier" T ", lot_id BIGINT, sample INT, attempt INT, class" T ","
    " turn BIGINT); CREATE INDEX ON audit (lot_id, action, sample);"
    "CREATE TABLE slices (id BIGINT PRIMARY KEY, lot" T ", day" T ", part" T ", supplier" T ","
    " submission INT, lot_id BIGINT, tested BIGINT, passed_first BIGINT, passed_final BIGINT,"
    " incomplete BIGINT); CREATE INDEX ON slices (lot);"
    "CREATE TABLE units (lot_id BIGINT, sample INT, slice_id BIGINT, attempt_id BIGINT,"
    " passed_first INT, major INT, minor INT, PRIMARY KEY (lot_id, sample));"
    "CREATE INDEX ON units (lot_id) WHERE major + minor > 0;"
    "CREATE TABLE gauges (id BIGINT PRIMARY KEY, part" T ", mode" T ", name" T ", min FLOAT8, max FLOAT8);"
    "CREATE TABLE reading_sums (slice_id BIGINT, gauge_id BIGINT, n BIGINT, total FLOAT8,"
    " squares FLOAT8, outside BIGINT, lumped FLOAT8, groups BIGINT, least FLOAT8, most FLOAT8,"
    " good_n BIGINT, good_total FLOAT8, good_squares FLOAT8, PRIMARY KEY (slice_id, gauge_id));"
    "CREATE TABLE defect_sums (slice_id BIGINT, kind" T ", class" T ", blemish" T ", units BIGINT,"
    " PRIMARY KEY (slice_id, kind, class, blemish));"
    "CREATE TABLE runs (id BIGINT PRIMARY KEY, schedule_id BIGINT, part" T ", profile" T ", lot" T ","
    " supplier" T ", operator" T ", created" T ", profile_text" T ", sim_units" T ", pieces INT,"
    " simulated INT, start BIGINT, planned_s FLOAT8, paused INT, aborted INT, answered INT,"
    " phase" T ", step INT, step_s FLOAT8, exposure_s FLOAT8, read_s FLOAT8, slowest_s FLOAT8,"
    " rounds INT, prompt INT, asking INT, drying INT, site INT, doing" T ", trouble" T ","
    " celsius FLOAT8, humidity FLOAT8, saved" T ", closed" T ", result" T ", life" T ","
    " beyond_celsius FLOAT8, stamp BIGINT);"
    "CREATE TABLE run_units (run_id BIGINT, unit INT, fixture BIGINT, socket INT, contrast INT,"
    " misses INT, first_luminance FLOAT8, reference_counts FLOAT8,"
    " first_counts FLOAT8, result" T ", cause" T ", left_at" T ","
    " hours FLOAT8, luminance_kept FLOAT8, current_change FLOAT8, PRIMARY KEY (run_id, unit));"
    "CREATE TABLE run_readings (run_id BIGINT, round INT, unit INT, moment" T ", time" T ","
    " hours FLOAT8, celsius FLOAT8, humidity FLOAT8, idd FLOAT8, icc FLOAT8, light FLOAT8,"
    " luminance FLOAT8, PRIMARY KEY (run_id, round, unit));"
    "CREATE TABLE run_events (id BIGINT PRIMARY KEY, run_id BIGINT, kind" T ", time" T ", name" T ","
    " text" T ", hours FLOAT8, unit INT); CREATE INDEX ON run_events (run_id, id);"
    "CREATE TABLE run_tests (id BIGINT PRIMARY KEY, run_id BIGINT, unit INT, moment" T ", verdict" T ","
    " json" T ", picture BYTEA, part_file_id BIGINT); CREATE INDEX ON run_tests (run_id, id);"
    "CREATE VIEW lot_stations AS SELECT lot, submission, part, supplier, name AS station"
    " FROM lots JOIN stations ON stations.id = lots.id >> 40;",

    "ALTER TABLE lots ADD delivery BIGINT, ADD lot_key" T ", ADD order_number" T ","
    " ADD delivery_note" T ", ADD part_file_id BIGINT, ADD receipt" T ", ADD migrated INT;"
    "UPDATE lots SET migrated = 1,"
    " delivery = (SELECT min(id) FROM lots same WHERE same.lot = lots.lot AND"
    " same.id >> 40 = lots.id >> 40), part_file_id = (SELECT part_file_id FROM attempts WHERE"
    " lot_id = lots.id ORDER BY id LIMIT 1);"
    /* So that a station of an earlier release, if it is still connected, stores nothing. */
    "ALTER TABLE lots ALTER delivery SET NOT NULL;"
    "CREATE INDEX ON lots (lot_key); CREATE INDEX ON lots (delivery);"
    "ALTER TABLE attempts ADD photographed INT;"
    "ALTER TABLE slices ADD delivery BIGINT;"
    "UPDATE slices SET delivery = coalesce((SELECT delivery FROM lots WHERE id = lot_id), 0);"
    "CREATE INDEX ON slices (delivery);"
    "ALTER TABLE runs ADD delivery BIGINT;"
    "UPDATE runs SET delivery = (SELECT min(delivery) FROM lots WHERE lots.lot = runs.lot AND"
    " lots.part = runs.part AND lots.id >> 40 = runs.id >> 40);"
    "CREATE TABLE supplier_names (name" T " PRIMARY KEY, key" T ", supplier" T ");"
    "CREATE INDEX ON supplier_names (key);"
    "CREATE OR REPLACE VIEW lot_stations AS SELECT lot, submission, part, supplier, name AS station,"
    " delivery FROM lots JOIN stations ON stations.id = lots.id >> 40;"};

/* What config/system/plant-roles.sql has come to grant, for a plant that ran an earlier one. */
static const char grants[] =
    "DO $$ BEGIN IF EXISTS (SELECT 1 FROM pg_roles WHERE rolname = 'oledqc_station') AND"
    " has_table_privilege('oledqc_station', 'oledqc.lots', 'INSERT') THEN"
    " GRANT SELECT ON ALL TABLES IN SCHEMA oledqc TO oledqc_reader;"
    " GRANT INSERT, UPDATE ON supplier_names, plans TO oledqc_station; END IF; END $$";
// clang-format on

#define FORMAT ((int64_t)G_N_ELEMENTS(steps))

bool plant_is_url(const char *text)
{
    return g_str_has_prefix(text, "postgresql://") || g_str_has_prefix(text, "postgres://");
}

/* Returns 0 for a database that has no tables yet. */
static int64_t format_of(Store *store)
{
    const bool made = sql_run(
        store,
        sql_query(
            store,
            "SELECT count(*) FROM pg_tables WHERE schemaname = 'oledqc' AND tablename = 'format'",
            ""));
    return made ? sql_run(store, sql_query(store, "SELECT version FROM oledqc.format", "")) : 0;
}

static void refuse_as_old(Store *store)
{
    sql_fail(store, STORE_ERROR_INPUT,
             "%s has the format of an earlier release; its owner upgrades it with 'oledqc sync "
             "--init', after which every station needs this release",
             store->path);
}

static bool is_owner(Store *store)
{
    return sql_run(store, sql_query(store,
                                    "SELECT pg_has_role(tableowner, 'USAGE') FROM pg_tables WHERE"
                                    " schemaname = 'oledqc' AND tablename = 'format'",
                                    ""));
}

/* Stations that come at once wait here for the first. */
static void migrate(Store *store)
{
    sql_script(store, "SELECT pg_advisory_xact_lock(1330401603)");
    const int64_t start = format_of(store);
    if (start < 0 || start >= FORMAT)
        return;
    if (start == 0)
        sql_script(store, "CREATE SCHEMA IF NOT EXISTS oledqc");
    else if (!is_owner(store))
        refuse_as_old(store);
    for (int64_t format = start; format < FORMAT; format++)
        sql_script(store, steps[format]);
    if (start == 1)
        keys_fill(store, "lots");
    views_create(store);
    sql_script(store, grants);
    sql_run(store, sql_query(store, "UPDATE format SET version = ?", "l", FORMAT));
}

Store *plant_open(const char *url, bool writing, GError **error)
{
    g_autoptr(Store) store = postgres_connect(url, !writing);
    store_begin(store, writing);
    if (writing && format_of(store) < FORMAT)
        migrate(store);
    const int64_t format = format_of(store);
    if (format == 0)
        sql_fail(store, STORE_ERROR_INPUT, "%s is empty; 'oledqc sync' fills it", store->path);
    else if (format < FORMAT)
        refuse_as_old(store);
    else if (format > FORMAT)
        sql_fail(store, STORE_ERROR_INPUT, "%s was made by a newer oledqc; update this one",
                 store->path);
    return sql_end(store, error) ? g_steal_pointer(&store) : NULL;
}

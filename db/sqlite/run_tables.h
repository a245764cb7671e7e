/* The step of the database's format that brings burn-in, for schema.c. */
#ifndef DB_SQLITE_RUN_TABLES_H
#define DB_SQLITE_RUN_TABLES_H

// clang-format off
#define BURNIN_TABLES \
    "CREATE TABLE schedules (id INTEGER PRIMARY KEY, rule TEXT NOT NULL, part TEXT NOT NULL," \
    " profile TEXT NOT NULL, profile_text TEXT NOT NULL, pieces INTEGER NOT NULL," \
    " operator TEXT NOT NULL, next INTEGER NOT NULL, ended TEXT);" \
    "CREATE TABLE runs (id INTEGER PRIMARY KEY, schedule_id INTEGER, part TEXT NOT NULL," \
    " profile TEXT NOT NULL, lot TEXT NOT NULL, supplier TEXT NOT NULL, operator TEXT NOT NULL," \
    " created TEXT NOT NULL, profile_text TEXT NOT NULL, sim_units TEXT NOT NULL," \
    " pieces INTEGER NOT NULL, simulated INTEGER NOT NULL, start INTEGER NOT NULL," \
    " planned_s REAL NOT NULL, paused INTEGER, aborted INTEGER, answered INTEGER, phase TEXT," \
    " step INTEGER, step_s REAL, exposure_s REAL, read_s REAL, slowest_s REAL, rounds INTEGER," \
    " prompt INTEGER, asking INTEGER, drying INTEGER, site INTEGER, doing TEXT, trouble TEXT," \
    " celsius REAL, humidity REAL, saved TEXT, closed TEXT, result TEXT, life TEXT," \
    " beyond_celsius REAL, stamp INTEGER);" \
    "CREATE INDEX open_runs ON runs (id) WHERE closed IS NULL;" \
    "CREATE INDEX runs_by_stamp ON runs (stamp);" \
    "CREATE TABLE run_units (run_id INTEGER NOT NULL REFERENCES runs, unit INTEGER NOT NULL," \
    " fixture INTEGER, socket INTEGER, contrast INTEGER, misses INTEGER, first_luminance REAL," \
    " reference_counts REAL," \
    " first_counts REAL, result TEXT, cause TEXT, left_at TEXT, hours REAL," \
    " luminance_kept REAL, current_change REAL, PRIMARY KEY (run_id, unit)) WITHOUT ROWID;" \
    "CREATE TABLE run_readings (run_id INTEGER NOT NULL REFERENCES runs, round INTEGER NOT NULL," \
    " unit INTEGER NOT NULL, moment TEXT NOT NULL, time TEXT NOT NULL, hours REAL NOT NULL," \
    " celsius REAL, humidity REAL, idd REAL, icc REAL, light REAL, luminance REAL," \
    " PRIMARY KEY (run_id, round, unit)) WITHOUT ROWID;" \
    "CREATE TABLE run_events (id INTEGER PRIMARY KEY, run_id INTEGER NOT NULL REFERENCES runs," \
    " kind TEXT NOT NULL, time TEXT NOT NULL, name TEXT NOT NULL, text TEXT NOT NULL," \
    " hours REAL NOT NULL, unit INTEGER);" \
    "CREATE INDEX events_by_run ON run_events (run_id);" \
    "CREATE TABLE run_tests (id INTEGER PRIMARY KEY, run_id INTEGER NOT NULL REFERENCES runs," \
    " unit INTEGER NOT NULL, moment TEXT NOT NULL, verdict TEXT NOT NULL, json TEXT NOT NULL," \
    " picture BLOB, part_file_id INTEGER NOT NULL REFERENCES part_files);" \
    "CREATE INDEX tests_by_run ON run_tests (run_id, unit);" \
    KEPT("run_readings") KEPT("run_events") KEPT("run_tests") \
    "CREATE TRIGGER runs_undeleted BEFORE DELETE ON runs" REFUSED("deleted") \
    "CREATE TRIGGER runs_unchanged BEFORE UPDATE ON runs WHEN old.closed IS NOT NULL" \
    REFUSED("changed") \
    "CREATE TRIGGER run_units_undeleted BEFORE DELETE ON run_units" REFUSED("deleted") \
    "CREATE TRIGGER run_units_unchanged BEFORE UPDATE ON run_units WHEN old.result <> 'open'" \
    REFUSED("changed") \
    "ALTER TABLE outbox ADD run_id INTEGER REFERENCES runs;" \
    "ALTER TABLE outbox ADD alarm INTEGER NOT NULL DEFAULT 0;"
// clang-format on

#endif

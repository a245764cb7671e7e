-- Makes the two roles of the plant's database. Run this file as the owner of that database, after
-- "oledqc sync --init". The roles cannot log in. Make the login of each station a member of
-- oledqc_station, and the login of each person or program that only reads a member of oledqc_reader.

-- A reader can read every table and view.
CREATE ROLE oledqc_reader;
GRANT USAGE ON SCHEMA oledqc TO oledqc_reader;
GRANT SELECT ON ALL TABLES IN SCHEMA oledqc TO oledqc_reader;

-- A station can also add rows. It cannot delete a row, or change an attempt or an audit entry.
CREATE ROLE oledqc_station IN ROLE oledqc_reader;
SET search_path = oledqc;
GRANT INSERT ON part_files, gauges, attempts, readings, findings, evidence, audit,
    run_readings, run_events, run_tests TO oledqc_station;
GRANT INSERT, UPDATE ON stations, lots, plans, units, slices, reading_sums, defect_sums, runs,
    run_units, supplier_names TO oledqc_station;

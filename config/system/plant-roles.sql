-- Run it as the owner of the plant's database, after "oledqc sync --init". It makes two roles that
-- cannot log in; make each station's and each reader's login a member of one.
CREATE ROLE oledqc_reader;
GRANT USAGE ON SCHEMA oledqc TO oledqc_reader;
GRANT SELECT ON ALL TABLES IN SCHEMA oledqc TO oledqc_reader;

-- A station adds rows. It can delete none, and can change no test or audit entry.
CREATE ROLE oledqc_station IN ROLE oledqc_reader;
SET search_path = oledqc;
GRANT INSERT ON part_files, gauges, attempts, readings, findings, evidence, audit,
    run_readings, run_events, run_tests TO oledqc_station;
GRANT INSERT, UPDATE ON stations, lots, plans, units, slices, reading_sums, defect_sums, runs,
    run_units, supplier_names TO oledqc_station;

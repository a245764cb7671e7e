-- A plant of format 1 with two stations, as pg_dump wrote it. 3-synced.db is its first station.
SET statement_timeout = 0;
SET lock_timeout = 0;
SET idle_in_transaction_session_timeout = 0;
SET client_encoding = 'UTF8';
SET standard_conforming_strings = on;
SELECT pg_catalog.set_config('search_path', '', false);
SET check_function_bodies = false;
SET xmloption = content;
SET client_min_messages = warning;
SET row_security = off;
CREATE SCHEMA oledqc;
SET default_tablespace = '';
SET default_table_access_method = heap;
CREATE TABLE oledqc.attempts (
    id bigint NOT NULL,
    lot_id bigint,
    sample integer,
    attempt integer,
    verdict text COLLATE pg_catalog."C",
    cause text COLLATE pg_catalog."C",
    not_checked text COLLATE pg_catalog."C",
    tested text COLLATE pg_catalog."C",
    operator text COLLATE pg_catalog."C",
    fixture text COLLATE pg_catalog."C",
    firmware text COLLATE pg_catalog."C",
    bus text COLLATE pg_catalog."C",
    part_file_id bigint,
    room_celsius double precision,
    room_humidity double precision,
    room_outside integer,
    fixture_ms bigint,
    floor_ms double precision,
    "position" integer,
    calibration text COLLATE pg_catalog."C"
);
CREATE TABLE oledqc.audit (
    id bigint NOT NULL,
    action text COLLATE pg_catalog."C",
    "time" text COLLATE pg_catalog."C",
    name text COLLATE pg_catalog."C",
    value text COLLATE pg_catalog."C",
    reason text COLLATE pg_catalog."C",
    part text COLLATE pg_catalog."C",
    supplier text COLLATE pg_catalog."C",
    lot_id bigint,
    sample integer,
    attempt integer,
    class text COLLATE pg_catalog."C",
    turn bigint
);
CREATE VIEW oledqc.attempts_weighed AS
 SELECT a.id,
    a.lot_id,
    a.sample,
    a.attempt,
    a.verdict,
    a.cause,
    a.not_checked,
    a.tested,
    a.operator,
    a.fixture,
    a.firmware,
    a.bus,
    a.part_file_id,
    a.room_celsius,
    a.room_humidity,
    a.room_outside,
    a.fixture_ms,
    a.floor_ms,
    a."position",
    a.calibration,
    (EXISTS ( SELECT 1
           FROM oledqc.audit v
          WHERE ((v.lot_id = a.lot_id) AND (v.action = 'void'::text) AND (v.sample = a.sample) AND (v.attempt = a.attempt)))) AS voided
   FROM oledqc.attempts a;
CREATE TABLE oledqc.lots (
    id bigint NOT NULL,
    lot text COLLATE pg_catalog."C",
    submission integer,
    part text COLLATE pg_catalog."C",
    supplier text COLLATE pg_catalog."C",
    quantity integer,
    received text COLLATE pg_catalog."C",
    status text COLLATE pg_catalog."C",
    closed text COLLATE pg_catalog."C",
    simulated integer,
    origin text COLLATE pg_catalog."C",
    seed bigint,
    tray_rows integer,
    tray_columns integer,
    box_trays integer,
    turn bigint,
    stamp bigint
);
CREATE VIEW oledqc.audit_trail AS
 SELECT a."time",
    a.name,
    a.action,
    a.value,
    a.reason,
    a.part,
    a.supplier,
    l.lot,
    l.submission,
    a.sample,
    a.attempt,
    a.class
   FROM (oledqc.audit a
     LEFT JOIN oledqc.lots l ON ((l.id = a.lot_id)));
CREATE TABLE oledqc.plans (
    lot_id bigint NOT NULL,
    class text NOT NULL COLLATE pg_catalog."C",
    standard text COLLATE pg_catalog."C",
    level text COLLATE pg_catalog."C",
    severity text COLLATE pg_catalog."C",
    aql double precision,
    letter text COLLATE pg_catalog."C",
    plan_letter text COLLATE pg_catalog."C",
    n integer,
    ac integer,
    re integer,
    scheme text COLLATE pg_catalog."C",
    n2 integer,
    ac2 integer,
    re2 integer,
    reason text COLLATE pg_catalog."C",
    reported integer
);
CREATE VIEW oledqc.plans_recounted AS
 SELECT p.lot_id,
    p.class,
    p.standard,
    p.level,
    p.severity,
    p.aql,
    p.letter,
    p.plan_letter,
    p.n,
    p.ac,
    p.re,
    p.scheme,
    p.n2,
    p.ac2,
    p.re2,
    p.reason,
    COALESCE(( SELECT (r.value)::integer AS value
           FROM oledqc.audit r
          WHERE ((r.lot_id = p.lot_id) AND (r.action = 'recount'::text) AND (r.class = p.class))
          ORDER BY r.id DESC
         LIMIT 1), p.reported) AS reported
   FROM oledqc.plans p;
CREATE TABLE oledqc.units (
    lot_id bigint NOT NULL,
    sample integer NOT NULL,
    slice_id bigint,
    attempt_id bigint,
    passed_first integer,
    major integer,
    minor integer
);
CREATE VIEW oledqc.class_results AS
 SELECT l.lot,
    l.submission,
    l.part,
    l.supplier,
    p.class,
    p.standard,
    p.scheme,
    p.severity,
    p.reason,
    p.aql,
    p.n,
    p.ac,
    p.re,
    p.n2,
    p.ac2,
    p.re2,
    COALESCE((p.reported)::bigint, ( SELECT COALESCE(sum(
                CASE
                    WHEN (p.aql > (10)::double precision) THEN u.defects
                    ELSE 1
                END), (0)::bigint) AS "coalesce"
           FROM ( SELECT
                        CASE p.class
                            WHEN 'major'::text THEN units.major
                            ELSE units.minor
                        END AS defects
                   FROM oledqc.units
                  WHERE ((units.lot_id = l.id) AND (units.sample <= p.n))) u
          WHERE (u.defects > 0))) AS found
   FROM (oledqc.plans_recounted p
     JOIN oledqc.lots l ON ((l.id = p.lot_id)));
CREATE TABLE oledqc.slices (
    id bigint NOT NULL,
    lot text COLLATE pg_catalog."C",
    day text COLLATE pg_catalog."C",
    part text COLLATE pg_catalog."C",
    supplier text COLLATE pg_catalog."C",
    submission integer,
    lot_id bigint,
    tested bigint,
    passed_first bigint,
    passed_final bigint,
    incomplete bigint
);
CREATE VIEW oledqc.daily_yield AS
 SELECT slices.day,
    slices.lot,
    slices.submission,
    slices.part,
    slices.supplier,
    slices.tested,
    slices.passed_first,
    slices.passed_final
   FROM oledqc.slices
  WHERE (slices.lot <> ''::text);
CREATE TABLE oledqc.findings (
    attempt_id bigint NOT NULL,
    "position" integer NOT NULL,
    kind text COLLATE pg_catalog."C",
    class text COLLATE pg_catalog."C",
    "row" integer,
    col integer,
    note text COLLATE pg_catalog."C"
);
CREATE VIEW oledqc.defect_results AS
 SELECT DISTINCT s.lot,
    s.submission,
    s.part,
    s.supplier,
    a.sample,
    s.day,
    findings.kind,
    findings.class,
    findings."row",
    findings.col,
    findings.note
   FROM (((oledqc.slices s
     JOIN oledqc.units u ON (((u.lot_id = s.lot_id) AND (u.slice_id = s.id) AND ((u.major + u.minor) > 0))))
     JOIN oledqc.attempts_weighed a ON (((a.lot_id = u.lot_id) AND (a.sample = u.sample))))
     JOIN oledqc.findings ON ((findings.attempt_id = a.id)))
  WHERE ((NOT a.voided) AND (findings.class <> 'acceptable'::text));
CREATE TABLE oledqc.defect_sums (
    slice_id bigint NOT NULL,
    kind text NOT NULL COLLATE pg_catalog."C",
    class text NOT NULL COLLATE pg_catalog."C",
    blemish text NOT NULL COLLATE pg_catalog."C",
    units bigint
);
CREATE TABLE oledqc.evidence (
    attempt_id bigint NOT NULL,
    name text NOT NULL COLLATE pg_catalog."C",
    png bytea
);
CREATE TABLE oledqc.format (
    version integer
);
CREATE TABLE oledqc.gauges (
    id bigint NOT NULL,
    part text COLLATE pg_catalog."C",
    mode text COLLATE pg_catalog."C",
    name text COLLATE pg_catalog."C",
    min double precision,
    max double precision
);
CREATE VIEW oledqc.lot_results AS
 SELECT l.lot,
    l.submission,
    l.part,
    l.supplier,
    l.quantity,
    l.received,
    l.status,
    l.closed,
    l.origin,
    l.simulated,
    ( SELECT audit.value
           FROM oledqc.audit
          WHERE ((audit.lot_id = l.id) AND (audit.action = 'dispose'::text))
          ORDER BY audit.id DESC
         LIMIT 1) AS disposition,
    ( SELECT count(*) AS count
           FROM oledqc.units
          WHERE (units.lot_id = l.id)) AS tested,
    ( SELECT count(*) AS count
           FROM oledqc.units
          WHERE ((units.lot_id = l.id) AND ((units.major + units.minor) > 0))) AS failed
   FROM oledqc.lots l;
CREATE TABLE oledqc.stations (
    id bigint NOT NULL,
    uuid text COLLATE pg_catalog."C",
    name text COLLATE pg_catalog."C",
    mark text COLLATE pg_catalog."C",
    stamp bigint DEFAULT 0 NOT NULL,
    synced timestamp with time zone
);
CREATE VIEW oledqc.lot_stations AS
 SELECT lots.lot,
    lots.submission,
    lots.part,
    lots.supplier,
    stations.name AS station
   FROM (oledqc.lots
     JOIN oledqc.stations ON ((stations.id = (lots.id >> 40))));
CREATE TABLE oledqc.readings (
    attempt_id bigint NOT NULL,
    "position" integer NOT NULL,
    name text COLLATE pg_catalog."C",
    mode text COLLATE pg_catalog."C",
    value double precision,
    unit text COLLATE pg_catalog."C",
    min double precision,
    max double precision,
    verdict text COLLATE pg_catalog."C"
);
CREATE VIEW oledqc.measurement_results AS
 SELECT l.lot,
    l.submission,
    l.part,
    l.supplier,
    u.sample,
    a.tested,
    r.mode,
    r.name,
    r.value,
    r.unit,
    r.min,
    r.max,
    r.verdict
   FROM (((oledqc.units u
     JOIN oledqc.lots l ON ((l.id = u.lot_id)))
     JOIN oledqc.attempts a ON ((a.id = u.attempt_id)))
     JOIN oledqc.readings r ON ((r.attempt_id = a.id)));
CREATE VIEW oledqc.our_rejects AS
 SELECT lot_results.lot,
    lot_results.supplier
   FROM oledqc.lot_results
  WHERE (lot_results.status = 'rejected'::text);
CREATE TABLE oledqc.part_files (
    id bigint NOT NULL,
    sha256 text COLLATE pg_catalog."C",
    part text COLLATE pg_catalog."C",
    version text COLLATE pg_catalog."C",
    text text COLLATE pg_catalog."C"
);
CREATE TABLE oledqc.reading_sums (
    slice_id bigint NOT NULL,
    gauge_id bigint NOT NULL,
    n bigint,
    total double precision,
    squares double precision,
    outside bigint,
    lumped double precision,
    groups bigint,
    "least" double precision,
    most double precision,
    good_n bigint,
    good_total double precision,
    good_squares double precision
);
CREATE TABLE oledqc.run_events (
    id bigint NOT NULL,
    run_id bigint,
    kind text COLLATE pg_catalog."C",
    "time" text COLLATE pg_catalog."C",
    name text COLLATE pg_catalog."C",
    text text COLLATE pg_catalog."C",
    hours double precision,
    unit integer
);
CREATE TABLE oledqc.run_readings (
    run_id bigint NOT NULL,
    round integer NOT NULL,
    unit integer NOT NULL,
    moment text COLLATE pg_catalog."C",
    "time" text COLLATE pg_catalog."C",
    hours double precision,
    celsius double precision,
    humidity double precision,
    idd double precision,
    icc double precision,
    light double precision,
    luminance double precision
);
CREATE VIEW oledqc.run_measurements AS
 SELECT run_readings.run_id AS run,
    run_readings.unit,
    run_readings.moment,
    run_readings."time",
    run_readings.hours,
    run_readings.celsius,
    run_readings.humidity,
    run_readings.idd,
    run_readings.icc,
    run_readings.light,
    run_readings.luminance
   FROM oledqc.run_readings;
CREATE TABLE oledqc.runs (
    id bigint NOT NULL,
    schedule_id bigint,
    part text COLLATE pg_catalog."C",
    profile text COLLATE pg_catalog."C",
    lot text COLLATE pg_catalog."C",
    supplier text COLLATE pg_catalog."C",
    operator text COLLATE pg_catalog."C",
    created text COLLATE pg_catalog."C",
    profile_text text COLLATE pg_catalog."C",
    sim_units text COLLATE pg_catalog."C",
    pieces integer,
    simulated integer,
    start bigint,
    planned_s double precision,
    paused integer,
    aborted integer,
    answered integer,
    phase text COLLATE pg_catalog."C",
    step integer,
    step_s double precision,
    exposure_s double precision,
    read_s double precision,
    slowest_s double precision,
    rounds integer,
    prompt integer,
    asking integer,
    drying integer,
    site integer,
    doing text COLLATE pg_catalog."C",
    trouble text COLLATE pg_catalog."C",
    celsius double precision,
    humidity double precision,
    saved text COLLATE pg_catalog."C",
    closed text COLLATE pg_catalog."C",
    result text COLLATE pg_catalog."C",
    life text COLLATE pg_catalog."C",
    beyond_celsius double precision,
    stamp bigint
);
CREATE VIEW oledqc.run_results AS
 SELECT runs.id AS run,
    runs.part,
    runs.profile,
    runs.lot,
    runs.supplier,
    runs.pieces,
    runs.phase,
    runs.result,
    (runs.exposure_s / (3600)::double precision) AS hours,
    runs.created,
    runs.closed,
    runs.simulated
   FROM oledqc.runs;
CREATE TABLE oledqc.run_tests (
    id bigint NOT NULL,
    run_id bigint,
    unit integer,
    moment text COLLATE pg_catalog."C",
    verdict text COLLATE pg_catalog."C",
    json text COLLATE pg_catalog."C",
    picture bytea,
    part_file_id bigint
);
CREATE TABLE oledqc.run_units (
    run_id bigint NOT NULL,
    unit integer NOT NULL,
    fixture bigint,
    socket integer,
    contrast integer,
    misses integer,
    first_luminance double precision,
    reference_counts double precision,
    first_counts double precision,
    result text COLLATE pg_catalog."C",
    cause text COLLATE pg_catalog."C",
    left_at text COLLATE pg_catalog."C",
    hours double precision,
    luminance_kept double precision,
    current_change double precision
);
CREATE VIEW oledqc.run_unit_results AS
 SELECT u.run_id AS run,
    r.part,
    r.profile,
    r.lot,
    u.unit,
    u.fixture,
    u.socket,
    u.result,
    u.cause,
    u.left_at,
    u.hours,
    u.luminance_kept,
    u.current_change
   FROM (oledqc.run_units u
     JOIN oledqc.runs r ON ((r.id = u.run_id)));
ALTER TABLE oledqc.stations ALTER COLUMN id ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME oledqc.stations_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE VIEW oledqc.unit_details AS
 SELECT l.lot,
    l.submission,
    l.part,
    l.supplier,
    u.sample,
    (((a."position" - 1) / ((l.tray_rows * l.tray_columns) * l.box_trays)) + 1) AS box,
    ((((a."position" - 1) / (l.tray_rows * l.tray_columns)) % l.box_trays) + 1) AS tray,
    (((a."position" - 1) % (l.tray_rows * l.tray_columns)) + 1) AS pocket,
        CASE
            WHEN ((u.major + u.minor) > 0) THEN 'fail'::text
            ELSE 'pass'::text
        END AS verdict,
    u.passed_first,
    u.major,
    u.minor,
    a.tested,
    a.operator,
    a.fixture,
    a.not_checked,
    a.room_celsius,
    a.room_humidity
   FROM ((oledqc.units u
     JOIN oledqc.lots l ON ((l.id = u.lot_id)))
     JOIN oledqc.attempts a ON ((a.id = u.attempt_id)));
CREATE VIEW oledqc.unit_results AS
 SELECT unit_details.lot,
    unit_details.part,
    unit_details.supplier,
    unit_details.sample,
    unit_details.verdict,
    unit_details.tested,
    unit_details.operator
   FROM oledqc.unit_details
  WHERE (unit_details.submission = 1);
COPY oledqc.attempts (id, lot_id, sample, attempt, verdict, cause, not_checked, tested, operator, fixture, firmware, bus, part_file_id, room_celsius, room_humidity, room_outside, fixture_ms, floor_ms, "position", calibration) FROM stdin;
1099511627777	1099511627781	1	1	fail	\N	patterns	2026-12-20T04:07:28Z	Line 1	sim	0.3.0	i2c	1099511627777	23	0.55	0	5165	4639.138000000001	1	the bench's own ranges; light sensor 0.02908, 0.02475, 0.08264
1099511627778	1099511627782	1	1	pass	\N	patterns	2026-12-20T04:07:28Z	Line 1	sim	0.3.0	i2c	1099511627777	23	0.55	0	5165	4639.138000000001	1	the bench's own ranges; light sensor 0.02908, 0.02475, 0.08264
1099511627779	1099511627783	1	1	fail	\N	patterns	2026-12-20T04:07:29Z	Line 1	sim	0.3.0	i2c	1099511627777	23	0.55	0	5165	4639.138000000001	1	the bench's own ranges; light sensor 0.02908, 0.02475, 0.08264
1099511627780	1099511627784	1	1	pass	\N	patterns	2026-12-20T04:07:29Z	Line 1	sim	0.3.0	i2c	1099511627777	23	0.55	0	5165	4639.138000000001	2	the bench's own ranges; light sensor 0.02908, 0.02475, 0.08264
2199023255553	2199023255553	1	1	fail	\N	patterns	2026-12-20T04:07:31Z	Line 2	sim	0.3.0	i2c	2199023255553	23	0.55	0	5165	4639.138000000001	1	the bench's own ranges; light sensor 0.02908, 0.02475, 0.08264
2199023255554	2199023255554	1	1	pass	\N	patterns	2026-12-20T04:07:31Z	Line 2	sim	0.3.0	i2c	2199023255553	23	0.55	0	5165	4639.138000000001	1	the bench's own ranges; light sensor 0.02908, 0.02475, 0.08264
\.
COPY oledqc.audit (id, action, "time", name, value, reason, part, supplier, lot_id, sample, attempt, class, turn) FROM stdin;
1099511627777	verdict	2026-12-20T04:07:28Z	Line 1	rejected	a past inspection, imported from r.csv	GDOA0069W	East Co. Ltd	1099511627777	\N	\N	\N	\N
1099511627778	verdict	2026-12-20T04:07:28Z	Line 1	rejected	a past inspection, imported from r.csv	GDOA0069W	East Co., Ltd.	1099511627778	\N	\N	\N	\N
1099511627779	verdict	2026-12-20T04:07:28Z	Line 1	accepted	a past inspection, imported from r.csv	GDOA0069W	East Trading	1099511627779	\N	\N	\N	\N
1099511627780	verdict	2026-12-20T04:07:28Z	Line 1	rejected	the sample of 1 was finished	GDOA0069W	North	1099511627781	\N	\N	\N	\N
1099511627781	verdict	2026-12-20T04:07:28Z	Line 1	accepted	the sample of 1 was finished	GDOA0069W	South	1099511627782	\N	\N	\N	\N
1099511627783	dispose	2026-12-20T04:07:29Z	QA 1	screen	as agreed	GDOA0069W	West	1099511627783	\N	\N	\N	\N
1099511627782	verdict	2026-12-20T04:07:29Z	Line 1	rejected	stopped once rejection was certain	GDOA0069W	West	1099511627783	\N	\N	\N	\N
1099511627784	verdict	2026-12-20T04:07:29Z	Line 1	accepted	the sample of 1 was finished	GDOA0069W	West	1099511627784	\N	\N	\N	\N
2199023255553	verdict	2026-12-20T04:07:31Z	Line 2	rejected	the sample of 1 was finished	GDOA0069W	north	2199023255553	\N	\N	\N	\N
2199023255554	verdict	2026-12-20T04:07:31Z	Line 2	accepted	the sample of 1 was finished	GDOA0069W	South	2199023255554	\N	\N	\N	\N
\.
COPY oledqc.defect_sums (slice_id, kind, class, blemish, units) FROM stdin;
1099511627777	cosmetic	minor	crack	1
1099511627781	cosmetic	minor	crack	1
1099511627778	cosmetic	minor	crack	1
1099511627782	cosmetic	minor	crack	1
2199023255553	cosmetic	minor	crack	1
2199023255554	cosmetic	minor	crack	1
\.
COPY oledqc.evidence (attempt_id, name, png) FROM stdin;
\.
COPY oledqc.findings (attempt_id, "position", kind, class, "row", col, note) FROM stdin;
1099511627777	0	cosmetic	minor	\N	\N	crack
1099511627779	0	cosmetic	minor	\N	\N	crack
2199023255553	0	cosmetic	minor	\N	\N	crack
\.
COPY oledqc.format (version) FROM stdin;
1
\.
COPY oledqc.gauges (id, part, mode, name, min, max) FROM stdin;
1099511627777	GDOA0069W	pump	idd	\N	0.0003
1099511627778	GDOA0069W	pump	ibat	\N	0.016
1099511627779	GDOA0069W	pump	vcc_pump	7	7.5
1099511627780	GDOA0069W	pump	luminance	120	\N
1099511627781	GDOA0069W	pump	ibat_sleep	\N	\N
1099511627782	GDOA0069W	pump	idd_sleep	\N	5e-06
1099511627783	GDOA0069W	external	idd	\N	0.0003
1099511627784	GDOA0069W	external	icc	\N	0.006
1099511627785	GDOA0069W	external	luminance	120	\N
1099511627786	GDOA0069W	external	cie_x	0.25	0.33
1099511627787	GDOA0069W	external	cie_y	0.27	0.35
1099511627788	GDOA0069W	external	icc_sleep	\N	1e-05
1099511627789	GDOA0069W	external	idd_sleep	\N	5e-06
2199023255553	GDOA0069W	pump	idd	\N	0.0003
2199023255554	GDOA0069W	pump	ibat	\N	0.016
2199023255555	GDOA0069W	pump	vcc_pump	7	7.5
2199023255556	GDOA0069W	pump	luminance	120	\N
2199023255557	GDOA0069W	pump	ibat_sleep	\N	\N
2199023255558	GDOA0069W	pump	idd_sleep	\N	5e-06
2199023255559	GDOA0069W	external	idd	\N	0.0003
2199023255560	GDOA0069W	external	icc	\N	0.006
2199023255561	GDOA0069W	external	luminance	120	\N
2199023255562	GDOA0069W	external	cie_x	0.25	0.33
2199023255563	GDOA0069W	external	cie_y	0.27	0.35
2199023255564	GDOA0069W	external	icc_sleep	\N	1e-05
2199023255565	GDOA0069W	external	idd_sleep	\N	5e-06
\.
COPY oledqc.lots (id, lot, submission, part, supplier, quantity, received, status, closed, simulated, origin, seed, tray_rows, tray_columns, box_trays, turn, stamp) FROM stdin;
1099511627777	P1	1	GDOA0069W	East Co. Ltd	810	2026-09-01	rejected	2026-09-01T00:00:00Z	0	past	0	0	0	0	1788220800000000	2
1099511627778	P2	1	GDOA0069W	East Co., Ltd.	810	2026-09-08	rejected	2026-09-08T00:00:00Z	0	past	0	0	0	0	1788825600000000	4
1099511627779	P3	1	GDOA0069W	East Trading	810	2026-09-09	accepted	2026-09-09T00:00:00Z	0	past	0	0	0	0	1788912000000000	6
1099511627781	AB12	1	GDOA0069W	North	1	2026-12-20	rejected	2026-12-20T04:07:28Z	1	station	1329259143	6	9	15	1797739648627161	9
1099511627782	ab12	1	GDOA0069W	South	1	2026-12-20	accepted	2026-12-20T04:07:28Z	1	station	2650764543	6	9	15	1797739648874016	12
1099511627783	S	1	GDOA0069W	West	2	2026-12-20	rejected	2026-12-20T04:07:29Z	1	station	74749933	6	9	15	1797739649149537	16
1099511627784	S	2	GDOA0069W	West	1	2026-12-20	accepted	2026-12-20T04:07:29Z	1	station	2160342285	6	9	15	1797739649592241	19
1099511627786	O	1	GDOA0069W	South	2	2026-12-20	open	\N	1	station	322235076	6	9	15	\N	20
2199023255553	X	1	GDOA0069W	north	1	2026-12-20	rejected	2026-12-20T04:07:31Z	1	station	3573485453	6	9	15	1797739651359242	3
2199023255554	Y	1	GDOA0069W	South	1	2026-12-20	accepted	2026-12-20T04:07:31Z	1	station	2763117225	6	9	15	1797739651633066	6
\.
COPY oledqc.part_files (id, sha256, part, version, text) FROM stdin;
1099511627777	e002d2c47de31427f554d36e916cd41fc19286486bee068b2ac8aa4a70aa73cb	GDOA0069W	3	# GDOA0069W: white.\n# Figures are the datasheet's unless marked "Choice". Raise the version with every edit.\n# Every "trip" is a Choice: the current at which the fixture cuts the supply.\n\n[part]\nname = GDOA0069W\nversion = 3\nmaker = Good Display\ndatasheet = Good Display GDOA0069W\nwarranty_months = 12\nwarranty_from = delivery\ncontroller = SSD1306\nbuses = i2c  # the first is the default\ni2c_address = 0x3C\n\n[glass]\nwidth = 96\nheight = 16\nfirst_column = 0\npitch_x = 0.18 mm\npitch_y = 0.2 mm\npixel_x = 0.16 mm\npixel_y = 0.18 mm\nscan_rate = 350 Hz  # Choice: calculated from the initialisation and the controller's typical clock\n\n[power]\nvdd = set 2.8 V, min 1.65 V, max 3.3 V, absolute 4 V, trip 10 mA\nvbat_with_vdd = no\nreset_after = 1 ms  # Choice\nreset = 3 us\ncommand_after = 0 ms\npanel_wait = 100 ms\nlight_wait = 100 ms\noff_wait = 100 ms\n\n# Running limits hold with every pixel lit.\n[pump]\n# Choice: 3.8 V. The circuit note asks for 3.5 V or more.\nvbat = set 3.8 V, min 3.3 V, max 4.2 V, absolute 4.3 V, trip 60 mA\ninit = AE 00 10 40 B0 81(AF) A1 A6 A8(0F) C8 D3(00) D5(80) D9(F1) DA(02) DB(20) 8D(14)\nidd = typ 180 uA, max 300 uA\nibat = typ 12 mA, max 16 mA\nvcc_pump = min 7.0 V, typ 7.25 V, max 7.5 V\nidd_sleep = typ 1 uA, max 5 uA\nibat_sleep = record\nluminance = min 120 cd/m2, typ 150 cd/m2\n\n# Choice: VBAT is held at VDD in this mode.\n[external]\nvcc = set 7.25 V, min 6.0 V, max 9 V, absolute 11 V, trip 40 mA\ninit = AE 00 10 40 B0 81(AF) A1 A6 A8(0F) C8 D3(00) D5(80) D9(F1) DA(02) DB(20) 8D(10)\nidd = typ 180 uA, max 300 uA\nicc = typ 4 mA, max 6 mA\nidd_sleep = typ 1 uA, max 5 uA\nicc_sleep = typ 2 uA, max 10 uA\nluminance = min 120 cd/m2\ncie_x = min 0.25, typ 0.29, max 0.33\ncie_y = min 0.27, typ 0.31, max 0.35\n\n[defects]\n# All are Major: no display, missing line, pixel short, darker pixel, wrong display, un-uniform.\n# Choice: so is a reading outside its limit. A line "minor = colour, luminance" would lower kinds.\nno_display_below = 25 %  # Choice: of the typical load with every pixel lit\n# Choice: the datasheet gives no figure for these.\ndarker_below = 70 %  # of the pixels around it\nstuck_above = 35 %   # of a lit pixel, in the unlit picture\nuniform_from = 78 %  # the dimmest area, of the brightest\n\n# What the operator sees with the display off.\n[cosmetic]\ncrack = minor\nexposed-copper = minor\ntrace-damage = minor  # film or trace\nglue-on-pin = minor   # that alcohol does not remove\nfingerprint = minor   # or flow mark\n# Length runs along the edge, width into the glass. Choice: either one rejects.\nedge-chip = minor, ignore if length <= 6 mm and width <= 1 mm\n# On the polarizer. Scratch takes in fibres and lines, dirt black spots and foreign matter, and\n# dent bubbles and white spots. A dent that affects the picture is a display defect.\nscratch = minor, ignore if width <= 0.1 mm, allow 1 if length <= 2 mm\ndirt = minor, ignore if diameter <= 0.1 mm, allow 1 if diameter <= 0.25 mm\ndent = minor, ignore if diameter <= 0.5 mm\nprobe-mark = acceptable\nink-on-back = acceptable\nfilm-mark = acceptable  # dirt or a scratch on the protective film only\n\n# What a supplier claim quotes beside each kind of defect.\n[criteria]\nno-display = Datasheet, display on: no display is a Major defect.\nmissing-line = Datasheet, display on: a missing line is a Major defect.\npixel-short = Datasheet, display on: a pixel short is a Major defect.\ndarker-pixel = Datasheet, display on: a darker pixel is a Major defect.\nwrong-display = Datasheet, display on: a wrong display is a Major defect.\nun-uniform = Datasheet, display on: an un-uniform picture is a Major defect.\n\n[sampling]\nstandard = mil-std-105e\nlevel = II\nmajor_aql = 0.65\nminor_aql = 1.0\n\n[packing]\n# Choice: the datasheet gives 54 to a tray, and no rows or columns.\ntray_rows = 6\ntray_columns = 9\nbox_trays = 15\n\n# The least time to half of each first luminance, on a 50 % checkerboard.\n[life]\n120 cd/m2 = 10000 h at 25 C\n80 cd/m2 = 30000 h at 25 C\n60 cd/m2 = 50000 h at 25 C\n\n[reliability]\noperating = min -40 C, max 70 C\nstorage = min -40 C, max 85 C\nhumidity = max 90 %  # Choice: that of the damp heat test\npolarizer = max 80 C\nrest = 2 h\ncosmetic = no  # afterwards it need only work\npolarizer_defects = scratch, dirt, dent\n# Choice: the datasheet gives no figure for these.\ntemperature_within = 3 C\nhumidity_within = 5 %\nsettle = 15 min  # at a stable temperature, before any reading\nluminance_kept = 50 %\ncurrent_within = 50 %\n\n[room]\ntemperature = min 18 C, max 28 C\nhumidity = min 40 %, max 70 %\n
2199023255553	e002d2c47de31427f554d36e916cd41fc19286486bee068b2ac8aa4a70aa73cb	GDOA0069W	3	# GDOA0069W: white.\n# Figures are the datasheet's unless marked "Choice". Raise the version with every edit.\n# Every "trip" is a Choice: the current at which the fixture cuts the supply.\n\n[part]\nname = GDOA0069W\nversion = 3\nmaker = Good Display\ndatasheet = Good Display GDOA0069W\nwarranty_months = 12\nwarranty_from = delivery\ncontroller = SSD1306\nbuses = i2c  # the first is the default\ni2c_address = 0x3C\n\n[glass]\nwidth = 96\nheight = 16\nfirst_column = 0\npitch_x = 0.18 mm\npitch_y = 0.2 mm\npixel_x = 0.16 mm\npixel_y = 0.18 mm\nscan_rate = 350 Hz  # Choice: calculated from the initialisation and the controller's typical clock\n\n[power]\nvdd = set 2.8 V, min 1.65 V, max 3.3 V, absolute 4 V, trip 10 mA\nvbat_with_vdd = no\nreset_after = 1 ms  # Choice\nreset = 3 us\ncommand_after = 0 ms\npanel_wait = 100 ms\nlight_wait = 100 ms\noff_wait = 100 ms\n\n# Running limits hold with every pixel lit.\n[pump]\n# Choice: 3.8 V. The circuit note asks for 3.5 V or more.\nvbat = set 3.8 V, min 3.3 V, max 4.2 V, absolute 4.3 V, trip 60 mA\ninit = AE 00 10 40 B0 81(AF) A1 A6 A8(0F) C8 D3(00) D5(80) D9(F1) DA(02) DB(20) 8D(14)\nidd = typ 180 uA, max 300 uA\nibat = typ 12 mA, max 16 mA\nvcc_pump = min 7.0 V, typ 7.25 V, max 7.5 V\nidd_sleep = typ 1 uA, max 5 uA\nibat_sleep = record\nluminance = min 120 cd/m2, typ 150 cd/m2\n\n# Choice: VBAT is held at VDD in this mode.\n[external]\nvcc = set 7.25 V, min 6.0 V, max 9 V, absolute 11 V, trip 40 mA\ninit = AE 00 10 40 B0 81(AF) A1 A6 A8(0F) C8 D3(00) D5(80) D9(F1) DA(02) DB(20) 8D(10)\nidd = typ 180 uA, max 300 uA\nicc = typ 4 mA, max 6 mA\nidd_sleep = typ 1 uA, max 5 uA\nicc_sleep = typ 2 uA, max 10 uA\nluminance = min 120 cd/m2\ncie_x = min 0.25, typ 0.29, max 0.33\ncie_y = min 0.27, typ 0.31, max 0.35\n\n[defects]\n# All are Major: no display, missing line, pixel short, darker pixel, wrong display, un-uniform.\n# Choice: so is a reading outside its limit. A line "minor = colour, luminance" would lower kinds.\nno_display_below = 25 %  # Choice: of the typical load with every pixel lit\n# Choice: the datasheet gives no figure for these.\ndarker_below = 70 %  # of the pixels around it\nstuck_above = 35 %   # of a lit pixel, in the unlit picture\nuniform_from = 78 %  # the dimmest area, of the brightest\n\n# What the operator sees with the display off.\n[cosmetic]\ncrack = minor\nexposed-copper = minor\ntrace-damage = minor  # film or trace\nglue-on-pin = minor   # that alcohol does not remove\nfingerprint = minor   # or flow mark\n# Length runs along the edge, width into the glass. Choice: either one rejects.\nedge-chip = minor, ignore if length <= 6 mm and width <= 1 mm\n# On the polarizer. Scratch takes in fibres and lines, dirt black spots and foreign matter, and\n# dent bubbles and white spots. A dent that affects the picture is a display defect.\nscratch = minor, ignore if width <= 0.1 mm, allow 1 if length <= 2 mm\ndirt = minor, ignore if diameter <= 0.1 mm, allow 1 if diameter <= 0.25 mm\ndent = minor, ignore if diameter <= 0.5 mm\nprobe-mark = acceptable\nink-on-back = acceptable\nfilm-mark = acceptable  # dirt or a scratch on the protective film only\n\n# What a supplier claim quotes beside each kind of defect.\n[criteria]\nno-display = Datasheet, display on: no display is a Major defect.\nmissing-line = Datasheet, display on: a missing line is a Major defect.\npixel-short = Datasheet, display on: a pixel short is a Major defect.\ndarker-pixel = Datasheet, display on: a darker pixel is a Major defect.\nwrong-display = Datasheet, display on: a wrong display is a Major defect.\nun-uniform = Datasheet, display on: an un-uniform picture is a Major defect.\n\n[sampling]\nstandard = mil-std-105e\nlevel = II\nmajor_aql = 0.65\nminor_aql = 1.0\n\n[packing]\n# Choice: the datasheet gives 54 to a tray, and no rows or columns.\ntray_rows = 6\ntray_columns = 9\nbox_trays = 15\n\n# The least time to half of each first luminance, on a 50 % checkerboard.\n[life]\n120 cd/m2 = 10000 h at 25 C\n80 cd/m2 = 30000 h at 25 C\n60 cd/m2 = 50000 h at 25 C\n\n[reliability]\noperating = min -40 C, max 70 C\nstorage = min -40 C, max 85 C\nhumidity = max 90 %  # Choice: that of the damp heat test\npolarizer = max 80 C\nrest = 2 h\ncosmetic = no  # afterwards it need only work\npolarizer_defects = scratch, dirt, dent\n# Choice: the datasheet gives no figure for these.\ntemperature_within = 3 C\nhumidity_within = 5 %\nsettle = 15 min  # at a stable temperature, before any reading\nluminance_kept = 50 %\ncurrent_within = 50 %\n\n[room]\ntemperature = min 18 C, max 28 C\nhumidity = min 40 %, max 70 %\n
\.
COPY oledqc.plans (lot_id, class, standard, level, severity, aql, letter, plan_letter, n, ac, re, scheme, n2, ac2, re2, reason, reported) FROM stdin;
1099511627777	major	mil-std-105e	II	normal	0.65	J	J	80	1	2	single	\N	\N	\N	inspection starts at normal	5
1099511627777	minor	mil-std-105e	II	normal	1	J	J	80	2	3	single	\N	\N	\N	inspection starts at normal	0
1099511627778	major	mil-std-105e	II	normal	0.65	J	J	80	1	2	single	\N	\N	\N	inspection starts at normal	5
1099511627778	minor	mil-std-105e	II	normal	1	J	J	80	2	3	single	\N	\N	\N	inspection starts at normal	0
1099511627779	major	mil-std-105e	II	normal	0.65	J	J	80	1	2	single	\N	\N	\N	inspection starts at normal	0
1099511627779	minor	mil-std-105e	II	normal	1	J	J	80	2	3	single	\N	\N	\N	inspection starts at normal	0
1099511627781	major	mil-std-105e	II	normal	0.65	A	F	1	0	1	single	\N	\N	\N	inspection starts at normal	\N
1099511627781	minor	mil-std-105e	II	normal	1	A	E	1	0	1	single	\N	\N	\N	inspection starts at normal	\N
1099511627782	major	mil-std-105e	II	normal	0.65	A	F	1	0	1	single	\N	\N	\N	inspection starts at normal	\N
1099511627782	minor	mil-std-105e	II	normal	1	A	E	1	0	1	single	\N	\N	\N	inspection starts at normal	\N
1099511627783	major	mil-std-105e	II	normal	0.65	A	F	2	0	1	single	\N	\N	\N	inspection starts at normal	\N
1099511627783	minor	mil-std-105e	II	normal	1	A	E	2	0	1	single	\N	\N	\N	inspection starts at normal	\N
1099511627784	major	mil-std-105e	II	normal	0.65	A	-	1	0	0	screening	\N	\N	\N	screening ordered by QA 1	\N
1099511627784	minor	mil-std-105e	II	normal	1	A	-	1	0	0	screening	\N	\N	\N	screening ordered by QA 1	\N
1099511627786	major	mil-std-105e	II	normal	0.65	A	F	2	0	1	single	\N	\N	\N	inspection starts at normal	\N
1099511627786	minor	mil-std-105e	II	normal	1	A	E	2	0	1	single	\N	\N	\N	inspection starts at normal	\N
2199023255553	major	mil-std-105e	II	normal	0.65	A	F	1	0	1	single	\N	\N	\N	inspection starts at normal	\N
2199023255553	minor	mil-std-105e	II	normal	1	A	E	1	0	1	single	\N	\N	\N	inspection starts at normal	\N
2199023255554	major	mil-std-105e	II	normal	0.65	A	F	1	0	1	single	\N	\N	\N	inspection starts at normal	\N
2199023255554	minor	mil-std-105e	II	normal	1	A	E	1	0	1	single	\N	\N	\N	inspection starts at normal	\N
\.
COPY oledqc.reading_sums (slice_id, gauge_id, n, total, squares, outside, lumped, groups, "least", most, good_n, good_total, good_squares) FROM stdin;
1099511627777	1099511627777	1	0.000175468	3.0789019024e-08	0	3.0789019024e-08	1	0.000175468	0.000175468	0	0	0
1099511627777	1099511627778	1	0.012025416	0.00014461062997305602	0	0.00014461062997305602	1	0.012025416	0.012025416	0	0	0
1099511627777	1099511627779	1	7.21	51.9841	0	51.9841	1	7.21	7.21	0	0	0
1099511627777	1099511627780	1	146.542496	21474.703133910018	0	21474.703133910018	1	146.542496	146.542496	0	0	0
1099511627777	1099511627781	1	1.035e-06	1.071225e-12	0	1.071225e-12	1	1.035e-06	1.035e-06	0	0	0
1099511627777	1099511627782	1	9.88e-07	9.761439999999998e-13	0	9.761439999999998e-13	1	9.88e-07	9.88e-07	0	0	0
1099511627777	1099511627783	1	0.000175456	3.0784807935999996e-08	0	3.0784807935999996e-08	1	0.000175456	0.000175456	0	0	0
1099511627777	1099511627784	1	0.00389625	1.51807640625e-05	0	1.51807640625e-05	1	0.00389625	0.00389625	0	0	0
1099511627777	1099511627785	1	150.8991648	22770.55793733756	0	22770.55793733756	1	150.8991648	150.8991648	0	0	0
1099511627777	1099511627786	1	0.2948446644006812	0.08693337612555031	0	0.08693337612555031	1	0.2948446644006812	0.2948446644006812	0	0	0
1099511627777	1099511627787	1	0.3035288080403999	0.09212973731042592	0	0.09212973731042592	1	0.3035288080403999	0.3035288080403999	0	0	0
1099511627777	1099511627788	1	2.002e-06	4.0080040000000006e-12	0	4.0080040000000006e-12	1	2.002e-06	2.002e-06	0	0	0
1099511627777	1099511627789	1	9.79e-07	9.58441e-13	0	9.58441e-13	1	9.79e-07	9.79e-07	0	0	0
1099511627779	1099511627777	1	0.000179842	3.2343144964e-08	0	3.2343144964e-08	1	0.000179842	0.000179842	1	0.000179842	3.2343144964e-08
1099511627779	1099511627778	1	0.012065	0.00014556422499999999	0	0.00014556422499999999	1	0.012065	0.012065	1	0.012065	0.00014556422499999999
1099511627779	1099511627779	1	7.212	52.012944	0	52.012944	1	7.212	7.212	1	7.212	52.012944
1099511627779	1099511627780	1	152.483408	23251.189715294462	0	23251.189715294462	1	152.483408	152.483408	1	152.483408	23251.189715294462
1099511627779	1099511627781	1	1.013e-06	1.026169e-12	0	1.026169e-12	1	1.013e-06	1.013e-06	1	1.013e-06	1.026169e-12
1099511627779	1099511627782	1	1.019e-06	1.0383609999999998e-12	0	1.0383609999999998e-12	1	1.019e-06	1.019e-06	1	1.019e-06	1.0383609999999998e-12
1099511627779	1099511627783	1	0.000179829	3.2338469241e-08	0	3.2338469241e-08	1	0.000179829	0.000179829	1	0.000179829	3.2338469241e-08
1099511627779	1099511627784	1	0.003968125	1.5746016015625002e-05	0	1.5746016015625002e-05	1	0.003968125	0.003968125	1	0.003968125	1.5746016015625002e-05
1099511627779	1099511627785	1	153.2755296	23493.387974160476	0	23493.387974160476	1	153.2755296	153.2755296	1	153.2755296	23493.387974160476
1099511627779	1099511627786	1	0.28258954525940555	0.07985685108991762	0	0.07985685108991762	1	0.28258954525940555	0.28258954525940555	1	0.28258954525940555	0.07985685108991762
1099511627779	1099511627787	1	0.30923794707285945	0.09562810790983663	0	0.09562810790983663	1	0.30923794707285945	0.30923794707285945	1	0.30923794707285945	0.09562810790983663
1099511627779	1099511627788	1	2.049e-06	4.198401000000001e-12	0	4.198401000000001e-12	1	2.049e-06	2.049e-06	1	2.049e-06	4.198401000000001e-12
1099511627779	1099511627789	1	1.013e-06	1.026169e-12	0	1.026169e-12	1	1.013e-06	1.013e-06	1	1.013e-06	1.026169e-12
1099511627781	1099511627777	1	0.000175775	3.0896850625e-08	0	3.0896850625e-08	1	0.000175775	0.000175775	0	0	0
1099511627781	1099511627778	1	0.011681041	0.00013644671884368098	0	0.00013644671884368098	1	0.011681041	0.011681041	0	0	0
1099511627781	1099511627779	1	7.212	52.012944	0	52.012944	1	7.212	7.212	0	0	0
1099511627781	1099511627780	1	147.3346176	21707.48954333823	0	21707.48954333823	1	147.3346176	147.3346176	0	0	0
1099511627781	1099511627781	1	1.016e-06	1.0322560000000002e-12	0	1.0322560000000002e-12	1	1.016e-06	1.016e-06	0	0	0
1099511627781	1099511627782	1	9.72e-07	9.44784e-13	0	9.44784e-13	1	9.72e-07	9.72e-07	0	0	0
1099511627781	1099511627783	1	0.000175762	3.0892280643999996e-08	0	3.0892280643999996e-08	1	0.000175762	0.000175762	0	0	0
1099511627781	1099511627784	1	0.004056875	1.6458234765624998e-05	0	1.6458234765624998e-05	1	0.004056875	0.004056875	0	0	0
1099511627781	1099511627785	1	154.0676512	23736.84114628486	0	23736.84114628486	1	154.0676512	154.0676512	0	0	0
1099511627781	1099511627786	1	0.29478195769152016	0.08689640258044518	0	0.08689640258044518	1	0.29478195769152016	0.29478195769152016	0	0	0
1099511627781	1099511627787	1	0.31181599133324284	0.09722921245113297	0	0.09722921245113297	1	0.31181599133324284	0.31181599133324284	0	0	0
1099511627781	1099511627788	1	1.958e-06	3.833764e-12	0	3.833764e-12	1	1.958e-06	1.958e-06	0	0	0
1099511627781	1099511627789	1	9.66e-07	9.33156e-13	0	9.33156e-13	1	9.66e-07	9.66e-07	0	0	0
1099511627783	1099511627777	1	0.000175775	3.0896850625e-08	0	3.0896850625e-08	1	0.000175775	0.000175775	1	0.000175775	3.0896850625e-08
1099511627783	1099511627778	1	0.011681041	0.00013644671884368098	0	0.00013644671884368098	1	0.011681041	0.011681041	1	0.011681041	0.00013644671884368098
1099511627783	1099511627779	1	7.212	52.012944	0	52.012944	1	7.212	7.212	1	7.212	52.012944
1099511627783	1099511627780	1	147.3346176	21707.48954333823	0	21707.48954333823	1	147.3346176	147.3346176	1	147.3346176	21707.48954333823
1099511627783	1099511627781	1	1.016e-06	1.0322560000000002e-12	0	1.0322560000000002e-12	1	1.016e-06	1.016e-06	1	1.016e-06	1.0322560000000002e-12
1099511627783	1099511627782	1	9.72e-07	9.44784e-13	0	9.44784e-13	1	9.72e-07	9.72e-07	1	9.72e-07	9.44784e-13
1099511627783	1099511627783	1	0.000175762	3.0892280643999996e-08	0	3.0892280643999996e-08	1	0.000175762	0.000175762	1	0.000175762	3.0892280643999996e-08
1099511627783	1099511627784	1	0.004056875	1.6458234765624998e-05	0	1.6458234765624998e-05	1	0.004056875	0.004056875	1	0.004056875	1.6458234765624998e-05
1099511627783	1099511627785	1	154.0676512	23736.84114628486	0	23736.84114628486	1	154.0676512	154.0676512	1	154.0676512	23736.84114628486
1099511627783	1099511627786	1	0.29478195769152016	0.08689640258044518	0	0.08689640258044518	1	0.29478195769152016	0.29478195769152016	1	0.29478195769152016	0.08689640258044518
1099511627783	1099511627787	1	0.31181599133324284	0.09722921245113297	0	0.09722921245113297	1	0.31181599133324284	0.31181599133324284	1	0.31181599133324284	0.09722921245113297
1099511627783	1099511627788	1	1.958e-06	3.833764e-12	0	3.833764e-12	1	1.958e-06	1.958e-06	1	1.958e-06	3.833764e-12
1099511627783	1099511627789	1	9.66e-07	9.33156e-13	0	9.33156e-13	1	9.66e-07	9.66e-07	1	9.66e-07	9.33156e-13
1099511627778	1099511627777	1	0.000175468	3.0789019024e-08	0	3.0789019024e-08	1	0.000175468	0.000175468	0	0	0
1099511627778	1099511627778	1	0.012025416	0.00014461062997305602	0	0.00014461062997305602	1	0.012025416	0.012025416	0	0	0
1099511627778	1099511627779	1	7.21	51.9841	0	51.9841	1	7.21	7.21	0	0	0
1099511627778	1099511627780	1	146.542496	21474.703133910018	0	21474.703133910018	1	146.542496	146.542496	0	0	0
1099511627778	1099511627781	1	1.035e-06	1.071225e-12	0	1.071225e-12	1	1.035e-06	1.035e-06	0	0	0
1099511627778	1099511627782	1	9.88e-07	9.761439999999998e-13	0	9.761439999999998e-13	1	9.88e-07	9.88e-07	0	0	0
1099511627778	1099511627783	1	0.000175456	3.0784807935999996e-08	0	3.0784807935999996e-08	1	0.000175456	0.000175456	0	0	0
1099511627778	1099511627784	1	0.00389625	1.51807640625e-05	0	1.51807640625e-05	1	0.00389625	0.00389625	0	0	0
1099511627778	1099511627785	1	150.8991648	22770.55793733756	0	22770.55793733756	1	150.8991648	150.8991648	0	0	0
1099511627778	1099511627786	1	0.2948446644006812	0.08693337612555031	0	0.08693337612555031	1	0.2948446644006812	0.2948446644006812	0	0	0
1099511627778	1099511627787	1	0.3035288080403999	0.09212973731042592	0	0.09212973731042592	1	0.3035288080403999	0.3035288080403999	0	0	0
1099511627778	1099511627788	1	2.002e-06	4.0080040000000006e-12	0	4.0080040000000006e-12	1	2.002e-06	2.002e-06	0	0	0
1099511627778	1099511627789	1	9.79e-07	9.58441e-13	0	9.58441e-13	1	9.79e-07	9.79e-07	0	0	0
1099511627780	1099511627777	1	0.000179842	3.2343144964e-08	0	3.2343144964e-08	1	0.000179842	0.000179842	1	0.000179842	3.2343144964e-08
1099511627780	1099511627778	1	0.012065	0.00014556422499999999	0	0.00014556422499999999	1	0.012065	0.012065	1	0.012065	0.00014556422499999999
1099511627780	1099511627779	1	7.212	52.012944	0	52.012944	1	7.212	7.212	1	7.212	52.012944
1099511627780	1099511627780	1	152.483408	23251.189715294462	0	23251.189715294462	1	152.483408	152.483408	1	152.483408	23251.189715294462
1099511627780	1099511627781	1	1.013e-06	1.026169e-12	0	1.026169e-12	1	1.013e-06	1.013e-06	1	1.013e-06	1.026169e-12
1099511627780	1099511627782	1	1.019e-06	1.0383609999999998e-12	0	1.0383609999999998e-12	1	1.019e-06	1.019e-06	1	1.019e-06	1.0383609999999998e-12
1099511627780	1099511627783	1	0.000179829	3.2338469241e-08	0	3.2338469241e-08	1	0.000179829	0.000179829	1	0.000179829	3.2338469241e-08
1099511627780	1099511627784	1	0.003968125	1.5746016015625002e-05	0	1.5746016015625002e-05	1	0.003968125	0.003968125	1	0.003968125	1.5746016015625002e-05
1099511627780	1099511627785	1	153.2755296	23493.387974160476	0	23493.387974160476	1	153.2755296	153.2755296	1	153.2755296	23493.387974160476
1099511627780	1099511627786	1	0.28258954525940555	0.07985685108991762	0	0.07985685108991762	1	0.28258954525940555	0.28258954525940555	1	0.28258954525940555	0.07985685108991762
1099511627780	1099511627787	1	0.30923794707285945	0.09562810790983663	0	0.09562810790983663	1	0.30923794707285945	0.30923794707285945	1	0.30923794707285945	0.09562810790983663
1099511627780	1099511627788	1	2.049e-06	4.198401000000001e-12	0	4.198401000000001e-12	1	2.049e-06	2.049e-06	1	2.049e-06	4.198401000000001e-12
1099511627780	1099511627789	1	1.013e-06	1.026169e-12	0	1.026169e-12	1	1.013e-06	1.013e-06	1	1.013e-06	1.026169e-12
1099511627782	1099511627777	1	0.000175775	3.0896850625e-08	0	3.0896850625e-08	1	0.000175775	0.000175775	0	0	0
1099511627782	1099511627778	1	0.011681041	0.00013644671884368098	0	0.00013644671884368098	1	0.011681041	0.011681041	0	0	0
1099511627782	1099511627779	1	7.212	52.012944	0	52.012944	1	7.212	7.212	0	0	0
1099511627782	1099511627780	1	147.3346176	21707.48954333823	0	21707.48954333823	1	147.3346176	147.3346176	0	0	0
1099511627782	1099511627781	1	1.016e-06	1.0322560000000002e-12	0	1.0322560000000002e-12	1	1.016e-06	1.016e-06	0	0	0
1099511627782	1099511627782	1	9.72e-07	9.44784e-13	0	9.44784e-13	1	9.72e-07	9.72e-07	0	0	0
1099511627782	1099511627783	1	0.000175762	3.0892280643999996e-08	0	3.0892280643999996e-08	1	0.000175762	0.000175762	0	0	0
1099511627782	1099511627784	1	0.004056875	1.6458234765624998e-05	0	1.6458234765624998e-05	1	0.004056875	0.004056875	0	0	0
1099511627782	1099511627785	1	154.0676512	23736.84114628486	0	23736.84114628486	1	154.0676512	154.0676512	0	0	0
1099511627782	1099511627786	1	0.29478195769152016	0.08689640258044518	0	0.08689640258044518	1	0.29478195769152016	0.29478195769152016	0	0	0
1099511627782	1099511627787	1	0.31181599133324284	0.09722921245113297	0	0.09722921245113297	1	0.31181599133324284	0.31181599133324284	0	0	0
1099511627782	1099511627788	1	1.958e-06	3.833764e-12	0	3.833764e-12	1	1.958e-06	1.958e-06	0	0	0
1099511627782	1099511627789	1	9.66e-07	9.33156e-13	0	9.33156e-13	1	9.66e-07	9.66e-07	0	0	0
1099511627784	1099511627777	1	0.000175775	3.0896850625e-08	0	3.0896850625e-08	1	0.000175775	0.000175775	1	0.000175775	3.0896850625e-08
1099511627784	1099511627778	1	0.011681041	0.00013644671884368098	0	0.00013644671884368098	1	0.011681041	0.011681041	1	0.011681041	0.00013644671884368098
1099511627784	1099511627779	1	7.212	52.012944	0	52.012944	1	7.212	7.212	1	7.212	52.012944
1099511627784	1099511627780	1	147.3346176	21707.48954333823	0	21707.48954333823	1	147.3346176	147.3346176	1	147.3346176	21707.48954333823
1099511627784	1099511627781	1	1.016e-06	1.0322560000000002e-12	0	1.0322560000000002e-12	1	1.016e-06	1.016e-06	1	1.016e-06	1.0322560000000002e-12
1099511627784	1099511627782	1	9.72e-07	9.44784e-13	0	9.44784e-13	1	9.72e-07	9.72e-07	1	9.72e-07	9.44784e-13
1099511627784	1099511627783	1	0.000175762	3.0892280643999996e-08	0	3.0892280643999996e-08	1	0.000175762	0.000175762	1	0.000175762	3.0892280643999996e-08
1099511627784	1099511627784	1	0.004056875	1.6458234765624998e-05	0	1.6458234765624998e-05	1	0.004056875	0.004056875	1	0.004056875	1.6458234765624998e-05
1099511627784	1099511627785	1	154.0676512	23736.84114628486	0	23736.84114628486	1	154.0676512	154.0676512	1	154.0676512	23736.84114628486
1099511627784	1099511627786	1	0.29478195769152016	0.08689640258044518	0	0.08689640258044518	1	0.29478195769152016	0.29478195769152016	1	0.29478195769152016	0.08689640258044518
1099511627784	1099511627787	1	0.31181599133324284	0.09722921245113297	0	0.09722921245113297	1	0.31181599133324284	0.31181599133324284	1	0.31181599133324284	0.09722921245113297
1099511627784	1099511627788	1	1.958e-06	3.833764e-12	0	3.833764e-12	1	1.958e-06	1.958e-06	1	1.958e-06	3.833764e-12
1099511627784	1099511627789	1	9.66e-07	9.33156e-13	0	9.33156e-13	1	9.66e-07	9.66e-07	1	9.66e-07	9.33156e-13
2199023255553	2199023255553	1	0.000177361	3.145692432100001e-08	0	3.145692432100001e-08	1	0.000177361	0.000177361	0	0	0
2199023255553	2199023255554	1	0.011834791	0.00014006227801368102	0	0.00014006227801368102	1	0.011834791	0.011834791	0	0	0
2199023255553	2199023255555	1	7.21	51.9841	0	51.9841	1	7.21	7.21	0	0	0
2199023255553	2199023255556	1	153.2755296	23493.387974160476	0	23493.387974160476	1	153.2755296	153.2755296	0	0	0
2199023255553	2199023255557	1	1.026e-06	1.052676e-12	0	1.052676e-12	1	1.026e-06	1.026e-06	0	0	0
2199023255553	2199023255558	1	1.026e-06	1.052676e-12	0	1.052676e-12	1	1.026e-06	1.026e-06	0	0	0
2199023255553	2199023255559	1	0.000177348	3.1452313104e-08	0	3.1452313104e-08	1	0.000177348	0.000177348	0	0	0
2199023255553	2199023255560	1	0.004118958	1.6965815005764e-05	0	1.6965815005764e-05	1	0.004118958	0.004118958	0	0	0
2199023255553	2199023255561	1	152.87946879999998	23372.131980570168	0	23372.131980570168	1	152.87946879999998	152.87946879999998	0	0	0
2199023255553	2199023255562	1	0.2890350298747543	0.08354124849470013	0	0.08354124849470013	1	0.2890350298747543	0.2890350298747543	0	0	0
2199023255553	2199023255563	1	0.3083040929573982	0.09505141373428402	0	0.09505141373428402	1	0.3083040929573982	0.3083040929573982	0	0	0
2199023255553	2199023255564	1	1.977e-06	3.908528999999999e-12	0	3.908528999999999e-12	1	1.977e-06	1.977e-06	0	0	0
2199023255553	2199023255565	1	1.019e-06	1.0383609999999998e-12	0	1.0383609999999998e-12	1	1.019e-06	1.019e-06	0	0	0
2199023255555	2199023255553	1	0.000184816	3.4156953856e-08	0	3.4156953856e-08	1	0.000184816	0.000184816	1	0.000184816	3.4156953856e-08
2199023255555	2199023255554	1	0.011897291	0.00014154553313868102	0	0.00014154553313868102	1	0.011897291	0.011897291	1	0.011897291	0.00014154553313868102
2199023255555	2199023255555	1	7.254	52.620515999999995	0	52.620515999999995	1	7.254	7.254	1	7.254	52.620515999999995
2199023255555	2199023255556	1	150.1070432	22532.124418246665	0	22532.124418246665	1	150.1070432	150.1070432	1	150.1070432	22532.124418246665
2199023255555	2199023255557	1	9.85e-07	9.702250000000001e-13	0	9.702250000000001e-13	1	9.85e-07	9.85e-07	1	9.85e-07	9.702250000000001e-13
2199023255555	2199023255558	1	1.013e-06	1.026169e-12	0	1.026169e-12	1	1.013e-06	1.013e-06	1	1.013e-06	1.026169e-12
2199023255555	2199023255559	1	0.0001848	3.415104e-08	0	3.415104e-08	1	0.0001848	0.0001848	1	0.0001848	3.415104e-08
2199023255555	2199023255560	1	0.00397875	1.5830451562499997e-05	0	1.5830451562499997e-05	1	0.00397875	0.00397875	1	0.00397875	1.5830451562499997e-05
2199023255555	2199023255561	1	145.7503744	21243.171637740175	0	21243.171637740175	1	145.7503744	145.7503744	1	145.7503744	21243.171637740175
2199023255555	2199023255562	1	0.28973162507397493	0.08394441456800637	0	0.08394441456800637	1	0.28973162507397493	0.28973162507397493	1	0.28973162507397493	0.08394441456800637
2199023255555	2199023255563	1	0.3055480336542968	0.09335960087000728	0	0.09335960087000728	1	0.3055480336542968	0.3055480336542968	1	0.3055480336542968	0.09335960087000728
2199023255555	2199023255564	1	2.002e-06	4.0080040000000006e-12	0	4.0080040000000006e-12	1	2.002e-06	2.002e-06	1	2.002e-06	4.0080040000000006e-12
2199023255555	2199023255565	1	1.007e-06	1.0140490000000001e-12	0	1.0140490000000001e-12	1	1.007e-06	1.007e-06	1	1.007e-06	1.0140490000000001e-12
2199023255554	2199023255553	1	0.000177361	3.145692432100001e-08	0	3.145692432100001e-08	1	0.000177361	0.000177361	0	0	0
2199023255554	2199023255554	1	0.011834791	0.00014006227801368102	0	0.00014006227801368102	1	0.011834791	0.011834791	0	0	0
2199023255554	2199023255555	1	7.21	51.9841	0	51.9841	1	7.21	7.21	0	0	0
2199023255554	2199023255556	1	153.2755296	23493.387974160476	0	23493.387974160476	1	153.2755296	153.2755296	0	0	0
2199023255554	2199023255557	1	1.026e-06	1.052676e-12	0	1.052676e-12	1	1.026e-06	1.026e-06	0	0	0
2199023255554	2199023255558	1	1.026e-06	1.052676e-12	0	1.052676e-12	1	1.026e-06	1.026e-06	0	0	0
2199023255554	2199023255559	1	0.000177348	3.1452313104e-08	0	3.1452313104e-08	1	0.000177348	0.000177348	0	0	0
2199023255554	2199023255560	1	0.004118958	1.6965815005764e-05	0	1.6965815005764e-05	1	0.004118958	0.004118958	0	0	0
2199023255554	2199023255561	1	152.87946879999998	23372.131980570168	0	23372.131980570168	1	152.87946879999998	152.87946879999998	0	0	0
2199023255554	2199023255562	1	0.2890350298747543	0.08354124849470013	0	0.08354124849470013	1	0.2890350298747543	0.2890350298747543	0	0	0
2199023255554	2199023255563	1	0.3083040929573982	0.09505141373428402	0	0.09505141373428402	1	0.3083040929573982	0.3083040929573982	0	0	0
2199023255554	2199023255564	1	1.977e-06	3.908528999999999e-12	0	3.908528999999999e-12	1	1.977e-06	1.977e-06	0	0	0
2199023255554	2199023255565	1	1.019e-06	1.0383609999999998e-12	0	1.0383609999999998e-12	1	1.019e-06	1.019e-06	0	0	0
2199023255556	2199023255553	1	0.000184816	3.4156953856e-08	0	3.4156953856e-08	1	0.000184816	0.000184816	1	0.000184816	3.4156953856e-08
2199023255556	2199023255554	1	0.011897291	0.00014154553313868102	0	0.00014154553313868102	1	0.011897291	0.011897291	1	0.011897291	0.00014154553313868102
2199023255556	2199023255555	1	7.254	52.620515999999995	0	52.620515999999995	1	7.254	7.254	1	7.254	52.620515999999995
2199023255556	2199023255556	1	150.1070432	22532.124418246665	0	22532.124418246665	1	150.1070432	150.1070432	1	150.1070432	22532.124418246665
2199023255556	2199023255557	1	9.85e-07	9.702250000000001e-13	0	9.702250000000001e-13	1	9.85e-07	9.85e-07	1	9.85e-07	9.702250000000001e-13
2199023255556	2199023255558	1	1.013e-06	1.026169e-12	0	1.026169e-12	1	1.013e-06	1.013e-06	1	1.013e-06	1.026169e-12
2199023255556	2199023255559	1	0.0001848	3.415104e-08	0	3.415104e-08	1	0.0001848	0.0001848	1	0.0001848	3.415104e-08
2199023255556	2199023255560	1	0.00397875	1.5830451562499997e-05	0	1.5830451562499997e-05	1	0.00397875	0.00397875	1	0.00397875	1.5830451562499997e-05
2199023255556	2199023255561	1	145.7503744	21243.171637740175	0	21243.171637740175	1	145.7503744	145.7503744	1	145.7503744	21243.171637740175
2199023255556	2199023255562	1	0.28973162507397493	0.08394441456800637	0	0.08394441456800637	1	0.28973162507397493	0.28973162507397493	1	0.28973162507397493	0.08394441456800637
2199023255556	2199023255563	1	0.3055480336542968	0.09335960087000728	0	0.09335960087000728	1	0.3055480336542968	0.3055480336542968	1	0.3055480336542968	0.09335960087000728
2199023255556	2199023255564	1	2.002e-06	4.0080040000000006e-12	0	4.0080040000000006e-12	1	2.002e-06	2.002e-06	1	2.002e-06	4.0080040000000006e-12
2199023255556	2199023255565	1	1.007e-06	1.0140490000000001e-12	0	1.0140490000000001e-12	1	1.007e-06	1.007e-06	1	1.007e-06	1.0140490000000001e-12
\.
COPY oledqc.readings (attempt_id, "position", name, mode, value, unit, min, max, verdict) FROM stdin;
1099511627777	0	idd	pump	0.000175468	A	\N	0.0003	pass
1099511627777	1	ibat	pump	0.012025416	A	\N	0.016	pass
1099511627777	2	vcc_pump	pump	7.21	V	7	7.5	pass
1099511627777	3	luminance	pump	146.542496	cd/m2	120	\N	pass
1099511627777	4	ibat_sleep	pump	1.035e-06	A	\N	\N	pass
1099511627777	5	idd_sleep	pump	9.88e-07	A	\N	5e-06	pass
1099511627777	6	idd	external	0.000175456	A	\N	0.0003	pass
1099511627777	7	icc	external	0.00389625	A	\N	0.006	pass
1099511627777	8	luminance	external	150.8991648	cd/m2	120	\N	pass
1099511627777	9	cie_x	external	0.2948446644006812		0.25	0.33	pass
1099511627777	10	cie_y	external	0.3035288080403999		0.27	0.35	pass
1099511627777	11	icc_sleep	external	2.002e-06	A	\N	1e-05	pass
1099511627777	12	idd_sleep	external	9.79e-07	A	\N	5e-06	pass
1099511627778	0	idd	pump	0.000179842	A	\N	0.0003	pass
1099511627778	1	ibat	pump	0.012065	A	\N	0.016	pass
1099511627778	2	vcc_pump	pump	7.212	V	7	7.5	pass
1099511627778	3	luminance	pump	152.483408	cd/m2	120	\N	pass
1099511627778	4	ibat_sleep	pump	1.013e-06	A	\N	\N	pass
1099511627778	5	idd_sleep	pump	1.019e-06	A	\N	5e-06	pass
1099511627778	6	idd	external	0.000179829	A	\N	0.0003	pass
1099511627778	7	icc	external	0.003968125	A	\N	0.006	pass
1099511627778	8	luminance	external	153.2755296	cd/m2	120	\N	pass
1099511627778	9	cie_x	external	0.28258954525940555		0.25	0.33	pass
1099511627778	10	cie_y	external	0.30923794707285945		0.27	0.35	pass
1099511627778	11	icc_sleep	external	2.049e-06	A	\N	1e-05	pass
1099511627778	12	idd_sleep	external	1.013e-06	A	\N	5e-06	pass
1099511627779	0	idd	pump	0.000175775	A	\N	0.0003	pass
1099511627779	1	ibat	pump	0.011681041	A	\N	0.016	pass
1099511627779	2	vcc_pump	pump	7.212	V	7	7.5	pass
1099511627779	3	luminance	pump	147.3346176	cd/m2	120	\N	pass
1099511627779	4	ibat_sleep	pump	1.016e-06	A	\N	\N	pass
1099511627779	5	idd_sleep	pump	9.72e-07	A	\N	5e-06	pass
1099511627779	6	idd	external	0.000175762	A	\N	0.0003	pass
1099511627779	7	icc	external	0.004056875	A	\N	0.006	pass
1099511627779	8	luminance	external	154.0676512	cd/m2	120	\N	pass
1099511627779	9	cie_x	external	0.29478195769152016		0.25	0.33	pass
1099511627779	10	cie_y	external	0.31181599133324284		0.27	0.35	pass
1099511627779	11	icc_sleep	external	1.958e-06	A	\N	1e-05	pass
1099511627779	12	idd_sleep	external	9.66e-07	A	\N	5e-06	pass
1099511627780	0	idd	pump	0.000175775	A	\N	0.0003	pass
1099511627780	1	ibat	pump	0.011681041	A	\N	0.016	pass
1099511627780	2	vcc_pump	pump	7.212	V	7	7.5	pass
1099511627780	3	luminance	pump	147.3346176	cd/m2	120	\N	pass
1099511627780	4	ibat_sleep	pump	1.016e-06	A	\N	\N	pass
1099511627780	5	idd_sleep	pump	9.72e-07	A	\N	5e-06	pass
1099511627780	6	idd	external	0.000175762	A	\N	0.0003	pass
1099511627780	7	icc	external	0.004056875	A	\N	0.006	pass
1099511627780	8	luminance	external	154.0676512	cd/m2	120	\N	pass
1099511627780	9	cie_x	external	0.29478195769152016		0.25	0.33	pass
1099511627780	10	cie_y	external	0.31181599133324284		0.27	0.35	pass
1099511627780	11	icc_sleep	external	1.958e-06	A	\N	1e-05	pass
1099511627780	12	idd_sleep	external	9.66e-07	A	\N	5e-06	pass
2199023255553	0	idd	pump	0.000177361	A	\N	0.0003	pass
2199023255553	1	ibat	pump	0.011834791	A	\N	0.016	pass
2199023255553	2	vcc_pump	pump	7.21	V	7	7.5	pass
2199023255553	3	luminance	pump	153.2755296	cd/m2	120	\N	pass
2199023255553	4	ibat_sleep	pump	1.026e-06	A	\N	\N	pass
2199023255553	5	idd_sleep	pump	1.026e-06	A	\N	5e-06	pass
2199023255553	6	idd	external	0.000177348	A	\N	0.0003	pass
2199023255553	7	icc	external	0.004118958	A	\N	0.006	pass
2199023255553	8	luminance	external	152.87946879999998	cd/m2	120	\N	pass
2199023255553	9	cie_x	external	0.2890350298747543		0.25	0.33	pass
2199023255553	10	cie_y	external	0.3083040929573982		0.27	0.35	pass
2199023255553	11	icc_sleep	external	1.977e-06	A	\N	1e-05	pass
2199023255553	12	idd_sleep	external	1.019e-06	A	\N	5e-06	pass
2199023255554	0	idd	pump	0.000184816	A	\N	0.0003	pass
2199023255554	1	ibat	pump	0.011897291	A	\N	0.016	pass
2199023255554	2	vcc_pump	pump	7.254	V	7	7.5	pass
2199023255554	3	luminance	pump	150.1070432	cd/m2	120	\N	pass
2199023255554	4	ibat_sleep	pump	9.85e-07	A	\N	\N	pass
2199023255554	5	idd_sleep	pump	1.013e-06	A	\N	5e-06	pass
2199023255554	6	idd	external	0.0001848	A	\N	0.0003	pass
2199023255554	7	icc	external	0.00397875	A	\N	0.006	pass
2199023255554	8	luminance	external	145.7503744	cd/m2	120	\N	pass
2199023255554	9	cie_x	external	0.28973162507397493		0.25	0.33	pass
2199023255554	10	cie_y	external	0.3055480336542968		0.27	0.35	pass
2199023255554	11	icc_sleep	external	2.002e-06	A	\N	1e-05	pass
2199023255554	12	idd_sleep	external	1.007e-06	A	\N	5e-06	pass
\.
COPY oledqc.run_events (id, run_id, kind, "time", name, text, hours, unit) FROM stdin;
1099511627777	1099511627777	order	2026-12-20T04:07:30Z	Line 1	start	0	\N
\.
COPY oledqc.run_readings (run_id, round, unit, moment, "time", hours, celsius, humidity, idd, icc, light, luminance) FROM stdin;
\.
COPY oledqc.run_tests (id, run_id, unit, moment, verdict, json, picture, part_file_id) FROM stdin;
\.
COPY oledqc.run_units (run_id, unit, fixture, socket, contrast, misses, first_luminance, reference_counts, first_counts, result, cause, left_at, hours, luminance_kept, current_change) FROM stdin;
1099511627777	1	\N	\N	\N	\N	\N	\N	\N	open	\N	\N	\N	\N	\N
\.
COPY oledqc.runs (id, schedule_id, part, profile, lot, supplier, operator, created, profile_text, sim_units, pieces, simulated, start, planned_s, paused, aborted, answered, phase, step, step_s, exposure_s, read_s, slowest_s, rounds, prompt, asking, drying, site, doing, trouble, celsius, humidity, saved, closed, result, life, beyond_celsius, stamp) FROM stdin;
1099511627777	\N	GDOA0069W	burn-in	ab12	South	Line 1	2026-12-20T04:07:30Z	# Choice: no datasheet gives a production burn-in. The modules must meet every limit afterwards.\n\n[profile]\ntitle = Production burn-in\nkind = burn-in\npieces = 8\nreadings_every = 30 min\nrefresh_every = 30 min\n\n[stage 1]\ntemperature = 50 C\nduration = 4 h\npicture = all-on\n\n[changes]\nduration = 1 h\n		1	1	0	3600	0	0	0	first-test	0	0	0	\N	0	0	0	0	0	\N	Waiting for 'oledqc service'		\N	\N	2026-12-20T04:07:30Z	\N	open	\N	\N	2
\.
COPY oledqc.slices (id, lot, day, part, supplier, submission, lot_id, tested, passed_first, passed_final, incomplete) FROM stdin;
1099511627777	AB12	2026-12-20	GDOA0069W	North	1	1099511627781	1	0	0	0
1099511627779	ab12	2026-12-20	GDOA0069W	South	1	1099511627782	1	1	1	1
1099511627781	S	2026-12-20	GDOA0069W	West	1	1099511627783	1	0	0	0
1099511627783	S	2026-12-20	GDOA0069W	West	2	1099511627784	1	1	1	1
1099511627778			GDOA0069W	North	1	0	1	0	0	0
1099511627780			GDOA0069W	South	1	0	1	1	1	1
1099511627782			GDOA0069W	West	1	0	1	0	0	0
1099511627784			GDOA0069W	West	2	0	1	1	1	1
2199023255553	X	2026-12-20	GDOA0069W	north	1	2199023255553	1	0	0	0
2199023255555	Y	2026-12-20	GDOA0069W	South	1	2199023255554	1	1	1	1
2199023255556			GDOA0069W	South	1	0	1	1	1	1
2199023255554			GDOA0069W	north	1	0	1	0	0	0
\.
COPY oledqc.stations (id, uuid, name, mark, stamp, synced) FROM stdin;
2	01af7c44-fd36-47d2-a4eb-4d22f1eeacb8	Line 2	62730ddc-a979-43af-bc2e-c2d0a44ed1d6	6	2026-12-20 04:07:32.905564+00
1	683307f5-9d38-45fe-b76c-c3f440d5e1fe	Line 1	88f14482-bb73-460a-9a78-c80e166d6fac	20	2026-12-20 04:07:33.13389+00
\.
COPY oledqc.units (lot_id, sample, slice_id, attempt_id, passed_first, major, minor) FROM stdin;
1099511627781	1	1099511627777	1099511627777	0	0	1
1099511627782	1	1099511627779	1099511627778	1	0	0
1099511627783	1	1099511627781	1099511627779	0	0	1
1099511627784	1	1099511627783	1099511627780	1	0	0
2199023255553	1	2199023255553	2199023255553	0	0	1
2199023255554	1	2199023255555	2199023255554	1	0	0
\.
SELECT pg_catalog.setval('oledqc.stations_id_seq', 2, true);
ALTER TABLE ONLY oledqc.attempts
    ADD CONSTRAINT attempts_pkey PRIMARY KEY (id);
ALTER TABLE ONLY oledqc.audit
    ADD CONSTRAINT audit_pkey PRIMARY KEY (id);
ALTER TABLE ONLY oledqc.defect_sums
    ADD CONSTRAINT defect_sums_pkey PRIMARY KEY (slice_id, kind, class, blemish);
ALTER TABLE ONLY oledqc.evidence
    ADD CONSTRAINT evidence_pkey PRIMARY KEY (attempt_id, name);
ALTER TABLE ONLY oledqc.findings
    ADD CONSTRAINT findings_pkey PRIMARY KEY (attempt_id, "position");
ALTER TABLE ONLY oledqc.gauges
    ADD CONSTRAINT gauges_pkey PRIMARY KEY (id);
ALTER TABLE ONLY oledqc.lots
    ADD CONSTRAINT lots_pkey PRIMARY KEY (id);
ALTER TABLE ONLY oledqc.part_files
    ADD CONSTRAINT part_files_pkey PRIMARY KEY (id);
ALTER TABLE ONLY oledqc.plans
    ADD CONSTRAINT plans_pkey PRIMARY KEY (lot_id, class);
ALTER TABLE ONLY oledqc.reading_sums
    ADD CONSTRAINT reading_sums_pkey PRIMARY KEY (slice_id, gauge_id);
ALTER TABLE ONLY oledqc.readings
    ADD CONSTRAINT readings_pkey PRIMARY KEY (attempt_id, "position");
ALTER TABLE ONLY oledqc.run_events
    ADD CONSTRAINT run_events_pkey PRIMARY KEY (id);
ALTER TABLE ONLY oledqc.run_readings
    ADD CONSTRAINT run_readings_pkey PRIMARY KEY (run_id, round, unit);
ALTER TABLE ONLY oledqc.run_tests
    ADD CONSTRAINT run_tests_pkey PRIMARY KEY (id);
ALTER TABLE ONLY oledqc.run_units
    ADD CONSTRAINT run_units_pkey PRIMARY KEY (run_id, unit);
ALTER TABLE ONLY oledqc.runs
    ADD CONSTRAINT runs_pkey PRIMARY KEY (id);
ALTER TABLE ONLY oledqc.slices
    ADD CONSTRAINT slices_pkey PRIMARY KEY (id);
ALTER TABLE ONLY oledqc.stations
    ADD CONSTRAINT stations_pkey PRIMARY KEY (id);
ALTER TABLE ONLY oledqc.stations
    ADD CONSTRAINT stations_uuid_key UNIQUE (uuid);
ALTER TABLE ONLY oledqc.units
    ADD CONSTRAINT units_pkey PRIMARY KEY (lot_id, sample);
CREATE INDEX attempts_lot_id_sample_attempt_idx ON oledqc.attempts USING btree (lot_id, sample, attempt);
CREATE INDEX audit_lot_id_action_sample_idx ON oledqc.audit USING btree (lot_id, action, sample);
CREATE INDEX lots_expr_stamp_idx ON oledqc.lots USING btree (((id >> 40)), stamp);
CREATE INDEX lots_lot_idx ON oledqc.lots USING btree (lot);
CREATE INDEX run_events_run_id_id_idx ON oledqc.run_events USING btree (run_id, id);
CREATE INDEX run_tests_run_id_id_idx ON oledqc.run_tests USING btree (run_id, id);
CREATE INDEX slices_lot_idx ON oledqc.slices USING btree (lot);
CREATE INDEX units_lot_id_idx ON oledqc.units USING btree (lot_id) WHERE ((major + minor) > 0);
GRANT USAGE ON SCHEMA oledqc TO oledqc_reader;
GRANT SELECT ON TABLE oledqc.attempts TO oledqc_reader;
GRANT INSERT ON TABLE oledqc.attempts TO oledqc_station;
GRANT SELECT ON TABLE oledqc.audit TO oledqc_reader;
GRANT INSERT ON TABLE oledqc.audit TO oledqc_station;
GRANT SELECT ON TABLE oledqc.attempts_weighed TO oledqc_reader;
GRANT SELECT ON TABLE oledqc.lots TO oledqc_reader;
GRANT INSERT,UPDATE ON TABLE oledqc.lots TO oledqc_station;
GRANT SELECT ON TABLE oledqc.audit_trail TO oledqc_reader;
GRANT SELECT ON TABLE oledqc.plans TO oledqc_reader;
GRANT INSERT ON TABLE oledqc.plans TO oledqc_station;
GRANT SELECT ON TABLE oledqc.plans_recounted TO oledqc_reader;
GRANT SELECT ON TABLE oledqc.units TO oledqc_reader;
GRANT INSERT,UPDATE ON TABLE oledqc.units TO oledqc_station;
GRANT SELECT ON TABLE oledqc.class_results TO oledqc_reader;
GRANT SELECT ON TABLE oledqc.slices TO oledqc_reader;
GRANT INSERT,UPDATE ON TABLE oledqc.slices TO oledqc_station;
GRANT SELECT ON TABLE oledqc.daily_yield TO oledqc_reader;
GRANT SELECT ON TABLE oledqc.findings TO oledqc_reader;
GRANT INSERT ON TABLE oledqc.findings TO oledqc_station;
GRANT SELECT ON TABLE oledqc.defect_results TO oledqc_reader;
GRANT SELECT ON TABLE oledqc.defect_sums TO oledqc_reader;
GRANT INSERT,UPDATE ON TABLE oledqc.defect_sums TO oledqc_station;
GRANT SELECT ON TABLE oledqc.evidence TO oledqc_reader;
GRANT INSERT ON TABLE oledqc.evidence TO oledqc_station;
GRANT SELECT ON TABLE oledqc.format TO oledqc_reader;
GRANT SELECT ON TABLE oledqc.gauges TO oledqc_reader;
GRANT INSERT ON TABLE oledqc.gauges TO oledqc_station;
GRANT SELECT ON TABLE oledqc.lot_results TO oledqc_reader;
GRANT SELECT ON TABLE oledqc.stations TO oledqc_reader;
GRANT INSERT,UPDATE ON TABLE oledqc.stations TO oledqc_station;
GRANT SELECT ON TABLE oledqc.lot_stations TO oledqc_reader;
GRANT SELECT ON TABLE oledqc.readings TO oledqc_reader;
GRANT INSERT ON TABLE oledqc.readings TO oledqc_station;
GRANT SELECT ON TABLE oledqc.measurement_results TO oledqc_reader;
GRANT SELECT ON TABLE oledqc.part_files TO oledqc_reader;
GRANT INSERT ON TABLE oledqc.part_files TO oledqc_station;
GRANT SELECT ON TABLE oledqc.reading_sums TO oledqc_reader;
GRANT INSERT,UPDATE ON TABLE oledqc.reading_sums TO oledqc_station;
GRANT SELECT ON TABLE oledqc.run_events TO oledqc_reader;
GRANT INSERT ON TABLE oledqc.run_events TO oledqc_station;
GRANT SELECT ON TABLE oledqc.run_readings TO oledqc_reader;
GRANT INSERT ON TABLE oledqc.run_readings TO oledqc_station;
GRANT SELECT ON TABLE oledqc.run_measurements TO oledqc_reader;
GRANT SELECT ON TABLE oledqc.runs TO oledqc_reader;
GRANT INSERT,UPDATE ON TABLE oledqc.runs TO oledqc_station;
GRANT SELECT ON TABLE oledqc.run_results TO oledqc_reader;
GRANT SELECT ON TABLE oledqc.run_tests TO oledqc_reader;
GRANT INSERT ON TABLE oledqc.run_tests TO oledqc_station;
GRANT SELECT ON TABLE oledqc.run_units TO oledqc_reader;
GRANT INSERT,UPDATE ON TABLE oledqc.run_units TO oledqc_station;
GRANT SELECT ON TABLE oledqc.run_unit_results TO oledqc_reader;
GRANT SELECT ON TABLE oledqc.unit_details TO oledqc_reader;
GRANT SELECT ON TABLE oledqc.unit_results TO oledqc_reader;

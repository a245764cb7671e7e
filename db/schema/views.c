/* The views. docs/database.md describes those for other programs, which keep their columns.
 * A new column goes at the end, since PostgreSQL can replace a view in no other way. */
#include "db/sql/sql.h"

// clang-format off
static const char views[] =
    "CREATE VIEW attempts_weighed AS SELECT id, lot_id, sample, attempt, verdict, cause, not_checked,"
    " tested, operator, fixture, firmware, bus, part_file_id, room_celsius, room_humidity,"
    " room_outside, fixture_ms, floor_ms, position, calibration, EXISTS (SELECT 1 FROM audit v WHERE"
    " v.lot_id = a.lot_id AND action = 'void' AND v.sample = a.sample AND v.attempt = a.attempt) AS"
    /* Formats before 4 show a camera only by the evidence of an attempt that did not pass. */
    " voided, coalesce(photographed, (SELECT count(*) FROM evidence WHERE attempt_id = a.id AND name"
    " = 'picture')) AS photographed FROM attempts a;"
    "CREATE VIEW standing_holds AS SELECT id, lot_id, value AS kind, time, name, reason FROM audit h"
    " WHERE action = 'hold' AND NOT EXISTS (SELECT 1 FROM audit e WHERE e.lot_id = h.lot_id AND e.id"
    " > h.id AND (e.action = 'release' OR (e.action = 'lift' AND e.value = h.value)));"
    /* As lot_standing(). */
    "CREATE VIEW lot_standings AS SELECT id AS lot_id, CASE WHEN status = 'rejected' OR EXISTS"
    " (SELECT 1 FROM audit WHERE lot_id = l.id AND action = 'reject') THEN 'REJECTED' WHEN EXISTS"
    " (SELECT 1 FROM audit WHERE lot_id = l.id AND action = 'cancel') THEN 'CANCELLED' WHEN EXISTS"
    " (SELECT 1 FROM standing_holds WHERE lot_id = l.id) THEN 'ON HOLD' ELSE upper(status) END AS"
    " standing FROM lots l;"
    /* A use-as-is does not cover what has gone wrong since it was signed. */
    "CREATE VIEW dispositions AS SELECT id, lot_id, CASE WHEN value <> 'use-as-is' OR NOT EXISTS"
    " (SELECT 1 FROM audit e WHERE e.lot_id = d.lot_id AND e.id > d.id AND (e.action IN ('hold',"
    " 'reject') OR (e.action = 'verdict' AND e.value = 'rejected'))) THEN value END AS value FROM"
    " audit d WHERE action = 'dispose';"
    "CREATE VIEW plans_recounted AS SELECT lot_id, class, standard, level, severity, aql, letter,"
    " plan_letter, n, ac, re, scheme, n2, ac2, re2, reason, coalesce((SELECT CAST(value AS INTEGER)"
    " FROM audit r WHERE r.lot_id = p.lot_id AND action = 'recount' AND r.class = p.class ORDER BY"
    " id DESC LIMIT 1), reported) AS reported FROM plans p;"

    /* For other programs. */
    "CREATE VIEW unit_details AS SELECT lot, submission, part, supplier, u.sample,"
    " (position - 1) / (tray_rows * tray_columns * box_trays) + 1 AS box,"
    " (position - 1) / (tray_rows * tray_columns) % box_trays + 1 AS tray,"
    " (position - 1) % (tray_rows * tray_columns) + 1 AS pocket,"
    " CASE WHEN major + minor > 0 THEN 'fail' ELSE 'pass' END AS verdict, passed_first, major,"
    " minor, tested, operator, fixture, not_checked, room_celsius, room_humidity, delivery"
    " FROM units u JOIN lots l ON l.id = u.lot_id JOIN attempts a ON a.id = attempt_id;"
    "CREATE VIEW unit_results AS SELECT lot, part, supplier, sample, verdict, tested, operator,"
    " delivery FROM unit_details WHERE submission = 1;"
    "CREATE VIEW lot_results AS SELECT lot, submission, part, supplier, quantity, received, status,"
    " closed, origin, simulated, (SELECT value FROM dispositions WHERE lot_id = l.id"
    " ORDER BY id DESC LIMIT 1) AS disposition, (SELECT count(*) FROM units WHERE lot_id = l.id) AS"
    " tested, (SELECT count(*) FROM units WHERE lot_id = l.id AND major + minor > 0) AS failed,"
    " delivery, order_number, delivery_note, (SELECT standing FROM lot_standings WHERE lot_id = l.id)"
    " AS standing, (SELECT group_concat(reason, '; ') FROM standing_holds WHERE lot_id = l.id) AS holds"
    " FROM lots l;"
    "CREATE VIEW hold_results AS SELECT lot, submission, part, supplier, kind, time, name, reason,"
    " delivery FROM standing_holds h JOIN lots l ON l.id = h.lot_id;"
    "CREATE VIEW supplier_aliases AS SELECT name, supplier FROM supplier_names;"
    "CREATE VIEW class_results AS SELECT lot, submission, part, supplier, class, standard, scheme,"
    " severity, reason, aql, n, ac, re, n2, ac2, re2, coalesce(reported, (SELECT coalesce(sum(CASE WHEN"
    " aql > 10 THEN defects ELSE 1 END), 0) FROM (SELECT CASE class WHEN 'major' THEN major ELSE minor"
    " END AS defects FROM units WHERE lot_id = l.id AND sample <= n) u WHERE defects > 0)) AS found,"
    " delivery FROM plans_recounted p JOIN lots l ON l.id = p.lot_id;"
    "CREATE VIEW measurement_results AS SELECT lot, submission, part, supplier, u.sample, tested,"
    " mode, name, value, unit, min, max, r.verdict, delivery FROM units u JOIN lots l ON l.id = u.lot_id"
    " JOIN attempts a ON a.id = u.attempt_id JOIN readings r ON r.attempt_id = a.id;"
    "CREATE VIEW defect_results AS SELECT DISTINCT lot, submission, part, supplier, a.sample, day,"
    " kind, class, row, col, note, delivery FROM slices s JOIN units u ON u.lot_id = s.lot_id AND slice_id ="
    " s.id AND major + minor > 0 JOIN attempts_weighed a ON a.lot_id = u.lot_id AND a.sample ="
    " u.sample JOIN findings ON findings.attempt_id = a.id WHERE NOT voided AND class <>"
    " 'acceptable';"
    "CREATE VIEW daily_yield AS SELECT day, lot, submission, part, supplier, tested, passed_first,"
    " passed_final, delivery FROM slices WHERE lot <> '';"
    "CREATE VIEW audit_trail AS SELECT time, name, action, value, reason, a.part, a.supplier, lot,"
    " submission, sample, attempt, class, delivery FROM audit a LEFT JOIN lots l ON l.id = lot_id;"
    "CREATE VIEW run_results AS SELECT id AS run, part, profile, lot, supplier, pieces, phase,"
    " result, exposure_s / 3600 AS hours, created, closed, simulated, delivery FROM runs;"
    "CREATE VIEW run_unit_results AS SELECT run_id AS run, part, profile, lot, unit, fixture, socket,"
    " u.result, cause, left_at, hours, luminance_kept, current_change, delivery FROM run_units u"
    " JOIN runs r ON r.id = run_id;"
    "CREATE VIEW run_measurements AS SELECT run_id AS run, unit, moment, time, hours, celsius,"
    " humidity, idd, icc, light, luminance FROM run_readings;";
// clang-format on

const char *const view_names[] = {"attempts_weighed",
                                  "plans_recounted",
                                  "unit_details",
                                  "unit_results",
                                  "lot_results",
                                  "class_results",
                                  "measurement_results",
                                  "defect_results",
                                  "daily_yield",
                                  "audit_trail",
                                  "run_results",
                                  "run_unit_results",
                                  "run_measurements",
                                  "standing_holds",
                                  "lot_standings",
                                  "hold_results",
                                  "supplier_aliases",
                                  "dispositions",
                                  NULL};

void views_create(Store *store)
{
    g_autoptr(GString) script = g_string_new(views);
    if (store->is_plant) {
        g_string_replace(script, "CREATE VIEW", "CREATE OR REPLACE VIEW", 0);
        g_string_replace(script, "group_concat(", "string_agg(", 0);
    }
    sql_script(store, script->str);
}

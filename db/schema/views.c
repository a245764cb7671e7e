/* Other programs read the views that docs/database.md describes, so those keep their columns. A new
 * column goes at the end, because PostgreSQL can replace a view in no other way. */
#include "db/schema/views.h"

#include "db/sql/sql.h"

typedef struct {
    const char *name, *query;
} View;

/* A view comes after the views that it reads. */
// clang-format off
static const View views[] = {
    /* The first five views serve the store's own queries. This one adds to each attempt whether QA
     * has voided it. Formats before 4 have no value for `photographed`, and show a camera only by
     * the evidence of an attempt that did not pass. */
    {"attempts_weighed",
     "SELECT id, lot_id, sample, attempt, verdict, cause, not_checked, tested, operator, fixture,"
         " firmware, bus, part_file_id, room_celsius, room_humidity, room_outside, fixture_ms,"
         " floor_ms, position, calibration,"
         " EXISTS ("
             "SELECT 1"
             " FROM audit v"
             " WHERE v.lot_id = a.lot_id AND action = 'void' AND v.sample = a.sample"
                 " AND v.attempt = a.attempt) AS voided,"
         " coalesce(photographed,"
             " (SELECT count(*) FROM evidence WHERE attempt_id = a.id AND name = 'picture'))"
             " AS photographed"
     " FROM attempts a"},

    /* A hold stands until the lot is released, or until that kind of hold is lifted. */
    {"standing_holds",
     "SELECT id, lot_id, value AS kind, time, name, reason"
     " FROM audit h"
     " WHERE action = 'hold'"
         " AND NOT EXISTS ("
             "SELECT 1"
             " FROM audit e"
             " WHERE e.lot_id = h.lot_id AND e.id > h.id"
                 " AND (e.action = 'release' OR (e.action = 'lift' AND e.value = h.value)))"},

    /* This must follow the same rule as lot_standing(). */
    {"lot_standings",
     "SELECT id AS lot_id,"
         " CASE"
             " WHEN status = 'rejected'"
                 " OR EXISTS (SELECT 1 FROM audit WHERE lot_id = l.id AND action = 'reject')"
                 " THEN 'REJECTED'"
             " WHEN EXISTS (SELECT 1 FROM audit WHERE lot_id = l.id AND action = 'cancel')"
                 " THEN 'CANCELLED'"
             " WHEN EXISTS (SELECT 1 FROM standing_holds WHERE lot_id = l.id)"
                 " THEN 'ON HOLD'"
             " ELSE upper(status)"
         " END AS standing"
     " FROM lots l"},

    /* A use-as-is does not cover a hold or a rejection that came after it was signed. */
    {"dispositions",
     "SELECT id, lot_id,"
         " CASE WHEN value <> 'use-as-is' OR NOT EXISTS ("
             "SELECT 1"
             " FROM audit e"
             " WHERE e.lot_id = d.lot_id AND e.id > d.id"
                 " AND (e.action IN ('hold', 'reject')"
                     " OR (e.action = 'verdict' AND e.value = 'rejected')))"
         " THEN value END AS value"
     " FROM audit d"
     " WHERE action = 'dispose'"},

    /* QA's latest recount replaces the count that a past inspection reported. */
    {"plans_recounted",
     "SELECT lot_id, class, standard, level, severity, aql, letter, plan_letter, n, ac, re,"
         " scheme, n2, ac2, re2, reason,"
         " coalesce(("
             "SELECT CAST(value AS INTEGER)"
             " FROM audit r"
             " WHERE r.lot_id = p.lot_id AND action = 'recount' AND r.class = p.class"
             " ORDER BY id DESC LIMIT 1), reported) AS reported"
     " FROM plans p"},

    /* The remaining views are for other programs. */
    {"unit_details",
     "SELECT lot, submission, part, supplier, u.sample,"
         " (position - 1) / (tray_rows * tray_columns * box_trays) + 1 AS box,"
         " (position - 1) / (tray_rows * tray_columns) % box_trays + 1 AS tray,"
         " (position - 1) % (tray_rows * tray_columns) + 1 AS pocket,"
         " CASE WHEN major + minor > 0 THEN 'fail' ELSE 'pass' END AS verdict,"
         " passed_first, major, minor, tested, operator, fixture, not_checked, room_celsius,"
         " room_humidity, delivery"
     " FROM units u"
     " JOIN lots l ON l.id = u.lot_id"
     " JOIN attempts a ON a.id = attempt_id"},

    {"unit_results",
     "SELECT lot, part, supplier, sample, verdict, tested, operator, delivery"
     " FROM unit_details"
     " WHERE submission = 1"},

    {"lot_results",
     "SELECT lot, submission, part, supplier, quantity, received, status, closed, origin,"
         " simulated,"
         " (SELECT value FROM dispositions WHERE lot_id = l.id ORDER BY id DESC LIMIT 1)"
             " AS disposition,"
         " (SELECT count(*) FROM units WHERE lot_id = l.id) AS tested,"
         " (SELECT count(*) FROM units WHERE lot_id = l.id AND major + minor > 0) AS failed,"
         " delivery, order_number, delivery_note,"
         " (SELECT standing FROM lot_standings WHERE lot_id = l.id) AS standing,"
         " (SELECT group_concat(reason, '; ') FROM standing_holds WHERE lot_id = l.id) AS holds"
     " FROM lots l"},

    {"hold_results",
     "SELECT lot, submission, part, supplier, kind, time, name, reason, delivery"
     " FROM standing_holds h"
     " JOIN lots l ON l.id = h.lot_id"},

    {"supplier_aliases",
     "SELECT name, supplier"
     " FROM supplier_names"},

    {"class_results",
     "SELECT lot, submission, part, supplier, class, standard, scheme, severity, reason, aql, n,"
         " ac, re, n2, ac2, re2,"
         " coalesce(reported, ("
             "SELECT coalesce(sum(CASE WHEN aql > 10 THEN defects ELSE 1 END), 0)"
             " FROM ("
                 "SELECT CASE class WHEN 'major' THEN major ELSE minor END AS defects"
                 " FROM units"
                 " WHERE lot_id = l.id AND sample <= n) u"
             " WHERE defects > 0)) AS found,"
         " delivery"
     " FROM plans_recounted p"
     " JOIN lots l ON l.id = p.lot_id"},

    {"measurement_results",
     "SELECT lot, submission, part, supplier, u.sample, tested, mode, name, value, unit, min, max,"
         " r.verdict, delivery"
     " FROM units u"
     " JOIN lots l ON l.id = u.lot_id"
     " JOIN attempts a ON a.id = u.attempt_id"
     " JOIN readings r ON r.attempt_id = a.id"},

    {"defect_results",
     "SELECT DISTINCT lot, submission, part, supplier, a.sample, day, kind, class, row, col, note,"
         " delivery"
     " FROM slices s"
     " JOIN units u ON u.lot_id = s.lot_id AND slice_id = s.id AND major + minor > 0"
     " JOIN attempts_weighed a ON a.lot_id = u.lot_id AND a.sample = u.sample"
     " JOIN findings ON findings.attempt_id = a.id"
     " WHERE NOT voided AND class <> 'acceptable'"},

    {"daily_yield",
     "SELECT day, lot, submission, part, supplier, tested, passed_first, passed_final, delivery"
     " FROM slices"
     " WHERE lot <> ''"},

    {"audit_trail",
     "SELECT time, name, action, value, reason, a.part, a.supplier, lot, submission, sample,"
         " attempt, class, delivery"
     " FROM audit a"
     " LEFT JOIN lots l ON l.id = lot_id"},

    {"run_results",
     "SELECT id AS run, part, profile, lot, supplier, pieces, phase, result,"
         " exposure_s / 3600 AS hours, created, closed, simulated, delivery"
     " FROM runs"},

    {"run_unit_results",
     "SELECT run_id AS run, part, profile, lot, unit, fixture, socket, u.result, cause, left_at,"
         " hours, luminance_kept, current_change, delivery"
     " FROM run_units u"
     " JOIN runs r ON r.id = run_id"},

    {"run_measurements",
     "SELECT run_id AS run, unit, moment, time, hours, celsius, humidity, idd, icc, light,"
         " luminance"
     " FROM run_readings"},
};
// clang-format on

static void renew_in_sqlite(Store *store)
{
    for (size_t i = 0; i < G_N_ELEMENTS(views); i++) {
        g_autofree char *sql = g_strdup_printf("DROP VIEW IF EXISTS %s", views[i].name);
        sql_script(store, sql);
    }
    for (size_t i = 0; i < G_N_ELEMENTS(views); i++) {
        g_autofree char *sql =
            g_strdup_printf("CREATE VIEW %s AS %s", views[i].name, views[i].query);
        sql_script(store, sql);
    }
}

/* Replacing a view keeps its grants, and the views that users have built on it. */
static void renew_in_postgres(Store *store)
{
    for (size_t i = 0; i < G_N_ELEMENTS(views); i++) {
        g_autoptr(GString) sql = g_string_new(NULL);
        g_string_printf(sql, "CREATE OR REPLACE VIEW %s AS %s", views[i].name, views[i].query);
        g_string_replace(sql, "group_concat(", "string_agg(", 0);
        sql_script(store, sql->str);
    }
}

void views_renew(Store *store)
{
    if (store->is_plant)
        renew_in_postgres(store);
    else
        renew_in_sqlite(store);
}

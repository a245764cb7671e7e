/* Other stations' verdicts and orders, as far as switching and the claim to a lot need them. */
#include "db/plant/plant.h"
#include "db/sql/sql.h"
#include "db/store/suppliers.h"

#define OF_SERIES " t WHERE" SQL_SERIES("t")

void remote_put_lot(Store *local, const char *station, const Lot *lot)
{
    g_autofree char *key = lot_code_key(lot->code);
    suppliers_add(local, lot->supplier);
    for (int c = 0; c < CLASSES; c++) {
        const ClassPlan *p = &lot->plans[c];
        sql_run(local,
                sql_query(local,
                          "INSERT OR REPLACE INTO abroad_lots VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, "
                          "?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
                          "tltttttttliitttdiiiiiiiiittiiit", station, lot->id % PLANT_SPAN,
                          lot->part, lot->supplier, class_names[c], lot->code, lot->closed,
                          status_names[lot->status], origin_names[lot->origin], lot->turn,
                          lot->submission, lot->tested, standard_names[lot->standard],
                          scheme_names[p->scheme], severity_names[p->severity], p->aql, p->letter,
                          p->n, p->ac, p->re, p->n2, p->ac2, p->re2, p->found[0], p->found[1], key,
                          lot->first_received, lot->quantity, lot->holds, lot->cancelled,
                          standing_names[lot_standing(lot)]));
    }
}

void remote_put_order(Store *local, const char *station, const Entry *e)
{
    suppliers_add(local, e->supplier);
    sql_run(local,
            sql_query(local,
                      "INSERT OR REPLACE INTO abroad_orders VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
                      "tltttttttl", station, e->id % PLANT_SPAN, e->part, e->supplier,
                      action_names[e->action], class_names[MAX(e->counted, 0)], e->time, e->name,
                      e->value, e->turn));
}

/* A lot that began at a station has no true date or supplier to tell it from another. One that was
 * cancelled still counts if anything was found against it. */
bool remote_standing(Store *local, const Lot *lot, int32_t *standing, GError **error)
{
    // clang-format off
    static const char sql[] =
        "SELECT coalesce(standing, upper(status)) FROM abroad_lots a WHERE lot_key = ?1"
        " AND (cancelled IS NOT 1 OR status = 'rejected' OR found + found2 > 0 OR holds & ?6)"
        " AND (?2 OR received IS NULL OR (part = ?3 AND CASE origin WHEN 'station' THEN received >="
        " ?4 ELSE received = ?4 AND " SQL_FROM_SUPPLIER("a", "?5") " END))"
        " ORDER BY received DESC, submission DESC, status <> 'rejected' LIMIT 1";
    // clang-format on
    g_autofree char *key = lot_code_key(lot->code);
    char supplier[RECORD_TEXT];
    *standing = NOWHERE;
    store_begin(local, false);
    suppliers_find(local, lot->supplier, supplier, NULL);
    for (Rows *row = sql_query(local, sql, "tittti", key, lot->origin == ORIGIN_STATION, lot->part,
                               lot->received, supplier, (int)HOLDS_OF_FAILURE);
         sql_row(local, row);)
        *standing = sql_word(local, row, &(int){0}, standing_names);
    return sql_end(local, error);
}

/* A lot's two rows come together, Major first. */
static void append_lots(Store *local, const char *part, const char *supplier, GArray *lots)
{
    Lot lot = {0};
    for (Rows *row = sql_of_series(
             local, "SELECT * FROM abroad_lots" OF_SERIES " ORDER BY station, id, class", part,
             supplier);
         sql_row(local, row);) {
        int at = 4;
        const DefectClass counted = sql_word(local, row, &at, counted_names);
        ClassPlan *p = &lot.plans[counted];
        sql_text(row, &at, lot.code, sizeof lot.code);
        sql_text(row, &at, lot.closed, sizeof lot.closed);
        lot.status = sql_word(local, row, &at, status_names);
        lot.origin = sql_word(local, row, &at, origin_names);
        lot.turn = sql_long(row, &at);
        lot.submission = sql_long(row, &at);
        lot.tested = sql_long(row, &at);
        lot.standard = sql_word(local, row, &at, standard_names);
        p->scheme = sql_word(local, row, &at, scheme_names);
        p->severity = sql_word(local, row, &at, severity_names);
        p->aql = sql_real(row, &at);
        p->letter = (char)sql_long(row, &at);
        uint32_t *const numbers[] = {&p->n,   &p->ac,  &p->re,       &p->n2,
                                     &p->ac2, &p->re2, &p->found[0], &p->found[1]};
        for (size_t i = 0; i < G_N_ELEMENTS(numbers); i++)
            *numbers[i] = sql_long(row, &at);
        at++;
        sql_text(row, &at, lot.first_received, sizeof lot.first_received);
        lot.quantity = sql_long(row, &at);
        lot.holds = sql_long(row, &at);
        lot.cancelled = sql_long(row, &at);
        if (counted == CLASS_MINOR)
            g_array_append_val(lots, lot);
    }
}

void remote_append(Store *local, const char *part, const char *supplier, GArray *lots,
                   GArray *orders)
{
    if (local->is_plant)
        return;
    append_lots(local, part, supplier, lots);
    for (Rows *row = sql_of_series(local, "SELECT * FROM abroad_orders" OF_SERIES, part, supplier);
         sql_row(local, row);) {
        int at = 4;
        Entry e = {.action = sql_word(local, row, &at, action_names)};
        e.counted = sql_word(local, row, &at, counted_names);
        sql_text(row, &at, e.time, sizeof e.time);
        sql_text(row, &at, e.name, sizeof e.name);
        sql_text(row, &at, e.value, sizeof e.value);
        e.turn = sql_long(row, &at);
        g_array_append_val(orders, e);
    }
}

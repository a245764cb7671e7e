#include "db/store/schedules.h"

#include "db/sql/sql.h"

#include <string.h>

GArray *schedules_list(Store *store, GError **error)
{
    GArray *schedules = g_array_new(FALSE, FALSE, sizeof(Schedule));
    store_begin(store, false);
    for (Rows *row = sql_query(store,
                               "SELECT id, pieces, next, rule, part, profile, profile_text, "
                               "operator FROM schedules WHERE ended IS NULL ORDER BY id",
                               "");
         sql_row(store, row);) {
        int at = 0;
        Schedule s = {.id = sql_long(row, &at)};
        s.pieces = sql_long(row, &at);
        s.next = sql_long(row, &at);
        const char **const texts[] = {&s.rule, &s.part, &s.profile, &s.profile_text,
                                      &s.operator_name};
        for (size_t i = 0; i < G_N_ELEMENTS(texts); i++) {
            g_autofree char *text = sql_string(row, &at);
            *texts[i] = g_intern_string(text);
        }
        g_array_append_val(schedules, s);
    }
    return sql_end_list(store, schedules, error);
}

void schedule_add(Store *store, Schedule *s)
{
    if (strcmp(s->rule, RULE_EACH_LOT) == 0)
        s->next = sql_run(store, sql_query(store, "SELECT max(id) FROM audit", ""));
    s->id = sql_run(
        store,
        sql_query(store,
                  "INSERT INTO schedules VALUES (NULL, ?, ?, ?, ?, ?, ?, ?, NULL) RETURNING id",
                  "ttttitl", s->rule, s->part, s->profile, s->profile_text, s->pieces,
                  s->operator_name, s->next));
}

void schedule_save_next(Store *store, const Schedule *s)
{
    sql_run(store,
            sql_query(store, "UPDATE schedules SET next = ? WHERE id = ?", "ll", s->next, s->id));
}

void schedule_end(Store *store, int64_t id)
{
    char now[RECORD_TIME];
    record_now(now);
    if (!sql_run(
            store,
            sql_query(store,
                      "UPDATE schedules SET ended = ? WHERE id = ? AND ended IS NULL RETURNING 1",
                      "tl", now, id)))
        sql_fail(store, STORE_ERROR_INPUT,
                 "no schedule %" G_GINT64_FORMAT
                 " is in force; 'oledqc burnin schedules' lists them",
                 id);
}

/* A lot whose verdict is corrected and accepted again gets no second run. */
void schedule_next_lot(Store *store, Schedule *s, Lot *lot)
{
    int64_t delivery = 0;
    *lot = (Lot){0};
    Rows *row = sql_query(
        store,
        "SELECT a.id, delivery FROM audit a CROSS JOIN lots l ON l.id = lot_id WHERE a.id > ? "
        "AND action = 'verdict' AND value = 'accepted' AND status = 'accepted' AND "
        "origin <> 'past' AND l.part = ? AND NOT EXISTS (SELECT 1 FROM runs r WHERE "
        "r.delivery = l.delivery AND schedule_id = ?) ORDER BY a.id LIMIT 1",
        "ltl", s->next, s->part, s->id);
    while (sql_row(store, row)) {
        int at = 0;
        s->next = sql_long(row, &at);
        delivery = sql_long(row, &at);
    }
    if (delivery)
        store_get_lot(store, delivery, 0, lot, NULL);
}

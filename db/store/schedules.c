#include "db/store/schedules.h"

#include "db/sql/insert.h"
#include "db/sql/row.h"
#include "db/sql/sql.h"
#include "db/store/lot_reads.h"

#include <string.h>

bool schedule_is_for_each_lot(const Schedule *schedule)
{
    return strcmp(schedule->rule, RULE_EACH_LOT) == 0;
}

static const char *read_interned(Rows *row, const char *column)
{
    g_autofree char *text = row_dup_text(row, column);
    return g_intern_string(text);
}

GArray *schedules_list(Store *store, GError **error)
{
    GArray *schedules = g_array_new(FALSE, FALSE, sizeof(Schedule));
    store_begin(store, false);
    for (Rows *row = sql_query(store,
                               "SELECT id, pieces, next, rule, part, profile, profile_text, "
                               "operator FROM schedules WHERE ended IS NULL ORDER BY id",
                               "");
         sql_row(store, row);) {
        Schedule schedule = {.id = row_int64(row, "id")};
        schedule.pieces = row_int64(row, "pieces");
        schedule.next = row_int64(row, "next");
        schedule.rule = read_interned(row, "rule");
        schedule.part = read_interned(row, "part");
        schedule.profile = read_interned(row, "profile");
        schedule.profile_text = read_interned(row, "profile_text");
        schedule.operator_name = read_interned(row, "operator");
        g_array_append_val(schedules, schedule);
    }
    return sql_end_list(store, schedules, error);
}

void schedule_add(Store *store, Schedule *schedule)
{
    if (schedule_is_for_each_lot(schedule))
        schedule->next = sql_run(store, sql_query(store, "SELECT max(id) FROM audit", ""));
    const SqlField fields[] = {
        field_text("rule", schedule->rule),
        field_text("part", schedule->part),
        field_text("profile", schedule->profile),
        field_text("profile_text", schedule->profile_text),
        field_int("pieces", schedule->pieces),
        field_text("operator", schedule->operator_name),
        field_int("next", schedule->next),
        {0},
    };
    sql_insert(store, "schedules", fields);
    schedule->id = sql_last_id(store);
}

void schedule_save_next(Store *store, const Schedule *schedule)
{
    sql_run(store, sql_query(store, "UPDATE schedules SET next = ? WHERE id = ?", "ll",
                             schedule->next, schedule->id));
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
void schedule_next_lot(Store *store, Schedule *schedule, Lot *lot)
{
    int64_t delivery = 0;
    *lot = (Lot){0};
    Rows *row = sql_query(store,
                          "SELECT a.id AS entry_id, delivery FROM audit a "
                          "CROSS JOIN lots l ON l.id = lot_id "
                          "WHERE a.id > ? AND action = 'verdict' AND value = 'accepted' "
                          "AND status = 'accepted' AND origin <> 'past' AND l.part = ? "
                          "AND NOT EXISTS (SELECT 1 FROM runs r "
                          "WHERE r.delivery = l.delivery AND schedule_id = ?) "
                          "ORDER BY a.id LIMIT 1",
                          "ltl", schedule->next, schedule->part, schedule->id);
    while (sql_row(store, row)) {
        schedule->next = row_int64(row, "entry_id");
        delivery = row_int64(row, "delivery");
    }
    if (delivery)
        store_get_lot(store, delivery, 0, lot, NULL);
}

#include "db/store/outbox.h"

#include "config/src/language.h"
#include "db/sql/sql.h"

#include <gio/gio.h>
#include <string.h>

/* No wait is longer than this, so a later time means that the clock was set back. */
#define LONGEST_WAIT_S "86400"

#define LETTERS                                                                                    \
    "SELECT o.id, key, lot, subject, created, delivered, submission, EXISTS (SELECT 1 FROM outbox" \
    " later WHERE later.lot_id = o.lot_id AND later.id > o.id), run_id, alarm, delivery FROM "     \
    "outbox o"                                                                                     \
    " LEFT JOIN lots l ON l.id = lot_id"

const char *const channel_names[] = {"http", "mail", "folder", NULL};
const char *const send_state_names[] = {N_("waiting"), N_("sent"), N_("parked"), NULL};

/* Takes over the converter. NULL for damaged data. */
static GBytes *convert(void *converter, const void *data, size_t size)
{
    g_autoptr(GOutputStream) memory = g_memory_output_stream_new_resizable();
    g_autoptr(GOutputStream) stream = g_converter_output_stream_new(memory, converter);
    g_object_unref(converter);
    return g_output_stream_write_all(stream, data, size, NULL, NULL, NULL) &&
                   g_output_stream_close(stream, NULL, NULL)
               ? g_memory_output_stream_steal_as_bytes(G_MEMORY_OUTPUT_STREAM(memory))
               : NULL;
}

bool outbox_add(Store *store, Topic topic, const char *subject, const char *json, GError **error)
{
    g_autofree char *key = g_uuid_string_random();
    g_autoptr(GBytes) packed =
        convert(g_zlib_compressor_new(G_ZLIB_COMPRESSOR_FORMAT_GZIP, -1), json, strlen(json));
    char now[RECORD_TIME];
    record_now(now);
    store_begin(store, true);
    sql_run(store, sql_query(store,
                             "INSERT INTO outbox (key, lot_id, subject, created, json_gz, run_id, "
                             "alarm) VALUES (?, nullif(?, 0), ?, ?, ?, nullif(?, 0), ?)",
                             "tlttbli", key, topic.lot_id, subject, now, packed, topic.run_id,
                             topic.alarm));
    return sql_end(store, error);
}

static Message read_message(Store *store, Rows *row)
{
    int at = 0;
    Message message = {.id = sql_long(row, &at)};
    sql_text(row, &at, message.key, sizeof message.key);
    sql_text(row, &at, message.lot, sizeof message.lot);
    sql_text(row, &at, message.subject, sizeof message.subject);
    sql_text(row, &at, message.created, sizeof message.created);
    sql_text(row, &at, message.delivered, sizeof message.delivered);
    message.submission = sql_long(row, &at);
    message.superseded = sql_long(row, &at);
    message.run_id = sql_long(row, &at);
    message.alarm = sql_long(row, &at);
    message.lot_delivery = sql_long(row, &at);
    for (row = sql_query(
             store,
             "SELECT channel, state, tries, next, hold, answer FROM deliveries WHERE letter_id = ?",
             "l", message.id);
         sql_row(store, row);) {
        at = 0;
        SendStatus *delivery = &message.deliveries[sql_word(store, row, &at, channel_names)];
        delivery->state = sql_word(store, row, &at, send_state_names);
        delivery->tries = sql_int(row, &at);
        delivery->next_s = sql_long(row, &at);
        delivery->hold_s = sql_long(row, &at);
        sql_text(row, &at, delivery->answer, sizeof delivery->answer);
    }
    return message;
}

GArray *outbox_list(Store *store, int32_t undelivered, int32_t delivered, GError **error)
{
    static const char *const queries[] = {
        LETTERS " WHERE delivered IS NULL ORDER BY o.id LIMIT ?",
        LETTERS " WHERE delivered IS NOT NULL ORDER BY o.id DESC LIMIT ?"};
    GArray *messages = g_array_new(FALSE, FALSE, sizeof(Message));
    store_begin(store, false);
    for (int i = 0; i < 2; i++) {
        for (Rows *row = sql_query(store, queries[i], "i", i ? delivered : undelivered);
             sql_row(store, row);) {
            const Message message = read_message(store, row);
            g_array_append_val(messages, message);
        }
    }
    return sql_end_list(store, messages, error);
}

GArray *outbox_due(Store *store, Channel channel, int64_t now_s, GError **error)
{
    GArray *ids = g_array_new(FALSE, FALSE, sizeof(int64_t));
    store_begin(store, false);
    Rows *row = sql_query(
        store,
        "WITH waiting AS MATERIALIZED (SELECT id, coalesce(next, 0) AS next, hold, alarm FROM "
        "outbox LEFT "
        "JOIN deliveries ON letter_id = id AND channel = ?1"
        " WHERE delivered IS NULL AND coalesce(state, 'waiting') = 'waiting') SELECT id FROM "
        "waiting WHERE ?2 = 0 OR (next NOT BETWEEN ?2 + 1 AND ?2 + " LONGEST_WAIT_S
        " AND NOT EXISTS (SELECT 1 FROM waiting WHERE hold BETWEEN ?2 + 1 AND ?2 + " LONGEST_WAIT_S
        ")) ORDER BY NOT alarm, next * (?2 > 0), id",
        "tl", channel_names[channel], now_s);
    while (sql_row(store, row)) {
        const int64_t id = sql_long(row, &(int){0});
        g_array_append_val(ids, id);
    }
    return sql_end_list(store, ids, error);
}

bool outbox_must_wait(Store *store, int64_t id, Channel channel)
{
    store_begin(store, false);
    const bool waits = sql_run(
        store,
        sql_query(
            store,
            "SELECT 1 FROM outbox later JOIN lots l ON l.id = later.lot_id JOIN lots same ON"
            " same.delivery = l.delivery JOIN outbox o ON o.lot_id = same.id LEFT JOIN"
            " deliveries d ON letter_id = o.id AND channel = ?2 WHERE later.id = ?1 AND o.id <"
            " ?1 AND o.delivered IS NULL AND coalesce(state, 'waiting') = 'waiting' LIMIT 1",
            "lt", id, channel_names[channel]));
    return !sql_end(store, NULL) || waits;
}

int64_t outbox_count_undelivered(Store *store)
{
    store_begin(store, false);
    const int64_t count =
        sql_run(store, sql_query(store, "SELECT count(*) FROM outbox WHERE delivered IS NULL", ""));
    return sql_end(store, NULL) ? count : -1;
}

bool outbox_read(Store *store, int64_t id, Message *message, GBytes **json, GBytes **pdf,
                 GError **error)
{
    store_begin(store, false);
    for (Rows *row = sql_query(store, LETTERS " WHERE o.id = ?", "l", id); sql_row(store, row);)
        *message = read_message(store, row);
    for (Rows *row = sql_query(store, "SELECT json_gz, pdf FROM outbox WHERE id = ?", "l", id);
         sql_row(store, row);) {
        int at = 0;
        g_autoptr(GBytes) packed = sql_bytes(row, &at);
        *json = convert(g_zlib_decompressor_new(G_ZLIB_COMPRESSOR_FORMAT_GZIP),
                        g_bytes_get_data(packed, NULL), g_bytes_get_size(packed));
        *pdf = sql_bytes(row, &at);
    }
    if (!*json)
        sql_fail(store, STORE_ERROR_IO, "letter %" G_GINT64_FORMAT " in %s is damaged", id,
                 store->path);
    return sql_end(store, error);
}

bool outbox_keep_pdf(Store *store, int64_t id, GBytes *pdf, GError **error)
{
    store_begin(store, true);
    sql_run(store, sql_query(store, "UPDATE outbox SET pdf = ? WHERE id = ?", "bl", pdf, id));
    return sql_end(store, error);
}

bool outbox_record(Store *store, int64_t id, Channel channel, const SendStatus *d, GError **error)
{
    store_begin(store, true);
    sql_run(store,
            sql_query(store, "INSERT OR REPLACE INTO deliveries VALUES (?, ?, ?, ?, ?, ?, ?)",
                      "lttillt", id, channel_names[channel], send_state_names[d->state], d->tries,
                      d->next_s, d->hold_s, d->answer));
    return sql_end(store, error);
}

bool outbox_settle(Store *store, uint32_t channels, GError **error)
{
#define SETTLED                                                                                    \
    "delivered IS NULL AND ?2 = (SELECT count(*) FROM deliveries WHERE letter_id = outbox.id AND " \
    "state = 'sent' AND instr(?1, channel))"
    g_autofree char *names = names_join(channel_names, channels);
    const int count = __builtin_popcount(channels);
    char now[RECORD_TIME];
    record_now(now);
    /* Looks first, so that an idle sender takes no lock. */
    store_begin(store, false);
    const bool any =
        count > 0 &&
        sql_run(store, sql_query(store, "SELECT 1 FROM outbox WHERE " SETTLED " LIMIT 1", "ti",
                                 names, count));
    const bool sound = sql_end(store, error);
    if (!sound || !any)
        return sound;
    store_begin(store, true);
    sql_run(store, sql_query(store, "UPDATE outbox SET delivered = ?3, pdf = NULL WHERE " SETTLED,
                             "tit", names, count, now));
    return sql_end(store, error);
}

bool outbox_resend(Store *store, int64_t id, GError **error)
{
    store_begin(store, true);
    if (id && !sql_run(store, sql_query(store, "SELECT 1 FROM outbox WHERE id = ?", "l", id)))
        sql_fail(store, STORE_ERROR_INPUT,
                 "the outbox has no letter %" G_GINT64_FORMAT "; 'oledqc outbox' lists them", id);
    sql_run(
        store,
        sql_query(
            store,
            "UPDATE deliveries SET state = 'waiting', next = 0, hold = 0 WHERE CASE ?1 WHEN 0 THEN "
            "state = 'parked' ELSE letter_id = ?1 AND"
            " (state <> 'sent' OR (SELECT delivered FROM outbox WHERE id = ?1) IS NOT NULL) END",
            "l", id));
    sql_run(store, sql_query(store,
                             "UPDATE outbox SET delivered = NULL WHERE id IN (SELECT letter_id "
                             "FROM deliveries WHERE state = 'waiting' AND next = 0)",
                             ""));
    return sql_end(store, error);
}

/* The table `outbox` has the messages. The table `deliveries` has a row for each message and
 * channel on which sending has been tried, and its column `letter_id` is the id of the message. */
#include "db/store/outbox.h"

#include "config/src/language.h"
#include "db/sql/insert.h"
#include "db/sql/row.h"
#include "db/sql/sql.h"

#include <gio/gio.h>
#include <string.h>

/* No sender waits longer than a day. A time further ahead means that the clock was set back, and it
 * is then ignored. */
#define MAX_WAIT_S 86400

/* The start of each query that read_message() reads. */
#define SELECT_MESSAGES                                                                            \
    "SELECT o.id, key, lot, subject, created, delivered, delivery, submission, run_id, alarm,"     \
    "   EXISTS (SELECT 1 FROM outbox later WHERE later.lot_id = o.lot_id AND later.id > o.id)"     \
    "     AS superseded"                                                                           \
    " FROM outbox o"                                                                               \
    " LEFT JOIN lots l ON l.id = lot_id"

const char *const channel_names[] = {
    [CHANNEL_HTTP] = "http",
    [CHANNEL_MAIL] = "mail",
    [CHANNEL_FOLDER] = "folder",
    NULL,
};

const char *const send_state_names[] = {
    [SEND_WAITING] = N_("waiting"),
    [SEND_SENT] = N_("sent"),
    [SEND_PARKED] = N_("parked"),
    NULL,
};

/* Returns new bytes, or NULL if the converter refuses the data. */
static GBytes *convert(GConverter *converter, const void *data, size_t size)
{
    g_autoptr(GOutputStream) memory = g_memory_output_stream_new_resizable();
    g_autoptr(GOutputStream) stream = g_converter_output_stream_new(memory, converter);
    if (!g_output_stream_write_all(stream, data, size, NULL, NULL, NULL))
        return NULL;
    if (!g_output_stream_close(stream, NULL, NULL))
        return NULL;
    return g_memory_output_stream_steal_as_bytes(G_MEMORY_OUTPUT_STREAM(memory));
}

static GBytes *gzip_text(const char *text)
{
    g_autoptr(GZlibCompressor) gzip = g_zlib_compressor_new(G_ZLIB_COMPRESSOR_FORMAT_GZIP, -1);
    return convert(G_CONVERTER(gzip), text, strlen(text));
}

/* Returns NULL if the data is missing or damaged. */
static GBytes *gunzip(GBytes *packed)
{
    if (!packed)
        return NULL;
    g_autoptr(GZlibDecompressor) gzip = g_zlib_decompressor_new(G_ZLIB_COMPRESSOR_FORMAT_GZIP);
    return convert(G_CONVERTER(gzip), g_bytes_get_data(packed, NULL), g_bytes_get_size(packed));
}

bool outbox_add(Store *store, MessageTopic topic, const char *subject, const char *json,
                GError **error)
{
    g_autofree char *key = g_uuid_string_random();
    g_autoptr(GBytes) packed = gzip_text(json);
    char now[RECORD_TIME];
    record_now(now);
    const SqlField fields[] = {
        field_text("key", key),
        field_int_or_null("lot_id", topic.lot_id),
        field_int_or_null("run_id", topic.run_id),
        field_int("alarm", topic.alarm),
        field_text("subject", subject),
        field_text("created", now),
        field_bytes("json_gz", packed),
        {0},
    };
    store_begin(store, true);
    sql_insert(store, "outbox", fields);
    return sql_end(store, error);
}

static void read_send_statuses(Store *store, Message *message)
{
    static const char sql[] = "SELECT channel, state, tries, next, hold, answer"
                              " FROM deliveries"
                              " WHERE letter_id = ?";
    Rows *row = sql_query(store, sql, "l", message->id);
    while (sql_row(store, row)) {
        SendStatus *status = &message->deliveries[row_enum(row, "channel", channel_names)];
        status->state = row_enum(row, "state", send_state_names);
        status->tries = row_int32(row, "tries");
        status->next_s = row_int64(row, "next");
        status->hold_s = row_int64(row, "hold");
        row_text(row, "answer", status->answer, sizeof status->answer);
    }
}

static Message read_message(Store *store, Rows *row)
{
    Message message = {.id = row_int64(row, "id")};
    row_text(row, "key", message.key, sizeof message.key);
    row_text(row, "lot", message.lot, sizeof message.lot);
    row_text(row, "subject", message.subject, sizeof message.subject);
    row_text(row, "created", message.created, sizeof message.created);
    row_text(row, "delivered", message.delivered, sizeof message.delivered);
    message.lot_delivery = row_int64(row, "delivery");
    message.submission = row_int64(row, "submission");
    message.run_id = row_int64(row, "run_id");
    message.alarm = row_bool(row, "alarm");
    message.superseded = row_bool(row, "superseded");
    read_send_statuses(store, &message);
    return message;
}

static void append_messages(Store *store, Rows *rows, GArray *messages)
{
    while (sql_row(store, rows)) {
        const Message message = read_message(store, rows);
        g_array_append_val(messages, message);
    }
}

GArray *outbox_list(Store *store, int32_t max_undelivered, int32_t max_delivered, GError **error)
{
    static const char undelivered[] =
        SELECT_MESSAGES " WHERE delivered IS NULL ORDER BY o.id LIMIT ?";
    static const char delivered[] =
        SELECT_MESSAGES " WHERE delivered IS NOT NULL ORDER BY o.id DESC LIMIT ?";
    GArray *messages = g_array_new(FALSE, FALSE, sizeof(Message));
    store_begin(store, false);
    append_messages(store, sql_query(store, undelivered, "i", max_undelivered), messages);
    append_messages(store, sql_query(store, delivered, "i", max_delivered), messages);
    return sql_end_list(store, messages, error);
}

GArray *outbox_due(Store *store, Channel channel, int64_t now_s, GError **error)
{
    /* ?1 is the channel, ?2 the time now, and ?3 the latest time that is worth waiting for. */
    static const char sql[] =
        "WITH waiting AS MATERIALIZED ("
        "   SELECT id, coalesce(next, 0) AS next, hold, alarm"
        "   FROM outbox"
        "   LEFT JOIN deliveries ON letter_id = id AND channel = ?1"
        "   WHERE delivered IS NULL AND coalesce(state, 'waiting') = 'waiting')"
        " SELECT id"
        " FROM waiting"
        " WHERE ?2 = 0 OR (next NOT BETWEEN ?2 + 1 AND ?3"
        "   AND NOT EXISTS (SELECT 1 FROM waiting WHERE hold BETWEEN ?2 + 1 AND ?3))"
        " ORDER BY alarm DESC, CASE WHEN ?2 > 0 THEN next END, id";
    GArray *ids = g_array_new(FALSE, FALSE, sizeof(int64_t));
    store_begin(store, false);
    Rows *row = sql_query(store, sql, "tll", channel_names[channel], now_s, now_s + MAX_WAIT_S);
    while (sql_row(store, row)) {
        const int64_t id = row_int64(row, "id");
        g_array_append_val(ids, id);
    }
    return sql_end_list(store, ids, error);
}

bool outbox_must_wait(Store *store, int64_t id, Channel channel)
{
    static const char sql[] =
        "SELECT 1"
        " FROM outbox this"
        " JOIN lots l ON l.id = this.lot_id"
        " JOIN lots same ON same.delivery = l.delivery"
        " JOIN outbox earlier ON earlier.lot_id = same.id"
        " LEFT JOIN deliveries ON letter_id = earlier.id AND channel = ?2"
        " WHERE this.id = ?1 AND earlier.id < ?1"
        "   AND earlier.delivered IS NULL AND coalesce(state, 'waiting') = 'waiting'"
        " LIMIT 1";
    store_begin(store, false);
    const bool must_wait = sql_run(store, sql_query(store, sql, "lt", id, channel_names[channel]));
    return sql_end(store, NULL) ? must_wait : true;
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
    Rows *row = sql_query(store, SELECT_MESSAGES " WHERE o.id = ?", "l", id);
    while (sql_row(store, row))
        *message = read_message(store, row);
    row = sql_query(store, "SELECT json_gz, pdf FROM outbox WHERE id = ?", "l", id);
    while (sql_row(store, row)) {
        g_autoptr(GBytes) packed = row_bytes(row, "json_gz");
        *json = gunzip(packed);
        *pdf = row_bytes(row, "pdf");
    }
    if (!*json)
        sql_fail(store, STORE_ERROR_IO, "message %" G_GINT64_FORMAT " in %s is damaged", id,
                 store->path);
    return sql_end(store, error);
}

bool outbox_save_pdf(Store *store, int64_t id, GBytes *pdf, GError **error)
{
    store_begin(store, true);
    sql_run(store, sql_query(store, "UPDATE outbox SET pdf = ? WHERE id = ?", "bl", pdf, id));
    return sql_end(store, error);
}

bool outbox_save_status(Store *store, int64_t id, Channel channel, const SendStatus *status,
                        GError **error)
{
    const SqlField fields[] = {
        field_int("letter_id", id),
        field_text("channel", channel_names[channel]),
        field_text("state", send_state_names[status->state]),
        field_int("tries", status->tries),
        field_int("next", status->next_s),
        field_int("hold", status->hold_s),
        field_text("answer", status->answer),
        {0},
    };
    store_begin(store, true);
    sql_replace(store, "deliveries", fields);
    return sql_end(store, error);
}

/* Picks the undelivered messages that have been sent on all channels. ?1 lists the names of the
 * channels, and ?2 is their number. */
#define WHERE_SENT_EVERYWHERE                                                                      \
    " WHERE delivered IS NULL AND ?2 = ("                                                          \
    "   SELECT count(*) FROM deliveries"                                                           \
    "   WHERE letter_id = outbox.id AND state = 'sent' AND instr(?1, channel))"

bool outbox_mark_delivered(Store *store, uint32_t channels, GError **error)
{
    static const char count[] = "SELECT count(*) FROM outbox" WHERE_SENT_EVERYWHERE;
    static const char mark[] = "UPDATE outbox SET delivered = ?3, pdf = NULL" WHERE_SENT_EVERYWHERE;
    g_autofree char *names = names_join(channel_names, channels);
    const int channel_count = __builtin_popcount(channels);

    /* It reads first, so that an idle sender does not take the write lock. */
    store_begin(store, false);
    const int64_t finished = sql_run(store, sql_query(store, count, "ti", names, channel_count));
    if (!sql_end(store, error))
        return false;
    if (channel_count == 0 || finished == 0)
        return true;

    char now[RECORD_TIME];
    record_now(now);
    store_begin(store, true);
    sql_run(store, sql_query(store, mark, "tit", names, channel_count, now));
    return sql_end(store, error);
}

static void requeue_message(Store *store, int64_t id)
{
    static const char sql[] =
        "UPDATE deliveries"
        " SET state = 'waiting', next = 0, hold = 0"
        " WHERE letter_id = ?1"
        "   AND (state <> 'sent' OR (SELECT delivered FROM outbox WHERE id = ?1) IS NOT NULL)";
    if (!sql_run(store, sql_query(store, "SELECT 1 FROM outbox WHERE id = ?", "l", id)))
        sql_fail(store, STORE_ERROR_INPUT,
                 "the outbox has no message %" G_GINT64_FORMAT "; 'oledqc outbox' lists them", id);
    sql_run(store, sql_query(store, sql, "l", id));
}

bool outbox_resend(Store *store, int64_t id, GError **error)
{
    static const char requeue_parked[] = "UPDATE deliveries"
                                         " SET state = 'waiting', next = 0, hold = 0"
                                         " WHERE state = 'parked'";
    static const char mark_undelivered[] =
        "UPDATE outbox"
        " SET delivered = NULL"
        " WHERE id IN (SELECT letter_id FROM deliveries WHERE state = 'waiting' AND next = 0)";
    store_begin(store, true);
    if (id)
        requeue_message(store, id);
    else
        sql_script(store, requeue_parked);
    sql_script(store, mark_undelivered);
    return sql_end(store, error);
}

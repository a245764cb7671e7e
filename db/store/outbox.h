/* The messages that carry reports and alarms to other systems, and how far each has been sent. The
 * content of a message is never changed or deleted. */
#ifndef DB_STORE_OUTBOX_H
#define DB_STORE_OUTBOX_H

#include "db/model/record.h"
#include "db/sql/connection.h"

typedef enum {
    CHANNEL_HTTP,
    CHANNEL_MAIL,
    CHANNEL_FOLDER,
    CHANNELS
} Channel;

typedef enum {
    SEND_WAITING,
    SEND_SENT,
    SEND_PARKED /* The receiver refused it. It is not sent again until outbox_resend(). */
} SendState;

/* The name of each Channel, followed by NULL. The database stores these names. */
extern const char *const channel_names[];
/* The name of each SendState, followed by NULL. The database stores these names. */
extern const char *const send_state_names[];

/* How one message stands on one channel. The times are in seconds since 1970. */
typedef struct {
    SendState state;
    int32_t tries;     /* Sending has been tried this many times. */
    int64_t next_s;    /* It is due at this time. Once it is not waiting, it was last tried then. */
    int64_t hold_s;    /* The server has asked that nothing be sent before this time. */
    char answer[1024]; /* This is the receiver's last answer, or the last error. */
} SendStatus;

typedef struct {
    int64_t id;
    char key[40]; /* This UUID is the same each time, so that a receiver can drop repeats. */
    char lot[RECORD_TEXT], subject[3 * RECORD_TEXT], created[RECORD_TIME];
    char delivered[RECORD_TIME]; /* It is "" until the message has been sent on every channel. */
    int64_t lot_delivery;        /* This is the number of the delivery of goods, or 0 for a run. */
    uint32_t submission;
    bool superseded; /* There is a later message about the same submission. */
    int64_t run_id;  /* It is 0 if the message is about a lot. */
    bool alarm;
    SendStatus deliveries[CHANNELS];
} Message;

/* What a message is about. One of the two ids is 0. */
typedef struct {
    int64_t lot_id, run_id;
    bool alarm; /* An alarm is sent before the other messages. */
} MessageTopic;

/* Adds a message, which then waits on every channel. Returns false with `error` set on failure. */
bool outbox_add(Store *store, MessageTopic topic, const char *subject, const char *json,
                GError **error);

/* Lists up to `max_undelivered` undelivered messages, oldest first, and then up to `max_delivered`
 * delivered ones, newest first. Returns a new array of Message, which the caller unrefs, or NULL
 * with `error` set. */
GArray *outbox_list(Store *store, int32_t max_undelivered, int32_t max_delivered, GError **error);

/* Lists the ids of the messages to send on a channel at the time `now_s`. Alarms come first, and
 * then the messages that have been due longest. It lists none while the server has asked for a
 * pause. If `now_s` is 0, it lists every waiting message, alarms first and then the oldest. Returns
 * a new array of int64_t, which the caller unrefs, or NULL with `error` set. */
GArray *outbox_due(Store *store, Channel channel, int64_t now_s, GError **error);

/* Returns true if an earlier message about the same delivery of goods still waits on that channel.
 * It also returns true if the database cannot be read. */
bool outbox_must_wait(Store *store, int64_t id, Channel channel);

/* Returns the number of undelivered messages, or -1 if the database cannot be read. */
int64_t outbox_count_undelivered(Store *store);

/* Reads a message. It sets `json` to the content, and `pdf` to the saved PDF or to NULL. Both must
 * be NULL before the call, and the caller unrefs both even after a failure. Returns false with
 * `error` set on failure, as when the message is missing or its content is damaged. */
bool outbox_read(Store *store, int64_t id, Message *message, GBytes **json, GBytes **pdf,
                 GError **error);

/* Saves the message's PDF until the message is delivered, so that every channel and every retry
 * sends the same file. Returns false with `error` set on failure. */
bool outbox_save_pdf(Store *store, int64_t id, GBytes *pdf, GError **error);

/* Stores how the message now stands on that channel. Returns false with `error` set on failure. */
bool outbox_save_status(Store *store, int64_t id, Channel channel, const SendStatus *status,
                        GError **error);

/* Marks as delivered each message that has been sent on all of `channels`, and drops its PDF.
 * `channels` has a bit for each Channel in use. If it is 0, nothing is marked. Returns false with
 * `error` set on failure. */
bool outbox_mark_delivered(Store *store, uint32_t channels, GError **error);

/* Makes a message due now on each channel that has not sent it, or on all channels if it was
 * delivered. If `id` is 0, it makes every parked message due. Returns false with `error` set on
 * failure, which is a STORE_ERROR_INPUT if there is no such message. */
bool outbox_resend(Store *store, int64_t id, GError **error);

#endif

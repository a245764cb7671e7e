/* Reports that wait to be delivered. A letter is never changed or deleted. */
#ifndef DB_STORE_OUTBOX_H
#define DB_STORE_OUTBOX_H

#include "db/store/store.h"

typedef enum {
    CHANNEL_HTTP,
    CHANNEL_MAIL,
    CHANNEL_FOLDER,
    CHANNELS
} Channel;

typedef enum {
    SEND_WAITING,
    SEND_SENT,
    SEND_PARKED
} SendState;

extern const char *const channel_names[];
extern const char *const send_state_names[];

typedef struct {
    SendState state;
    int32_t tries;
    int64_t next_s; /* since 1970: the next try's time, or the last one's */
    int64_t hold_s; /* until when the server has asked to be left alone */
    char answer[1024];
} SendStatus;

typedef struct {
    int64_t id;
    char key[40]; /* the same on every try */
    char lot[RECORD_TEXT], subject[3 * RECORD_TEXT], created[RECORD_TIME], delivered[RECORD_TIME];
    int64_t lot_delivery; /* the number of the goods' delivery */
    uint32_t submission;
    bool superseded; /* by a later letter about that submission */
    int64_t run_id;  /* where it is about a run, and not a lot */
    bool alarm;
    SendStatus deliveries[CHANNELS];
} Message;

/* What a letter is about: one of the two. */
typedef struct {
    int64_t lot_id, run_id;
    bool alarm;
} Topic;

bool outbox_add(Store *store, Topic topic, const char *subject, const char *json, GError **error);

/* Of Message: the undelivered ones, oldest first, and then up to `delivered` of the newest others.
 */
GArray *outbox_list(Store *store, int32_t undelivered, int32_t delivered, GError **error);
/* Of int64_t: the undelivered letters that wait on that channel: alarms, and then the longest due.
 * With `now_s` above 0, only those that are due, and none while the server has asked for a pause.
 */
GArray *outbox_due(Store *store, Channel channel, int64_t now_s, GError **error);
/* Whether an earlier letter about the same delivery of goods still waits on that channel. */
bool outbox_must_wait(Store *store, int64_t id, Channel channel);
int64_t outbox_count_undelivered(Store *store);
/* *pdf is NULL until one is kept. */
bool outbox_read(Store *store, int64_t id, Message *message, GBytes **json, GBytes **pdf,
                 GError **error);
bool outbox_keep_pdf(Store *store, int64_t id, GBytes *pdf, GError **error);

bool outbox_record(Store *store, int64_t id, Channel channel, const SendStatus *delivery,
                   GError **error);
/* Marks as delivered each letter that has been sent on all of `channels`, a bit for each. */
bool outbox_settle(Store *store, uint32_t channels, GError **error);
/* Has that letter tried again on every channel that parked it, or on all if it was delivered. With
 * `id` 0, every parked one. */
bool outbox_resend(Store *store, int64_t id, GError **error);

#endif

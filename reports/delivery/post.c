#include "reports/delivery/post.h"

#include "reports/delivery/transport.h"
#include "reports/formats/formats.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/file.h>
#include <unistd.h>

enum {
    FIRST_WAIT_S = 5,
    LONGEST_WAIT_S = 900,
    LONGEST_HOLD_S = 86000
};

uint32_t post_channels(const Destinations *to)
{
    return (uint32_t)(to->url != NULL) << CHANNEL_HTTP |
           (uint32_t)(to->mail_server != NULL) << CHANNEL_MAIL |
           (uint32_t)(to->folder != NULL) << CHANNEL_FOLDER;
}

/* With some scatter, so that stations do not all come back at once. */
int64_t post_back_off_s(int32_t tries)
{
    const int32_t full = MIN(FIRST_WAIT_S << CLAMP(tries - 1, 0, 10), LONGEST_WAIT_S);
    return full - g_random_int_range(0, full / 4 + 1);
}

/* A server may well quote the request back. */
static void keep_answer(const SendAttempt *attempt, SendStatus *delivery)
{
    for (guint i = 0; i < attempt->secrets->len; i++) {
        if (*(const char *)attempt->secrets->pdata[i])
            g_string_replace(attempt->answer, attempt->secrets->pdata[i], "[secret]", 0);
    }
    g_autofree char *valid = g_utf8_make_valid(attempt->answer->str, -1);
    g_autoptr(GRegex) blanks = g_regex_new("[\\p{Cc} ]+", 0, 0, NULL);
    g_autofree char *plain = g_regex_replace_literal(blanks, valid, -1, 0, " ", 0, NULL);
    record_set_text(delivery->answer, sizeof delivery->answer, g_strstrip(plain));
}

/* It is made once, so that every try sends the same bytes. A letter that a later one has overtaken
 * goes without, since the PDF would show the later state, and so does an alarm. */
static bool make_pdf(Store *store, const Message *message, GBytes **pdf, GError **error)
{
    if (*pdf || message->superseded || message->alarm)
        return true;
    *pdf = message->run_id ? report_render_run(store, message->run_id, FORMAT_PDF, error)
                           : report_render(store, DOCUMENT_LOT,
                                           &(Filter){.delivery = message->lot_delivery,
                                                     .submission = message->submission},
                                           FORMAT_PDF, error);
    return *pdf && outbox_keep_pdf(store, message->id, *pdf, error);
}

static bool deliver(Store *store, Round *round, Channel channel, int64_t id, SendState *state,
                    GError **error)
{
    static void (*const carriers[CHANNELS])(SendAttempt *) = {
        transport_send_http, transport_send_mail, transport_send_to_folder};
    Message message;
    g_autoptr(GBytes) json = NULL, pdf = NULL;
    if (!outbox_read(store, id, &message, &json, &pdf, error) ||
        ((channel != CHANNEL_HTTP || round->to->with_pdf) &&
         !make_pdf(store, &message, &pdf, error)))
        return false;
    g_autofree char *stem =
        message.run_id
            ? g_strdup_printf("%s-%d", message.alarm ? "alarm" : "run", (int)message.run_id)
            : report_file_stem(message.lot, message.submission);
    g_autoptr(GString) answer = g_string_new("");
    g_autoptr(GPtrArray) secrets = g_ptr_array_new_with_free_func(g_free);
    SendAttempt attempt = {round->to,   &message,     stem, json,   pdf,
                           round->stop, SEND_WAITING, 0,    answer, secrets};
    carriers[channel](&attempt);

    SendStatus *delivery = &message.deliveries[channel];
    const int64_t now_s = g_get_real_time() / G_USEC_PER_SEC,
                  asked_s = CLAMP(attempt.retry_after_s, 0, LONGEST_HOLD_S);
    const bool again = attempt.state == SEND_WAITING;
    *state = delivery->state = attempt.state;
    delivery->next_s = now_s + (again ? post_back_off_s(delivery->tries + 1) : 0);
    delivery->hold_s = again && asked_s ? now_s + asked_s + 1 : 0;
    delivery->tries += delivery->tries < G_MAXINT32;
    keep_answer(&attempt, delivery);
    *(again ? &round->failed : attempt.state == SEND_SENT ? &round->sent : &round->parked) += 1;
    if (!outbox_record(store, id, channel, delivery, error))
        return false;
    if (round->tell)
        round->tell(&message, channel);
    return true;
}

static bool work_channel(Store *store, Round *round, Channel channel, GError **error)
{
    g_autoptr(GArray) ids =
        outbox_due(store, channel, round->now ? 0 : g_get_real_time() / G_USEC_PER_SEC, error);
    SendState state = SEND_SENT;
    for (guint i = 0; ids && i < ids->len && (round->now || state != SEND_WAITING) &&
                      !(round->stop && g_atomic_int_get(round->stop));
         i++) {
        /* An acceptance must never arrive after the hold that ended it. */
        const int64_t id = g_array_index(ids, int64_t, i);
        if (!outbox_must_wait(store, id, channel) &&
            !deliver(store, round, channel, id, &state, error))
            return false;
    }
    return ids != NULL;
}

/* One sender at a time. The lock ends with its holder, however that ends. */
bool post_round(Store *store, Round *round, GError **error)
{
    const uint32_t channels = post_channels(round->to);
    if (!channels || outbox_count_undelivered(store) == 0)
        return true;
    g_autofree char *path = g_strconcat(store_name(store), "-post", NULL);
    const int lock = open(path, O_RDONLY | O_CREAT | O_CLOEXEC, 0666);
    if (lock < 0) {
        g_set_error(error, STORE_ERROR, STORE_ERROR_IO, "cannot open %s: %s", path,
                    g_strerror(errno));
        return false;
    }
    bool sound = true, mine = flock(lock, LOCK_EX | LOCK_NB) == 0;
    for (; !mine && round->now && !(round->stop && g_atomic_int_get(round->stop));
         mine = flock(lock, LOCK_EX | LOCK_NB) == 0)
        g_usleep(50000);
    for (int channel = CHANNELS; mine && sound && channel-- > 0;)
        sound = !(channels >> channel & 1) || work_channel(store, round, channel, error);
    sound = sound && (!mine || outbox_settle(store, channels, error));
    close(lock);
    return sound;
}

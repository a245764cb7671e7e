#include "station/ui/qa/outbox_view.h"

#include "reports/delivery/background_sync.h"
#include "station/ui/app.h"
#include "station/ui/jobs.h"
#include "station/ui/list_view.h"
#include "station/ui/notice.h"
#include "station/ui/widgets.h"

#define MAX_UNDELIVERED_LISTED 300
#define MAX_DELIVERED_LISTED 50
#define POLL_MS 1000

/* It belongs to the jobs on QUEUE_NETWORK. The main loop only sets its `stop`. */
static BackgroundSync background = {.settings = &app.settings};
static GArray *messages; /* The Message of each row. */
static int64_t loaded_version = -1;

static const char *const row_colours[] = {
    [SEND_WAITING] = NULL, [SEND_PARKED] = LIST_RED, [SEND_SENT] = LIST_GREY};

typedef struct {
    int64_t resend_id; /* The message to queue again before the list is read, or 0. */
    GArray *messages;
    GtkListStore *rows;
    int64_t undelivered, parked;
} ListJob;

/* A message counts as parked if any of its channels has given up on it. */
static SendState state_of_message(const Message *message)
{
    if (*message->delivered)
        return SEND_SENT;
    for (int channel = 0; channel < CHANNELS; channel++) {
        if (message->deliveries[channel].state == SEND_PARKED)
            return SEND_PARKED;
    }
    return SEND_WAITING;
}

static char *describe_attempts(const Message *message, const char *separator)
{
    GString *text = g_string_new("");
    for (int channel = 0; channel < CHANNELS; channel++) {
        const SendStatus *status = &message->deliveries[channel];
        if (status->tries == 0)
            continue;
        g_string_append(text, text->len ? separator : "");
        g_string_append_printf(text, _("%s: %s after attempt %d. %s"), channel_names[channel],
                               _(send_state_names[status->state]), status->tries, status->answer);
    }
    return g_string_free(text, FALSE);
}

static bool load_messages(void *user, GError **error)
{
    ListJob *job = user;
    if (job->resend_id && !outbox_resend(app.job_store, job->resend_id, error))
        return false;
    job->messages = outbox_list(app.job_store, MAX_UNDELIVERED_LISTED, MAX_DELIVERED_LISTED, error);
    if (!job->messages)
        return false;
    job->undelivered = outbox_count_undelivered(app.job_store);
    job->rows = list_rows_new();
    for (guint i = 0; i < job->messages->len; i++) {
        const Message *message = &g_array_index(job->messages, Message, i);
        const SendState state = state_of_message(message);
        g_autofree char *attempts = describe_attempts(message, "  ");
        if (state == SEND_PARKED)
            job->parked++;
        list_rows_add(job->rows, row_colours[state],
                      (const char *[]){message->created, _(send_state_names[state]),
                                       message->subject, attempts, NULL});
    }
    return true;
}

/* Returns the message that has the cursor, or NULL. */
static const Message *selected_message(void)
{
    const int row = list_view_cursor("outbox_list");
    if (row < 0 || (guint)row >= messages->len)
        return NULL;
    return &g_array_index(messages, Message, row);
}

static void on_message_selected(void)
{
    const Message *message = selected_message();
    g_autofree char *attempts = message ? describe_attempts(message, "\n") : NULL;
    widget_show_text("outbox_answer", attempts);
    widget_set_enabled("outbox_resend", message && state_of_message(message) != SEND_WAITING);
}

static bool has_message_destination(void)
{
    return post_channels(&app.settings.to) != 0;
}

static bool has_any_destination(void)
{
    return has_message_destination() || app.settings.to.plant_url;
}

static void show_counts(int undelivered, int parked)
{
    g_autoptr(GString) summary = g_string_new("");
    g_autoptr(GString) tab = g_string_new(_("F4  Outbox"));
    if (has_message_destination())
        g_string_printf(summary, _("Not yet delivered: %d. Parked until you send them again: %d."),
                        undelivered, parked);
    else
        g_string_printf(summary, _("Reports waiting: %d. No destination is set in station.ini."),
                        undelivered);
    if (has_message_destination() && undelivered > 0)
        g_string_append_printf(tab, " (%d%s)", undelivered, parked > 0 ? " ⚠" : "");
    widget_set_text("outbox_summary", summary->str);
    widget_set_button_text("tab_outbox", tab->str);
}

static void on_loaded(void *user, const GError *error)
{
    const ListJob *job = user;
    if (error) {
        notice_error(error->message);
        return;
    }
    const int cursor = list_view_cursor("outbox_list");
    g_array_unref(messages);
    messages = job->messages;
    show_counts((int)job->undelivered, (int)job->parked);
    list_view_show("outbox_list", job->rows, MAX(cursor, 0));
    on_message_selected();
}

static void reload(int64_t resend_id)
{
    loaded_version = store_change_count(app.main_store);
    if (app.closing)
        return;
    ListJob *job = g_new0(ListJob, 1);
    job->resend_id = resend_id;
    job_start(QUEUE_DATABASE, load_messages, on_loaded, job);
}

typedef struct {
    bool at_once; /* Do not wait for the time of the next retry. */
    char errors[sizeof background.post_problem + sizeof background.sync_problem];
} SendJob;

static bool send_messages(void *user, GError **error G_GNUC_UNUSED)
{
    SendJob *job = user;
    background_sync_poll(&background, job->at_once);
    g_snprintf(job->errors, sizeof job->errors, "%s %s", background.post_problem,
               background.sync_problem);
    return true;
}

static void on_sent(void *user, const GError *error G_GNUC_UNUSED)
{
    SendJob *job = user;
    widget_show_text("outbox_error", g_strstrip(job->errors));
}

static void start_sending(bool at_once)
{
    if (app.closing || !has_any_destination())
        return;
    SendJob *job = g_new0(SendJob, 1);
    job->at_once = at_once;
    job_start(QUEUE_NETWORK, send_messages, on_sent, job);
}

static gboolean on_poll(void *unused G_GNUC_UNUSED)
{
    if (!job_queue_is_busy(QUEUE_NETWORK))
        start_sending(false);
    if (!job_queue_is_busy(QUEUE_DATABASE) && store_change_count(app.main_store) != loaded_version)
        reload(0);
    return G_SOURCE_CONTINUE;
}

static void on_send_now(void)
{
    start_sending(true);
}

static void on_resend(void)
{
    const Message *message = selected_message();
    if (message)
        reload(message->id);
}

void outbox_view_enter(void)
{
    widget_focus("outbox_list");
    reload(0);
}

void outbox_view_stop_sending(void)
{
    g_atomic_int_set(&background.stop, TRUE);
}

void outbox_view_release(void)
{
    background_sync_clear(&background);
}

void outbox_view_init(void)
{
    static const ListColumn columns[] = {{N_("Created (UTC)"), 20},
                                         {N_("Status"), 8},
                                         {N_("Report"), 56},
                                         {N_("Last reply"), 30},
                                         {0}};
    messages = g_array_new(FALSE, FALSE, sizeof(Message));
    list_view_init("outbox_list", columns);
    widget_set_enabled("outbox_send", has_any_destination());
    widget_connect("outbox_list", "cursor-changed", on_message_selected);
    widget_connect("outbox_send", "clicked", on_send_now);
    widget_connect("outbox_resend", "clicked", on_resend);
    g_timeout_add(POLL_MS, on_poll, NULL);
}

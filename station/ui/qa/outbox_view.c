/* Shows the outbox, and keeps it moving while the window is open. */
#include "reports/delivery/background_sync.h"
#include "station/ui/qa/qa_views.h"

enum {
    MOST_UNDELIVERED = 300,
    MOST_DELIVERED = 50
};

typedef struct {
    int64_t resend; /* a letter's id, or 0 */
    GArray *messages;
    GtkListStore *rows;
    int64_t undelivered, parked;
} Listing;

static BackgroundSync background = {.settings = &station.settings}; /* LANE_POST's own */
static GArray *messages;
static int64_t listed_version = -1;

static bool is_parked(const Message *message)
{
    bool parked = false;
    for (int c = 0; c < CHANNELS; c++)
        parked |= message->deliveries[c].state == SEND_PARKED;
    return parked && !*message->delivered;
}

static char *describe_tries(const Message *message, const char *between)
{
    GString *text = g_string_new("");
    for (int c = 0; c < CHANNELS; c++) {
        const SendStatus *d = &message->deliveries[c];
        if (d->tries)
            g_string_append_printf(text, _("%s%s: %s after try %d. %s"), text->len ? between : "",
                                   channel_names[c], _(send_state_names[d->state]), d->tries,
                                   d->answer);
    }
    return g_string_free(text, FALSE);
}

static bool list(void *user, GError **error)
{
    Listing *job = user;
    if ((job->resend && !outbox_resend(station.desk, job->resend, error)) ||
        !(job->messages = outbox_list(station.desk, MOST_UNDELIVERED, MOST_DELIVERED, error)))
        return false;
    job->undelivered = outbox_count_undelivered(station.desk);
    job->rows = list_new();
    for (guint i = 0; i < job->messages->len; i++) {
        const Message *message = &g_array_index(job->messages, Message, i);
        const SendState state = *message->delivered  ? SEND_SENT
                                : is_parked(message) ? SEND_PARKED
                                                     : SEND_WAITING;
        g_autofree char *tries = describe_tries(message, "  ");
        job->parked += state == SEND_PARKED;
        list_add(job->rows,
                 state == SEND_PARKED ? LIST_RED
                 : state == SEND_SENT ? LIST_GREY
                                      : NULL,
                 (const char *[]){message->created, _(send_state_names[state]), message->subject,
                                  tries, NULL});
    }
    return true;
}

static void on_message(void)
{
    const int row = list_cursor("letters");
    const Message *message =
        row >= 0 && (guint)row < messages->len ? &g_array_index(messages, Message, row) : NULL;
    g_autofree char *tries = message ? describe_tries(message, "\n") : NULL;
    widget_say("outbox_answer", tries);
    gtk_widget_set_sensitive(widget("resend"),
                             message && (*message->delivered || is_parked(message)));
}

static void listed(void *user, const GError *error)
{
    const Listing *job = user;
    if (error) {
        window_refuse(error->message);
        return;
    }
    const bool anywhere = post_channels(&station.settings.to) != 0;
    g_autofree char *summary =
        g_strdup_printf(anywhere ? _("%d not yet delivered, of which %d parked")
                                 : _("%d wait here, since no destination is set"),
                        (int)job->undelivered, (int)job->parked);
    g_autofree char *tab =
        g_strdup_printf(anywhere && job->undelivered ? "%s (%d%s)" : "%s", _("F4  Outbox"),
                        (int)job->undelivered, job->parked ? " ⚠" : "");
    const int cursor = list_cursor("letters");
    g_array_unref(messages);
    messages = job->messages;
    widget_set("outbox_summary", summary);
    gtk_button_set_label(widget("tab_outbox"), tab);
    gtk_widget_set_sensitive(widget("post_now"), anywhere || station.settings.to.plant_url);
    list_show("letters", job->rows, MAX(cursor, 0));
    on_message();
}

static void refresh(int64_t resend)
{
    listed_version = store_version(station.lookup);
    if (!station.closing)
        job_run(LANE_DESK, list, listed, g_memdup2(&(Listing){.resend = resend}, sizeof(Listing)));
}

typedef struct {
    bool now;
    char trouble[sizeof background.post_trouble + sizeof background.sync_trouble];
} Errand;

static bool run_errand(void *user, GError **error G_GNUC_UNUSED)
{
    Errand *job = user;
    background_sync_poll(&background, job->now);
    g_snprintf(job->trouble, sizeof job->trouble, "%s %s", background.post_trouble,
               background.sync_trouble);
    return true;
}

static void errand_done(void *job, const GError *error G_GNUC_UNUSED)
{
    widget_say("outbox_trouble", g_strstrip(((Errand *)job)->trouble));
}

static void send_out(bool now)
{
    if (!station.closing && (post_channels(&station.settings.to) || station.settings.to.plant_url))
        job_run(LANE_POST, run_errand, errand_done,
                g_memdup2(&(Errand){.now = now}, sizeof(Errand)));
}

static gboolean on_tick(void *unused G_GNUC_UNUSED)
{
    if (!job_pending(LANE_POST))
        send_out(false);
    if (!job_pending(LANE_DESK) && store_version(station.lookup) != listed_version)
        refresh(0);
    return G_SOURCE_CONTINUE;
}

static void on_now(void)
{
    send_out(true);
}

static void on_resend(void)
{
    refresh(g_array_index(messages, Message, list_cursor("letters")).id);
}

void outbox_view_shown(void)
{
    gtk_widget_grab_focus(widget("letters"));
    refresh(0);
}

void outbox_view_cancel(void)
{
    g_atomic_int_set(&background.stop, TRUE);
}

void outbox_view_release(void)
{
    background_sync_clear(&background);
}

void outbox_view_connect(void)
{
    static const ListColumn columns[] = {{N_("Made (UTC)"), 20},
                                         {N_("Status"), 8},
                                         {N_("Report"), 56},
                                         {N_("Last answer"), 30},
                                         {0}};
    messages = g_array_new(FALSE, FALSE, sizeof(Message));
    list_make("letters", columns);
    widget_on("letters", "cursor-changed", on_message);
    widget_on("post_now", "clicked", on_now);
    widget_on("resend", "clicked", on_resend);
    g_timeout_add(1000, on_tick, NULL);
}

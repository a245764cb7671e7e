/* Shows the outbox, and keeps it moving while the window is open. */
#include "reports/delivery/background_sync.h"
#include "station/ui/qa/qa_views.h"

enum {
    MOST_UNDELIVERED = 300,
    MOST_DELIVERED = 50
};

typedef struct {
    int64_t resend; /* a letter's id, or 0 */
    GArray *letters;
    GtkListStore *rows;
    int64_t undelivered, parked;
} Listing;

static Courier courier = {.settings = &station.settings}; /* LANE_POST's own */
static GArray *letters;
static int64_t listed_version = -1;

static bool is_parked(const Letter *letter)
{
    bool parked = false;
    for (int c = 0; c < CHANNELS; c++)
        parked |= letter->deliveries[c].state == DELIVERY_PARKED;
    return parked && !*letter->delivered;
}

static char *describe_tries(const Letter *letter, const char *between)
{
    GString *text = g_string_new("");
    for (int c = 0; c < CHANNELS; c++) {
        const Delivery *d = &letter->deliveries[c];
        if (d->tries)
            g_string_append_printf(text, _("%s%s: %s after try %d. %s"), text->len ? between : "",
                                   channel_names[c], _(delivery_names[d->state]), d->tries,
                                   d->answer);
    }
    return g_string_free(text, FALSE);
}

static bool list(void *user, GError **error)
{
    Listing *job = user;
    if ((job->resend && !outbox_resend(station.desk, job->resend, error)) ||
        !(job->letters = outbox_list(station.desk, MOST_UNDELIVERED, MOST_DELIVERED, error)))
        return false;
    job->undelivered = outbox_count_undelivered(station.desk);
    job->rows = list_new();
    for (guint i = 0; i < job->letters->len; i++) {
        const Letter *letter = &g_array_index(job->letters, Letter, i);
        const DeliveryState state = *letter->delivered  ? DELIVERY_SENT
                                    : is_parked(letter) ? DELIVERY_PARKED
                                                        : DELIVERY_WAITING;
        g_autofree char *tries = describe_tries(letter, "  ");
        job->parked += state == DELIVERY_PARKED;
        list_add(job->rows,
                 state == DELIVERY_PARKED ? LIST_RED
                 : state == DELIVERY_SENT ? LIST_GREY
                                          : NULL,
                 (const char *[]){letter->created, _(delivery_names[state]), letter->subject, tries,
                                  NULL});
    }
    return true;
}

static void on_letter(void)
{
    const int row = list_cursor("letters");
    const Letter *letter =
        row >= 0 && (guint)row < letters->len ? &g_array_index(letters, Letter, row) : NULL;
    g_autofree char *tries = letter ? describe_tries(letter, "\n") : NULL;
    widget_say("outbox_answer", tries);
    gtk_widget_set_sensitive(widget("resend"), letter && (*letter->delivered || is_parked(letter)));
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
    g_array_unref(letters);
    letters = job->letters;
    widget_set("outbox_summary", summary);
    gtk_button_set_label(widget("tab_outbox"), tab);
    gtk_widget_set_sensitive(widget("post_now"), anywhere || station.settings.to.plant_url);
    list_show("letters", job->rows, MAX(cursor, 0));
    on_letter();
}

static void refresh(int64_t resend)
{
    listed_version = store_version(station.lookup);
    if (!station.closing)
        job_run(LANE_DESK, list, listed, g_memdup2(&(Listing){.resend = resend}, sizeof(Listing)));
}

typedef struct {
    bool now;
    char trouble[sizeof courier.post_trouble + sizeof courier.sync_trouble];
} Errand;

static bool run_errand(void *user, GError **error G_GNUC_UNUSED)
{
    Errand *job = user;
    courier_work(&courier, job->now);
    g_snprintf(job->trouble, sizeof job->trouble, "%s %s", courier.post_trouble,
               courier.sync_trouble);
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
    refresh(g_array_index(letters, Letter, list_cursor("letters")).id);
}

void outbox_view_shown(void)
{
    gtk_widget_grab_focus(widget("letters"));
    refresh(0);
}

void outbox_view_cancel(void)
{
    g_atomic_int_set(&courier.stop, TRUE);
}

void outbox_view_release(void)
{
    courier_clear(&courier);
}

void outbox_view_connect(void)
{
    static const ListColumn columns[] = {{N_("Made (UTC)"), 20},
                                         {N_("Status"), 8},
                                         {N_("Report"), 56},
                                         {N_("Last answer"), 30},
                                         {0}};
    letters = g_array_new(FALSE, FALSE, sizeof(Letter));
    list_make("letters", columns);
    widget_on("letters", "cursor-changed", on_letter);
    widget_on("post_now", "clicked", on_now);
    widget_on("resend", "clicked", on_resend);
    g_timeout_add(1000, on_tick, NULL);
}

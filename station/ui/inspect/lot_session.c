/* Opens a lot at the station, and knows what is to be picked next. */
#include "station/lot/status.h"
#include "station/ui/inspect/inspect.h"
#include "station/ui/qa/qa_views.h"

LotSession session = {.pane = {.picture_id = "picture", .readings_id = "readings"}};

typedef struct {
    char code[RECORD_TEXT], part[PART_TEXT], supplier[RECORD_TEXT];
    char order[RECORD_TEXT], delivery_note[RECORD_TEXT];
    LotRequest request; /* Its texts point into this job. */
    uint32_t retest;
    Lot lot;
    Part part_file;
    GArray *positions, *failed;
} Opening;

static bool opening;
/* The start that the card is asking about, and the earlier delivery that gives the cause. */
static Opening *doubted;
static Lot undecided;

static void forget_lot(void)
{
    if (session.active) {
        g_array_unref(session.positions);
        g_array_unref(session.failed);
    }
    session.active = session.wrong_tray = session.running_on = false;
    session.retest = session.tries = 0;
    session.socket = (SocketCheck){0};
    lot_session_set_seen(NULL);
    static const char *const banners[] = {"tray_trouble", "link_trouble", "room_trouble",
                                          "drift",        "readiness",    "room"};
    for (size_t i = 0; i < G_N_ELEMENTS(banners); i++)
        widget_say(banners[i], NULL);
    banner_forget();
}

static bool open_lot(void *user, GError **error)
{
    Opening *job = user;
    Inspection *inspection = &session.inspection;
    inspection_end(inspection);
    if (!inspection_prepare(inspection, &station.settings, &job->request, error) ||
        !inspection_begin(inspection, error))
        return false;
    inspection->rig.controls = station.controls;
    job->lot = inspection->lot;
    job->part_file = inspection->rig.part;
    job->failed = store_failed_samples(inspection->store, &job->lot, error);
    job->positions = job->failed ? g_array_ref(inspection->positions) : NULL;
    return job->failed != NULL;
}

static void opened(void *user, const GError *error)
{
    const Opening *job = user;
    opening = false;
    if (error) {
        if (!gtk_widget_get_mapped(widget("receipt_page")))
            start_view_show();
        window_refuse(error->message);
        return;
    }
    session.active = true;
    session.lot = job->lot;
    session.part = job->part_file;
    session.positions = job->positions;
    session.failed = job->failed;
    session.retest = job->retest <= job->lot.tested ? job->retest : 0;
    gtk_stack_set_visible_child_name(widget("inspect"), "lot_page");
    if (window_shows("inspect"))
        gtk_window_set_focus(widget("window"), NULL);
    banner_rest();
    lot_view_refresh();
    idle_poll_now();
}

/* Copies a text of the request into the job, and returns the copy; or NULL for NULL. */
static const char *keep_text(char *field, size_t size, const char *text)
{
    g_strlcpy(field, text ? text : "", size);
    return text ? field : NULL;
}

bool lot_session_is_to_screen(const Lot *lot)
{
    return !lot->cancelled && lot_needs_disposition(lot) && lot->disposition == DISPOSITION_SCREEN;
}

static void begin_opening(Opening *job)
{
    opening = true;
    forget_lot();
    job_run(LANE_RIG, open_lot, opened, job);
}

static void on_doubt_answered(int row)
{
    if (row == 0)
        lots_view_show_lot(&undecided);
    else if (doubted && !opening && !session.testing)
        begin_opening(g_steal_pointer(&doubted));
}

/* Sets `undecided` for a request that starts a delivery. `lot` is the one that it names, if any. */
static bool find_undecided(const LotRequest *request, const Lot *lot, GError **error)
{
    undecided = (Lot){0};
    if (lot->id)
        return lot->status != LOT_PENDING ||
               store_find_undecided(station.lookup, lot, &undecided, error);
    if (!request->code || !request->part || !request->supplier)
        return true;
    const Lot fresh =
        lot_received(request->code, request->part, request->supplier, request->quantity);
    return store_find_undecided(station.lookup, &fresh, &undecided, error);
}

void lot_session_open(const LotRequest *request, uint32_t retest)
{
    g_autoptr(GError) error = NULL;
    Lot lot = {0};
    if (opening || session.testing)
        return;
    if (!database_is_sound(&error) ||
        (request->delivery && !store_get_lot(station.lookup, request->delivery, 0, &lot, &error)) ||
        !lot_require_not_cancelled(&lot, &error) || !find_undecided(request, &lot, &error)) {
        window_refuse(error->message);
        return;
    }
    Opening *job = g_new0(Opening, 1);
    LotRequest *own = &job->request;
    *own = *request;
    own->code = keep_text(job->code, sizeof job->code, request->code);
    own->part = keep_text(job->part, sizeof job->part, request->part);
    own->supplier = keep_text(job->supplier, sizeof job->supplier, request->supplier);
    own->order = keep_text(job->order, sizeof job->order, request->order);
    own->delivery_note =
        keep_text(job->delivery_note, sizeof job->delivery_note, request->delivery_note);
    own->screen = !retest && lot.id && lot_session_is_to_screen(&lot);
    job->retest = retest;
    if (undecided.id) {
        g_free(doubted);
        doubted = job;
        arrival_ask_whether_other_goods(&undecided, on_doubt_answered);
    } else {
        begin_opening(job);
    }
}

static bool close_rig(void *unused G_GNUC_UNUSED, GError **error G_GNUC_UNUSED)
{
    inspection_end(&session.inspection);
    return true;
}

void lot_session_leave(void)
{
    if (session.testing || opening)
        return;
    forget_lot();
    job_run(LANE_RIG, close_rig, NULL, NULL);
    start_view_show();
}

void lot_session_release(void)
{
    inspection_end(&session.inspection);
}

bool lot_session_holds_lot(void)
{
    return lot_session_sample() != 0 || session.testing;
}

void lot_session_follow_database(void)
{
    static int64_t seen_version;
    Lot now;
    const Lot *shown = &session.lot;
    if (!session.active || session.testing || store_version(station.lookup) == seen_version)
        return;
    seen_version = store_version(station.lookup);
    if (!store_get_lot(station.lookup, shown->delivery, shown->submission, &now, NULL) || !now.id)
        return;
    if (now.status != shown->status || now.tested != shown->tested || now.seed != shown->seed) {
        choice_card_dismiss();
        lot_session_leave();
        window_refuse(_("another program has changed this lot; scan its tray again"));
    } else if (lot_standing(&now) != lot_standing(shown) ||
               g_strcmp0(now.hold_reasons, shown->hold_reasons) != 0) {
        session.lot = now;
        banner_rest();
        lot_view_refresh();
    }
}

uint32_t lot_session_sample(void)
{
    if (!session.active || session.lot.cancelled)
        return 0;
    return session.retest                   ? session.retest
           : session.lot.status == LOT_OPEN ? session.lot.tested + 1
                                            : 0;
}

Place lot_session_place(uint32_t sample)
{
    const bool drawn = sample >= 1 && sample <= session.positions->len;
    return lot_place(&session.lot,
                     drawn ? g_array_index(session.positions, uint32_t, sample - 1) : 0);
}

void lot_session_set_seen(const char *words)
{
    char *copy = g_strdup(words);
    g_free(session.seen);
    session.seen = copy;
}

#include "station/ui/inspect/lot_session.h"

#include "station/lot/status.h"
#include "station/ui/app.h"
#include "station/ui/choice_card.h"
#include "station/ui/database_watch.h"
#include "station/ui/inspect/banner.h"
#include "station/ui/inspect/delivery_choice.h"
#include "station/ui/inspect/idle_poll.h"
#include "station/ui/inspect/lot_view.h"
#include "station/ui/inspect/start_view.h"
#include "station/ui/jobs.h"
#include "station/ui/lot_format.h"
#include "station/ui/notice.h"
#include "station/ui/qa/lots_view.h"
#include "station/ui/sim_controls.h"
#include "station/ui/widgets.h"
#include "station/ui/window.h"
#include "station/unit/visual_check.h"

LotSession session;

typedef struct {
    LotRequest request; /* Its texts point into the arrays below. */
    char code[RECORD_TEXT], part_name[PART_TEXT], supplier[RECORD_TEXT];
    char order[RECORD_TEXT], delivery_note[RECORD_TEXT];
    uint32_t retest_sample;
    /* The job's results. */
    Lot lot;
    Part part;
    GArray *positions, *failed_samples;
} OpenJob;

static bool opening;
/* The job that waits for the user's answer, and the earlier delivery that the question is about. */
static OpenJob *unconfirmed_job;
static Lot undecided_lot;

static void reset_session(void)
{
    static const char *const lot_messages[] = {"tray_error",    "fixture_error",     "room_warning",
                                               "drift_warning", "readiness_warning", "room"};
    g_clear_pointer(&session.positions, g_array_unref);
    g_clear_pointer(&session.failed_samples, g_array_unref);
    session.active = false;
    session.wrong_tray = false;
    session.last_poll = POLL_READY;
    session.retest_sample = 0;
    session.attempts_without_verdict = 0;
    session.socket = (SocketCheck){0};
    lot_session_set_seen(NULL);
    sim_controls_stop_testing_all();
    for (size_t i = 0; i < G_N_ELEMENTS(lot_messages); i++)
        widget_show_text(lot_messages[i], NULL);
    banner_reset();
}

static bool open_lot(void *user, GError **error)
{
    OpenJob *job = user;
    Inspection *inspection = &session.inspection;
    inspection_end(inspection);
    if (!inspection_prepare(inspection, &app.settings, &job->request, error) ||
        !inspection_begin(inspection, error))
        return false;
    inspection->rig.controls = app.controls;
    job->lot = inspection->lot;
    job->part = inspection->rig.part;
    job->failed_samples = store_failed_samples(inspection->store, &job->lot, error);
    if (!job->failed_samples)
        return false;
    job->positions = g_array_ref(inspection->positions);
    return true;
}

static void on_lot_opened(void *user, const GError *error)
{
    const OpenJob *job = user;
    opening = false;
    if (error) {
        /* The receipt form stays, so that the user can correct it. */
        if (!window_shows_page(PAGE_RECEIPT))
            start_view_show();
        notice_error(error->message);
        return;
    }
    session.active = true;
    session.lot = job->lot;
    session.part = job->part;
    session.positions = job->positions;
    session.failed_samples = job->failed_samples;
    session.retest_sample = job->retest_sample <= job->lot.tested ? job->retest_sample : 0;
    window_set_page(PAGE_LOT);
    if (window_shows_view(VIEW_INSPECT))
        window_clear_focus();
    banner_show_idle();
    lot_view_refresh();
    idle_poll_now();
}

/* Copies a text into `buffer` and returns the buffer. Returns NULL if the text is NULL. */
static const char *copy_text(char *buffer, size_t size, const char *text)
{
    if (!text)
        return NULL;
    g_strlcpy(buffer, text, size);
    return buffer;
}

static OpenJob *open_job_new(const LotRequest *request, uint32_t retest_sample)
{
    OpenJob *job = g_new0(OpenJob, 1);
    LotRequest *copy = &job->request;
    *copy = *request;
    copy->code = copy_text(job->code, sizeof job->code, request->code);
    copy->part = copy_text(job->part_name, sizeof job->part_name, request->part);
    copy->supplier = copy_text(job->supplier, sizeof job->supplier, request->supplier);
    copy->order = copy_text(job->order, sizeof job->order, request->order);
    copy->delivery_note =
        copy_text(job->delivery_note, sizeof job->delivery_note, request->delivery_note);
    job->retest_sample = retest_sample;
    return job;
}

bool lot_session_will_screen(const Lot *lot)
{
    return !lot->cancelled && lot_needs_disposition(lot) && lot->disposition == DISPOSITION_SCREEN;
}

static void start_open_job(OpenJob *job)
{
    opening = true;
    reset_session();
    job_start(QUEUE_FIXTURE, open_lot, on_lot_opened, job);
}

static void on_other_goods_answer(int row)
{
    if (row == GOODS_SHOW_EARLIER)
        lots_view_show_lot(&undecided_lot);
    else if (unconfirmed_job && !opening && !session.testing)
        start_open_job(g_steal_pointer(&unconfirmed_job));
}

/* If the request starts a delivery, this sets `undecided_lot` to an earlier delivery of the same
 * goods that waits for QA. `lot` is the lot on record that the request names, or is zeroed. */
static bool find_undecided_lot(const LotRequest *request, const Lot *lot, GError **error)
{
    undecided_lot = (Lot){0};
    if (lot->id && lot->status != LOT_PENDING)
        return true;
    if (lot->id)
        return store_find_undecided(app.main_store, lot, &undecided_lot, error);
    if (!request->code || !request->part || !request->supplier)
        return true;
    const Lot new_lot =
        lot_received(request->code, request->part, request->supplier, request->quantity);
    return store_find_undecided(app.main_store, &new_lot, &undecided_lot, error);
}

/* Reads the lot that the request names into `lot`, if it is on record. */
static bool check_request(const LotRequest *request, Lot *lot, GError **error)
{
    if (!database_watch_check(error))
        return false;
    if (request->delivery && !store_get_lot(app.main_store, request->delivery, 0, lot, error))
        return false;
    return lot_require_not_cancelled(lot, error) && find_undecided_lot(request, lot, error);
}

void lot_session_open(const LotRequest *request, uint32_t retest_sample)
{
    g_autoptr(GError) error = NULL;
    Lot lot = {0};
    if (opening || session.testing)
        return;
    if (!check_request(request, &lot, &error)) {
        notice_error(error->message);
        return;
    }
    OpenJob *job = open_job_new(request, retest_sample);
    job->request.screen = retest_sample == 0 && lot.id && lot_session_will_screen(&lot);
    if (undecided_lot.id) {
        g_free(unconfirmed_job);
        unconfirmed_job = job;
        delivery_choice_ask_other_goods(&undecided_lot, on_other_goods_answer);
    } else {
        start_open_job(job);
    }
}

static bool close_fixture(void *unused G_GNUC_UNUSED, GError **error G_GNUC_UNUSED)
{
    inspection_end(&session.inspection);
    return true;
}

void lot_session_leave(void)
{
    if (session.testing || opening)
        return;
    reset_session();
    job_start(QUEUE_FIXTURE, close_fixture, NULL, NULL);
    start_view_show();
}

void lot_session_release(void)
{
    inspection_end(&session.inspection);
}

bool lot_session_is_busy(void)
{
    return lot_session_next_sample() != 0 || session.testing;
}

bool lot_session_is_blocked(void)
{
    return database_watch_has_failed() || session.last_poll != POLL_READY || session.wrong_tray;
}

void lot_session_poll_database(void)
{
    static int64_t polled_version;
    const Lot *shown = &session.lot;
    Lot stored;
    if (!session.active || session.testing || store_change_count(app.main_store) == polled_version)
        return;
    polled_version = store_change_count(app.main_store);
    if (!store_get_lot(app.main_store, shown->delivery, shown->submission, &stored, NULL) ||
        !stored.id)
        return;
    if (stored.status != shown->status || stored.tested != shown->tested ||
        stored.seed != shown->seed) {
        choice_card_cancel();
        lot_session_leave();
        notice_error(_("another program has changed this lot; scan its tray again"));
    } else if (!lot_reads_the_same(&stored, shown)) {
        session.lot = stored;
        banner_show_idle();
        lot_view_refresh();
    }
}

uint32_t lot_session_next_sample(void)
{
    if (!session.active || session.lot.cancelled)
        return 0;
    if (session.retest_sample)
        return session.retest_sample;
    return session.lot.status == LOT_OPEN ? session.lot.tested + 1 : 0;
}

Place lot_session_place(uint32_t sample)
{
    uint32_t position = 0;
    if (sample >= 1 && sample <= session.positions->len)
        position = g_array_index(session.positions, uint32_t, sample - 1);
    return lot_place(&session.lot, position);
}

void lot_session_set_seen(const char *text)
{
    char *copy = g_strdup(text);
    g_free(session.seen_defects);
    session.seen_defects = copy;
}

Findings lot_session_seen_findings(void)
{
    Findings findings = {0};
    /* The defect card has checked the text, so this cannot fail. */
    if (session.seen_defects)
        visual_check_parse(&session.part, session.seen_defects, &findings, NULL);
    return findings;
}

#include "station/ui/qa/lot_actions.h"

#include "station/ui/app.h"
#include "station/ui/inspect/lot_session.h"
#include "station/ui/inspect/receipt_view.h"
#include "station/ui/lot_format.h"
#include "station/ui/notice.h"
#include "station/ui/qa/lot_decisions.h"
#include "station/ui/qa/lots_view.h"
#include "station/ui/qa/qa_card.h"
#include "station/ui/qa/report_dialog.h"
#include "station/ui/widgets.h"
#include "station/ui/window.h"

/* Each is zero while nothing is selected. */
static Lot selected_lot;
static uint32_t selected_sample, selected_attempt;

static bool is_latest_submission(const Lot *lot)
{
    Lot latest;
    return store_get_lot(app.main_store, lot->delivery, 0, &latest, NULL) && latest.id == lot->id;
}

void lot_actions_select(const Lot *lot, const Unit *attempt)
{
    selected_lot = lot ? *lot : (Lot){0};
    selected_sample = attempt ? attempt->sample : 0;
    selected_attempt = attempt ? attempt->attempt : 0;
    const bool is_latest = lot && is_latest_submission(lot);
    const bool can_change = is_latest && !lot->cancelled;
    const bool can_amend = can_change && lot_is_waiting(lot) && lot->tested == 0;
    /* These two buttons share the key F6. */
    widget_set_visible("lots_amend", can_amend);
    widget_set_visible("lots_retest", !can_amend);
    widget_set_enabled("lots_report", lot != NULL);
    widget_set_enabled("lots_retest", can_change && attempt && attempt->sample <= lot->tested);
    widget_set_enabled("lots_decide", is_latest && lot_decisions_list(lot)[0] != NULL);
    widget_set_enabled("lots_resubmit", can_change && qa_may_resubmit(lot));
    widget_set_enabled("lots_void", can_change && attempt && !attempt->voided);
}

static void on_report(void)
{
    report_dialog_show_for_lot(&selected_lot);
}

/* Switches to the Inspect view. Returns false, and says why, if that is busy with other work. */
static bool switch_to_inspect_view(void)
{
    const bool has_other_lot = lot_session_is_busy() && session.lot.id != selected_lot.id;
    window_show_view(VIEW_INSPECT);
    if (session.testing || has_other_lot) {
        notice_error(_("another lot is being inspected; finish it, or leave it with F10"));
        return false;
    }
    return true;
}

static void on_retest(void)
{
    if (!switch_to_inspect_view())
        return;
    if (app_is_signed_in())
        lot_session_open(&(LotRequest){.delivery = selected_lot.delivery}, selected_sample);
    else
        notice_error(_("scan your badge first"));
}

static void on_amend(void)
{
    if (switch_to_inspect_view())
        receipt_view_show_amend(&selected_lot);
}

/* If the lot is open in the Inspect view, it is left. The next scan reads it again. */
static void on_lot_changed(void)
{
    if (session.active && session.lot.id == selected_lot.id)
        lot_session_leave();
    lots_view_enter();
}

static QaRequest request_for_selection(const char *title, QaAction action)
{
    return (QaRequest){.title = title,
                       .action = action,
                       .on_done = on_lot_changed,
                       .lot = selected_lot,
                       .sample = selected_sample,
                       .attempt = selected_attempt};
}

static void on_decide(void)
{
    g_autofree char *heading = lot_format_heading(&selected_lot);
    g_autofree char *progress = lot_format_progress(&selected_lot);
    g_autofree char *holds = lot_format_holds(&selected_lot);
    g_autofree char *subject = g_strjoin("\n", heading, progress, holds, NULL);
    QaRequest request = request_for_selection(_("Decision"), lot_decisions_carry_out);
    request.choices = lot_decisions_list(&selected_lot);
    qa_card_ask(&request, subject);
}

enum {
    RESUBMIT_TIGHTENED,
    RESUBMIT_NORMAL,
    RESUBMIT_CHOICES
};

static bool resubmit_lot(const QaSignature *qa, QaRequest *request, GError **error)
{
    const char *screened_by = *request->extra_text ? request->extra_text : NULL;
    return qa_resubmit(qa, &request->lot,
                       request->choice == RESUBMIT_NORMAL ? SEVERITY_NORMAL : SEVERITY_TIGHTENED,
                       screened_by, 0, error);
}

static void on_resubmit(void)
{
    static const char *const choices[RESUBMIT_CHOICES + 1] = {
        [RESUBMIT_TIGHTENED] = N_("Use tightened inspection"),
        [RESUBMIT_NORMAL] = N_("Use normal inspection")};
    g_autofree char *heading = lot_format_heading(&selected_lot);
    QaRequest request = request_for_selection(_("Resubmission"), resubmit_lot);
    request.choices = choices;
    request.extra_label = lot_was_screened_here(&selected_lot) ? NULL : _("Screened by");
    qa_card_ask(&request, heading);
}

static bool void_attempt(const QaSignature *qa, QaRequest *request, GError **error)
{
    return qa_void(qa, &request->lot, request->sample, request->attempt, error);
}

static void on_void(void)
{
    g_autofree char *heading = lot_format_heading(&selected_lot);
    g_autofree char *subject =
        g_strdup_printf(_("%s, sample %u, attempt %u"), heading, selected_sample, selected_attempt);
    const QaRequest request = request_for_selection(_("Void an attempt"), void_attempt);
    qa_card_ask(&request, subject);
}

void lot_actions_init(void)
{
    widget_connect("lots_report", "clicked", on_report);
    widget_connect("lots_retest", "clicked", on_retest);
    widget_connect("lots_amend", "clicked", on_amend);
    widget_connect("lots_decide", "clicked", on_decide);
    widget_connect("lots_resubmit", "clicked", on_resubmit);
    widget_connect("lots_void", "clicked", on_void);
}

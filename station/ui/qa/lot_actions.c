/* The buttons under a lot in the Lots view. */
#include "station/ui/inspect/inspect.h"
#include "station/ui/lot_format.h"
#include "station/ui/qa/qa_views.h"

static Request chosen;

static bool is_screened_here(const Lot *lot)
{
    return lot->status == LOT_ACCEPTED && !lot->rejected_by_qa && lot->submission > 1 &&
           lot_is_screening(lot);
}

void lot_acts_offer(const Lot *lot, const Unit *attempt)
{
    Lot latest = {0};
    chosen = (Request){.lot = lot ? *lot : latest, .after = lots_view_shown};
    chosen.sample = attempt ? attempt->sample : 0;
    chosen.attempt = attempt ? attempt->attempt : 0;
    const bool current = lot && store_get_lot(station.lookup, lot->delivery, 0, &latest, NULL) &&
                         latest.id == lot->id;
    const bool in_force = current && !lot->cancelled;
    const bool disposed = in_force && lot_needs_disposition(lot) && lot->disposition != NOWHERE;
    const bool screened = in_force && is_screened_here(lot);
    const bool untested = in_force && lot_is_waiting(lot) && lot->tested == 0;
    gtk_widget_set_visible(widget("lots_amend"), untested);
    gtk_widget_set_visible(widget("lots_retest"), !untested);
    gtk_widget_set_sensitive(widget("export"), lot != NULL);
    gtk_widget_set_sensitive(widget("lots_retest"),
                             in_force && attempt && attempt->sample <= lot->tested);
    gtk_widget_set_sensitive(widget("dispose"), current && *lot_decisions_list(lot));
    gtk_widget_set_sensitive(widget("resubmit"), disposed || screened);
    gtk_widget_set_sensitive(widget("void"), in_force && attempt && !attempt->voided);
}

static void on_export(void)
{
    export_ask(&chosen.lot, 0);
}

/* Shows the Inspect view, and says whether the chosen lot may have it. */
static bool take_station(void)
{
    const bool is_free =
        !session.testing && (!lot_session_holds_lot() || session.lot.id == chosen.lot.id);
    window_show_view("inspect");
    if (!is_free)
        window_refuse(_("another lot has the station; finish it, or leave it with F10"));
    return is_free;
}

static void on_retest(void)
{
    if (!take_station())
        return;
    if (*station.operator_name)
        lot_session_open(&(LotRequest){.delivery = chosen.lot.delivery}, chosen.sample);
    else
        window_refuse(_("scan your badge first"));
}

static void on_amend(void)
{
    if (take_station())
        receipt_view_amend(&chosen.lot);
}

/* The station reads the lot afresh when it is next scanned. */
static void after_act(void)
{
    if (session.active && session.lot.id == chosen.lot.id)
        lot_session_leave();
    lots_view_shown();
}

static void ask(const char *title, const char *const *choices, const char *extra,
                bool (*act)(const QaSignature *, Request *, GError **), const char *subject)
{
    Request request = chosen;
    request.title = title;
    request.choices = choices;
    request.extra = extra;
    request.act = act;
    request.after = after_act;
    qa_card_ask(&request, subject);
}

static void on_decide(void)
{
    g_autofree char *heading = lot_format_heading(&chosen.lot),
                    *standing = lot_format_standing(&chosen.lot),
                    *holds = lot_format_holds(&chosen.lot);
    g_autofree char *subject = g_strjoin("\n", heading, standing, holds, NULL);
    ask(_("Decision"), lot_decisions_list(&chosen.lot), NULL, lot_decisions_take, subject);
}

static bool resubmit(const QaSignature *qa, Request *request, GError **error)
{
    return qa_resubmit(qa, &request->lot, request->choice ? SEVERITY_NORMAL : SEVERITY_TIGHTENED,
                       *request->extra_text ? request->extra_text : NULL, 0, error);
}

static void on_resubmit(void)
{
    static const char *const choices[] = {N_("Inspect it on tightened"), N_("Inspect it on normal"),
                                          NULL};
    g_autofree char *heading = lot_format_heading(&chosen.lot);
    ask(_("Resubmission"), choices, is_screened_here(&chosen.lot) ? NULL : _("Screened by"),
        resubmit, heading);
}

static bool make_void(const QaSignature *qa, Request *request, GError **error)
{
    return qa_void(qa, &request->lot, request->sample, request->attempt, error);
}

static void on_void(void)
{
    g_autofree char *heading = lot_format_heading(&chosen.lot);
    g_autofree char *subject =
        g_strdup_printf(_("%s, sample %u, attempt %u"), heading, chosen.sample, chosen.attempt);
    ask(_("Void an attempt"), NULL, NULL, make_void, subject);
}

void lot_acts_connect(void)
{
    widget_on("export", "clicked", on_export);
    widget_on("lots_retest", "clicked", on_retest);
    widget_on("dispose", "clicked", on_decide);
    widget_on("lots_amend", "clicked", on_amend);
    widget_on("resubmit", "clicked", on_resubmit);
    widget_on("void", "clicked", on_void);
}

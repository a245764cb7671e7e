#include "station/ui/scans.h"

#include "station/devices/scanner/scanner.h"
#include "station/ui/app.h"
#include "station/ui/choice_card.h"
#include "station/ui/inspect/banner.h"
#include "station/ui/inspect/delivery_choice.h"
#include "station/ui/inspect/golden_job.h"
#include "station/ui/inspect/lot_session.h"
#include "station/ui/inspect/receipt_view.h"
#include "station/ui/inspect/start_view.h"
#include "station/ui/inspect/tray_check.h"
#include "station/ui/notice.h"
#include "station/ui/qa/lots_view.h"
#include "station/ui/qa/qa_card.h"
#include "station/ui/widgets.h"
#include "station/ui/window.h"

#include <string.h>

/* The barcode on the golden module holds this text. */
#define GOLDEN_CODE "GOLDEN"

static Scanner *serial_scanner;

static bool is_lot_on_record(const char *code, void *unused G_GNUC_UNUSED)
{
    g_autoptr(GArray) deliveries =
        store_list_deliveries(app.main_store, &(Filter){.lot = code}, NULL);
    return deliveries && deliveries->len > 0;
}

static bool read_label(const Scan *scan, Label *label, GError **error)
{
    return label_read(&(LabelReader){&app.settings, is_lot_on_record, NULL}, scan, label, error);
}

/* Returns the name that station.ini gives for this badge, or NULL. */
static const char *find_badge_name(const Scan *scan)
{
    const char *name = pairs_find(&app.settings.badges, scan->text);
    if (!name && scan->as_us)
        return pairs_find(&app.settings.badges, scan->as_us);
    return name;
}

static bool is_numeric(const char *text)
{
    return strspn(text, "0123456789., ") == strlen(text);
}

/* A code that is not on record differs from fast typing by having a digit and no space. */
static bool looks_like_lot_code(const char *text)
{
    return strpbrk(text, G_CSET_DIGITS) && !strchr(text, ' ');
}

bool scans_is_scan(const Scan *scan, GtkEntry *entry)
{
    const GtkInputPurpose purpose = gtk_entry_get_input_purpose(entry);
    Label label;
    if (purpose == GTK_INPUT_PURPOSE_PIN && is_numeric(scan->text))
        return false;
    /* Nobody types a badge or a label with fields, not even one that cannot be read. */
    if (!read_label(scan, &label, NULL) || label.format || find_badge_name(scan))
        return true;
    if (receipt_view_entry_takes_scans(entry))
        return false;
    if (label.known || receipt_view_has_lot_code(label.lot))
        return true;
    if (GTK_IS_SEARCH_ENTRY(entry))
        return false;
    if (purpose == GTK_INPUT_PURPOSE_NUMBER && is_numeric(scan->text))
        return false;
    if (gtk_widget_get_toplevel(GTK_WIDGET(entry)) != widget("window"))
        return false;
    return looks_like_lot_code(scan->text);
}

/* A station without a list of badges takes any plain text as the operator's name. */
static void sign_in_by_name(const Scan *scan)
{
    Label label;
    g_autoptr(GError) error = NULL;
    g_autofree char *name = g_strstrip(g_strdup(scan->text));
    if (!read_label(scan, &label, NULL) || label.format || label.known)
        notice_error(_("that is a tray label; scan your badge first"));
    else if (app.settings.badges.count > 0)
        notice_error(_("this station does not know that badge; ask QA to add it"));
    else if (!record_check_text(_("name"), name, RECORD_TEXT, &error))
        notice_error(error->message);
    else
        start_view_sign_in(name);
}

/* During a lot, a tray whose label cannot be read may belong to another lot, so testing stops. */
static void refuse_label(const char *cause)
{
    if (lot_session_is_busy()) {
        tray_check_block(cause);
        return;
    }
    if (session.active)
        lot_session_leave();
    notice_error(cause);
}

static void handle_tray_label(const Scan *scan)
{
    Label label;
    g_autoptr(GError) error = NULL;
    if (!read_label(scan, &label, &error)) {
        refuse_label(error->message);
        return;
    }
    if (!window_shows_view(VIEW_INSPECT))
        window_show_view(VIEW_INSPECT);
    if (lot_session_is_busy())
        tray_check_during_lot(&label);
    else
        delivery_choice_handle_label(&label);
}

/* Searches for the most specific field that the label has, or else for the whole scan. */
static void search_lots(const Scan *scan)
{
    Label label;
    if (read_label(scan, &label, NULL)) {
        const char *const fields[] = {label.written, label.lot, label.order, label.part};
        for (size_t i = 0; i < G_N_ELEMENTS(fields); i++) {
            if (*fields[i]) {
                lots_view_search(fields[i]);
                return;
            }
        }
    }
    lots_view_search(scan->text);
}

static bool is_golden_module(const Scan *scan)
{
    return g_ascii_strcasecmp(scan->text, GOLDEN_CODE) == 0 && !is_lot_on_record(scan->text, NULL);
}

void scans_handle(const Scan *scan)
{
    const char *badge_name = find_badge_name(scan);
    notice_clear();
    banner_clear_verdict();
    choice_card_cancel();
    if (app.closing || receipt_view_take_part(scan->text))
        return;
    if (window_card() == CARD_QA) {
        qa_card_choose_signer(badge_name ? badge_name : scan->text);
    } else if (badge_name) {
        start_view_sign_in(badge_name);
    } else if (window_shows_view(VIEW_LOTS)) {
        search_lots(scan);
    } else if (!app_is_signed_in()) {
        window_show_view(VIEW_INSPECT);
        sign_in_by_name(scan);
    } else if (is_golden_module(scan)) {
        golden_job_start();
    } else {
        handle_tray_label(scan);
    }
}

static gboolean handle_serial_scan(void *text)
{
    scans_handle(&(Scan){.text = text});
    return G_SOURCE_REMOVE;
}

/* `cause` is NULL when the scanner works again. */
static gboolean show_scanner_failure(void *cause)
{
    g_autofree char *sentence = cause ? language_sentence(cause) : NULL;
    widget_show_text("scanner_warning", sentence);
    return G_SOURCE_REMOVE;
}

/* This runs on the scanner's thread, so it passes the event to the main loop. */
static void on_scanner_event(const char *scan, const char *failure, void *unused G_GNUC_UNUSED)
{
    if (scan)
        g_idle_add_full(G_PRIORITY_DEFAULT, handle_serial_scan, g_strdup(scan), g_free);
    else
        g_idle_add_full(G_PRIORITY_DEFAULT, show_scanner_failure, g_strdup(failure), g_free);
}

void scans_start(void)
{
    if (app.settings.scanner)
        serial_scanner =
            scanner_start(app.settings.scanner, app.settings.scanner_baud, on_scanner_event, NULL);
}

void scans_stop(void)
{
    g_clear_pointer(&serial_scanner, scanner_stop);
}

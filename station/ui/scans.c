/* What a scan does, from whichever scanner it comes. */
#include "station/devices/scanner/scanner.h"
#include "station/ui/inspect/inspect.h"
#include "station/ui/qa/qa_views.h"

#include <string.h>

static Scanner *scanner;

static bool is_known(const char *code, void *unused G_GNUC_UNUSED)
{
    g_autoptr(GArray) deliveries =
        store_list_deliveries(station.lookup, &(Filter){.lot = code}, NULL);
    return deliveries && deliveries->len > 0;
}

static bool read_label(const Scan *scan, Label *label, GError **error)
{
    return label_read(&(LabelReader){&station.settings, is_known, NULL}, scan, label, error);
}

static const char *badge_name(const Scan *scan)
{
    const char *name = pairs_find(&station.settings.badges, scan->text);
    return name || !scan->as_us ? name : pairs_find(&station.settings.badges, scan->as_us);
}

/* An unknown plain code is told from fast typing by having a digit and no space. */
bool scans_claim(const Scan *scan, GtkEntry *entry)
{
    Label label;
    const GtkInputPurpose purpose = gtk_entry_get_input_purpose(entry);
    const bool figures = strspn(scan->text, "0123456789., ") == strlen(scan->text);
    if (purpose == GTK_INPUT_PURPOSE_PIN && figures)
        return false;
    if (!read_label(scan, &label, NULL) || label.kind || badge_name(scan))
        return true;
    /* These numbers may be scanned from the papers that came with the goods. */
    if (entry == widget("receipt_order") || entry == widget("receipt_delivery_note"))
        return false;
    if (label.known || (gtk_widget_get_mapped(widget("receipt_lot")) &&
                        g_str_equal(label.lot, gtk_entry_get_text(widget("receipt_lot")))))
        return true;
    return !GTK_IS_SEARCH_ENTRY(entry) && !(purpose == GTK_INPUT_PURPOSE_NUMBER && figures) &&
           gtk_widget_get_toplevel(GTK_WIDGET(entry)) == widget("window") &&
           strpbrk(scan->text, G_CSET_DIGITS) && !strchr(scan->text, ' ');
}

static void take_badge(const Scan *scan)
{
    Label label;
    g_autoptr(GError) error = NULL;
    g_autofree char *name = g_strstrip(g_strdup(scan->text));
    if (!read_label(scan, &label, NULL) || label.kind || label.known)
        window_refuse(_("that is a tray label; scan your badge first"));
    else if (station.settings.badges.count > 0)
        window_refuse(_("that badge is not among the station's; ask QA to add it"));
    else if (!record_check_text(_("name"), name, RECORD_TEXT, &error))
        window_refuse(error->message);
    else
        start_view_sign_in(name);
}

/* In mid-lot, a tray whose label cannot be read is not known to belong. */
static void refuse_label(const char *cause)
{
    if (lot_session_holds_lot()) {
        tray_set_wrong(cause);
        return;
    }
    if (session.active)
        lot_session_leave();
    window_refuse(cause);
}

static const char *search_text(const Label *label, const Scan *scan)
{
    const char *const texts[] = {label->written, label->lot, label->order, label->part};
    for (size_t i = 0; i < G_N_ELEMENTS(texts); i++) {
        if (*texts[i])
            return texts[i];
    }
    return scan->text;
}

void scans_take(const Scan *scan)
{
    Label label;
    g_autoptr(GError) error = NULL;
    const char *name = badge_name(scan);
    window_notice(NULL);
    banner_withdraw();
    choice_card_dismiss();
    if (station.closing || receipt_view_take_part(scan->text))
        return;
    if (g_strcmp0(window_card(), "qa_card") == 0) {
        qa_card_take_name(name ? name : scan->text);
    } else if (name) {
        start_view_sign_in(name);
    } else if (window_shows("lots")) {
        lots_view_search(read_label(scan, &label, NULL) ? search_text(&label, scan) : scan->text);
    } else if (!*station.operator_name) {
        window_show_view("inspect");
        take_badge(scan);
    } else if (g_ascii_strcasecmp(scan->text, "GOLDEN") == 0 && !is_known(scan->text, NULL)) {
        golden_start();
    } else if (!read_label(scan, &label, &error)) {
        refuse_label(error->message);
    } else {
        if (!window_shows("inspect"))
            window_show_view("inspect");
        if (lot_session_holds_lot())
            tray_check(&label);
        else
            arrival_take(&label);
    }
}

static gboolean on_serial_scan(void *text)
{
    scans_take(&(Scan){.text = text});
    return G_SOURCE_REMOVE;
}

static gboolean on_serial_trouble(void *text)
{
    g_autofree char *sentence = text ? language_sentence(text) : NULL;
    widget_say("scanner_trouble", sentence);
    return G_SOURCE_REMOVE;
}

static void hear(const char *scan, const char *trouble, void *unused G_GNUC_UNUSED)
{
    g_idle_add_full(G_PRIORITY_DEFAULT, scan ? on_serial_scan : on_serial_trouble,
                    g_strdup(scan ? scan : trouble), g_free);
}

void scans_connect(void)
{
    if (station.settings.scanner)
        scanner =
            scanner_start(station.settings.scanner, station.settings.scanner_baud, hear, NULL);
}

void scans_disconnect(void)
{
    if (scanner)
        scanner_stop(scanner);
}

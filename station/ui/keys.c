#include "station/ui/keys.h"

#include "station/ui/app.h"
#include "station/ui/inspect/banner.h"
#include "station/ui/inspect/lot_session.h"
#include "station/ui/inspect/lot_view.h"
#include "station/ui/inspect/unit_job.h"
#include "station/ui/key_codes.h"
#include "station/ui/scans.h"
#include "station/ui/widgets.h"
#include "station/ui/window.h"

/* A burst is a series of keys that come faster than a person types. */
enum {
    MAX_BURST_GAP_MS = 60, /* A scanner leaves at most this time between two keys. */
    MIN_BURST_KEYS = 4,
    PAUSE_MS = 1000,       /* After such a pause, new keys do not continue the earlier ones. */
    SECOND_ENTER_MS = 300, /* An Enter so soon after a scan is the scanner's second suffix. */
    MAX_KEYS = 1024        /* This is more than SCAN_MAX_BYTES, so a cut scan is refused. */
};

/* The keys since the last scan. While an entry has the focus, only its last burst is kept. */
static Key keys[MAX_KEYS];
static size_t key_count;
static GtkWidget *focused_entry; /* The entry into which the keys went, or NULL. */
static char *text_before_burst;  /* What that entry held before. */
static guint32 last_scan_ms;
static guint held_keycode; /* The key that is down, or 0. */

/* Each key presses the first of its buttons that is visible and enabled. */
static const struct {
    guint keyval;
    const char *buttons[8];
} commands[] = {
    {GDK_KEY_F1, {"tab_inspect"}},
    {GDK_KEY_F2, {"tab_lots"}},
    {GDK_KEY_F3, {"tab_quality"}},
    {GDK_KEY_F4, {"tab_outbox"}},
    {GDK_KEY_F5,
     {"report_defect", "lots_report", "page_overview", "outbox_send", "run_confirm",
      "new_delivery"}},
    {GDK_KEY_F6,
     {"retest_last", "amend_receipt", "lots_retest", "lots_amend", "page_measures", "outbox_resend",
      "run_pause"}},
    {GDK_KEY_F7, {"reject_now", "lots_decide", "page_sampling", "run_abort"}},
    {GDK_KEY_F9, {"sim_test_all", "lots_resubmit", "switching_change", "run_report"}},
    {GDK_KEY_F10, {"leave_lot", "lots_void", "suppliers_waivers"}},
    {GDK_KEY_F11, {"tab_burnin"}},
    {GDK_KEY_F12, {"sign_out"}},
    {GDK_KEY_Escape, {"defect_cancel", "qa_cancel", "choice_cancel", "receipt_cancel", "undo"}},
};

/* Returns the text of the keys from `first` on, which the caller frees. */
static char *keys_to_text(size_t first, bool us_layout)
{
    GString *text = g_string_new("");
    for (size_t i = first; i < key_count; i++) {
        const gunichar character = us_layout ? (gunichar)keys[i].us_character : keys[i].character;
        if (character)
            g_string_append_unichar(text, character);
    }
    return g_string_free(text, FALSE);
}

/* Keeps the first `count` keys. The bar shows them, unless an entry does. */
static void set_key_count(size_t count)
{
    key_count = count;
    g_autofree char *text = focused_entry ? g_strdup("") : keys_to_text(0, false);
    widget_show_text("typed_keys", g_strdelimit(text, LABEL_GS LABEL_RS LABEL_EOT, '|'));
}

static guint32 gap_before_ms(size_t index)
{
    return keys[index].time_ms - keys[index - 1].time_ms;
}

static bool continues_burst(guint32 now_ms)
{
    return key_count > 0 && now_ms - keys[key_count - 1].time_ms <= MAX_BURST_GAP_MS;
}

static size_t find_start_of_burst(void)
{
    size_t first = key_count - 1;
    while (first > 0 && gap_before_ms(first) <= MAX_BURST_GAP_MS)
        first--;
    return first;
}

/* Handles the Enter or Tab after some keys. Returns false if those keys were meant for the
 * entry. */
static bool finish_scan(const GdkEventKey *event)
{
    const size_t burst = find_start_of_burst();
    const bool is_burst = key_count - burst >= MIN_BURST_KEYS && continues_burst(event->time);
    /* Keys from long before a scan were pressed by accident, and are not part of it. */
    const bool drops_earlier_keys = is_burst && burst > 0 && gap_before_ms(burst) >= PAUSE_MS;
    const size_t first = drops_earlier_keys ? burst : 0;
    g_autofree char *text = keys_to_text(first, false), *us_text = keys_to_text(first, true);
    const Scan scan = {.text = text, .as_us = us_text, .caps_lock = event->state & GDK_LOCK_MASK};
    set_key_count(0);
    if (focused_entry) {
        if (!is_burst || !scans_is_scan(&scan, GTK_ENTRY(focused_entry)))
            return false;
        gtk_entry_set_text(GTK_ENTRY(focused_entry), text_before_burst);
    }
    last_scan_ms = event->time;
    scans_handle(&scan);
    return true;
}

/* Returns false if the entry must get the key too. An entry never gets a control character. */
static bool add_key(const Key *key)
{
    if (focused_entry && !continues_burst(key->time_ms)) {
        key_count = 0;
        g_free(text_before_burst);
        text_before_burst = g_strdup(gtk_entry_get_text(GTK_ENTRY(focused_entry)));
    }
    if (key_count < MAX_KEYS)
        keys[key_count] = *key;
    set_key_count(MIN(key_count + 1, MAX_KEYS));
    return !focused_entry || (key->character > 0 && key->character < ' ');
}

/* Returns the time since the last key that was not a space. */
static guint32 age_of_keys_ms(guint32 now_ms)
{
    size_t last = key_count - 1;
    while (last > 0 && keys[last].character == ' ')
        last--;
    return now_ms - keys[last].time_ms;
}

/* The space bar starts a test only if no other keys wait. Old keys were pressed by accident, and
 * are dropped. After recent keys the space may be part of a code, so the operator is told that
 * nothing was tested. */
static void check_keys_before_space(guint32 now_ms)
{
    if (key_count == 0 || focused_entry || !lot_session_is_busy() || continues_burst(now_ms))
        return;
    if (age_of_keys_ms(now_ms) >= PAUSE_MS)
        set_key_count(0);
    else if (!session.testing)
        banner_show_not_tested(_("other keys were pressed just before; press the space bar again"));
}

/* Returns whether the key deleted some of the keys that the bar shows. */
static bool delete_keys(guint keyval)
{
    if (key_count == 0 || focused_entry)
        return false;
    if (keyval != GDK_KEY_BackSpace && keyval != GDK_KEY_Escape)
        return false;
    set_key_count(keyval == GDK_KEY_Escape ? 0 : key_count - 1);
    return true;
}

/* Returns the button that the key presses now, or NULL. */
static GtkButton *find_button(guint keyval)
{
    for (size_t i = 0; i < G_N_ELEMENTS(commands); i++) {
        if (commands[i].keyval != keyval)
            continue;
        for (const char *const *id = commands[i].buttons; *id; id++) {
            if (gtk_widget_get_mapped(widget(*id)) && gtk_widget_is_sensitive(widget(*id)))
                return widget(*id);
        }
    }
    return NULL;
}

/* A key press, and where it goes. */
typedef struct {
    const GdkEventKey *event;
    bool repeated;       /* The key is held down, and this is not its first press. */
    GtkWidget *focus;    /* It is NULL if no widget has the focus. */
    bool in_main_window; /* No dialog and no open menu has the keyboard. */
} KeyPress;

static KeyPress describe_press(const GdkEventKey *event, bool repeated)
{
    GtkWidget *source = gtk_get_event_widget((GdkEvent *)event);
    GtkWidget *top = source ? gtk_widget_get_toplevel(source) : NULL;
    return (KeyPress){.event = event,
                      .repeated = repeated,
                      .focus = GTK_IS_WINDOW(top) ? gtk_window_get_focus(GTK_WINDOW(top)) : NULL,
                      .in_main_window = top == widget("window") && !gtk_grab_get_current()};
}

static bool is_enter(guint keyval)
{
    return keyval == GDK_KEY_Return || keyval == GDK_KEY_KP_Enter || keyval == GDK_KEY_Linefeed;
}

/* Returns whether the key is a space that is not part of any text. */
static bool is_lone_space(guint keyval)
{
    return keyval == GDK_KEY_space && key_count == 0 && !focused_entry;
}

/* Handles a key that is not text. Returns whether the key is used up. A key that is held down acts
 * only once, since it would otherwise test the same module twice. */
static bool handle_command(const KeyPress *press)
{
    const guint keyval = press->event->keyval;
    if ((press->event->state & GDK_CONTROL_MASK) && gdk_keyval_to_lower(keyval) == GDK_KEY_q) {
        window_close();
        return true;
    }
    /* Operators press the space bar from habit, so it must not answer a question. */
    if (is_lone_space(keyval) && window_card() == CARD_CHOICE)
        return true;
    if (!press->in_main_window)
        return false;
    if (lot_view_is_in_front() && (is_enter(keyval) || is_lone_space(keyval))) {
        if (!press->repeated)
            unit_job_on_start_key();
        return true;
    }
    /* In a form, Enter on a combo box moves to the next field. The space bar opens its list. */
    if (is_enter(keyval) && press->focus && !focused_entry &&
        gtk_widget_get_ancestor(press->focus, GTK_TYPE_COMBO_BOX))
        return gtk_widget_child_focus(widget("window"), GTK_DIR_TAB_FORWARD);
    GtkButton *button = find_button(keyval);
    if (button && !press->repeated)
        gtk_button_clicked(button);
    return button != NULL;
}

/* Returns whether the key is used up. */
static bool handle_press(const KeyPress *press)
{
    const GdkEventKey *event = press->event;
    const guint keyval = event->keyval;
    GtkWidget *entry = GTK_IS_ENTRY(press->focus) ? press->focus : NULL;
    if (entry != focused_entry) {
        focused_entry = entry;
        set_key_count(0);
    }
    if (!press->repeated && !event->is_modifier) {
        banner_clear_verdict();
        if (keyval == GDK_KEY_space && press->in_main_window && lot_view_is_in_front())
            check_keys_before_space(event->time);
    }
    const bool ends_text = key_count > 0 && (is_enter(keyval) || keyval == GDK_KEY_Tab);
    if (ends_text && finish_scan(event))
        return true;
    if (is_enter(keyval) && (press->repeated || event->time - last_scan_ms < SECOND_ENTER_MS))
        return true;
    if (delete_keys(keyval))
        return true;
    Key key;
    if (!is_lone_space(keyval) && key_decode(event, &key))
        return add_key(&key);
    return handle_command(press);
}

static void on_event(GdkEvent *event, void *unused G_GNUC_UNUSED)
{
    if (event->type == GDK_KEY_PRESS) {
        const KeyPress press =
            describe_press(&event->key, event->key.hardware_keycode == held_keycode);
        held_keycode = event->key.hardware_keycode;
        if (handle_press(&press))
            return;
    } else if (event->type == GDK_KEY_RELEASE) {
        held_keycode = 0;
    }
    gtk_main_do_event(event);
}

void keys_init(void)
{
    gdk_event_handler_set(on_event, NULL, NULL);
}

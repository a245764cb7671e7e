/* Sees every key before the widgets do. Where no entry has the focus, printable keys make up a scan
 * or a typed code; that is why every command is a function key. In an entry they go in as usual,
 * and are taken out again if they prove to be a scan. */
#include "station/ui/inspect/inspect.h"

#include <string.h>

enum {
    RUSH_MS = 60,    /* between a scanner's keys, at most */
    PAUSE_MS = 1000, /* before a rush that has nothing to do with the keys before it */
    LEAST_RUSH = 4,
    ECHO_MS = 300, /* an Enter so soon after a scan is the scanner's second suffix */
    MAX_KEYS = 1024
};

typedef struct {
    gunichar typed; /* 0 for a dead key */
    char as_us;
    guint32 time;
} Key;

static Key keys[MAX_KEYS];
static size_t count;
static GtkWidget *target; /* the entry that they went into, or NULL */
static char *text_before;
static guint32 scan_time;
static guint held;

/* Each key presses the first of its buttons that can be seen and used. */
static const struct {
    guint key;
    const char *buttons[8];
} commands[] = {
    {GDK_KEY_F1, {"tab_inspect"}},
    {GDK_KEY_F2, {"tab_lots"}},
    {GDK_KEY_F3, {"tab_quality"}},
    {GDK_KEY_F4, {"tab_outbox"}},
    {GDK_KEY_F5, {"blemish", "export", "page_overview", "post_now", "run_confirm", "new_delivery"}},
    {GDK_KEY_F6,
     {"retest", "amend", "lots_retest", "lots_amend", "page_measures", "resend", "run_pause"}},
    {GDK_KEY_F7, {"stop", "dispose", "page_sampling", "run_abort"}},
    {GDK_KEY_F9, {"rest", "resubmit", "order", "run_export"}},
    {GDK_KEY_F10, {"leave", "void", "qa_lists"}},
    {GDK_KEY_F11, {"tab_burnin"}},
    {GDK_KEY_F12, {"sign_out"}},
    {GDK_KEY_Escape, {"blemish_cancel", "qa_cancel", "choice_cancel", "receipt_cancel", "undo"}}};

/* By the X11 key codes of a PC keyboard. */
static char us_character(const GdkEventKey *event)
{
    static const char rows[2][58] = {
        "1234567890-=\0\0qwertyuiop[]\0\0asdfghjkl;'`\0\\zxcvbnm,./\0\0\0 ",
        "!@#$%^&*()_+\0\0QWERTYUIOP{}\0\0ASDFGHJKL:\"~\0|ZXCVBNM<>?\0\0\0 "};
    const guint place = event->hardware_keycode - 10U;
    const char c =
        (char)(place < sizeof rows[0] ? rows[!!(event->state & GDK_SHIFT_MASK)][place] : 0);
    return (char)((event->state & GDK_LOCK_MASK) && g_ascii_isalpha(c) ? c ^ 0x20 : c);
}

/* Scanners send GS, RS and EOT as Ctrl+], Ctrl+^ and Ctrl+D, and some send GS as F8. */
static bool read_key(const GdkEventKey *event, Key *key)
{
    *key = (Key){gdk_keyval_to_unicode(event->keyval), us_character(event), event->time};
    if (event->keyval == GDK_KEY_F8 || (event->state & GDK_CONTROL_MASK)) {
        const char *const stands_for = "]^6dD",
                          *found = key->as_us ? strchr(stands_for, key->as_us) : NULL;
        if (event->keyval != GDK_KEY_F8 && !found)
            return false;
        key->as_us = (char)(found ? "\x1D\x1E\x1E\x04\x04"[found - stands_for] : *LABEL_GS);
        key->typed = (gunichar)key->as_us;
        return true;
    }
    if (!key->as_us && key->typed < 0x7F)
        key->as_us = (char)key->typed;
    return !(event->state & GDK_MOD1_MASK) && !event->is_modifier &&
           (key->typed ? g_unichar_isprint(key->typed) : key->as_us != '\0');
}

static char *spell(size_t from, bool as_us)
{
    GString *text = g_string_new("");
    for (size_t i = from; i < count; i++) {
        const gunichar c = as_us ? (gunichar)keys[i].as_us : keys[i].typed;
        if (c)
            g_string_append_unichar(text, c);
    }
    return g_string_free(text, FALSE);
}

static void keep_keys(size_t kept)
{
    count = kept;
    g_autofree char *text = spell(target ? count : 0, false);
    widget_say("typed", g_strdelimit(text, LABEL_GS LABEL_RS LABEL_EOT, '|'));
}

static bool end_scan(const GdkEventKey *event)
{
    size_t from = count - 1;
    while (from > 0 && keys[from].time - keys[from - 1].time <= RUSH_MS)
        from--;
    const bool rushed = count - from >= LEAST_RUSH && event->time - keys[count - 1].time <= RUSH_MS;
    if (!rushed || (from > 0 && keys[from].time - keys[from - 1].time < PAUSE_MS))
        from = 0;
    g_autofree char *text = spell(from, false), *as_us = spell(from, true);
    const Scan scan = {text, as_us, event->state & GDK_LOCK_MASK};
    const bool taken = !target || (rushed && scans_claim(&scan, GTK_ENTRY(target)));
    keep_keys(0);
    if (taken && target)
        gtk_entry_set_text(GTK_ENTRY(target), text_before);
    if (taken) {
        scan_time = event->time;
        scans_take(&scan);
    }
    return taken;
}

static bool add_key(const Key *key)
{
    if (target && (count == 0 || key->time - keys[count - 1].time > RUSH_MS)) {
        count = 0;
        g_free(text_before);
        text_before = g_strdup(gtk_entry_get_text(GTK_ENTRY(target)));
    }
    if (count < MAX_KEYS)
        keys[count] = *key;
    keep_keys(MIN(count + 1, MAX_KEYS));
    return !target || (key->typed > 0 && key->typed < ' ');
}

/* Returns how long ago the last key came that is not a space. */
static guint32 age_of_keys_ms(guint32 now)
{
    size_t last = count - 1;
    while (last > 0 && keys[last].typed == ' ')
        last--;
    return now - keys[last].time;
}

/* The space bar is meant to start a test, but other keys came before it. Those that are old were
 * stray, and are dropped. After newer ones the space may be part of a code, so it starts nothing.
 */
static void weigh_stray_keys(guint32 now)
{
    if (now - keys[count - 1].time <= RUSH_MS)
        return;
    if (age_of_keys_ms(now) >= PAUSE_MS)
        keep_keys(0);
    else if (!session.testing)
        banner_not_tested(_("other keys were pressed just before; press the space bar again"));
}

static bool command(guint keyval, bool repeated)
{
    for (size_t i = 0; i < G_N_ELEMENTS(commands); i++) {
        for (const char *const *id = commands[i].buttons; commands[i].key == keyval && *id; id++) {
            if (gtk_widget_get_mapped(widget(*id)) && gtk_widget_is_sensitive(widget(*id))) {
                if (!repeated)
                    gtk_button_clicked(widget(*id));
                return true;
            }
        }
    }
    return false;
}

/* Returns whether the key is used up. One that is held down starts no second unit, which would test
 * the same module twice. */
static bool on_key(const GdkEventKey *event, bool repeated)
{
    GtkWidget *source = gtk_get_event_widget((GdkEvent *)event);
    GtkWidget *top = source ? gtk_widget_get_toplevel(source) : NULL;
    GtkWidget *focus = GTK_IS_WINDOW(top) ? gtk_window_get_focus(GTK_WINDOW(top)) : NULL;
    GtkWidget *entry = GTK_IS_ENTRY(focus) ? focus : NULL;
    const bool enter = event->keyval == GDK_KEY_Return || event->keyval == GDK_KEY_KP_Enter ||
                       event->keyval == GDK_KEY_Linefeed;
    const bool plain = top == widget("window") && !gtk_grab_get_current();
    Key key;
    if (entry != target) {
        target = entry;
        keep_keys(0);
    }
    const bool at_test = plain && gtk_widget_get_mapped(widget("test")) && !window_card();
    if (!repeated && !event->is_modifier)
        banner_withdraw();
    if (at_test && event->keyval == GDK_KEY_space && count > 0 && !target && !repeated &&
        lot_session_holds_lot())
        weigh_stray_keys(event->time);
    if ((enter || event->keyval == GDK_KEY_Tab) && count > 0 && end_scan(event))
        return true;
    if (enter && (repeated || event->time - scan_time < ECHO_MS))
        return true;
    if (count > 0 && !target &&
        (event->keyval == GDK_KEY_BackSpace || event->keyval == GDK_KEY_Escape)) {
        keep_keys(event->keyval == GDK_KEY_Escape ? 0 : count - 1);
        return true;
    }
    const bool space = event->keyval == GDK_KEY_space && count == 0 && !target;
    if (!space && read_key(event, &key))
        return add_key(&key);
    if ((event->state & GDK_CONTROL_MASK) && gdk_keyval_to_lower(event->keyval) == GDK_KEY_q) {
        window_close();
        return true;
    }
    if (at_test && (enter || space)) {
        if (!repeated)
            unit_job_proceed();
        return true;
    }
    /* The space bar is pressed from habit, so it answers no question. */
    if (space && g_strcmp0(window_card(), "choice_card") == 0)
        return true;
    /* In a form, Enter on a choice goes on to the next field; the space bar opens the list. */
    if (plain && enter && focus && !entry && gtk_widget_get_ancestor(focus, GTK_TYPE_COMBO_BOX))
        return gtk_widget_child_focus(top, GTK_DIR_TAB_FORWARD);
    return plain && command(event->keyval, repeated);
}

static void on_event(GdkEvent *event, void *unused G_GNUC_UNUSED)
{
    const bool pressed = event->type == GDK_KEY_PRESS;
    const bool repeated = pressed && event->key.hardware_keycode == held;
    if (pressed || event->type == GDK_KEY_RELEASE)
        held = pressed ? event->key.hardware_keycode : 0;
    if (!pressed || !on_key(&event->key, repeated))
        gtk_main_do_event(event);
}

void keys_connect(void)
{
    gdk_event_handler_set(on_event, NULL, NULL);
}

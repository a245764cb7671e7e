/* The frame around the views: its bar, its banners and its cards. */
#include "db/store/suppliers.h"
#include "station/ui/inspect/inspect.h"
#include "station/ui/qa/qa_views.h"

#include <string.h>

#define NOTICE_S 20

Station station;

static const struct {
    const char *name, *tab, *title;
    void (*shown)(void);
} views[] = {{"inspect", "tab_inspect", NULL, start_view_focus},
             {"lots", "tab_lots", N_("Lots"), lots_view_shown},
             {"quality", "tab_quality", N_("Quality"), quality_view_shown},
             {"outbox", "tab_outbox", N_("Outbox"), outbox_view_shown},
             {"burnin", "tab_burnin", N_("Burn-in"), burnin_view_shown}};

static size_t view;
static char *inspect_state;
static const char *view_details[G_N_ELEMENTS(views)];
static guint notice_timer;

static void show_title(void)
{
    const char *card = window_card();
    const char *state = card ? atk_object_get_name(gtk_widget_get_accessible(widget(card)))
                        : views[view].title ? _(views[view].title)
                                            : inspect_state;
    g_autofree char *title =
        view_details[view] && !card
            ? g_strdup_printf("%s: %s - oledqc station", state, view_details[view])
            : g_strdup_printf("%s - oledqc station", state);
    gtk_window_set_title(widget("window"), title);
}

void window_set_state(const char *state)
{
    g_free(inspect_state);
    inspect_state = g_strdup(state);
    show_title();
}

void window_set_detail(const char *name, const char *detail)
{
    for (size_t i = 0; i < G_N_ELEMENTS(views); i++)
        view_details[i] = strcmp(views[i].name, name) == 0 ? detail : view_details[i];
    show_title();
}

/* A card locks what shows behind it. The hidden views are left, since restyling them is slow. */
static void lock_behind_card(void)
{
    const bool free_to_use = !window_card();
    gtk_widget_set_sensitive(widget("bar"), free_to_use);
    for (size_t i = 0; i < G_N_ELEMENTS(views); i++)
        gtk_widget_set_sensitive(widget(views[i].name), free_to_use || i != view);
}

void window_show_view(const char *name)
{
    banner_withdraw();
    for (size_t i = 0; i < G_N_ELEMENTS(views); i++) {
        view = strcmp(views[i].name, name) == 0 ? i : view;
        widget_tint(views[i].tab, strcmp(views[i].name, name) == 0 ? "current" : NULL);
    }
    gtk_stack_set_visible_child_name(widget("views"), name);
    lock_behind_card();
    views[view].shown();
    show_title();
}

bool window_shows(const char *name)
{
    return strcmp(views[view].name, name) == 0;
}

void window_show_card(const char *name)
{
    static GtkWidget *focus;
    banner_withdraw();
    if (name && !window_card())
        focus = gtk_window_get_focus(widget("window"));
    if (name)
        gtk_stack_set_visible_child_name(widget("cards"), name);
    gtk_widget_set_visible(widget("shade"), name != NULL);
    lock_behind_card();
    if (!name)
        gtk_window_set_focus(widget("window"), focus);
    show_title();
}

const char *window_card(void)
{
    return gtk_widget_get_visible(widget("shade"))
               ? gtk_stack_get_visible_child_name(widget("cards"))
               : NULL;
}

static gboolean end_notice(void *unused G_GNUC_UNUSED)
{
    notice_timer = 0;
    window_notice(NULL);
    return G_SOURCE_REMOVE;
}

void window_notice(const char *text)
{
    if (notice_timer)
        g_source_remove(notice_timer);
    notice_timer = text && *text ? g_timeout_add_seconds(NOTICE_S, end_notice, NULL) : 0;
    widget_tint("notice", NULL);
    widget_say("notice", text);
}

void window_refuse(const char *text)
{
    g_autofree char *sentence = language_sentence(text);
    window_notice(sentence);
    widget_tint("notice", "alarm");
    window_sound(TONE_ATTENTION);
}

static bool play(void *tone, GError **error)
{
    return sound_play(station.settings.sound, *(Tone *)tone) || input_error(error, "no sound");
}

static void played(void *tone G_GNUC_UNUSED, const GError *error)
{
    if (error)
        gdk_display_beep(gdk_display_get_default());
}

/* A pass that comes while another tone still plays is left out; nothing else is. */
void window_sound(Tone tone)
{
    if (strcmp(station.settings.sound, "none") != 0 &&
        !(tone == TONE_GOOD && job_pending(LANE_SOUND)))
        job_run(LANE_SOUND, play, played, g_memdup2(&tone, sizeof tone));
}

const Part *window_part(const char *name)
{
    for (guint i = 0; i < station.parts->len; i++) {
        if (g_ascii_strcasecmp(g_array_index(station.parts, Part, i).name, name) == 0)
            return &g_array_index(station.parts, Part, i);
    }
    return NULL;
}

GStrv window_suppliers(void)
{
    g_autoptr(GArray) names = suppliers_list(station.lookup, NULL);
    g_autoptr(GStrvBuilder) suppliers = g_strv_builder_new();
    for (guint i = 0; names && i < names->len; i++) {
        const SupplierName *entry = &g_array_index(names, SupplierName, i);
        if (g_str_equal(entry->name, entry->supplier))
            g_strv_builder_add(suppliers, entry->name);
    }
    return g_strv_builder_end(suppliers);
}

void window_close(void)
{
    station.closing = true;
    link_cancel_waits();
    manual_check_view_cancel();
    outbox_view_cancel();
    jobs_check_end();
}

static gboolean on_delete(void)
{
    window_close();
    return TRUE;
}

/* The keys now go to another window, so the next one would test nothing. */
static gboolean on_focus_lost(void)
{
    banner_withdraw();
    return FALSE;
}

static void on_tab(GtkButton *tab G_GNUC_UNUSED, const char *name)
{
    window_notice(NULL);
    window_show_view(name);
}

/* The window fills the monitor, and its type grows with that. */
static void fit_to_monitor(GdkRectangle *area)
{
    GdkDisplay *display = gdk_display_get_default();
    GdkMonitor *primary = gdk_display_get_primary_monitor(display);
    gdk_monitor_get_workarea(primary ? primary : gdk_display_get_monitor(display, 0), area);
    station.zoom = CLAMP(MIN(area->height / 768.0, area->width / 1366.0), 0.85, 2);
    g_autofree char *size =
        g_strdup_printf("window { font-size: %dpx; }", (int)(14.5 * station.zoom));
    for (int i = 0; i < 2; i++) {
        g_autoptr(GtkCssProvider) style = gtk_css_provider_new();
        if (i == 0)
            gtk_css_provider_load_from_resource(style, "/oledqc/style.css");
        else
            gtk_css_provider_load_from_data(style, size, -1, NULL);
        gtk_style_context_add_provider_for_screen(gdk_screen_get_default(),
                                                  GTK_STYLE_PROVIDER(style),
                                                  GTK_STYLE_PROVIDER_PRIORITY_APPLICATION);
    }
    /* The charts and verdict colours are made for this theme. */
    g_object_set(gtk_settings_get_default(), "gtk-theme-name", "Adwaita",
                 "gtk-application-prefer-dark-theme", FALSE, "gtk-enable-animations", FALSE, NULL);
}

void window_build(void)
{
    static const char *const layouts[] = {"window",  "start",  "receipt", "lot", "defect",  "lots",
                                          "quality", "outbox", "burnin",  "qa",  "choice",  NULL};
    static const char *const pages[][2] = {{"inspect", "start_page"}, {"inspect", "receipt_page"},
                                           {"inspect", "lot_page"},   {"views", "lots"},
                                           {"views", "quality"},      {"views", "outbox"},
                                           {"views", "burnin"},       {"cards", "blemish_card"},
                                           {"cards", "qa_card"},      {"cards", "choice_card"}};
    GdkRectangle area;
    fit_to_monitor(&area);
    gtk_window_set_default_icon_name("oledqc");
    widgets_load(layouts);
    for (size_t i = 0; i < G_N_ELEMENTS(pages); i++)
        gtk_stack_add_named(widget(pages[i][0]), widget(pages[i][1]), pages[i][1]);
    gtk_widget_show_all(gtk_bin_get_child(widget("window")));
    gtk_widget_show_all(widget("cards"));
    for (size_t i = 0; i < G_N_ELEMENTS(views); i++)
        g_signal_connect(widget(views[i].tab), "clicked", G_CALLBACK(on_tab),
                         (void *)views[i].name);
    widget_on("window", "delete-event", G_CALLBACK(on_delete));
    widget_on("window", "focus-out-event", G_CALLBACK(on_focus_lost));
    gtk_widget_set_visible(widget("simulated"), settings_simulated(&station.settings));
    void (*const connections[])(void) = {
        start_view_connect,  receipt_view_connect,  lot_view_connect,     blemish_card_connect,
        idle_poll_connect,   lots_view_connect,     quality_view_connect, outbox_view_connect,
        burnin_view_connect, qa_card_connect,       keys_connect,         scans_connect,
        choice_card_connect, database_watch_connect};
    for (size_t i = 0; i < G_N_ELEMENTS(connections); i++)
        connections[i]();
    start_view_show();
    window_show_view("inspect");
    gtk_window_set_default_size(widget("window"), area.width, area.height);
    gtk_window_maximize(widget("window"));
    gtk_widget_show(widget("window"));
    /* Measuring a page loads its styles and fonts, which would else hold up its first showing. */
    for (size_t i = 0; i < G_N_ELEMENTS(pages); i++)
        gtk_widget_get_preferred_size(widget(pages[i][1]), NULL, &(GtkRequisition){0});
}

void window_destroy(void)
{
    scans_disconnect();
    lot_session_release();
    outbox_view_release();
    g_clear_pointer(&station.controls, controls_close);
    gtk_widget_hide(widget("window"));
    widgets_release();
}

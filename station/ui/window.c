#include "station/ui/window.h"

#include "config/src/catalogue.h"
#include "station/devices/fixture/link.h"
#include "station/ui/app.h"
#include "station/ui/choice_card.h"
#include "station/ui/database_watch.h"
#include "station/ui/inspect/banner.h"
#include "station/ui/inspect/defect_card.h"
#include "station/ui/inspect/idle_poll.h"
#include "station/ui/inspect/lot_session.h"
#include "station/ui/inspect/lot_view.h"
#include "station/ui/inspect/manual_check_view.h"
#include "station/ui/inspect/receipt_view.h"
#include "station/ui/inspect/start_view.h"
#include "station/ui/jobs.h"
#include "station/ui/keys.h"
#include "station/ui/notice.h"
#include "station/ui/qa/burnin_view.h"
#include "station/ui/qa/lots_view.h"
#include "station/ui/qa/outbox_view.h"
#include "station/ui/qa/qa_card.h"
#include "station/ui/qa/quality_view.h"
#include "station/ui/scans.h"
#include "station/ui/sim_controls.h"
#include "station/ui/sim_demo.h"
#include "station/ui/widgets.h"

/* The layouts are made for this screen and this font. On other screens they are zoomed. */
#define BASE_WIDTH 1366.0
#define BASE_HEIGHT 768.0
#define BASE_FONT_PX 14.5
#define MIN_ZOOM 0.85
#define MAX_ZOOM 2.0

/* The strip about wrong part files must leave room for the views. */
#define MAX_PART_PROBLEMS_SHOWN 2

static void enter_inspect_view(void);

static const struct {
    const char *id, *tab_id, *title;
    void (*enter)(void);
} views[WINDOW_VIEWS] = {
    [VIEW_INSPECT] = {.id = "inspect", .tab_id = "tab_inspect", .enter = enter_inspect_view},
    [VIEW_LOTS] = {.id = "lots",
                   .tab_id = "tab_lots",
                   .title = N_("Lots"),
                   .enter = lots_view_enter},
    [VIEW_QUALITY] = {.id = "quality",
                      .tab_id = "tab_quality",
                      .title = N_("Quality"),
                      .enter = quality_view_enter},
    [VIEW_OUTBOX] = {.id = "outbox",
                     .tab_id = "tab_outbox",
                     .title = N_("Outbox"),
                     .enter = outbox_view_enter},
    [VIEW_BURNIN] = {.id = "burnin",
                     .tab_id = "tab_burnin",
                     .title = N_("Burn-in"),
                     .enter = burnin_view_enter},
};

static const char *const page_ids[INSPECT_PAGES] = {
    [PAGE_START] = "start_page", [PAGE_RECEIPT] = "receipt_page", [PAGE_LOT] = "lot_page"};

static const char *const card_ids[WINDOW_CARDS] = {
    [CARD_CHOICE] = "choice_card", [CARD_DEFECT] = "defect_card", [CARD_QA] = "qa_card"};

static WindowView current_view = VIEW_INSPECT;
static InspectPage current_page = PAGE_START;
static WindowCard current_card = CARD_NONE;
static char *statuses[WINDOW_VIEWS];

/* Returns the first part of the title, which the caller frees. */
static char *describe_current(void)
{
    if (current_card != CARD_NONE) {
        AtkObject *card = gtk_widget_get_accessible(widget(card_ids[current_card]));
        return g_strdup(atk_object_get_name(card));
    }
    const char *title = views[current_view].title, *status = statuses[current_view];
    if (!title)
        return g_strdup(status);
    if (!status)
        return g_strdup(_(title));
    return g_strdup_printf("%s: %s", _(title), status);
}

static void update_title(void)
{
    g_autofree char *subject = describe_current();
    g_autofree char *title = g_strdup_printf("%s - oledqc station", subject);
    gtk_window_set_title(widget("window"), title);
}

void window_set_status(WindowView view, const char *status)
{
    g_free(statuses[view]);
    statuses[view] = g_strdup(status);
    update_title();
}

/* A card locks the bar and the current view. Locking the hidden views too would be slow. */
static void update_locks(void)
{
    const bool unlocked = current_card == CARD_NONE;
    widget_set_enabled("bar", unlocked);
    for (WindowView view = 0; view < WINDOW_VIEWS; view++)
        widget_set_enabled(views[view].id, unlocked || view != current_view);
}

static void enter_inspect_view(void)
{
    if (current_page == PAGE_RECEIPT)
        receipt_view_focus();
    else if (current_page == PAGE_START)
        start_view_enter();
    else if (current_card == CARD_NONE)
        window_clear_focus();
}

void window_show_view(WindowView view)
{
    banner_clear_verdict();
    widget_set_style(views[current_view].tab_id, NULL);
    widget_set_style(views[view].tab_id, "current");
    current_view = view;
    gtk_stack_set_visible_child_name(widget("views"), views[view].id);
    update_locks();
    views[view].enter();
    update_title();
}

bool window_shows_view(WindowView view)
{
    return current_view == view;
}

void window_set_page(InspectPage page)
{
    current_page = page;
    gtk_stack_set_visible_child_name(widget("inspect"), page_ids[page]);
}

bool window_shows_page(InspectPage page)
{
    return current_view == VIEW_INSPECT && current_page == page;
}

void window_show_card(WindowCard card)
{
    static GtkWidget *focus_before_card;
    banner_clear_verdict();
    if (card != CARD_NONE) {
        if (current_card == CARD_NONE)
            focus_before_card = gtk_window_get_focus(widget("window"));
        gtk_stack_set_visible_child_name(widget("cards"), card_ids[card]);
    }
    current_card = card;
    widget_set_visible("shade", card != CARD_NONE);
    update_locks();
    if (card == CARD_NONE)
        gtk_window_set_focus(widget("window"), focus_before_card);
    update_title();
}

WindowCard window_card(void)
{
    return current_card;
}

void window_clear_focus(void)
{
    gtk_window_set_focus(widget("window"), NULL);
}

void window_close(void)
{
    app.closing = true;
    link_cancel_waits();
    manual_check_view_cancel();
    outbox_view_stop_sending();
    jobs_quit_if_finished();
}

static gboolean on_delete(void)
{
    window_close();
    return TRUE;
}

/* Keys now go to another window, where Enter tests nothing. The last verdict must not stay, or it
 * would be read as the next module's. */
static gboolean on_focus_lost(void)
{
    banner_clear_verdict();
    return FALSE;
}

static void on_tab(GtkButton *tab G_GNUC_UNUSED, void *view)
{
    notice_clear();
    window_show_view(GPOINTER_TO_INT(view));
}

static GdkRectangle find_work_area(void)
{
    GdkDisplay *display = gdk_display_get_default();
    GdkMonitor *primary = gdk_display_get_primary_monitor(display);
    GdkRectangle area;
    gdk_monitor_get_workarea(primary ? primary : gdk_display_get_monitor(display, 0), &area);
    return area;
}

static void add_style(GtkCssProvider *style)
{
    gtk_style_context_add_provider_for_screen(gdk_screen_get_default(), GTK_STYLE_PROVIDER(style),
                                              GTK_STYLE_PROVIDER_PRIORITY_APPLICATION);
}

static void load_styles(void)
{
    g_autoptr(GtkCssProvider) sheet = gtk_css_provider_new();
    g_autoptr(GtkCssProvider) font = gtk_css_provider_new();
    g_autofree char *font_rule =
        g_strdup_printf("window { font-size: %dpx; }", (int)(BASE_FONT_PX * app.zoom));
    gtk_css_provider_load_from_resource(sheet, "/oledqc/style.css");
    gtk_css_provider_load_from_data(font, font_rule, -1, NULL);
    add_style(sheet);
    add_style(font);
    /* The colours of the charts and the verdicts are chosen for this theme. */
    g_object_set(gtk_settings_get_default(), "gtk-theme-name", "Adwaita",
                 "gtk-application-prefer-dark-theme", FALSE, "gtk-enable-animations", FALSE, NULL);
}

static void add_to_stack(const char *stack_id, const char *id)
{
    gtk_stack_add_named(widget(stack_id), widget(id), id);
}

static void load_layouts(void)
{
    static const char *const layouts[] = {"window", "start",   "receipt", "lot",    "defect",
                                          "lots",   "quality", "outbox",  "burnin", "qa",
                                          "choice", "sim",     NULL};
    widgets_load(layouts);
    for (InspectPage page = 0; page < INSPECT_PAGES; page++)
        add_to_stack("inspect", page_ids[page]);
    for (WindowView view = 0; view < WINDOW_VIEWS; view++) {
        /* window.ui already holds the Inspect view. */
        if (view != VIEW_INSPECT)
            add_to_stack("views", views[view].id);
        g_signal_connect(widget(views[view].tab_id), "clicked", G_CALLBACK(on_tab),
                         GINT_TO_POINTER(view));
    }
    for (WindowCard card = 0; card < WINDOW_CARDS; card++) {
        if (card != CARD_NONE)
            add_to_stack("cards", card_ids[card]);
    }
    gtk_widget_show_all(gtk_bin_get_child(widget("window")));
    gtk_widget_show_all(widget("cards"));
}

static void init_views(void)
{
    start_view_init();
    receipt_view_init();
    lot_view_init();
    defect_card_init();
    idle_poll_init();
    lots_view_init();
    quality_view_init();
    outbox_view_init();
    burnin_view_init();
    qa_card_init();
    choice_card_init();
    keys_init();
    scans_start();
    database_watch_start();
    sim_controls_init();
    sim_demo_init();
}

static void show_part_problems(void)
{
    g_auto(GStrv) problems = parts_list_problems();
    if (!problems[0])
        return;
    g_autoptr(GString) text = g_string_new(
        _("A part file is wrong, so that part cannot be tested. The other parts still work. "
          "'oledqc parts' lists every error."));
    for (size_t i = 0; i < MAX_PART_PROBLEMS_SHOWN && problems[i]; i++) {
        g_autofree char *line = g_utf8_make_valid(problems[i], -1);
        g_string_append_printf(text, "\n%s", line);
    }
    widget_show_text("parts_warning", text->str);
}

/* Measuring a widget loads its styles and fonts. Doing that now makes its first showing quick. */
static void preload_styles(GtkWidget *page, void *unused G_GNUC_UNUSED)
{
    gtk_widget_get_preferred_size(page, NULL, &(GtkRequisition){0});
}

void window_build(void)
{
    static const char *const stacks[] = {"inspect", "views", "cards"};
    const GdkRectangle area = find_work_area();
    app.zoom = CLAMP(MIN(area.height / BASE_HEIGHT, area.width / BASE_WIDTH), MIN_ZOOM, MAX_ZOOM);
    load_styles();
    gtk_window_set_default_icon_name("oledqc");
    load_layouts();
    widget_connect("window", "delete-event", G_CALLBACK(on_delete));
    widget_connect("window", "focus-out-event", G_CALLBACK(on_focus_lost));
    init_views();
    show_part_problems();
    start_view_show();
    window_show_view(VIEW_INSPECT);
    gtk_window_set_default_size(widget("window"), area.width, area.height);
    gtk_window_maximize(widget("window"));
    gtk_widget_show(widget("window"));
    for (size_t i = 0; i < G_N_ELEMENTS(stacks); i++)
        gtk_container_foreach(widget(stacks[i]), preload_styles, NULL);
}

void window_destroy(void)
{
    scans_stop();
    lot_session_release();
    outbox_view_release();
    g_clear_pointer(&app.controls, controls_close);
    gtk_widget_hide(widget("window"));
    widgets_release();
}

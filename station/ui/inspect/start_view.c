/* The page that waits for a badge, and then for a tray. */
#include "station/ui/inspect/inspect.h"
#include "station/ui/lot_format.h"

#define MOST_WAITING 200

static GArray *waiting; /* of Lot */
static Label refused;   /* The label that was last refused here, or zeroes. */

static bool find_waiting(void *lots, GError **error)
{
    return (*(GArray **)lots = store_search_lots(station.desk, NULL, MOST_WAITING, error)) != NULL;
}

static void list_waiting(void *lots, const GError *error)
{
    if (error) {
        window_refuse(error->message);
        return;
    }
    GtkListStore *rows = list_new();
    if (waiting)
        g_array_unref(waiting);
    waiting = *(GArray **)lots;
    for (guint i = 0; i < waiting->len; i++) {
        const Lot *lot = &g_array_index(waiting, Lot, i);
        g_autofree char *quantity = g_strdup_printf("%u", lot->quantity);
        g_autofree char *status = lot_format_standing(lot), *delivery = lot_format_delivery(lot);
        list_add(rows, lot_row_colour(lot),
                 (const char *[]){lot->code, delivery, status, lot->part, quantity, lot->supplier,
                                  lot->order, lot->received, NULL});
    }
    list_show("waiting", rows, 0);
    if (gtk_widget_get_mapped(widget("waiting")) && !window_card())
        gtk_widget_grab_focus(widget("waiting"));
}

void start_view_focus(void)
{
    const char *page = gtk_stack_get_visible_child_name(widget("inspect"));
    if (g_str_equal(page, "receipt_page"))
        receipt_view_focus();
    else if (!window_card())
        gtk_window_set_focus(widget("window"), NULL);
    if (g_str_equal(page, "start_page") && *station.operator_name)
        job_run(LANE_DESK, find_waiting, list_waiting, g_new0(GArray *, 1));
}

static void show_operator(void)
{
    g_autofree char *label = g_strdup_printf("F12  %s", station.operator_name);
    gtk_label_set_text(widget("operator"), label);
    gtk_widget_set_visible(widget("sign_out"), *station.operator_name);
}

void start_view_show(void)
{
    const bool signed_in = *station.operator_name;
    const char *prompt = signed_in ? _("Scan a tray") : _("Scan your badge");
    refused = (Label){0};
    show_operator();
    widget_set("prompt", prompt);
    widget_set("prompt_hint",
               signed_in ? _("Or type its lot code and press Enter, or choose a lot below.")
                         : _("Or type your name and press Enter."));
    gtk_widget_set_visible(widget("waiting_box"), signed_in);
    gtk_widget_set_vexpand(widget("prompt_box"), !signed_in);
    gtk_widget_set_visible(widget("demo_badge"), !signed_in);
    gtk_widget_set_visible(widget("demo_trays"), signed_in);
    gtk_widget_set_sensitive(widget("sign_out"), TRUE);
    gtk_stack_set_visible_child_name(widget("inspect"), "start_page");
    window_set_state(prompt);
    if (window_shows("inspect"))
        start_view_focus();
}

void start_view_sign_in(const char *name)
{
    record_set_text(station.operator_name, sizeof station.operator_name, name);
    show_operator();
    if (!session.active)
        start_view_show();
}

static void on_sign_out(void)
{
    *station.operator_name = '\0';
    lot_session_leave();
    window_show_view("inspect");
}

static void on_chosen(void)
{
    const int row = list_cursor("waiting");
    window_notice(NULL);
    if (row >= 0)
        lot_session_open(&(LotRequest){.delivery = g_array_index(waiting, Lot, row).delivery}, 0);
}

void start_view_keep_label(const Label *label)
{
    refused = *label;
}

static void on_new_delivery(void)
{
    const Label label = refused;
    window_notice(NULL);
    receipt_view_show(&label, NULL);
}

static void on_demo_badge(void)
{
    start_view_sign_in("Demo");
}

static void on_demo_tray(GtkButton *button G_GNUC_UNUSED, const char *label)
{
    scans_take(&(Scan){.text = label});
}

void start_view_connect(void)
{
    static const ListColumn columns[] = {
        {N_("Lot"), 14},   {N_("Delivery"), 7},  {N_("Status"), 20},
        {N_("Part"), 22},  {N_("Quantity"), 9},  {N_("Supplier"), 16},
        {N_("Order"), 12}, {N_("Received"), 10}, {0}};
    list_make("waiting", columns);
    widget_on("waiting", "row-activated", on_chosen);
    widget_on("new_delivery", "clicked", on_new_delivery);
    widget_on("sign_out", "clicked", on_sign_out);
    widget_on("demo_badge", "clicked", on_demo_badge);
    gtk_widget_set_visible(widget("demo"), station.demo != NULL);
    for (guint row = 0; station.demo && row < station.demo->rows->len; row++) {
        if (!*table_text(station.demo, row, DEMO_TITLE))
            continue;
        GtkWidget *button = gtk_button_new_with_label(_(table_text(station.demo, row, DEMO_TITLE)));
        g_signal_connect(button, "clicked", G_CALLBACK(on_demo_tray),
                         (void *)table_text(station.demo, row, DEMO_LABEL));
        gtk_container_add(widget("demo_trays"), button);
        gtk_widget_show(button);
    }
}

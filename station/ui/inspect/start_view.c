#include "station/ui/inspect/start_view.h"

#include "station/ui/app.h"
#include "station/ui/inspect/lot_session.h"
#include "station/ui/inspect/receipt_view.h"
#include "station/ui/jobs.h"
#include "station/ui/list_view.h"
#include "station/ui/lot_format.h"
#include "station/ui/notice.h"
#include "station/ui/sim_demo.h"
#include "station/ui/widgets.h"
#include "station/ui/window.h"

#define MAX_LOTS_LISTED 200

static GArray *waiting_lots; /* The Lot of each row. */
static Label refused_label;  /* The label that was refused last. It is zeroed if there is none. */

typedef struct {
    GArray *lots;
} ListJob;

static bool load_waiting_lots(void *user, GError **error)
{
    ListJob *job = user;
    job->lots = store_search_lots(app.job_store, NULL, MAX_LOTS_LISTED, error);
    return job->lots != NULL;
}

static void add_row(GtkListStore *rows, const Lot *lot)
{
    g_autofree char *quantity = g_strdup_printf("%u", lot->quantity);
    g_autofree char *status = lot_format_progress(lot), *delivery = lot_format_delivery(lot);
    list_rows_add(rows, lot_row_colour(lot),
                  (const char *[]){lot->code, delivery, status, lot->part, quantity, lot->supplier,
                                   lot->order, lot->received, NULL});
}

static void show_waiting_lots(void *user, const GError *error)
{
    const ListJob *job = user;
    if (error) {
        notice_error(error->message);
        return;
    }
    g_clear_pointer(&waiting_lots, g_array_unref);
    waiting_lots = job->lots;
    GtkListStore *rows = list_rows_new();
    for (guint i = 0; i < waiting_lots->len; i++)
        add_row(rows, &g_array_index(waiting_lots, Lot, i));
    list_view_show("waiting_lots", rows, 0);
    if (gtk_widget_get_mapped(widget("waiting_lots")) && window_card() == CARD_NONE)
        widget_focus("waiting_lots");
}

void start_view_enter(void)
{
    if (window_card() == CARD_NONE)
        window_clear_focus();
    if (app_is_signed_in())
        job_start(QUEUE_DATABASE, load_waiting_lots, show_waiting_lots, g_new0(ListJob, 1));
}

static void show_operator(void)
{
    g_autofree char *text = g_strdup_printf("F12  %s", app.operator_name);
    widget_set_text("operator", text);
    widget_set_visible("sign_out", app_is_signed_in());
}

void start_view_show(void)
{
    const bool signed_in = app_is_signed_in();
    const char *prompt = signed_in ? _("Scan a tray") : _("Scan your badge");
    refused_label = (Label){0};
    show_operator();
    widget_set_text("prompt", prompt);
    widget_set_text("prompt_hint",
                    signed_in ? _("Or type its lot code and press Enter, or choose a lot below.")
                              : _("Or type your name and press Enter."));
    widget_set_visible("waiting_box", signed_in);
    gtk_widget_set_vexpand(widget("prompt_box"), !signed_in);
    widget_set_enabled("sign_out", true);
    sim_demo_refresh();
    window_set_page(PAGE_START);
    window_set_status(VIEW_INSPECT, prompt);
    if (window_shows_view(VIEW_INSPECT))
        start_view_enter();
}

void start_view_sign_in(const char *name)
{
    record_set_text(app.operator_name, sizeof app.operator_name, name);
    show_operator();
    if (!session.active)
        start_view_show();
}

static void on_sign_out(void)
{
    *app.operator_name = '\0';
    lot_session_leave();
    window_show_view(VIEW_INSPECT);
}

static void on_lot_chosen(void)
{
    const int row = list_view_cursor("waiting_lots");
    notice_clear();
    if (row >= 0)
        lot_session_open(&(LotRequest){.delivery = g_array_index(waiting_lots, Lot, row).delivery},
                         0);
}

void start_view_keep_label(const Label *label)
{
    refused_label = *label;
}

static void on_new_delivery(void)
{
    /* Opening the form clears `refused_label`, so the form gets a copy. */
    const Label label = refused_label;
    notice_clear();
    receipt_view_show_new(&label, NULL);
}

void start_view_init(void)
{
    static const ListColumn columns[] = {
        {N_("Lot"), 14},   {N_("Delivery"), 8},  {N_("Status"), 31},
        {N_("Part"), 22},  {N_("Quantity"), 9},  {N_("Supplier"), 16},
        {N_("Order"), 12}, {N_("Received"), 10}, {0}};
    list_view_init("waiting_lots", columns);
    widget_connect("waiting_lots", "row-activated", on_lot_chosen);
    widget_connect("new_delivery", "clicked", on_new_delivery);
    widget_connect("sign_out", "clicked", on_sign_out);
}

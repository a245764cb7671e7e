/* Finds the delivery that a tray's label means while no lot is being inspected. It asks wherever
 * the label leaves a doubt, since a lot code may come again. */
#include "station/ui/inspect/inspect.h"
#include "station/ui/lot_format.h"
#include "station/ui/qa/qa_views.h"

#define MOST_OFFERED 100

/* What the card is asking about. */
static Label asked;
static GArray *offered; /* of Lot */
static bool new_comes_last;

static void open_delivery(const Label *label, const Lot *lot)
{
    g_autoptr(GError) error = NULL;
    if (tray_admit(label, lot, NULL, &error)) {
        lot_session_open(&(LotRequest){.delivery = lot->delivery}, 0);
        return;
    }
    g_autofree char *cause = language_sentence(error->message);
    g_autofree char *text =
        g_strjoin(" ", cause, _("If these goods are a new delivery, press F5."), NULL);
    start_view_keep_label(label);
    window_refuse(error->domain != STORE_ERROR ? text : cause);
}

static void add_delivery(GtkListStore *rows, const char *answer, const Lot *lot)
{
    g_autofree char *receipt = lot_format_receipt(lot), *standing = lot_format_standing(lot);
    g_autofree char *explanation = g_strdup_printf("%s; %s", receipt, standing);
    choice_card_add(rows, answer, explanation);
}

static void add_new_delivery(GtkListStore *rows)
{
    choice_card_add(rows, _("These goods are a new delivery"),
                    _("Enter its receipt, and inspect it."));
}

static void on_waiting_chosen(int row)
{
    if ((guint)row < offered->len)
        open_delivery(&asked, &g_array_index(offered, Lot, row));
    else
        receipt_view_show(&asked, &g_array_index(offered, Lot, 0));
}

static void ask_which(void)
{
    GtkListStore *rows = list_new();
    for (guint i = 0; i < offered->len; i++) {
        g_autofree char *heading = lot_format_heading(&g_array_index(offered, Lot, i));
        add_delivery(rows, heading, &g_array_index(offered, Lot, i));
    }
    add_new_delivery(rows);
    choice_card_ask(_("Which delivery is this?"),
                    *asked.lot ? _("More than one delivery has this lot code. Compare the "
                                   "delivery note, and choose with Up and Down.")
                               : _("The label has no lot code. These deliveries wait. Compare the "
                                   "delivery note, and choose with Up and Down."),
                    rows, on_waiting_chosen);
}

static void add_record(GtkListStore *rows, const Lot *lot)
{
    g_autofree char *answer =
        g_strdup_printf(_("Show the record of delivery %lld: %u of %s from %s"),
                        (long long)lot->delivery, lot->quantity, lot->part, lot->supplier);
    add_delivery(rows, answer, lot);
}

void arrival_ask_whether_other_goods(const Lot *earlier, Chosen chosen)
{
    GtkListStore *rows = list_new();
    g_autofree char *text = g_strdup_printf(
        _("Delivery %lld of the same lot code, part and supplier is %s, and QA has not yet decided "
          "on it. Its goods must not be inspected again as a new delivery."),
        (long long)earlier->delivery, _(standing_names[lot_standing(earlier)]));
    add_record(rows, earlier);
    choice_card_add(rows, _("These goods are a new delivery"),
                    _("I have compared the delivery note. Start the inspection."));
    choice_card_ask(_("Are these other goods?"), text, rows, chosen);
}

static void on_closed_chosen(int row)
{
    const guint index = new_comes_last ? (guint)row : (guint)row - 1;
    if (index < offered->len)
        lots_view_show_lot(&g_array_index(offered, Lot, index));
    else
        receipt_view_show(&asked, &g_array_index(offered, Lot, 0));
}

/* While a delivery awaits QA's decision, Enter alone must not start another. */
static void ask_whether_new(void)
{
    const Lot *latest = &g_array_index(offered, Lot, 0);
    GtkListStore *rows = list_new();
    new_comes_last = false;
    for (guint i = 0; i < offered->len; i++)
        new_comes_last |= lot_awaits_decision(&g_array_index(offered, Lot, i));
    if (!new_comes_last)
        add_new_delivery(rows);
    for (guint i = 0; i < offered->len; i++)
        add_record(rows, &g_array_index(offered, Lot, i));
    if (new_comes_last)
        add_new_delivery(rows);
    g_autofree char *closed = lot_format_closed(latest), *holds = lot_format_holds(latest);
    g_autofree char *text = g_strjoin(
        "\n", closed,
        _("Nothing has been tested now. Goods that came later need their own inspection."), holds,
        NULL);
    choice_card_ask(_("Is this a new delivery?"), text, rows, on_closed_chosen);
}

/* The delivery under way comes first, and then the one that has waited longest. */
static int in_order_of_work(const void *a, const void *b)
{
    const Lot *left = a, *right = b;
    const int by_status = (right->status == LOT_OPEN) - (left->status == LOT_OPEN);
    const int by_day = g_strcmp0(left->first_received, right->first_received);
    if (by_status || by_day)
        return by_status ? by_status : by_day;
    return (left->delivery > right->delivery) - (left->delivery < right->delivery);
}

static void offer(GArray *deliveries)
{
    if (offered)
        g_array_unref(offered);
    offered = g_array_ref(deliveries);
    g_array_set_size(offered, MIN(offered->len, MOST_OFFERED));
}

/* Without a lot code, only the order's number ties a label to one delivery. */
static bool is_named(const Label *label, const Lot *lot)
{
    return *label->lot || tray_has_order(label, lot);
}

/* One order may come in several deliveries, and a receipt need not name its order. So this adds the
 * waiting deliveries with no order number that fit the rest of the label. It shortens `all`. */
static void add_without_order(const Label *label, GArray *all, GArray *waiting)
{
    Label rest = *label;
    *rest.order = '\0';
    tray_narrow(&rest, all);
    for (guint i = 0; i < all->len; i++) {
        const Lot *lot = &g_array_index(all, Lot, i);
        if (lot_is_waiting(lot) && !*lot->order)
            g_array_append_vals(waiting, lot, 1);
    }
}

static void choose(const Label *label, GArray *deliveries)
{
    g_autoptr(GArray) waiting = g_array_new(FALSE, FALSE, sizeof(Lot)),
                      closed = g_array_new(FALSE, FALSE, sizeof(Lot));
    g_autoptr(GArray) all = g_array_copy(deliveries);
    tray_narrow(label, deliveries);
    for (guint i = 0; i < deliveries->len; i++) {
        const Lot *lot = &g_array_index(deliveries, Lot, i);
        if (lot_is_waiting(lot) || lot_session_is_to_screen(lot))
            g_array_append_vals(waiting, lot, 1);
        else if (is_named(label, lot))
            g_array_append_vals(closed, lot, 1);
    }
    const bool certain = waiting->len == 1 && is_named(label, &g_array_index(waiting, Lot, 0));
    if (waiting->len == 0)
        add_without_order(label, all, waiting);
    g_array_sort(waiting, in_order_of_work);
    g_autoptr(GError) error = NULL;
    asked = *label;
    if (certain) {
        open_delivery(label, &g_array_index(waiting, Lot, 0));
    } else if (waiting->len > 0) {
        offer(waiting);
        ask_which();
    } else if (closed->len == 0) {
        receipt_view_show(label, NULL);
    } else if (*label->written &&
               !tray_admit(label, &g_array_index(closed, Lot, 0), NULL, &error)) {
        window_refuse(error->message);
    } else {
        offer(closed);
        ask_whether_new();
    }
}

void arrival_take(const Label *label)
{
    const bool fragment = !*label->lot && (label->one_field || (!*label->part && !*label->order));
    if (fragment && receipt_view_fill(label))
        return;
    lot_session_leave();
    g_autoptr(GError) error = NULL;
    if (fragment) {
        window_refuse(_("that barcode holds no lot code; scan the one marked 1T or (10)"));
        return;
    }
    const Filter by_code = {.lot = label->lot},
                 by_part = {.part = *label->part ? label->part : NULL};
    g_autoptr(GArray) deliveries =
        store_list_deliveries(station.lookup, *label->lot ? &by_code : &by_part, &error);
    if (deliveries)
        choose(label, deliveries);
    else
        window_refuse(error->message);
}

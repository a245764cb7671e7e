#include "station/ui/inspect/delivery_choice.h"

#include "station/ui/app.h"
#include "station/ui/inspect/lot_session.h"
#include "station/ui/inspect/receipt_view.h"
#include "station/ui/inspect/start_view.h"
#include "station/ui/inspect/tray_check.h"
#include "station/ui/list_view.h"
#include "station/ui/lot_format.h"
#include "station/ui/notice.h"
#include "station/ui/qa/lots_view.h"

#define MAX_DELIVERIES_OFFERED 100

/* The question that the card is asking. */
static Label scanned_label;
static GArray *offered_lots;
static bool new_delivery_is_first; /* Otherwise that answer comes after the offered lots. */

static const Lot *lot_at(const GArray *lots, guint index)
{
    return &g_array_index(lots, Lot, index);
}

static void open_delivery(const Label *label, const Lot *lot)
{
    g_autoptr(GError) error = NULL;
    if (tray_check_label(label, lot, NULL, &error)) {
        lot_session_open(&(LotRequest){.delivery = lot->delivery}, 0);
        return;
    }
    g_autofree char *cause = language_sentence(error->message);
    g_autofree char *text =
        g_strjoin(" ", cause, _("If these goods are a new delivery, press F5."), NULL);
    start_view_keep_label(label);
    notice_error(error->domain == STORE_ERROR ? cause : text);
}

static void add_delivery_row(GtkListStore *rows, const char *answer, const Lot *lot)
{
    g_autofree char *receipt = lot_format_receipt(lot), *progress = lot_format_progress(lot);
    g_autofree char *explanation = g_strdup_printf("%s; %s", receipt, progress);
    choice_card_add(rows, answer, explanation);
}

static void add_new_delivery_row(GtkListStore *rows)
{
    choice_card_add(rows, _("These goods are a new delivery"),
                    _("Enter its receipt, and inspect it."));
}

static void add_record_row(GtkListStore *rows, const Lot *lot)
{
    g_autofree char *answer =
        g_strdup_printf(_("Show the record of delivery %lld: %u of %s from %s"),
                        (long long)lot->delivery, lot->quantity, lot->part, lot->supplier);
    add_delivery_row(rows, answer, lot);
}

static void start_question(const Label *label, GArray *lots)
{
    scanned_label = *label;
    g_clear_pointer(&offered_lots, g_array_unref);
    offered_lots = g_array_ref(lots);
    g_array_set_size(offered_lots, MIN(lots->len, MAX_DELIVERIES_OFFERED));
    new_delivery_is_first = false;
}

/* Returns the lot in that row of the card, or NULL if the row is the new delivery. */
static const Lot *offered_lot_in_row(int row)
{
    const int index = new_delivery_is_first ? row - 1 : row;
    if (index < 0 || (guint)index >= offered_lots->len)
        return NULL;
    return lot_at(offered_lots, index);
}

static void on_waiting_delivery_chosen(int row)
{
    const Lot *lot = offered_lot_in_row(row);
    if (lot)
        open_delivery(&scanned_label, lot);
    else
        receipt_view_show_new(&scanned_label, lot_at(offered_lots, 0));
}

static void ask_which_delivery(const Label *label, GArray *waiting)
{
    GtkListStore *rows = list_rows_new();
    start_question(label, waiting);
    for (guint i = 0; i < offered_lots->len; i++) {
        g_autofree char *heading = lot_format_heading(lot_at(offered_lots, i));
        add_delivery_row(rows, heading, lot_at(offered_lots, i));
    }
    add_new_delivery_row(rows);
    const char *text = *label->lot
                           ? _("More than one delivery has this lot code. Compare the delivery "
                               "note, and choose with Up and Down.")
                           : _("The label has no lot code. These deliveries wait for inspection. "
                               "Compare the delivery note, and choose with Up and Down.");
    choice_card_ask(_("Which delivery is this?"), text, rows, on_waiting_delivery_chosen);
}

void delivery_choice_ask_other_goods(const Lot *earlier, ChoiceHandler handler)
{
    GtkListStore *rows = list_rows_new();
    g_autofree char *text = g_strdup_printf(
        _("Delivery %lld of the same lot code, part and supplier is %s, and QA has not decided on "
          "it yet. Do not inspect the same goods again as a new delivery."),
        (long long)earlier->delivery, _(standing_names[lot_standing(earlier)]));
    add_record_row(rows, earlier);
    choice_card_add(rows, _("These goods are a new delivery"),
                    _("I have compared the delivery note. Start the inspection."));
    choice_card_ask(_("Are these other goods?"), text, rows, handler);
}

static void on_closed_delivery_chosen(int row)
{
    const Lot *lot = offered_lot_in_row(row);
    if (lot)
        lots_view_show_lot(lot);
    else
        receipt_view_show_new(&scanned_label, lot_at(offered_lots, 0));
}

static bool any_awaits_decision(const GArray *lots)
{
    for (guint i = 0; i < lots->len; i++) {
        if (lot_awaits_decision(lot_at(lots, i)))
            return true;
    }
    return false;
}

static void ask_whether_new(const Label *label, GArray *closed)
{
    GtkListStore *rows = list_rows_new();
    start_question(label, closed);
    /* While a delivery waits for QA's decision, Enter alone must not start another one. */
    new_delivery_is_first = !any_awaits_decision(offered_lots);
    if (new_delivery_is_first)
        add_new_delivery_row(rows);
    for (guint i = 0; i < offered_lots->len; i++)
        add_record_row(rows, lot_at(offered_lots, i));
    if (!new_delivery_is_first)
        add_new_delivery_row(rows);
    const Lot *latest = lot_at(offered_lots, 0);
    g_autofree char *status = lot_format_closed(latest), *holds = lot_format_holds(latest);
    g_autofree char *text = g_strjoin(
        "\n", status,
        _("Nothing has been tested now. Goods that came later need their own inspection."), holds,
        NULL);
    choice_card_ask(_("Is this a new delivery?"), text, rows, on_closed_delivery_chosen);
}

/* A delivery whose inspection has started comes first, and then the one that has waited longest. */
static int compare_urgency(const void *a, const void *b)
{
    const Lot *left = a, *right = b;
    const bool left_open = left->status == LOT_OPEN, right_open = right->status == LOT_OPEN;
    if (left_open != right_open)
        return left_open ? -1 : 1;
    const int by_day = g_strcmp0(left->first_received, right->first_received);
    if (by_day != 0 || left->delivery == right->delivery)
        return by_day;
    return left->delivery < right->delivery ? -1 : 1;
}

/* Without a lot code, only the order number ties a label to one delivery. */
static bool label_identifies(const Label *label, const Lot *lot)
{
    return *label->lot || tray_label_has_order(label, lot);
}

/* One order may come in several deliveries, and a receipt need not give its order number. So this
 * adds the waiting deliveries that have no order number and fit the rest of the label. */
static void add_deliveries_without_order(const Label *label, GArray *deliveries, GArray *waiting)
{
    Label without_order = *label;
    *without_order.order = '\0';
    g_autoptr(GArray) matches = g_array_copy(deliveries);
    tray_keep_best_matches(&without_order, matches);
    for (guint i = 0; i < matches->len; i++) {
        const Lot *lot = lot_at(matches, i);
        if (lot_is_waiting(lot) && !*lot->order)
            g_array_append_vals(waiting, lot, 1);
    }
}

static void choose_among_closed(const Label *label, GArray *closed)
{
    g_autoptr(GError) error = NULL;
    /* If the label's lot code had to be guessed, the guess must fit the delivery. */
    if (*label->written && !tray_check_label(label, lot_at(closed, 0), NULL, &error))
        notice_error(error->message);
    else
        ask_whether_new(label, closed);
}

static void choose_delivery(const Label *label, GArray *deliveries)
{
    g_autoptr(GArray) waiting = g_array_new(FALSE, FALSE, sizeof(Lot));
    g_autoptr(GArray) closed = g_array_new(FALSE, FALSE, sizeof(Lot));
    g_autoptr(GArray) matches = g_array_copy(deliveries);
    tray_keep_best_matches(label, matches);
    for (guint i = 0; i < matches->len; i++) {
        const Lot *lot = lot_at(matches, i);
        if (lot_is_waiting(lot) || lot_session_will_screen(lot))
            g_array_append_vals(waiting, lot, 1);
        else if (label_identifies(label, lot))
            g_array_append_vals(closed, lot, 1);
    }
    if (waiting->len == 1 && label_identifies(label, lot_at(waiting, 0))) {
        open_delivery(label, lot_at(waiting, 0));
        return;
    }
    if (waiting->len == 0)
        add_deliveries_without_order(label, deliveries, waiting);
    g_array_sort(waiting, compare_urgency);
    if (waiting->len > 0)
        ask_which_delivery(label, waiting);
    else if (closed->len > 0)
        choose_among_closed(label, closed);
    else
        receipt_view_show_new(label, NULL);
}

/* Returns whether this is one barcode of a label that has several, and not the one with the lot. */
static bool is_partial_label(const Label *label)
{
    if (*label->lot)
        return false;
    return label->one_field || (!*label->part && !*label->order);
}

void delivery_choice_handle_label(const Label *label)
{
    if (is_partial_label(label) && receipt_view_take_label(label))
        return;
    lot_session_leave();
    if (is_partial_label(label)) {
        notice_error(_("that barcode has no lot code; scan the one that is marked 1T or (10)"));
        return;
    }
    Filter filter = {0};
    if (*label->lot)
        filter.lot = label->lot;
    else if (*label->part)
        filter.part = label->part;
    g_autoptr(GError) error = NULL;
    g_autoptr(GArray) deliveries = store_list_deliveries(app.main_store, &filter, &error);
    if (deliveries)
        choose_delivery(label, deliveries);
    else
        notice_error(error->message);
}

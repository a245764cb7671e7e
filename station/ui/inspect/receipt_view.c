/* The receipt form. It takes a delivery that has no receipt, or amends one before its first test.
 */
#include "station/ui/inspect/inspect.h"
#include "station/ui/lot_format.h"
#include "station/ui/qa/qa_views.h"

static Lot amended; /* Its id is 0 while the form is for a new delivery. */
static char shown_code[RECORD_TEXT];

static bool is_showing(void)
{
    return gtk_widget_get_mapped(widget("receipt_page"));
}

static const Part *chosen_part(void)
{
    const int index = gtk_combo_box_get_active(widget("receipt_part"));
    return index < 0 ? NULL : &g_array_index(station.parts, Part, index);
}

static void choose_part(const Part *part)
{
    gtk_combo_box_set_active(widget("receipt_part"),
                             part ? (int)(part - (const Part *)station.parts->data) : -1);
}

void receipt_view_focus(void)
{
    if (!*gtk_entry_get_text(widget("receipt_lot")))
        gtk_widget_grab_focus(widget("receipt_lot"));
    else
        gtk_widget_grab_focus(widget(chosen_part() ? "receipt_quantity" : "receipt_part"));
}

static void add_note(GString *notes, const char *format, ...) G_GNUC_PRINTF(2, 3);
static void add_note(GString *notes, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_string_append_vprintf(g_string_append_c(notes, '\n'), format, arguments);
    va_end(arguments);
}

static void fill(const Label *label)
{
    g_autoptr(GString) notes = g_string_new(label->note);
    const char *unknown =
        *label->part ? (window_part(label->part) ? "" : label->part) : label->number;
    if (*label->part)
        choose_part(window_part(label->part));
    if (*label->supplier)
        supplier_field_set(label->supplier);
    if (*label->order && !amended.id)
        gtk_entry_set_text(widget("receipt_order"), label->order);
    if (!*gtk_entry_get_text(widget("receipt_lot")) && (*label->part || *label->order)) {
        gtk_entry_set_text(widget("receipt_lot"),
                           *label->date_code ? label->date_code : label->order);
        add_note(notes, "%s",
                 _("The label has no lot code. Its date code or order number can serve as one."));
    }
    if (*unknown)
        add_note(notes, _("No part file is for '%s'. Make sure of the part before you choose one."),
                 unknown);
    /* It is not filled in, since a lot taken for one tray would get too small a sample. */
    if (label->quantity)
        add_note(
            notes,
            _("The label counts %u, which may be this tray alone. Enter the whole lot's quantity."),
            label->quantity);
    widget_say("receipt_note", g_strstrip(notes->str));
    receipt_view_focus();
}

/* Shows the form with the figures of `lot`, which is zeroed for a new delivery. */
static void show_form(const Lot *lot, const char *title, const char *hint)
{
    static const char *const fixed[] = {"receipt_lot", "receipt_order", "receipt_delivery_note"};
    const char *const texts[] = {lot->code, lot->order, lot->delivery_note};
    g_autofree char *quantity = lot->id ? g_strdup_printf("%u", lot->quantity) : g_strdup("");
    amended = *lot;
    lot_session_leave();
    for (size_t i = 0; i < G_N_ELEMENTS(fixed); i++) {
        gtk_entry_set_text(widget(fixed[i]), texts[i]);
        gtk_widget_set_sensitive(widget(fixed[i]), !amended.id);
    }
    gtk_entry_set_text(widget("receipt_quantity"), quantity);
    choose_part(window_part(amended.part));
    supplier_field_load();
    supplier_field_set(amended.supplier);
    widget_set("receipt_title", title);
    widget_set("receipt_hint", hint);
    widget_say("receipt_note", NULL);
    gtk_button_set_label(widget("receipt_start"),
                         amended.id ? _("Enter  Amend") : _("Enter  Start the lot"));
    gtk_stack_set_visible_child_name(widget("inspect"), "receipt_page");
    window_set_state(title);
}

void receipt_view_show(const Label *label, const Lot *earlier)
{
    show_form(&(Lot){0}, earlier ? _("New delivery") : _("New lot"),
              _("No receipt is on record for these goods. Up and Down choose the part and the "
                "supplier, and Tab moves on."));
    gtk_entry_set_text(widget("receipt_lot"), label->lot);
    if (earlier && *label->lot) {
        choose_part(window_part(earlier->part));
        supplier_field_set(earlier->supplier);
    }
    fill(label);
    g_strlcpy(shown_code, earlier || label->known ? gtk_entry_get_text(widget("receipt_lot")) : "",
              sizeof shown_code);
}

void receipt_view_amend(const Lot *lot)
{
    g_autofree char *heading = lot_format_heading(lot);
    g_autofree char *hint = g_strdup_printf(
        _("%s. Correct its part, quantity or supplier. It then gets a new plan and a new sample."),
        heading);
    const Lot copy = *lot;
    show_form(&copy, _("Amend the receipt"), hint);
    receipt_view_focus();
}

bool receipt_view_fill(const Label *label)
{
    if (is_showing())
        fill(label);
    return is_showing();
}

bool receipt_view_take_part(const char *text)
{
    const Part *part = is_showing() ? window_part(text) : NULL;
    if (part) {
        choose_part(part);
        receipt_view_focus();
    }
    return part != NULL;
}

static void on_part(void)
{
    gtk_entry_set_placeholder_text(widget("receipt_supplier"),
                                   chosen_part() ? chosen_part()->maker : NULL);
}

/* Returns 0 unless the entry holds a whole number that a lot may have. */
static uint32_t read_quantity(void)
{
    g_autofree char *text = widget_text("receipt_quantity");
    guint64 quantity = 0;
    return g_ascii_string_to_unsigned(text, 10, 1, LOT_MAX_QUANTITY, &quantity, NULL)
               ? (uint32_t)quantity
               : 0;
}

static void submit(const char *supplier, bool is_new)
{
    g_autofree char *code = widget_text("receipt_lot"), *order = widget_text("receipt_order"),
                    *note = widget_text("receipt_delivery_note");
    if (amended.id)
        amending_start(&amended,
                       &(Amendment){chosen_part()->name, supplier, read_quantity(), is_new});
    else
        lot_session_open(&(LotRequest){code, chosen_part()->name, supplier,
                                       .quantity = read_quantity(), .new_delivery = true,
                                       .new_supplier = is_new, .order = *order ? order : NULL,
                                       .delivery_note = *note ? note : NULL},
                         0);
}

/* A code that was typed over the scanned one may be that of a delivery which waits already. That is
 * refused once, so that no receipt is entered twice by mistake. */
static bool is_meant_as_new(const char *code, GError **error)
{
    if (amended.id || g_str_equal(code, shown_code))
        return true;
    g_autoptr(GArray) deliveries =
        store_list_deliveries(station.lookup, &(Filter){.lot = code}, error);
    g_strlcpy(shown_code, code, sizeof shown_code);
    for (guint i = 0; deliveries && i < deliveries->len; i++) {
        g_autofree char *words = lot_describe(&g_array_index(deliveries, Lot, i));
        if (lot_is_waiting(&g_array_index(deliveries, Lot, i)))
            return input_error(error,
                               _("lot %s already waits as %s; press Esc and choose it, or press "
                                 "Enter again if these goods are another delivery"),
                               code, words);
    }
    return deliveries != NULL;
}

static bool check_optional(const char *id, const char *what, GError **error)
{
    g_autofree char *text = widget_text(id);
    return !*text || record_check_text(what, text, RECORD_TEXT, error);
}

static bool check_form(GError **error)
{
    g_autofree char *code = widget_text("receipt_lot");
    return record_check_text(_("lot code"), code, RECORD_TEXT, error) &&
           check_optional("receipt_supplier", _("supplier"), error) &&
           check_optional("receipt_order", _("order number"), error) &&
           check_optional("receipt_delivery_note", _("delivery note's number"), error) &&
           (chosen_part() || input_error(error, "%s", _("choose the part"))) &&
           (read_quantity() ||
            input_error(error, "%s", _("the quantity must be a whole number from 1"))) &&
           is_meant_as_new(code, error);
}

static void on_start(void)
{
    g_autoptr(GError) error = NULL;
    window_notice(NULL);
    receipt_view_focus();
    if (check_form(&error))
        supplier_field_settle(chosen_part()->maker, submit);
    else
        window_refuse(error->message);
}

static void on_cancel(void)
{
    window_notice(NULL);
    start_view_show();
    if (amended.id && amended.status == LOT_OPEN && *station.operator_name)
        lot_session_open(&(LotRequest){.delivery = amended.delivery}, 0);
}

void receipt_view_connect(void)
{
    static const char *const starters[] = {"receipt_quantity", "receipt_supplier", "receipt_order",
                                           "receipt_delivery_note"};
    for (guint i = 0; i < station.parts->len; i++)
        gtk_combo_box_text_append_text(widget("receipt_part"),
                                       g_array_index(station.parts, Part, i).name);
    for (size_t i = 0; i < G_N_ELEMENTS(starters); i++)
        widget_on(starters[i], "activate", on_start);
    supplier_field_connect();
    widget_on("receipt_part", "changed", on_part);
    widget_on("receipt_lot", "activate", receipt_view_focus);
    widget_on("receipt_start", "clicked", on_start);
    widget_on("receipt_cancel", "clicked", on_cancel);
}

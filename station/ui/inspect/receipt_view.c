#include "station/ui/inspect/receipt_view.h"

#include "station/ui/app.h"
#include "station/ui/inspect/lot_session.h"
#include "station/ui/inspect/receipt_amend.h"
#include "station/ui/inspect/start_view.h"
#include "station/ui/inspect/supplier_field.h"
#include "station/ui/lot_format.h"
#include "station/ui/notice.h"
#include "station/ui/widgets.h"
#include "station/ui/window.h"

static Lot amended_lot; /* Its id is 0 while the form is for a new delivery. */
/* The operator has already seen which deliveries have this lot code. */
static char confirmed_code[RECORD_TEXT];

static bool is_amending(void)
{
    return amended_lot.id != 0;
}

static const char *lot_code_text(void)
{
    return gtk_entry_get_text(widget("receipt_lot"));
}

static const Part *chosen_part(void)
{
    const char *name = gtk_combo_box_get_active_id(widget("receipt_part"));
    return name ? app_find_part(name) : NULL;
}

/* An unknown name leaves no part chosen. */
static void choose_part(const char *name)
{
    const Part *part = app_find_part(name);
    gtk_combo_box_set_active_id(widget("receipt_part"), part ? part->name : NULL);
}

void receipt_view_focus(void)
{
    if (!*lot_code_text())
        widget_focus("receipt_lot");
    else if (!chosen_part())
        widget_focus("receipt_part");
    else
        widget_focus("receipt_quantity");
}

static void add_note(GString *notes, const char *format, ...) G_GNUC_PRINTF(2, 3);
static void add_note(GString *notes, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_string_append_vprintf(g_string_append_c(notes, '\n'), format, arguments);
    va_end(arguments);
}

/* Returns the label's part number if no part file has it, or else "". */
static const char *unknown_part_number(const Label *label)
{
    if (!*label->part)
        return label->number;
    return app_find_part(label->part) ? "" : label->part;
}

static void fill_from_label(const Label *label)
{
    g_autoptr(GString) notes = g_string_new(label->note);
    if (*label->part)
        choose_part(label->part);
    if (*label->supplier)
        supplier_field_set(label->supplier);
    if (*label->order && !is_amending())
        gtk_entry_set_text(widget("receipt_order"), label->order);
    if (!*lot_code_text() && (*label->part || *label->order)) {
        gtk_entry_set_text(widget("receipt_lot"),
                           *label->date_code ? label->date_code : label->order);
        add_note(
            notes, "%s",
            _("The label has no lot code. You can use its date code or order number instead."));
    }
    const char *unknown = unknown_part_number(label);
    if (*unknown)
        add_note(notes, _("There is no part file for '%s'. Check the part before you choose one."),
                 unknown);
    /* The quantity is not filled in. If it were only one tray's, the sample would be too small. */
    if (label->quantity)
        add_note(notes,
                 _("The quantity on the label is %u, which may be for this tray only. Enter "
                   "the quantity of the whole lot."),
                 label->quantity);
    widget_show_text("receipt_note", g_strstrip(notes->str));
    receipt_view_focus();
}

/* Fills in a field that cannot be amended. */
static void set_fixed_field(const char *id, const char *text)
{
    gtk_entry_set_text(widget(id), text);
    widget_set_enabled(id, !is_amending());
}

/* Shows the form with the figures of `lot`, which is zeroed for a new delivery. */
static void show_form(const Lot *lot, const char *title, const char *hint)
{
    amended_lot = *lot;
    lot_session_leave();
    g_autofree char *quantity = g_strdup_printf("%u", amended_lot.quantity);
    set_fixed_field("receipt_lot", amended_lot.code);
    set_fixed_field("receipt_order", amended_lot.order);
    set_fixed_field("receipt_delivery_note", amended_lot.delivery_note);
    gtk_entry_set_text(widget("receipt_quantity"), is_amending() ? quantity : "");
    choose_part(amended_lot.part);
    supplier_field_reload();
    supplier_field_set(amended_lot.supplier);
    widget_set_text("receipt_title", title);
    widget_set_text("receipt_hint", hint);
    widget_show_text("receipt_note", NULL);
    widget_set_button_text("receipt_submit",
                           is_amending() ? _("Enter  Amend") : _("Enter  Start the lot"));
    window_set_page(PAGE_RECEIPT);
    window_set_status(VIEW_INSPECT, title);
}

void receipt_view_show_new(const Label *label, const Lot *earlier)
{
    show_form(&(Lot){0}, earlier ? _("New delivery") : _("New lot"),
              _("These goods have no receipt on record. Choose the part and the supplier with Up "
                "and Down. Tab moves to the next field."));
    gtk_entry_set_text(widget("receipt_lot"), label->lot);
    if (earlier && *label->lot) {
        choose_part(earlier->part);
        supplier_field_set(earlier->supplier);
    }
    fill_from_label(label);
    g_strlcpy(confirmed_code, earlier || label->known ? lot_code_text() : "",
              sizeof confirmed_code);
}

void receipt_view_show_amend(const Lot *lot)
{
    g_autofree char *heading = lot_format_heading(lot);
    g_autofree char *hint = g_strdup_printf(
        _("%s. Correct its part, quantity or supplier. It then gets a new plan and a new sample."),
        heading);
    show_form(lot, _("Amend the receipt"), hint);
    receipt_view_focus();
}

bool receipt_view_take_label(const Label *label)
{
    if (!window_shows_page(PAGE_RECEIPT))
        return false;
    fill_from_label(label);
    return true;
}

bool receipt_view_take_part(const char *text)
{
    if (!window_shows_page(PAGE_RECEIPT) || !app_find_part(text))
        return false;
    choose_part(text);
    receipt_view_focus();
    return true;
}

bool receipt_view_has_lot_code(const char *code)
{
    return window_shows_page(PAGE_RECEIPT) && g_str_equal(code, lot_code_text());
}

bool receipt_view_entry_takes_scans(const GtkEntry *entry)
{
    return entry == widget("receipt_order") || entry == widget("receipt_delivery_note");
}

static void on_part_changed(void)
{
    const Part *part = chosen_part();
    gtk_entry_set_placeholder_text(widget("receipt_supplier"), part ? part->maker : NULL);
}

/* Returns the quantity, or 0 unless the field holds a whole number that a lot may have. */
static uint32_t read_quantity(void)
{
    g_autofree char *text = widget_entry_text("receipt_quantity");
    guint64 quantity = 0;
    if (!g_ascii_string_to_unsigned(text, 10, 1, LOT_MAX_QUANTITY, &quantity, NULL))
        return 0;
    return (uint32_t)quantity;
}

static void store_receipt(const char *supplier, bool is_new_supplier)
{
    if (is_amending()) {
        const Amendment amendment = {.part = chosen_part()->name,
                                     .supplier = supplier,
                                     .quantity = read_quantity(),
                                     .new_supplier = is_new_supplier};
        receipt_amend_start(&amended_lot, &amendment);
        return;
    }
    g_autofree char *code = widget_entry_text("receipt_lot");
    g_autofree char *order = widget_entry_text("receipt_order");
    g_autofree char *note = widget_entry_text("receipt_delivery_note");
    const LotRequest request = {.code = code,
                                .part = chosen_part()->name,
                                .supplier = supplier,
                                .quantity = read_quantity(),
                                .new_delivery = true,
                                .new_supplier = is_new_supplier,
                                .order = *order ? order : NULL,
                                .delivery_note = *note ? note : NULL};
    lot_session_open(&request, 0);
}

/* The operator may have typed the code of a delivery that already waits. Such a code is refused
 * once, so that no receipt is entered twice by mistake. */
static bool check_not_entered_twice(const char *code, GError **error)
{
    if (is_amending() || g_str_equal(code, confirmed_code))
        return true;
    g_autoptr(GArray) deliveries =
        store_list_deliveries(app.main_store, &(Filter){.lot = code}, error);
    if (!deliveries)
        return false;
    g_strlcpy(confirmed_code, code, sizeof confirmed_code);
    for (guint i = 0; i < deliveries->len; i++) {
        const Lot *lot = &g_array_index(deliveries, Lot, i);
        if (!lot_is_waiting(lot))
            continue;
        g_autofree char *description = lot_describe(lot);
        return input_error(error,
                           _("lot %s is already waiting as %s; press Esc and choose it, or press "
                             "Enter again if these goods are another delivery"),
                           code, description);
    }
    return true;
}

static bool check_optional_field(const char *id, const char *name, GError **error)
{
    g_autofree char *text = widget_entry_text(id);
    return !*text || record_check_text(name, text, RECORD_TEXT, error);
}

static bool check_form(GError **error)
{
    g_autofree char *code = widget_entry_text("receipt_lot");
    if (!record_check_text(_("lot code"), code, RECORD_TEXT, error) ||
        !check_optional_field("receipt_supplier", _("supplier"), error) ||
        !check_optional_field("receipt_order", _("order number"), error) ||
        !check_optional_field("receipt_delivery_note", _("delivery note number"), error))
        return false;
    if (!chosen_part())
        return input_error(error, "%s", _("choose the part"));
    if (read_quantity() == 0)
        return input_error(error, _("the quantity must be a whole number from 1 to %u"),
                           (unsigned)LOT_MAX_QUANTITY);
    return check_not_entered_twice(code, error);
}

static void on_submit(void)
{
    g_autoptr(GError) error = NULL;
    notice_clear();
    receipt_view_focus();
    if (check_form(&error))
        supplier_field_resolve(chosen_part()->maker, store_receipt);
    else
        notice_error(error->message);
}

static void on_cancel(void)
{
    notice_clear();
    start_view_show();
    if (is_amending() && amended_lot.status == LOT_OPEN && app_is_signed_in())
        lot_session_open(&(LotRequest){.delivery = amended_lot.delivery}, 0);
}

void receipt_view_init(void)
{
    static const char *const submitting_fields[] = {"receipt_quantity", "receipt_supplier",
                                                    "receipt_order", "receipt_delivery_note"};
    for (guint i = 0; i < app.parts->len; i++) {
        const char *name = g_array_index(app.parts, Part, i).name;
        gtk_combo_box_text_append(widget("receipt_part"), name, name);
    }
    for (size_t i = 0; i < G_N_ELEMENTS(submitting_fields); i++)
        widget_connect(submitting_fields[i], "activate", on_submit);
    supplier_field_init();
    widget_connect("receipt_part", "changed", on_part_changed);
    widget_connect("receipt_lot", "activate", receipt_view_focus);
    widget_connect("receipt_submit", "clicked", on_submit);
    widget_connect("receipt_cancel", "clicked", on_cancel);
}

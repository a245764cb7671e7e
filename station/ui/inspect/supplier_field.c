#include "station/ui/inspect/supplier_field.h"

#include "db/store/suppliers.h"
#include "station/ui/app.h"
#include "station/ui/choice_card.h"
#include "station/ui/list_view.h"
#include "station/ui/notice.h"
#include "station/ui/widgets.h"

/* The names that the card offers: suppliers on record, and then one name that may be new. */
static GStrv offered_names;
static SupplierHandler on_resolved;

void supplier_field_reload(void)
{
    g_auto(GStrv) suppliers = app_list_suppliers();
    gtk_combo_box_text_remove_all(widget("receipt_suppliers"));
    for (size_t i = 0; suppliers[i]; i++)
        gtk_combo_box_text_append(widget("receipt_suppliers"), suppliers[i], suppliers[i]);
}

/* Returns false if the name means no supplier of the list. */
static bool choose_from_list(const char *name)
{
    char on_record[RECORD_TEXT] = "";
    if (!*name || !suppliers_find(app.main_store, name, on_record, NULL))
        return false;
    return gtk_combo_box_set_active_id(widget("receipt_suppliers"), on_record);
}

void supplier_field_set(const char *name)
{
    if (!choose_from_list(name))
        gtk_entry_set_text(widget("receipt_supplier"), name);
}

static void on_supplier_chosen(int row)
{
    const bool is_last = offered_names[row + 1] == NULL;
    supplier_field_set(offered_names[row]);
    on_resolved(offered_names[row], is_last);
}

static void ask_which_supplier(const char *text, const GStrv on_record, const char *new_name,
                               const char *new_name_explanation)
{
    g_autoptr(GStrvBuilder) names = g_strv_builder_new();
    GtkListStore *rows = list_rows_new();
    for (size_t i = 0; on_record[i]; i++) {
        if (g_str_equal(on_record[i], new_name))
            continue;
        g_strv_builder_add(names, on_record[i]);
        choice_card_add(rows, on_record[i], _("This supplier is on record."));
    }
    g_strv_builder_add(names, new_name);
    choice_card_add(rows, new_name, new_name_explanation);
    g_strfreev(offered_names);
    offered_names = g_strv_builder_end(names);
    choice_card_ask(_("Which supplier is this?"), text, rows, on_supplier_chosen);
}

static void resolve_empty_field(const char *maker)
{
    g_auto(GStrv) suppliers = app_list_suppliers();
    const guint count = g_strv_length(suppliers);
    if (count == 0 || (count == 1 && g_str_equal(suppliers[0], maker)))
        on_resolved(maker, false);
    else
        ask_which_supplier(
            _("Choose with Up and Down. For a new supplier, press Esc and type its name."),
            suppliers, maker, _("The goods came directly from the maker of the part."));
}

static bool resolve_name(const char *name, GError **error)
{
    char on_record[RECORD_TEXT];
    if (!suppliers_find(app.main_store, name, on_record, error))
        return false;
    if (*on_record) {
        on_resolved(on_record, false);
        return true;
    }
    g_auto(GStrv) similar = suppliers_list_near(app.main_store, name, error);
    if (!similar)
        return false;
    if (!similar[0]) {
        on_resolved(name, false);
        return true;
    }
    g_autofree char *text =
        g_strdup_printf(_("'%s' is not on record, but a similar name is."), name);
    ask_which_supplier(text, similar, name,
                       _("This is another company. Add it as a new supplier."));
    return true;
}

void supplier_field_resolve(const char *maker, SupplierHandler handler)
{
    g_autofree char *name = widget_entry_text("receipt_supplier");
    g_autoptr(GError) error = NULL;
    on_resolved = handler;
    if (!*name)
        resolve_empty_field(maker);
    else if (!resolve_name(name, &error))
        notice_error(error->message);
}

static gboolean on_key(GtkWidget *entry G_GNUC_UNUSED, const GdkEventKey *event)
{
    GtkComboBox *list = widget("receipt_suppliers");
    const int step = list_view_arrow_step(event);
    if (step == 0)
        return FALSE;
    const int count = gtk_tree_model_iter_n_children(gtk_combo_box_get_model(list), NULL);
    if (count > 0)
        gtk_combo_box_set_active(list, CLAMP(gtk_combo_box_get_active(list) + step, 0, count - 1));
    return TRUE;
}

/* Makes Tab skip the button of the combo box, so that one Tab leaves the field. */
static void take_focus_from_buttons(GtkWidget *child, void *unused G_GNUC_UNUSED)
{
    if (GTK_IS_BUTTON(child))
        gtk_widget_set_can_focus(child, FALSE);
    else if (GTK_IS_CONTAINER(child))
        gtk_container_forall(GTK_CONTAINER(child), take_focus_from_buttons, NULL);
}

void supplier_field_init(void)
{
    widget_shorten_choices("receipt_suppliers", -1);
    take_focus_from_buttons(widget("receipt_suppliers"), NULL);
    widget_connect("receipt_supplier", "key-press-event", G_CALLBACK(on_key));
}

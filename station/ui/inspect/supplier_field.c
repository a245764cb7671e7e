/* The receipt form's supplier. It is chosen from those on record, so that no other spelling of a
 * name can escape that supplier's history. */
#include "db/store/suppliers.h"
#include "station/ui/inspect/inspect.h"

/* What the card is asking about: suppliers on record, and last a name that is not. */
static GStrv offered;
static SupplierSettled on_settled;

void supplier_field_load(void)
{
    g_auto(GStrv) suppliers = window_suppliers();
    gtk_combo_box_text_remove_all(widget("receipt_suppliers"));
    for (size_t i = 0; suppliers[i]; i++)
        gtk_combo_box_text_append(widget("receipt_suppliers"), suppliers[i], suppliers[i]);
}

void supplier_field_set(const char *name)
{
    char known[RECORD_TEXT] = "";
    if (!*name || !suppliers_find(station.lookup, name, known, NULL) ||
        !gtk_combo_box_set_active_id(widget("receipt_suppliers"), known))
        gtk_entry_set_text(widget("receipt_supplier"), name);
}

static void on_chosen(int row)
{
    supplier_field_set(offered[row]);
    on_settled(offered[row], !offered[row + 1]);
}

static void ask(const char *text, const GStrv known, const char *other, const char *explanation)
{
    g_autoptr(GStrvBuilder) names = g_strv_builder_new();
    GtkListStore *rows = list_new();
    for (size_t i = 0; known[i]; i++) {
        if (g_str_equal(known[i], other))
            continue;
        g_strv_builder_add(names, known[i]);
        choice_card_add(rows, known[i], _("This supplier is on record."));
    }
    g_strv_builder_add(names, other);
    choice_card_add(rows, other, explanation);
    g_strfreev(offered);
    offered = g_strv_builder_end(names);
    choice_card_ask(_("Which supplier is this?"), text, rows, on_chosen);
}

static void settle_empty(const char *maker)
{
    g_auto(GStrv) suppliers = window_suppliers();
    if (!suppliers[0] || (!suppliers[1] && g_str_equal(suppliers[0], maker)))
        on_settled(maker, false);
    else
        ask(_("Choose with Up and Down. For a new supplier, press Esc and type its name."),
            suppliers, maker, _("The goods came straight from the part's maker."));
}

void supplier_field_settle(const char *maker, SupplierSettled settled)
{
    g_autofree char *name = widget_text("receipt_supplier");
    g_autoptr(GError) error = NULL;
    char known[RECORD_TEXT];
    on_settled = settled;
    if (!*name) {
        settle_empty(maker);
        return;
    }
    g_auto(GStrv) near = suppliers_find(station.lookup, name, known, &error)
                             ? suppliers_near(station.lookup, name, &error)
                             : NULL;
    g_autofree char *text =
        g_strdup_printf(_("'%s' is not on record, but is like a name that is."), name);
    if (!near)
        window_refuse(error->message);
    else if (*known || !*near)
        settled(*known ? known : name, false);
    else
        ask(text, near, name, _("This is another company. Add it as a new supplier."));
}

static gboolean on_key(GtkWidget *entry G_GNUC_UNUSED, const GdkEventKey *event)
{
    GtkComboBox *list = widget("receipt_suppliers");
    const int step = (event->keyval == GDK_KEY_Down) - (event->keyval == GDK_KEY_Up);
    const int count = gtk_tree_model_iter_n_children(gtk_combo_box_get_model(list), NULL);
    if (step && count > 0)
        gtk_combo_box_set_active(list, CLAMP(gtk_combo_box_get_active(list) + step, 0, count - 1));
    return step != 0;
}

/* Tab passes over the list's button, so that the field is one stop. */
static void skip_button(GtkWidget *part, void *unused G_GNUC_UNUSED)
{
    if (GTK_IS_BUTTON(part))
        gtk_widget_set_can_focus(part, FALSE);
    else if (GTK_IS_CONTAINER(part))
        gtk_container_forall(GTK_CONTAINER(part), skip_button, NULL);
}

void supplier_field_connect(void)
{
    g_autoptr(GList) cells = gtk_cell_layout_get_cells(widget("receipt_suppliers"));
    g_object_set(cells->data, "ellipsize", PANGO_ELLIPSIZE_END, NULL);
    skip_button(widget("receipt_suppliers"), NULL);
    g_signal_connect(widget("receipt_supplier"), "key-press-event", G_CALLBACK(on_key), NULL);
}

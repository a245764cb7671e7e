#include "station/ui/list_view.h"

#include "station/ui/app.h"
#include "station/ui/widgets.h"

enum {
    COLOUR_COLUMN = LIST_MAX_COLUMNS, /* The model keeps a row's colour after its texts. */
    CHAR_WIDTH = 9,                   /* The width of a digit at zoom 1, in pixels. */
    COLUMN_PADDING = 16,
    MIN_EXPANDING_CHARS = 12 /* Columns of at least this width share the spare room. */
};

void list_view_init(const char *id, const ListColumn *columns)
{
    GtkTreeView *view = widget(id);
    for (int i = 0; columns[i].title; i++) {
        GtkCellRenderer *cell = gtk_cell_renderer_text_new();
        g_object_set(cell, "ypad", 3, "xpad", 6, "ellipsize", PANGO_ELLIPSIZE_END, NULL);
        GtkTreeViewColumn *column = gtk_tree_view_column_new_with_attributes(
            _(columns[i].title), cell, "text", i, "foreground", COLOUR_COLUMN, NULL);
        const int text_width = (int)(CHAR_WIDTH * app.zoom * columns[i].width_chars);
        gtk_tree_view_column_set_sizing(column, GTK_TREE_VIEW_COLUMN_FIXED);
        gtk_tree_view_column_set_fixed_width(column, text_width + COLUMN_PADDING);
        gtk_tree_view_column_set_expand(column, columns[i].width_chars >= MIN_EXPANDING_CHARS);
        gtk_tree_view_append_column(view, column);
    }
    gtk_tree_view_set_enable_search(view, FALSE);
    gtk_tree_view_set_fixed_height_mode(view, TRUE);
    list_view_show(id, list_rows_new(), -1);
}

GtkListStore *list_rows_new(void)
{
    GType types[COLOUR_COLUMN + 1];
    for (size_t i = 0; i < G_N_ELEMENTS(types); i++)
        types[i] = G_TYPE_STRING;
    return gtk_list_store_newv(G_N_ELEMENTS(types), types);
}

void list_rows_add(GtkListStore *rows, const char *colour, const char *const *texts)
{
    GtkTreeIter row;
    gtk_list_store_insert_with_values(rows, &row, -1, COLOUR_COLUMN, colour, -1);
    for (int i = 0; texts[i]; i++)
        gtk_list_store_set(rows, &row, i, texts[i], -1);
}

static void move_cursor(GtkTreeView *view, int cursor)
{
    const int count = gtk_tree_model_iter_n_children(gtk_tree_view_get_model(view), NULL);
    if (cursor < 0 || count == 0)
        return;
    g_autoptr(GtkTreePath) path = gtk_tree_path_new_from_indices(MIN(cursor, count - 1), -1);
    gtk_tree_view_set_cursor(view, path, NULL, FALSE);
}

void list_view_show(const char *id, GtkListStore *rows, int cursor)
{
    gtk_tree_view_set_model(widget(id), GTK_TREE_MODEL(rows));
    g_object_unref(rows);
    move_cursor(widget(id), cursor);
}

int list_view_cursor(const char *id)
{
    g_autoptr(GtkTreePath) path = NULL;
    gtk_tree_view_get_cursor(widget(id), &path, NULL);
    return path ? gtk_tree_path_get_indices(path)[0] : -1;
}

int list_view_arrow_step(const GdkEventKey *event)
{
    switch (event->keyval) {
    case GDK_KEY_Up:
        return -1;
    case GDK_KEY_Down:
        return 1;
    default:
        return 0;
    }
}

static gboolean on_key(GtkWidget *focus G_GNUC_UNUSED, const GdkEventKey *event, const char *id)
{
    const int step = list_view_arrow_step(event);
    if (step == 0)
        return FALSE;
    move_cursor(widget(id), list_view_cursor(id) + step);
    return TRUE;
}

void list_view_take_arrows(const char *id, const char *focus_id)
{
    g_signal_connect(widget(focus_id), "key-press-event", G_CALLBACK(on_key), (void *)id);
}

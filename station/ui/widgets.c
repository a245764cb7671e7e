#include "station/ui/window.h"

#define LIST_COLOUR 8 /* the column after the most texts that a list can have */

static GtkBuilder *builder;

void widgets_load(const char *const *layouts)
{
    builder = gtk_builder_new();
    gtk_builder_set_translation_domain(builder, GETTEXT_PACKAGE);
    for (; *layouts; layouts++) {
        g_autoptr(GError) error = NULL;
        g_autofree char *path = g_strdup_printf("/oledqc/layouts/%s.ui", *layouts);
        if (!gtk_builder_add_from_resource(builder, path, &error))
            g_error("%s", error->message);
    }
}

void widgets_release(void)
{
    g_object_unref(builder);
}

void *widget(const char *id)
{
    return gtk_builder_get_object(builder, id);
}

void widget_on(const char *id, const char *signal, void (*handler)(void))
{
    g_signal_connect(widget(id), signal, handler, NULL);
}

/* An unchanged label is left alone, since setting it lays the window out again. */
void widget_set(const char *id, const char *text)
{
    if (g_strcmp0(gtk_label_get_text(widget(id)), text ? text : "") != 0)
        gtk_label_set_text(widget(id), text ? text : "");
}

void widget_say(const char *id, const char *text)
{
    widget_set(id, text);
    gtk_widget_set_visible(widget(id), text && *text);
}

void widget_tint(const char *id, const char *style)
{
    GtkStyleContext *context = gtk_widget_get_style_context(widget(id));
    const char *old = g_object_get_data(widget(id), "tint");
    if (old)
        gtk_style_context_remove_class(context, old);
    if (style)
        gtk_style_context_add_class(context, style);
    g_object_set_data(widget(id), "tint", (void *)style);
}

char *widget_text(const char *id)
{
    return g_strstrip(g_strdup(gtk_entry_get_text(widget(id))));
}

typedef struct {
    Painter draw;
    void *user;
} Painting;

static gboolean paint(GtkWidget *area, cairo_t *cairo, const Painting *painting)
{
    cairo_set_source_rgb(cairo, 1, 1, 1);
    cairo_paint(cairo);
    cairo_scale(cairo, station.zoom, station.zoom);
    painting->draw(cairo, gtk_widget_get_allocated_width(area) / station.zoom,
                   gtk_widget_get_allocated_height(area) / station.zoom, painting->user);
    return TRUE;
}

void widget_paint(const char *id, Painter draw, void *user)
{
    Painting *painting = g_memdup2(&(Painting){draw, user}, sizeof(Painting));
    g_object_set_data_full(widget(id), "painting", painting, g_free);
    g_signal_connect(widget(id), "draw", G_CALLBACK(paint), painting);
}

void widget_describe(const char *id, const char *text)
{
    atk_object_set_description(gtk_widget_get_accessible(widget(id)), text);
    gtk_widget_queue_draw(widget(id));
}

void list_make(const char *id, const ListColumn *columns)
{
    GtkTreeView *view = widget(id);
    for (int i = 0; columns[i].title; i++) {
        GtkCellRenderer *cell = gtk_cell_renderer_text_new();
        g_object_set(cell, "ypad", 3, "xpad", 6, "ellipsize", PANGO_ELLIPSIZE_END, NULL);
        GtkTreeViewColumn *column = gtk_tree_view_column_new_with_attributes(
            _(columns[i].title), cell, "text", i, "foreground", LIST_COLOUR, NULL);
        gtk_tree_view_column_set_sizing(column, GTK_TREE_VIEW_COLUMN_FIXED);
        gtk_tree_view_column_set_fixed_width(column,
                                             (int)(9 * station.zoom * columns[i].width) + 16);
        gtk_tree_view_column_set_expand(column, columns[i].width >= 12);
        gtk_tree_view_append_column(view, column);
    }
    gtk_tree_view_set_enable_search(view, FALSE);
    gtk_tree_view_set_fixed_height_mode(view, TRUE);
    list_show(id, list_new(), -1);
}

GtkListStore *list_new(void)
{
    GType types[LIST_COLOUR + 1];
    for (size_t i = 0; i < G_N_ELEMENTS(types); i++)
        types[i] = G_TYPE_STRING;
    return gtk_list_store_newv(G_N_ELEMENTS(types), types);
}

void list_add(GtkListStore *rows, const char *colour, const char *const *texts)
{
    GtkTreeIter row;
    gtk_list_store_insert_with_values(rows, &row, -1, LIST_COLOUR, colour, -1);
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

void list_show(const char *id, GtkListStore *rows, int cursor)
{
    gtk_tree_view_set_model(widget(id), GTK_TREE_MODEL(rows));
    g_object_unref(rows);
    move_cursor(widget(id), cursor);
}

int list_cursor(const char *id)
{
    g_autoptr(GtkTreePath) path = NULL;
    gtk_tree_view_get_cursor(widget(id), &path, NULL);
    return path ? gtk_tree_path_get_indices(path)[0] : -1;
}

static gboolean follow(GtkWidget *entry G_GNUC_UNUSED, const GdkEventKey *event, const char *id)
{
    const int step = (event->keyval == GDK_KEY_Down) - (event->keyval == GDK_KEY_Up);
    if (step)
        move_cursor(widget(id), list_cursor(id) + step);
    return step != 0;
}

void list_follow(const char *id, const char *entry)
{
    g_signal_connect(widget(entry), "key-press-event", G_CALLBACK(follow), (void *)id);
}

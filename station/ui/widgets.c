#include "station/ui/widgets.h"

#include "station/ui/app.h"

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

void widget_connect(const char *id, const char *signal, GCallback handler)
{
    g_signal_connect(widget(id), signal, handler, NULL);
}

void widget_set_visible(const char *id, bool visible)
{
    gtk_widget_set_visible(widget(id), visible);
}

void widget_set_enabled(const char *id, bool enabled)
{
    gtk_widget_set_sensitive(widget(id), enabled);
}

void widget_focus(const char *id)
{
    gtk_widget_grab_focus(widget(id));
}

static int zoom_size(int pixels)
{
    return pixels < 0 ? -1 : (int)(pixels * app.zoom);
}

void widget_set_min_size(const char *id, int width, int height)
{
    gtk_widget_set_size_request(widget(id), zoom_size(width), zoom_size(height));
}

/* Setting a text makes GTK lay out the window again, so a text that is the same is not set. */
void widget_set_text(const char *id, const char *text)
{
    if (!text)
        text = "";
    if (g_strcmp0(gtk_label_get_text(widget(id)), text) != 0)
        gtk_label_set_text(widget(id), text);
}

void widget_show_text(const char *id, const char *text)
{
    widget_set_text(id, text);
    widget_set_visible(id, text && *text);
}

void widget_set_button_text(const char *id, const char *text)
{
    if (g_strcmp0(gtk_button_get_label(widget(id)), text) != 0)
        gtk_button_set_label(widget(id), text);
}

void widget_set_style(const char *id, const char *style)
{
    GtkStyleContext *context = gtk_widget_get_style_context(widget(id));
    const char *previous = g_object_get_data(widget(id), "style-class");
    if (previous)
        gtk_style_context_remove_class(context, previous);
    if (style)
        gtk_style_context_add_class(context, style);
    g_object_set_data(widget(id), "style-class", (void *)style);
}

char *widget_entry_text(const char *id)
{
    return g_strstrip(g_strdup(gtk_entry_get_text(widget(id))));
}

void widget_shorten_choices(const char *id, int width_chars)
{
    g_autoptr(GList) cells = gtk_cell_layout_get_cells(widget(id));
    g_object_set(cells->data, "ellipsize", PANGO_ELLIPSIZE_END, "width-chars", width_chars, NULL);
}

typedef struct {
    Painter painter;
    void *user;
} Painting;

static gboolean on_draw(GtkWidget *area, cairo_t *cairo, const Painting *painting)
{
    cairo_set_source_rgb(cairo, 1, 1, 1);
    cairo_paint(cairo);
    cairo_scale(cairo, app.zoom, app.zoom);
    painting->painter(cairo, gtk_widget_get_allocated_width(area) / app.zoom,
                      gtk_widget_get_allocated_height(area) / app.zoom, painting->user);
    return TRUE;
}

void widget_set_painter(const char *id, Painter painter, void *user)
{
    Painting *painting = g_memdup2(&(Painting){painter, user}, sizeof(Painting));
    g_object_set_data_full(widget(id), "painting", painting, g_free);
    g_signal_connect(widget(id), "draw", G_CALLBACK(on_draw), painting);
}

void widget_redraw(const char *id, const char *description)
{
    atk_object_set_description(gtk_widget_get_accessible(widget(id)), description);
    gtk_widget_queue_draw(widget(id));
}

void widget_set_accessible_name(const char *id, const char *name)
{
    atk_object_set_name(gtk_widget_get_accessible(widget(id)), name);
}

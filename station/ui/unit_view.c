/* One unit: its verdict, findings, picture and readings. */
#include "reports/words.h"
#include "station/ui/window.h"

static gboolean draw_picture(Window *window, cairo_t *cairo, GtkWidget *area)
{
    const double width = gtk_widget_get_allocated_width(area),
                 height = gtk_widget_get_allocated_height(area);
    cairo_set_source_rgb(cairo, 0.08, 0.08, 0.08);
    cairo_paint(cairo);
    if (!window->picture)
        return TRUE;
    const double wide = gdk_pixbuf_get_width(window->picture),
                 tall = gdk_pixbuf_get_height(window->picture);
    const double scale = MIN(width / wide, height / tall);
    cairo_translate(cairo, width / 2, height / 2);
    cairo_scale(cairo, scale, scale);
    gdk_cairo_set_source_pixbuf(cairo, window->picture, -wide / 2, -tall / 2);
    cairo_paint(cairo);
    return TRUE;
}

void unit_view_picture(Window *window, GBytes *png)
{
    g_autoptr(GInputStream) stream = png ? g_memory_input_stream_new_from_bytes(png) : NULL;
    if (window->picture)
        g_object_unref(window->picture);
    window->picture = stream ? gdk_pixbuf_new_from_stream(stream, NULL, NULL) : NULL;
    gtk_widget_queue_draw(window_get(window, "picture"));
}

static void show_readings(const Window *window, const Unit *unit)
{
    GtkListStore *table = window_table(window, "readings");
    gtk_list_store_clear(table);
    for (uint32_t i = 0; unit && i < unit->reading_count; i++) {
        const Reading *r = &unit->readings[i];
        g_autofree char *value = words_value(r->measure, r->value), *limits = words_limits(r);
        gtk_list_store_insert_with_values(
            table, NULL, -1, 0, mode_names[r->mode], 1, measure_names[r->measure], 2, value, 3,
            limits, 4, r->failed ? "FAIL" : "", 5, r->failed ? WINDOW_RED : NULL, -1);
    }
}

void unit_view_show(Window *window, const Unit *unit, const char *word)
{
    unit_view_picture(window, unit ? unit->evidence[EVIDENCE_PICTURE] : NULL);
    show_readings(window, unit);
    if (!unit) {
        window_badge(window, "verdict", word, NULL);
        window_say(window, "outcome", "");
        return;
    }
    g_autofree char *capitals = g_ascii_strup(verdict_names[unit->verdict], -1);
    g_autofree char *verdict = g_strdup_printf("Sample %u: %s", unit->sample, capitals);
    g_autofree char *outcome = words_outcome(unit), *room = words_room(unit);
    g_autofree char *missed =
        names_join(check_names, unit->verdict == VERDICT_RETEST ? 0 : unit->not_checked);
    g_autofree char *text =
        g_strdup_printf("%s\n%s%s%sRoom: %s", *outcome ? outcome : "No defect found",
                        *missed ? "Not checked: " : "", missed, *missed ? "\n" : "", room);
    window_badge(window, "verdict", verdict, verdict_names[unit->verdict]);
    window_say(window, "outcome", text);
}

void unit_view_connect(Window *window)
{
    static const char *const titles[] = {"Supply", "Reading", "Value", "Limits", "", NULL};
    window_make_table(window, "readings", titles);
    gtk_tree_selection_set_mode(gtk_tree_view_get_selection(window_get(window, "readings")),
                                GTK_SELECTION_NONE);
    g_signal_connect_swapped(window_get(window, "picture"), "draw", G_CALLBACK(draw_picture),
                             window);
}

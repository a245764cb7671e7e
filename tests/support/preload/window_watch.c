/* Preloaded into the window. When its main loop ends, this names on standard error each control or
 * drawing that has no accessible name. Into the file $TEST_STALLS, where that is set, it writes the
 * length in ms of each turn of the loop. In the file $TEST_LABELS it keeps a line "id: text" for
 * each label that shows, with "id (cut): " for one that is ellipsized. */
#include <dlfcn.h>
#include <gtk/gtk.h>
#include <stdio.h>

static FILE *stalls;

static gint timed_poll(GPollFD *fds, guint count, gint timeout)
{
    static int64_t woke_us;
    if (woke_us) {
        fprintf(stalls, "%.1f\n", (double)(g_get_monotonic_time() - woke_us) / 1e3);
        fflush(stalls);
    }
    const gint ready = g_poll(fds, count, timeout);
    woke_us = g_get_monotonic_time();
    return ready;
}

static void check_name(GtkWidget *widget, void *unused G_GNUC_UNUSED)
{
    const char *name = atk_object_get_name(gtk_widget_get_accessible(widget));
    if ((GTK_IS_BUTTON(widget) || GTK_IS_ENTRY(widget) || GTK_IS_COMBO_BOX(widget) ||
         GTK_IS_TREE_VIEW(widget) || GTK_IS_DRAWING_AREA(widget) || GTK_IS_PROGRESS_BAR(widget)) &&
        !(name && *name))
        g_printerr("a %s has no accessible name\n", G_OBJECT_TYPE_NAME(widget));
    if (GTK_IS_CONTAINER(widget) && !GTK_IS_COMBO_BOX(widget))
        gtk_container_foreach(GTK_CONTAINER(widget), check_name, NULL);
}

static void list_label(GtkWidget *widget, void *lines)
{
    if (GTK_IS_LABEL(widget) && gtk_widget_get_mapped(widget) &&
        gtk_buildable_get_name(GTK_BUILDABLE(widget)))
        g_string_append_printf(
            lines, "%s%s: %s\n", gtk_buildable_get_name(GTK_BUILDABLE(widget)),
            pango_layout_is_ellipsized(gtk_label_get_layout(GTK_LABEL(widget))) ? " (cut)" : "",
            gtk_label_get_text(GTK_LABEL(widget)));
    if (GTK_IS_CONTAINER(widget))
        gtk_container_foreach(GTK_CONTAINER(widget), list_label, lines);
}

static gboolean write_labels(void *unused G_GNUC_UNUSED)
{
    g_autoptr(GString) lines = g_string_new("");
    g_autoptr(GList) windows = gtk_window_list_toplevels();
    for (const GList *w = windows; w; w = w->next)
        list_label(w->data, lines);
    g_file_set_contents_full(g_getenv("TEST_LABELS"), lines->str, -1, G_FILE_SET_CONTENTS_NONE,
                             0600, NULL);
    return G_SOURCE_CONTINUE;
}

/* This takes the place of GTK's own gtk_main(), and calls it. */
void gtk_main(void)
{
    if (g_getenv("TEST_LABELS"))
        g_timeout_add_full(G_PRIORITY_LOW, 50, write_labels, NULL, NULL);
    stalls = g_getenv("TEST_STALLS") ? fopen(g_getenv("TEST_STALLS"), "a") : NULL;
    if (stalls)
        g_main_context_set_poll_func(NULL, timed_poll);
    ((void (*)(void))dlsym(RTLD_NEXT, "gtk_main"))();
    g_autoptr(GList) windows = gtk_window_list_toplevels();
    for (const GList *w = windows; w; w = w->next) {
        if (g_strcmp0(gtk_buildable_get_name(w->data), "window") == 0)
            check_name(w->data, NULL);
    }
}

#include "station/ui/window.h"

void *window_get(const Window *window, const char *id)
{
    return gtk_builder_get_object(window->builder, id);
}

void window_say(const Window *window, const char *id, const char *text)
{
    gtk_label_set_text(window_get(window, id), text ? text : "");
    gtk_widget_set_visible(window_get(window, id), text != NULL);
}

void window_badge(const Window *window, const char *id, const char *text, const char *style)
{
    GtkWidget *label = window_get(window, id);
    GtkStyleContext *context = gtk_widget_get_style_context(label);
    const char *old = g_object_get_data(G_OBJECT(label), "badge");
    if (old)
        gtk_style_context_remove_class(context, old);
    if (style)
        gtk_style_context_add_class(context, style);
    g_object_set_data(G_OBJECT(label), "badge", (void *)style);
    gtk_label_set_text(GTK_LABEL(label), text);
}

void window_make_table(const Window *window, const char *id, const char *const *titles)
{
    GType types[8];
    const int count = (int)g_strv_length((char **)titles);
    for (size_t i = 0; i < G_N_ELEMENTS(types); i++)
        types[i] = G_TYPE_STRING;
    g_autoptr(GtkListStore) store = gtk_list_store_newv(count + 1, types);
    GtkTreeView *view = window_get(window, id);
    gtk_tree_view_set_model(view, GTK_TREE_MODEL(store));
    gtk_tree_view_set_enable_search(view, FALSE);
    for (int i = 0; i < count; i++) {
        GtkCellRenderer *cell = gtk_cell_renderer_text_new();
        g_object_set(cell, "ypad", 1, "xpad", 6, NULL);
        gtk_tree_view_insert_column_with_attributes(view, -1, titles[i], cell, "text", i,
                                                    "foreground", count, NULL);
    }
}

GtkListStore *window_table(const Window *window, const char *id)
{
    return GTK_LIST_STORE(gtk_tree_view_get_model(window_get(window, id)));
}

typedef struct {
    Window *window;
    Work work;
    Done done;
    void *job;
    GError *error;
} Task;

static gboolean finish(void *user)
{
    Task *task = user;
    Window *window = task->window;
    window->busy = false;
    window->lot = window->inspection.lot;
    task->done(window, task->job, task->error);
    g_clear_error(&task->error);
    g_free(task);
    if (window->closing && !window->busy)
        gtk_main_quit();
    return G_SOURCE_REMOVE;
}

static void *perform(void *user)
{
    Task *task = user;
    task->work(task->window, task->job, &task->error);
    g_idle_add(finish, task);
    return NULL;
}

void window_run(Window *window, Work work, Done done, void *job)
{
    Task *task = g_new(Task, 1);
    *task = (Task){window, work, done, job, NULL};
    window->busy = true;
    g_thread_unref(g_thread_new("job", perform, task));
}

/* A unit under test is finished and stored first. */
static gboolean on_close(Window *window)
{
    window->closing = true;
    g_atomic_int_set(&window->eye.declined, TRUE);
    if (!window->busy)
        gtk_main_quit();
    return TRUE;
}

void window_build(Window *window)
{
    g_autoptr(GtkCssProvider) style = gtk_css_provider_new();
    gtk_css_provider_load_from_resource(style, "/oledqc/style.css");
    gtk_style_context_add_provider_for_screen(gdk_screen_get_default(), GTK_STYLE_PROVIDER(style),
                                              GTK_STYLE_PROVIDER_PRIORITY_APPLICATION);
    window->builder = gtk_builder_new_from_resource("/oledqc/window.ui");
    static const char *const views[] = {"start_view", "lot_view"};
    for (size_t i = 0; i < G_N_ELEMENTS(views); i++) {
        g_autofree char *path = g_strdup_printf("/oledqc/%s.ui", views[i]);
        gtk_builder_add_from_resource(window->builder, path, NULL);
        gtk_stack_add_named(window_get(window, "views"), window_get(window, views[i]), views[i]);
    }
    GtkWidget *top = window_get(window, "window");
    g_autoptr(GtkAccelGroup) keys = gtk_accel_group_new();
    gtk_accel_group_connect(keys, GDK_KEY_q, GDK_CONTROL_MASK, 0,
                            g_cclosure_new_swap(G_CALLBACK(on_close), window, NULL));
    gtk_window_add_accel_group(GTK_WINDOW(top), keys);
    g_signal_connect_swapped(top, "delete-event", G_CALLBACK(on_close), window);
    gtk_widget_set_visible(window_get(window, "simulated"), settings_simulated(&window->settings));
    start_view_connect(window);
    lot_view_connect(window);
    unit_view_connect(window);
    gtk_widget_show_all(top);
    start_view_show(window);
}

void window_destroy(Window *window)
{
    gtk_widget_destroy(window_get(window, "window"));
    g_object_unref(window->builder);
    inspection_end(&window->inspection);
    if (window->units)
        g_array_unref(window->units);
    if (window->picture)
        g_object_unref(window->picture);
}

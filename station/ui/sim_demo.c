#include "station/ui/sim_demo.h"

#include "station/sim/demo.h"
#include "station/ui/app.h"
#include "station/ui/inspect/start_view.h"
#include "station/ui/scans.h"
#include "station/ui/widgets.h"

static gboolean demo_wanted;
static Table *demo; /* It is NULL without --demo. */

void sim_demo_add_options(GOptionContext *context)
{
    static const GOptionEntry entries[] = {
        {.long_name = "demo",
         .arg = G_OPTION_ARG_NONE,
         .arg_data = &demo_wanted,
         .description = "Show buttons that scan the demonstration's trays"},
        G_OPTION_ENTRY_NULL,
    };
    g_option_context_add_main_entries(context, entries, NULL);
}

bool sim_demo_prepare(GError **error)
{
    if (!demo_wanted)
        return true;
    if (!settings_simulated(&app.settings))
        return input_error(error, "--demo needs a simulated fixture");
    app.settings.to = (Destinations){0};
    demo = demo_load(error);
    return demo != NULL;
}

static void on_badge(void)
{
    start_view_sign_in(DEMO_OPERATOR);
}

static void on_tray(GtkButton *button G_GNUC_UNUSED, const char *label)
{
    scans_handle(&(Scan){.text = label});
}

void sim_demo_init(void)
{
    if (!demo)
        return;
    for (guint row = 0; row < demo->rows->len; row++) {
        const char *title = table_text(demo, row, DEMO_TITLE);
        if (!*title)
            continue;
        GtkWidget *button = gtk_button_new_with_label(_(title));
        g_signal_connect(button, "clicked", G_CALLBACK(on_tray),
                         (void *)table_text(demo, row, DEMO_LABEL));
        gtk_container_add(widget("sim_demo_trays"), button);
    }
    widget_connect("sim_demo_badge", "clicked", on_badge);
    gtk_container_add(widget("start_page"), widget("sim_demo"));
    gtk_widget_show_all(widget("sim_demo"));
}

void sim_demo_refresh(void)
{
    widget_set_visible("sim_demo_badge", !app_is_signed_in());
    widget_set_visible("sim_demo_trays", app_is_signed_in());
}

void sim_demo_add_faults(GStrvBuilder *faults, const char *lot_code)
{
    if (!demo)
        return;
    g_auto(GStrv) of_lot = demo_faults(demo, lot_code);
    g_strv_builder_addv(faults, (const char **)of_lot);
}

/* oledqc-station: reads its options, opens what the window needs, and runs it. */
#include "station/ui/inspect/inspect.h"

static bool prepare(bool demo, GError **error)
{
    const char *database = settings_database(&station.settings),
               *name = station.settings.operator_name;
    if ((demo || station.sim_units) && !settings_simulated(&station.settings))
        return input_error(error, "--demo and --sim-unit need a simulated fixture");
    /* Made-up lots must not reach the real destinations that station.ini may name. */
    if (demo)
        station.settings.to = (Destinations){0};
    if (name && !record_check_text("operator", name, RECORD_TEXT, error))
        return false;
    g_strlcpy(station.operator_name, name ? name : "", sizeof station.operator_name);
    return (station.parts = parts_load_all(error)) &&
           (!demo || (station.demo = demo_load(error))) &&
           (station.lookup = store_open(database, true, error)) &&
           (station.desk = store_open(database, true, error)) &&
           controls_open(&station.settings.wiring, idle_poll_on_controls, NULL, &station.controls,
                         error);
}

/* Started from a menu, the program has no terminal to complain in. */
static int complain(const char *message, bool has_display)
{
    g_printerr("oledqc-station: %s\n", message);
    if (has_display && g_getenv("GIO_LAUNCHED_DESKTOP_FILE"))
        gtk_dialog_run(GTK_DIALOG(
            gtk_message_dialog_new(NULL, 0, GTK_MESSAGE_ERROR, GTK_BUTTONS_CLOSE, "%s", message)));
    return 2;
}

int main(int argc, char **argv)
{
    g_autofree char *fixture = NULL, *camera = NULL, *database = NULL, *config = NULL,
                    *language = NULL;
    gboolean demo = FALSE;
    const GOptionEntry options[] = {
        {"fixture", 0, 0, G_OPTION_ARG_STRING, &fixture, "sim, sim-avr, auto or a path", "F"},
        {"camera", 0, 0, G_OPTION_ARG_STRING, &camera, "none, or a GStreamer pipeline", "SOURCE"},
        {"db", 0, 0, G_OPTION_ARG_FILENAME, &database, "The database", "FILE"},
        {"config", 0, 0, G_OPTION_ARG_FILENAME, &config, "Another station.ini", "FILE"},
        {"language", 0, 0, G_OPTION_ARG_STRING, &language, "en or zh_CN", "L"},
        {"demo", 0, 0, G_OPTION_ARG_NONE, &demo, "Offer the demonstration's trays", NULL},
        {"sim-unit", 0, 0, G_OPTION_ARG_STRING_ARRAY, &station.sim_units,
         "A fault in each lot's Kth sample", "K:FAULT"},
        G_OPTION_ENTRY_NULL,
    };
    g_autoptr(GError) error = NULL;
    if (!gtk_init_with_args(&argc, &argv, NULL, options, NULL, &error) || argc > 1)
        return complain(error      ? error->message
                        : argc > 1 ? "it takes options only; see --help"
                                   : "there is no display; 'oledqc inspect' works in a terminal",
                        false);
    if (!settings_load(config, &station.settings, &error))
        return complain(error->message, true);
    settings_override(&station.settings, fixture, camera, database);
    language_choose(language ? language : station.settings.language);
    if (!prepare(demo, &error))
        return complain(error->message, true);
    window_build();
    gtk_main();
    window_destroy();
    store_close(station.desk);
    store_close(station.lookup);
    return 0;
}

/* oledqc-station: reads its options and opens the window. */
#include "station/ui/window.h"

#include <locale.h>

int main(int argc, char **argv)
{
    static Window window;
    g_autofree char *fixture = NULL, *camera = NULL, *database = NULL, *config = NULL;
    const GOptionEntry options[] = {
        {"fixture", 0, 0, G_OPTION_ARG_STRING, &fixture, "sim, sim-avr, auto or a path", "F"},
        {"camera", 0, 0, G_OPTION_ARG_STRING, &camera, "none, or a GStreamer pipeline", "SOURCE"},
        {"db", 0, 0, G_OPTION_ARG_FILENAME, &database, "The database", "FILE"},
        {"config", 0, 0, G_OPTION_ARG_FILENAME, &config, "Another station.ini", "FILE"},
        G_OPTION_ENTRY_NULL,
    };
    g_autoptr(GError) error = NULL;
    if (!gtk_init_with_args(&argc, &argv, NULL, options, NULL, &error) || argc > 1 ||
        !settings_load(config, &window.settings, &error)) {
        g_printerr("oledqc-station: %s\n",
                   error      ? error->message
                   : argc > 1 ? "it takes options only; see --help"
                              : "there is no display; 'oledqc inspect' works in a terminal");
        return 2;
    }
    /* Stored notes have a decimal point, in whatever country they were made. */
    setlocale(LC_NUMERIC, "C");
    settings_override(&window.settings, fixture, camera, database);
    window_build(&window);
    gtk_main();
    window_destroy(&window);
    return 0;
}

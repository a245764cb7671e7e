/* oledqc-station: reads the options, opens the database and the controls, and runs the window. */
#include "config/src/catalogue.h"
#include "config/src/version.h"
#include "station/ui/app.h"
#include "station/ui/inspect/idle_poll.h"
#include "station/ui/sim_controls.h"
#include "station/ui/sim_demo.h"
#include "station/ui/window.h"

#include <gtk/gtk.h>

/* The commands exit with the same status for input that the user can correct. */
#define EXIT_BAD_INPUT 2

/* Each text is NULL unless its option was given. */
static struct {
    char *fixture, *camera, *database, *config, *language;
    gboolean version;
} options;

static const GOptionEntry option_entries[] = {
    {.long_name = "fixture",
     .arg = G_OPTION_ARG_STRING,
     .arg_data = &options.fixture,
     .description = "Use this fixture: sim, sim-avr, auto or a serial port",
     .arg_description = "FIXTURE"},
    {.long_name = "camera",
     .arg = G_OPTION_ARG_STRING,
     .arg_data = &options.camera,
     .description = "Use this camera: none or a GStreamer pipeline",
     .arg_description = "SOURCE"},
    {.long_name = "db",
     .arg = G_OPTION_ARG_FILENAME,
     .arg_data = &options.database,
     .description = "Use this database",
     .arg_description = "FILE"},
    {.long_name = "config",
     .arg = G_OPTION_ARG_FILENAME,
     .arg_data = &options.config,
     .description = "Read this file in place of station.ini",
     .arg_description = "FILE"},
    {.long_name = "language",
     .arg = G_OPTION_ARG_STRING,
     .arg_data = &options.language,
     .description = "Show the window in this language: en or zh_CN",
     .arg_description = "LANGUAGE"},
    {.long_name = "version",
     .arg = G_OPTION_ARG_NONE,
     .arg_data = &options.version,
     .description = "Print the version"},
    G_OPTION_ENTRY_NULL,
};

/* It does not open the display, so --help and --version work without one. */
static bool parse_options(int argc, char **argv, GError **error)
{
    g_autoptr(GOptionContext) context = g_option_context_new(NULL);
    g_option_context_set_summary(context, "Inspects lots of OLED modules in a window.");
    g_option_context_add_main_entries(context, option_entries, NULL);
    sim_demo_add_options(context);
    sim_controls_add_options(context);
    g_option_context_add_group(context, gtk_get_option_group(FALSE));
    if (!g_option_context_parse(context, &argc, &argv, error))
        return false;
    if (argc > 1)
        return input_error(error, "'%s' is not an option; see --help", argv[1]);
    return true;
}

static bool load_settings(GError **error)
{
    if (!settings_load(options.config, &app.settings, error))
        return false;
    settings_override(&app.settings, options.fixture, options.camera, options.database);
    language_choose(options.language ? options.language : app.settings.language);
    return sim_controls_check_options(error) && sim_demo_prepare(error);
}

/* station.ini may name an operator, who then needs no badge. */
static bool sign_in_default_operator(GError **error)
{
    const char *name = app.settings.operator_name;
    if (!name)
        return true;
    if (!record_check_text("operator", name, RECORD_TEXT, error))
        return false;
    g_strlcpy(app.operator_name, name, sizeof app.operator_name);
    return true;
}

static bool open_app(GError **error)
{
    if (!load_settings(error) || !sign_in_default_operator(error))
        return false;
    app.parts = parts_load_all(error);
    if (!app.parts)
        return false;
    const char *database = settings_database(&app.settings);
    app.main_store = store_open(database, true, error);
    if (!app.main_store)
        return false;
    app.job_store = store_open(database, true, error);
    if (!app.job_store)
        return false;
    return controls_open(&app.settings.wiring, idle_poll_on_controls, NULL, &app.controls, error);
}

static int print_error(const char *message)
{
    g_printerr("oledqc-station: %s\n", message);
    return EXIT_BAD_INPUT;
}

/* A program that was started from the desktop's menu has no terminal, so it shows a dialog too. */
static int show_error(const char *message)
{
    const int status = print_error(message);
    if (g_getenv("GIO_LAUNCHED_DESKTOP_FILE"))
        gtk_dialog_run(GTK_DIALOG(
            gtk_message_dialog_new(NULL, 0, GTK_MESSAGE_ERROR, GTK_BUTTONS_CLOSE, "%s", message)));
    return status;
}

int main(int argc, char **argv)
{
    g_autoptr(GError) error = NULL;
    if (!parse_options(argc, argv, &error))
        return print_error(error->message);
    if (options.version) {
        g_print("oledqc-station %s\n", OLEDQC_VERSION);
        return 0;
    }
    if (!gtk_init_check(NULL, NULL))
        return print_error("there is no display; 'oledqc inspect' works in a terminal");
    if (!open_app(&error))
        return show_error(error->message);
    window_build();
    gtk_main();
    window_destroy();
    store_close(app.job_store);
    store_close(app.main_store);
    return 0;
}

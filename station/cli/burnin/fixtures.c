/* oledqc burnin fixtures: finds the rack's fixtures, or gives one its serial number. */
#include "station/cli/burnin/commands.h"
#include "station/cli/print.h"
#include "station/devices/rack/rack.h"

#include <math.h>

/* Adds a port's row, and returns whether a fixture answered there. A `serial` other than 0 is
 * stored in it. `error` says why the port did not open, or is NULL. This frees it and closes the
 * fixture. */
static bool add_port(Sheet *sheet, const char *port, Fixture *fixture, GError *error,
                     uint32_t serial)
{
    g_autofree char *shown = g_filename_display_name(port);
    uint32_t sockets = 0;
    const bool found = !error && rack_identify(fixture, &serial, &sockets, &error);
    sheet_add(sheet, TEXT(shown), NUMBER(found && serial ? (double)serial : NAN),
              NUMBER(found ? (double)sockets : NAN), TEXT(found ? fixture->firmware : NULL),
              TEXT(found ? NULL : error->message));
    fixture_close(fixture);
    g_clear_error(&error);
    return found;
}

static CliStatus run(int argc, char **argv)
{
    static const Column columns[] = {{"port", "Port", CELL_TEXT},
                                     {"serial", "Serial", CELL_COUNT},
                                     {"sockets", "Rack sockets", CELL_COUNT},
                                     {"firmware", "Firmware", CELL_TEXT},
                                     {"trouble", "Trouble", CELL_TEXT},
                                     {0}};
    g_auto(Options) options = {0};
    g_autofree char *number = NULL;
    const GOptionEntry entries[] = {
        OPTION_TEXT("serial", &number, "N", "Store this serial number in the fixture on PORT"),
        G_OPTION_ENTRY_NULL,
    };
    uint32_t serial = 0;
    if (!options_parse(&options, WITH_CSV, &argc, &argv, entries, "[PORT]", 1) ||
        !cli_count("--serial", number, 1, &serial))
        return CLI_BAD_INPUT;
    const char *port = argc > 1 ? argv[1] : NULL;
    if ((port && !g_path_is_absolute(port)) || (serial && !port))
        return cli_error(CLI_BAD_INPUT, "give the fixture's port, such as /dev/ttyACM1");
    g_auto(GStrv) ports = port ? g_strdupv(argv + 1) : rack_ports(&options.settings);
    g_autoptr(Sheet) sheet = sheet_new(columns);
    g_autofree Fixture *fixtures = g_new0(Fixture, g_strv_length(ports));
    g_autofree GError **errors = g_new0(GError *, g_strv_length(ports));
    bool found = true;
    port_search_open_all((const char *const *)ports, fixtures, errors);
    for (size_t i = 0; ports[i]; i++)
        found &= add_port(sheet, ports[i], &fixtures[i], errors[i], serial);
    print_sheet(sheet, &options);
    return found ? CLI_OK : CLI_NO_VERDICT;
}

const CliCommand burnin_fixtures_command = {
    .name = "fixtures",
    .summary = "Find the rack's fixtures, or give one a serial number",
    .purpose = "Lists the fixtures on the rack's ports, or the one on PORT. With --serial, it "
               "stores that number in the fixture, so that station.ini can name it.",
    .examples = {"oledqc burnin fixtures", "oledqc burnin fixtures /dev/ttyACM1 --serial 101"},
    .run = run,
};

#include "station/cli/options.h"

bool options_parse(Options *o, unsigned with, int *argc, char ***argv, const GOptionEntry *own,
                   const char *operands, int max_operands)
{
    g_autofree char *delivery = NULL;
    const struct {
        unsigned group;
        GOptionEntry entry;
    } shared[] = {
        {WITH_PART, {"part", 0, 0, G_OPTION_ARG_STRING, &o->part, "The module", "PART"}},
        {WITH_FIXTURE,
         {"fixture", 0, 0, G_OPTION_ARG_STRING, &o->fixture, "sim, sim-avr, auto or a path", "F"}},
        {WITH_FIXTURE,
         {"bus", 0, 0, G_OPTION_ARG_STRING, &o->bus, "i2c, spi4, spi3, 8080 or 6800", "BUS"}},
        {WITH_FIXTURE,
         {"camera", 0, 0, G_OPTION_ARG_STRING, &o->camera, "none, or a GStreamer pipeline",
          "SOURCE"}},
        {WITH_DATABASE, {"db", 0, 0, G_OPTION_ARG_FILENAME, &o->database, "The database", "FILE"}},
        {WITH_SUBMISSION,
         {"submission", 0, 0, G_OPTION_ARG_STRING, &o->submission, "By default the latest", "N"}},
        {WITH_DELIVERY,
         {"delivery", 0, 0, G_OPTION_ARG_STRING, &delivery,
          "The delivery's number, where a lot code is not enough", "N"}},
        {WITH_SIGNATURE, {"name", 0, 0, G_OPTION_ARG_STRING, &o->name, "Who decides", "NAME"}},
        {WITH_SIGNATURE, {"reason", 0, 0, G_OPTION_ARG_STRING, &o->reason, "Why", "TEXT"}},
        {WITH_CSV, {"csv", 0, 0, G_OPTION_ARG_NONE, &o->csv, "Print CSV", NULL}},
        {0, {"config", 0, 0, G_OPTION_ARG_FILENAME, &o->config, "Another station.ini", "FILE"}},
        {0, {"json", 0, 0, G_OPTION_ARG_NONE, &o->json, "Print JSON", NULL}},
    };
    g_autoptr(GArray) entries = g_array_new(TRUE, TRUE, sizeof(GOptionEntry));
    for (; own && own->long_name; own++)
        g_array_append_vals(entries, own, 1);
    for (size_t i = 0; i < G_N_ELEMENTS(shared); i++) {
        if ((shared[i].group & with) == shared[i].group)
            g_array_append_vals(entries, &shared[i].entry, 1);
    }
    g_autoptr(GError) error = NULL;
    if (!cli_parse(argc, argv, &g_array_index(entries, GOptionEntry, 0), operands, max_operands))
        return false;
    if (delivery && !g_ascii_string_to_signed(delivery, 10, 1, INT64_MAX, &o->delivery, NULL))
        return !cli_error(CLI_BAD_INPUT, "--delivery must be a whole number from 1");
    if (o->json && o->csv)
        return !cli_error(CLI_BAD_INPUT, "give --json or --csv, not both");
    if (!settings_load(o->config, &o->settings, &error)) {
        cli_fail(error);
        return false;
    }
    settings_override(&o->settings, o->fixture, o->camera, o->database);
    if (o->camera && settings_simulated(&o->settings) && g_strcmp0(o->camera, "none") != 0) {
        cli_error(CLI_BAD_INPUT, "a simulated fixture has the bench's camera, or --camera none");
        return false;
    }
    return true;
}

void options_clear(Options *o)
{
    char *const strings[] = {o->part,   o->bus,  o->fixture, o->camera,    o->database,
                             o->config, o->name, o->reason,  o->submission};
    for (size_t i = 0; i < G_N_ELEMENTS(strings); i++)
        g_free(strings[i]);
    controls_close(o->controls);
}

bool options_signed(const Options *options)
{
    return (options->name && options->reason) ||
           !cli_error(CLI_BAD_INPUT, "--name and --reason are needed for the audit trail");
}

bool options_part(const Options *options, Part *part, GError **error)
{
    if (options->part)
        return part_find(options->part, part, error);
    g_set_error(error, INPUT_ERROR, 0, "--part is needed");
    return false;
}

/* The rig and the database that the options name. */
#include "station/cli/options.h"

#include "db/plant/plant.h"

bool options_rig(Options *options, Rig *rig, GError **error)
{
    Part part;
    return options_part(options, &part, error) && options_rig_for(options, &part, rig, error);
}

bool options_rig_for(Options *options, const Part *part, Rig *rig, GError **error)
{
    const bool ready =
        rig_init(rig, &options->settings, part, options->bus, error) &&
        controls_open(&options->settings.wiring, NULL, NULL, &options->controls, error);
    rig->controls = options->controls;
    return ready;
}

bool options_any_rig(const Options *options, Rig *rig, GError **error)
{
    g_autoptr(GArray) parts = parts_load_all(error);
    if (!parts || (parts->len == 0 && !input_error(error, "there is no part file")))
        return false;
    Part part = g_array_index(parts, Part, 0);
    return (!options->part || part_find(options->part, &part, error)) &&
           rig_init(rig, &options->settings, &part, NULL, error);
}

Store *options_store(const Options *options, GError **error)
{
    const char *path = settings_database(&options->settings);
    if (!plant_is_url(path) && !g_file_test(path, G_FILE_TEST_EXISTS))
        cli_error(CLI_OK, "there is no database at %s", path);
    return store_open(path, false, error);
}

Store *options_own_store(const Options *options, GError **error)
{
    if (!plant_is_url(settings_database(&options->settings)))
        return options_store(options, error);
    input_error(error, "this needs a station's own database, not the plant's");
    return NULL;
}

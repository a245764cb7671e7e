#include "config/src/places.h"

#include <glib.h>
#include <string.h>

static char *program_folder(void)
{
    g_autofree char *self = g_file_read_link("/proc/self/exe", NULL);
    return g_path_get_dirname(self ? self : ".");
}

char *places_installed(const char *folder, const char *name)
{
    static const char *const program_folders[] = {"/bin", "/libexec/oledqc"};
    g_autofree char *place = program_folder();
    for (size_t i = 0; i < G_N_ELEMENTS(program_folders); i++) {
        if (g_str_has_suffix(place, program_folders[i])) {
            place[strlen(place) - strlen(program_folders[i])] = '\0';
            return g_build_filename("/", place, folder, name, NULL);
        }
    }
    return NULL;
}

char *places_built(const char *folder, const char *name)
{
    char *installed = places_installed(folder, name);
    g_autofree char *beside = program_folder();
    return installed ? installed : g_build_filename(beside, name, NULL);
}

char *places_shipped(const char *name)
{
    char *installed = places_installed("share/oledqc", name);
    if (installed)
        return installed;
    g_autofree char *place = g_file_read_link("/proc/self/exe", NULL);
    for (char *slash; place && (slash = strrchr(place, '/'));) {
        *slash = '\0';
        g_autofree char *path = g_strconcat(place, "/config/", name, NULL);
        if (g_file_test(path, G_FILE_TEST_EXISTS))
            return g_steal_pointer(&path);
    }
    return g_build_filename("config", name, NULL);
}

static SearchPlace place_in(FileSource source, const char *folder, const char *name)
{
    g_autofree char *path = g_build_filename(folder, name, NULL);
    return (SearchPlace){source, g_intern_string(path)};
}

SearchPath places_search_path(const char *name, const char *variable)
{
    const char *only = variable ? g_getenv(variable) : NULL;
    if (only && *only)
        return (SearchPath){.at = {{SOURCE_ENVIRONMENT, g_intern_string(only)}}, .count = 1};
    const char *machine = g_getenv("OLEDQC_ETC");
    if (!machine || !*machine)
        machine = "/etc/oledqc";
    g_autofree char *user = g_build_filename(g_get_user_config_dir(), "oledqc", NULL);
    g_autofree char *shipped = places_shipped(name);
    return (SearchPath){.at = {place_in(SOURCE_USER, user, name),
                               place_in(SOURCE_MACHINE, machine, name),
                               {SOURCE_SHIPPED, g_intern_string(shipped)}},
                        .count = 3};
}

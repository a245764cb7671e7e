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
    static const char *const homes[] = {"/bin", "/libexec/oledqc"};
    g_autofree char *place = program_folder();
    for (size_t i = 0; i < G_N_ELEMENTS(homes); i++) {
        if (g_str_has_suffix(place, homes[i])) {
            place[strlen(place) - strlen(homes[i])] = '\0';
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

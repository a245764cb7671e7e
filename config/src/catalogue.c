/* Finds the part files. */
#include "config/src/part.h"

static int by_name(const void *a, const void *b)
{
    return g_ascii_strcasecmp(((const Part *)a)->name, ((const Part *)b)->name);
}

static const Part *part_at(const GArray *parts, guint index)
{
    return &g_array_index(parts, Part, index);
}

GArray *parts_load_all(GError **error)
{
    const char *chosen = g_getenv("OLEDQC_PARTS");
    g_autofree char *folder = chosen ? g_strdup(chosen) : places_shipped("parts");
    g_autoptr(GDir) listing = g_dir_open(folder, 0, error);
    if (!listing)
        return NULL;
    g_autoptr(GArray) parts = g_array_new(FALSE, FALSE, sizeof(Part));
    for (const char *name; (name = g_dir_read_name(listing));) {
        if (name[0] == '.' || !g_str_has_suffix(name, ".ini"))
            continue;
        g_autofree char *path = g_build_filename(folder, name, NULL);
        Part part;
        if (!part_load(path, &part, error))
            return NULL;
        for (guint i = 0; i < parts->len; i++) {
            if (by_name(part_at(parts, i), &part) == 0) {
                g_set_error(error, INPUT_ERROR, 0, "%s: another file there also describes %s", path,
                            part.name);
                return NULL;
            }
        }
        g_array_append_val(parts, part);
    }
    g_array_sort(parts, by_name);
    return g_steal_pointer(&parts);
}

bool part_find(const char *name, Part *part, GError **error)
{
    g_autoptr(GArray) parts = parts_load_all(error);
    if (!parts)
        return false;
    for (guint i = 0; i < parts->len; i++) {
        *part = *part_at(parts, i);
        if (g_ascii_strcasecmp(part->name, name) == 0)
            return true;
    }
    g_set_error(error, INPUT_ERROR, 0, "no part is called '%s'; 'oledqc parts' lists them", name);
    return false;
}

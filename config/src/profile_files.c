/* Finds the profiles. NAME.PART.ini stands in for NAME.ini with that part. */
#include "config/src/profile.h"

#include <string.h>

static char *find_folder(void)
{
    const char *chosen = g_getenv("OLEDQC_PROFILES");
    return chosen ? g_strdup(chosen) : places_shipped("profiles");
}

static char *find_file(const char *name, const Part *part)
{
    g_autofree char *folder = find_folder(),
                    *own = g_strdup_printf("%s/%s.%s.ini", folder, name, part->name);
    if (strchr(name, '/') || g_str_has_suffix(name, ".ini"))
        return g_strdup(name);
    return g_file_test(own, G_FILE_TEST_EXISTS) ? g_steal_pointer(&own)
                                                : g_strdup_printf("%s/%s.ini", folder, name);
}

bool profile_find(const char *name, const Part *part, const char *changes, Profile *profile,
                  GError **error)
{
    g_autofree char *path = find_file(name, part), *stem = g_filename_display_basename(path);
    stem[strcspn(stem, ".")] = '\0';
    if (!g_file_test(path, G_FILE_TEST_EXISTS))
        return input_error(error,
                           "there is no profile '%s' for %s; 'oledqc burnin profiles' lists them",
                           name, part->name);
    g_autofree char *text = text_read(path, 1, NULL, error);
    if (!text || !profile_parse(path, stem, text, profile, error))
        return false;
    g_autofree char *changed = g_strconcat(text, "\n[changes]\n", changes, NULL);
    g_autoptr(GError) cause = NULL;
    if (!changes || profile_parse("", stem, changed, profile, &cause))
        return true;
    /* The line is in no file. */
    return input_error(error, "%s with those options:%s", stem, strchr(cause->message, ' '));
}

static int by_name(const void *a, const void *b)
{
    return strcmp(((const Profile *)a)->name, ((const Profile *)b)->name);
}

GArray *profiles_load_all(const Part *part, GError **error)
{
    g_autofree char *folder = find_folder();
    g_autoptr(GDir) listing = g_dir_open(folder, 0, error);
    g_autoptr(GArray) profiles = g_array_new(FALSE, FALSE, sizeof(Profile));
    if (!listing)
        return NULL;
    for (const char *file; (file = g_dir_read_name(listing));) {
        g_autofree char *name = g_strndup(file, strcspn(file, ".")), *path = find_file(name, part),
                        *chosen = g_path_get_basename(path);
        Profile profile;
        if (!*name || strcmp(chosen, file) != 0)
            continue;
        if (!profile_find(name, part, NULL, &profile, error))
            return NULL;
        if (profile_is_for(&profile, part))
            g_array_append_val(profiles, profile);
    }
    g_array_sort(profiles, by_name);
    return g_steal_pointer(&profiles);
}

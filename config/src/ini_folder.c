#include "config/src/ini_folder.h"

#include <dirent.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#define ENDING ".ini"

static bool is_ini_name(const char *name)
{
    const char *ending = strrchr(name, '.');
    return name[0] != '.' && ending && g_ascii_strcasecmp(ending, ENDING) == 0;
}

static bool is_dangling_link(const char *path)
{
    return g_file_test(path, G_FILE_TEST_IS_SYMLINK) && !g_file_test(path, G_FILE_TEST_EXISTS);
}

/* A link to a share that is not mounted also gives ENOENT, but that folder is meant to exist. */
static bool may_be_absent(const SearchPlace *folder, int cause)
{
    if (folder->source == SOURCE_SHIPPED || folder->source == SOURCE_ENVIRONMENT)
        return false;
    if (cause != ENOENT && cause != ENOTDIR)
        return false;
    g_autofree char *parent = g_path_get_dirname(folder->path);
    return !is_dangling_link(folder->path) && !is_dangling_link(parent);
}

static int compare_paths(const void *a, const void *b)
{
    return strcmp(*(char *const *)a, *(char *const *)b);
}

GStrv ini_folder_list(const SearchPlace *folder, GError **error)
{
    DIR *listing = opendir(folder->path);
    if (!listing) {
        const int cause = errno;
        if (may_be_absent(folder, cause))
            return g_new0(char *, 1);
        input_error(error, "cannot read the folder %s: %s", folder->path, g_strerror(cause));
        return NULL;
    }
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    for (const struct dirent *entry; (entry = readdir(listing));) {
        g_autofree char *path = g_build_filename(folder->path, entry->d_name, NULL);
        if (is_ini_name(entry->d_name))
            g_strv_builder_add(builder, path);
    }
    closedir(listing);
    GStrv paths = g_strv_builder_end(builder);
    qsort(paths, g_strv_length(paths), sizeof *paths, compare_paths);
    return paths;
}

char *ini_folder_stem(const char *path)
{
    char *stem = g_path_get_basename(path);
    stem[strlen(stem) - strlen(ENDING)] = '\0';
    return stem;
}

bool ini_folder_check_file(const char *path, GError **error)
{
    struct stat status;
    if (is_dangling_link(path))
        return input_error(error, "%s: this link leads to no file", path);
    if (stat(path, &status) != 0)
        return input_error(error, "%s: %s", path, g_strerror(errno));
    if (!S_ISREG(status.st_mode))
        return input_error(error, "%s: this is not a regular file", path);
    return true;
}

#include "db/sqlite/output.h"

#include "config/src/language.h"
#include "db/sqlite/files.h"
#include "db/store/store.h"

#include <stdio.h>
#include <string.h>

/* As many as the kernel follows. */
#define MOST_LINKS 40

/* The station's own lock files. */
static const char *const lock_suffixes[] = {"-post", "-rack", NULL};

/* Returns the length of the suffix that the path has, or 0. Some file systems ignore the case. */
static size_t suffix_length(const char *path, const char *const *suffixes)
{
    for (const size_t length = strlen(path); *suffixes; suffixes++) {
        const size_t own = strlen(*suffixes);
        if (length >= own && g_ascii_strcasecmp(path + length - own, *suffixes) == 0)
            return own;
    }
    return 0;
}

/* Whether the file starts as a database, a log or a journal does. */
static bool has_sqlite_header(const char *path)
{
    static const char *const headers[] = {"SQLite format 3", "\x37\x7F\x06\x82", "\x37\x7F\x06\x83",
                                          "\xD9\xD5\x05\xF9\x20\xA1\x63\xD7"};
    char start[17] = "";
    FILE *file = g_file_test(path, G_FILE_TEST_IS_REGULAR) ? fopen(path, "re") : NULL;
    if (!file)
        return false;
    start[fread(start, 1, sizeof start - 1, file)] = '\0';
    fclose(file);
    for (size_t i = 0; i < G_N_ELEMENTS(headers); i++) {
        if (g_str_has_prefix(start, headers[i]))
            return true;
    }
    return false;
}

/* A database that is empty or damaged is known by the files beside it. */
static bool is_database(const char *path)
{
    for (const char *const *suffix = files_beside; *suffix; suffix++) {
        if (files_exist(path, *suffix))
            return true;
    }
    return has_sqlite_header(path);
}

static bool is_beside_database(const char *path, const char *const *suffixes)
{
    const size_t length = suffix_length(path, suffixes);
    g_autofree char *stem = g_strndup(path, strlen(path) - length);
    return length > 0 && is_database(stem);
}

/* Returns what a symbolic link names, as a new string, or NULL for any other path. */
static char *follow_link(const char *path)
{
    g_autofree char *target = g_file_read_link(path, NULL), *folder = g_path_get_dirname(path);
    return !target || g_path_is_absolute(target) ? g_steal_pointer(&target)
                                                 : g_build_filename(folder, target, NULL);
}

/* Whether `holds` is true of the path, or of any name on the way through its symbolic links. */
static bool leads_to(const char *path, bool (*holds)(const char *))
{
    g_autofree char *name = g_strdup(path);
    for (int links = 0; name && links <= MOST_LINKS; links++) {
        if (holds(name))
            return true;
        char *next = follow_link(name);
        g_free(name);
        name = next;
    }
    return false;
}

static bool is_companion(const char *path)
{
    return is_beside_database(path, files_beside) || is_beside_database(path, lock_suffixes);
}

static bool is_reserved(const char *path)
{
    return suffix_length(path, files_beside) > 0 || is_companion(path) || is_database(path);
}

static bool refuse(GError **error, const char *format, const char *path)
{
    g_autofree char *shown = g_filename_display_name(path);
    g_set_error(error, STORE_ERROR, STORE_ERROR_INPUT, format, shown);
    return false;
}

static bool is_standard_output(const char *path)
{
    return strcmp(path, "-") == 0 || strcmp(path, "/dev/stdout") == 0;
}

bool output_check(const char *path, GError **error)
{
    if (is_standard_output(path) ? has_sqlite_header("/dev/stdout") : leads_to(path, is_reserved))
        return refuse(error, _("%s is a database or belongs to one; choose another name"), path);
    if (is_standard_output(path) || !g_file_test(path, G_FILE_TEST_IS_REGULAR))
        return true;
    FILE *file = fopen(path, "re");
    if (!file)
        return refuse(error, _("%s cannot be read, so it is not replaced; choose another name"),
                      path);
    fclose(file);
    return true;
}

bool output_check_database_name(const char *path, GError **error)
{
    return !leads_to(path, is_companion) ||
           refuse(error, "%s belongs to another database; choose another name", path);
}

static bool write_through(const char *path, const void *data, size_t size, GError **error)
{
    FILE *file = strcmp(path, "-") == 0 ? stdout : fopen(path, "ae");
    const bool written = (file && fwrite(data, 1, size, file) == size && fflush(file) == 0) ||
                         files_fail(error, "write", path);
    if (file && file != stdout)
        fclose(file);
    return written;
}

bool output_save(GBytes *bytes, const char *path, GError **error)
{
    gsize size = 0;
    const void *data = g_bytes_get_data(bytes, &size);
    if (!output_check(path, error))
        return false;
    if (is_standard_output(path) ||
        (g_file_test(path, G_FILE_TEST_EXISTS) && !g_file_test(path, G_FILE_TEST_IS_REGULAR)))
        return write_through(path, data, size, error);
    return g_file_set_contents_full(path, data, (gssize)size,
                                    G_FILE_SET_CONTENTS_CONSISTENT | G_FILE_SET_CONTENTS_DURABLE,
                                    0666, error);
}

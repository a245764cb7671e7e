#include "config/src/ini.h"

#include "config/src/places.h"

#include <string.h>

/* A # inside a word, as in a path, is text. */
static void cut_comment(char *line)
{
    for (char *c = line; *c; c++) {
        if (*c == '#' && (c == line || g_ascii_isspace(c[-1]))) {
            *c = '\0';
            return;
        }
    }
}

/* Text pasted from a datasheet brings no-break spaces. */
static GStrv split_lines(const char *text)
{
    g_autoptr(GString) plain = g_string_new("");
    for (const char *c = text; *c; c++) {
        const bool no_break = c[0] == '\xC2' && c[1] == '\xA0';
        c += no_break || (c[0] == '\r' && c[1] == '\n');
        g_string_append_c(plain, no_break ? ' ' : *c == '\r' ? '\n' : *c);
    }
    return g_strsplit_set(plain->str, "\n", -1);
}

bool ini_parse(const char *path, const char *text, IniHandler handler, void *user, GError **error)
{
    g_auto(GStrv) lines = split_lines(text);
    const char *section = NULL;
    for (int i = 0; lines[i]; i++) {
        cut_comment(lines[i]);
        char *line = g_strstrip(lines[i]);
        char *equals = strchr(line, '=');
        g_autofree char *cause = NULL;
        if (line[0] == '[' && g_str_has_suffix(line, "]")) {
            line[strlen(line) - 1] = '\0';
            section = g_strstrip(line + 1);
            cause = handler(section, NULL, NULL, i + 1, user);
        } else if (equals && section) {
            *equals = '\0';
            cause = handler(section, g_strstrip(line), g_strstrip(equals + 1), i + 1, user);
        } else if (line[0]) {
            cause = g_strdup("expected a [section], or 'key = value' inside one");
        }
        if (cause) {
            g_set_error(error, INPUT_ERROR, 0, "%s:%d: %s", path, i + 1, cause);
            return false;
        }
    }
    return true;
}

bool ini_read(const char *path, IniHandler handler, void *user, GError **error)
{
    g_autofree char *text = text_read(path, 1, NULL, error);
    return text && ini_parse(path, text, handler, user, error);
}

typedef struct {
    const char *section, *key;
    char *value;
} Search;

static char *match(const char *section, const char *key, const char *value, int line G_GNUC_UNUSED,
                   void *user)
{
    Search *search = user;
    if (key && !search->value && g_ascii_strcasecmp(section, search->section) == 0 &&
        g_ascii_strcasecmp(key, search->key) == 0)
        search->value = g_strdup(value);
    return NULL;
}

char *ini_find(const char *text, const char *section, const char *key)
{
    Search search = {section, key, NULL};
    ini_parse("", text, match, &search, NULL);
    return search.value;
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

#include "config/ini.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>

enum {
    MAX_BYTES = 1 << 20
};

GQuark config_error_quark(void)
{
    return g_quark_from_static_string("oledqc-config-error");
}

static char *read_text(const char *path, GError **error)
{
    FILE *file = fopen(path, "rb");
    if (!file) {
        g_set_error(error, CONFIG_ERROR, 0, "%s: %s", path, g_strerror(errno));
        return NULL;
    }
    g_autofree char *bytes = g_malloc0(MAX_BYTES + 2);
    const size_t size = fread(bytes, 1, MAX_BYTES + 1, file);
    const bool whole = !ferror(file) && size <= MAX_BYTES;
    fclose(file);
    char *text = NULL;
    if (g_str_has_prefix(bytes, "\xFF\xFE") || g_str_has_prefix(bytes, "\xFE\xFF"))
        text = g_convert(bytes, (gssize)size, "UTF-8", "UTF-16", NULL, NULL, NULL);
    else if (g_utf8_validate(bytes, (gssize)size, NULL))
        text = g_strdup(bytes + (g_str_has_prefix(bytes, "\xEF\xBB\xBF") ? 3 : 0));
    if (text && whole)
        return text;
    g_free(text);
    g_set_error(error, CONFIG_ERROR, 0, "%s: %s", path,
                whole ? "not UTF-8 or UTF-16 text; save it as UTF-8"
                      : "unreadable, or larger than 1 MB");
    return NULL;
}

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

bool ini_read(const char *path, IniHandler handler, void *user, const char **whole, GError **error)
{
    g_autofree char *text = read_text(path, error);
    if (!text)
        return false;
    if (whole)
        *whole = g_intern_string(text);
    /* Text pasted from a datasheet brings no-break spaces. */
    g_autoptr(GString) plain = g_string_new(text);
    g_string_replace(plain, "\u00A0", " ", 0);
    g_auto(GStrv) lines = g_regex_split_simple("\r\n|\r|\n", plain->str, 0, 0);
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
            g_set_error(error, CONFIG_ERROR, 0, "%s:%d: %s", path, i + 1, cause);
            return false;
        }
    }
    return true;
}

char *config_beside_program(const char *name)
{
    g_autofree char *place = g_file_read_link("/proc/self/exe", NULL);
    for (char *slash; place && (slash = strrchr(place, '/'));) {
        *slash = '\0';
        g_autofree char *path = g_strconcat(place, "/config/", name, NULL);
        if (g_file_test(path, G_FILE_TEST_EXISTS))
            return g_steal_pointer(&path);
    }
    return g_build_filename("config", name, NULL);
}

#include "tests/support/cli_checks.h"

void assert_same_json(const json_t *actual, const json_t *expected)
{
    if (!json_equal(actual, expected))
        g_error("%s is not %s", json_dumps(actual, JSON_ENCODE_ANY),
                json_dumps(expected, JSON_ENCODE_ANY));
}

Part shipped_part(const char *name)
{
    g_autoptr(GError) error = NULL;
    Part part = {0};
    part_find(name, &part, &error);
    g_assert_no_error(error);
    return part;
}

const char *file_text(const char *path)
{
    g_autoptr(GError) error = NULL;
    g_autofree char *text = NULL;
    g_file_get_contents(path, &text, NULL, &error);
    g_assert_no_error(error);
    return g_intern_string(text);
}

const char *put_file(const char *folder, const char *name, const void *bytes, gssize size)
{
    g_autoptr(GError) error = NULL;
    g_autofree char *path = g_build_filename(folder, name, NULL);
    g_assert_no_errno(g_mkdir_with_parents(folder, 0700));
    g_file_set_contents(path, bytes, size, &error);
    g_assert_no_error(error);
    return g_intern_string(path);
}

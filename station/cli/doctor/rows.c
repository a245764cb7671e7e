#include "station/cli/doctor/rows.h"

#include <errno.h>
#include <unistd.h>

static const char *const health_names[] = {
    [HEALTH_OK] = "ok",
    [HEALTH_WARNING] = "warning",
    [HEALTH_FAILED] = "failed",
};

Sheet *doctor_sheet_new(void)
{
    static const Column columns[] = {{"check", NULL, CELL_TEXT},
                                     {"state", NULL, CELL_TEXT},
                                     {"detail", NULL, CELL_TEXT},
                                     {"remedy", NULL, CELL_TEXT},
                                     {0}};
    return sheet_new(columns);
}

void doctor_note(Sheet *sheet, const char *check, Health health, const char *remedy,
                 const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *words = g_strdup_vprintf(format, arguments),
                    *detail = g_utf8_make_valid(words, -1);
    va_end(arguments);
    sheet_add(sheet, {.text = check, .alarm = health == HEALTH_FAILED}, TEXT(health_names[health]),
              TEXT(g_strstrip(detail)), TEXT(health == HEALTH_OK ? NULL : remedy));
}

bool doctor_note_result(Sheet *sheet, const char *check, GError **error, const char *if_ok,
                        const char *remedy)
{
    const bool passed = !*error;
    doctor_note(sheet, check, passed ? HEALTH_OK : HEALTH_FAILED, remedy, "%s",
                passed ? if_ok : (*error)->message);
    g_clear_error(error);
    return passed;
}

bool doctor_check_access(Sheet *sheet, const char *check, const char *path, const char *group)
{
    if (!g_path_is_absolute(path) || access(path, R_OK | W_OK) == 0)
        return true;
    const int cause = errno;
    g_autofree char *join =
        g_strdup_printf("run 'sudo adduser %s %s', and log in again", g_get_user_name(), group);
    doctor_note(sheet, check, HEALTH_FAILED,
                cause == EACCES ? join : "plug it in, or correct its path in station.ini", "%s: %s",
                path, g_strerror(cause));
    return false;
}

#include "station/cli/cli.h"

#include "db/store.h"
#include "patterns/image/photo.h"
#include "station/devices/fixture/link.h"

#include <stdio.h>
#include <stdlib.h>

G_GNUC_PRINTF(1, 0) static void print_message(const char *format, va_list arguments)
{
    g_autofree char *message = g_strdup_vprintf(format, arguments);
    fprintf(stderr, "%s: %s\n", g_get_prgname(), message);
}

void cli_note(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    print_message(format, arguments);
    va_end(arguments);
}

CliStatus cli_error(CliStatus status, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    print_message(format, arguments);
    va_end(arguments);
    return status;
}

bool cli_refuse(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    print_message(format, arguments);
    va_end(arguments);
    return false;
}

static bool is_bad_input(const GError *error)
{
    if (error->domain == STORE_ERROR)
        return error->code != STORE_ERROR_IO;
    if (error->domain == DEVICE_ERROR)
        return error->code == DEVICE_ERROR_INPUT;
    if (error->domain == G_FILE_ERROR)
        return error->code == G_FILE_ERROR_NOENT || error->code == G_FILE_ERROR_NOTDIR;
    return error->domain == INPUT_ERROR || error->domain == PHOTO_ERROR;
}

CliStatus cli_status_of(const GError *error)
{
    return is_bad_input(error) ? CLI_BAD_INPUT : CLI_NO_VERDICT;
}

CliStatus cli_fail(const GError *error)
{
    return cli_error(cli_status_of(error), "%s", error->message);
}

void cli_print_json(json_t *value)
{
    if (json_dumpf(value, stdout, JSON_REAL_PRECISION(12)) != 0 || putchar('\n') == EOF ||
        fflush(stdout) != 0)
        exit(cli_error(CLI_NO_VERDICT, "cannot write the JSON to standard output"));
    json_decref(value);
}

#include "station/cli/cli.h"

#include <stdio.h>
#include <stdlib.h>

bool cli_parse(int *argc, char ***argv, const GOptionEntry *options, const char *operands,
               int max_operands)
{
    g_autoptr(GOptionContext) context = g_option_context_new(operands);
    g_autoptr(GError) error = NULL;
    g_option_context_add_main_entries(context, options, NULL);
    if (!g_option_context_parse(context, argc, argv, &error)) {
        cli_error(CLI_BAD_INPUT, "%s; see --help", error->message);
        return false;
    }
    if (*argc - 1 > max_operands) {
        cli_error(CLI_BAD_INPUT, "unexpected argument '%s'; see --help", (*argv)[max_operands + 1]);
        return false;
    }
    return true;
}

CliStatus cli_error(CliStatus status, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *message = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    fprintf(stderr, "%s: %s\n", g_get_prgname(), message);
    return status;
}

void cli_print_json(json_t *value)
{
    if (json_dumpf(value, stdout, JSON_REAL_PRECISION(12)) != 0 || putchar('\n') == EOF ||
        fflush(stdout) != 0)
        exit(cli_error(CLI_NO_VERDICT, "cannot write the JSON to standard output"));
    json_decref(value);
}

#include "station/cli/cli.h"

#include "db/sqlite/output.h"
#include "db/store/store.h"
#include "patterns/image/photo.h"
#include "station/devices/fixture/link.h"

#include <errno.h>
#include <locale.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

int cli_main(CliStatus (*dispatch)(int, char **), int argc, char **argv)
{
    /* Text is UTF-8 and numbers have a point, whatever locale a script or service runs in. */
    setlocale(LC_CTYPE, "C.UTF-8");
    g_set_prgname("oledqc");
    const CliStatus status = dispatch(argc, argv);
    if (fflush(stdout) != 0 || ferror(stdout))
        return cli_error(CLI_NO_VERDICT, "cannot write to standard output");
    return status;
}

CliStatus cli_branch(const CliChoice *choices, int argc, char **argv)
{
    static const char *const with_value[] = {"--db", "--config", NULL};
    int at = 1;
    bool help = false;
    for (; at < argc && argv[at][0] == '-'; at += 1 + g_strv_contains(with_value, argv[at]))
        help |= strcmp(argv[at], "--help") == 0 || strcmp(argv[at], "-h") == 0;
    for (const CliChoice *choice = choices; choice->name && at < argc; choice++) {
        if (strcmp(argv[at], choice->name) != 0)
            continue;
        g_autofree char *name = g_strjoin(" ", g_get_prgname(), choice->name, NULL);
        g_set_prgname(name);
        memmove(argv + at, argv + at + 1, (argc - at) * sizeof *argv);
        return choice->command.run(argc - 1, argv);
    }
    FILE *out = help ? stdout : stderr;
    fprintf(out, "Usage: %s COMMAND [OPTION...]\n\n", g_get_prgname());
    for (const CliChoice *choice = choices; choice->name; choice++)
        fprintf(out, "  %-10s %s\n", choice->name, choice->command.summary);
    fputs("\nEach has --help, and takes --json, --db FILE and --config FILE.\n", out);
    return help ? CLI_OK : CLI_BAD_INPUT;
}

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
    /* GLib leaves the "--" that lets an operand start with a hyphen. */
    for (int i = 1; i < *argc; i++) {
        if (strcmp((*argv)[i], "--") == 0) {
            memmove(*argv + i, *argv + i + 1, (--*argc - i) * sizeof **argv);
            break;
        }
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

CliStatus cli_status_of(const GError *error)
{
    const bool input = error->domain == INPUT_ERROR || error->domain == PHOTO_ERROR ||
                       g_error_matches(error, DEVICE_ERROR, DEVICE_ERROR_INPUT) ||
                       (error->domain == STORE_ERROR && error->code != STORE_ERROR_IO) ||
                       g_error_matches(error, G_FILE_ERROR, G_FILE_ERROR_NOENT) ||
                       g_error_matches(error, G_FILE_ERROR, G_FILE_ERROR_NOTDIR);
    return input ? CLI_BAD_INPUT : CLI_NO_VERDICT;
}

CliStatus cli_fail(const GError *error)
{
    return cli_error(cli_status_of(error), "%s", error->message);
}

int cli_choose(const char *option, const char *word, const char *const *names)
{
    const int index = name_index(names, word);
    g_autofree char *choices = g_strjoinv(", ", (char **)names);
    if (index < 0)
        cli_error(CLI_BAD_INPUT, "%s must be one of %s", option, choices);
    return index;
}

bool cli_count(const char *option, const char *text, uint32_t least, uint32_t *number)
{
    guint64 value = *number;
    if (text && !g_ascii_string_to_unsigned(text, 10, least, LOT_MAX_QUANTITY, &value, NULL))
        return !cli_error(CLI_BAD_INPUT, "%s must be a whole number from %u to %d", option, least,
                          LOT_MAX_QUANTITY);
    *number = (uint32_t)value;
    return true;
}

static bool is_date(const char *option, const char *text)
{
    g_autofree char *midnight = g_strconcat(text ? text : "", "T00:00:00Z", NULL);
    g_autoptr(GDateTime) time = g_date_time_new_from_iso8601(midnight, NULL);
    return !text || (time && g_regex_match_simple("^[0-9]{4}-[0-9]{2}-[0-9]{2}$", text, 0, 0)) ||
           !cli_error(CLI_BAD_INPUT, "%s must be a date such as 2026-03-31", option);
}

bool cli_period(const char *since, const char *until)
{
    return is_date("--since", since) && is_date("--until", until) &&
           (!until || g_strcmp0(since, until) <= 0 ||
            !cli_error(CLI_BAD_INPUT, "--since is after --until"));
}

bool cli_write_png(const char *folder, const char *stem, GBytes *png, GError **error)
{
    g_autofree char *path = g_strdup_printf("%s/%s.png", folder, stem);
    if (g_mkdir_with_parents(folder, 0777) == 0)
        return output_save(png, path, error);
    g_set_error(error, INPUT_ERROR, 0, "cannot make the folder %s: %s", folder, g_strerror(errno));
    return false;
}

void cli_print_json(json_t *value)
{
    if (json_dumpf(value, stdout, JSON_REAL_PRECISION(12)) != 0 || putchar('\n') == EOF ||
        fflush(stdout) != 0)
        exit(cli_error(CLI_NO_VERDICT, "cannot write the JSON to standard output"));
    json_decref(value);
}

bool cli_number(const char *option, const char *text, double least, double most, double *value)
{
    char *rest = NULL;
    if (!text)
        return true;
    *value = g_ascii_strtod(text, &rest);
    return (rest != text && !*rest && *value >= least && *value <= most) ||
           !cli_error(CLI_BAD_INPUT, "%s must be a number from %g to %g", option, least, most);
}

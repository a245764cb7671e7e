#include "station/cli/command.h"

#include "config/src/names.h"
#include "station/cli/suggest.h"

#include <stdio.h>
#include <string.h>

#define HELP_COLUMNS 80

static const CliCommand *running;

char *cli_wrap_paragraph(const char *paragraph)
{
    char *text = g_strdup(paragraph);
    const char *line = text;
    char *last_space = NULL;
    for (char *c = text; *c; c++) {
        if (*c == ' ')
            last_space = c;
        if (c - line >= HELP_COLUMNS && last_space) {
            *last_space = '\n';
            line = last_space + 1;
            last_space = NULL;
        }
    }
    return text;
}

/* Returns a new string. The manual page and the completion tell an example by its four spaces. */
static char *format_examples(const CliCommand *command)
{
    GString *text = g_string_new(command->examples[1] ? "Examples:" : "Example:");
    for (size_t i = 0; i < COMMAND_MAX_EXAMPLES && command->examples[i]; i++)
        g_string_append_printf(text, "\n    %s", command->examples[i]);
    return g_string_free(text, FALSE);
}

static void print_subcommands(FILE *out, const CliCommand *command)
{
    g_autofree char *purpose = cli_wrap_paragraph(command->purpose);
    g_autofree char *examples = format_examples(command);
    fprintf(out, "Usage: %s COMMAND [OPTION...]\n\n%s\n\nCommands:\n", g_get_prgname(), purpose);
    for (const CliCommand *const *sub = command->subcommands; *sub; sub++)
        fprintf(out, "  %-10s %s\n", (*sub)->name, (*sub)->summary);
    fprintf(out, "\n%s\n\n'oledqc help %s COMMAND' describes a command and its options.\n",
            examples, command->name);
}

static void print_unknown_word(const char *word, const char *const *names)
{
    g_autofree char *shown = g_utf8_make_valid(word, -1);
    const char *nearest = suggest_nearest(word, names);
    if (nearest)
        cli_note("unknown command '%s'; did you mean '%s'?", shown, nearest);
    else
        cli_note("unknown command '%s'; see %s --help", shown, g_get_prgname());
}

/* Prints a suggestion and returns NULL if no command has that name. */
static const CliCommand *find_command(const CliCommand *const *commands, const char *name)
{
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    for (const CliCommand *const *command = commands; *command; command++) {
        if (strcmp((*command)->name, name) == 0)
            return *command;
        g_strv_builder_add(builder, (*command)->name);
    }
    g_auto(GStrv) names = g_strv_builder_end(builder);
    print_unknown_word(name, (const char *const *)names);
    return NULL;
}

/* Makes it the running command, whose name opens every message. */
static void enter(const CliCommand *command)
{
    g_autofree char *name = g_strjoin(" ", g_get_prgname(), command->name, NULL);
    g_set_prgname(name);
    running = command;
}

/* Options that all subcommands share may come before the subcommand's name. */
static CliStatus run_subcommand(const CliCommand *command, int argc, char **argv)
{
    static const char *const options_with_value[] = {"--db", "--config", NULL};
    bool wants_help = false;
    int at = 1;
    while (at < argc && argv[at][0] == '-') {
        if (strcmp(argv[at], "--help") == 0 || strcmp(argv[at], "-h") == 0)
            wants_help = true;
        at += g_strv_contains(options_with_value, argv[at]) ? 2 : 1;
    }
    if (at >= argc) {
        print_subcommands(wants_help ? stdout : stderr, command);
        return wants_help ? CLI_OK : CLI_BAD_INPUT;
    }
    const CliCommand *subcommand = find_command(command->subcommands, argv[at]);
    if (!subcommand)
        return CLI_BAD_INPUT;
    enter(subcommand);
    memmove(argv + at, argv + at + 1, (argc - at) * sizeof *argv);
    return subcommand->run(argc - 1, argv);
}

CliStatus cli_dispatch(const CliCommand *const *commands, int argc, char **argv)
{
    const CliCommand *command = find_command(commands, argv[1]);
    if (!command)
        return CLI_BAD_INPUT;
    enter(command);
    if (command->subcommands)
        return run_subcommand(command, argc - 1, argv + 1);
    return command->run(argc - 1, argv + 1);
}

/* GLib leaves in place the "--" that lets an operand start with a hyphen. */
static void remove_separator(int *argc, char **argv)
{
    for (int i = 1; i < *argc; i++) {
        if (strcmp(argv[i], "--") == 0) {
            memmove(argv + i, argv + i + 1, (--*argc - i) * sizeof *argv);
            return;
        }
    }
}

bool cli_parse(int *argc, char ***argv, const GOptionEntry *entries, const char *operands,
               int max_operands)
{
    g_autoptr(GOptionContext) context = g_option_context_new(operands);
    g_autoptr(GError) error = NULL;
    g_autofree char *purpose = cli_wrap_paragraph(running->purpose);
    g_autofree char *examples = format_examples(running);
    g_option_context_set_summary(context, purpose);
    g_option_context_set_description(context, examples);
    g_option_context_add_main_entries(context, entries, NULL);
    if (!g_option_context_parse(context, argc, argv, &error))
        return cli_refuse("%s; see --help", error->message);
    remove_separator(argc, *argv);
    if (*argc > 1 && running->actions && name_index(running->actions, (*argv)[1]) < 0) {
        print_unknown_word((*argv)[1], running->actions);
        return false;
    }
    if (*argc - 1 > max_operands)
        return cli_refuse("unexpected argument '%s'; see --help", (*argv)[max_operands + 1]);
    return true;
}

/* Describes a command of oledqc, runs it, and parses its command line.
 *
 * To add a command, write station/cli/cmd_NAME.c and define `const CliCommand cli_cmd_NAME` in it.
 * The Makefile lists it for main.c, and the manual page and the bash completion read its help. */
#ifndef STATION_CLI_COMMAND_H
#define STATION_CLI_COMMAND_H

#include "station/cli/arguments.h"

/* The job under which `oledqc --help` lists a command. */
typedef enum {
    GROUP_INSPECTION,
    GROUP_QA,
    GROUP_BURNIN,
    GROUP_REPORTS,
    GROUP_SETUP,
    GROUP_DATA,
    COMMAND_GROUPS
} CommandGroup;

#define COMMAND_MAX_EXAMPLES 2

/* A command or a subcommand. It has either `run` or `subcommands`. */
typedef struct CliCommand {
    const char *name;
    CommandGroup group;                         /* not used for a subcommand */
    const char *summary;                        /* one line for the list of commands */
    const char *purpose;                        /* a paragraph for the command's own help */
    const char *examples[COMMAND_MAX_EXAMPLES]; /* whole command lines; at least one */
    /* The words that may be its first operand, ending in NULL; or NULL if that is not such a word.
     * Unlike subcommands, they all share the command's options. */
    const char *const *actions;
    const struct CliCommand *const *subcommands; /* ends in NULL */
    CliStatus (*run)(int argc, char **argv);     /* its arguments start at argv[1] */
} CliCommand;

/* Runs the one of `commands` that argv[1] names, or its subcommand, and returns the exit status.
 * `commands` ends in NULL. For an unknown name it prints the nearest one, and returns
 * CLI_BAD_INPUT. It may reorder argv. */
CliStatus cli_dispatch(const CliCommand *const *commands, int argc, char **argv);

/* Takes the running command's options out of argv, and leaves its operands from argv[1] on.
 * `operands` describes them for the help, or is NULL. For --help, it prints the help and exits.
 * Prints the cause and returns false for an unknown option or action, or for more than
 * `max_operands` operands. */
bool cli_parse(int *argc, char ***argv, const GOptionEntry *entries, const char *operands,
               int max_operands);

/* Returns a paragraph broken into lines that fit a terminal. The caller frees it. */
char *cli_wrap_paragraph(const char *paragraph);

#endif

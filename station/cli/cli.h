/* What the commands of oledqc share: exit statuses, option parsing and output. */
#ifndef STATION_CLI_CLI_H
#define STATION_CLI_CLI_H

#include <glib.h>
#include <jansson.h>
#include <stdbool.h>
#include <stdint.h>

typedef enum {
    CLI_OK = 0,         /* pass, accepted or done */
    CLI_FAIL = 1,       /* fail or rejected */
    CLI_BAD_INPUT = 2,  /* bad usage or input */
    CLI_NO_VERDICT = 3, /* equipment or storage trouble, or retest */
} CliStatus;

/* station/cli/cmd_NAME.c defines `const CliCommand cli_cmd_NAME`. argv[0] is NAME. */
typedef struct {
    const char *summary;
    CliStatus (*run)(int argc, char **argv);
} CliCommand;

typedef struct {
    const char *name;
    CliCommand command;
} CliChoice;

/* A program's whole course. Output that is lost gives CLI_NO_VERDICT. */
int cli_main(CliStatus (*dispatch)(int, char **), int argc, char **argv);

/* Runs the subcommand that the first word after any shared options names. `choices` end in one
 * with no name. */
CliStatus cli_branch(const CliChoice *choices, int argc, char **argv);

/* Takes the options out of argv and answers --help. `operands` describes what may remain, at most
 * `max_operands` words after argv[0]. Prints the cause and returns false on bad usage. */
bool cli_parse(int *argc, char ***argv, const GOptionEntry *options, const char *operands,
               int max_operands);

/* Prints a message on standard error and returns `status`. */
CliStatus cli_error(CliStatus status, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* CLI_BAD_INPUT where the user can mend the command, and else CLI_NO_VERDICT. */
CliStatus cli_status_of(const GError *error);
/* Prints the error and returns its status. */
CliStatus cli_fail(const GError *error);

/* The place of `word` in `names`. Prints the choices and returns -1 when it is not there. */
int cli_choose(const char *option, const char *word, const char *const *names);

/* Reads a whole number from `least` to 1e9, or prints the cause. NULL leaves *number as it is. */
bool cli_count(const char *option, const char *text, uint32_t least, uint32_t *number);

/* The same for any number from `least` to `most`. */
bool cli_number(const char *option, const char *text, double least, double most, double *value);

/* Checks --since and --until, either of which may be NULL, or prints the cause. */
bool cli_period(const char *since, const char *until);

/* Writes `folder`/`stem`.png, making the folder if need be. */
bool cli_write_png(const char *folder, const char *stem, GBytes *png, GError **error);

/* Prints `value` on one line, flushes, and releases it. */
void cli_print_json(json_t *value);

#endif

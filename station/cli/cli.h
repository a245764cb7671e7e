/* The exit statuses of oledqc, and how its commands print messages and JSON. Results go to
 * standard output, and everything else to standard error. */
#ifndef STATION_CLI_CLI_H
#define STATION_CLI_CLI_H

#include <glib.h>
#include <jansson.h>
#include <stdbool.h>

typedef enum {
    CLI_OK = 0,         /* pass, accepted or done */
    CLI_FAIL = 1,       /* fail or rejected */
    CLI_BAD_INPUT = 2,  /* bad usage or input */
    CLI_NO_VERDICT = 3, /* a fault in equipment or storage, or a retest */
} CliStatus;

/* Prints a note or a warning on standard error, after the command's name. */
void cli_note(const char *format, ...) G_GNUC_PRINTF(1, 2);

/* Prints a message on standard error, after the command's name, and returns `status`. */
CliStatus cli_error(CliStatus status, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* Prints on standard error why an argument is wrong. It always returns false, so that a check can
 * end with `return cli_refuse(...)`. */
bool cli_refuse(const char *format, ...) G_GNUC_PRINTF(1, 2);

/* Returns CLI_BAD_INPUT for an error that the user can correct in the command or its files, and
 * CLI_NO_VERDICT for any other. */
CliStatus cli_status_of(const GError *error);

/* Prints the error's message on standard error, and returns cli_status_of() it. The caller still
 * frees the error. */
CliStatus cli_fail(const GError *error);

/* Prints `value` on one line of standard output, flushes it, and releases the caller's reference.
 * If that cannot be written, the program exits with CLI_NO_VERDICT. */
void cli_print_json(json_t *value);

#endif

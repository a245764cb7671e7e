/* Declares a command's options, and checks their values. */
#ifndef STATION_CLI_ARGUMENTS_H
#define STATION_CLI_ARGUMENTS_H

#include "station/cli/cli.h"

#include <stdint.h>

#define OPTION_ENTRY(name, kind, variable, placeholder, help)                                      \
    {                                                                                              \
        .long_name = (name), .arg = (kind), .arg_data = (variable), .description = (help),         \
        .arg_description = (placeholder)                                                           \
    }

/* These macros initialise a GOptionEntry. `variable` points to a gboolean for a flag, a char * for
 * a text or a file, and a GStrv for a list, whose option may be repeated. The command frees
 * them. */
#define OPTION_FLAG(name, variable, help)                                                          \
    OPTION_ENTRY(name, G_OPTION_ARG_NONE, variable, NULL, help)
#define OPTION_TEXT(name, variable, placeholder, help)                                             \
    OPTION_ENTRY(name, G_OPTION_ARG_STRING, variable, placeholder, help)
#define OPTION_FILE(name, variable, placeholder, help)                                             \
    OPTION_ENTRY(name, G_OPTION_ARG_FILENAME, variable, placeholder, help)
#define OPTION_LIST(name, variable, placeholder, help)                                             \
    OPTION_ENTRY(name, G_OPTION_ARG_STRING_ARRAY, variable, placeholder, help)
#define OPTION_INT(name, variable, placeholder, help)                                              \
    OPTION_ENTRY(name, G_OPTION_ARG_INT, variable, placeholder, help)
#define OPTION_DOUBLE(name, variable, placeholder, help)                                           \
    OPTION_ENTRY(name, G_OPTION_ARG_DOUBLE, variable, placeholder, help)

/* Returns the index of `word` in `names`, ignoring case. If it is not there or is NULL, prints the
 * choices for `option` and returns -1. */
int cli_choose(const char *option, const char *word, const char *const *names);

/* Reads a whole number from `min` to LOT_MAX_QUANTITY. A NULL `text` leaves *number as it is.
 * Prints the range for `option` and returns false if the text is anything else. */
bool cli_count(const char *option, const char *text, uint32_t min, uint32_t *number);

/* Reads a number from `min` to `max`. A NULL `text` leaves *value as it is. Prints the range for
 * `option` and returns false if the text is anything else. */
bool cli_number(const char *option, const char *text, double min, double max, double *value);

/* Checks the values of --since and --until, either of which may be NULL. Prints the cause and
 * returns false unless they are dates such as 2026-03-31, in the right order. */
bool cli_period(const char *since, const char *until);

#endif

/* The error for input that a user can correct: a file, an option or something typed. */
#ifndef CONFIG_SRC_ERROR_H
#define CONFIG_SRC_ERROR_H

#include <glib.h>
#include <stdbool.h>

#define INPUT_ERROR (input_error_quark())

/* Returns the GError domain of bad input. The commands exit with status 2 for it. */
GQuark input_error_quark(void);

/* Sets `error` to an INPUT_ERROR with the formatted message. It always returns false, so that a
 * caller can write `return input_error(...)`. */
bool input_error(GError **error, const char *format, ...) G_GNUC_PRINTF(2, 3);

#endif

/* Finds the word that a user probably meant to type. */
#ifndef STATION_CLI_SUGGEST_H
#define STATION_CLI_SUGGEST_H

#include <glib.h>

/* Returns the one of `names` that is most like `word`, or NULL if none is near enough. `names` ends
 * in NULL, and the result is one of its strings. */
const char *suggest_nearest(const char *word, const char *const *names);

#endif

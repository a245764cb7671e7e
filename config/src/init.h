/* Reads and checks a controller's initialisation, as part files write it. */
#ifndef CONFIG_SRC_INIT_H
#define CONFIG_SRC_INIT_H

#include "config/src/part.h"

/* Reads commands in hex into `mode`. Each has its arguments in brackets, as in "AE 81(CF)". Returns
 * NULL on success, and otherwise the cause, which the caller frees. */
char *init_parse(const char *text, PartMode *mode);

/* Returns how many arguments a command takes on a controller whose arguments are sent like
 * commands. It returns 0 for a command that the controller does not have. */
int init_argument_count(const ControllerInfo *controller, uint8_t command);

/* Looks for a command that has the wrong number of arguments, which would make the controller take
 * an argument for a command, or the reverse. If there is one, it stores the first in *command and
 * returns true. It returns false for a controller whose arguments are sent as data, because that
 * one cannot confuse the two. */
bool init_find_wrong_count(const ControllerInfo *controller, const PartMode *mode,
                           uint8_t *command);

#endif

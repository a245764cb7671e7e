/* A controller's initialisation, as part files write it. */
#ifndef CONFIG_SRC_INIT_H
#define CONFIG_SRC_INIT_H

#include "config/src/part.h"

/* Reads hex commands, each with its arguments in brackets: "AE 81(CF)". Returns NULL, or the cause
 * of refusal as a new string. */
char *init_parse(const char *text, PartMode *mode);

/* Whether each command has as many arguments as an SSD1306 takes. It gets both as commands, so a
 * wrong count would turn an argument into a command. */
bool init_suits_ssd1306(const PartMode *mode);

/* Whether it leaves an SSD1306's charge pump on. */
bool init_runs_pump(const PartMode *mode);

#endif

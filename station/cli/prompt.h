/* The operator at a terminal. Questions go to standard error, so that the output stays clean. */
#ifndef STATION_CLI_PROMPT_H
#define STATION_CLI_PROMPT_H

#include "station/core/sequence.h"

typedef enum {
    PROMPT_LOADED,
    PROMPT_QUIT, /* or the end of input */
    PROMPT_STOP  /* offered only with `may_stop` */
} PromptAnswer;

/* Asks for a unit and its cosmetic check. */
PromptAnswer prompt_load(const Part *part, uint32_t sample, Place place, bool may_stop,
                         Findings *seen);

/* A line that the terminal does not show, as a new string. */
char *prompt_secret(const char *question);

/* An Operator's judge_picture. `part` is the Part. */
enum Answer prompt_picture(void *part, Picture picture, bool first, Findings *findings);

#endif

/* The operator at a terminal. Questions go to standard error, so that the output stays clean. */
#ifndef STATION_CLI_PROMPT_H
#define STATION_CLI_PROMPT_H

#include "station/core/sequence.h"

/* Asks for the next unit and its cosmetic check. False at the end of input, or on "quit". */
bool prompt_load(const Part *part, uint32_t sample, Findings *seen);

/* An Operator's judge_picture. `part` is the Part. */
enum Answer prompt_picture(void *part, Picture picture, bool first, Findings *findings);

#endif

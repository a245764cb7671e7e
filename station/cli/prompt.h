/* The operator at a terminal. Questions go to standard error, so that the output stays clean. */
#ifndef STATION_CLI_PROMPT_H
#define STATION_CLI_PROMPT_H

#include "station/unit/socket_check.h"

typedef enum {
    PROMPT_LOADED,
    PROMPT_QUIT, /* or the end of input */
    PROMPT_STOP  /* offered only with `may_stop` */
} PromptAnswer;

/* Asks for a unit and its cosmetic check. */
PromptAnswer prompt_load(const Part *part, uint32_t sample, Place place, bool may_stop,
                         Findings *seen);

/* Asks what is in the socket while socket_check_is_due(), and carries out socket checks. With
 * PROMPT_LOADED the sample itself is seated. Unless sequence_declares_dead(person) then holds, go
 * on with prompt_load(). */
PromptAnswer prompt_after_silence(SocketCheck *check, Rig *rig, bool may_stop, Operator *person);

/* A line that the terminal does not show, as a new string. */
char *prompt_secret(const char *question);

/* An Operator's judge_picture. `part` is the Part. */
enum Answer prompt_picture(void *part, Picture picture, bool first, Findings *findings);

#endif

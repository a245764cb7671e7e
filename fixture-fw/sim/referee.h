/* Keeps the first breach of a datasheet's rules. The models say what the rules are. */
#ifndef FIXTURE_FW_SIM_REFEREE_H
#define FIXTURE_FW_SIM_REFEREE_H

#include <stdbool.h>

void referee_reset(void);
void referee_require(bool holds, const char *breach);
/* The first breach, or "". */
const char *referee_complaint(void);

#endif

/* The referee keeps the first breach of a datasheet's rules. The models know the rules, and report
 * to it. Each process has one referee. */
#ifndef FIXTURE_FW_SIM_REFEREE_H
#define FIXTURE_FW_SIM_REFEREE_H

#include <stdbool.h>

/* Forgets the complaint. */
void referee_reset(void);

/* Records `breach` as the complaint if `holds` is false, unless there is a complaint already. The
 * text is not copied, so it must be a constant. */
void referee_require(bool holds, const char *breach);

/* Returns the first breach since referee_reset(), or "" if there has been none. */
const char *referee_complaint(void);

#endif

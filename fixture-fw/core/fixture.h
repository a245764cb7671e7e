/* The firmware as its board runs it. */
#ifndef FIXTURE_FW_CORE_FIXTURE_H
#define FIXTURE_FW_CORE_FIXTURE_H

void fixture_start(void);

/* Cuts the supplies that cannot wait for the main loop. */
void fixture_tick(void);

/* Answers the requests that are waiting and watches over the module. Call it at least once a
 * millisecond. */
void fixture_poll(void);

#endif

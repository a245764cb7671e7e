/* The firmware's entry points, which a board calls. */
#ifndef FIXTURE_FW_CORE_FIXTURE_H
#define FIXTURE_FW_CORE_FIXTURE_H

/* Starts the firmware with no session, and with every socket off. Call it once after each reset. */
void fixture_start(void);

/* Cuts the supplies in the cases that cannot wait for the main loop: an over-current and a hang.
 * Call it from an interrupt, once every millisecond. */
void fixture_tick(void);

/* Answers the requests that are waiting, and then checks the supplies and that the host is still
 * there. Call it from the main loop, at least once a millisecond. */
void fixture_poll(void);

#endif

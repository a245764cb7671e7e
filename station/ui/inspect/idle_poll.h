/* Polls the fixture between tests, and follows the foot switch, the lid and the emergency stop. A
 * poll keeps the fixture open, reads the room's climate, and checks that testing is allowed. */
#ifndef STATION_UI_INSPECT_IDLE_POLL_H
#define STATION_UI_INSPECT_IDLE_POLL_H

#include "db/model/record.h"

/* Starts to poll once a second. Call it once. */
void idle_poll_init(void);

/* Starts a poll now, unless the fixture is busy or no sample is left. The result goes to
 * session.last_poll and to the strips of the window. */
void idle_poll_now(void);

/* Shows the room's climate as it was recorded with a unit, and a warning if that is outside the
 * datasheet's range. It does nothing if the unit has no such reading. */
void idle_poll_show_room(const Unit *unit);

/* Is the ControlsListener of the window. Any thread may call it; the event is handled later, on
 * the main loop. */
void idle_poll_on_controls(bool foot_pressed, void *unused);

#endif

/* The station's switches and lamps, which a thread of their own polls. Any thread may call these
 * functions. Each accepts a NULL `controls`, which stands for a station with nothing wired. */
#ifndef STATION_DEVICES_GPIO_CONTROLS_H
#define STATION_DEVICES_GPIO_CONTROLS_H

#include "config/src/wiring.h"
#include "station/devices/error.h"

typedef struct Controls Controls;

/* The polling thread calls this when the foot switch is pressed, with `foot` true, and when the
 * result of controls_open_interlock() changes. The first call may come from within
 * controls_open(). */
typedef void (*ControlsListener)(bool foot, void *user);

/* Requests the wired lines, and starts polling them. `listener` may be NULL. *controls is left NULL
 * if no line is wired. The caller calls controls_close(). Returns false with `error` set if the
 * lines cannot be used. */
bool controls_open(const Wiring *wiring, ControlsListener listener, void *user, Controls **controls,
                   GError **error);

/* Switches the lamps off, waits for the thread to end, and frees `controls`. The listener must not
 * call this. */
void controls_close(Controls *controls);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Controls, controls_close)

/* Returns a constant English text that says why no module may be powered now, or NULL if one may.
 * The reasons are an open lid, a pressed emergency stop, and lines that cannot be read. */
const char *controls_open_interlock(Controls *controls);

/* Returns the first result of controls_open_interlock() since controls_arm() that was not NULL,
 * however briefly it lasted. Returns NULL if there has been none. */
const char *controls_tripped(Controls *controls);

/* Makes controls_tripped() forget what is over. An interlock that is still open stays tripped. */
void controls_arm(Controls *controls);

/* Lights one lamp and switches the others off. PINS switches all off. The red lamp also sounds the
 * buzzer for half a second. */
void controls_light(Controls *controls, Pin lamp);

#endif

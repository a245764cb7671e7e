/* The station's switches and lamps, watched by a thread of their own. Every function but the first
 * takes NULL, for a station that has none, and may be called from any thread. */
#ifndef STATION_DEVICES_GPIO_CONTROLS_H
#define STATION_DEVICES_GPIO_CONTROLS_H

#include "config/src/wiring.h"
#include "station/devices/fixture/link.h"

typedef struct Controls Controls;

/* Called on that thread: when the foot switch is pressed, and when controls_hindrance() changes. */
typedef void (*ControlsListener)(bool foot, void *user);

/* Leaves *controls NULL where no line is wired. `listener` may be NULL. */
bool controls_open(const Wiring *wiring, ControlsListener listener, void *user, Controls **controls,
                   GError **error);
/* Puts the lamps out. */
void controls_close(Controls *controls);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Controls, controls_close)

/* Why no module may be powered now, or NULL. */
const char *controls_hindrance(Controls *controls);
/* The same, but it stays set from the first hindrance after controls_arm(), however brief. */
const char *controls_tripped(Controls *controls);
void controls_arm(Controls *controls);

/* Lights that lamp alone, or none for PINS. Red also sounds the buzzer for a moment. */
void controls_light(Controls *controls, Pin lamp);

#endif

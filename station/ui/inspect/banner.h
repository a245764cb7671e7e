/* The large banner on the lot page, with the lamps and the tones that go with it. A verdict shows
 * only until the operator's next action, so that nobody takes it for the next module's. */
#ifndef STATION_UI_INSPECT_BANNER_H
#define STATION_UI_INSPECT_BANNER_H

#include "db/model/lot.h"
#include "db/model/record.h"
#include "station/devices/computer/sound.h"
#include "station/devices/gpio/controls.h"

typedef enum {
    BANNER_PLAIN,
    BANNER_BUSY,
    BANNER_PASS,
    BANNER_FAIL,
    BANNER_RETEST,
    BANNER_NOT_TESTED,
    BANNER_ON_HOLD,
    BANNER_CANCELLED
} BannerStyle;

/* Shows a translated message that is not a unit's verdict. `detail` may be NULL. The lamps do not
 * change. */
void banner_show(BannerStyle style, const char *headline, const char *detail);

/* Shows the verdict of a unit of the session's lot. If the lot is now closed, it shows the lot's
 * verdict, and says whether the unit passed. It sets no lamp and plays no tone. */
void banner_show_verdict(const Unit *unit);

/* Returns the lamp for a unit's verdict. `lot` is its lot after the test. Jobs may call this. */
Pin banner_lamp(const Unit *unit, const Lot *lot);

/* Returns the tone for a unit's verdict. `lot` is its lot after the test. */
Tone banner_tone(const Unit *unit, const Lot *lot);

/* Shows the verdict of a lot that the operator has just rejected early, with its lamp and tone. */
void banner_show_lot_stopped(void);

/* Says that the station is ready for the next module, or how the finished lot stands. It switches
 * the lamps off and clears the unit's picture and readings. */
void banner_show_idle(void);

/* Says that the station is ready, with a translated instruction. Otherwise it acts as
 * banner_show_idle() does. */
void banner_show_ready(const char *instruction);

/* Changes "Ready" to "Not ready" while lot_session_is_blocked(), and back again afterwards. It does
 * nothing while the banner says anything else. */
void banner_update_readiness(void);

/* Calls banner_show_idle() if a pass, a failure or a lot's verdict is showing and no test runs. */
void banner_clear_verdict(void);

/* Says why a test was not started, with the amber lamp and a tone. `cause` is worded like the
 * message of a GError. */
void banner_show_not_tested(const char *cause);

/* Says why a test that was started gave no result, with the amber lamp and a tone. `cause` is
 * worded like the message of a GError. */
void banner_show_no_verdict(const char *cause);

/* Says that a test runs, and clears the unit's picture and readings. `detail` may be NULL. */
void banner_show_testing(const char *detail);

/* Clears the banner and the lamps, and forgets the previous unit. Call it when a lot is left. */
void banner_reset(void);

#endif

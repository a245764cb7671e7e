/* Checks that the computer can be kept awake during a burn-in run. */
#include "station/cli/doctor/checks.h"
#include "station/devices/computer/suspend_inhibit.h"

void doctor_check_suspend(Sheet *sheet, const Settings *settings)
{
    g_autoptr(GError) error = NULL;
    const uint32_t *counts = settings->rack.counts;
    if (settings_simulated(settings) || counts[SITE_CHAMBER] + counts[SITE_ROOM] == 0)
        return;
    if (suspend_inhibit_check(&error))
        doctor_note(sheet, "suspend", HEALTH_OK, NULL,
                    "the service can block it during a run; closing a laptop's lid still suspends");
    else
        doctor_note(sheet, "suspend", HEALTH_WARNING,
                    "until that is mended, turn suspend off in the computer's power settings",
                    "the computer may suspend during a run: %s", error->message);
}

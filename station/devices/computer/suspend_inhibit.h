/* Keeps the computer from suspending, through logind. Closing a laptop's lid ignores this lock. */
#ifndef STATION_DEVICES_COMPUTER_SUSPEND_INHIBIT_H
#define STATION_DEVICES_COMPUTER_SUSPEND_INHIBIT_H

#include <glib.h>
#include <stdbool.h>

/* Takes the lock, and returns its descriptor. Suspend is blocked until that is closed, as it is
 * when the program ends. Returns -1 with an error that gives the cause and the remedy. */
int suspend_inhibit_begin(const char *why, GError **error);

/* Returns whether this user's service would get the lock, even while nobody is logged in. If not,
 * it sets an error that gives the cause and the remedy. It keeps no lock. */
bool suspend_inhibit_check(GError **error);

#endif

/* Keeps the computer from suspending, through logind. */
#ifndef STATION_DEVICES_WAKEFUL_H
#define STATION_DEVICES_WAKEFUL_H

#include <glib.h>

/* Returns a descriptor, or -1. Suspend is blocked until it is closed, as it is when the program
 * ends. */
int wakeful_begin(const char *why, GError **error);

#endif

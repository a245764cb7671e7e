/* Decides what a scan does. It may come from a keyboard scanner, a serial scanner or typing. */
#ifndef STATION_UI_SCANS_H
#define STATION_UI_SCANS_H

#include "station/labels/label.h"

#include <gtk/gtk.h>

/* Starts to read the serial scanner, if station.ini names one. If that scanner fails, now or later,
 * a strip in the window says so. */
void scans_start(void);

/* Stops reading the serial scanner, if there is one. */
void scans_stop(void);

/* Acts on a scan as the current view needs: it signs an operator in, opens a lot, checks a tray,
 * searches for a lot or starts the golden module's check. It shows any error in the window. */
void scans_handle(const Scan *scan);

/* Judges a burst of keys that went into an entry. Returns true if they are a scan for
 * scans_handle(), and false if they were meant for the entry. */
bool scans_is_scan(const Scan *scan, GtkEntry *entry);

#endif

/* Turns a key press into a character of a scan. Most scanners send the key codes of a US keyboard,
 * whatever layout the computer has, so each key is read in both layouts. */
#ifndef STATION_UI_KEY_CODES_H
#define STATION_UI_KEY_CODES_H

#include <gdk/gdk.h>
#include <stdbool.h>

typedef struct {
    gunichar character; /* What the key gives in the computer's layout. It is 0 for a dead key. */
    char us_character;  /* What the key gives in the US layout, or 0. */
    guint32 time_ms;
} Key;

/* Fills in `key`, and returns true if it is a printable character or one of a barcode's separators
 * GS, RS and EOT. Returns false for any other key, such as a modifier or a shortcut. */
bool key_decode(const GdkEventKey *event, Key *key);

#endif

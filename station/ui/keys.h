/* The keyboard, and the barcode scanner that acts as a keyboard.
 *
 * While no entry has the focus, printable keys make up a scan or a typed code. That is why every
 * command is a function key. While an entry has the focus, keys go into it as usual, and they are
 * taken out again if they turn out to be a scan. */
#ifndef STATION_UI_KEYS_H
#define STATION_UI_KEYS_H

/* Makes every key pass through this file before GTK gives it to a widget. Call it once. */
void keys_init(void);

#endif

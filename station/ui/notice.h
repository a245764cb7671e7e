/* Short messages to the user: the strip under the window's bar, and the tones. A new notice
 * replaces the last one, and goes away after 20 seconds. */
#ifndef STATION_UI_NOTICE_H
#define STATION_UI_NOTICE_H

#include "station/devices/computer/sound.h"

/* Shows a translated text as information. NULL or "" hides the strip. */
void notice_show(const char *text);

/* Shows a translated text in yellow, and plays the tone for attention. */
void notice_warn(const char *text);

/* Shows why something was not done in red, and plays the tone for attention. `cause` is worded like
 * the message of a GError; this function translates it and makes a sentence of it. */
void notice_error(const char *cause);

/* Hides the strip. */
void notice_clear(void);

/* Plays a tone in the background, unless station.ini turns sound off. If the tone cannot be played,
 * the display beeps. TONE_GOOD is left out while another tone plays. */
void notice_sound(Tone tone);

#endif

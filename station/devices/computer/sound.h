/* Plays the tones that tell an operator the verdict. */
#ifndef STATION_DEVICES_COMPUTER_SOUND_H
#define STATION_DEVICES_COMPUTER_SOUND_H

#include <stdbool.h>

typedef enum {
    TONE_GOOD,     /* It is short and high. */
    TONE_BAD,      /* It is long and low. */
    TONE_ATTENTION /* It sounds twice, at a middle pitch. */
} Tone;

/* Plays a tone through `sink`, a GStreamer element such as autoaudiosink. It blocks until the tone
 * is over, for about 2 s at most. Returns false if the tone could not be played. */
bool sound_play(const char *sink, Tone tone);

#endif

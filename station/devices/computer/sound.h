/* The tones by which an operator hears a verdict. */
#ifndef STATION_DEVICES_COMPUTER_SOUND_H
#define STATION_DEVICES_COMPUTER_SOUND_H

#include <stdbool.h>

typedef enum {
    TONE_GOOD,     /* short and high */
    TONE_BAD,      /* long and low */
    TONE_ATTENTION /* twice, between the two */
} Tone;

/* Plays it through a GStreamer sink, and returns when it is over. */
bool sound_play(const char *sink, Tone tone);

#endif

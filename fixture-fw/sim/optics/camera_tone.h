/* How the bench's camera turns light into 8-bit codes. */
#ifndef FIXTURE_FW_SIM_OPTICS_CAMERA_TONE_H
#define FIXTURE_FW_SIM_OPTICS_CAMERA_TONE_H

#include <stdint.h>

typedef enum {
    TONE_SRGB,
    TONE_BT709,
    TONE_LINEAR,
    TONE_S_CURVE, /* This is a webcam's curve: sRGB with more contrast in the middle. */
    TONE_CURVES
} ToneCurve;

/* The name of each ToneCurve, followed by NULL. */
extern const char *const tone_names[TONE_CURVES + 1];

/* A zeroed Tone is sRGB from 0 to 255. */
typedef struct {
    ToneCurve curve;
    int32_t black, white; /* The codes of no light and of full light. A white of 0 means 255. */
} Tone;

/* Returns the code of linear `light`, which clips at 0 and 1. */
uint8_t tone_code(Tone tone, double light);

#endif

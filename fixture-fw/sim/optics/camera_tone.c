/* These curves are written apart from the station's, so that the bench can show a fault in them. */
#include "fixture-fw/sim/optics/camera_tone.h"

#include <math.h>
#include <stddef.h>

/* The share of the S-curve that is a smooth step. With this much, the highlights have an exponent
 * of about 0.6 after sRGB decoding and the middle about 1.2, as photographs of modules show. */
#define S_CURVE_STRENGTH 0.45

const char *const tone_names[TONE_CURVES + 1] = {[TONE_SRGB] = "srgb",
                                                 [TONE_BT709] = "bt709",
                                                 [TONE_LINEAR] = "linear",
                                                 [TONE_S_CURVE] = "s-curve",
                                                 [TONE_CURVES] = NULL};

static double encode(ToneCurve curve, double light)
{
    if (curve == TONE_LINEAR)
        return light;
    if (curve == TONE_BT709)
        return light < 0.018 ? 4.5 * light : 1.099 * pow(light, 0.45) - 0.099;
    const double v = light <= 0.0031308 ? 12.92 * light : 1.055 * pow(light, 1 / 2.4) - 0.055;
    return curve == TONE_S_CURVE ? v + S_CURVE_STRENGTH * (v * v * (3 - 2 * v) - v) : v;
}

uint8_t tone_code(Tone tone, double light)
{
    const double range = (tone.white ? tone.white : 255) - tone.black;
    return (uint8_t)lround(tone.black + range * encode(tone.curve, fmin(fmax(light, 0), 1)));
}

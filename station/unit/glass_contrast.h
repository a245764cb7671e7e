/* Measures the dark-room contrast with the light sensor. That is the light with all pixels on over
 * the light with all pixels off, while the display is on.
 *
 * A good panel's black is fainter than the sensor can resolve. The result is therefore a range, and
 * a module fails only if all of that range is below its limit. */
#ifndef STATION_UNIT_GLASS_CONTRAST_H
#define STATION_UNIT_GLASS_CONTRAST_H

#include "station/unit/steps.h"

/* Readings of the sensor's Y channel, in counts. */
typedef struct {
    double lit;   /* All pixels are on. */
    double black; /* All pixels are off, with the display on and at the same supply as for `lit`. */
    double room;  /* The display is off. */
    double step;  /* The resolution of `black` and `room`. It must be above 0. */
    double unrest; /* The room's light was seen to change by this much between those two. */
} ContrastCounts;

/* What is known about a contrast. A zeroed one means that it was not measured. */
typedef struct {
    double at_least;
    double likely;  /* It is INFINITY if no glow was seen. */
    double at_most; /* It is INFINITY unless the glow is certain. */
} Contrast;

/* Returns the contrast that the counts prove. It is zeroed if a count is NAN, or if the lit panel
 * gave too little light. */
Contrast glass_contrast_of_counts(ContrastCounts counts);

/* Returns the part's limits on contrast. A part file without that key gets a default minimum. */
Figures glass_contrast_limit(const Part *part);

/* Returns the module's contrast from the counts that the test has taken. Usually it takes no step.
 * If the counts would fail the module, or if the room has become darker, it reads the black and the
 * room again in turn, so that a change of the room's light is not taken for a glow.
 *
 * The display must be on at the supply of `counts`, and the sensor must be idle. The display stays
 * on, but it may show all pixels off afterwards. Trouble with the equipment goes into the steps'
 * failure, and the result is then zeroed. */
Contrast glass_contrast_measure(Steps *steps, ContrastCounts counts);

#endif

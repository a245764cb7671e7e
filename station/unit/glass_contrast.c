#include "station/unit/glass_contrast.h"

#include <math.h>

/* The minimum for a part file that gives none. It is a tenth of the datasheets' typical 2000:1.
 * The black of a panel of 100 cd/m2 then gives 0.5 cd/m2, which is plain to see in a dark room. */
#define DEFAULT_MIN_CONTRAST 200
/* With fewer of the sensor's steps in the lit panel's light, the ratio says nothing. */
#define MIN_LIT_STEPS 10
/* Lamps wander by about this share within a second. The figure is our own choice. */
#define ROOM_WANDER_SHARE 0.005
/* The place of Y among the sensor's channels. */
#define CHANNEL_Y 1

/* Each of two readings is rounded by up to half a step, so their difference is off by up to one. */
static double doubt_in_glow(ContrastCounts counts)
{
    return counts.step + counts.unrest + ROOM_WANDER_SHARE * counts.room;
}

static double ratio_to_glow(double light, double glow)
{
    return glow > 0 ? light / glow : INFINITY;
}

Contrast glass_contrast_of_counts(ContrastCounts counts)
{
    const double light = counts.lit - counts.room, glow = counts.black - counts.room;
    const double doubt = doubt_in_glow(counts);
    if (isnan(light + glow + doubt) || light < MIN_LIT_STEPS * counts.step)
        return (Contrast){0};
    return (Contrast){.at_least = light / (fabs(glow) + doubt),
                      .likely = ratio_to_glow(light, glow),
                      .at_most = ratio_to_glow(light, glow - doubt)};
}

Figures glass_contrast_limit(const Part *part)
{
    const PartMode *mode = &part->modes[part_last_mode(part)];
    if (mode->measured[MEASURE_CONTRAST])
        return mode->limits[MEASURE_CONTRAST];
    return (Figures){.min = DEFAULT_MIN_CONTRAST, .typ = NAN, .max = NAN};
}

static double read_y(Steps *steps)
{
    double counts[3];
    step_light(steps, counts);
    return counts[CHANNEL_Y];
}

/* The room is read between two readings of the black. If its light changes meanwhile, those two
 * differ, and that difference widens the range. */
static ContrastCounts read_again(Steps *steps, ContrastCounts first)
{
    step_draw(steps, PICTURE_ALL_OFF);
    const double before = read_y(steps);
    step_display(steps, false);
    const double room = read_y(steps);
    step_display(steps, true);
    const double after = read_y(steps);
    return (ContrastCounts){.lit = first.lit - first.room + room,
                            .black = (before + after) / 2,
                            .room = room,
                            .step = first.step,
                            .unrest = fabs(after - before) / 2};
}

Contrast glass_contrast_measure(Steps *steps, ContrastCounts counts)
{
    const Contrast first = glass_contrast_of_counts(counts);
    if (steps->failure || first.at_least == 0)
        return (Contrast){0};
    const bool would_fail = first.at_most < glass_contrast_limit(&steps->rig->part).min;
    const bool room_darkened = counts.room - counts.black > doubt_in_glow(counts);
    if (!would_fail && !room_darkened)
        return first;
    return glass_contrast_of_counts(read_again(steps, counts));
}

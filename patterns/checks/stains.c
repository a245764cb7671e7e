/* Finds a stain that shows in one colour channel only. The thresholds here were tuned on simulated
 * photographs, by tests/benchmarks/envelope_sweep.c. */
#include "patterns/checks/checks.h"

#include <math.h>

/* A channel is used if it has at least this share of the strongest channel's light. */
#define MIN_CHANNEL_SHARE 0.25F
/* A channel is used if the allowed dimming is more than this many times its noise. */
#define NOISE_MARGIN 4
/* Where every channel is below this share of its median, the glass is dim and not stained. */
#define MIN_BRIGHTEST_CHANNEL 0.7F

/* Scales a channel to its median. Returns false if it is too faint or too noisy to show a stain. */
static bool prepare_channel(const Survey *survey, const Zone *zone, int c, Plane channel)
{
    const float median = plane_quantile(channel, 0.5);
    if (zone->colour[c] < MIN_CHANNEL_SHARE * zone->strongest || median <= 0)
        return false;
    g_auto(Plane) steps = plane_new(plane_size(channel) - 1, 1);
    for (int32_t i = 0; i < steps.width; i++)
        steps.at[i] = fabsf(channel.at[i + 1] - channel.at[i]) / median;
    for (int32_t i = 0; i < plane_size(channel); i++)
        channel.at[i] /= median;
    plane_median(channel, 3);
    return plane_quantile(steps, 0.5) < (1 - survey->part->criteria.uniform_share) / NOISE_MARGIN;
}

/* Bands, vignetting and dark lines touch all channels alike, and cancel in their ratio. */
static void compare_channels(Survey *survey, const Zone *zone, const Plane all[3])
{
    Plane usable[3];
    int count = 0;
    for (int c = 0; c < 3; c++) {
        usable[count] = plane_rows(all[c], zone->first / 2, zone->rows / 2);
        if (prepare_channel(survey, zone, c, usable[count]))
            count++;
    }
    if (count < 2)
        return;
    g_auto(Plane) balance = plane_new(usable[0].width, usable[0].height);
    for (int32_t i = 0; i < plane_size(balance); i++) {
        float weakest = usable[0].at[i], strongest = weakest;
        for (int c = 1; c < count; c++) {
            weakest = MIN(weakest, usable[c].at[i]);
            strongest = MAX(strongest, usable[c].at[i]);
        }
        balance.at[i] = strongest > MIN_BRIGHTEST_CHANNEL ? weakest / strongest : 1;
    }
    int32_t row, col;
    const float share = survey_find_dimmest(balance, &row, &col);
    if (share < survey->part->criteria.uniform_share)
        survey_report_uneven(survey, zone->first + 2 * row, 2 * col, share,
                             "stain with one colour at");
}

void survey_check_stains(Survey *survey, const Photo *lit, const Photo *unlit)
{
    if (lit->channels != 3)
        return;
    Plane channels[3];
    cells_read_channels(survey->cells, lit, unlit, channels);
    for (int32_t z = 0; z < survey->cells->zone_count; z++)
        compare_channels(survey, &survey->cells->zones[z], channels);
    for (int c = 0; c < 3; c++)
        plane_clear(&channels[c]);
}

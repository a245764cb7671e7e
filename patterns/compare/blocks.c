/* Tells a wrong picture from a poor photograph, block by block. The figures are our own choices. */
#include "patterns/compare/judging.h"

#include <math.h>

enum {
    /* A block is one page of the controller's memory high. */
    BLOCK_WIDTH = 16,
    BLOCK_HEIGHT = 8,
    BLOCK_SIZE = BLOCK_WIDTH * BLOCK_HEIGHT,
    SLACK = 2, /* The grid may be off by this many pitches. */
    /* A block has detail with this many steps between neighbours, in each direction. The dustiest
     * glass in public photographs has 11 specks in 1,000 pixels, which make 3. */
    MIN_STEPS = 10,
};

/* A step is this share of the panel's white, which 1 % of the pixels exceed. */
#define STEP_SHARE 0.45F
#define WHITE_QUANTILE 0.99
/* Unrelated detail correlates at about 0.25 at its best shift, and the right detail at over 0.5
 * even half a pitch off both ways. */
#define WRONG_BELOW 0.4
#define RIGHT_FROM 0.6

static float light_at(const Samples *samples, int32_t x, int32_t y)
{
    return plane_row(samples->light, y + SAMPLES_RIM)[x + SAMPLES_RIM];
}

static bool has_detail(const Samples *samples, int32_t left, int32_t top, float step)
{
    int32_t across = 0, down = 0;
    for (int32_t k = 0; k < BLOCK_SIZE; k++) {
        const int32_t x = left + k % BLOCK_WIDTH, y = top + k / BLOCK_WIDTH;
        across += fabsf(light_at(samples, x + 1, y) - light_at(samples, x, y)) > step;
        down += fabsf(light_at(samples, x, y + 1) - light_at(samples, x, y)) > step;
    }
    return MIN(across, down) >= MIN_STEPS;
}

static double best_correlation(const Samples *samples, const Target *target, int32_t left,
                               int32_t top)
{
    const int32_t side = 2 * SLACK + 1;
    double best = 0;
    for (int32_t shift = 0; shift < side * side; shift++) {
        double a = 0, b = 0, aa = 0, ab = 0, bb = 0;
        for (int32_t k = 0; k < BLOCK_SIZE; k++) {
            const int32_t x = left + k % BLOCK_WIDTH, y = top + k / BLOCK_WIDTH;
            const double seen = light_at(samples, x, y),
                         sent =
                             target_at(target, x + shift % side - SLACK, y + shift / side - SLACK);
            a += seen;
            b += sent;
            aa += seen * seen;
            ab += seen * sent;
            bb += sent * sent;
        }
        best = fmax(best, (ab - a * b / BLOCK_SIZE) / sqrt((aa - a * a / BLOCK_SIZE + 1e-6) *
                                                           (bb - b * b / BLOCK_SIZE + 1e-6)));
    }
    return best;
}

BlockCount judge_blocks(const Samples *samples, const Target *target, GlassBox box)
{
    const Part *part = target->part;
    const float step = STEP_SHARE * plane_quantile(samples->light, WHITE_QUANTILE);
    BlockCount count = {0};
    for (int32_t row = 0; row + BLOCK_HEIGHT <= part->height; row += BLOCK_HEIGHT) {
        const int32_t top = row + (row >= part->zone_rows ? part->zone_gap : 0);
        for (int32_t left = 0; left + BLOCK_WIDTH <= part->width; left += BLOCK_WIDTH) {
            const bool in_box = left + BLOCK_WIDTH > box.left && left < box.left + box.width &&
                                top + BLOCK_HEIGHT > box.top && top < box.top + box.height;
            if (!in_box || !has_detail(samples, left, top, step))
                continue;
            const double correlation = best_correlation(samples, target, left, top);
            count.wrong += correlation < WRONG_BELOW;
            count.right += correlation >= RIGHT_FROM;
        }
    }
    return count;
}

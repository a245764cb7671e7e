#include "station/core/line_current.h"

#include "patterns/plane.h"

#include <math.h>

/* In lines' worth of current. A missing line still takes its pre-charge, about 0.15. */
#define SUSPECT_GROUP 0.35
#define MISSING_BELOW 0.5
#define BRIDGED_ABOVE 1.55

/* Every 8th line and every 7th: a run of bad lines cannot fall evenly on the groups of both. */
static const int32_t spacings[] = {8, 7};

typedef struct {
    Steps *steps;
    WireRail rail;
    bool rows;
    int32_t count;
    double black_a;
    double line_a[G_N_ELEMENTS(spacings)]; /* a healthy line's, by each spacing */
    bool suspect[G_N_ELEMENTS(spacings)][8];
} Search;

static double measure(const Search *s, int32_t first, int32_t step)
{
    step_lines(s->steps, s->rows, first, step);
    return step_long_amps(s->steps, s->rail) - s->black_a;
}

static double measure_groups(Search *s, int which)
{
    const int32_t spacing = spacings[which];
    double amps[8] = {0}, lines[8] = {0}, worst = 0;
    float each[8] = {0};
    for (int32_t group = 0; group < spacing; group++) {
        const int32_t members = (s->count - group + spacing - 1) / spacing;
        amps[group] = measure(s, group, spacing);
        lines[group] = members;
        each[group] = (float)(amps[group] / members);
    }
    /* The median finds the healthy groups, and their mean evens out the scan's ripple. */
    const double median_a = s->steps->failure ? 1 : quantile(each, spacing, 0.5);
    double healthy_a = 0, healthy_lines = 0;
    for (int32_t group = 0; group < spacing; group++) {
        const bool healthy = fabs(amps[group] / median_a - lines[group]) < MISSING_BELOW;
        healthy_a += healthy * amps[group];
        healthy_lines += healthy * lines[group];
    }
    s->line_a[which] = healthy_a / healthy_lines;
    for (int32_t group = 0; group < spacing; group++) {
        const double off = fabs(amps[group] / s->line_a[which] - lines[group]);
        s->suspect[which][group] = !(off < SUSPECT_GROUP);
        worst = fmax(worst, off);
    }
    return worst;
}

static bool any(const bool groups[8])
{
    bool found = false;
    for (int i = 0; i < 8; i++)
        found |= groups[i];
    return found;
}

/* Lights the lines of the suspect groups one by one: first those that both spacings point at, and
 * the rest only if `widely`. Returns whether it found anything. */
static bool measure_suspects(const Search *s, bool widely)
{
    const double line_a = fmax(s->line_a[0], s->line_a[1]);
    Findings *findings = &s->steps->unit->findings;
    const uint32_t before = findings->count;
    for (int32_t line = 0, bridged = -2; line < s->count && !s->steps->failure; line++) {
        const int pointers = s->suspect[0][line % spacings[0]] + s->suspect[1][line % spacings[1]];
        if (pointers != (widely ? 1 : 2) || line == bridged + 1)
            continue;
        const double share = measure(s, line, 0) / line_a;
        const int32_t row = s->rows ? line : NOWHERE, col = s->rows ? NOWHERE : line;
        bridged = share > BRIDGED_ABOVE ? line : bridged;
        if (share < MISSING_BELOW || share > BRIDGED_ABOVE)
            findings_note(findings, &s->steps->rig->part,
                          share < 1 ? DEFECT_MISSING_LINE : DEFECT_PIXEL_SHORT, row, col,
                          "by current");
    }
    return findings->count > before;
}

double line_current_check(Steps *steps, WireRail rail)
{
    const Part *part = &steps->rig->part;
    double worst = 0;
    step_draw(steps, PICTURE_ALL_OFF);
    const double black_a = step_long_amps(steps, rail);
    for (int rows = 1; rows >= 0; rows--) {
        Search s = {.steps = steps,
                    .rail = rail,
                    .rows = rows,
                    .count = rows ? part->height : part->width,
                    .black_a = black_a};
        worst = fmax(worst, measure_groups(&s, 0));
        worst = fmax(worst, measure_groups(&s, 1));
        if ((any(s.suspect[0]) || any(s.suspect[1])) && !measure_suspects(&s, false))
            measure_suspects(&s, true);
    }
    return worst;
}

#include "station/unit/line_current.h"

#include "patterns/image/plane.h"

#include <math.h>

/* In lines' worth of current. A missing line still takes its pre-charge, about 0.15. */
#define SUSPECT_GROUP 0.35
#define MISSING_BELOW 0.5
#define BRIDGED_ABOVE 1.55

/* Every 8th line, every 7th and every 5th. No two lines of a panel share all three groups, and no
 * run of lines shorter than 280 falls evenly on the groups of all three. */
#define SPACINGS 3
#define MOST_GROUPS 8
static const int32_t spacings[SPACINGS] = {8, 7, 5};

typedef struct {
    Steps *steps;
    WireRail rail;
    bool rows;
    int32_t count;
    double black_a, line_a;
    double off[SPACINGS][MOST_GROUPS]; /* each group's excess that no finding accounts for */
    bool tried[PART_MAX_WIDTH];
} Search;

static double measure(const Search *s, int32_t first, int32_t step)
{
    step_lines(s->steps, s->rows, first, step);
    return step_long_amps(s->steps, s->rail) - s->black_a;
}

static double measure_groups(Search *s, int which)
{
    const int32_t spacing = spacings[which];
    double amps[MOST_GROUPS] = {0}, lines[MOST_GROUPS] = {0}, worst = 0;
    float each[MOST_GROUPS] = {0};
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
    s->line_a = fmax(s->line_a, healthy_a / healthy_lines);
    for (int32_t group = 0; group < spacing; group++) {
        s->off[which][group] = amps[group] / healthy_a * healthy_lines - lines[group];
        worst = fmax(worst, fabs(s->off[which][group]));
    }
    return worst;
}

static int suspicions(const Search *s, int32_t line)
{
    int count = 0;
    for (int which = 0; which < SPACINGS; which++)
        count += !(fabs(s->off[which][line % spacings[which]]) < SUSPECT_GROUP);
    return count;
}

/* The untried line with the most groups that are still off, or -1. */
static int32_t likeliest(const Search *s)
{
    int32_t best = -1;
    for (int32_t line = 0, most = 0; line < s->count; line++) {
        if (!s->tried[line] && suspicions(s, line) > most) {
            most = suspicions(s, line);
            best = line;
        }
    }
    return best;
}

/* Lights one line alone, and takes a fault in it off its groups' account. */
static double try_line(Search *s, int32_t line)
{
    const double share = measure(s, line, 0) / s->line_a;
    s->tried[line] = true;
    for (int which = 0; which < SPACINGS && (share < MISSING_BELOW || share > BRIDGED_ABOVE);
         which++)
        s->off[which][line % spacings[which]] -= share - 1;
    return share;
}

static void report(const Search *s, DefectKind kind, int32_t line)
{
    Finding finding = finding_new(&s->steps->rig->part, kind, FOUND_BY_CURRENT, FINDING_BY_CURRENT);
    if (s->rows)
        finding.row = line;
    else
        finding.col = line;
    findings_add(&s->steps->unit->findings, finding);
}

/* Both lines of a bridge take too much, and the first is named. */
static void examine(Search *s, int32_t line)
{
    const double share = try_line(s, line);
    if (share < MISSING_BELOW)
        report(s, DEFECT_MISSING_LINE, line);
    if (!(share > BRIDGED_ABOVE))
        return;
    int32_t first = line;
    for (int32_t other = line + 1; other >= line - 1; other -= 2) {
        if (other < 0 || other >= s->count || s->tried[other])
            continue;
        const double its_share = try_line(s, other);
        if (its_share < MISSING_BELOW)
            report(s, DEFECT_MISSING_LINE, other);
        if (its_share > BRIDGED_ABOVE) {
            first = MIN(line, other);
            break;
        }
    }
    report(s, DEFECT_PIXEL_SHORT, first);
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
        for (int which = 0; which < SPACINGS; which++)
            worst = fmax(worst, measure_groups(&s, which));
        for (int32_t line; !steps->failure && (line = likeliest(&s)) >= 0;)
            examine(&s, line);
    }
    return worst;
}

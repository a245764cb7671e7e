#include "station/unit/line_current.h"

#include "patterns/image/plane.h"

#include <math.h>

/* The limits are multiples of one healthy line's current. They were chosen on the bench's model of
 * a panel, where a missing line still takes about 0.15 for its pre-charge, and have not been tried
 * on real glass. */
#define SUSPECT_GROUP 0.35 /* A group that is off by this much may hold a bad line. */
#define MISSING_BELOW 0.5  /* A line that draws less when lit alone is missing. */
#define BRIDGED_ABOVE 1.55 /* A line that draws more when lit alone also lights its neighbour. */

/* A group is every 8th, every 7th or every 5th line. No two lines of a panel share all three
 * groups, and no run of lines shorter than 280 falls evenly on the groups of all three. */
#define SPACINGS 3
#define MAX_GROUPS 8
static const int32_t spacings[SPACINGS] = {8, 7, 5};

/* The search through the rows, or through the columns. */
typedef struct {
    Steps *steps;
    WireRail rail;
    bool rows;
    int32_t count;
    double black_a;                   /* The current with no pixel lit. */
    double line_a;                    /* What one healthy line adds to that. */
    double off[SPACINGS][MAX_GROUPS]; /* Each group's error that no finding explains. */
    bool tried[PART_MAX_WIDTH];
} Search;

static double measure_lines(const Search *search, int32_t first, int32_t step)
{
    step_lines(search->steps, search->rows, first, step);
    return step_long_amps(search->steps, search->rail) - search->black_a;
}

/* Measures each group of one spacing. Returns the error of the worst, in lines. */
static double measure_groups(Search *search, int which)
{
    const int32_t spacing = spacings[which];
    double amps[MAX_GROUPS] = {0}, lines[MAX_GROUPS] = {0}, worst = 0;
    float each[MAX_GROUPS] = {0};
    for (int32_t group = 0; group < spacing; group++) {
        const int32_t members = (search->count - group + spacing - 1) / spacing;
        amps[group] = measure_lines(search, group, spacing);
        lines[group] = members;
        each[group] = (float)(amps[group] / members);
    }
    /* The median finds the healthy groups, and their mean evens out the scan's ripple. */
    const double median_a = search->steps->failure ? 1 : quantile(each, spacing, 0.5);
    double healthy_a = 0, healthy_lines = 0;
    for (int32_t group = 0; group < spacing; group++) {
        if (fabs(amps[group] / median_a - lines[group]) < MISSING_BELOW) {
            healthy_a += amps[group];
            healthy_lines += lines[group];
        }
    }
    search->line_a = fmax(search->line_a, healthy_a / healthy_lines);
    for (int32_t group = 0; group < spacing; group++) {
        search->off[which][group] = amps[group] / healthy_a * healthy_lines - lines[group];
        worst = fmax(worst, fabs(search->off[which][group]));
    }
    return worst;
}

static int count_suspect_groups(const Search *search, int32_t line)
{
    int count = 0;
    for (int which = 0; which < SPACINGS; which++)
        count += !(fabs(search->off[which][line % spacings[which]]) < SUSPECT_GROUP);
    return count;
}

/* Returns the untried line that lies in the most suspect groups, or -1 if there is none. */
static int32_t next_suspect(const Search *search)
{
    int32_t best = -1;
    for (int32_t line = 0, most = 0; line < search->count; line++) {
        if (!search->tried[line] && count_suspect_groups(search, line) > most) {
            most = count_suspect_groups(search, line);
            best = line;
        }
    }
    return best;
}

/* Lights one line alone, and returns its current over a healthy line's. If the line is bad, its
 * error is taken off the errors of its groups. */
static double measure_one_line(Search *search, int32_t line)
{
    const double share = measure_lines(search, line, 0) / search->line_a;
    search->tried[line] = true;
    if (share < MISSING_BELOW || share > BRIDGED_ABOVE) {
        for (int which = 0; which < SPACINGS; which++)
            search->off[which][line % spacings[which]] -= share - 1;
    }
    return share;
}

static void report_line(const Search *search, DefectKind kind, int32_t line)
{
    Finding finding =
        finding_new(&search->steps->rig->part, kind, FOUND_BY_CURRENT, FINDING_BY_CURRENT);
    if (search->rows)
        finding.row = line;
    else
        finding.col = line;
    findings_add(&search->steps->unit->findings, finding);
}

/* Both lines of a bridge draw too much. The finding names the first of the two. */
static void check_line(Search *search, int32_t line)
{
    const double share = measure_one_line(search, line);
    if (share < MISSING_BELOW)
        report_line(search, DEFECT_MISSING_LINE, line);
    if (!(share > BRIDGED_ABOVE))
        return;
    int32_t first = line;
    for (int32_t other = line + 1; other >= line - 1; other -= 2) {
        if (other < 0 || other >= search->count || search->tried[other])
            continue;
        const double its_share = measure_one_line(search, other);
        if (its_share < MISSING_BELOW)
            report_line(search, DEFECT_MISSING_LINE, other);
        if (its_share > BRIDGED_ABOVE) {
            first = MIN(line, other);
            break;
        }
    }
    report_line(search, DEFECT_PIXEL_SHORT, first);
}

/* Returns the error of the worst group. */
static double search_lines(Search *search)
{
    double worst = 0;
    for (int which = 0; which < SPACINGS; which++)
        worst = fmax(worst, measure_groups(search, which));
    for (int32_t line; !search->steps->failure && (line = next_suspect(search)) >= 0;)
        check_line(search, line);
    return worst;
}

double line_current_check(Steps *steps, WireRail rail)
{
    const Part *part = &steps->rig->part;
    step_draw(steps, PICTURE_ALL_OFF);
    const double black_a = step_long_amps(steps, rail);
    Search rows = {
        .steps = steps, .rail = rail, .rows = true, .count = part->height, .black_a = black_a};
    Search columns = {.steps = steps, .rail = rail, .count = part->width, .black_a = black_a};
    const double worst_of_rows = search_lines(&rows);
    return fmax(worst_of_rows, search_lines(&columns));
}

#include "station/unit/surface_doubts.h"

#include "config/src/language.h"
#include "station/unit/suspects.h"

/* A pixel is clean once it has made up this share of the way from the part's threshold to full
 * light. With a threshold of 70 % that is 80 %, which lies midway to the 90 % that good glass may
 * have. */
#define CLEAN_SHARE_OF_WAY (1.0 / 3)
/* A pixel's light is compared with the median of the pixels within this distance. */
#define SURROUND_REACH 3
/* A dark area is looked at up to this many pixels from its middle. */
#define AREA_REACH 7
/* Dirt explains a line or an area only if it darkens this many pixels of it. One speck that happens
 * to lie on a dim line explains nothing. */
#define MIN_SHADED_PIXELS 4

/* A box of pixels, edges included. */
typedef struct {
    int32_t top, bottom, left, right;
} Box;

/* Where a finding has no row or no column, the box spans the panel. */
static Box box_around(Plane light, const Finding *finding, int32_t reach)
{
    const bool has_row = finding->row != NOWHERE, has_col = finding->col != NOWHERE;
    return (Box){.top = has_row ? MAX(0, finding->row - reach) : 0,
                 .bottom = MIN(light.height - 1, has_row ? finding->row + reach : G_MAXINT32),
                 .left = has_col ? MAX(0, finding->col - reach) : 0,
                 .right = MIN(light.width - 1, has_col ? finding->col + reach : G_MAXINT32)};
}

static bool is_on_one_pixel(Plane light, const Finding *finding)
{
    return (finding->kind == DEFECT_DARKER_PIXEL || finding->kind == DEFECT_SPOT) &&
           finding->row >= 0 && finding->row < light.height && finding->col >= 0 &&
           finding->col < light.width;
}

static bool is_dim(const Part *part, Plane light, const Finding *pixel)
{
    float around[(2 * SURROUND_REACH + 1) * (2 * SURROUND_REACH + 1)];
    int32_t count = 0;
    const Box box = box_around(light, pixel, SURROUND_REACH);
    for (int32_t row = box.top; row <= box.bottom; row++) {
        for (int32_t col = box.left; col <= box.right; col++)
            around[count++] = plane_row(light, row)[col];
    }
    const double darker = part->criteria.darker_share;
    const double clean = darker + CLEAN_SHARE_OF_WAY * (1 - darker);
    return plane_row(light, pixel->row)[pixel->col] < clean * quantile(around, count, 0.5);
}

/* A large speck can look like a dark patch, and a hair like a part of a missing line. */
static bool is_shadow_of_marks(const Part *part, Plane light, Plane covered, const Finding *finding)
{
    if ((finding->kind != DEFECT_UN_UNIFORM && finding->kind != DEFECT_MISSING_LINE) ||
        (finding->row == NOWHERE && finding->col == NOWHERE))
        return false;
    const bool is_line = finding->row == NOWHERE || finding->col == NOWHERE;
    const Box box = box_around(light, finding, is_line ? 0 : AREA_REACH);
    int32_t shaded = 0;
    for (int32_t row = box.top; row <= box.bottom; row++) {
        for (int32_t col = box.left; col <= box.right; col++) {
            if (plane_row(light, row)[col] >= part->criteria.darker_share)
                continue;
            if (plane_row(covered, row)[col] == 0)
                return false;
            shaded++;
        }
    }
    return shaded >= MIN_SHADED_PIXELS;
}

static Doubt doubt_of(const Part *part, Plane light, Plane covered, const Finding *finding)
{
    if (finding->severity == CLASS_ACCEPTABLE || finding->symptom != SYMPTOM_OTHER)
        return DOUBT_NONE;
    if (!is_on_one_pixel(light, finding))
        return covered.at && is_shadow_of_marks(part, light, covered, finding) ? DOUBT_SPECK
                                                                               : DOUBT_NONE;
    /* Dust shades a pixel in every picture, so also in the one with all pixels on. */
    if (!is_dim(part, light, finding))
        return DOUBT_NONE;
    if (!covered.at)
        return DOUBT_DUST;
    return plane_row(covered, finding->row)[finding->col] > 0 ? DOUBT_SPECK : DOUBT_NONE;
}

void surface_doubts_mark(const Part *part, Plane covered, Analysis *analysis)
{
    for (uint32_t i = 0; i < analysis->findings.count; i++) {
        Finding *finding = &analysis->findings.at[i];
        finding->doubt = doubt_of(part, analysis->luminance, covered, finding);
    }
}

static bool is_reported(const Findings *findings, const Finding *suspect)
{
    for (uint32_t i = 0; i < findings->count; i++) {
        const Finding *finding = &findings->at[i];
        /* A dark pixel has a finding of its own, but a spot may have joined its neighbour. */
        const bool here = finding->row == suspect->row && finding->col == suspect->col;
        if (finding->kind == suspect->kind &&
            (suspect->kind == DEFECT_SPOT ? suspects_are_near(finding, suspect) : here))
            return true;
    }
    return false;
}

void surface_doubts_keep_dim(const Part *part, const Findings *open, Analysis *analysis)
{
    for (const Finding *suspect = open->at; suspect < open->at + open->count; suspect++) {
        if (!is_on_one_pixel(analysis->luminance, suspect) ||
            is_reported(&analysis->findings, suspect) ||
            !is_dim(part, analysis->luminance, suspect))
            continue;
        Finding defect = finding_new(part, suspect->kind, FOUND_BY_CAMERA, N_("still dim"));
        defect.row = suspect->row;
        defect.col = suspect->col;
        if (suspect->kind == DEFECT_SPOT)
            defect.severity = part->criteria.spot.severity;
        findings_add(&analysis->findings, defect);
    }
}

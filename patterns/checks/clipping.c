/* No two pixels of real glass are equally bright: they spread by 0.7 % or more, the same way in
 * every shot, and each gains light from its lit neighbours. Clipping takes all of that away, fills
 * the gaps between the pixels, and leaves a plateau. JPEG and noise make the plateau rough again,
 * but differently in each shot. So this file asks whether the brightest part still shows the
 * glass. */
#include "patterns/checks/clipping.h"

#include "patterns/checks/plateau.h"

#include <math.h>

/* Every limit here was tuned on simulated photographs, to lie between the clipped and the unclipped
 * units of tests/benchmarks/exposure_sweep.c.
 *
 * These are shares of the plateau's code. In sRGB, 0.75 % of light is 0.33 % of a code. */
#define FLAT_ROUGHNESS 0.002    /* No glass is this even. */
#define SMOOTH_ROUGHNESS 0.0045 /* The most even glass is this rough, with little noise. */
#define JPEG_ROUGHNESS 0.03     /* JPEG leaves at most this much on a plateau. */
#define NO_PATTERN 0.0028       /* A weaker pattern is not the glass's. */
#define FAINT_PATTERN 0.0045    /* JPEG often makes a pattern this strong out of the gaps. */
#define CLEAR_PATTERN 0.0055    /* JPEG hardly ever makes one this strong. */
#define NO_NEIGHBOUR_GAIN 0.006 /* Lit neighbours that add less than this add nothing. */
#define MAX_NEIGHBOUR_GAIN 0.02 /* On a clipped plateau they add at most this. */
/* A pattern is clear only if it exceeds CLEAR_PATTERN by this many standard errors. */
#define PATTERN_STANDARD_ERRORS 2.5

/* These are shares of the plateau's light. Sharp glass fills 0.7 to 0.85 of its area. */
#define CLOSED_GAPS 0.95        /* The gaps cannot be seen at all. */
#define FILLED_GAPS 0.9         /* This alone shows that a suspect plateau is clipped. */
#define PARTLY_FILLED_GAPS 0.86 /* This shows it only together with another sign. */
#define FILL_PER_GAIN 1.5       /* Blur fills the gaps too, by this times the neighbour gain. */
#define MAX_HIDDEN_FALL 0.045   /* A larger fall that shows only in the gaps was clipped away. */
#define MIN_SPILL 0.01          /* Less light from a neighbour is lost in the noise. */
/* A clipped pixel gains less than one part in this many of the spill that an unlit one gains. */
#define SPILL_PARTS 4

/* Unclipped glass has at most these shares at one code: of its pixels' middles, and of its area. */
#define MAX_MIDDLES_AT_ONE_CODE 0.65
#define MAX_AREA_AT_ONE_CODE 0.3
/* The middles of the pixels take this share of the panel's area. */
#define MIDDLES_SHARE_OF_AREA 0.55

/* These are the lowest whites that are found: by a flat plateau with filled gaps, by a flat plateau
 * alone, and by a rough one. Below MIN_FLAT_WHITE, one code is so large a step that it flattens
 * good glass. */
#define MIN_WHITE 24
#define MIN_FLAT_WHITE 128
#define MIN_ROUGH_WHITE 190

/* Limited-range video has its white at 235, and most other video at 250 to 255. A plateau may
 * lie 1.5 codes lower. JPEG raises a rough plateau by more codes than a smooth one. */
#define LIMITED_WHITE 235
#define MIN_LIMITED_WHITE 233.5F
#define MIN_FULL_WHITE 248.5F
#define ROUGH_OVERSHOOT 8
#define SMOOTH_OVERSHOOT 2.5F

/* A pixel is on the plateau if it is within this many times the roughness, or this many codes. */
#define PLATEAU_SIGMAS 2.5
#define PLATEAU_CODES 1.5
/* Dimmer tiles are tried in groups. The first ends at this rank, and each next one a step lower. */
#define FIRST_LOWER_RANK 8
#define LOWER_RANK_STEP 3
/* Green is tried if it has this share of the strongest channel's light. */
#define MIN_GREEN_SHARE 0.9F
/* A zone with fewer rows is too small to be measured. */
#define MIN_ZONE_ROWS 8

static bool at_usual_white(const Plateau *plateau, float overshoot)
{
    return (plateau->level > MIN_LIMITED_WHITE && plateau->level < LIMITED_WHITE + overshoot) ||
           plateau->level > MIN_FULL_WHITE;
}

static double share_on_plateau(const Plateau *plateau, Texture texture)
{
    const double depth = fmax(PLATEAU_CODES, PLATEAU_SIGMAS * texture.roughness * plateau->level);
    return plateau_share_above(plateau, plateau->level - depth);
}

/* Returns whether the glass's pattern could be absent, and neighbours add little light. With
 * `wary`, weaker signs are enough. */
static bool is_suspect(const Plateau *plateau, Texture texture, bool wary)
{
    return plateau->level >= MIN_ROUGH_WHITE && texture.roughness <= JPEG_ROUGHNESS &&
           texture.pattern <=
               CLEAR_PATTERN * CLEAR_PATTERN + PATTERN_STANDARD_ERRORS * texture.doubt &&
           plateau_neighbour_gain(plateau) <= (wary ? 2 : 1) * MAX_NEIGHBOUR_GAIN;
}

static bool is_flat(const Plateau *plateau, Texture texture)
{
    if (!(texture.roughness < SMOOTH_ROUGHNESS))
        return false;
    if (plateau->level < MIN_FLAT_WHITE && !(plateau_fill(plateau) > PARTLY_FILLED_GAPS))
        return false;
    return plateau_share_at_level(plateau) > MAX_MIDDLES_AT_ONE_CODE ||
           (texture.roughness < FLAT_ROUGHNESS && plateau_fill(plateau) > CLOSED_GAPS);
}

static bool pair_is_clipped(const Plateau *plateau, Texture texture, bool wary)
{
    if (is_flat(plateau, texture))
        return true;
    if (!is_suspect(plateau, texture, wary))
        return false;
    /* What is left is a plateau that JPEG has roughened, or very even glass. */
    const double fill = plateau_fill(plateau);
    const bool faint = texture.pattern < FAINT_PATTERN * FAINT_PATTERN + texture.doubt;
    const double gain = plateau_neighbour_gain(plateau);
    const double filled_by_blur = FILL_PER_GAIN * fmax(0, gain - NO_NEIGHBOUR_GAIN);
    if (fill - filled_by_blur > FILLED_GAPS)
        return true;
    if (fill - filled_by_blur > PARTLY_FILLED_GAPS && faint &&
        (wary ||
         (at_usual_white(plateau, ROUGH_OVERSHOOT) && texture.roughness < JPEG_ROUGHNESS / 2)))
        return true;
    const bool blank =
        texture.roughness < SMOOTH_ROUGHNESS && texture.pattern < NO_PATTERN * NO_PATTERN;
    if (!blank)
        return false;
    if (wary)
        return true;
    return gain < NO_NEIGHBOUR_GAIN &&
           (at_usual_white(plateau, SMOOTH_OVERSHOOT) || fill > PARTLY_FILLED_GAPS);
}

static double share_in_pair(Plateau *plateau, PriorVerdict prior)
{
    const bool wary = prior == PRIOR_IN_DOUBT;
    const Texture top = plateau_texture(plateau);
    if (prior != PRIOR_FAILS && is_suspect(plateau, top, wary) &&
        plateau_hidden_fall(plateau) > MAX_HIDDEN_FALL)
        return 1;
    if (!pair_is_clipped(plateau, top, wary))
        return 0;
    double share = share_on_plateau(plateau, top);
    /* Sharpening and JPEG tilt a plateau, so the dimmer tiles are tried by themselves. */
    for (int32_t end = FIRST_LOWER_RANK; end < plateau->lit_tiles; end += LOWER_RANK_STEP) {
        plateau_try_lower(plateau, end);
        if (!pair_is_clipped(plateau, plateau_texture(plateau), wary))
            break;
        share = fmax(share, (end - 1.0) / PLATEAU_TILES);
    }
    return share;
}

static bool one_is_clipped(const Plateau *plateau, Texture texture)
{
    if (is_flat(plateau, texture))
        return true;
    if (plateau->level < MIN_ROUGH_WHITE || !(texture.roughness <= JPEG_ROUGHNESS) ||
        !plateau->expected.at)
        return false;
    const double on_lit = plateau_light_from_neighbour(plateau, true);
    const double on_unlit = plateau_light_from_neighbour(plateau, false);
    const bool level_all_over = plateau->tried_count >= PLATEAU_TILES * 3 / 4;
    const bool usual_white = at_usual_white(plateau, ROUGH_OVERSHOOT);
    if (on_unlit > MIN_SPILL && !isnan(on_lit))
        return on_lit < on_unlit / SPILL_PARTS &&
               (on_unlit > 2 * MIN_SPILL || level_all_over || usual_white);
    if (usual_white && level_all_over)
        return true;
    return texture.roughness < JPEG_ROUGHNESS / 2 && isnan(on_lit) &&
           plateau_fill(plateau) > CLOSED_GAPS;
}

static double share_in_one(const Plateau *plateau)
{
    const double area = plateau_share_at_one_code(plateau, MIN_FLAT_WHITE);
    if (area > MAX_AREA_AT_ONE_CODE)
        return fmin(1, area / MIDDLES_SHARE_OF_AREA);
    const Texture top = plateau_texture(plateau);
    if (!one_is_clipped(plateau, top))
        return 0;
    return share_on_plateau(plateau, top);
}

/* The strongest channel clips first. Green is tried too when it is nearly as strong, because JPEG
 * leaves it the smoothest. */
static double find_clipping(Plateau plateau, PriorVerdict prior)
{
    const Cells *cells = plateau.cells;
    double share = 0;
    for (const Zone *zone = cells->zones; zone < cells->zones + cells->zone_count; zone++) {
        share = fmax(share, zone->clipped_share);
        for (int32_t channel = 0; channel < plateau.first->channels && zone->rows >= MIN_ZONE_ROWS;
             channel++) {
            if (zone->colour[channel] < (channel == 1 ? MIN_GREEN_SHARE : 1) * zone->strongest)
                continue;
            plateau.zone = zone;
            plateau.channel = channel;
            plateau_find(&plateau);
            if (plateau.level >= MIN_WHITE)
                share = fmax(share, plateau.second ? share_in_pair(&plateau, prior)
                                                   : share_in_one(&plateau));
        }
    }
    return share;
}

double clipping_in_pair(const Cells *cells, const Photo *all_on, const Photo *scatter,
                        Plane expected, PriorVerdict prior)
{
    return find_clipping(
        (Plateau){.cells = cells, .first = all_on, .second = scatter, .expected = expected}, prior);
}

double clipping_in_one(const Cells *cells, const Photo *photo, Plane expected)
{
    return find_clipping((Plateau){.cells = cells, .first = photo, .expected = expected},
                         PRIOR_PASSES);
}

/* No two pixels of real glass are equally bright: they spread by 0.7 % or more, the same way in
 * every shot, and each gains light from its lit neighbours. Clipping takes all of that away, fills
 * the gaps between the pixels, and leaves a plateau. JPEG and noise make the plateau rough again,
 * but differently in each shot. So this asks whether the brightest part still shows the glass. */
#include "patterns/checks/clipping.h"

#include "patterns/checks/plateau.h"

#include <math.h>

/* Every limit here lies between the clipped and the unclipped units of exposure_sweep.c.
 * These are shares of the plateau's code. In sRGB, 0.75 % of light is 0.33 % of a code. */
#define FLAT_ROUGHNESS 0.002    /* no glass is this even */
#define SMOOTH_ROUGHNESS 0.0045 /* the most even glass, with little noise */
#define JPEG_ROUGHNESS 0.03     /* the most that JPEG leaves on a plateau */
#define NO_PATTERN 0.0028       /* a pattern below this is not the glass's */
#define FAINT_PATTERN 0.0045    /* JPEG often makes one this strong out of the gaps */
#define CLEAR_PATTERN 0.0055    /* JPEG hardly ever makes one this strong */
#define NO_NEIGHBOUR_GAIN 0.006
#define MAX_NEIGHBOUR_GAIN 0.02
/* These are shares of the plateau's light. Sharp glass fills 0.7 to 0.85 of its area. Blur raises
 * that, but blur also gives a neighbour gain. */
#define CLOSED_GAPS 0.95
#define FILLED_GAPS 0.9
#define PARTLY_FILLED_GAPS 0.86
#define FILL_PER_GAIN 1.5
#define MAX_HIDDEN_FALL 0.045
#define MIN_SPILL 0.01
/* Unclipped glass has at most these shares at one code: of its pixels' middles, and of its area. */
#define MAX_MIDDLES_AT_ONE_CODE 0.65
#define MAX_AREA_AT_ONE_CODE 0.3
#define MIDDLES_SHARE_OF_AREA 0.55
/* The lowest white that is found: by a flat plateau with filled gaps, by a flat plateau alone, and
 * by a rough one. Below MIN_FLAT_WHITE, one code is so large a step that it flattens good glass. */
#define MIN_WHITE 24
#define MIN_FLAT_WHITE 128
#define MIN_ROUGH_WHITE 190

/* Limited-range video has its white at 235, and most other video at 250 to 255. JPEG raises a
 * plateau by up to `overshoot` codes. */
static bool at_usual_white(const Plateau *plateau, float overshoot)
{
    return (plateau->level > 233.5F && plateau->level < 235 + overshoot) || plateau->level > 248.5F;
}

/* Whether the glass's pattern could be absent, and neighbours add little light. */
static bool is_suspect(const Plateau *plateau, Texture texture, bool wary)
{
    return plateau->level >= MIN_ROUGH_WHITE && texture.roughness <= JPEG_ROUGHNESS &&
           texture.pattern <= CLEAR_PATTERN * CLEAR_PATTERN + 2.5 * texture.doubt &&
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
        (wary || (at_usual_white(plateau, 8) && texture.roughness < JPEG_ROUGHNESS / 2)))
        return true;
    const bool blank =
        texture.roughness < SMOOTH_ROUGHNESS && texture.pattern < NO_PATTERN * NO_PATTERN;
    return blank && (wary || (gain < NO_NEIGHBOUR_GAIN &&
                              (at_usual_white(plateau, 2.5F) || fill > PARTLY_FILLED_GAPS)));
}

static double share_in_pair(Plateau *plateau, Standing standing)
{
    const bool wary = standing == STANDING_IN_DOUBT;
    const Texture top = plateau_texture(plateau);
    if (standing != STANDING_FAILS && is_suspect(plateau, top, wary) &&
        plateau_hidden_fall(plateau) > MAX_HIDDEN_FALL)
        return 1;
    if (!pair_is_clipped(plateau, top, wary))
        return 0;
    double share = plateau_share_above(
        plateau, plateau->level - fmax(1.5, 2.5 * top.roughness * plateau->level));
    /* Sharpening and JPEG tilt a plateau, so the dimmer tiles are tried by themselves. */
    for (int32_t end = 8; end < plateau->lit_tiles; end += 3) {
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
    const bool usual_white = at_usual_white(plateau, 8);
    if (on_unlit > MIN_SPILL && !isnan(on_lit))
        return on_lit < on_unlit / 4 && (on_unlit > 2 * MIN_SPILL || level_all_over || usual_white);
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
    return plateau_share_above(plateau,
                               plateau->level - fmax(1.5, 2.5 * top.roughness * plateau->level));
}

/* The strongest channel clips first. Green is tried too when it is nearly as strong, because JPEG
 * leaves it the smoothest. */
static double find_clipping(Plateau plateau, Standing standing)
{
    const Cells *cells = plateau.cells;
    double share = 0;
    for (const Zone *zone = cells->zones; zone < cells->zones + cells->zone_count; zone++) {
        share = fmax(share, zone->clipped_share);
        for (int32_t channel = 0; channel < plateau.first->channels && zone->rows >= 8; channel++) {
            if (zone->colour[channel] < (channel == 1 ? 0.9F : 1) * zone->strongest)
                continue;
            plateau.zone = zone;
            plateau.channel = channel;
            plateau_find(&plateau);
            if (plateau.level >= MIN_WHITE)
                share = fmax(share, plateau.second ? share_in_pair(&plateau, standing)
                                                   : share_in_one(&plateau));
        }
    }
    return share;
}

double clipping_in_pair(const Cells *cells, const Photo *all_on, const Photo *scatter,
                        Plane expected, Standing standing)
{
    return find_clipping(
        (Plateau){.cells = cells, .first = all_on, .second = scatter, .expected = expected},
        standing);
}

double clipping_in_one(const Cells *cells, const Photo *photo, Plane expected)
{
    return find_clipping((Plateau){.cells = cells, .first = photo, .expected = expected},
                         STANDING_PASSES);
}

#include "patterns/compare/causes.h"

#include "patterns/checks/photo_quality.h"

#include <stddef.h>

/* Users are told 3.5 camera pixels for each pitch, which leaves a margin. */
#define MIN_PITCH_PX 3.3
/* A view from 45 degrees shortens the panel to the first share. From the second on, which is 30
 * degrees, the tilt is to blame if the far side is too small or out of focus. */
#define STEEP_TILT 0.7
#define CLEAR_TILT 0.87
/* The envelope's worst blur, a sigma of 0.3 pitch, spills 0.12, and 0.17 through a flat tone
 * curve. */
#define MAX_SPILL 0.19
/* A pixel at 50 % then lies 3 standard deviations below the light at which pixels are doubted. */
#define MAX_NOISE 0.085
/* The envelope has a glow of 3 % of full scale beside a panel at 40 %, and 3 % of halo. A flat tone
 * curve doubles their sum. */
#define MAX_GROUND 0.25
#define MAX_GROUND_SPAN 0.15
/* The other figures are our own choices. A pass may have this share of its lit pixels clipped. */
#define MAX_CLIPPED 0.35
/* Blur flattens a picture as clipping does, and phones bend their highlights without clipping them.
 * So a soft photograph counts as blooming from this level on, which is code 231. */
#define BLOOM_LEVEL 0.8
/* Hardly any camera clips below LOW_WHITE, which is code 203. There it is believed only if the
 * pixels differ less than FLAT_NOISE, so that they no longer show the spread of real glass. */
#define LOW_WHITE 0.6
#define FLAT_NOISE 0.013
/* Below the first level, code 63, one code is too large a step. Below the second, noise is blamed
 * on the exposure. */
#define MIN_LEVEL 0.05
#define DIM_LEVEL 0.15

static const struct {
    const char *name, *text;
    const char *const *shared; /* The analysis's text for the same cause, if it has one. */
} wordings[CAUSES] = {
    [CAUSE_CUT_OFF] = {"cut-off", NULL, &trouble_cut_off},
    [CAUSE_OVEREXPOSED] = {"overexposed", NULL, &trouble_clipped},
    [CAUSE_TILTED] = {"tilted",
                      "the module is tilted too far; photograph it from straight in front", NULL},
    [CAUSE_TOO_SMALL] = {"too-small", NULL, &trouble_too_small},
    [CAUSE_TOO_DARK] = {"too-dark", NULL, &trouble_noisy},
    [CAUSE_BLURRED] = {"out-of-focus", NULL, &trouble_blurred},
    [CAUSE_NOT_FOUND] = {"not-found",
                         "the picture is not to be found in the photograph; check that the module "
                         "shows it, and give or correct its --corners",
                         NULL},
    [CAUSE_ELSEWHERE] = {"not-at-corners",
                         "the picture is not where --corners puts it; check the corners, and if "
                         "they are right, the module shows a shifted or turned picture",
                         NULL},
    [CAUSE_UPSIDE_DOWN] = {"upside-down",
                           "the picture is upside down; turn the photograph, or give the module's "
                           "--corners",
                           NULL},
    [CAUSE_MISCOUNT] = {"line-count",
                        "the lit part has more or fewer lines than the picture; look for a missing "
                        "line at its edge, with a detailed picture such as the scatter",
                        NULL},
    [CAUSE_BANDS] = {"scan-bands",
                     "the photograph has scan bands, or the panel is uneven from side to side; "
                     "lengthen the exposure to 10 scans or more",
                     NULL},
    [CAUSE_STRAY_LIGHT] = {"stray-light",
                           "room light or a reflection lies on the glass; shade the module, and if "
                           "the light stays, look at the module",
                           NULL},
    [CAUSE_NOISY] = {"noisy",
                     "the photograph is too noisy or too strongly compressed; use a lower gain, "
                     "and the camera's original file",
                     NULL},
    [CAUSE_DUST] = {"dust",
                    "there are specks that may be dust, scratches or bad pixels; clean the glass, "
                    "shade it, and take another photograph",
                    NULL},
    [CAUSE_NEAR_LIMIT] = {"near-limit",
                          "a line or an area is too near its limit for one photograph to decide; "
                          "use 'oledqc analyze'",
                          NULL},
    [CAUSE_UNLIT_CUT_OFF] = {"unlit-part-cut-off",
                             "the unlit part of the module is cut off by the edge of the frame; "
                             "move the camera",
                             NULL},
};

Causes causes_of_figures(const PhotoFigures *figures)
{
    const bool small = figures->least_pitch_px<MIN_PITCH_PX, soft = figures->spill> MAX_SPILL,
               noisy = figures->noise > MAX_NOISE;
    const bool bright = figures->level > BLOOM_LEVEL,
               clipped = figures->clipped > MAX_CLIPPED &&
                         (figures->level > LOW_WHITE || figures->spread < FLAT_NOISE);
    const bool overexposed = soft ? bright : clipped;
    const bool small_all_over = figures->most_pitch_px < MIN_PITCH_PX;
    const bool present[CAUSES] = {
        [CAUSE_CUT_OFF] = figures->lit_cut_off,
        [CAUSE_OVEREXPOSED] = overexposed,
        [CAUSE_TILTED] = figures->foreshortening <
                         (!small_all_over && (small || soft) ? CLEAR_TILT : STEEP_TILT),
        [CAUSE_TOO_SMALL] = small,
        [CAUSE_TOO_DARK] = figures->level < (noisy && !soft ? DIM_LEVEL : MIN_LEVEL),
        [CAUSE_BLURRED] = soft,
        [CAUSE_STRAY_LIGHT] =
            !overexposed && !soft &&
            (figures->ground > MAX_GROUND || figures->ground_span > MAX_GROUND_SPAN),
        [CAUSE_NOISY] = noisy && !overexposed && !soft && !small,
        [CAUSE_UNLIT_CUT_OFF] = figures->panel_cut_off && !figures->lit_cut_off,
    };
    Causes found = 0;
    for (Cause cause = 0; cause < CAUSES; cause++)
        found |= present[cause] ? CAUSE_BIT(cause) : 0;
    return found;
}

Cause causes_first(Causes causes)
{
    Cause cause = 0;
    while (cause < CAUSES && !(causes & CAUSE_BIT(cause)))
        cause++;
    return cause;
}

const char *cause_name(Cause cause)
{
    return wordings[cause].name;
}

const char *cause_text(Cause cause)
{
    return wordings[cause].shared ? *wordings[cause].shared : wordings[cause].text;
}

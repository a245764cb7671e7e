/* How good a module's glass is, as the camera measured it. */
#ifndef PATTERNS_CHECKS_GLASS_FIGURES_H
#define PATTERNS_CHECKS_GLASS_FIGURES_H

/* A figure that could not be measured is NAN. The first three are the very numbers that the checks
 * compare with the part's thresholds. A deviation is 1 less the ratio of the dimmer light to the
 * brighter one, so 80 % and 125 % both deviate by 0.2. */
typedef struct {
    double uniformity; /* The dimmest area over the brightest. See `uniform_from`. */
    double worst_line; /* The largest deviation of a line from its neighbours. See `line_within`. */
    double worst_mura; /* The largest deviation of an area from its surround. See `mura_within`. */
    double semu;       /* That area's contrast over the just noticeable one, as in SEMI D31. */
    double row_loading; /* The share of its light that a pixel loses when its whole row is lit. */
    /* The dark-room contrast is at least this. A camera cannot tell a faint glow of the glass from
     * its own black level, so a low figure is no proof of a bad module and must never fail one. */
    double contrast_at_least;
} GlassFigures;

#endif

/* Measures the plateau: the brightest part of one colour zone in one channel. clipping.c judges the
 * measurements. */
#ifndef PATTERNS_CHECKS_PLATEAU_H
#define PATTERNS_CHECKS_PLATEAU_H

#include "patterns/locate/cells.h"

#define PLATEAU_TILES 16

/* One of the rectangles into which a zone is divided. */
typedef struct {
    int32_t top, left, rows, cols;
    float level; /* the median code of its lit pixels, or 0 with too few of them */
} Tile;

typedef struct {
    /* The caller sets these. */
    const Cells *cells;
    const Zone *zone; /* It must have 8 rows or more. */
    int32_t channel;
    const Photo *first;  /* If there is a `second`, this one has all pixels on. */
    const Photo *second; /* It may be NULL. */
    Plane expected;      /* the picture in the last photograph; an empty plane for all on */
    /* plateau_find() sets these. */
    int32_t side;              /* the side of a pixel's middle, in camera pixels */
    Tile tiles[PLATEAU_TILES]; /* the brightest first */
    int32_t lit_tiles;
    int32_t first_tried, tried_count; /* the tiles that the functions below measure */
    float level;                      /* their code */
} Plateau;

/* How the lit pixels differ from each other, in shares of the plateau's code. */
typedef struct {
    double roughness; /* their spread in the first photograph; NAN with too few of them */
    /* These need two photographs. `pattern` is the variance that both share, and `doubt` is its
     * standard error. */
    double pattern, doubt;
} Texture;

/* Ranks the zone's tiles, and tries the brightest quarter and all others that are as bright. */
void plateau_find(Plateau *plateau);

/* Tries the four tiles that end at rank `end` instead. `end` is from 4 to `lit_tiles`. */
void plateau_try_lower(Plateau *plateau, int32_t end);

/* Returns the texture of the tried tiles. */
Texture plateau_texture(const Plateau *plateau);

/* Returns the share of the plateau's light that one lit neighbour adds to a lit or an unlit pixel
 * of the first photograph, or NAN when its picture cannot tell. */
double plateau_light_from_neighbour(const Plateau *plateau, bool lit);

/* Returns the share of its code by which a pixel is brighter with all of its neighbours lit than
 * with half of them. It needs two photographs. */
double plateau_neighbour_gain(const Plateau *plateau);

/* Returns the mean light of the tried tiles, gaps included, as a share of the plateau's. */
double plateau_fill(const Plateau *plateau);

/* Returns the share of the tried pixels whose middle camera pixel has exactly the plateau's
 * code. */
double plateau_share_at_level(const Plateau *plateau);

/* Returns the share of the whole zone's lit pixels that reach `code`. */
double plateau_share_above(const Plateau *plateau, double code);

/* Returns the largest share of the zone's lit area, gaps included, that has one code of `min_code`
 * or more. It holds even when the grid is off by half a pitch. */
double plateau_share_at_one_code(const Plateau *plateau, uint8_t min_code);

/* The gaps between pixels are darker than their middles, and clip later. So a fall that clipping
 * has flattened in the middles still shows in the light of whole pixels. Returns the difference
 * between the two falls over the whole zone, as a share of the light. */
double plateau_hidden_fall(const Plateau *plateau);

#endif

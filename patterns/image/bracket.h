/* Measures a camera's response from photographs of one picture at several exposures. Wherever one
 * exposure is twice another, the two codes of a camera pixel stand for lights in that same
 * ratio. */
#ifndef PATTERNS_IMAGE_BRACKET_H
#define PATTERNS_IMAGE_BRACKET_H

#include "config/src/response.h"
#include "patterns/image/photo.h"

#define BRACKET_MAX_SHOTS 24

/* Start it zeroed. It keeps a sample of each photograph, and not the photograph. */
typedef struct {
    struct BracketShot {
        double exposure_s;
        uint16_t *codes;
    } shots[BRACKET_MAX_SHOTS];
    int32_t shot_count, sample_count;
    int32_t width, height;
    uint32_t top_code;
} Bracket;

typedef enum {
    BRACKET_MEASURED,
    BRACKET_TOO_LITTLE,       /* too few pixels are both lit and unclipped */
    BRACKET_NO_EFFECT,        /* the pictures do not change with the exposure */
    BRACKET_NOT_PROPORTIONAL, /* no one curve explains them all */
} BracketOutcome;

/* Adds a photograph in the camera's own codes. Add them from the shortest exposure to the longest.
 * The first is taken for black, so it must be very short. The last two exposures should be about a
 * quarter apart: if they are equally bright, they show the camera's white. A photograph of another
 * size than the first, or one too many, is left out. */
void bracket_add(Bracket *bracket, const Photo *photo, double exposure_s);

/* Works out the camera's response. With BRACKET_MEASURED it fills `response` with a table, and
 * otherwise it zeroes it. `white_seen` says whether the camera clipped. If it did not, the table is
 * extended to the camera's usual white. */
BracketOutcome bracket_solve(const Bracket *bracket, Response *response, bool *white_seen);

/* Frees the samples and zeroes the bracket. */
void bracket_clear(Bracket *bracket);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Bracket, bracket_clear)

#endif

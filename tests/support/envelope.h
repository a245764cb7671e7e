/* Makes simulated units, and photographs them anywhere in the camera envelope of
 * docs/pictures.md. */
#ifndef TESTS_SUPPORT_ENVELOPE_H
#define TESTS_SUPPORT_ENVELOPE_H

#include "fixture-fw/sim/optics/camera.h"
#include "patterns/analysis.h"

/* The kinds of unit that are tried. */
typedef enum {
    ENVELOPE_GOOD,
    ENVELOPE_MISSING_ROW,
    ENVELOPE_MISSING_COL,
    ENVELOPE_BROKEN_ROW,
    ENVELOPE_BROKEN_COL,
    ENVELOPE_SHORT_ROW,
    ENVELOPE_SHORT_COL,
    ENVELOPE_STUCK_PIXEL,
    ENVELOPE_DARK_PIXEL,
    ENVELOPE_BLOTCH,
    ENVELOPE_FALL,
    ENVELOPE_MIRRORED,
    ENVELOPE_FLIPPED,
    ENVELOPE_SHIFTED,
    ENVELOPE_INTERLEAVED,
    ENVELOPE_INVERTED,
    ENVELOPE_GREY_BIT,
    ENVELOPE_CASES
} EnvelopeCase;

/* One unit, and how it is photographed. */
typedef struct {
    char fault[64];   /* It is "" for a good unit. */
    Finding expected; /* This is the one finding that is right. */
    int32_t slack; /* Its place may be off by this many pixels. If negative, any place is right. */
    View view;
    bool jpeg;
} Trial;

/* What a camera does to a picture after its sensor has clipped it, and which shots it takes.
 * Zeroed, it takes the necessary pictures and does nothing to them. */
typedef struct {
    int32_t clip_code;  /* Higher codes are cut down to it, unless it is 0. */
    double sharpening;  /* The amount of an unsharp mask. Below 0 it blurs, as demosaicing does. */
    double noise_codes; /* The standard deviation of noise that is added after the clipping. */
    bool jpeg;
    /* It halves the spread between pixels to 0.75 %, the least seen on real glass. */
    bool even_glass;
    uint32_t optional_shots;   /* It has a bit for each optional Picture or Shot that is taken. */
    double low_contrast;       /* The share of the rated current in SHOT_LOW_CONTRAST. */
    double low_contrast_times; /* That shot has this many times the others' exposure. */
} Processing;

/* Returns a number between `min` and `max`. A third of the draws lie on one of the two. */
double envelope_between(GRand *chance, double min, double max);

/* Returns a view from the envelope's poses, optics and exposures, with `pitch_px` camera pixels in
 * a pitch. Its camera is steady and gives sRGB. */
View envelope_view(const Part *part, GRand *chance, double pitch_px, uint32_t seed);

/* Makes the module that is photographed in a view with that seed. `faults` ends in NULL, and an
 * unknown one fails the test. The module is valid until this thread makes or photographs another.
 */
Specimen *envelope_specimen(const Part *part, uint32_t seed, const char *const *faults);

/* Returns the signal that shows `picture`, which must outlive it. */
Signal envelope_signal(const Plane *picture);

/* Returns the name of a kind of unit, which is also the name of its fault on the bench. */
const char *envelope_case_name(EnvelopeCase which);

/* Fills `trial` with a pose and a place for the fault, both drawn from `seed`. Returns false if the
 * part cannot have that fault. */
bool envelope_draw(const Part *part, EnvelopeCase which, uint32_t seed, Trial *trial);

/* Takes the part's photographs of a unit with `faults`, which ends in NULL. The caller clears the
 * photographs. An unknown fault fails the test. */
void envelope_shoot(const Part *part, const View *view, const char *const *faults, bool jpeg,
                    Photo *photos);

/* Takes the part's photographs of a unit with `faults`, through a camera that does `processing`.
 * `photos` must have room for the last shot that is taken. The caller clears the photographs. An
 * unknown fault fails the test. */
void envelope_shoot_with(const Part *part, const View *view, const char *const *faults,
                         const Processing *processing, Photo *photos);

/* Photographs and analyses a unit with `faults`. The caller clears `analysis`. */
void envelope_analyse(const Part *part, const View *view, const char *const *faults, bool jpeg,
                      Analysis *analysis);

/* Returns whether the analysis found exactly the trial's fault in its place, or nothing on a good
 * unit. */
bool envelope_exact(const Trial *trial, const Analysis *analysis);

/* Returns the photograph as a JPEG of quality 85, which the caller unrefs. */
GBytes *envelope_jpeg(const Photo *photo);

#endif

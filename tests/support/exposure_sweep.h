/* Simulated units photographed at the right exposure and above it, by cameras whose white lies at
 * different codes. The analysis is told nothing about the camera. */
#ifndef TESTS_SUPPORT_EXPOSURE_SWEEP_H
#define TESTS_SUPPORT_EXPOSURE_SWEEP_H

#include "tests/support/envelope.h"

typedef enum {
    EXPOSED_GOOD,      /* a good unit at the right exposure */
    EXPOSED_GOOD_OVER, /* a good unit at 1 to 6 times that, like all of the following */
    EXPOSED_DARK_PIXEL,
    EXPOSED_BLOTCH,
    EXPOSED_FALL,
    EXPOSED_KINDS
} ExposedKind;

/* The name of each ExposedKind. */
extern const char *const exposed_names[EXPOSED_KINDS];

typedef struct {
    ExposedKind kind;
    Trial trial;  /* Its view has the exposure and the tone. */
    double times; /* The exposure is this many times the right one. */
    int32_t white;
    Processing processing;
} ExposedUnit;

/* Draws a pose from the camera envelope, an exposure, and a camera with its white at `white`. */
ExposedUnit exposed_draw(const Part *part, ExposedKind kind, int32_t white, uint32_t seed);

/* Takes the part's photographs of the unit. The caller clears them. */
void exposed_shoot(const Part *part, const ExposedUnit *unit, Photo *photos);

/* Photographs and analyses the unit. The caller clears `analysis`. */
void exposed_analyse(const Part *part, const ExposedUnit *unit, Analysis *analysis);

/* Returns true for a bad unit that passes with nothing recorded, and for a good one that fails. */
bool exposed_is_misjudged(const ExposedUnit *unit, const Analysis *analysis);

/* Returns a new string that describes the unit and its camera. */
char *exposed_describe(const Part *part, const ExposedUnit *unit);

#endif

/* The causes for which one photograph cannot pass a module. See docs/compare.md. */
#ifndef PATTERNS_COMPARE_CAUSES_H
#define PATTERNS_COMPARE_CAUSES_H

#include <stdbool.h>
#include <stdint.h>

/* A cause comes before those that it can bring about, so the first one is the one to remedy. */
typedef enum {
    CAUSE_CUT_OFF,
    CAUSE_OVEREXPOSED,
    CAUSE_TILTED,
    CAUSE_TOO_SMALL,
    CAUSE_TOO_DARK,
    CAUSE_BLURRED,
    CAUSE_NOT_FOUND,
    CAUSE_ELSEWHERE,
    CAUSE_UPSIDE_DOWN,
    CAUSE_MISCOUNT,
    CAUSE_STRAY_LIGHT,
    CAUSE_BANDS,
    CAUSE_NOISY,
    CAUSE_DUST,
    CAUSE_NEAR_LIMIT,
    CAUSE_UNLIT_CUT_OFF,
    CAUSES
} Cause;

/* A set of causes, with a bit for each. */
typedef uint32_t Causes;
#define CAUSE_BIT(cause) (UINT32_C(1) << (cause))

/* What was measured on a photograph. Lights are shares of a healthy lit pixel's. */
typedef struct {
    bool lit_cut_off, panel_cut_off; /* The lit part, or any part, is not wholly in the frame. */
    double least_pitch_px, most_pitch_px; /* The camera pixels for each pitch, on the lit box. */
    double foreshortening; /* The scale of the lit box's smallest side over its largest. */
    double level;          /* The strongest channel's light, as a share of full scale. */
    double clipped;        /* The share of the lit pixels that the camera clipped. */
    double spill;          /* The share of a line's light that falls on each neighbour. */
    double noise;          /* The standard deviation of one pixel's own light. */
    double spread;         /* The same, for the pixels amid light only. */
    double ground;         /* The most light that lies on the glass and is not the panel's. */
    double ground_span;    /* The most of that light, less the least. */
} PhotoFigures;

/* Returns the causes that these figures show. It is empty for a good photograph. */
Causes causes_of_figures(const PhotoFigures *figures);

/* Returns the first cause of a set, or CAUSES for an empty one. */
Cause causes_first(Causes causes);

/* Returns the cause's short name for programs, such as "overexposed". */
const char *cause_name(Cause cause);

/* Returns an English text with the cause and its remedy. */
const char *cause_text(Cause cause);

#endif

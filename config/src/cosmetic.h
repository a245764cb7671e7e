/* The rules for what an operator sees on an unlit module. See docs/parts.md. */
#ifndef CONFIG_SRC_COSMETIC_H
#define CONFIG_SRC_COSMETIC_H

#include "config/src/names.h"

#include <stdbool.h>
#include <stddef.h>

/* The clause that gives a rule's length and width a direction. */
#define COSMETIC_ALONG_EDGE "length along the edge"

typedef enum {
    SIZE_LENGTH,
    SIZE_WIDTH,
    SIZE_DEPTH,    /* a share of the glass's thickness; the others are in m */
    SIZE_DIAMETER, /* the mean of length and width */
    SIZES
} Size;

/* Comparisons joined by "and", in groups joined by "or". With no term it never holds. */
typedef struct {
    struct {
        uint8_t size;
        bool starts_group, or_equal;
        double bound;
    } terms[8];
    uint8_t count;
} Condition;

typedef struct {
    char name[32];
    int32_t severity; /* DefectClass */
    bool ignored_in_zone_c;
    bool
        along_edge; /* Length runs along the glass's edge and width into it, whichever is larger. */
    Condition ignored, allowed;
    uint32_t allowed_count;
} CosmeticRule;

/* Reads "minor, ignore if width <= 0.1 mm, allow 1 if length <= 2 mm, ignore in zone C". Returns
 * NULL, or the cause of refusal as a new string. */
char *cosmetic_rule_parse(const char *name, const char *text, CosmeticRule *rule);

/* Whether the rule cannot be applied without that size. */
bool cosmetic_rule_needs(const CosmeticRule *rule, Size size);

/* Classes one blemish. `allowed_so_far` counts those of this rule that the unit was let off. */
DefectClass cosmetic_judge(const CosmeticRule *rule, const double sizes[SIZES], bool in_zone_c,
                           uint32_t *allowed_so_far);

#endif

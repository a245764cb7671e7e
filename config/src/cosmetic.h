/* The rules for the blemishes that an operator sees on an unlit module. See docs/parts.md. */
#ifndef CONFIG_SRC_COSMETIC_H
#define CONFIG_SRC_COSMETIC_H

#include "config/src/names.h"

#include <stdbool.h>
#include <stddef.h>

/* This clause gives a direction to a rule's length and width. */
#define COSMETIC_ALONG_EDGE "length along the edge"
#define CONDITION_MAX_TERMS 8

/* The sizes of a blemish. They are in metres, apart from the depth. */
typedef enum {
    SIZE_LENGTH,
    SIZE_WIDTH,
    SIZE_DEPTH,    /* It is a share of the thickness of the glass. */
    SIZE_DIAMETER, /* It is the mean of the length and the width. */
    SIZES
} Size;

/* One comparison, such as "width <= 0.1 mm". */
typedef struct {
    uint8_t size;      /* A Size. */
    bool starts_group; /* It is the first term, or follows an "or". */
    bool or_equal;
    double bound;
} ConditionTerm;

/* Groups of terms. The terms of a group are joined by "and", and the groups by "or". A condition
 * without terms is never true. */
typedef struct {
    ConditionTerm terms[CONDITION_MAX_TERMS];
    uint8_t count;
} Condition;

typedef struct {
    char name[32];
    int32_t severity; /* The DefectClass of a blemish that is neither ignored nor allowed. */
    bool ignored_in_zone_c;
    /* The length runs along the edge of the glass and the width into it, whichever is larger. */
    bool along_edge;
    Condition ignored; /* A unit may have any number of these. */
    Condition allowed; /* A unit may have `allowed_count` of these. */
    uint32_t allowed_count;
} CosmeticRule;

/* Reads a rule such as "minor, ignore if width <= 0.1 mm, allow 1 if length <= 2 mm, ignore in zone
 * C". `text` must not be empty. Returns NULL on success, and otherwise the cause, which the caller
 * frees. */
char *cosmetic_rule_parse(const char *name, const char *text, CosmeticRule *rule);

/* Returns whether the rule needs that size. A rule that uses the diameter needs both the length and
 * the width. */
bool cosmetic_rule_needs(const CosmeticRule *rule, Size size);

/* Returns the class of one blemish, which is CLASS_ACCEPTABLE if the rule ignores or allows it.
 * *allowed_so_far counts the unit's blemishes that met this rule's "allow" condition. Set it to 0
 * before the first blemish of each unit. */
DefectClass cosmetic_judge(const CosmeticRule *rule, const double sizes[SIZES], bool in_zone_c,
                           uint32_t *allowed_so_far);

#endif

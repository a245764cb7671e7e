/* The conditions by which a user picks lots, audit entries or sums. */
#ifndef DB_MODEL_FILTER_H
#define DB_MODEL_FILTER_H

#include <stdint.h>

/* A field that is NULL or 0 lets everything through. The filter borrows its texts. */
typedef struct {
    const char *lot, *part;    /* They match in any letter case. */
    const char *supplier;      /* It matches the supplier under each of its names. */
    const char *since, *until; /* They are UTC days as YYYY-MM-DD, and both are included. */
    uint32_t submission;
    int64_t delivery;
} Filter;

#endif

/* The words that files, commands and the database share. Each list ends in NULL. */
#ifndef CONFIG_SRC_NAMES_H
#define CONFIG_SRC_NAMES_H

#include "config/src/measures.h"

#include <stdbool.h>
#include <stdint.h>

/* From worst to least. */
typedef enum {
    CLASS_MAJOR,
    CLASS_MINOR,
    CLASS_ACCEPTABLE
} DefectClass;

/* Those that count against a lot. */
#define CLASSES 2

typedef enum {
    STANDARD_105E,
    STANDARD_ISO
} Standard;

typedef enum {
    SEVERITY_NORMAL,
    SEVERITY_TIGHTENED,
    SEVERITY_REDUCED
} Severity;

typedef enum {
    SCHEME_SINGLE,
    SCHEME_DOUBLE,
    SCHEME_SCREENING,
    SCHEME_TABLE /* the company's own */
} Scheme;

/* A larger AQL counts defects per hundred units, not defective units. */
#define AQL_MOST_OF_UNITS 10

extern const char *const class_names[];
extern const char *const counted_names[CLASSES + 1];
extern const char *const bus_names[]; /* by WireBus */
extern const char *const standard_names[];
extern const char *const severity_names[];
extern const char *const scheme_names[];
extern const char *const level_names[];
extern const char *const aql_names[];

/* The place of `name` in `names`, whatever its case, or -1. */
int name_index(const char *const *names, const char *name);
/* The place of `aql` in aql_names, or -1. */
int aql_index(double aql);

/* As name_index(). These two return NULL, or the cause of refusal as a new string. */
char *name_parse(const char *text, const char *const *names, int32_t *index);
/* Reads names with commas between them, and sets a bit for each. `first` may be NULL. */
char *names_parse(const char *text, const char *const *names, uint32_t *bits, int32_t *first);

/* The reverse of names_parse(), as a new string. */
char *names_join(const char *const *names, uint32_t bits);

#endif

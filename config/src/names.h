/* The words that files, commands and the database share. Each list ends in NULL. */
#ifndef CONFIG_SRC_NAMES_H
#define CONFIG_SRC_NAMES_H

#include "config/src/measures.h"

#include <stdbool.h>
#include <stdint.h>

/* How serious a defect is. */
typedef enum {
    CLASS_MAJOR,
    CLASS_MINOR,
    CLASS_ACCEPTABLE
} DefectClass;

/* The number of classes that count against a lot: Major and Minor. Arrays of this length are
 * indexed by DefectClass. */
#define CLASSES 2

/* The standard whose sampling tables and switching rules apply. */
typedef enum {
    STANDARD_105E,
    STANDARD_ISO
} Standard;

/* The severity of inspection, which the switching rules choose. */
typedef enum {
    SEVERITY_NORMAL,
    SEVERITY_TIGHTENED,
    SEVERITY_REDUCED
} Severity;

/* How a lot is sampled. */
typedef enum {
    SCHEME_SINGLE,
    SCHEME_DOUBLE,
    SCHEME_SCREENING, /* every unit is tested */
    SCHEME_TABLE      /* by the company's own table */
} Scheme;

/* A larger AQL counts defects per hundred units, not defective units. */
#define AQL_MAX_PERCENT_DEFECTIVE 10

extern const char *const class_names[];                    /* by DefectClass */
extern const char *const counted_class_names[CLASSES + 1]; /* by DefectClass, without acceptable */
extern const char *const bus_names[];                      /* by WireBus */
extern const char *const tail_pin_names[];                 /* by TailPin */
extern const char *const standard_names[];                 /* by Standard */
extern const char *const severity_names[];                 /* by Severity */
extern const char *const scheme_names[];                   /* by Scheme */
extern const char *const level_names[]; /* the inspection levels, in the standard's order */
extern const char *const aql_names[];   /* the preferred AQLs, in the standard's order */

/* Returns the index of `name` in `names`, ignoring case, or -1 if it is not there. */
int name_index(const char *const *names, const char *name);

/* Returns the index of `aql` in aql_names, or -1 if it is not a preferred AQL. */
int aql_index(double aql);

/* Sets *index with name_index(). Returns NULL if the name is there, and otherwise a new string that
 * lists the choices, which the caller frees. */
char *name_parse(const char *text, const char *const *names, int32_t *index);

/* Reads names with commas between them, and sets the bit of each one's index in *bits. Unless
 * `first` is NULL, it receives the index of the first. Returns NULL, or for an unknown name a new
 * string that lists the choices, which the caller frees. */
char *names_parse(const char *text, const char *const *names, uint32_t *bits, int32_t *first);

/* Returns the names whose bits are set, with commas between them. The caller frees the text. */
char *names_join(const char *const *names, uint32_t bits);

#endif

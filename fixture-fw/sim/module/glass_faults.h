/* The faults that lie at a place on the glass, such as "dim-row=21:0.8". See docs/bench.md. */
#ifndef FIXTURE_FW_SIM_MODULE_GLASS_FAULTS_H
#define FIXTURE_FW_SIM_MODULE_GLASS_FAULTS_H

#include "fixture-fw/sim/module/specimen.h"

/* The side of the glass at which a fall or an edge is darkest. Users write these numbers. */
enum {
    SIDE_TOP = 0,
    SIDE_RIGHT = 1,
    SIDE_BOTTOM = 2,
    SIDE_LEFT = 3,
    SIDES
};

/* Burnt-in text covers this many rows and columns. */
#define BURNT_TEXT_ROWS 7
#define BURNT_TEXT_COLS 47

/* Returns whether `name` is that of a fault that glass_faults_inject() takes. */
bool glass_faults_have_name(const char *name);

/* Injects such a fault. `text` is what follows its equals sign, or NULL. Returns NULL on success,
 * and otherwise the cause, which the caller frees. */
char *glass_faults_inject(Specimen *specimen, const char *name, const char *text);

/* Appends to `list` how each of these faults is written, with a comma before each. */
void glass_faults_list(GString *list);

#endif

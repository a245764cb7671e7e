/* Photographs a module with dust or scratches through any view, and finds its marks. */
#ifndef TESTS_SUPPORT_DUSTY_H
#define TESTS_SUPPORT_DUSTY_H

#include "fixture-fw/sim/optics/camera.h"
#include "patterns/analysis.h"
#include "patterns/surface/marks.h"

typedef struct {
    Analysis analysis;
    bool lit;        /* surface_is_lit() gave this. */
    Surface surface; /* It is empty unless the pixels could be read. */
} Dusty;

/* `faults` has spaces between the faults. An unknown one fails the test. With `jpeg`, every
 * photograph is compressed. The caller releases the result with dusty_clear(). */
Dusty dusty_inspect(const Part *part, const View *view, const char *faults, bool jpeg);

/* Frees the analysis and the surface. */
void dusty_clear(Dusty *dusty);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Dusty, dusty_clear)

#endif

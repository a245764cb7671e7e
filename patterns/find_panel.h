/* Finds the panel in a unit's photographs, or finds out why it is not there. */
#ifndef PATTERNS_FIND_PANEL_H
#define PATTERNS_FIND_PANEL_H

#include "patterns/analysis.h"

/* Fits the analysis's grid to the photographs. `scatter` is what that picture should show. Returns
 * true if the scatter was found on the panel. Otherwise it returns false, and has either set the
 * analysis's trouble or added a no-display or wrong-display defect. */
bool find_panel(const Part *part, const Photo *photos, Plane scatter, Analysis *analysis);

#endif

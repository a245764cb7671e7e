/* Measures the response of a simulated camera, and compares it with the camera's true curve. */
#ifndef TESTS_SUPPORT_RESPONSE_TRIAL_H
#define TESTS_SUPPORT_RESPONSE_TRIAL_H

#include "patterns/image/bracket.h"
#include "tests/support/envelope.h"

/* Photographs a good module's scatter once at each of `shares` of the view's exposure, which end in
 * 0, and returns the result of bracket_solve(). If `taken` is not NULL, the camera really uses
 * those shares, as one that ignores its settings would. */
BracketOutcome response_trial_measure(const Part *part, const View *view, bool jpeg,
                                      const double *shares, const double *taken, Response *response,
                                      bool *white_seen);

/* Returns what a pixel at `share` of a lit one's light reads as, through the view's tone and then
 * `response`. The truth is `share` itself. */
double response_trial_reading(const View *view, const Response *response, double share);

#endif

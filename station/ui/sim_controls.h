/* The window's controls for the virtual bench: the option --sim-unit, the field for a fault, and
 * the button that tests all units of a lot. This file also does what an operator's hands would do.
 * On a real fixture the controls are hidden, and the functions here do nothing. */
#ifndef STATION_UI_SIM_CONTROLS_H
#define STATION_UI_SIM_CONTROLS_H

#include "station/lot/inspection.h"

/* What the bench is to put into the socket for one test. */
typedef struct SimSample SimSample;

/* Adds --sim-unit to the program's options. */
void sim_controls_add_options(GOptionContext *context);

/* Returns false with `error` set if --sim-unit was given and the fixture is not simulated. */
bool sim_controls_check_options(GError **error);

/* Puts the controls on the lot page. Call it once. */
void sim_controls_init(void);

/* Shows, hides and enables the controls to suit the session's lot. */
void sim_controls_refresh(void);

/* Collects the faults for a sample of the session's lot. `declared_dead` says that the operator has
 * declared the module dead. Returns NULL for a real lot. The caller frees the result with
 * sim_sample_free(). */
SimSample *sim_sample_new(uint32_t sample, bool declared_dead);

/* Puts the sample into the bench's socket, and adds its visible defects to `seen`. It does nothing
 * if `sample` is NULL. Returns false with `error` set on failure. Call it on QUEUE_FIXTURE. */
bool sim_sample_seat(const SimSample *sample, Inspection *inspection, Findings *seen,
                     GError **error);

/* Frees a sample, which may be NULL. */
void sim_sample_free(SimSample *sample);

/* Puts a good module into the bench's socket. Returns false with `error` set on failure. Call it on
 * QUEUE_FIXTURE. */
bool sim_controls_seat_good_module(Inspection *inspection, GError **error);

/* Updates the controls after an attempt at that sample, once the session has its result. Testing of
 * all units ends if no sample is left, or if the attempt gave neither a verdict nor a suspect. */
void sim_controls_finish_attempt(uint32_t sample, bool has_verdict);

/* Returns whether the window tests one unit after another, without waiting for a key. */
bool sim_controls_is_testing_all(void);

/* Makes the window wait for a key again before the next test. */
void sim_controls_stop_testing_all(void);

#endif

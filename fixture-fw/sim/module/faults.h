/* Reads the faults that a user asks the bench for, such as "missing-row=21". See docs/bench.md. */
#ifndef FIXTURE_FW_SIM_MODULE_FAULTS_H
#define FIXTURE_FW_SIM_MODULE_FAULTS_H

#include "fixture-fw/sim/module/specimen.h"

/* Gives a specimen one fault. A fault that is written FAULT@HOURS has not happened yet, so it is
 * only checked. Returns false with an INPUT_ERROR if the fault is unknown or its value is wrong. */
bool faults_inject(Specimen *specimen, const char *fault, GError **error);

#endif

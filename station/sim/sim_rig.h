/* The simulated operator at the test fixture: puts modules into the bench's socket and looks at
 * them. Faults are passed to the bench as text, and the station never reads them. Every function
 * here needs a rig whose fixture is sim or sim-avr, and opens that rig if it is closed. */
#ifndef STATION_SIM_SIM_RIG_H
#define STATION_SIM_SIM_RIG_H

#include "station/unit/rig.h"
#include "station/unit/socket_check.h"
#include "station/unit/surface_proposals.h"

/* Puts a new module into the socket. The same seed always gives the same module. `faults` ends in
 * NULL, or is NULL for a good module. Returns false with `error` set on failure, which is a
 * DEVICE_ERROR_INPUT if the bench does not know a fault. */
bool sim_load_module(Rig *rig, uint32_t seed, const char *const *faults, GError **error);

/* Wipes the module and seats it again, which removes loose dust and cures a bad contact. Returns
 * false with `error` set on failure. */
bool sim_reseat_module(Rig *rig, GError **error);

/* Adds what an operator would see on the unlit module to `seen`. Returns false with `error` set on
 * failure. */
bool sim_inspect_module(Rig *rig, Findings *seen, GError **error);

/* Serves as an Operator's judge_mark; `rig` is the Rig. It looks closely at the place, and confirms
 * the mark as proposed if the module itself has a blemish there. */
MarkAnswer sim_judge_mark(void *rig, const MarkQuestion *question, char **corrected);

/* Returns what a reference meter reads on VCC, as a person would type it. The caller frees the
 * text. Returns NULL with `error` set on failure. */
char *sim_read_meter(Rig *rig, GError **error);

/* Returns the calibration of the bench's light sensor, written as in station.ini. The caller frees
 * the text. Returns NULL on failure. */
char *sim_read_light_calibration(Rig *rig);

/* Returns the sample number K of a fault that is written K:FAULT, or 0 for any other text. */
uint32_t sim_fault_sample(const char *fault);

/* Loads a sample of the lot with that code, and looks at it. One lot always has the same modules.
 * Each of `faults` is written K:FAULT or *:FAULT, and the sample gets those that name it or `*`.
 * With `reseat`, the module is also wiped and seated again. Returns false with `error` set on
 * failure. */
bool sim_seat_sample(Rig *rig, const char *lot_code, uint32_t sample, const char *const *faults,
                     bool reseat, Findings *seen, GError **error);

/* Does the socket check with a good module, as an operator must after two samples in a row have had
 * the same faulty pin. That module stays in the socket. Returns false with `error` set if the bench
 * fails, or if the socket is not proved. */
bool sim_prove_socket(Rig *rig, SocketCheck *check, GError **error);

#endif

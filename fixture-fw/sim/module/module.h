/* The module in the socket, as the fixture's circuit and its eyes meet it. */
#ifndef FIXTURE_FW_SIM_MODULE_MODULE_H
#define FIXTURE_FW_SIM_MODULE_MODULE_H

#include "fixture-fw/sim/module/controller.h"
#include "fixture-fw/sim/module/glass.h"

#define MODULE_LOGIC_ON_V 1.65

/* On a rack: which socket's module all the other functions mean. */
void module_choose(uint8_t socket);

bool module_load(const Part *part, const char *const *faults, uint32_t seed, GError **error);
/* Gives it other faults while it runs. */
void module_alter(const char *const *faults, uint32_t seed);
/* Sets the share of its light that age has left it. */
void module_wear(double left);
/* Seats it again, which cures an empty socket and a bad contact. */
void module_reseat(void);
const Specimen *module_specimen(void);
bool module_has(Fault fault);
const Controller *module_controller(void);

/* Tells it the time and its supplies. `fed` says which are switched through to it. */
void module_supply(uint64_t now_ns, const double volts[WIRE_RAILS], const bool fed[WIRE_RAILS]);
/* Tells it that nothing has changed since. */
void module_skip_to(uint64_t now_ns);
/* On its VCC pin, as a meter would read it. */
double module_vcc_v(void);
bool module_logic_on(void);
/* Whether its pump is making VCC. */
bool module_pumping(void);
/* What it draws at this moment, with the row that is being scanned. */
double module_load_a(WireRail rail);

/* What its controller sends to the glass. */
Signal module_signal(void);
/* The light of a healthy pixel at this moment, as a share of what its initialisation should give.
 */
double module_brightness(void);
/* What a lit pixel would give at the present drive, were it new. */
double module_new_luminance(void);
/* Its mean luminance in cd/m2, as X, Y and Z. */
void module_light(double xyz[3]);

#endif

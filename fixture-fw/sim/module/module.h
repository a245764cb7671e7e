/* The simulated module in a socket, as the fixture's circuit, its light sensor and the camera meet
 * it. The functions act on the socket that was chosen last, which at first is socket 0. */
#ifndef FIXTURE_FW_SIM_MODULE_MODULE_H
#define FIXTURE_FW_SIM_MODULE_MODULE_H

#include "fixture-fw/sim/module/controller.h"
#include "fixture-fw/sim/module/glass.h"

/* The controller works from this VDD upward. */
#define MODULE_LOGIC_ON_V 1.65

/* Chooses one of a rack's sockets for the other functions. */
void module_select_socket(uint8_t socket);

/* Puts a new module of that part into the socket. The same seed always gives the same module.
 * `faults` ends in NULL, and `part` must outlive the module. If a fault is not valid, it leaves the
 * socket empty and returns false with an INPUT_ERROR. */
bool module_load(const Part *part, const char *const *faults, uint32_t seed, GError **error);

/* Replaces the faults of a module that is running. It keeps its controller and that one's state.
 * The faults must be valid, and `seed` should be the one that it was loaded with. */
void module_replace_faults(const char *const *faults, uint32_t seed);

/* Sets the share of its first luminance that the module still has. */
void module_set_retained_luminance(double left);

/* Seats the module again, which cures an empty socket and a bad contact. */
void module_reseat(void);

/* Returns the module's true figures and faults. Loading another module overwrites them. */
const Specimen *module_specimen(void);

/* Returns whether the module has that fault. */
bool module_has(Fault fault);

/* Returns the module's controller. Loading another module overwrites it. */
const Controller *module_controller(void);

/* Moves the module on to that time, with those voltages on its pins. `fed` says which supplies are
 * switched through to it. */
void module_supply(uint64_t now_ns, const double volts[WIRE_RAILS], const bool fed[WIRE_RAILS]);

/* Moves the module's clock on over a time in which nothing has changed. */
void module_skip_to(uint64_t now_ns);

/* Returns the voltage on the module's VCC pin, as a perfect meter would read it. */
double module_vcc_v(void);

/* Returns whether a module is in the socket and has its logic supply. */
bool module_logic_on(void);

/* Returns whether the module's charge pump is making VCC. */
bool module_pumping(void);

/* Returns the current in A that the module draws from a rail now, with the rows that it is
 * scanning. */
double module_load_a(WireRail rail);

/* Returns the signal that the controller sends to the glass. It follows module_select_socket(). */
Signal module_signal(void);

/* Returns the light of a healthy lit pixel now, as a share of what the part's initialisation gives
 * at its rated supply. */
double module_brightness(void);

/* Returns the luminance in cd/m2 that a new, fully lit module would have at the present drive. */
double module_new_luminance(void);

/* Fills in the CIE X, Y and Z of the rows that are being scanned. Y is the luminance in cd/m2. */
void module_light(double xyz[3]);

#endif

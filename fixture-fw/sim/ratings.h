/* The referee's rules for a module's supplies: their maximum values, and the order and the waits in
 * which they go up and down. Each function checks the module that was chosen last. */
#ifndef FIXTURE_FW_SIM_RATINGS_H
#define FIXTURE_FW_SIM_RATINGS_H

#include "fixture-fw/sim/circuit.h"

/* What the rules must remember about one socket. A new one is all zeros. */
typedef struct {
    uint64_t panel_rose_ns;   /* When VBAT or VCC was last switched on. */
    uint64_t panel_fell_ns;   /* When VBAT or VCC was last seen switched on. */
    uint64_t overload_ns;     /* For how long a rail has been above its trip current. */
    uint64_t pump_stopped_ns; /* When the pump will have stopped, after it was last enabled. */
    uint64_t cut_due_ns;      /* Until then, a switch that opens is cutting an over-current. */
    bool live;                /* Some rail is not discharged. */
    bool panel_charged;       /* VBAT or VCC is well above VDD. */
    bool overloaded;          /* An over-current was cut, so the order of going down is waived. */
    bool resetting; /* The caller sets it while a reset of the processor opens the switches. */
} Ratings;

/* Checks the voltages and currents. Call it after each step of the circuit. */
void ratings_check_step(Ratings *ratings, const Circuit *circuit, uint64_t now_ns,
                        uint32_t step_ns);

/* Checks that the socket is discharged. Call it when a module is put into the socket. */
void ratings_check_seating(const Circuit *circuit);

/* Checks the order and the waits. Call it when the SWITCH_* bits change. */
void ratings_check_switching(Ratings *ratings, uint8_t before, uint8_t after, uint64_t now_ns);

#endif

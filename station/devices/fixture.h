/* A fixture, real or simulated, behind one interface. */
#ifndef STATION_DEVICES_FIXTURE_H
#define STATION_DEVICES_FIXTURE_H

#include "fixture-fw/protocol/messages.h"
#include "station/devices/bench.h"

typedef struct {
    Link link;
    BenchProcess *bench; /* NULL on a real fixture */
    char firmware[32];
    uint32_t clock_ms; /* the firmware's, at its last reply */
    Outcome outcome;   /* of the last call; OUTCOME_OK also when the line failed */
    Frame reply;
} Fixture;

/* `name` is sim, sim-avr, auto or a path. `part` and `faults` (or NULL) are for the bench. */
bool fixture_open(Fixture *fixture, const char *name, const char *part, const char *const *faults,
                  GError **error);
void fixture_close(Fixture *fixture);

/* False, with the cause and remedy, unless the outcome is OUTCOME_OK. */
bool fixture_call(Fixture *fixture, Frame *request, GError **error);
/* A request with one byte of argument, or none when `argument` is negative. */
bool fixture_do(Fixture *fixture, MessageType type, int argument, GError **error);
/* MSG_CURRENT in A, or MSG_VOLTAGE in V. */
bool fixture_measure(Fixture *fixture, MessageType type, WireRail rail, double *value,
                     GError **error);

/* Humidity is a share of 1. */
bool fixture_room(Fixture *fixture, double *celsius, double *humidity, GError **error);

/* False when the bench's referee has a complaint. A real fixture has no referee. */
bool fixture_ask_referee(Fixture *fixture, GError **error);

#endif

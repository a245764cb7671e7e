/* The bench in the test's own process and in virtual time, behind a cable on which one thing goes
 * wrong at a chosen request. The station takes it for a real fixture, so it keeps its real
 * time-outs and hears nothing of the referee. There is one a process. */
#ifndef TESTS_SUPPORT_WIRE_H
#define TESTS_SUPPORT_WIRE_H

#include "config/src/part.h"
#include "station/devices/camera/camera.h"

typedef enum {
    /* To a random byte of the request or its reply; or the whole frame comes twice. */
    MISHAP_DROP_IN_REQUEST,
    MISHAP_FLIP_IN_REQUEST,
    MISHAP_REPEAT_IN_REQUEST,
    MISHAP_REQUEST_TWICE,
    MISHAP_DROP_IN_REPLY,
    MISHAP_FLIP_IN_REPLY,
    MISHAP_REPEAT_IN_REPLY,
    MISHAP_REPLY_TWICE,
    MISHAP_OUTAGE, /* nothing gets through for longer than the fixture waits */
    MISHAP_RESET_BEFORE,
    MISHAP_RESET_DURING, /* the host build finishes the request first, and loses the reply */
    MISHAP_RESET_AFTER,
    MISHAP_UNPLUG_BEFORE, /* the fixture keeps its power in these two */
    MISHAP_UNPLUG_DURING,
    MISHAP_UNPLUG_AFTER, /* and here it loses that too */
    MISHAPS
} Mishap;

#define MISHAP_LAST_NOISE MISHAP_REPLY_TWICE

extern const char *const mishap_names[MISHAPS];

/* What has happened since wire_plan(). */
typedef struct {
    int steps;        /* requests, without their repeats */
    int last_drawing; /* the step of the last DRAW */
    bool struck;
    bool cut_live; /* a reset took the supplies from a powered module */
} WireLog;

/* With `image`, the shipped image runs on a stock Mega. A process keeps to its first choice. */
void wire_start(const Part *part, bool image);
/* For the program's own serial_open(), which takes the place of the station's. */
bool wire_open(bool reset_board, Transport *transport, GError **error);
/* Steps count from 0; with -1 nothing goes wrong. */
void wire_plan(Mishap mishap, int step, uint32_t seed);
WireLog wire_log(void);
/* Waits out the fixture's patience if the cable is out, and plugs it in. */
void wire_replug(void);
/* A request of docs/bench.md. The answer is interned. */
const char *wire_ask(const char *request);
Camera wire_camera(double exposure_s);

#endif

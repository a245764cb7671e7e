/* The bench in the test's own process and in virtual time, behind a cable on which one thing goes
 * wrong at a chosen request. The station takes it for a real fixture, so it keeps its real
 * time-outs and hears nothing of the referee. Each process has one. */
#ifndef TESTS_SUPPORT_WIRE_H
#define TESTS_SUPPORT_WIRE_H

#include "config/src/part.h"
#include "station/devices/camera/camera.h"
#include "station/devices/fixture/link.h"

typedef enum {
    /* These eight are noise. Each harms a random byte of a frame, or sends the frame twice. */
    MISHAP_DROP_IN_REQUEST,
    MISHAP_FLIP_IN_REQUEST,
    MISHAP_REPEAT_IN_REQUEST,
    MISHAP_REQUEST_TWICE,
    MISHAP_DROP_IN_REPLY,
    MISHAP_FLIP_IN_REPLY,
    MISHAP_REPEAT_IN_REPLY,
    MISHAP_REPLY_TWICE,
    MISHAP_OUTAGE, /* Nothing gets through for longer than the fixture waits. */
    MISHAP_RESET_BEFORE,
    MISHAP_RESET_DURING, /* The host build finishes the request first, and loses the reply. */
    MISHAP_RESET_AFTER,
    MISHAP_UNPLUG_BEFORE, /* The fixture keeps its power in these two. */
    MISHAP_UNPLUG_DURING,
    MISHAP_UNPLUG_AFTER, /* In this one it loses its power too. */
    MISHAPS
} Mishap;

/* A description of each Mishap, for messages. */
extern const char *const mishap_names[MISHAPS];

/* What has happened since wire_plan(). */
typedef struct {
    int steps;        /* The number of requests, without their repeats. */
    int last_drawing; /* The step of the last MSG_DRAW. */
    bool struck;      /* The planned mishap has happened. */
    bool cut_live;    /* A reset took the supplies from a powered module. */
} WireLog;

/* Returns whether the mishap only harms one frame, so that a repeat of the request must cure it. */
bool mishap_is_noise(Mishap mishap);

/* Builds a new bench for the part, which must outlive it. With `image`, the shipped image runs on a
 * stock Mega. A process keeps its first choice of that. */
void wire_start(const Part *part, bool image);

/* Opens the line. A test program calls this from its own serial_open(), which takes the place of
 * the station's. Returns false with `error` set while the cable is out. */
bool wire_open(bool reset_board, Transport *transport, GError **error);

/* Plans one mishap at that step, and clears the log. Steps count from 0. With -1 nothing goes
 * wrong. */
void wire_plan(Mishap mishap, int step, uint32_t seed);

/* Returns what has happened since wire_plan(). */
WireLog wire_log(void);

/* If the cable is out, waits until the fixture has given up on its host, and plugs the cable in. */
void wire_replug(void);

/* Sends the bench one of the requests in docs/bench.md, and returns the interned answer. */
const char *wire_ask(const char *request);

/* Returns the bench's camera, which needs no closing. */
Camera wire_camera(double exposure_s);

#endif

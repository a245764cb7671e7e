/* Runs the whole test of one unit: the currents of each supply mode with the display on and asleep,
 * the light, and the pictures. verdict.h decides what the results mean. */
#ifndef STATION_UNIT_SEQUENCE_H
#define STATION_UNIT_SEQUENCE_H

#include "patterns/pictures.h"
#include "station/unit/rig.h"
#include "station/unit/surface_proposals.h"

/* The person at the fixture. A zeroed Operator means that nobody is there. The callbacks are called
 * on the thread that runs the test. */
typedef struct {
    const char *name;
    const Findings
        *seen; /* The visual check of the unlit module found these. NULL if none was made. */
    bool wants_picture; /* Evidence is made even for a unit that passes. */
    /* Without a camera, this asks whether the picture now on the module is right, and adds what is
     * wrong to `findings`. It must return within a second. While it returns ANSWER_PENDING, it is
     * called again with `first` false. It may be NULL. */
    enum Answer {
        ANSWER_PENDING,
        ANSWER_GIVEN,
        ANSWER_DECLINED, /* The pictures are recorded as not checked. */
        ANSWER_CANCELLED /* The unit gets no verdict. */
    } (*judge_picture)(void *user, Picture picture, bool first, Findings *findings);
    /* This is told the readings so far and the share of the test that is done. For each new
     * photograph it is called with `done` NAN and `photo` set. It may be NULL. */
    void (*watch)(void *user, const Unit *unit, double done, const Photo *photo);
    MarkJudge judge_mark; /* This asks about the marks that a side light shows. It may be NULL. */
    /* The open suspects of the unit's earlier attempts, from suspects.h. It may be NULL. */
    const Findings *open_suspects;
    void *user;
} Operator;

/* The `seen` of an operator who declares the module dead. socket_check_declare_dead() sets it. A
 * silent module then fails as no-display. A module that answers gets no verdict and no findings,
 * because it may be the known good module. */
extern const Findings sequence_declared_dead;

/* Returns whether the operator has declared the module dead. */
bool sequence_declares_dead(const Operator *person);

/* Tests the module in the socket, and overwrites `unit` with the result. It opens the rig if that
 * is closed. It cannot fail: trouble with the equipment gives VERDICT_RETEST and a cause. The
 * caller releases the evidence with unit_clear(). */
void sequence_run(Rig *rig, const Operator *person, Unit *unit);

/* Checks the fixture between two units, and reads the room's climate into `unit`. If the rig is
 * closed, it opens it and checks the empty socket for leakage. On failure it closes the rig, and
 * returns false with `error` set. */
bool sequence_probe(Rig *rig, Unit *unit, GError **error);

#endif

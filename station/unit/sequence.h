/* One unit's whole test: each supply mode running and asleep, its light, and its pictures. */
#ifndef STATION_UNIT_SEQUENCE_H
#define STATION_UNIT_SEQUENCE_H

#include "patterns/pictures.h"
#include "station/unit/rig.h"

/* Starts the cause of every attempt in which the module gave no answer. */
#define SEQUENCE_SILENT N_("the module does not answer")

/* The person at the fixture. Zeroed, it is nobody. */
typedef struct {
    const char *name;
    const Findings *seen; /* on the unlit module; NULL when nobody looked */
    bool wants_picture;   /* of a unit that passes, too */
    /* Without a camera: asks whether the picture now on the module is right, and adds what is wrong
     * to `findings`. It waits a second at most, and is called again, with `first` false, for as
     * long as it returns ANSWER_PENDING. */
    enum Answer {
        ANSWER_PENDING,
        ANSWER_GIVEN,
        ANSWER_DECLINED, /* the pictures go unchecked */
        ANSWER_CANCELLED /* the unit gets no verdict */
    } (*judge_picture)(void *user, Picture picture, bool first, Findings *findings);
    /* Hears of the readings so far and the share done, or with `done` NAN of a new photograph. */
    void (*watch)(void *user, const Unit *unit, double done, const Photo *photo);
    void *user;
} Operator;

/* The `seen` of an operator who declares the module dead; socket_check_declare_dead() sets it. A
 * silent module then fails as no-display. One that answers gets no verdict and no findings, since
 * it may be the good module. */
extern const Findings sequence_declared_dead;

/* Returns whether that is what the person has seen. */
bool sequence_declares_dead(const Operator *person);

/* Whatever goes wrong is in the unit's verdict and cause. */
void sequence_run(Rig *rig, const Operator *person, Unit *unit);

/* Between units: opens the rig if need be, checking its empty socket, and reads the room into
 * `unit`. Closes it on failure. */
bool sequence_probe(Rig *rig, Unit *unit, GError **error);

#endif

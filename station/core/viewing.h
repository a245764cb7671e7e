/* The pattern checks on a lit module: by camera, or else by current and the operator's eye. */
#ifndef STATION_CORE_VIEWING_H
#define STATION_CORE_VIEWING_H

#include "patterns/analysis.h"
#include "station/core/sequence.h"
#include "station/core/steps.h"

/* Start it zeroed. */
typedef struct {
    const Rig *rig;
    Photo photos[PICTURE_COUNT];
    Analysis analysis;
    GThread *thread;
    bool judged_by_eye;
} Viewing;

/* With all pixels on. Starts the analysis, which runs on while the fixture does its next steps. */
void viewing_photograph(Viewing *viewing, Steps *steps, const Operator *person);
void viewing_ask_operator(Viewing *viewing, Steps *steps, const Operator *person);
/* Only lights the module and analyses its pictures, for setting the camera up. */
bool viewing_alone(Viewing *viewing, Rig *rig, GError **error);
/* Waits for the analysis. False when there was none. */
bool viewing_wait(Viewing *viewing);
void viewing_clear(Viewing *viewing);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Viewing, viewing_clear)

#endif

/* A defect can be cleared only by a test that could have found it. */
#ifndef STATION_LOT_PROOF_H
#define STATION_LOT_PROOF_H

#include "db/store/store.h"
#include "station/unit/rig.h"

/* What a test must have done. Zeroed, any test will do. */
typedef struct {
    uint32_t checks; /* A bit for each Check. */
    bool camera;     /* The pictures must be judged by a camera, not by eye. */
    uint32_t buses;  /* Unless 0, a bit for each WireBus of which one must be used. */
} Proof;

/* Adds what it took to find the defects of that attempt. */
void proof_add(Proof *proof, const Unit *attempt);
/* Sets `proof` to what it took to find the defects in the lot's earlier submissions. */
bool proof_for_submission(Store *store, const Lot *lot, Proof *proof, GError **error);

/* Each returns NULL if nothing is lacking, or else names what is, as a new string. */
char *proof_lacking_in_unit(const Proof *proof, const Unit *attempt);
/* The rig must be open. A test on it may still lack something, such as the operator's answer. */
char *proof_lacking_in_rig(const Proof *proof, Rig *rig);

#endif

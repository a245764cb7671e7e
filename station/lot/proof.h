/* Works out what a test needs in order to find known defects again. A defect can be cleared only by
 * a test that could have found it. */
#ifndef STATION_LOT_PROOF_H
#define STATION_LOT_PROOF_H

#include "db/store.h"
#include "station/unit/rig.h"

/* What a test must include. If it is zeroed, any test is enough. */
typedef struct {
    uint32_t checks; /* It has a bit for each Check that must be made. */
    bool camera;     /* The pictures must be judged by a camera, not by eye. */
    bool pins;       /* The fixture must test the signal pins and the RAM. */
    uint32_t buses; /* Unless it is 0, it has a bit for each WireBus, and one of these is needed. */
} Proof;

/* Adds to `proof` what was needed to find the defects of that attempt. Defects that it inherited
 * from other attempts are left out. */
void proof_add(Proof *proof, const Unit *attempt);

/* Sets `proof` to what was needed to find the defects in the lot's earlier submissions. Returns
 * false with `error` set if the database fails. */
bool proof_for_submission(Store *store, const Lot *lot, Proof *proof, GError **error);

/* Returns NULL if the attempt included all that `proof` asks for. Otherwise it returns the name of
 * what was missing, such as "the camera", which the caller frees. */
char *proof_missing_from_unit(const Proof *proof, const Unit *attempt);

/* Returns NULL if the open rig has all that `proof` asks for. Otherwise it returns the name of what
 * is missing, which the caller frees. A test on that rig may still lack something, such as the
 * operator's answer. */
char *proof_missing_from_rig(const Proof *proof, Rig *rig);

#endif

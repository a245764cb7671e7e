/* One lot's inspection: its units tested in turn, each stored before anyone sees its verdict. */
#ifndef STATION_CORE_INSPECTION_H
#define STATION_CORE_INSPECTION_H

#include "db/store.h"
#include "station/core/sequence.h"

#define INSPECTION_MAX_QUANTITY 1000000000

/* To resume a lot, its code is enough; whatever else is given must agree with it. */
typedef struct {
    const char *code, *part, *supplier; /* the supplier defaults to the part's maker */
    uint32_t quantity;
    const char *bus;
} LotRequest;

typedef struct {
    Store *store;
    Rig rig;
    Lot lot;
} Inspection;

/* Checks a name that a user typed. `what` is for the message. */
bool inspection_check_name(const char *what, const char *name, GError **error);

/* Finds the lot, or plans a new one. Nothing is stored yet. */
bool inspection_prepare(Inspection *inspection, const Settings *settings, const LotRequest *request,
                        GError **error);
/* Stores a new lot. */
bool inspection_begin(Inspection *inspection, GError **error);
void inspection_end(Inspection *inspection);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Inspection, inspection_end)

/* On the bench: puts the lot's next sample in the socket. The same lot always has the same units.
 */
bool inspection_sim_load(Inspection *inspection, const char *const *faults, GError **error);

/* Tests and stores the next sample. When that cannot be stored, `unit` is left empty. */
bool inspection_test(Inspection *inspection, const Operator *person, Unit *unit, GError **error);

#endif

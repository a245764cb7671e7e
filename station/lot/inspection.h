/* One lot's inspection: its units tested in turn, each stored before anyone sees its verdict. */
#ifndef STATION_LOT_INSPECTION_H
#define STATION_LOT_INSPECTION_H

#include "db/store/store.h"
#include "station/lot/proof.h"
#include "station/unit/sequence.h"

/* For a lot on record, its code or its delivery's number is enough; whatever else is given must
 * agree with it. */
typedef struct {
    const char *code, *part, *supplier; /* the supplier defaults to the part's maker */
    uint32_t quantity;
    const char *bus;
    bool screen;      /* test every unit: of a new lot, or of a rejected one on QA's disposition */
    int64_t delivery; /* or 0, for the one that store_find_lot() takes the code to mean */
    /* Starts another delivery under the code. Its part and supplier default to the last one's. */
    bool new_delivery;
    bool new_supplier;                 /* as for suppliers_choose() */
    const char *order, *delivery_note; /* for a delivery that is new or pending, or NULL */
    bool retest;                       /* The code means a delivery that has tested units. */
} LotRequest;

typedef struct {
    Store *store;
    Rig rig;
    Lot lot;
    bool stored;
    guint namesakes;   /* the deliveries that had its code when it was prepared */
    Proof proof;       /* what its earlier submissions were rejected by */
    GArray *positions; /* as lot_sample_positions() gives them */
} Inspection;

/* Finds the lot, and plans it if it is new or pending. The rig gets the part file that judges the
 * lot. Nothing is stored yet. A lot that is closed or cancelled is found too: see its standing. */
bool inspection_prepare(Inspection *inspection, const Settings *settings, const LotRequest *request,
                        GError **error);
/* Stores the plans. If the rig is open, it first refuses a later submission that the rig could not
 * check for the defects of the earlier ones. */
bool inspection_begin(Inspection *inspection, GError **error);
void inspection_end(Inspection *inspection);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Inspection, inspection_end)

/* Where that sample is to be picked. */
Place inspection_place(const Inspection *inspection, uint32_t sample);

/* Tests and stores the open lot's next sample, or any earlier one again. `unit` is the attempt as
 * it counts, with what other attempts found; when it cannot be stored, `unit` is left empty. */
bool inspection_test(Inspection *inspection, uint32_t sample, const Operator *person, Unit *unit,
                     GError **error);
/* The second half of inspection_test(): stores a finished test as an attempt at that sample. */
bool inspection_record(Inspection *inspection, uint32_t sample, Unit *unit, GError **error);
/* Closes the lot if its rejection is certain. */
bool inspection_stop(Inspection *inspection, const char *name, GError **error);

#endif

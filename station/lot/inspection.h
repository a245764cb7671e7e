/* One lot's inspection. Its units are tested in turn, and each is stored before anyone sees its
 * verdict. Call inspection_prepare(), inspection_begin(), inspection_test() for each sample, and
 * inspection_end(). One thread at a time may use an Inspection. */
#ifndef STATION_LOT_INSPECTION_H
#define STATION_LOT_INSPECTION_H

#include "db/store.h"
#include "station/lot/proof.h"
#include "station/unit/sequence.h"

/* The lot that a user asks for. For a lot on record, its code or its delivery number is enough, and
 * whatever else is given must agree with the record. NULL and 0 mean "not given". */
typedef struct {
    const char *code, *part;
    /* For a new lot, the default is the supplier of the latest delivery of that code and part, or
     * else the part's maker. */
    const char *supplier;
    uint32_t quantity;
    const char *bus;
    bool screen;      /* Test every unit, of a new lot or of one with QA's disposition screen. */
    int64_t delivery; /* With 0, store_find_lot() chooses among the deliveries of the code. */
    /* Start another delivery under the code. Its part and supplier default to the last one's. */
    bool new_delivery;
    bool new_supplier; /* The supplier is new, even if its name is near a known one. */
    const char *order, *delivery_note; /* A new or pending delivery takes these numbers. */
    bool retest;                       /* Prefer the delivery of the code that has tested units. */
} LotRequest;

typedef struct {
    Store *store;
    Rig rig;
    Lot lot;
    bool stored;       /* The lot and its plans are in the database. */
    guint namesakes;   /* For a new lot, the number of deliveries that already had its code. */
    Proof proof;       /* What it takes to find the defects of the earlier submissions. */
    GArray *positions; /* The result of lot_sample_positions(), after inspection_begin(). */
} Inspection;

/* Opens the database, finds the lot, and plans it if it is new or pending. It sets up the rig with
 * the part file that judges the lot, but does not open the rig or store the lot. A closed or
 * cancelled lot is found too, so the caller checks its standing. Returns false with `error` set if
 * the request is wrong, if the lot cannot be planned, or if a real lot would start with placeholder
 * limits. Call inspection_end() in either case. */
bool inspection_prepare(Inspection *inspection, const Settings *settings, const LotRequest *request,
                        GError **error);

/* Stores the lot and its plans if they are new, and draws the sample. Returns false with `error`
 * set if another program has changed the lot, if the database fails, or if the rig is open and
 * could not find the defects of the earlier submissions. */
bool inspection_begin(Inspection *inspection, GError **error);

/* Closes the rig and the database, and frees the positions. It accepts a zeroed Inspection. */
void inspection_end(Inspection *inspection);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Inspection, inspection_end)

/* Returns the box, tray and pocket of a sample, which counts from 1. The result is zeroed if there
 * is no such sample. Call it after inspection_begin(). */
Place inspection_place(const Inspection *inspection, uint32_t sample);

/* Tests a unit, stores it with inspection_record(), and lights the lamp for its verdict. `sample`
 * must be the next sample of an open lot, or an earlier one. The caller clears `unit`. If the test
 * cannot be stored, it returns false with `error` set, and `unit` is empty with VERDICT_RETEST. */
bool inspection_test(Inspection *inspection, uint32_t sample, const Operator *person, Unit *unit,
                     GError **error);

/* Stores a finished test as an attempt at that sample, and judges the lot again. `unit` gets the
 * verdict that counts, which includes the defects that other attempts found. A pass that could not
 * have found the defects of an earlier submission becomes a retest. Returns false with `error` set
 * if the lot may not change, another program has changed it, or the database fails. */
bool inspection_record(Inspection *inspection, uint32_t sample, Unit *unit, GError **error);

/* Closes the lot as rejected if its rejection is certain, and otherwise leaves it open. `name`
 * signs the verdict. Returns false with `error` set if the database fails. */
bool inspection_stop(Inspection *inspection, const char *name, GError **error);

#endif

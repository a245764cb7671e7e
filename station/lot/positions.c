#include "station/lot/positions.h"

#include "station/sampling/draw.h"

/* Returns whether the next submission lies in the same trays, with only the failed units
 * removed. */
static bool keeps_packing(const Lot *before, const Lot *next)
{
    return before->packing.box_trays && before->quantity - before->failed == next->quantity;
}

bool lot_is_repacked(Store *store, const Lot *lot)
{
    Lot before;
    return lot->submission > 1 &&
           store_get_lot(store, lot->delivery, lot->submission - 1, &before, NULL) &&
           !keeps_packing(&before, lot);
}

static int by_position(const void *a, const void *b)
{
    const uint32_t left = *(const uint32_t *)a, right = *(const uint32_t *)b;
    return (left > right) - (left < right);
}

/* Draws the sample, and turns each position among the units into a position among the pockets.
 * `gaps` has the empty pockets in rising order. A binary search counts those before each unit. */
static GArray *draw_skipping_gaps(const Lot *lot, const GArray *gaps)
{
    GArray *positions = draw_sample(lot);
    for (guint i = 0; i < positions->len; i++) {
        uint32_t *position = &g_array_index(positions, uint32_t, i);
        guint skipped = 0;
        for (guint end = gaps->len; skipped < end;) {
            const guint middle = (skipped + end) / 2;
            if (g_array_index(gaps, uint32_t, middle) - middle <= *position)
                skipped = middle + 1;
            else
                end = middle;
        }
        *position += skipped;
    }
    return positions;
}

/* Adds the pockets of that submission's failed units to `gaps`, and sorts it. */
static bool add_gaps(Store *store, const Lot *lot, GArray *gaps, GError **error)
{
    g_autoptr(GArray) failed = store_failed_samples(store, lot, error),
                      positions = draw_skipping_gaps(lot, gaps);
    for (guint i = 0; failed && i < failed->len; i++) {
        const uint32_t sample = g_array_index(failed, uint32_t, i);
        if (sample <= positions->len)
            g_array_append_val(gaps, g_array_index(positions, uint32_t, sample - 1));
    }
    g_array_sort(gaps, by_position);
    return failed != NULL;
}

GArray *lot_sample_positions(Store *store, const Lot *lot, GError **error)
{
    g_autoptr(GArray) gaps = g_array_new(FALSE, FALSE, sizeof(uint32_t));
    for (uint32_t submission = 1; submission < lot->submission; submission++) {
        Lot before, next = *lot;
        if (!store_get_lot(store, lot->delivery, submission, &before, error) ||
            (submission + 1 < lot->submission &&
             !store_get_lot(store, lot->delivery, submission + 1, &next, error)))
            return NULL;
        if (!keeps_packing(&before, &next))
            g_array_set_size(gaps, 0);
        else if (!add_gaps(store, &before, gaps, error))
            return NULL;
    }
    return draw_skipping_gaps(lot, gaps);
}

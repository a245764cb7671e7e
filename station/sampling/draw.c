#include "station/sampling/draw.h"

#include <stdlib.h>

/* Returns the next number of the generator SplitMix64. GRand is not used, because an environment
 * variable can change its sequence. */
static uint64_t next_number(uint64_t *state)
{
    uint64_t z = *state += 0x9E3779B97F4A7C15U;
    z = (z ^ z >> 30) * 0xBF58476D1CE4E5B9U;
    z = (z ^ z >> 27) * 0x94D049BB133111EBU;
    return z ^ z >> 31;
}

static int by_position(const void *a, const void *b)
{
    const uint32_t left = *(const uint32_t *)a, right = *(const uint32_t *)b;
    return (left > right) - (left < right);
}

static uint32_t shuffled_position(GHashTable *moved, uint32_t position)
{
    const uint32_t other = GPOINTER_TO_UINT(g_hash_table_lookup(moved, GUINT_TO_POINTER(position)));
    return other ? other : position;
}

static bool ends_a_sample(const Lot *lot, uint32_t count)
{
    for (int c = 0; c < CLASSES; c++) {
        if (count == lot->plans[c].n || count == lot->plans[c].n + lot->plans[c].n2)
            return true;
    }
    return false;
}

uint32_t draw_size(const Lot *lot)
{
    const ClassPlan *major = &lot->plans[CLASS_MAJOR], *minor = &lot->plans[CLASS_MINOR];
    return MAX(major->n + major->n2, minor->n + minor->n2);
}

/* This makes the first steps of a Fisher-Yates shuffle. To save memory in a large lot, it stores
 * only the positions that have moved. */
GArray *draw_sample(const Lot *lot)
{
    g_autoptr(GHashTable) moved = g_hash_table_new(NULL, NULL);
    GArray *positions = g_array_new(FALSE, FALSE, sizeof(uint32_t));
    uint64_t state = lot->seed;
    for (uint32_t count = 1, sorted = 0; count <= draw_size(lot); count++) {
        const uint32_t chosen = count + next_number(&state) % (lot->quantity - count + 1);
        const uint32_t position = shuffled_position(moved, chosen);
        g_hash_table_insert(moved, GUINT_TO_POINTER(chosen),
                            GUINT_TO_POINTER(shuffled_position(moved, count)));
        g_array_append_val(positions, position);
        if (ends_a_sample(lot, count)) {
            qsort(&g_array_index(positions, uint32_t, sorted), count - sorted, sizeof position,
                  by_position);
            sorted = count;
        }
    }
    return positions;
}

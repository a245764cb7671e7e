#include "station/cli/suggest.h"

#include <stdbool.h>
#include <string.h>

/* No command's name is this long, so a longer word gets no suggestion. */
#define MAX_LENGTH 24
/* A shorter word is the beginning of too many names to suggest one. */
#define MIN_PREFIX_LENGTH 3

/* Returns how many letters must be added, dropped, changed or swapped with a neighbour to turn `a`
 * into `b`. This is the optimal string alignment distance. */
static size_t edit_distance(const char *a, const char *b)
{
    const size_t rows = strlen(a), columns = strlen(b);
    size_t cost[MAX_LENGTH + 1][MAX_LENGTH + 1] = {{0}};
    for (size_t i = 0; i <= MAX_LENGTH; i++)
        cost[i][0] = cost[0][i] = i;
    for (size_t i = 1; i <= rows; i++) {
        for (size_t j = 1; j <= columns; j++) {
            const size_t changed = cost[i - 1][j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1);
            const bool swapped = i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1];
            cost[i][j] = MIN(changed, MIN(cost[i - 1][j], cost[i][j - 1]) + 1);
            if (swapped)
                cost[i][j] = MIN(cost[i][j], cost[i - 2][j - 2] + 1);
        }
    }
    return cost[rows][columns];
}

const char *suggest_nearest(const char *word, const char *const *names)
{
    g_autofree char *typed = g_ascii_strdown(word, -1);
    const size_t length = strlen(typed);
    if (length > MAX_LENGTH)
        return NULL;
    /* A word may have one slip in every three letters, and a short word one. */
    size_t best_distance = MAX(1, length / 3) + 1;
    const char *best = NULL, *completed = NULL;
    for (const char *const *name = names; *name; name++) {
        const size_t distance =
            strlen(*name) <= MAX_LENGTH ? edit_distance(typed, *name) : MAX_LENGTH;
        if (distance < best_distance) {
            best_distance = distance;
            best = *name;
        }
        if (!completed && length >= MIN_PREFIX_LENGTH && g_str_has_prefix(*name, typed))
            completed = *name;
    }
    return best ? best : completed;
}

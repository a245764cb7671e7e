#include "tests/support/seed_sweep.h"

#include <glib.h>
#include <stdlib.h>

static uint32_t number_asked(const char *argument, const char *variable, uint32_t usual)
{
    const char *text = argument ? argument : g_getenv(variable);
    guint64 number = usual;
    if (text && !g_ascii_string_to_unsigned(text, 10, 1, G_MAXINT32, &number, NULL)) {
        g_printerr("%s must be a positive number, not '%s'\n", variable, text);
        exit(2);
    }
    return (uint32_t)number;
}

Seeds seeds_asked(int argc, char **argv, uint32_t usual_count)
{
    return (Seeds){.count = number_asked(argc > 1 ? argv[1] : NULL, "SWEEP_COUNT", usual_count),
                   .first = number_asked(argc > 2 ? argv[2] : NULL, "SWEEP_FIRST", 1)};
}

static void run_task(void *seed, void *user)
{
    void (*const *trial)(uint32_t) = user;
    (*trial)(GPOINTER_TO_UINT(seed));
}

void seeds_run(Seeds seeds, void (*trial)(uint32_t seed))
{
    GThreadPool *pool =
        g_thread_pool_new(run_task, (void *)&trial, (int)g_get_num_processors(), TRUE, NULL);
    for (uint32_t i = 0; i < seeds.count; i++)
        g_thread_pool_push(pool, GUINT_TO_POINTER(seeds.first + i), NULL);
    g_thread_pool_free(pool, FALSE, TRUE);
}

#include "tests/support/run.h"

#include <string.h>
#include <sys/wait.h>

Run *run_oledqc(const char *first, ...)
{
    const char *program = g_getenv("OLEDQC");
    g_autoptr(GPtrArray) argv = g_ptr_array_new_with_free_func(g_free);
    g_ptr_array_add(argv, g_strdup(program ? program : "build/oledqc"));
    va_list arguments;
    va_start(arguments, first);
    for (const char *word = first; word; word = va_arg(arguments, const char *))
        g_ptr_array_add(argv, g_strdup(word));
    va_end(arguments);
    g_ptr_array_add(argv, NULL);

    Run *run = g_new0(Run, 1);
    g_autoptr(GError) error = NULL;
    int status = 0;
    g_spawn_sync(NULL, (char **)argv->pdata, NULL, G_SPAWN_DEFAULT, NULL, NULL, &run->out,
                 &run->err, &status, &error);
    g_assert_no_error(error);
    /* A sanitizer exits with 1, which would otherwise read as a verdict. */
    if (!WIFEXITED(status) || strstr(run->err, "Sanitizer") || strstr(run->err, "runtime error"))
        g_error("oledqc crashed: %s", run->err);
    run->status = WEXITSTATUS(status);
    run->json = json_loads(run->out, 0, NULL);
    return run;
}

void run_free(Run *run)
{
    json_decref(run->json);
    g_free(run->out);
    g_free(run->err);
    g_free(run);
}

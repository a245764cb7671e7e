/* Runs the oledqc program as a user does. */
#ifndef TESTS_SUPPORT_RUN_H
#define TESTS_SUPPORT_RUN_H

#include <glib.h>
#include <jansson.h>

typedef struct {
    int status;
    char *out;
    char *err;
    json_t *json; /* `out` parsed, or NULL when it is not JSON */
} Run;

/* Runs $OLEDQC with the arguments, which end in NULL. A crash fails the test. */
Run *run_oledqc(const char *first, ...);
void run_free(Run *run);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Run, run_free)

#endif

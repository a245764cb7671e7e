/* Runs the oledqc program as a user does. */
#ifndef TESTS_SUPPORT_RUN_H
#define TESTS_SUPPORT_RUN_H

#include <glib.h>
#include <jansson.h>
#include <string.h>

typedef struct {
    int status;
    char *out;
    char *err;
    json_t *lines; /* an array of the lines of `out` that are JSON */
    json_t *json;  /* `out` parsed, or NULL when it is not JSON */
} Run;

/* Runs $OLEDQC with the arguments, which end in NULL. A crash fails the test. */
Run *run_oledqc(const char *first, ...);
/* The same with `input` on its standard input. */
Run *run_with_input(const char *input, const char *const *arguments);
void run_free(Run *run);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Run, run_free)

/* Follows a path such as "units.3.verdict". NULL where it leads nowhere. */
json_t *json_at(const json_t *root, const char *path);
const char *text_at(const json_t *root, const char *path);
/* Fails the test unless there is a number. */
double number_at(const json_t *root, const char *path);

/* A new path in a folder of this test program's own. The string is interned. */
const char *scratch_path(const char *name);
/* Writes a new file there. */
const char *scratch_file(const char *name, const char *text);

/* Has the programs that are started from now on load those of tests/support/preload, named with
 * spaces between them; or with NULL none. */
void preload(const char *names);

/* The lines of a reference file under ../shared, or NULL after skipping the test. */
GStrv shared_lines(const char *name);

#define assert_holds(text, part)                                                                   \
    G_STMT_START                                                                                   \
    {                                                                                              \
        const char *whole_ = (text);                                                               \
        if (!whole_ || !strstr(whole_, part))                                                      \
            g_error("%s: '%s' lacks '%s'", G_STRLOC, whole_ ? whole_ : "(nothing)", part);         \
    }                                                                                              \
    G_STMT_END

#endif

/* Runs the oledqc program as a user does, and gives tests scratch files and access to JSON. */
#ifndef TESTS_SUPPORT_RUN_H
#define TESTS_SUPPORT_RUN_H

#include <glib.h>
#include <jansson.h>
#include <string.h>

/* What one call of oledqc gave. */
typedef struct {
    int status;
    char *out;
    char *err;
    json_t *lines; /* an array of the lines of `out` that are JSON */
    json_t *json;  /* `out` parsed, or NULL when it is not JSON */
} Run;

/* Runs $OLEDQC with the arguments, which end in NULL, and with no input. A crash or a sanitizer's
 * report fails the test. The caller frees the result with run_free(). */
Run *run_oledqc(const char *first, ...);

/* Runs $OLEDQC as run_oledqc() does, with `input` on its standard input. `input` may be NULL, and
 * `arguments` ends in NULL. The caller frees the result with run_free(). */
Run *run_with_input(const char *input, const char *const *arguments);

/* Frees a result and its JSON. */
void run_free(Run *run);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Run, run_free)

/* Returns the value at a path such as "units.3.verdict", which belongs to `root`, or NULL if there
 * is none. */
json_t *json_at(const json_t *root, const char *path);

/* Returns the string at that path, which belongs to `root`, or NULL if there is no string. */
const char *text_at(const json_t *root, const char *path);

/* Returns the number at that path, and fails the test if there is none. */
double number_at(const json_t *root, const char *path);

/* Returns a new, interned path in this test program's own temporary folder. Nothing is there
 * yet. */
const char *scratch_path(const char *name);

/* Writes `text` to a new scratch_path(), and returns that. Failure fails the test. */
const char *scratch_file(const char *name, const char *text);

/* Makes the programs that are started from now on load those libraries of tests/support/preload.
 * `names` has spaces between them, or is NULL for none. */
void preload(const char *names);

/* Returns the lines of a reference file under ../shared, which the caller frees with g_strfreev().
 * If the file is absent, it marks the test as skipped and returns NULL. */
GStrv shared_lines(const char *name);

/* Fails the test unless `text` contains `part`, and prints both if it does not. */
#define assert_holds(text, part)                                                                   \
    G_STMT_START                                                                                   \
    {                                                                                              \
        const char *whole_ = (text);                                                               \
        if (!whole_ || !strstr(whole_, part))                                                      \
            g_error("%s: '%s' lacks '%s'", G_STRLOC, whole_ ? whole_ : "(nothing)", part);         \
    }                                                                                              \
    G_STMT_END

#endif

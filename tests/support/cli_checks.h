/* Checks that the tests of the commands share. Each prints its values when it fails. */
#ifndef TESTS_SUPPORT_CLI_CHECKS_H
#define TESTS_SUPPORT_CLI_CHECKS_H

#include "config/src/part.h"
#include "tests/support/run.h"

/* Fails the test unless two JSON values exist and are equal. */
void assert_same_json(const json_t *actual, const json_t *expected);

/* Returns the part of that name, and fails the test if it cannot be loaded. */
Part shipped_part(const char *name);

/* Returns a file's text, interned, and fails the test if it cannot be read. */
const char *file_text(const char *path);

/* Writes `size` bytes to `folder`/`name`, and makes the folder if need be. A `size` of -1 means
 * that the bytes end in NUL. Returns the interned path, and fails the test on failure. */
const char *put_file(const char *folder, const char *name, const void *bytes, gssize size);

#endif

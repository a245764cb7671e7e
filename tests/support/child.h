/* Other programs that a test starts. Each ends with the test at the latest. */
#ifndef TESTS_SUPPORT_CHILD_H
#define TESTS_SUPPORT_CHILD_H

#include <gio/gio.h>

/* Debian's own, which has the packages that the Makefile installs. */
#define PYTHON "/usr/bin/python3"

/* With `log` NULL its output is a pipe; otherwise that file gets its output and its errors. */
GSubprocess *child_start(const char *log, const char *const *argv);
/* The next line of its output, as an interned string. */
const char *child_line(GSubprocess *child);
/* Signals it, unless with 0, waits for it, and releases it. Returns its exit status, or -1 if the
 * signal ended it. */
int child_end(GSubprocess *child, int signal_number);
/* Runs a command line, which must succeed, and returns its output as an interned string. */
const char *child_output(const char *format, ...) G_GNUC_PRINTF(1, 2);

#endif

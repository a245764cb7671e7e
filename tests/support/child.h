/* Other programs that a test starts. Each ends with the test at the latest. */
#ifndef TESTS_SUPPORT_CHILD_H
#define TESTS_SUPPORT_CHILD_H

#include <gio/gio.h>

/* This is Debian's own Python, which has the packages that the Makefile installs. */
#define PYTHON "/usr/bin/python3"

/* Starts a program, and fails the test if it cannot. If `log` is NULL, its output goes to a pipe
 * for child_line(); otherwise that file gets its output and its errors. End it with child_end(). */
GSubprocess *child_start(const char *log, const char *const *argv);

/* Waits for the next line of a child's output, and returns it as an interned string. An empty line,
 * or the end of the output, fails the test. */
const char *child_line(GSubprocess *child);

/* Sends the child that signal unless it is 0, waits for it, and releases it. Returns its exit
 * status, or -1 if a signal ended it. */
int child_end(GSubprocess *child, int signal_number);

/* Runs a command line, and returns its output as an interned string. Failure fails the test. */
const char *child_output(const char *format, ...) G_GNUC_PRINTF(1, 2);

#endif

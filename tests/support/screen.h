/* Operates the real window on a display of its own, with the keyboard only. A function here that
 * cannot do its work fails the test. */
#ifndef TESTS_SUPPORT_SCREEN_H
#define TESTS_SUPPORT_SCREEN_H

#include <glib.h>
#include <stdbool.h>

/* Starts Xvfb, and points $DISPLAY at it. `size` is such as "1366x768". Call it once. */
void screen_start(const char *size);

/* Stops Xvfb. */
void screen_stop(void);

/* Makes the windows that are opened from now on list their labels, for screen_await_label(). */
void screen_watch_labels(void);

/* Starts the window on that database, and waits until it shows. `config` is added to its
 * station.ini, and `options` to its command line. `shims` names more libraries to preload, as
 * preload() takes them, or is NULL. */
void screen_open(const char *database, const char *config, const char *options, const char *shims);

/* Closes the window with Ctrl+Q. It must exit with status 0, and must have printed nothing. */
void screen_close(void);

/* Ends the window's process with SIGKILL. */
void screen_kill(void);

/* Waits until the window's title matches the regular expression. */
void screen_await(const char *pattern);

/* Presses Enter, and waits until the window's title matches the regular expression. */
void screen_enter_and_await(const char *pattern);

/* Waits until the list of visible labels matches the regular expression. The list has a line
 * "id: text" for each label. Returns the list, which the caller does not free. */
const char *screen_await_label(const char *pattern);

/* Presses keys. They have the names that xdotool uses, with spaces between them. */
void screen_keys(const char *keys);

/* Types a text at the speed of a person. */
void screen_type(const char *text);

/* Types a text and Enter at the speed of a scanner. It sends GS as Ctrl+] and RS as Ctrl+^. */
void screen_scan(const char *text);

/* Signs on QA's card with the reason "ok" and that PIN. The reason's field must have the focus. */
void screen_sign(const char *pin);

/* Runs a command line on the display, and waits for it to succeed. */
void screen_run(const char *command);

#endif

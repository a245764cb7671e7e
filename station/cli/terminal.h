/* Reads what is typed at the terminal. */
#ifndef STATION_CLI_TERMINAL_H
#define STATION_CLI_TERMINAL_H

#include <stdbool.h>

/* Returns the next line of standard input, trimmed, or NULL at the end of input. The caller frees
 * it. Of a line longer than VISUAL_CHECK_MAX_BYTES, one byte more than that is kept, so that the
 * caller can refuse it. Input is not buffered, so terminal_wait() sees every line not yet read. */
char *terminal_read_line(void);

/* Waits up to `timeout_ms` for standard input. Returns true if there is input or it has ended. */
bool terminal_wait(int timeout_ms);

/* Reads a line without echo. It asks `question` only if the input is a terminal. The caller frees
 * the line, which is empty at the end of input. */
char *terminal_read_secret(const char *question);

#endif

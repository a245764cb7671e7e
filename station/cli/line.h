/* What is typed at the terminal. */
#ifndef STATION_CLI_LINE_H
#define STATION_CLI_LINE_H

/* Trimmed, as a new string; NULL at the end of input. It is read unbuffered, so that poll() tells
 * the truth about the next line. */
char *line_read(void);

#endif

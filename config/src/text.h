/* Reads a text file in whichever encoding people saved it. */
#ifndef CONFIG_SRC_TEXT_H
#define CONFIG_SRC_TEXT_H

#include "config/src/error.h"

/* The file as UTF-8, without a byte-order mark. Unless *encoding names one, it tells UTF-8, UTF-16,
 * Windows-1252 and GB18030 apart, and refuses what looks like none of them. `encoding` may be NULL,
 * and otherwise gets the one used. Each megabyte allows 65,536 lines, and 16 kB in a line. */
char *text_read(const char *path, size_t max_megabytes, const char **encoding, GError **error);

#endif

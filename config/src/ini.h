/* Reads INI text as people save it, keeping each entry's line, which GKeyFile does not. */
#ifndef CONFIG_SRC_INI_H
#define CONFIG_SRC_INI_H

#include "config/src/text.h"

/* Called for a section's heading with `key` NULL, and then for each of its entries. Returns NULL,
 * or the cause of refusal as a new string. */
typedef char *(*IniHandler)(const char *section, const char *key, const char *value, int line,
                            void *user);

/* Takes what text_read() does, up to 1 MB. Errors read "path:line: cause". */
bool ini_read(const char *path, IniHandler handler, void *user, GError **error);

/* The same for text that is at hand. `path` is for the errors. */
bool ini_parse(const char *path, const char *text, IniHandler handler, void *user, GError **error);

/* One value out of INI text, as a new string; or NULL. */
char *ini_find(const char *text, const char *section, const char *key);

/* The file or folder `name` in PREFIX/share/oledqc, or for a program that is not installed in the
 * config folder of the tree that it was built in. */
char *places_shipped(const char *name);

#endif

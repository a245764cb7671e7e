/* Where the files that come with this program are. An installed program runs from PREFIX/bin or
 * PREFIX/libexec/oledqc, and so finds PREFIX by itself. Any other runs where it was built. */
#ifndef CONFIG_SRC_PLACES_H
#define CONFIG_SRC_PLACES_H

/* PREFIX/`folder`/`name` as a new string, or NULL when the program is not installed. */
char *places_installed(const char *folder, const char *name);

/* A file that make builds: there when installed, and otherwise `name` beside the program. */
char *places_built(const char *folder, const char *name);

#endif

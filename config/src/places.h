/* Finds oledqc's own files and the folders in which users keep theirs. A program counts as
 * installed if its own path is in PREFIX/bin or PREFIX/libexec/oledqc, for any PREFIX. Any other
 * program looks for the source tree in the folders above it. */
#ifndef CONFIG_SRC_PLACES_H
#define CONFIG_SRC_PLACES_H

/* Where a part file, a profile or station.ini comes from. */
typedef enum {
    SOURCE_USER,        /* $XDG_CONFIG_HOME/oledqc, which is ~/.config/oledqc by default */
    SOURCE_MACHINE,     /* /etc/oledqc, or the folder that $OLEDQC_ETC names */
    SOURCE_SHIPPED,     /* the files that come with oledqc */
    SOURCE_ENVIRONMENT, /* the folder that $OLEDQC_PARTS or $OLEDQC_PROFILES names */
    SOURCE_TEMPLATE     /* the folder of part templates */
} FileSource;

/* One place to search. The path is interned, and need not exist. */
typedef struct {
    FileSource source;
    const char *path;
} SearchPlace;

/* The places to search for one thing. An earlier place overrides a later one. */
typedef struct {
    SearchPlace at[3];
    unsigned count;
} SearchPath;

/* Returns where to look for the file or folder `name`: in the user's folder, then the machine's,
 * then among the shipped files. If the environment variable `variable` is set, even to "", its
 * value is the only place. `variable` may be NULL. */
SearchPath places_search_path(const char *name, const char *variable);

/* Returns PREFIX/`folder`/`name`, which the caller frees, or NULL if the program is not
 * installed. */
char *places_installed(const char *folder, const char *name);

/* Returns the path of a file that make builds, which the caller frees. That is
 * PREFIX/`folder`/`name` for an installed program, and otherwise `name` beside the program. */
char *places_built(const char *folder, const char *name);

/* Returns the path of the shipped file or folder `name`, which the caller frees. It is in
 * PREFIX/share/oledqc for an installed program. Otherwise it is the nearest config/`name` above the
 * program, or failing that, config/`name` in the current folder. The path need not exist. */
char *places_shipped(const char *name);

#endif

/* The options that several commands share, and the part, rig and database that they name. */
#ifndef STATION_CLI_OPTIONS_H
#define STATION_CLI_OPTIONS_H

#include "config/src/settings.h"
#include "db/store.h"
#include "station/cli/command.h"
#include "station/unit/rig.h"

/* The groups of shared options. Every command also has --json and --config. */
enum {
    WITH_PART = 1 << 0,       /* --part */
    WITH_DATABASE = 1 << 1,   /* --db */
    WITH_FIXTURE = 1 << 2,    /* --fixture, --bus and --camera */
    WITH_CSV = 1 << 3,        /* --csv */
    WITH_SIGNATURE = 1 << 4,  /* --name and --reason */
    WITH_SUBMISSION = 1 << 5, /* --submission */
    WITH_DELIVERY = 1 << 6,   /* --delivery */
    WITH_LOT = WITH_DATABASE | WITH_DELIVERY,
};

/* The option --sim-fault, for a GStrv. */
#define OPTION_SIM_FAULT(faults)                                                                   \
    OPTION_LIST("sim-fault", faults, "FAULT", "Give the virtual bench a fault; may be repeated")

/* The option --new-supplier, for a gboolean. */
#define OPTION_NEW_SUPPLIER(given)                                                                 \
    OPTION_FLAG("new-supplier", given, "Accept a new supplier whose name is like a known one")

/* The values of the shared options, which are NULL or 0 unless given. Start it zeroed. */
typedef struct {
    char *part, *bus, *fixture, *camera, *database, *config, *name, *reason, *submission;
    gboolean json, csv;
    gint64 delivery;
    Settings settings;  /* station.ini, overridden by the options */
    Controls *controls; /* the GPIO lines, once options_rig() has opened them */
} Options;

/* Parses the command line with cli_parse(), and loads the settings. The options are the command's
 * `entries`, which may be NULL, and the shared `groups`. With WITH_PART it also warns of wrong part
 * files. Prints the cause and returns false on bad input. */
bool options_parse(Options *options, unsigned groups, int *argc, char ***argv,
                   const GOptionEntry *entries, const char *operands, int max_operands);

/* Frees the options' strings and closes the controls. */
void options_clear(Options *options);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Options, options_clear)

/* Returns true if --name and --reason are both given. Otherwise it says that they are needed. */
bool options_require_signature(const Options *options);

/* Prints a warning for each wrong part file, unless one stops the part that --part names. The
 * command then reports that one as its error. */
void options_warn_of_part_files(const Options *options);

/* Loads the part that --part names. Returns false with an INPUT_ERROR if the option is missing or
 * the part cannot be used. */
bool options_part(const Options *options, Part *part, GError **error);

/* Sets up `rig` for --part with options_rig_for(). Returns false with `error` set on failure. */
bool options_rig(Options *options, Rig *rig, GError **error);

/* Sets up `rig` for that part and --bus. It opens the controls, which `options` keeps, and no other
 * device. The caller clears the rig. Returns false with `error` set on failure. */
bool options_rig_for(Options *options, const Part *part, Rig *rig, GError **error);

/* Sets up `rig` for work that needs no module, with --part or else the first part. It opens no
 * device. The caller clears the rig. Returns false with `error` set on failure. */
bool options_any_rig(const Options *options, Rig *rig, GError **error);

/* Opens the database, which may be the plant's. A file that does not exist is read as empty, with a
 * warning. The caller closes the store. Returns NULL with `error` set on failure. */
Store *options_store(const Options *options, GError **error);

/* Opens the database as options_store() does, but returns NULL with an INPUT_ERROR for the plant's,
 * which lacks what only a station keeps. */
Store *options_station_store(const Options *options, GError **error);

/* Opens the station's database, and creates it if need be, after options_warn_of_new_database().
 * The caller closes the store. Returns NULL with `error` set on failure. */
Store *options_create_store(const Options *options, GError **error);

/* Warns that a database will be created, if --db names a file that does not exist. */
void options_warn_of_new_database(const Options *options);

#endif

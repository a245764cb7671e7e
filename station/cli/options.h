/* The options that several commands share, and the settings that they come to. */
#ifndef STATION_CLI_OPTIONS_H
#define STATION_CLI_OPTIONS_H

#include "config/src/settings.h"
#include "db/store/store.h"
#include "station/cli/cli.h"
#include "station/unit/rig.h"

enum {
    WITH_PART = 1,
    WITH_DATABASE = 2,
    WITH_FIXTURE = 4,
    WITH_CSV = 8,
    WITH_SIGNATURE = 16,
    WITH_SUBMISSION = 32,
    WITH_DELIVERY = 64,
};

/* Start it zeroed. */
typedef struct {
    char *part, *bus, *fixture, *camera, *database, *config, *name, *reason, *submission;
    gboolean json, csv;
    gint64 delivery;   /* 0 unless it was given */
    Settings settings; /* station.ini, with the options laid over it */
    Controls *controls;
} Options;

/* As cli_parse(), with --json, --config and the groups in `with` beside the command's `own`. */
bool options_parse(Options *options, unsigned with, int *argc, char ***argv,
                   const GOptionEntry *own, const char *operands, int max_operands);
void options_clear(Options *options);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Options, options_clear)

/* Prints what is missing unless --name and --reason are given. */
bool options_signed(const Options *options);
bool options_part(const Options *options, Part *part, GError **error);

/* options_open.c */
/* For --part and --bus. Opens the controls, and no other device yet. */
bool options_rig(Options *options, Rig *rig, GError **error);
bool options_rig_for(Options *options, const Part *part, Rig *rig, GError **error);
/* For work that needs no module: for --part, or else the first part. The controls stay closed. */
bool options_any_rig(const Options *options, Rig *rig, GError **error);
/* For reading. Says so on standard error when the database does not exist. */
Store *options_store(const Options *options, GError **error);
/* The same for what only a station has. */
Store *options_own_store(const Options *options, GError **error);

#endif

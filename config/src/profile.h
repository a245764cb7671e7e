/* A profile: the stress that a run puts modules through. See docs/burnin.md. */
#ifndef CONFIG_SRC_PROFILE_H
#define CONFIG_SRC_PROFILE_H

#include "config/src/part.h"

#define PROFILE_MAX_STAGES 8
#define PROFILE_MAX_PIECES 128

typedef enum {
    PROFILE_BURN_IN,
    PROFILE_RELIABILITY,
    PROFILE_LIFETIME
} ProfileKind;
typedef enum {
    LOAD_OFF,
    LOAD_ALL_ON,
    LOAD_CHECKERBOARD,
    LOAD_ALTERNATING
} Load;

extern const char *const profile_kinds[];
extern const char *const load_names[];

typedef struct {
    double celsius;  /* NAN for the room */
    double humidity; /* a share of 1, or NAN for none added */
    double seconds;
    double transfer_s; /* the longest that the air may take to get there, or NAN */
    int32_t load;
    int32_t room_humidity; /* in the room, the humidity must be within the part's range too */
    const char *manual;    /* what a person is to do instead, or NULL */
} Stage;

/* The strings are interned. A number is NAN where it is not given. */
typedef struct {
    const char *name, *text, *title, *note, *parts;
    int32_t kind, pieces, cycles, polarizer_ignored;
    double read_every_s, refresh_every_s;
    double luminance, vcc_v, ea_ev, exponent;
    bool changed; /* from its file, for one run */
    uint32_t stage_count;
    Stage stages[PROFILE_MAX_STAGES];
} Profile;

/* Reads a profile's text, which may end in a section [changes]. `path` is for the errors. */
bool profile_parse(const char *path, const char *name, const char *text, Profile *profile,
                   GError **error);

/* profile_check.c */
/* Refuses one that is not for the part, or is beyond its ratings. */
bool profile_check(const Profile *profile, const Part *part, GError **error);
/* Refuses all that profile_check() does, and a profile whose modules must stay in their sockets at
 * a temperature that the carrier does not stand. It is for new orders. */
bool profile_check_order(const Profile *profile, const Part *part, GError **error);
/* Returns whether its modules go into the chamber on a tray, since no stage powers them. */
bool profile_uses_tray(const Profile *profile);
bool profile_is_for(const Profile *profile, const Part *part);
bool profile_is_manual(const Profile *profile);
bool profile_is_humid(const Profile *profile);
/* NAN where it stays in the room. */
double profile_hottest(const Profile *profile);
double profile_seconds(const Profile *profile);
/* A run's steps are the stages, cycle after cycle. */
static inline int32_t profile_steps(const Profile *profile)
{
    return profile->cycles * (int32_t)profile->stage_count;
}

static inline const Stage *profile_stage(const Profile *profile, int32_t step)
{
    return &profile->stages[step % profile->stage_count];
}

/* profile_files.c: the files are those of $OLEDQC_PROFILES, or of config/profiles. */
/* `name` may also be a path. `changes`, unless NULL, are the entries of [changes]. */
bool profile_find(const char *name, const Part *part, const char *changes, Profile *profile,
                  GError **error);
/* Of Profile, by name: those for that part. */
GArray *profiles_load_all(const Part *part, GError **error);

#endif

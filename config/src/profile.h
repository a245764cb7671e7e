/* A profile describes the stress that a run puts modules through. docs/burnin.md gives the format
 * of its file. */
#ifndef CONFIG_SRC_PROFILE_H
#define CONFIG_SRC_PROFILE_H

#include "config/src/part.h"

#define PROFILE_MAX_STAGES 8
#define PROFILE_MAX_PIECES 128

/* The kind decides which defects fail a unit. */
typedef enum {
    PROFILE_BURN_IN,     /* The modules must be fit to ship afterwards. */
    PROFILE_RELIABILITY, /* They must meet the part's [reliability] criteria. */
    PROFILE_LIFETIME     /* Their half-life must meet the part's [life]. */
} ProfileKind;

/* The picture that the modules show. */
typedef enum {
    LOAD_OFF,
    LOAD_ALL_ON,
    LOAD_CHECKERBOARD,
    LOAD_ALTERNATING /* The checkerboard is inverted at each refresh. */
} Load;

/* The names that profiles use for the two enums. Each list ends in NULL. */
extern const char *const profile_kind_names[];
extern const char *const load_names[];

typedef struct {
    double celsius;        /* It is NAN for room conditions. */
    double humidity;       /* A share of 1, or NAN if no water is added. */
    double seconds;        /* It is NAN in a manual stage. */
    double transfer_s;     /* The longest that the air may take to reach this stage, or NAN. */
    int32_t load;          /* It is a Load. */
    int32_t room_humidity; /* If true, room conditions include the part's range of humidity. */
    const char *manual;    /* What a person must do in a manual stage, or NULL. */
} Stage;

/* The strings are interned, so a Profile can be copied and needs no freeing. */
typedef struct {
    const char *name, *title;
    const char *text;  /* The whole file, with any [changes]. */
    const char *note;  /* It may be NULL. */
    const char *parts; /* The parts that it is for, with commas between them, or NULL for all. */
    int32_t kind;      /* It is a ProfileKind. */
    int32_t pieces;    /* The number of modules, unless the order gives another. */
    int32_t cycles;    /* How many times the stages are gone through. */
    int32_t polarizer_ignored; /* If true, the stress is allowed to damage the polarizer. */
    double read_every_s, refresh_every_s;
    /* The next four are NAN where the profile does not give them. */
    double luminance;       /* Each module's contrast is set to give this, in cd/m2. */
    double vcc_v;           /* It replaces the part's own VCC during the stress. */
    double ea_ev, exponent; /* The activation energy and the luminance exponent for the life fit. */
    bool changed;           /* It has [changes], which apply to one run only. */
    uint32_t stage_count;
    Stage stages[PROFILE_MAX_STAGES];
} Profile;

/* Reads a profile's text, which may end in a section [changes]. Returns false with an INPUT_ERROR
 * that starts with `path` if anything in it is unknown, out of range or missing. */
bool profile_parse(const char *path, const char *name, const char *text, Profile *profile,
                   GError **error);

/* Returns false with an INPUT_ERROR if the profile is not for the part, is beyond the part's
 * ratings, or needs something that the part file lacks. */
bool profile_check(const Profile *profile, const Part *part, GError **error);

/* Checks the profile of a new order. It refuses all that profile_check() does, and also a profile
 * whose modules must stay in their sockets at a temperature that the carrier does not stand. */
bool profile_check_order(const Profile *profile, const Part *part, GError **error);

/* Returns whether the profile names that part, or names no parts at all. */
bool profile_is_for(const Profile *profile, const Part *part);

/* Returns whether a person carries out the stages, as in a vibration test. */
bool profile_is_manual(const Profile *profile);

/* Returns whether the modules go into the chamber on a tray, because no stage powers them. */
bool profile_uses_tray(const Profile *profile);

/* Returns whether the modules go into the rack's sockets. */
bool profile_uses_sockets(const Profile *profile);

/* Returns whether any stage sets a humidity. */
bool profile_is_humid(const Profile *profile);

/* Returns the highest temperature of any stage, or NAN if no stage sets one. */
double profile_hottest(const Profile *profile);

/* Returns the length of the whole stress. Manual stages count as 0. */
double profile_seconds(const Profile *profile);

/* Returns the number of a run's steps. A step is one stage in one cycle. */
static inline int32_t profile_steps(const Profile *profile)
{
    return profile->cycles * (int32_t)profile->stage_count;
}

/* Returns the stage of that step, which counts from 0. The result points into the profile. */
const Stage *profile_stage(const Profile *profile, int32_t step);

/* Loads the profile of that name for the part, from the first folder of places_search_path() that
 * has one. `name` may also be a path. `changes` holds the entries of a [changes] section, or is
 * NULL. Returns false with an INPUT_ERROR if there is no such profile or its file is wrong. */
bool profile_find(const char *name, const Part *part, const char *changes, Profile *profile,
                  GError **error);

/* Returns the profiles for that part, sorted by name, as a new array of Profile, which the caller
 * unrefs. It leaves out wrong files, which profiles_list_faults() names. Returns NULL with `error`
 * set if a folder of profiles cannot be read. */
GArray *profiles_load_all(const Part *part, GError **error);

#endif

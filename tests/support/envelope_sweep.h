/* Seeded units from the whole envelope of docs/pictures.md: any part, any good glass and any
 * camera, with no defect, one or several. */
#ifndef TESTS_SUPPORT_ENVELOPE_SWEEP_H
#define TESTS_SUPPORT_ENVELOPE_SWEEP_H

#include "config/src/response.h"
#include "tests/support/envelope.h"
#include "tests/support/envelope_defects.h"

enum {
    SWEPT_MAX_DEFECTS = 3,
    SWEPT_ROUND = 25,      /* The roles repeat after this many seeds. */
    SWEPT_ROUND_UNITS = 20 /* So many of a round are not probes. */
};

typedef enum {
    ROLE_GOOD,
    ROLE_ONE_DEFECT,
    ROLE_SEVERAL_DEFECTS,
    ROLE_PROBE, /* Its one defect is milder than the limit, so either verdict is right. */
    ROLES
} Role;

/* The photographs that the analysis gets. */
typedef enum {
    FOLDER_NECESSARY,
    FOLDER_WITH_INVERSE,
    FOLDER_ALL_SHOTS,
    FOLDERS
} Folder;

typedef struct {
    const Part *part;
    Role role;
    Folder folder;
    View view;
    Processing processing;
    Response response; /* This is what the analysis is told about the camera. */
    char glass[256];   /* The settings of its healthy glass, as faults with spaces between them. */
    TrueDefect defects[SWEPT_MAX_DEFECTS];
    int32_t defect_count;
} SweptUnit;

/* Returns the unit of that seed. `parts` is an array of Part, which must outlive the unit. */
SweptUnit swept_draw(const GArray *parts, uint32_t seed);

/* Fills `shots`, which are SHOT_COUNT zeroed photographs, with those that the unit's folder has.
 * The caller clears them. */
void swept_shoot(const SweptUnit *unit, Photo *shots);

/* Photographs and analyses the unit. The caller clears `analysis`. */
void swept_analyse(const SweptUnit *unit, Analysis *analysis);

/* Returns whether the unit passed although it has a defect that was not recorded. */
bool swept_escaped(const SweptUnit *unit, const Analysis *analysis);

/* Returns whether the analysis named and placed each of the unit's defects, and found nothing else.
 */
bool swept_is_exact(const SweptUnit *unit, const Analysis *analysis);

/* Returns a new string that describes the unit, its camera and what the analysis found. */
char *swept_describe(const SweptUnit *unit, const Analysis *analysis);

#endif

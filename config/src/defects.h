/* The kinds of defect, and the checks that find them. To add a kind, give it a name in DefectKind
 * and a row in defects.c. Nothing but the order of lists depends on its place. */
#ifndef CONFIG_SRC_DEFECTS_H
#define CONFIG_SRC_DEFECTS_H

#include <stdbool.h>
#include <stdint.h>

/* The parts of a unit's test that can be left out. Stored units keep a bit for each one that was
 * not made, so these numbers never change. */
typedef enum {
    CHECK_PATTERNS = 0,
    CHECK_LUMINANCE = 1,
    CHECK_COLOUR = 2,
    CHECK_COSMETIC = 3,
    CHECK_ELECTRICAL = 4,
    CHECKS
} Check;

/* The name of each Check, followed by NULL. */
extern const char *const check_names[];

typedef enum {
    DEFECT_NO_DISPLAY,
    DEFECT_MISSING_LINE,
    DEFECT_PIXEL_SHORT,
    DEFECT_DARKER_PIXEL,
    DEFECT_WRONG_DISPLAY,
    DEFECT_UN_UNIFORM,
    DEFECT_SPOT,
    DEFECT_FLICKER,
    DEFECT_COLOUR,
    DEFECT_LUMINANCE,
    DEFECT_OVER_CURRENT,
    DEFECT_VOLTAGE,
    DEFECT_COSMETIC,
    DEFECT_PIN,
    DEFECT_MEMORY,
    DEFECT_KINDS
} DefectKind;

typedef struct {
    const char *name; /* Part files, JSON and the database use this name. It never changes. */
    /* The check that finds it, unless a reading outside its limits or a line's current did. */
    Check check;
    /* It shows on the lit panel. An operator can report it, and a photograph is its evidence. */
    bool visible;
    bool depends_on_bus;       /* It can come from a pin that only one bus uses. */
    bool survives_bad_contact; /* A bad contact cannot cause it in a good module. */
    /* The key in a part file's [defects] that holds the station's threshold for it, and the
     * sentence that quotes that threshold in a claim, where %s stands for the value. Both are NULL
     * for a kind that has no threshold. */
    const char *threshold_key, *threshold_sentence;
} DefectInfo;

extern const DefectInfo defect_table[DEFECT_KINDS];

/* Returns the names of all kinds, indexed by DefectKind and followed by NULL. The list is constant,
 * and any thread may ask for it. */
const char *const *defect_names(void);

/* Returns a bit for each DefectKind that shows on the lit panel. */
uint32_t defect_visible_kinds(void);

#endif

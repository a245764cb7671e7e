/* The [calibration] and [guard] sections of station.ini. See docs/calibration.md. */
#ifndef CONFIG_SRC_ASSURANCE_H
#define CONFIG_SRC_ASSURANCE_H

#include "config/src/names.h"

typedef struct {
    double valid_days; /* A calibration is overdue after this many days. */
    int32_t blocks;    /* An overdue calibration blocks testing. If this is 0, it only warns. */
    int32_t
        golden_blocks;    /* An overdue golden check blocks testing. If this is 0, it only warns. */
    double shift_s;       /* The golden check is due again after this long. */
    double golden_within; /* The golden module may differ from its first test by this share. */
    int32_t guarded;      /* Readings near a limit are marked as marginal. */
    /* The guard bands. Each share is of the limit. `current_a` is added to the band of a current,
     * and `colour` is the band of a CIE coordinate. */
    double current_share, current_a, voltage_share, luminance_share, colour;
} Assurance;

/* Returns the settings that apply where station.ini says nothing. */
Assurance assurance_defaults(void);

/* Applies one entry of station.ini. `name` is such as "[guard] bands". Returns NULL on success. For
 * an unknown name or a bad value it returns the cause, which the caller frees. */
char *assurance_take_entry(Assurance *assurance, const char *name, const char *value);

/* Returns the guard band of a limit: how far a reading near it may be from the truth. Returns 0 if
 * guard bands are off. */
double assurance_band(const Assurance *assurance, Measure measure, double limit);

#endif

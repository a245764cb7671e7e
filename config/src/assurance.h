/* The [calibration] and [guard] sections of station.ini. See docs/calibration.md. */
#ifndef CONFIG_SRC_ASSURANCE_H
#define CONFIG_SRC_ASSURANCE_H

#include "config/src/names.h"

typedef struct {
    double valid_days;
    int32_t blocks, golden_blocks; /* when overdue; otherwise it warns */
    double shift_s, golden_within;
    int32_t guarded;
    double current_share, current_a, voltage_share, luminance_share, colour;
} Assurance;

Assurance assurance_defaults(void);
/* `name` is such as "[guard] bands". Returns NULL, or the cause of refusal as a new string. */
char *assurance_take_entry(Assurance *assurance, const char *name, const char *value);
/* How far a reading near that limit may be from the truth; 0 without guard bands. */
double assurance_band(const Assurance *assurance, Measure measure, double limit);

#endif

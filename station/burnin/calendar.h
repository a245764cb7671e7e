/* Times as people give them, in the station's time zone. Results are seconds since 1970. */
#ifndef STATION_BURNIN_CALENDAR_H
#define STATION_BURNIN_CALENDAR_H

#include "config/src/text.h"

#include <stdint.h>

/* "22:00" for its next coming after `now_s`, "2026-12-24 22:00", or ISO 8601 with a zone. */
bool calendar_time(const char *text, int64_t now_s, int64_t *time_s, GError **error);
/* The first time after `now_s` of a rule such as "day 06:00" or "mon, thu 06:00". It comes once on
 * a day whose clocks skip or repeat that hour. */
bool calendar_next(const char *rule, int64_t now_s, int64_t *time_s, GError **error);

#endif

/* Reads the times and schedules that people type. They are in the station's time zone, and every
 * result is in seconds since 1970. */
#ifndef STATION_BURNIN_CALENDAR_H
#define STATION_BURNIN_CALENDAR_H

#include "config/src/text.h"

#include <stdint.h>

/* Reads a start time. It is "22:00" for the next such time after `now_s`, "2026-12-24 22:00", or
 * ISO 8601 with a zone. Returns false with an INPUT_ERROR if the text is none of these, or if the
 * time has passed or is in the year 2200 or later. */
bool calendar_time(const char *text, int64_t now_s, int64_t *time_s, GError **error);

/* Finds the first time after `now_s` that fits a rule such as "day 06:00" or "mon, thu 06:00". The
 * rule fits exactly once on a day when the clocks skip or repeat that hour. Returns false with an
 * INPUT_ERROR if the rule cannot be read. */
bool calendar_next(const char *rule, int64_t now_s, int64_t *time_s, GError **error);

#endif

/* The tables of a station's file, as the SQL that has brought each format. docs/database.md
 * describes the result. Only db/ includes this header. */
#ifndef DB_SCHEMA_STATION_STEPS_H
#define DB_SCHEMA_STATION_STEPS_H

#include "db/sqlite/format.h"

/* Step N takes a file from format N to format N + 1. A released step never changes its effect. To
 * change the format, add a step and raise STATION_FORMAT. */
extern const char *const station_steps[STATION_FORMAT];

#endif

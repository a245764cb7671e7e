/* Reads a unit's test back from the JSON in which a run stores it. */
#ifndef DB_MODEL_UNIT_JSON_H
#define DB_MODEL_UNIT_JSON_H

#include "db/model/record.h"

/* Clears `unit`, and fills in what a run is judged by: the verdict, the cause, the findings, the
 * readings, the checks that were not made and the calibration. It skips readings and checks whose
 * names it does not know. Returns false if the text is no test, or if it has a finding that cannot
 * be read, because a defect must never be overlooked. The unit needs no unit_clear(). */
bool unit_from_json(const char *text, Unit *unit);

#endif

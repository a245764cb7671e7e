/* Records as JSON, in the shapes of docs/commands.md. Each returns a new reference. */
#ifndef REPORTS_JSON_H
#define REPORTS_JSON_H

#include "reports/report.h"

#include <jansson.h>

/* null for NAN. */
json_t *json_of_number(double value);
/* Sets `defects` and `observations` in `object`. */
void json_add_findings(json_t *object, const Findings *findings);
json_t *json_of_unit(const Unit *unit);
/* Its letter and numbers. */
json_t *json_of_plan(const ClassPlan *plan);
/* Without its units. */
json_t *json_of_lot(const Lot *lot);
json_t *json_of_report(const Report *report);
char *json_text_of_report(const Report *report);

#endif

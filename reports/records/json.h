/* Records as JSON, in the shapes of docs/commands.md. Each returns a new reference. */
#ifndef REPORTS_RECORDS_JSON_H
#define REPORTS_RECORDS_JSON_H

#include "reports/records/lot_report.h"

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
/* The lot with the waivers and its delivery's runs, as each of its reports starts. */
json_t *json_of_heading(const Report *report);
json_t *json_of_report(const Report *report);

/* Takes over the object, and puts the report's `schema` and `version` before its keys. */
json_t *json_headed(const char *kind, json_t *object);
/* With a line end, as a new string. */
char *json_as_text(const json_t *object, bool indented);

#endif

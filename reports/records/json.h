/* Units and lots as JSON, in the shapes that docs/commands.md describes. No function here fails.
 * The caller releases each result with json_decref(). */
#ifndef REPORTS_RECORDS_JSON_H
#define REPORTS_RECORDS_JSON_H

#include "reports/records/json_values.h"
#include "reports/records/lot_report.h"

/* Sets two arrays in `object`: `defects` for the Major and Minor findings, and `observations` for
 * the acceptable ones. */
void json_add_findings(json_t *object, const Findings *findings);

/* Returns a new object for one attempt, with its verdict, findings, readings and conditions. */
json_t *json_of_unit(const Unit *unit);

/* Returns a new object with a plan's letter, sample sizes, Ac and Re. */
json_t *json_of_plan(const ClassPlan *plan);

/* Returns a new object for a lot, with its plans and standing but without its units. */
json_t *json_of_lot(const Lot *lot);

/* Returns a new object with the keys that every report about a lot starts with: those of
 * json_of_lot(), the waivers and the delivery's runs. */
json_t *json_of_heading(const Report *report);

/* Returns a new object for the whole lot report, as docs/report.schema.json describes it. */
json_t *json_of_report(const Report *report);

#endif

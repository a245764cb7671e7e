/* Short forms for tests that give many commands on one database. */
#ifndef TESTS_SUPPORT_COMMANDS_H
#define TESTS_SUPPORT_COMMANDS_H

#include "tests/support/run.h"

/* The options that QA's commands need. */
#define SIGNED " --name 'QA 1' --reason 'as agreed'"

/* Runs oledqc with that command line and --db, and fails the test unless it exits with `status`.
 * The result is valid until the next call. */
const Run *command(const char *database, int status, const char *format, ...) G_GNUC_PRINTF(3, 4);

/* Runs command() with --json added, and returns the last JSON value that it printed. That is valid
 * until the next call of either function. */
const json_t *command_json(const char *database, int status, const char *format, ...)
    G_GNUC_PRINTF(3, 4);

/* Returns a query's rows as an interned string, with '|' between columns and ' ' between rows.
 * An error in the query fails the test. */
const char *query_rows(const char *database, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* Returns the newest report in the outbox about that delivery, which the caller releases, or
 * NULL. */
json_t *posted_report(const char *database, int64_t delivery);

/* Fails the test unless `lots show`, the view lot_results and the newest posted report, if there is
 * one, all give the delivery that standing. */
void expect_standing(const char *database, int delivery, const char *standing);

#endif

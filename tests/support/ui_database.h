/* Prepares a database for a test of the window, by running oledqc's commands. */
#ifndef TESTS_SUPPORT_UI_DATABASE_H
#define TESTS_SUPPORT_UI_DATABASE_H

#define UI_QA_PIN "2468"

/* Adds the QA account "QA 1" with the PIN UI_QA_PIN. It fails the test if that does not work. */
void ui_database_add_qa(const char *database);

/* Creates a database with that QA account and some receipts, or fails the test. Each line of `rows`
 * has a lot, part, supplier, quantity, date and order. Returns the path, which the caller does not
 * free. */
const char *ui_database_new(const char *rows);

/* Runs oledqc on that database with the arguments in `line`, and returns its exit status. */
int ui_database_run(const char *database, const char *line);

#endif

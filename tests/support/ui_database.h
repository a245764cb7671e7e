/* Prepares a database for a test of the window, through the commands. */
#ifndef TESTS_SUPPORT_UI_DATABASE_H
#define TESTS_SUPPORT_UI_DATABASE_H

#define UI_QA_PIN "2468"

/* Returns the path of a new database, as an interned string. It has a QA whose PIN is UI_QA_PIN,
 * and the receipts in `rows`: lines of lot, part, supplier, quantity, date and order. */
const char *ui_database_new(const char *rows);
/* Runs oledqc with the words of `line` on that database, and returns its exit status. */
int ui_database_run(const char *database, const char *line);

#endif

/* The table in which `oledqc doctor` collects the results of its checks. */
#ifndef STATION_CLI_DOCTOR_ROWS_H
#define STATION_CLI_DOCTOR_ROWS_H

#include "reports/text/sheet.h"

typedef enum {
    HEALTH_OK,
    HEALTH_WARNING,
    HEALTH_FAILED
} Health;

/* Returns an empty table with the columns check, state, detail and remedy. The caller frees it. */
Sheet *doctor_sheet_new(void);

/* Adds a row with the formatted detail. The remedy is left out for HEALTH_OK, and may be NULL. A
 * failed row is marked as an alarm. */
void doctor_note(Sheet *sheet, const char *check, Health health, const char *remedy,
                 const char *format, ...) G_GNUC_PRINTF(5, 6);

/* If *error is set, adds a failed row with its message and `remedy`, clears it, and returns false.
 * Otherwise it adds a row that is OK with the detail `if_ok`, and returns true. */
bool doctor_note_result(Sheet *sheet, const char *check, GError **error, const char *if_ok,
                        const char *remedy);

/* Returns true if `path` is not an absolute path, or can be read and written. Otherwise it adds a
 * failed row, which advises joining `group` if permission is what is missing, and returns false. */
bool doctor_check_access(Sheet *sheet, const char *check, const char *path, const char *group);

#endif

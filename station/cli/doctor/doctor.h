/* The checks of oledqc doctor. Each adds its rows to the sheet. */
#ifndef STATION_CLI_DOCTOR_DOCTOR_H
#define STATION_CLI_DOCTOR_DOCTOR_H

#include "reports/text/sheet.h"
#include "station/cli/options.h"

typedef enum {
    HEALTH_OK,
    HEALTH_WARNING,
    HEALTH_FAILED
} Health;

/* cmd_doctor.c. The remedy is shown unless all is well, and may be NULL where the detail has it. */
void doctor_note(Sheet *sheet, const char *check, Health health, const char *remedy,
                 const char *format, ...) G_GNUC_PRINTF(5, 6);
/* Notes the error, or without one that all is well; and clears it. */
bool doctor_settle(Sheet *sheet, const char *check, GError **error, const char *well,
                   const char *remedy);

/* equipment.c */
void doctor_check_test_fixture(Sheet *sheet, Options *options);
void doctor_check_accessories(Sheet *sheet, const Settings *settings);
void doctor_check_rack(Sheet *sheet, const Settings *settings);
/* suspend.c. Adds a row on a real station that has a rack. */
void doctor_check_suspend(Sheet *sheet, const Settings *settings);
/* records.c */
void doctor_check_storage(Sheet *sheet, const Settings *settings);
void doctor_check_destinations(Sheet *sheet, const Settings *settings);

#endif

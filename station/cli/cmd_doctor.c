#include "config/src/profile.h"
#include "station/cli/doctor/doctor.h"
#include "station/cli/print.h"

#include <stdio.h>
#include <string.h>

static const char *const health_names[] = {"ok", "warning", "failed"};

void doctor_note(Sheet *sheet, const char *check, Health health, const char *remedy,
                 const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *words = g_strdup_vprintf(format, arguments),
                    *detail = g_utf8_make_valid(words, -1);
    va_end(arguments);
    sheet_add(sheet, {.text = check, .alarm = health == HEALTH_FAILED}, TEXT(health_names[health]),
              TEXT(g_strstrip(detail)), TEXT(health ? remedy : NULL));
}

bool doctor_settle(Sheet *sheet, const char *check, GError **error, const char *well,
                   const char *remedy)
{
    const bool sound = !*error;
    doctor_note(sheet, check, sound ? HEALTH_OK : HEALTH_FAILED, remedy, "%s",
                sound ? well : (*error)->message);
    g_clear_error(error);
    return sound;
}

static bool check_files(Sheet *sheet)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(GArray) parts = parts_load_all(&error);
    if (!doctor_settle(sheet, "parts", &error, "every part file is sound",
                       "mend that line of the file"))
        return false;
    for (guint i = 0; i < parts->len && !error; i++) {
        g_autoptr(GArray) profiles = profiles_load_all(&g_array_index(parts, Part, i), &error);
        (void)profiles;
    }
    doctor_settle(sheet, "profiles", &error, "every profile is sound",
                  "mend that line of the file");
    return true;
}

static void print_rows(const Sheet *sheet)
{
    for (guint row = 0; row < sheet->rows; row++) {
        printf("%-8s %-12s %s\n", sheet_at(sheet, row, "state")->text,
               sheet_at(sheet, row, "check")->text, sheet_at(sheet, row, "detail")->text);
        if (sheet_at(sheet, row, "remedy")->text)
            printf("%22sTo mend it: %s\n", "", sheet_at(sheet, row, "remedy")->text);
    }
}

static CliStatus run(int argc, char **argv)
{
    static const Column columns[] = {{"check", NULL, CELL_TEXT},
                                     {"state", NULL, CELL_TEXT},
                                     {"detail", NULL, CELL_TEXT},
                                     {"remedy", NULL, CELL_TEXT},
                                     {0}};
    g_auto(Options) options = {0};
    if (!options_parse(&options, WITH_PART | WITH_FIXTURE | WITH_DATABASE, &argc, &argv, NULL, NULL,
                       0))
        return CLI_BAD_INPUT;
    g_autoptr(Sheet) sheet = sheet_new(columns);
    if (check_files(sheet))
        doctor_check_test_fixture(sheet, &options);
    doctor_check_accessories(sheet, &options.settings);
    doctor_check_rack(sheet, &options.settings);
    doctor_check_suspend(sheet, &options.settings);
    doctor_check_storage(sheet, &options.settings);
    doctor_check_destinations(sheet, &options.settings);
    bool failed = false;
    for (guint row = 0; row < sheet->rows; row++)
        failed |= sheet_alarms(sheet, row);
    if (options.json)
        print_sheet(sheet, &options);
    else
        print_rows(sheet);
    return failed ? CLI_NO_VERDICT : CLI_OK;
}

const CliCommand cli_cmd_doctor = {
    "Check the equipment, the database and the destinations, and say what to mend", run};

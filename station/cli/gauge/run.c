/* oledqc gauge run: measures units repeatedly for a gauge study. */
#include "db/sqlite/output.h"
#include "reports/text/sheet.h"
#include "station/cli/gauge/commands.h"
#include "station/cli/gauge/study.h"
#include "station/cli/terminal.h"
#include "station/sim/sim_rig.h"
#include "station/unit/sequence.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

/* These limits keep a study's file and its analysis small. */
#define MAX_UNITS 200
#define MAX_TESTS 10000

typedef struct {
    Rig rig;
    Sheet *readings;
    const char *path; /* where the readings are saved */
} Study;

/* Asks the operator for a unit, or loads it on the bench. Returns false if the operator quits. */
static bool seat_unit(Study *study, const char *name, uint32_t unit, GError **error)
{
    if (settings_simulated(&study->rig.settings))
        return sim_load_module(&study->rig, unit, NULL, error);
    fprintf(stderr, "%s, seat unit %u afresh. Enter, or quit: ", name, unit);
    g_autofree char *line = terminal_read_line();
    if (!line || strcmp(line, "quit") == 0)
        return device_fail(error, "stopped; the readings so far are in %s", study->path);
    return true;
}

/* The file is written after each test, so that nothing is lost by stopping. */
static bool save_readings(Study *study, const Unit *tested, const char *name, uint32_t unit,
                          uint32_t trial, GError **error)
{
    for (const Reading *reading = tested->readings;
         reading < tested->readings + tested->reading_count; reading++) {
        /* The spread of a lower bound is not that of a gauge. */
        if (measure_is_supply(reading->measure) || measure_table[reading->measure].is_lower_bound)
            continue;
        g_autofree char *measurement =
            g_strjoin("_", mode_names[reading->mode], measure_table[reading->measure].name, NULL);
        sheet_add(study->readings, TEXT(measurement), NUMBER(unit), TEXT(name), NUMBER(trial),
                  VALUE(reading->measure, reading->value));
    }
    char *csv = sheet_as_csv(study->readings);
    g_autoptr(GBytes) bytes = g_bytes_new_take(csv, strlen(csv));
    return output_save(bytes, study->path, error);
}

/* Tests one unit. A real operator is asked again until the test runs to its end. */
static bool measure_unit(Study *study, const char *name, uint32_t unit, uint32_t trial,
                         GError **error)
{
    for (;;) {
        g_auto(Unit) tested = {0};
        if (!seat_unit(study, name, unit, error))
            return false;
        sequence_run(&study->rig, &(Operator){.name = name}, &tested);
        if (!*tested.cause)
            return save_readings(study, &tested, name, unit, trial, error);
        if (settings_simulated(&study->rig.settings))
            return device_fail(error, "%s", tested.cause);
        fprintf(stderr, "%s\n", tested.cause);
    }
}

/* Trims the names in place, and checks that each is valid and is given once. */
static bool check_operators(char **names, GError **error)
{
    for (char **name = names; *name; name++) {
        if (!record_check_text("operator", g_strstrip(*name), RECORD_TEXT, error))
            return false;
        for (char **other = names; other < name; other++) {
            if (strcmp(*other, *name) == 0)
                return input_error(error, "--operators names %s twice", *name);
        }
    }
    return true;
}

/* Each operator takes the units in a new random order in each trial, so that drift does not look
 * like a difference between units. */
static bool measure_all(Study *study, char **names, uint32_t units, uint32_t trials, GError **error)
{
    const guint operators = g_strv_length(names);
    g_autoptr(GArray) left = g_array_new(FALSE, FALSE, sizeof(uint32_t));
    for (uint32_t round = 0; round < trials * operators; round++) {
        for (uint32_t unit = 1; unit <= units; unit++)
            g_array_append_val(left, unit);
        while (left->len > 0) {
            const guint place = g_random_int_range(0, (gint32)left->len);
            if (!measure_unit(study, names[round % operators], g_array_index(left, uint32_t, place),
                              round / operators + 1, error))
                return false;
            g_array_remove_index_fast(left, place);
        }
    }
    return true;
}

static void warn_unless_csv(const char *path)
{
    const char *ending = strrchr(path, '.');
    if (!ending || g_ascii_strcasecmp(ending, ".csv") != 0)
        cli_note("warning: the ending of %s is not .csv, but it is written as csv", path);
}

static CliStatus run(int argc, char **argv)
{
    static const Column columns[] = {{"measurement", NULL, CELL_TEXT}, {"unit", NULL, CELL_COUNT},
                                     {"operator", NULL, CELL_TEXT},    {"trial", NULL, CELL_COUNT},
                                     {"value", NULL, CELL_VALUE},      {0}};
    g_auto(Options) options = {0};
    g_autofree char *units_text = NULL, *trials_text = NULL, *people = NULL, *path = NULL;
    const GOptionEntry entries[] = {
        OPTION_TEXT("units", &units_text, "N", "The number of units (default: 10)"),
        OPTION_TEXT("operators", &people, "NAMES",
                    "The operators' names, with commas between (default: A,B,C)"),
        OPTION_TEXT("trials", &trials_text, "N",
                    "How often each operator measures each unit (default: 3)"),
        OPTION_FILE("out", &path, "FILE.csv", "A new CSV file for the readings"),
        G_OPTION_ENTRY_NULL,
    };
    uint32_t units = 10, trials = 3;
    if (!options_parse(&options, WITH_PART | WITH_FIXTURE | WITH_CSV, &argc, &argv, entries, NULL,
                       0) ||
        !cli_count("--units", units_text, 2, &units) ||
        !cli_count("--trials", trials_text, 2, &trials))
        return CLI_BAD_INPUT;
    g_auto(GStrv) names = g_strsplit(people && *people ? people : "A,B,C", ",", -1);
    g_autoptr(GError) error = NULL;
    if (!check_operators(names, &error))
        return cli_fail(error);
    if (units > MAX_UNITS || (double)units * trials * g_strv_length(names) > MAX_TESTS)
        return cli_error(CLI_BAD_INPUT, "a study has %d units and %d tests at most", MAX_UNITS,
                         MAX_TESTS);
    if (!path || strcmp(path, "-") == 0 || g_file_test(path, G_FILE_TEST_EXISTS))
        return cli_error(CLI_BAD_INPUT, "--out is needed, with a file that does not exist yet");
    if (!output_check(path, &error))
        return cli_fail(error);
    warn_unless_csv(path);
    g_autoptr(Sheet) readings = sheet_new(columns);
    Study study = {.readings = readings, .path = path};
    readings->simulated = settings_simulated(&options.settings);
    options.settings.camera = "none";
    const bool done = options_rig(&options, &study.rig, &error) && rig_open(&study.rig, &error) &&
                      measure_all(&study, names, units, trials, &error);
    rig_clear(&study.rig);
    if (!done)
        return cli_fail(error);
    if (readings->simulated)
        cli_note("simulated: the bench's operators and seating do not differ");
    return gauge_print_study(&options, path, &(TableHints){.decimal = '.'}, NAN);
}

const CliCommand gauge_run_command = {
    .name = "run",
    .summary = "Measure units repeatedly, and judge the station",
    .purpose = "Has each operator measure each unit several times in random order, saves the "
               "readings, and judges the study.",
    .examples = {"oledqc gauge run --part QG-2864KSWEG01 --units 3 --operators Li,Ana --trials 2 "
                 "--out readings.csv"},
    .run = run,
};

#include "reports/formats/formats.h"
#include "station/calibration/gauge.h"
#include "station/cli/hints.h"
#include "station/cli/line.h"
#include "station/cli/print.h"
#include "station/sim/sim_rig.h"
#include "station/unit/sequence.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#define MOST_TESTS 10000

static CliStatus analyse(const Options *options, const char *path, const TableHints *hints,
                         double tolerance)
{
    g_autoptr(GError) error = NULL;
    Part part;
    g_autoptr(Sheet) sheet =
        !options->part || options_part(options, &part, &error)
            ? gauge_analyse(path, hints, options->part ? &part : NULL, tolerance, &error)
            : NULL;
    if (!sheet)
        return cli_fail(error);
    print_sheet(sheet, options);
    bool fit = true;
    for (guint row = 0; row < sheet->rows; row++)
        fit &= !sheet_alarms(sheet, row);
    return fit ? CLI_OK : CLI_FAIL;
}

static CliStatus import(int argc, char **argv)
{
    g_auto(Options) options = {0};
    g_auto(HintOptions) hint_options = {0};
    g_autofree char *given = NULL;
    GOptionEntry own[1 + HINT_ENTRIES] = {{"tolerance", 0, 0, G_OPTION_ARG_STRING, &given,
                                           "The upper limit less the lower, in the values' unit",
                                           "T"}};
    hints_entries(&hint_options, own + 1);
    own[HINT_ENTRIES] = (GOptionEntry)G_OPTION_ENTRY_NULL;
    TableHints hints;
    double tolerance = NAN;
    if (!options_parse(&options, WITH_PART | WITH_CSV, &argc, &argv, own, "FILE", 1) ||
        !hints_read(&hint_options, &hints) ||
        !cli_number("--tolerance", given, 1e-15, 1e15, &tolerance))
        return CLI_BAD_INPUT;
    return argc == 2 ? analyse(&options, argv[1], &hints, tolerance)
                     : cli_error(CLI_BAD_INPUT, "the study's file is needed");
}

typedef struct {
    Rig rig;
    Sheet *readings;
    const char *path;
} Session;

/* The file is written after each test, so that nothing is lost by stopping. */
static bool measure(Session *s, const char *name, uint32_t unit, uint32_t trial, GError **error)
{
    const bool simulated = settings_simulated(&s->rig.settings);
    for (;;) {
        g_auto(Unit) tested = {0};
        if (!simulated)
            fprintf(stderr, "%s, seat unit %u afresh. Enter, or quit: ", name, unit);
        g_autofree char *line = simulated ? g_strdup("") : line_read();
        if (!line || strcmp(line, "quit") == 0)
            return device_fail(error, "stopped; the readings so far are in %s", s->path);
        if (simulated && !sim_load_module(&s->rig, unit, NULL, error))
            return false;
        sequence_run(&s->rig, &(Operator){.name = name}, &tested);
        if (*tested.cause && simulated)
            return device_fail(error, "%s", tested.cause);
        if (*tested.cause) {
            fprintf(stderr, "%s\n", tested.cause);
            continue;
        }
        for (const Reading *r = tested.readings; r < tested.readings + tested.reading_count; r++) {
            if (measure_is_supply(r->measure))
                continue;
            g_autofree char *measurement =
                g_strjoin("_", mode_names[r->mode], measure_table[r->measure].name, NULL);
            sheet_add(s->readings, TEXT(measurement), NUMBER(unit), TEXT(name), NUMBER(trial),
                      VALUE(r->measure, r->value));
        }
        char *csv = sheet_as_csv(s->readings);
        g_autoptr(GBytes) bytes = g_bytes_new_take(csv, strlen(csv));
        return output_save(bytes, s->path, error);
    }
}

/* Each operator takes the units in another order in each trial, so that drift favours none. */
static bool conduct(Session *s, char **names, uint32_t units, uint32_t trials, GError **error)
{
    g_autoptr(GArray) left = g_array_new(FALSE, FALSE, sizeof(uint32_t));
    for (uint32_t round = 0; round < trials * g_strv_length(names); round++) {
        for (uint32_t unit = 1; unit <= units; unit++)
            g_array_append_val(left, unit);
        while (left->len > 0) {
            const guint place = g_random_int_range(0, (gint32)left->len);
            if (!measure(s, names[round % g_strv_length(names)],
                         g_array_index(left, uint32_t, place), round / g_strv_length(names) + 1,
                         error))
                return false;
            g_array_remove_index_fast(left, place);
        }
    }
    return true;
}

static CliStatus run_study(int argc, char **argv)
{
    static const Column columns[] = {{"measurement", NULL, CELL_TEXT}, {"unit", NULL, CELL_COUNT},
                                     {"operator", NULL, CELL_TEXT},    {"trial", NULL, CELL_COUNT},
                                     {"value", NULL, CELL_VALUE},      {0}};
    g_auto(Options) options = {0};
    g_autofree char *units_text = NULL, *trials_text = NULL, *people = NULL, *path = NULL;
    const GOptionEntry own[] = {
        {"units", 0, 0, G_OPTION_ARG_STRING, &units_text, "By default 10", "N"},
        {"operators", 0, 0, G_OPTION_ARG_STRING, &people, "By default A,B,C", "NAMES"},
        {"trials", 0, 0, G_OPTION_ARG_STRING, &trials_text, "By default 3", "N"},
        {"out", 0, 0, G_OPTION_ARG_FILENAME, &path, "A new file for the readings", "FILE.csv"},
        G_OPTION_ENTRY_NULL};
    uint32_t units = 10, trials = 3;
    if (!options_parse(&options, WITH_PART | WITH_FIXTURE | WITH_CSV, &argc, &argv, own, NULL, 0) ||
        !cli_count("--units", units_text, 2, &units) ||
        !cli_count("--trials", trials_text, 2, &trials))
        return CLI_BAD_INPUT;
    g_auto(GStrv) names = g_strsplit(people && *people ? people : "A,B,C", ",", -1);
    g_autoptr(GError) error = NULL;
    for (char **name = names; *name; name++) {
        if (!record_check_text("operator", g_strstrip(*name), RECORD_TEXT, &error))
            return cli_fail(error);
        for (char **other = names; other < name; other++) {
            if (strcmp(*other, *name) == 0)
                return cli_error(CLI_BAD_INPUT, "--operators names %s twice", *name);
        }
    }
    if (units > 200 || (double)units * trials * g_strv_length(names) > MOST_TESTS)
        return cli_error(CLI_BAD_INPUT, "a study has 200 units and %d tests at most", MOST_TESTS);
    if (!path || strcmp(path, "-") == 0 || g_file_test(path, G_FILE_TEST_EXISTS))
        return cli_error(CLI_BAD_INPUT, "--out is needed, with a file that does not exist yet");
    if (!output_check(path, &error))
        return cli_fail(error);
    g_autoptr(Sheet) readings = sheet_new(columns);
    Session s = {.readings = readings, .path = path};
    readings->simulated = settings_simulated(&options.settings);
    options.settings.camera = "none";
    const bool done = options_rig(&options, &s.rig, &error) && rig_open(&s.rig, &error) &&
                      conduct(&s, names, units, trials, &error);
    rig_clear(&s.rig);
    if (done && readings->simulated)
        cli_error(CLI_OK, "simulated: the bench's operators and seating do not differ");
    return done ? analyse(&options, path, &(TableHints){.decimal = '.'}, NAN) : cli_fail(error);
}

static CliStatus run(int argc, char **argv)
{
    static const CliChoice choices[] = {
        {"run", {"Measure units over and over, and judge the station", run_study}},
        {"import", {"Judge a study from a table", import}},
        {0}};
    return cli_branch(choices, argc, argv);
}

const CliCommand cli_cmd_gauge = {"Gauge repeatability and reproducibility, by ANOVA", run};

/* oledqc life: fits a half-life to readings of luminance. */
#include "station/burnin/life/run_life.h"
#include "station/cli/options.h"
#include "station/cli/table_options.h"

#include <math.h>
#include <stdio.h>

#define DEFAULT_USE_CELSIUS 25

static const char *const actions[] = {"fit", NULL};

/* Returns the datasheet's rating for the `stated` luminance of use. If that is NAN, it returns the
 * rating nearest to the luminance at which the units started. Returns NULL with `error` set if
 * there is none. */
static const LifeRating *choose_rating(const Part *part, double stated, double start,
                                       GError **error)
{
    const double wanted = isnan(stated) ? start : stated;
    const LifeRating *nearest = life_nearest_rating(part, wanted);
    if (!nearest) {
        input_error(error, "the part file of %s has no [life]", part->name);
        return NULL;
    }
    if (isnan(wanted)) {
        input_error(
            error,
            "the readings are relative, so say with --use-luminance what the units started at");
        return NULL;
    }
    if (!isnan(stated) && stated != nearest->luminance) {
        input_error(error, "%s is not rated from %g cd/m2; the nearest rating is from %g",
                    part->name, stated, nearest->luminance);
        return NULL;
    }
    return nearest;
}

static void print_life(const Life *life, const LifeTerms *terms, double required_hours,
                       bool as_json)
{
    if (as_json) {
        cli_print_json(run_life_json(life, terms, required_hours));
        return;
    }
    const struct {
        const char *form;
        double value;
    } lines[] = {{"Units: %.0f\n", life->units},
                 {"Units that failed, so that the life cannot be met: %.0f\n",
                  life->failed ? (double)life->failed : NAN},
                 {"Beta: %.3f\n", life->beta},
                 {"Activation energy: %.3f eV\n", life->ea_ev},
                 {"Luminance exponent: %.2f\n", life->exponent},
                 {"Use: %g C\n", terms->celsius},
                 {"From: %g cd/m2\n", terms->luminance}};
    for (size_t i = 0; i < G_N_ELEMENTS(lines); i++) {
        if (!isnan(lines[i].value))
            printf(lines[i].form, lines[i].value);
    }
    if (life->cause)
        printf("Half-life: not yet known: %s\n", life->cause);
    else
        printf("Half-life: %.0f h, with 95 %% from %.0f to %.0f h%s\n", life->lt50_hours,
               life->lt50_low, life->lt50_high,
               life->spread_known ? "" : "; too few units to tell how they differ");
    if (!isnan(required_hours))
        printf("The datasheet's %.0f h: %s\n", required_hours,
               life_verdict_names[life_verdict(life, required_hours)]);
}

/* Adds a run's readings to `points`, and the number of its units that failed to *failed. The runs
 * must all be of --part. If that was not given, the first run sets it. */
static bool add_run(Store *store, Options *options, int64_t id, GArray *points, uint32_t *failed,
                    GError **error)
{
    BurninRun run;
    if (!run_find(store, id, &run, error))
        return false;
    if (!options->part)
        options->part = g_strdup(run.part);
    if (g_ascii_strcasecmp(options->part, run.part) != 0)
        return input_error(error, "run %" G_GINT64_FORMAT " is of %s, not %s", id, run.part,
                           options->part);
    g_autoptr(GArray) units = run_list_units(store, run.id, error);
    g_autoptr(GArray) readings =
        units ? run_list_readings(store, &run, RUN_LIFE_ROUNDS, error) : NULL;
    if (!readings)
        return false;
    *failed += run_life_add_units(units, readings, points);
    return true;
}

/* Returns the readings of those runs as a new array of AgePoint, or NULL with `error` set. */
static GArray *read_runs(Options *options, char **ids, uint32_t *failed, GError **error)
{
    g_autoptr(Store) store = options_store(options, error);
    if (!store)
        return NULL;
    g_autoptr(GArray) points = g_array_new(FALSE, FALSE, sizeof(AgePoint));
    for (char **id = ids; *id; id++) {
        guint64 number = 0;
        const bool repeated = g_strv_contains((const char *const *)id + 1, *id);
        if (repeated || !g_ascii_string_to_unsigned(*id, 10, 1, G_MAXINT64, &number, NULL)) {
            input_error(error, "--run takes a run's number, and each once");
            return NULL;
        }
        if (!add_run(store, options, (int64_t)number, points, failed, error))
            return NULL;
    }
    if (points->len == 0) {
        input_error(error, "there are no readings of luminance to fit yet");
        return NULL;
    }
    return g_steal_pointer(&points);
}

static CliStatus run(int argc, char **argv)
{
    g_auto(Options) options = {0};
    g_auto(TableOptions) table_options = {0};
    g_autofree char *celsius = NULL, *luminance = NULL, *ea = NULL, *exponent = NULL;
    g_auto(GStrv) runs = NULL;
    const GOptionEntry entries[] = {
        OPTION_LIST("run", &runs, "N",
                    "Use this run's readings in place of a file; may be repeated"),
        OPTION_TEXT("use-celsius", &celsius, "C",
                    "The temperature in use (default: 25, or the part's rating)"),
        OPTION_TEXT("use-luminance", &luminance, "CD/M2", "The initial luminance in use"),
        OPTION_TEXT("ea", &ea, "EV", "The activation energy, if the data has only one temperature"),
        OPTION_TEXT("exponent", &exponent, "N",
                    "The luminance exponent, if the data has only one luminance"),
        TABLE_OPTION_ENTRIES(&table_options),
        G_OPTION_ENTRY_NULL,
    };
    TableHints hints;
    LifeTerms terms = {
        .celsius = DEFAULT_USE_CELSIUS, .luminance = NAN, .ea_ev = NAN, .exponent = NAN};
    if (!options_parse(&options, WITH_PART | WITH_DATABASE, &argc, &argv, entries, "fit [FILE]",
                       2) ||
        !table_options_read(&table_options, &hints) ||
        !cli_number("--use-celsius", celsius, -100, 200, &terms.celsius) ||
        !cli_number("--use-luminance", luminance, 1, 1e5, &terms.luminance) ||
        !cli_number("--ea", ea, 0, 3, &terms.ea_ev) ||
        !cli_number("--exponent", exponent, 0, 5, &terms.exponent))
        return CLI_BAD_INPUT;
    if (argc != (runs ? 2 : 3))
        return cli_error(CLI_BAD_INPUT, "expected 'life fit FILE' or 'life fit --run N'");
    g_autoptr(GError) error = NULL;
    uint32_t failed = 0;
    g_autoptr(GArray) points =
        runs ? read_runs(&options, runs, &failed, &error) : ageing_read(argv[2], &hints, &error);
    if (!points)
        return cli_fail(error);
    Part part;
    const LifeRating *rating = NULL;
    if (options.part) {
        if (options_part(&options, &part, &error))
            rating = choose_rating(&part, terms.luminance, life_start_luminance(points), &error);
        if (!rating)
            return cli_fail(error);
    }
    if (rating && celsius && terms.celsius != rating->celsius)
        return cli_error(CLI_BAD_INPUT, "%s is rated at %g C; leave out --use-celsius or --part",
                         part.name, rating->celsius);
    if (rating) {
        terms.celsius = rating->celsius;
        terms.luminance = rating->luminance;
    }
    Life life = life_fit(points, &terms);
    life.failed = failed;
    print_life(&life, &terms, rating ? rating->hours : NAN, options.json);
    return rating && life_verdict(&life, rating->hours) == LIFE_NOT_MET ? CLI_FAIL : CLI_OK;
}

const CliCommand cli_cmd_life = {
    .name = "life",
    .group = GROUP_BURNIN,
    .summary = "Fit a half-life to readings of luminance over time",
    .purpose = "'fit' estimates the time to half luminance from a table of readings, or from "
               "stored runs. With a part, it also judges that against the datasheet.",
    .examples = {"oledqc life fit readings.csv --use-celsius 25",
                 "oledqc life fit --run 1 --ea 0.5"},
    .actions = actions,
    .run = run,
};

#include "station/burnin/life/run_life.h"
#include "station/cli/hints.h"
#include "station/cli/options.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

/* The datasheet's rating for the luminance of use, or else for the one nearest the data's. */
static const LifeRating *choose_rating(const Part *part, double named, double start, GError **error)
{
    const double wanted = isnan(named) ? start : named;
    const LifeRating *best = life_nearest_rating(part, wanted);
    if (!best)
        input_error(error, "the part file of %s has no [life]", part->name);
    else if (isnan(wanted))
        input_error(
            error,
            "the readings are relative, so say with --use-luminance what the units started at");
    else if (fabs(named - best->luminance) > 0)
        input_error(error, "%s is not rated from %g cd/m2; the nearest rating is from %g",
                    part->name, named, best->luminance);
    else
        return best;
    return NULL;
}

static void give(const Life *life, const LifeTerms *terms, double required_hours, bool as_json)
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

static bool add_run(Store *store, const BurninRun *run, GArray *points, uint32_t *failed,
                    GError **error)
{
    g_autoptr(GArray) units = run_list_units(store, run->id, error),
                      readings =
                          units ? run_list_readings(store, run, RUN_LIFE_ROUNDS, error) : NULL;
    *failed += readings ? run_life_add_units(units, readings, points) : 0;
    return readings != NULL;
}

/* They must be of one part, which becomes the --part. */
static GArray *read_runs(Options *options, char **ids, uint32_t *failed, GError **error)
{
    g_autoptr(Store) store = options_store(options, error);
    g_autoptr(GArray) points = g_array_new(FALSE, FALSE, sizeof(AgePoint));
    for (char **id = ids; store && *id && !*error; id++) {
        BurninRun run;
        guint64 number = 0;
        if (g_strv_contains((const char *const *)id + 1, *id) ||
            !g_ascii_string_to_unsigned(*id, 10, 1, G_MAXINT64, &number, NULL))
            input_error(error, "--run takes a run's number, and each once");
        else if (!run_find(store, (int64_t)number, &run, error) ||
                 !add_run(store, &run, points, failed, error))
            break;
        else if (!options->part)
            options->part = g_strdup(run.part);
        else if (g_ascii_strcasecmp(options->part, run.part) != 0)
            input_error(error, "run %s is of %s, not %s", *id, run.part, options->part);
    }
    if (!*error && points->len == 0)
        input_error(error, "there are no readings of luminance to fit yet");
    return *error ? NULL : g_steal_pointer(&points);
}

static CliStatus run(int argc, char **argv)
{
    g_auto(Options) options = {0};
    g_auto(HintOptions) hint_options = {0};
    g_autofree char *celsius = NULL, *luminance = NULL, *ea = NULL, *exponent = NULL;
    g_auto(GStrv) runs = NULL;
    GOptionEntry own[5 + HINT_ENTRIES] = {
        {"run", 0, 0, G_OPTION_ARG_STRING_ARRAY, &runs, "In place of a file; may be repeated", "N"},
        {"use-celsius", 0, 0, G_OPTION_ARG_STRING, &celsius, "By default 25, or the part's", "C"},
        {"use-luminance", 0, 0, G_OPTION_ARG_STRING, &luminance, "The first luminance in use",
         "CD/M2"},
        {"ea", 0, 0, G_OPTION_ARG_STRING, &ea,
         "The activation energy, where the data has one temperature", "EV"},
        {"exponent", 0, 0, G_OPTION_ARG_STRING, &exponent, "Of luminance, where the data has one",
         "N"}};
    hints_entries(&hint_options, own + 5);
    own[5 + HINT_ENTRIES - 1] = (GOptionEntry)G_OPTION_ENTRY_NULL;
    TableHints hints;
    LifeTerms terms = {25, NAN, NAN, NAN};
    if (!options_parse(&options, WITH_PART | WITH_DATABASE, &argc, &argv, own, "fit [FILE]", 2) ||
        !hints_read(&hint_options, &hints) ||
        !cli_number("--use-celsius", celsius, -100, 200, &terms.celsius) ||
        !cli_number("--use-luminance", luminance, 1, 1e5, &terms.luminance) ||
        !cli_number("--ea", ea, 0, 3, &terms.ea_ev) ||
        !cli_number("--exponent", exponent, 0, 5, &terms.exponent))
        return CLI_BAD_INPUT;
    if (argc != (runs ? 2 : 3) || strcmp(argv[1], "fit") != 0)
        return cli_error(CLI_BAD_INPUT, "expected 'life fit FILE' or 'life fit --run N'");
    g_autoptr(GError) error = NULL;
    uint32_t failed = 0;
    g_autoptr(GArray) points =
        runs ? read_runs(&options, runs, &failed, &error) : ageing_read(argv[2], &hints, &error);
    Part part;
    const LifeRating *rating =
        points && options.part && options_part(&options, &part, &error)
            ? choose_rating(&part, terms.luminance, life_start_luminance(points), &error)
            : NULL;
    if (error)
        return cli_fail(error);
    if (rating && celsius && terms.celsius != rating->celsius)
        return cli_error(CLI_BAD_INPUT, "%s is rated at %g C; leave out --use-celsius or --part",
                         part.name, rating->celsius);
    if (rating) {
        terms.celsius = rating->celsius;
        terms.luminance = rating->luminance;
    }
    Life life = life_fit(points, &terms);
    life.failed = failed;
    give(&life, &terms, rating ? rating->hours : NAN, options.json);
    return rating && life_verdict(&life, rating->hours) == LIFE_NOT_MET ? CLI_FAIL : CLI_OK;
}

const CliCommand cli_cmd_life = {"Fit a half-life to readings of light against time", run};

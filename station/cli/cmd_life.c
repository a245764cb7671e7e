#include "reports/json.h"
#include "station/burnin/life.h"
#include "station/cli/hints.h"
#include "station/cli/options.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

/* NULL leaves *value as it is. */
static bool read_number(const char *option, const char *text, double least, double most,
                        double *value)
{
    char *rest = NULL;
    if (!text)
        return true;
    *value = g_ascii_strtod(text, &rest);
    return (rest != text && !*rest && *value >= least && *value <= most) ||
           !cli_error(CLI_BAD_INPUT, "%s must be a number from %g to %g", option, least, most);
}

/* The datasheet's rating for the luminance of use, or else for the one nearest the data's. */
static const LifeRating *choose_rating(const Part *part, double named, double start, GError **error)
{
    const double wanted = isnan(named) ? start : named;
    const LifeRating *best = NULL;
    for (const LifeRating *r = part->lives; r < part->lives + part->life_count; r++)
        best = !best || fabs(log(r->luminance / wanted)) < fabs(log(best->luminance / wanted))
                   ? r
                   : best;
    if (!best)
        config_refuse(error, "the part file of %s has no [life]", part->name);
    else if (isnan(wanted))
        config_refuse(
            error,
            "the readings are relative, so say with --use-luminance what the units started at");
    else if (fabs(named - best->luminance) > 0)
        config_refuse(error, "%s is not rated from %g cd/m2; the nearest rating is from %g",
                      part->name, named, best->luminance);
    else
        return best;
    return NULL;
}

static void give(const Life *life, const LifeTerms *terms, double required_hours, bool as_json)
{
    const bool judged = !isnan(required_hours) || life->cause;
    const char *verdict = judged ? life_verdict_names[life_verdict(life, required_hours)] : NULL;
    if (as_json) {
        cli_print_json(json_pack(
            "{so so so so so so si sb sf so so ss? ss?}", "beta", json_of_number(life->beta),
            "ea_ev", json_of_number(life->ea_ev), "exponent", json_of_number(life->exponent),
            "lt50_hours", json_of_number(life->lt50_hours), "lt50_low",
            json_of_number(life->lt50_low), "lt50_high", json_of_number(life->lt50_high), "units",
            life->units, "spread_known", life->spread_known, "use_celsius", terms->celsius,
            "use_luminance", json_of_number(terms->luminance), "required_hours",
            json_of_number(required_hours), "verdict", verdict, "cause", life->cause));
        return;
    }
    const struct {
        const char *form;
        double value;
    } lines[] = {{"Units: %.0f\n", life->units},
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
        printf("The datasheet's %.0f h: %s\n", required_hours, verdict);
}

static CliStatus run(int argc, char **argv)
{
    g_auto(Options) options = {0};
    g_auto(HintOptions) hint_options = {0};
    g_autofree char *celsius = NULL, *luminance = NULL, *ea = NULL, *exponent = NULL;
    GOptionEntry own[4 + HINT_ENTRIES] = {
        {"use-celsius", 0, 0, G_OPTION_ARG_STRING, &celsius, "By default 25, or the part's", "C"},
        {"use-luminance", 0, 0, G_OPTION_ARG_STRING, &luminance, "The first luminance in use",
         "CD/M2"},
        {"ea", 0, 0, G_OPTION_ARG_STRING, &ea,
         "The activation energy, where the data has one temperature", "EV"},
        {"exponent", 0, 0, G_OPTION_ARG_STRING, &exponent, "Of luminance, where the data has one",
         "N"}};
    hints_entries(&hint_options, own + 4);
    own[4 + HINT_ENTRIES - 1] = (GOptionEntry)G_OPTION_ENTRY_NULL;
    TableHints hints;
    LifeTerms terms = {25, NAN, NAN, NAN};
    if (!options_parse(&options, WITH_PART, &argc, &argv, own, "fit FILE", 2) ||
        !hints_read(&hint_options, &hints) ||
        !read_number("--use-celsius", celsius, -100, 200, &terms.celsius) ||
        !read_number("--use-luminance", luminance, 1, 1e5, &terms.luminance) ||
        !read_number("--ea", ea, 0, 3, &terms.ea_ev) ||
        !read_number("--exponent", exponent, 0, 5, &terms.exponent))
        return CLI_BAD_INPUT;
    if (argc != 3 || strcmp(argv[1], "fit") != 0)
        return cli_error(CLI_BAD_INPUT, "expected 'life fit FILE'");
    g_autoptr(GError) error = NULL;
    g_autoptr(GArray) points = ageing_read(argv[2], &hints, &error);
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
    const Life life = life_fit(points, &terms);
    give(&life, &terms, rating ? rating->hours : NAN, options.json);
    return rating && life_verdict(&life, rating->hours) == LIFE_NOT_MET ? CLI_FAIL : CLI_OK;
}

const CliCommand cli_cmd_life = {"Fit a half-life to readings of light against time", run};

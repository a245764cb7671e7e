#include "station/calibration/gauge.h"

#include "reports/queries/anova.h"

#include <gsl/gsl_sort_double.h>
#include <math.h>
#include <string.h>

#define SPREAD_SIGMAS 6
#define ACCEPTABLE_BELOW 0.1
#define MARGINAL_UP_TO 0.3
#define CATEGORIES_FACTOR 1.41
#define LEAST_STEPS 10 /* that a gauge must resolve across the tolerance */
#define ROUNDING 1e-6  /* of a step: less is the arithmetic's own */
#define MOST_NAMES 200

enum {
    UNIT,
    OPERATOR,
    VALUE_COLUMN,
    MEASUREMENT
};

static const TableColumn columns[] = {{"unit", "part sample module piece", false},
                                      {"operator", "appraiser inspector", true},
                                      {"value", "reading result measured", false},
                                      {"measurement", "characteristic name", true},
                                      {NULL, NULL, false}};

static uint32_t place_of(GPtrArray *names, const char *name)
{
    guint place = 0;
    if (g_ptr_array_find_with_equal_func(names, name, g_str_equal, &place))
        return place;
    g_ptr_array_add(names, (char *)name);
    return names->len - 1;
}

/* The distinct texts of a column, among the rows of that measurement or with NULL all. */
static GPtrArray *names_in(const Table *table, int column, const char *measurement)
{
    GPtrArray *names = g_ptr_array_new();
    for (guint row = 0; row < table->rows->len && names->len <= MOST_NAMES; row++) {
        if (!measurement || strcmp(table_text(table, row, MEASUREMENT), measurement) == 0)
            place_of(names, table_text(table, row, column));
    }
    return names;
}

static bool arrange(const Table *table, const GArray *numbers, const char *measurement,
                    Study *study, GArray *values, GError **error)
{
    g_autoptr(GPtrArray) units = names_in(table, UNIT, measurement),
                         people = names_in(table, OPERATOR, measurement),
                         cells = g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref);
    if (units->len < 2 || units->len > MOST_NAMES || people->len > MOST_NAMES)
        return input_error(error, "%s: a study has from 2 to %d units, and up to as many operators",
                           table->path, MOST_NAMES);
    for (guint i = 0; i < units->len * people->len; i++)
        g_ptr_array_add(cells, g_array_new(FALSE, FALSE, sizeof(double)));
    for (guint row = 0; row < numbers->len; row++) {
        if (isnan(g_array_index(numbers, double, row)) || !*table_text(table, row, UNIT))
            return table_refuse(table, row, error, "the unit or the value is empty; fill it in");
        if (strcmp(table_text(table, row, MEASUREMENT), measurement) == 0)
            g_array_append_vals(
                cells->pdata[place_of(units, table_text(table, row, UNIT)) * people->len +
                             place_of(people, table_text(table, row, OPERATOR))],
                &g_array_index(numbers, double, row), 1);
    }
    *study = (Study){units->len, people->len, .trials = 2};
    for (guint i = 0; i < cells->len; i++)
        study->trials = MAX(study->trials, ((GArray *)cells->pdata[i])->len);
    for (guint i = 0; i < cells->len; i++) {
        const GArray *cell = cells->pdata[i];
        if (cell->len != study->trials)
            return input_error(error,
                               "%s: unit %s has %u readings%s%s by operator '%s', and needs %u; "
                               "every operator must measure every unit equally often",
                               table->path, (char *)units->pdata[i / people->len], cell->len,
                               *measurement ? " of " : "", measurement,
                               (char *)people->pdata[i % people->len], study->trials);
        g_array_append_vals(values, cell->data, cell->len);
    }
    study->values = (const double *)values->data;
    return true;
}

/* NULL where the part has no such measurement. */
static const Figures *limit_of(const Part *part, const char *measurement)
{
    g_auto(GStrv) words = g_strsplit(measurement, "_", 2);
    const int mode = words[0] ? name_index(mode_names, words[0]) : -1,
              measure = mode >= 0 && words[1] ? name_index(measure_names(), words[1]) : -1;
    return measure >= 0 && part->modes[mode].measured[measure] ? &part->modes[mode].limits[measure]
                                                               : NULL;
}

/* Against one limit, half the spread is set against the room between it and the study's mean. */
static bool find_tolerance(const Part *part, const char *measurement, const GArray *values,
                           double *tolerance, GError **error)
{
    const Figures *limit = limit_of(part, measurement);
    double mean = 0;
    for (guint i = 0; i < values->len; i++)
        mean += g_array_index(values, double, i) / values->len;
    if (!limit)
        return input_error(
            error, "%s has no measurement '%s'; name each as in pump_ibat, or give --tolerance",
            part->name, measurement);
    if (mean < limit->min || mean > limit->max)
        return input_error(error,
                           "the mean of %s is outside its limits; give the values in SI units",
                           measurement);
    *tolerance = isnan(limit->max - limit->min) ? 2 * fabs(fmin(limit->min, limit->max) - mean)
                                                : limit->max - limit->min;
    return true;
}

/* The gauge's resolution is no coarser than this. Infinite where all readings are alike. */
static double least_step(const Study *study)
{
    const size_t count = (size_t)study->units * study->operators * study->trials;
    g_autofree double *sorted = g_memdup2(study->values, count * sizeof *sorted);
    double least = INFINITY;
    gsl_sort(sorted, 1, count);
    for (size_t i = 1; i < count; i++)
        least = sorted[i] > sorted[i - 1] ? fmin(least, sorted[i] - sorted[i - 1]) : least;
    return least;
}

static void add_row(Sheet *sheet, const char *measurement, const Study *study, double tolerance,
                    bool of_part)
{
    const Anova a = anova_of(study);
    const double of_total = a.gauge / a.total, of_tolerance = SPREAD_SIGMAS * a.gauge / tolerance,
                 judged = isnan(tolerance) ? of_total : of_tolerance;
    g_autofree char *repeatability = g_strdup_printf("%.4g", a.repeatability),
                    *reproducibility = g_strdup_printf("%.4g", a.reproducibility),
                    *units = g_strdup_printf("%.4g", a.units);
    /* Repeats that agree prove nothing where the gauge may be too coarse to tell them apart. */
    const double span = isnan(tolerance) ? SPREAD_SIGMAS * a.total : tolerance;
    const bool unjudged = of_part && isnan(tolerance),
               coarse = !(a.gauge > least_step(study) * ROUNDING) &&
                        !(LEAST_STEPS * least_step(study) <= span);
    const char *verdict = unjudged                    ? "no limit"
                          : coarse                    ? "too coarse"
                          : judged < ACCEPTABLE_BELOW ? "acceptable"
                          : judged <= MARGINAL_UP_TO  ? "marginal"
                                                      : "unacceptable";
    sheet_add(sheet,
              {.text = *measurement ? measurement : NULL,
               .alarm = !unjudged && (coarse || !(judged <= MARGINAL_UP_TO))},
              NUMBER(study->units), NUMBER(study->operators), NUMBER(study->trials),
              NUMBER(a.repeatability), NUMBER(a.reproducibility), NUMBER(a.gauge), NUMBER(a.units),
              NUMBER(a.total), NUMBER(a.interaction_p), TEXT(repeatability), TEXT(reproducibility),
              TEXT(units), NUMBER(of_total), NUMBER(of_tolerance),
              NUMBER(a.gauge > 0 ? fmax(1, floor(CATEGORIES_FACTOR * a.units / a.gauge)) : NAN),
              TEXT(verdict));
}

Sheet *gauge_analyse(const char *path, const TableHints *hints, const Part *part, double tolerance,
                     GError **error)
{
    static const Column results[] = {{"measurement", "Measurement", CELL_TEXT},
                                     {"units", NULL, CELL_COUNT},
                                     {"operators", NULL, CELL_COUNT},
                                     {"trials", NULL, CELL_COUNT},
                                     {"repeatability", NULL, CELL_INDEX},
                                     {"reproducibility", NULL, CELL_INDEX},
                                     {"gauge_sd", NULL, CELL_INDEX},
                                     {"units_sd", NULL, CELL_INDEX},
                                     {"total_sd", NULL, CELL_INDEX},
                                     {"interaction_p", NULL, CELL_INDEX},
                                     {NULL, "Repeatability", CELL_TEXT},
                                     {NULL, "Reproducibility", CELL_TEXT},
                                     {NULL, "Units' SD", CELL_TEXT},
                                     {"of_total", "R&R of total", CELL_SHARE},
                                     {"of_tolerance", "Of tolerance", CELL_SHARE},
                                     {"categories", "Categories", CELL_COUNT},
                                     {"verdict", "Verdict", CELL_TEXT},
                                     {0}};
    g_autoptr(Table) table = table_read(path, columns, hints, error);
    g_autoptr(GArray) numbers = table ? table_numbers(table, VALUE_COLUMN, false, error) : NULL;
    if (!numbers)
        return NULL;
    g_autoptr(GPtrArray) measurements = names_in(table, MEASUREMENT, NULL);
    g_autoptr(Sheet) sheet = sheet_new(results);
    if (measurements->len == 0 || measurements->len > (isnan(tolerance) ? MOST_NAMES : 1)) {
        input_error(error, "%s: a study has from 1 to %d measurements, and with --tolerance one",
                    table->path, MOST_NAMES);
        return NULL;
    }
    for (guint i = 0; i < measurements->len; i++) {
        g_autoptr(GArray) values = g_array_new(FALSE, FALSE, sizeof(double));
        Study study = {0};
        double own = tolerance;
        if (!arrange(table, numbers, measurements->pdata[i], &study, values, error) ||
            (part && isnan(own) &&
             !find_tolerance(part, measurements->pdata[i], values, &own, error)))
            return NULL;
        add_row(sheet, measurements->pdata[i], &study, own, part != NULL);
    }
    return g_steal_pointer(&sheet);
}

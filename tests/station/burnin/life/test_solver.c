/* The solver against NIST's certified values for nonlinear regression. */
#include "station/burnin/life/solver.h"
#include "tests/support/run.h"

#include <math.h>

#define MAX_PARAMETERS 4
/* In NIST's files, the data follows this many lines of text. */
#define HEADER_LINES 60

/* The columns of a parameter's line in those files. */
enum {
    FIRST_START,
    SECOND_START,
    CERTIFIED_VALUE,
    CERTIFIED_ERROR,
    COLUMNS
};

/* Returns the residual of one row, which has y and then each x. */
typedef double (*Residual)(const double *b, const double *row);

typedef struct {
    const char *file;
    Residual residual;
} Reference;

typedef struct {
    Residual residual;
    size_t count;
    double rows[200][3];
} Data;

static double saturating(const double *b, const double *row)
{
    return row[0] - b[0] * (1 - exp(-b[1] * row[1]));
}

static double sigmoid(const double *b, const double *row)
{
    return row[0] - b[0] / pow(1 + exp(b[1] - b[2] * row[1]), 1 / b[3]);
}

static double degrading(const double *b, const double *row)
{
    return log(row[0]) - (b[0] - b[1] * row[1] * exp(-b[2] * row[2]));
}

static void residuals(const double *parameters, double *out, void *user)
{
    const Data *data = user;
    for (size_t i = 0; i < data->count; i++)
        out[i] = data->residual(parameters, data->rows[i]);
}

static size_t read_numbers(const char *text, double *numbers, size_t max)
{
    size_t count = 0;
    for (char *rest = NULL; count < max; text = rest, count++) {
        numbers[count] = g_ascii_strtod(text, &rest);
        if (rest == text)
            break;
    }
    return count;
}

static void test_certified_values(gconstpointer user)
{
    const Reference *reference = user;
    g_auto(GStrv) lines = shared_lines(reference->file);
    if (!lines)
        return;
    Data data = {.residual = reference->residual};
    double given[MAX_PARAMETERS][COLUMNS] = {0};
    size_t parameters = 0;
    for (size_t i = 0; lines[i]; i++) {
        if (g_regex_match_simple("^ +b[1-4] =", lines[i], 0, 0))
            read_numbers(strchr(lines[i], '=') + 1, given[parameters++], COLUMNS);
        else if (i >= HEADER_LINES && read_numbers(lines[i], data.rows[data.count], 3) > 0)
            data.count++;
    }
    g_assert_cmpuint(parameters, >=, 2);
    const Problem problem = {
        .residuals = residuals, .user = &data, .count = data.count, .parameters = parameters};
    for (int start = FIRST_START; start <= SECOND_START; start++) {
        double values[MAX_PARAMETERS], errors[MAX_PARAMETERS];
        for (size_t i = 0; i < parameters; i++)
            values[i] = given[i][start];
        g_assert_true(solver_run(&problem, values, errors));
        for (size_t i = 0; i < parameters; i++) {
            g_assert_cmpfloat_with_epsilon(values[i] / given[i][CERTIFIED_VALUE], 1, 1e-6);
            g_assert_cmpfloat_with_epsilon(errors[i] / given[i][CERTIFIED_ERROR], 1, 1e-4);
        }
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_data_func("/solver/reaches-certified-values/Misra1a",
                         &(Reference){"life/nist_Misra1a.dat", saturating}, test_certified_values);
    g_test_add_data_func("/solver/reaches-certified-values/BoxBOD",
                         &(Reference){"life/nist_BoxBOD.dat", saturating}, test_certified_values);
    g_test_add_data_func("/solver/reaches-certified-values/Rat43",
                         &(Reference){"life/nist_Rat43.dat", sigmoid}, test_certified_values);
    g_test_add_data_func("/solver/reaches-certified-values/Nelson",
                         &(Reference){"life/nist_Nelson.dat", degrading}, test_certified_values);
    return g_test_run();
}

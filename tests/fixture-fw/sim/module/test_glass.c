/* The light of the bench's glass, against the figures that docs/bench.md gives. */
#include "fixture-fw/sim/module/faults.h"
#include "fixture-fw/sim/module/glass.h"

#include <math.h>
#include <string.h>

#define ALL_LIT 1
#define NONE_LIT 0
/* Single pixels differ by a few per cent, so readings are compared with those of healthy glass. */
#define EXACT 1e-4

static Part part;
static Specimen healthy, faulty;

/* `user` points at N. Every Nth pixel is lit, on diagonals, or none if N is 0. */
static void read_diagonals(const void *user, int32_t row, float *duties)
{
    const int32_t period = *(const int32_t *)user;
    for (int32_t col = 0; col < part.width; col++)
        duties[col] = period > 0 && (row + col) % period == 0;
}

static void make(Specimen *specimen, const char *fault)
{
    g_autoptr(GRand) generator = g_rand_new_with_seed(1);
    g_autoptr(GError) error = NULL;
    const char *const faults[] = {"row-loading=0", "row-fall=0", "crosstalk=0", "row-spread=0",
                                  "col-spread=0",  "odd-even=0", fault,         NULL};
    specimen_make(specimen, &part, faults, generator, &error);
    g_assert_no_error(error);
}

/* Returns a pixel's light with the fault, as a share of its light on healthy glass that is all lit.
 */
static double light_with(const char *fault, Signal signal, int32_t period, int32_t row, int32_t col)
{
    float light[PART_MAX_WIDTH], full[PART_MAX_WIDTH];
    signal.read = read_diagonals;
    signal.user = &period;
    make(&faulty, fault);
    glass_row(&faulty, signal, row, light);
    period = ALL_LIT;
    glass_row(&healthy, signal, row, full);
    return light[col] / full[col];
}

static double light_of(const char *fault, int32_t period, int32_t row, int32_t col)
{
    return light_with(fault, (Signal){0}, period, row, col);
}

static void test_faults_have_their_severity(void)
{
    static const struct {
        const char *fault;
        int32_t period, row, col;
        double light;
    } cases[] = {
        {"dim-row=9", ALL_LIT, 9, 127, 0.8},
        {"dim-row=9", ALL_LIT, 10, 127, 1},
        {"bright-col=5:1.4:32", ALL_LIT, 32, 5, 1.4},
        {"bright-col=5:1.4:32", ALL_LIT, 31, 5, 1},
        {"dim-row=9:0.7:10:20", ALL_LIT, 9, 21, 1},
        {"second-rows", ALL_LIT, 63, 0, 0.8},
        {"second-cols=0:1.25", ALL_LIT, 0, 1, 1},
        {"glowing-col=7", NONE_LIT, 30, 7, 0.08},
        {"glowing-col=7", ALL_LIT, 30, 7, 1},
        {"glowing-pixel=3:4:0.2", NONE_LIT, 3, 4, 0.2},
        {"contrast=500", NONE_LIT, 3, 4, 0.002},
        {"short-col=4", 4, 0, 5, 1},
        {"short-col=4:0.25", 4, 0, 5, 0.25},
        {"short-col=4:0.25", 4, 0, 4, 1},
        {"mixed-row=4", 4, 4, 0, 0.75},
        {"mixed-row=4", 4, 5, 0, 0.25},
        {"blotch=20:20", ALL_LIT, 20, 20, 0.6},
        {"blotch=20:20:1.3:9", ALL_LIT, 20, 28, 1.3},
        {"fall=3", ALL_LIT, 20, 0, 0.6},
        {"edge=2:0.7:3", ALL_LIT, 61, 9, 0.7},
        {"edge=2:0.7:3", ALL_LIT, 58, 9, 1},
        {"burnt-text=10:10", ALL_LIT, 13, 12, 0.78},
        {"burnt-text=10:10", ALL_LIT, 13, 13, 1},
        {"repeated-page=1:0", 5, 8, 0, 1},
        {"repeated-page=1:0", 5, 8, 2, 0},
        {"crosstalk=0.03", 2, 0, 1, 0.03},
        {"crosstalk=0.03", NONE_LIT, 0, 1, 0},
        {"odd-even=0.06", ALL_LIT, 1, 1, 1.03},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        const double light = light_of(cases[i].fault, cases[i].period, cases[i].row, cases[i].col);
        if (fabs(light - cases[i].light) > EXACT)
            g_error("%s gives %g at %d:%d, not %g", cases[i].fault, light, cases[i].row,
                    cases[i].col, cases[i].light);
    }
}

static void test_full_row_is_dimmer_than_sparse_one(void)
{
    const double full = light_of("row-loading=0.45", ALL_LIT, 0, 0);
    g_assert_cmpfloat_with_epsilon(full, 1, EXACT);
    g_assert_cmpfloat_with_epsilon(full / light_of("row-loading=0.45", 128, 0, 0), 0.55, 0.005);
}

static void test_only_full_row_falls_along_its_length(void)
{
    const char *fault = "row-fall=0.12";
    g_assert_cmpfloat_with_epsilon(
        light_of(fault, ALL_LIT, 0, 127) / light_of(fault, ALL_LIT, 0, 0), 0.88, EXACT);
    g_assert_cmpfloat_with_epsilon(light_of(fault, 127, 0, 127) / light_of(fault, 127, 0, 0), 1,
                                   0.005);
}

static void test_leak_grows_at_low_contrast(void)
{
    const char *fault = "leaky-pixel=3:4:0.1";
    g_assert_cmpfloat_with_epsilon(light_of(fault, ALL_LIT, 3, 4), 0.9, EXACT);
    g_assert_cmpfloat_with_epsilon(light_with(fault, (Signal){.dimming = 0.8F}, ALL_LIT, 3, 4), 0.5,
                                   EXACT);
}

static void test_pump_fault_shows_only_on_the_pump(void)
{
    g_assert_cmpfloat_with_epsilon(light_of("pump-row=3", ALL_LIT, 3, 4), 1, EXACT);
    g_assert_cmpfloat_with_epsilon(
        light_with("pump-row=3", (Signal){.pumping = true}, ALL_LIT, 3, 4), 0.6, EXACT);
}

static void test_bad_numbers_are_refused(void)
{
    static const char *const cases[][2] = {
        {"dim-row", "write it as dim-row=R[:SHARE:FIRST:LAST]"},
        {"dim-row=64", "runs from 0 to 63"},
        {"dim-row=1:nan", "SHARE in"},
        {"dim-col=1:0.5:20:10", "runs from 20 to 63"},
        {"short-col=127", "runs from 0 to 126"},
        {"short-col=1:2", "runs from 0 to 1"},
        {"blotch=5", "write it as"},
        {"blotch=", "write it as"},
        {"blotch=5:5:0.5:0", "runs from 1 to"},
        {"stuck-pixel=1:2:3", "write it as"},
        {"repeated-page=8:0", "runs from 0 to 7"},
        {"contrast=0", "N runs from 1"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(GError) error = NULL;
        make(&faulty, NULL);
        g_assert_false(faults_inject(&faulty, cases[i][0], &error));
        if (!strstr(error->message, cases[i][1]))
            g_error("'%s' lacks '%s'", error->message, cases[i][1]);
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_assert_true(part_find("QG-2864KSWEG01", &part, NULL));
    make(&healthy, NULL);
    g_test_add_func("/glass/faults-have-their-severity", test_faults_have_their_severity);
    g_test_add_func("/glass/full-row-is-dimmer-than-sparse-one",
                    test_full_row_is_dimmer_than_sparse_one);
    g_test_add_func("/glass/only-full-row-falls-along-its-length",
                    test_only_full_row_falls_along_its_length);
    g_test_add_func("/glass/leak-grows-at-low-contrast", test_leak_grows_at_low_contrast);
    g_test_add_func("/glass/pump-fault-shows-only-on-the-pump",
                    test_pump_fault_shows_only_on_the_pump);
    g_test_add_func("/glass/bad-numbers-are-refused", test_bad_numbers_are_refused);
    return g_test_run();
}

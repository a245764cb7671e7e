/* The random draw of a lot's sample. */
#include "station/sampling/choice.h"
#include "station/sampling/draw.h"

static Lot planned(uint32_t quantity, Scheme scheme, Severity severity, double major, double minor)
{
    Lot lot = {.quantity = quantity};
    const SamplingMethod method = {.standard = STANDARD_105E,
                                   .level = name_index(level_names, "II"),
                                   .scheme = scheme,
                                   .aql = {major, minor}};
    g_assert_true(lot_set_plans(&lot, &method, (Severity[]){severity, severity}, NULL));
    return lot;
}

/* Minor's first 50 must be as fair a sample as Major's 80. */
static void test_draw_is_fair(void)
{
    enum {
        SEEDS = 3000,
        QUANTITY = 342
    };
    Lot lot = planned(QUANTITY, SCHEME_SINGLE, SEVERITY_NORMAL, 0.65, 1);
    double picked[2][QUANTITY + 1] = {0};
    for (lot.seed = 0; lot.seed < SEEDS; lot.seed++) {
        g_autoptr(GArray) list = draw_sample(&lot);
        const uint32_t *positions = (const uint32_t *)list->data;
        bool taken[QUANTITY + 1] = {false};
        g_assert_cmpuint(list->len, ==, 80);
        for (guint i = 0; i < list->len; i++) {
            g_assert_cmpint(positions[i], >=, 1);
            g_assert_cmpint(positions[i], <=, QUANTITY);
            g_assert_false(taken[positions[i]]);
            if (i != 0 && i != 50)
                g_assert_cmpuint(positions[i], >, positions[i - 1]);
            taken[positions[i]] = true;
            picked[i < 50 ? 0 : 1][positions[i]]++;
        }
    }
    for (int stage = 0; stage < 2; stage++) {
        const double p = (stage ? 30.0 : 50.0) / QUANTITY;
        double chi_squared = 0;
        for (int at = 1; at <= QUANTITY; at++)
            chi_squared += (picked[stage][at] - SEEDS * p) * (picked[stage][at] - SEEDS * p) /
                           (SEEDS * p * (1 - p));
        /* There are 341 degrees of freedom, and this allows four sigmas either way. */
        g_assert_cmpfloat_with_epsilon(chi_squared, 341, 105);
    }
}

/* Stored seeds rely on these. They were worked out independently, from docs/sampling.md. */
static void test_draw_never_changes(void)
{
    Lot lot = {
        .quantity = 3240, .seed = 2026, .plans = {{.n = 4}, {.n = 4}}, .packing = {6, 9, 15}};
    g_autoptr(GArray) positions = draw_sample(&lot);
    g_assert_cmpmem(positions->data, 4 * sizeof(uint32_t), ((uint32_t[]){74, 452, 655, 675}),
                    4 * sizeof(uint32_t));
}

static void test_positions_fill_trays_and_then_boxes(void)
{
    const Lot lot = {.packing = {6, 9, 15}};
    const Place last = lot_place(&lot, 810), next = lot_place(&lot, 811);
    g_assert_cmpint(last.box, ==, 1);
    g_assert_cmpint(last.tray, ==, 15);
    g_assert_cmpint(last.pocket, ==, 54);
    g_assert_cmpint(next.box, ==, 2);
    g_assert_cmpint(next.tray, ==, 1);
    g_assert_cmpint(next.pocket, ==, 1);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/draw/draw-is-fair", test_draw_is_fair);
    g_test_add_func("/draw/draw-never-changes", test_draw_never_changes);
    g_test_add_func("/draw/positions-fill-trays-and-then-boxes",
                    test_positions_fill_trays_and_then_boxes);
    return g_test_run();
}

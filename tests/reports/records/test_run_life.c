/* The decoding of a run's stored lifetime result. */
#include "reports/records/run_life.h"

static void test_each_figure_reaches_its_field(void)
{
    const StoredLife life = stored_life_decode(
        "{\"verdict\": \"met\", \"cause\": null, \"required_hours\": 1, \"use_luminance\": 2, "
        "\"use_celsius\": 3, \"lt50_hours\": 4, \"lt50_low\": 5, \"lt50_high\": 6, \"beta\": 7, "
        "\"ea_ev\": 8, \"exponent\": 9, \"units\": 10, \"failed_units\": 11}");
    const double figures[] = {life.required_hours, life.use_luminance, life.use_celsius,
                              life.lt50_hours,     life.lt50_low,      life.lt50_high,
                              life.beta,           life.ea_ev,         life.exponent,
                              life.units,          life.failed_units};
    for (size_t i = 0; i < G_N_ELEMENTS(figures); i++)
        g_assert_cmpfloat(figures[i], ==, i + 1);
    g_assert_cmpstr(life.verdict, ==, "met");
    g_assert_cmpstr(life.cause, ==, "");
}

static void test_missing_result_is_zeroed(void)
{
    g_assert_cmpstr(stored_life_decode(NULL).verdict, ==, "");
    g_assert_cmpfloat(stored_life_decode("{").lt50_hours, ==, 0);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/run-life/each-figure-reaches-its-field", test_each_figure_reaches_its_field);
    g_test_add_func("/run-life/missing-result-is-zeroed", test_missing_result_is_zeroed);
    return g_test_run();
}

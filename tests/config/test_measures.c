/* The table of measurements. */
#include "config/src/names.h"

#include <glib.h>

/* A field that a row leaves out is 0. That is CHECK_PATTERNS or DEFECT_NO_DISPLAY, and only the
 * glass's readings come from the pictures. */
static void test_every_row_is_complete(void)
{
    for (int measure = 0; measure < MEASURES; measure++) {
        const MeasureInfo *info = &measure_table[measure];
        g_test_message("row %d", measure);
        g_assert_nonnull(info->name);
        g_assert_cmpint(name_index(measure_names(), info->name), ==, measure);
        g_assert_nonnull(info->shown.symbol);
        g_assert_cmpfloat(info->shown.per_si, >, 0);
        if (!info->is_of_glass) {
            g_assert_cmpint(info->check, !=, CHECK_PATTERNS);
            g_assert_cmpint(info->modes == 0, ==, info->is_supply);
        }
        g_assert_cmpint(info->defect == DEFECT_NO_DISPLAY, ==, info->is_supply);
    }
}

static void test_unit_fits_the_quantity(void)
{
    static const char *const units[] = {
        [QUANTITY_CURRENT] = "A",       [QUANTITY_VOLTAGE] = "V",     [QUANTITY_POWER] = "W",
        [QUANTITY_LUMINANCE] = "cd/m2", [QUANTITY_CHROMATICITY] = "", [QUANTITY_RATIO] = ""};
    for (int measure = 0; measure < MEASURES; measure++) {
        const MeasureInfo *info = &measure_table[measure];
        g_assert_cmpuint(info->quantity, <, G_N_ELEMENTS(units));
        g_assert_cmpstr(info->unit, ==, units[info->quantity]);
    }
}

/* Part files and databases hold these names, and values in these units. */
static void test_released_names_remain(void)
{
    static const char *const released[][2] = {
        {"idd", "A"},           {"icc", "A"},        {"ibat", "A"},     {"idd_sleep", "A"},
        {"icc_sleep", "A"},     {"ibat_sleep", "A"}, {"vcc_pump", "V"}, {"power", "W"},
        {"luminance", "cd/m2"}, {"cie_x", ""},       {"cie_y", ""},     {"vdd", "V"},
        {"vbat", "V"},          {"vcc", "V"}};
    for (size_t i = 0; i < G_N_ELEMENTS(released); i++) {
        const int measure = name_index(measure_names(), released[i][0]);
        if (measure < 0)
            g_error("the measurement %s is gone", released[i][0]);
        g_assert_cmpstr(measure_table[measure].unit, ==, released[i][1]);
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/measures/every-row-is-complete", test_every_row_is_complete);
    g_test_add_func("/measures/unit-fits-the-quantity", test_unit_fits_the_quantity);
    g_test_add_func("/measures/released-names-remain", test_released_names_remain);
    return g_test_run();
}

/* The table of controllers, and the setups that firmware accepts for them. */
#include "fixture-fw/core/controllers/drivers.h"
#include "fixture-fw/core/rails.h"
#include "fixture-fw/protocol/controllers.h"
#include "fixture-fw/sim/module/models/model.h"

#include <glib.h>

static bool is_accepted(Setup setup)
{
    Frame frame = {0};
    Setup decoded;
    setup_encode(&setup, &frame);
    return setup_decode(&frame, &decoded);
}

static void test_released_numbers_keep_their_meaning(void)
{
    g_assert_cmpstr(controller_table[0].name, ==, "SSD1306");
    g_assert_cmpstr(controller_table[1].name, ==, "SP8110");
    g_assert_cmpstr(controller_table[2].name, ==, "SH1106");
    g_assert_cmpstr(controller_table[3].name, ==, "SSD1309");
    g_assert_cmpstr(controller_table[4].name, ==, "SSD1315");
}

static void test_each_has_a_driver(void)
{
    for (int i = 0; i < WIRE_CONTROLLERS; i++) {
        const ControllerDriver *driver = driver_for(&(Setup){.controller = i});
        g_test_message("%s", controller_table[i].name);
        g_assert_nonnull(driver);
        g_assert_true(driver->seek != NULL);
    }
}

static void test_each_agrees_with_its_bench_model(void)
{
    for (const ControllerInfo *row = controller_table; row < controller_table + WIRE_CONTROLLERS;
         row++) {
        const ControllerModel *model = model_find(row->name);
        g_test_message("%s", row->name);
        g_assert_nonnull(model);
        g_assert_cmpint(row->ram_columns, ==, model->segments);
        g_assert_cmpint(row->ram_rows, ==, model->commons);
        for (int bus = 0; bus < WIRE_BUSES; bus++)
            g_assert_cmpint(controller_has_bus(row, bus), ==, model->buses[bus].cycle > 0);
        for (int rail = 0; rail < WIRE_RAILS; rail++)
            g_assert_cmpfloat_with_epsilon(row->absolute_max_mv[rail] / 1e3,
                                           model->absolute_max_v[rail], 1e-6);
    }
}

static void test_unknown_controller_is_refused(void)
{
    Setup setup = {
        .controller = WIRE_CONTROLLERS - 1, .bus = WIRE_SPI4, .width = 128, .height = 64};
    g_assert_true(is_accepted(setup));
    setup.controller = WIRE_CONTROLLERS;
    g_assert_false(is_accepted(setup));
}

static void test_bus_that_the_controller_lacks_is_refused(void)
{
    g_assert_false(is_accepted(
        (Setup){.controller = WIRE_SP8110, .bus = WIRE_I2C, .width = 128, .height = 64}));
}

static void test_glass_must_lie_within_the_ram(void)
{
    static const struct {
        WireController controller;
        uint16_t first_column, width;
        bool fits;
    } cases[] = {
        {WIRE_SSD1306, .first_column = 0, .width = 128, .fits = true},
        {WIRE_SSD1306, .first_column = 1, .width = 128, .fits = false},
        {WIRE_SP8110, .first_column = 56, .width = 256, .fits = true},
        {WIRE_SP8110, .first_column = 57, .width = 256, .fits = false},
        {WIRE_SP8110, .first_column = 0, .width = 254, .fits = false},
        {WIRE_SH1106, .first_column = 4, .width = 128, .fits = true},
        {WIRE_SH1106, .first_column = 5, .width = 128, .fits = false},
        {WIRE_SH1106, .first_column = 0, .width = 132, .fits = false}, /* A message holds 128. */
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        const Setup setup = {.controller = cases[i].controller,
                             .bus = WIRE_SPI4,
                             .first_column = cases[i].first_column,
                             .width = cases[i].width,
                             .height = 64};
        g_test_message("case %zu", i);
        g_assert_cmpint(is_accepted(setup), ==, cases[i].fits);
    }
}

static void test_stated_supply_range_is_that_of_the_regulators(void)
{
    for (int rail = 0; rail < WIRE_RAILS; rail++)
        g_assert_cmpuint(SETUP_MAX_MV(rail), ==, rails_ceiling_mv(rail));
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/controllers/released-numbers-keep-their-meaning",
                    test_released_numbers_keep_their_meaning);
    g_test_add_func("/controllers/each-has-a-driver", test_each_has_a_driver);
    g_test_add_func("/controllers/each-agrees-with-its-bench-model",
                    test_each_agrees_with_its_bench_model);
    g_test_add_func("/controllers/unknown-controller-is-refused",
                    test_unknown_controller_is_refused);
    g_test_add_func("/controllers/bus-that-the-controller-lacks-is-refused",
                    test_bus_that_the_controller_lacks_is_refused);
    g_test_add_func("/controllers/glass-must-lie-within-the-ram",
                    test_glass_must_lie_within_the_ram);
    g_test_add_func("/controllers/stated-supply-range-is-that-of-the-regulators",
                    test_stated_supply_range_is_that_of_the_regulators);
    return g_test_run();
}

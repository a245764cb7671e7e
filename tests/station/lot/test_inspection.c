/* The checks that come before a lot's inspection starts. */
#include "station/lot/inspection.h"
#include "tests/support/run.h"

/* Preparing opens no equipment, so the fixture need not exist. */
static bool prepare_template_lot(const char *fixture, GError **error)
{
    const Settings settings = {
        .fixture = fixture, .camera = "none", .database = scratch_path("lots.db")};
    const LotRequest request = {.code = "L", .part = "TEMPLATE-SH1106", .quantity = 9};
    g_auto(Inspection) inspection = {0};
    return inspection_prepare(&inspection, &settings, &request, error);
}

static void test_real_lot_refuses_placeholder_limits(void)
{
    g_autoptr(GError) error = NULL;
    g_assert_false(prepare_template_lot(scratch_path("port"), &error));
    assert_holds(error->message, "placeholder");
}

static void test_simulated_lot_accepts_placeholder_limits(void)
{
    g_autoptr(GError) error = NULL;
    const bool prepared = prepare_template_lot("sim", &error);
    g_assert_no_error(error);
    g_assert_true(prepared);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_setenv("OLEDQC_PARTS", "config/parts/templates", TRUE);
    g_test_add_func("/inspection/real-lot-refuses-placeholder-limits",
                    test_real_lot_refuses_placeholder_limits);
    g_test_add_func("/inspection/simulated-lot-accepts-placeholder-limits",
                    test_simulated_lot_accepts_placeholder_limits);
    return g_test_run();
}

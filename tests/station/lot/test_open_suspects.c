/* A suspect that nobody tests again is not forgotten by its lot. */
#include "station/lot/inspection.h"
#include "station/sim/sim_rig.h"
#include "tests/support/run.h"

static void begin(Inspection *inspection)
{
    g_autoptr(GError) error = NULL;
    Settings settings;
    g_assert_true(settings_load(scratch_file("station.ini", ""), &settings, NULL));
    settings_override(&settings, "sim", NULL, scratch_path("lots.db"));
    const LotRequest request = {.code = "L", .part = "GDOA0069W", .quantity = 2};
    if (inspection_prepare(inspection, &settings, &request, &error))
        inspection_begin(inspection, &error);
    g_assert_no_error(error);
}

static Verdict attempt(Inspection *inspection, uint32_t sample, const char *fault)
{
    g_autoptr(GError) error = NULL;
    g_auto(Unit) unit = {0};
    const Operator person = {.name = "Line 1", .seen = &(Findings){.count = 0}};
    if (sim_load_module(&inspection->rig, sample, (const char *const[]){fault, NULL}, &error))
        inspection_test(inspection, sample, &person, &unit, &error);
    g_assert_no_error(error);
    return unit.verdict;
}

static void test_suspect_after_a_pass_holds_the_lot_until_it_is_cleared(void)
{
    g_auto(Inspection) inspection;
    begin(&inspection);
    attempt(&inspection, 1, NULL);
    attempt(&inspection, 2, NULL);
    g_assert_cmpint(lot_standing(&inspection.lot), ==, STANDING_ACCEPTED);
    g_assert_cmpint(attempt(&inspection, 1, "dark-pixel=3:4"), ==, VERDICT_RETEST);
    g_assert_cmpint(lot_standing(&inspection.lot), ==, STANDING_ON_HOLD);
    g_assert_cmpint(attempt(&inspection, 1, NULL), ==, VERDICT_PASS);
    g_assert_cmpint(lot_standing(&inspection.lot), ==, STANDING_ACCEPTED);
}

/* This count holds a lot that is cancelled and started again. */
static void test_only_an_open_suspect_counts_against_a_restart(void)
{
    g_auto(Inspection) inspection;
    begin(&inspection);
    attempt(&inspection, 1, "dark-pixel=3:4");
    g_assert_cmpint(store_count_suspect_units(inspection.store, &inspection.lot, NULL), ==, 1);
    attempt(&inspection, 1, NULL);
    g_assert_cmpint(store_count_suspect_units(inspection.store, &inspection.lot, NULL), ==, 0);
}

static void test_dark_pixel_cannot_pass_without_the_camera(void)
{
    g_auto(Inspection) inspection;
    begin(&inspection);
    g_assert_cmpint(attempt(&inspection, 1, "dark-pixel=3:4"), ==, VERDICT_RETEST);
    rig_close(&inspection.rig);
    inspection.rig.settings.camera = "none";
    g_assert_cmpint(attempt(&inspection, 1, "dark-pixel=3:4"), ==, VERDICT_RETEST);
    g_autoptr(GArray) attempts =
        store_list_units(inspection.store, &inspection.lot, 1, false, NULL);
    assert_holds(g_array_index(attempts, Unit, 1).cause, "without the camera");
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/open-suspects/suspect-after-a-pass-holds-the-lot-until-it-is-cleared",
                    test_suspect_after_a_pass_holds_the_lot_until_it_is_cleared);
    g_test_add_func("/open-suspects/only-an-open-suspect-counts-against-a-restart",
                    test_only_an_open_suspect_counts_against_a_restart);
    g_test_add_func("/open-suspects/dark-pixel-cannot-pass-without-the-camera",
                    test_dark_pixel_cannot_pass_without_the_camera);
    return g_test_run();
}

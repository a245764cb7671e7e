#include "tests/support/run.h"

static void test_check(void)
{
    g_autoptr(Run) good = run_oledqc("camera", "check", "--json", "--part", "GDOA0069W", NULL);
    g_assert_cmpint(good->status, ==, 0);
    g_assert_cmpfloat_with_epsilon(number_at(good->json, "pitch_px"), 4.1, 0.05);
    g_assert_cmpfloat_with_epsilon(number_at(good->json, "exposure_s"), 10.0 / 350, 1e-9);
    static const char *const cases[][2] = {
        {"defocus", "focus"}, {"overexposed", "aperture"}, {"lens-cap", "uncover the lens"}};
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(Run) run = run_oledqc("camera", "check", "--json", "--part", "GDOA0069W",
                                        "--sim-fault", cases[i][0], NULL);
        g_assert_cmpint(run->status, ==, 1);
        assert_holds(text_at(run->json, "advice.0"), cases[i][1]);
    }
}

/* A module that falls off to one side stands in for a lens that does. */
static void test_flat_field(void)
{
    const char *flat = scratch_path("flat.png");
    g_autoptr(Run) refused = run_oledqc("camera", "flat", "--part", "GDOA0069W", "--out", flat,
                                        "--sim-fault", "missing-row=3", NULL);
    g_assert_cmpint(refused->status, ==, 3);
    g_autoptr(Run) made = run_oledqc("camera", "flat", "--part", "GDOA0069W", "--out", flat,
                                     "--sim-fault", "fall=1", NULL);
    const char *config = scratch_file("station.ini", made->out);
    static const char *const faults[][2] = {{"fall=1", NULL}, {"fall=3", "un-uniform"}};
    for (size_t i = 0; i < G_N_ELEMENTS(faults); i++) {
        g_autoptr(Run) run =
            run_oledqc("test", "--json", "--config", config, "--part", "GDOA0069W", "--sim-fault",
                       faults[i][0], "--sim-fault", "luminance=200", NULL);
        g_assert_cmpint(run->status, ==, i);
        g_assert_cmpstr(text_at(run->json, "defects.0.kind"), ==, faults[i][1]);
    }
    g_autoptr(Run) other =
        run_oledqc("analyze", "--part", "QG-2832TLBFG02", "--flat", flat, ".", NULL);
    assert_holds(other->err, "is no flat field of");
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/camera/check", test_check);
    g_test_add_func("/camera/flat-field", test_flat_field);
    return g_test_run();
}

#include "config/part.h"
#include "tests/support/run.h"

#include <math.h>
#include <string.h>

static const char *text(const json_t *object, const char *key)
{
    return json_string_value(json_object_get(object, key));
}

static Run *test_unit(const char *part, const char *fixture, const char *option, const char *value)
{
    return run_oledqc("test", "--json", "--camera", "none", "--part", part, "--fixture", fixture,
                      option, value, NULL);
}

static void test_every_bus(void)
{
    g_autoptr(GArray) parts = parts_load_all(NULL);
    int runs = 0;
    for (guint i = 0; i < parts->len; i++) {
        const Part *part = &g_array_index(parts, Part, i);
        for (int bus = 0; bus < WIRE_BUSES; bus++) {
            if (!(part->buses >> bus & 1))
                continue;
            g_autoptr(Run) run = test_unit(part->name, "sim-avr", "--bus", bus_names[bus]);
            g_assert_cmpstr(text(run->json, "cause"), ==, NULL);
            g_assert_cmpstr(text(run->json, "verdict"), ==, "pass");
            g_assert_cmpint(run->status, ==, 0);
            runs++;
        }
    }
    g_assert_cmpint(runs, ==, 15);
}

static void expect(const Part *part, Measure measure, double truth, bool fails)
{
    g_autofree char *fault = g_strdup_printf("%s=%g", measure_names[measure], truth);
    g_autoptr(Run) run = test_unit(part->name, "sim", "--sim-fault", fault);
    g_assert_cmpint(run->status, ==, fails);
    const json_t *readings = json_object_get(run->json, "measurements");
    for (size_t i = 0; i < json_array_size(readings); i++) {
        const json_t *reading = json_array_get(readings, i);
        const bool named = strcmp(text(reading, "name"), measure_names[measure]) == 0;
        g_assert_cmpstr(text(reading, "verdict"), ==, named && fails ? "fail" : "pass");
    }
}

static void test_every_limit(void)
{
    g_autoptr(GArray) parts = parts_load_all(NULL);
    int limits = 0;
    for (guint i = 0; i < parts->len * MODES; i++) {
        const Part *part = &g_array_index(parts, Part, i / MODES);
        const PartMode *mode = &part->modes[i % MODES];
        for (int m = 0; m <= MEASURE_POWER; m++) {
            const double bounds[] = {mode->limits[m].min, mode->limits[m].max};
            for (int upper = 0; upper < 2 && mode->measured[m]; upper++) {
                if (isnan(bounds[upper]))
                    continue;
                expect(part, m, bounds[upper] * 0.97, !upper);
                expect(part, m, bounds[upper] * 1.03, upper);
                limits++;
            }
        }
    }
    g_assert_cmpint(limits, ==, 38);
}

static void test_faults(void)
{
    static const char *const cases[][4] = {
        {"empty", "retest", NULL, "socket is empty"},
        {"dead-monitor", "retest", NULL, "monitor"},
        {"dead", "fail", "no-display", NULL},
        {"vcc-short", "fail", "over-current", "shorted"},
        {"ibat=0.12", "fail", "over-current", "cut a supply"},
        {"icc=0.12", "fail", "over-current", "cut a supply"},
        {"idd=0.05", "fail", "over-current", "cut a supply"},
    };
    for (size_t i = 0; i < 2 * G_N_ELEMENTS(cases); i++) {
        const char *const *c = cases[i / 2];
        g_autoptr(Run) run =
            test_unit("QG-2864KSWEG01", i % 2 ? "sim-avr" : "sim", "--sim-fault", c[0]);
        g_test_message("%s: %s", c[0], run->out);
        g_assert_cmpstr(text(run->json, "verdict"), ==, c[1]);
        g_assert_cmpint(run->status, ==, c[2] ? 1 : 3);
        g_assert_cmpstr(text(json_array_get(json_object_get(run->json, "defects"), 0), "kind"), ==,
                        c[2]);
        g_assert_true(!c[3] || strstr(text(run->json, "cause"), c[3]));
    }
}

static double number(const json_t *object, const char *key)
{
    return json_number_value(json_object_get(object, key));
}

static void test_times_and_room(void)
{
    g_autoptr(Run) run = test_unit("GDOA0069W", "sim-avr", NULL, NULL);
    /* Two modes of 301 ms of waits and 24 + 2 * 192 bytes, eight currents and one voltage. */
    const double floor = 2 * (301.003 + 408 * 0.0225) + 8 * 35.84 + 1.052;
    g_assert_cmpfloat_with_epsilon(number(run->json, "floor_ms"), floor, 0.01);
    g_assert_cmpfloat(number(run->json, "fixture_ms"), >, floor);
    g_assert_cmpfloat_with_epsilon(number(json_object_get(run->json, "room"), "celsius"), 23, 0.02);
    g_assert_cmpfloat_with_epsilon(number(json_object_get(run->json, "room"), "humidity"), 0.55,
                                   0.001);
}

static void test_bad_input(void)
{
    static const char *const cases[][3] = {{"--sim-fault", "ibat=much", "no fault"},
                                           {"--bus", "8080", "no such bus"},
                                           {"--part", "QG-1", "no part"}};
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(Run) run = i < 2 ? test_unit("GDOA0069W", "sim", cases[i][0], cases[i][1])
                                   : test_unit(cases[i][1], "sim", NULL, NULL);
        g_assert_cmpint(run->status, ==, 2);
        g_assert_nonnull(strstr(run->err, cases[i][2]));
    }
    g_autoptr(Run) absent = test_unit("GDOA0069W", "tests/no-such-port", NULL, NULL);
    g_assert_cmpint(absent->status, ==, 3);
    g_assert_nonnull(strstr(text(absent->json, "cause"), "cannot open the fixture"));
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/test/times-and-room", test_times_and_room);
    g_test_add_func("/test/faults", test_faults);
    g_test_add_func("/test/bad-input", test_bad_input);
    g_test_add_func("/test/every-bus", test_every_bus);
    g_test_add_func("/test/every-limit", test_every_limit);
    return g_test_run();
}

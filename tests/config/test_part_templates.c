/* Runs every template in config/parts/templates on the virtual bench. */
#include "config/src/part_warnings.h"
#include "station/unit/sequence.h"
#include "tests/support/direct.h"
#include "tests/support/racked.h"
#include "tests/support/run.h"

#define TEMPLATES "config/parts/templates"

/* A complaint of the referee would be the unit's cause. */
static void test_passes_on_every_bus_with_the_firmware_image(const void *data)
{
    const Part *part = data;
    for (int bus = 0; bus < WIRE_BUSES; bus++) {
        g_test_message("%s", bus_names[bus]);
        g_assert_cmpint(part->buses >> bus & 1, ==, controller_has_bus(part_controller(part), bus));
        if (!(part->buses >> bus & 1))
            continue;
        g_autoptr(Run) run = run_oledqc("test", "--json", "--part", part->name, "--fixture",
                                        "sim-avr", "--bus", bus_names[bus], NULL);
        g_assert_cmpstr(text_at(run->json, "cause"), ==, NULL);
        g_assert_cmpstr(text_at(run->json, "verdict"), ==, "pass");
        g_assert_cmpstr(text_at(run->json, "not_checked.0"), ==, NULL);
        g_assert_null(strstr(run->out, FINDING_CONTROLLER));
        g_assert_cmpint(run->status, ==, 0);
    }
}

static void test_catches_the_usual_faults(const void *data)
{
    static const struct {
        const char *fault, *kind;
    } cases[] = {
        {"dead", "no-display"},
        {"vcc-short", "over-current"},
        {"icc_sleep=20e-6", "over-current"},
        {"luminance=60", "luminance"},
        {"missing-col=0", "missing-line"},
        {"missing-col=127", "missing-line"},
        {"short-row=20", "pixel-short"},
        {"dark-pixel=3:4", "darker-pixel"},
        {"blotch", "un-uniform"},
        {"shifted", "wrong-display"},
    };
    Part part = *(const Part *)data;
    g_auto(Rig) rig;
    part.placeholders = false;
    direct_open(&rig, &part, DIRECT_HOST_BUILD);
    direct_add_camera(&rig);
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_auto(Unit) unit;
        direct_load(i, cases[i].fault);
        sequence_run(&rig, &(Operator){0}, &unit);
        g_test_message("%s: %s", cases[i].fault, unit.cause);
        g_assert_cmpint(unit.verdict, ==, VERDICT_FAIL);
        g_assert_cmpstr(defect_table[unit.findings.at[0].kind].name, ==, cases[i].kind);
    }
}

static void test_runs_on_a_rack_with_the_firmware_image(const void *data)
{
    const Part *part = data;
    const double typical_a = part->modes[MODE_EXTERNAL].limits[MEASURE_ICC].typ;
    g_autoptr(Racked) rack = racked_new("sim-avr", part->name);
    racked_light(rack, 0, "row-loading=0");
    const SocketReading all_on = racked_read(rack, 0);
    g_assert_cmpfloat_with_epsilon(all_on.icc / typical_a, 1, 0.05);
    g_assert_true(rack_socket_show(rack->fixture, 0, WIRE_CHECKER, 0, NULL));
    g_assert_cmpfloat_with_epsilon(racked_read(rack, 0).counts / all_on.counts, 0.5, 0.01);
    racked_finish(rack);
}

/* The station takes this rig for a real fixture. */
static void test_gives_no_verdict_on_a_real_fixture(const void *data)
{
    g_auto(Rig) rig;
    g_auto(Unit) unit;
    direct_open(&rig, data, DIRECT_HOST_BUILD);
    direct_load(1, "");
    sequence_run(&rig, &(Operator){0}, &unit);
    g_assert_cmpint(unit.verdict, ==, VERDICT_RETEST);
    g_assert_cmpuint(unit.reading_count, ==, 0);
    assert_holds(unit.cause, "are placeholders");
}

static void test_warns_only_of_its_placeholders(const void *data)
{
    g_auto(GStrv) warnings = part_warnings(data);
    assert_holds(warnings[0], "placeholders");
    g_assert_cmpstr(warnings[1], ==, NULL);
}

static void add_tests(const char *file_name)
{
    static const struct {
        const char *name;
        GTestDataFunc run;
    } tests[] = {
        {"passes-on-every-bus-with-the-firmware-image",
         test_passes_on_every_bus_with_the_firmware_image},
        {"catches-the-usual-faults", test_catches_the_usual_faults},
        {"runs-on-a-rack-with-the-firmware-image", test_runs_on_a_rack_with_the_firmware_image},
        {"gives-no-verdict-on-a-real-fixture", test_gives_no_verdict_on_a_real_fixture},
        {"warns-only-of-its-placeholders", test_warns_only_of_its_placeholders},
    };
    g_autofree char *file = g_build_filename(TEMPLATES, file_name, NULL);
    g_autoptr(GError) error = NULL;
    Part part;
    part_load(file, &part, &error);
    g_assert_no_error(error);
    for (size_t i = 0; i < G_N_ELEMENTS(tests); i++) {
        g_autofree char *path = g_strdup_printf("/part-templates/%s/%s", part.name, tests[i].name);
        g_test_add_data_func_full(path, g_memdup2(&part, sizeof part), tests[i].run, g_free);
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_autoptr(GDir) folder = g_dir_open(TEMPLATES, 0, NULL);
    g_assert_nonnull(folder);
    for (const char *name; (name = g_dir_read_name(folder));) {
        if (g_str_has_suffix(name, ".ini"))
            add_tests(name);
    }
    return g_test_run();
}

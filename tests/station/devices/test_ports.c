/* Choosing and opening the fixture's port, through libserialport. The preload puts a folder
 * of the test's own in the place of /sys, so the machine's ports are never seen. */
#include "station/devices/fixture/fixture.h"
#include "tests/support/cable.h"
#include "tests/support/child.h"
#include "tests/support/run.h"

#define BOARDS "/usr/share/arduino/hardware/arduino/avr/boards.txt"
#define CH340 "1a86", "7523"

static const char *testbed;

static void start_testbed(void)
{
    testbed = scratch_path("testbed");
    child_output("mkdir -p '%s/sys/class/tty' '%s/dev'", testbed, testbed);
}

/* Adds /dev/NAME, which leads to `target`. A USB bridge's port is one level deeper in /sys. */
static void add_port(const char *name, const char *vendor, const char *product, const char *target)
{
    g_autofree char *script = g_strdup_printf(
        "set -e; cd '%s'; name=%s; usb=devices/usb1/usb-$name; interface=$usb/1.0; "
        "case $name in ttyUSB*) interface=$interface/$name; esac; "
        "mkdir -p sys/$interface/tty/$name; "
        "ln -s ../.. sys/$interface/tty/$name/device; "
        "ln -s ../../$interface/tty/$name sys/class/tty/$name; ln -s '%s' dev/$name; cd sys/$usb; "
        "echo %s >idVendor; echo %s >idProduct; echo 1 >busnum; echo 2 >devnum",
        testbed, name, target, vendor, product);
    child_output("sh '%s'", scratch_file("add-port", script));
}

static Run *run_in_testbed(const char *fixture)
{
    preload("pty_as_port");
    g_setenv("TEST_ROOT", testbed, TRUE);
    Run *run = run_oledqc("test", "--part", "GDOA0069W", "--camera", "none", "--fixture", fixture,
                          "--json", NULL);
    preload(NULL);
    g_test_message("%s%s", run->out, run->err);
    return run;
}

static void plug(Cable *cable, const char *kind)
{
    *cable = (Cable){bench_process_start((const char *[]){kind, "GDOA0069W", NULL}, NULL),
                     .replies_left = G_MAXINT};
    g_bytes_unref(bench_process_ask(cable->bench, "load\n1", NULL));
    cable_plug(cable);
}

static void pull(Cable *cable)
{
    cable_pull(cable);
    bench_process_stop(cable->bench);
}

/* Whether a line of the udev rules for that subsystem matches the ids and holds `effect`. */
static bool rule_has(const char *subsystem, const char *vendor, const char *product,
                     const char *effect)
{
    g_autofree char *rules = NULL;
    g_assert_true(g_file_get_contents("config/system/60-oledqc.rules", &rules, NULL, NULL));
    g_autofree char *pattern =
        g_strdup_printf("^SUBSYSTEM==\"%s\", ATTRS?{idVendor}==\"[^\"]*%s[^\"]*\", "
                        "ATTRS?{idProduct}==\"[^\"]*%s.*%s",
                        subsystem, vendor, product, effect);
    return g_regex_match_simple(pattern, rules, G_REGEX_MULTILINE, 0);
}

static void test_every_id_of_arduino(void)
{
    g_auto(GStrv) ids = g_strsplit_set(
        child_output("sed -nE 's/^mega(ADK)?\\.[vp]id\\.[0-9]+=0x(.*)/\\L\\2/p' " BOARDS), "\n",
        -1);
    const guint count = g_strv_length(ids) / 2;
    g_assert_cmpuint(count, >=, 10);
    start_testbed();
    for (size_t i = 0; i < count; i++) {
        const char *vendor = ids[2 * i], *product = ids[2 * i + 1];
        g_autofree char *name = g_strdup_printf("ttyACM9%zu", i);
        add_port(name, vendor, product, "/dev/null");
        g_assert_true(rule_has("usb", vendor, product, "ID_MM_DEVICE_IGNORE}=\"1\"") &&
                      rule_has("tty", vendor, product, "ID_MM_DEVICE_IGNORE}=\"1\".*uaccess"));
    }
    add_port("ttyACM80", "2341", "0043", "/dev/null"); /* an Uno */
    g_assert_false(rule_has("tty", "2341", "0043", "") || rule_has("tty", CH340, ""));
    g_autoptr(Run) run = run_in_testbed("auto");
    g_autofree char *found = g_strdup_printf("found %u Arduino Mega boards", count);
    g_assert_cmpint(run->status, ==, 3);
    assert_holds(run->out, found);
    assert_holds(run->out, "/dev/ttyACM95");
}

static void test_mega_beside_a_bridge(void)
{
    Cable mega, instrument = {0};
    plug(&mega, "sim-avr");
    cable_plug(&instrument);
    start_testbed();
    add_port("ttyUSB90", CH340, instrument.path);
    add_port("ttyACM90", "2341", "0242", mega.path);
    g_autoptr(Run) run = run_in_testbed("auto");
    g_assert_cmpint(run->status, ==, 0);
    g_assert_cmpint(cable_dtr_rises(&mega), >, 0);
    g_assert_cmpint(cable_dtr_rises(&instrument), ==, 0);
    pull(&mega);
    cable_pull(&instrument);
}

/* Opening a port raises DTR, so no rise means that it was never opened. */
static void test_clone_is_named_and_not_opened(void)
{
    Cable clone;
    plug(&clone, "sim");
    start_testbed();
    add_port("ttyUSB90", CH340, clone.path);
    g_autoptr(Run) unchosen = run_in_testbed("auto");
    g_assert_cmpint(unchosen->status, ==, 3);
    assert_holds(unchosen->out, "/dev/ttyUSB90 (CH340)");
    g_assert_cmpint(cable_dtr_rises(&clone), ==, 0);
    g_autoptr(Run) chosen = run_in_testbed("/dev/ttyUSB90");
    g_assert_cmpint(chosen->status, ==, 0);
    g_assert_cmpint(cable_dtr_rises(&clone), >, 0);
    pull(&clone);
}

static void expect_listed(const Cable *cable)
{
    preload("pty_as_port");
    g_autoptr(Run) run = run_oledqc("burnin", "fixtures", cable->path, NULL);
    preload(NULL);
    g_assert_cmpint(run->status, ==, 0);
    assert_holds(run->out, FIRMWARE_VERSION);
}

/* A reset would cut every supply of a module that the last station left lit. A bootloader that
 * another program has held does need one. */
static void test_reset_only_when_silent(void)
{
    Cable cable;
    plug(&cable, "sim-avr");
    expect_listed(&cable);
    const int rises = cable_dtr_rises(&cable);
    expect_listed(&cable);
    g_assert_cmpint(cable_dtr_rises(&cable), ==, rises);

    const Transport line = bench_process_wall_clock_line(cable.bench);
    g_bytes_unref(bench_process_ask(cable.bench, "dtr", NULL));
    g_assert_true(line.write(line.port, (const uint8_t *)"AT\r", 3, NULL));
    expect_listed(&cable);
    g_assert_cmpint(cable_dtr_rises(&cable), ==, rises + 1);
    pull(&cable);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/ports/every-id-of-arduino", test_every_id_of_arduino);
    g_test_add_func("/ports/mega-beside-a-bridge", test_mega_beside_a_bridge);
    g_test_add_func("/ports/clone-is-named-and-not-opened", test_clone_is_named_and_not_opened);
    g_test_add_func("/ports/reset-only-when-silent", test_reset_only_when_silent);
    return g_test_run();
}

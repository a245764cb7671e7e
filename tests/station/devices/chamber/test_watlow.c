/* The Watlow driver against pymodbus, and against a model of an ESPEC chamber. The words on the
 * wire were worked out independently of the driver. */
#include "station/devices/chamber/chamber.h"
#include "tests/support/child.h"
#include "tests/support/run.h"

#include <math.h>
#include <signal.h>

/* -75 to 175 C and 10 to 98 % RH, reading -12.3 C and 41 %. */
#define F4                                                                                         \
    "rtu 901=1 606=1 616=0 602=0xFD12 603=1750 612=10 613=98 100=0xFF85 104=41 300=230 319=50 "    \
    "2000=0 2010=1"
/* In F: -100 to 350, reading 158; and 0 to 100 % RH, reading 41. The low word comes first. */
#define F4T                                                                                        \
    "tcp 6730=30 2774=0 2775=0xC2C8 2776=0 2777=0x43AF 2934=0 2935=0 2936=0 2937=0x42C8 27586=0 "  \
    "27587=0x431E 28906=0 28907=0x4224 2782=0 2783=0 2942=0 2943=0 16822=62"
/* In C, with the high word first: -75 to 175, reading 23.3. */
#define F4T_HIGH                                                                                   \
    "tcp 6730=15 2774=0xC296 2775=0 2776=0x432F 2777=0 2820=0x41BA 2821=0x6666 2782=0 2783=0"

static GSubprocess *server;
static const char *address;

/* `script` is a peer of tests/support/peers with its arguments. It prints its address first. */
static void start_peer(const char *script, const char *arguments)
{
    g_autofree char *line =
        g_strdup_printf(PYTHON " -B tests/support/peers/%s %s", script, arguments);
    g_auto(GStrv) argv = g_strsplit(g_strchomp(line), " ", -1);
    server = child_start(NULL, (const char *const *)argv);
    address = child_line(server);
}

/* Returns the chamber at the peer's address. `keys` are "KEY VALUE" pairs of [chamber]. */
static Chamber new_chamber(const char *keys)
{
    Equipment equipment = equipment_defaults();
    g_autofree char *all = g_strdup_printf("address %s %s", address, keys);
    g_auto(GStrv) words = g_strsplit(g_strchomp(all), " ", -1);
    for (size_t i = 0; words[i]; i += 2) {
        g_autofree char *name = g_strconcat("[chamber] ", words[i], NULL);
        g_assert_cmpstr(equipment_take_entry(&equipment, name, words[i + 1]), ==, NULL);
    }
    g_assert_cmpstr(equipment_finish(&equipment, &(Wiring){0}), ==, NULL);
    return chamber_new(&equipment.chamber, NULL);
}

static Chamber start_registers(const char *registers, const char *keys)
{
    start_peer("modbus_server.py", registers);
    return new_chamber(keys);
}

/* `options` are those of espec_chamber.py. */
static Chamber start_espec(const char *options, const char *keys)
{
    g_autofree char *all = g_strconcat("kind f4t event 9 temperature_register 2820 ", keys, NULL);
    start_peer("espec_chamber.py", options);
    return new_chamber(all);
}

static void finish(Chamber *chamber)
{
    chamber_close(chamber);
    child_end(server, SIGKILL);
}

static Air read_air(const Chamber *chamber)
{
    g_autoptr(GError) error = NULL;
    Air air = {0};
    const bool read = chamber->read(chamber->device, &air, &error);
    g_assert_no_error(error);
    g_assert_true(read);
    return air;
}

/* `writes` are the next writes that the peer must report, each as "FUNCTION REGISTER VALUE...". */
static void expect_set(const Chamber *chamber, Air air, bool running, const char *writes)
{
    g_autoptr(GError) error = NULL;
    g_auto(GStrv) expected = g_strsplit(writes, ", ", -1);
    chamber->set(chamber->device, air, running, &error);
    g_assert_no_error(error);
    for (size_t i = 0; expected[i]; i++)
        g_assert_cmpstr(child_line(server), ==, expected[i]);
}

static void expect_refusal(const Chamber *chamber, Air air, const char *cause)
{
    g_autoptr(GError) error = NULL;
    g_assert_false(chamber->set(chamber->device, air, true, &error));
    assert_holds(error->message, cause);
}

#define F4_KEYS "kind f4 humidity yes event 1 humidity_event 2"

static void test_f4_reads_scaled_integers(void)
{
    Chamber chamber = start_registers(F4, F4_KEYS);
    const Air air = read_air(&chamber);
    g_assert_cmpfloat_with_epsilon(air.celsius, -12.3, 1e-9);
    g_assert_cmpfloat_with_epsilon(air.humidity, 0.41, 1e-9);
    finish(&chamber);
}

static void test_f4_writes_only_what_differs(void)
{
    Chamber chamber = start_registers(F4, F4_KEYS);
    expect_set(&chamber, (Air){-40, NAN}, true, "6 2010 0, 6 319 10, 6 300 65136, 6 2000 1");
    /* What is set already is not written again, so the next write is the next change. */
    expect_set(&chamber, (Air){-40, NAN}, true, "");
    expect_set(&chamber, (Air){60, 0.9}, true, "6 319 90, 6 300 600, 6 2010 1");
    expect_set(&chamber, (Air){23, NAN}, false, "6 2010 0, 6 2000 0, 6 319 10, 6 300 230");
    finish(&chamber);
}

static void test_f4_port_is_locked(void)
{
    Chamber chamber = start_registers(F4, F4_KEYS), second = new_chamber(F4_KEYS);
    read_air(&chamber);
    expect_refusal(&second, (Air){23, NAN}, "another program is using");
    chamber_close(&second);
    finish(&chamber);
}

static void test_set_point_outside_limits(void)
{
    Chamber chamber = start_registers(F4, F4_KEYS);
    expect_refusal(&chamber, (Air){-80, NAN}, "does not allow a set point of -80 C");
    finish(&chamber);
}

static void test_f4t_in_fahrenheit(void)
{
    Chamber chamber = start_registers(F4T, "kind f4t humidity yes event 5");
    const Air air = read_air(&chamber);
    g_assert_cmpfloat_with_epsilon(air.celsius, 70, 1e-6);
    g_assert_cmpfloat_with_epsilon(air.humidity, 0.41, 1e-6);
    /* 90.0 is 42B40000, and 140.0 is 430C0000. */
    expect_set(&chamber, (Air){60, 0.9}, true, "16 2942 0 17076, 16 2782 0 17164, 6 16822 63");
    finish(&chamber);
}

static void test_f4t_that_goes_away(void)
{
    g_autoptr(GError) error = NULL;
    Chamber chamber = start_registers(F4T, "kind f4t");
    Air air = read_air(&chamber);
    child_end(server, SIGKILL);
    g_assert_false(chamber.read(chamber.device, &air, &error));
    assert_holds(error->message, "cannot reach 127.0.0.1");
    chamber_close(&chamber);
}

static void test_f4t_word_order(void)
{
    Chamber wrong = start_registers(F4T_HIGH, "kind f4t temperature_register 2820");
    Chamber chamber = new_chamber("kind f4t temperature_register 2820 word_order high-first");
    expect_refusal(&wrong, (Air){0, NAN}, "word_order");
    const Air air = read_air(&chamber);
    g_assert_true(isnan(air.humidity));
    g_assert_cmpfloat_with_epsilon(air.celsius, 23.3, 1e-5);
    /* -40.0 is C2200000. It is the first write of all, so the wrong order wrote nothing. */
    expect_set(&chamber, (Air){-40, NAN}, true, "16 2782 49696 0");
    chamber_close(&wrong);
    finish(&chamber);
}

static void test_set_point_not_taken(void)
{
    Chamber chamber = start_registers(F4 " 9=300", "kind f4");
    expect_refusal(&chamber, (Air){70, NAN}, "did not take the set point");
    finish(&chamber);
}

/* This peer takes the command, and its profile runs on. The chamber is stopped all the same. */
static void test_f4_profile_that_does_not_end(void)
{
    g_autoptr(GError) error = NULL;
    Chamber chamber = start_registers(F4 " 200=2 1217=0", "kind f4 event 2");
    g_assert_false(chamber.set(chamber.device, (Air){25, NAN}, false, &error));
    assert_holds(error->message, "did not end its own profile");
    g_assert_cmpstr(child_line(server), ==, "6 1217 1");
    g_assert_cmpstr(child_line(server), ==, "6 2010 0");
    g_assert_cmpstr(child_line(server), ==, "6 300 250");
    finish(&chamber);
}

/* The peer's air moves half way to its set point with each request. */
static void expect_air(const Chamber *chamber, double celsius)
{
    Air air;
    for (int i = 0; i < 5; i++)
        air = read_air(chamber);
    g_assert_cmpfloat_with_epsilon(air.celsius, celsius, 0.1);
}

/* 60.0 is 42700000, 23.0 is 41B80000, 90.0 is 42B40000 and 10.0 is 41200000. */
#define START_AT_60 "16 2782 0 17008, 6 6850 1457, 6 2730 10"

static void test_espec_start_and_stop(void)
{
    Chamber chamber = start_espec("", "humidity yes humidity_event 2 humidity_register 2980");
    expect_air(&chamber, 23);
    expect_set(&chamber, (Air){60, 0.9}, true,
               "16 2942 0 17076, " START_AT_60 ", 6 2890 10, 6 16596 63");
    expect_air(&chamber, 60);
    /* Another press would stop it. */
    expect_set(&chamber, (Air){60, 0.9}, true, "");
    expect_set(&chamber, (Air){23, NAN}, false,
               "6 16596 62, 6 6850 1457, 16 2942 0 16672, 16 2782 0 16824");
    expect_set(&chamber, (Air){23, NAN}, false, "");
    expect_air(&chamber, 60);
    expect_set(&chamber, (Air){23, NAN}, true, "6 6850 1457");
    expect_air(&chamber, 23);
    finish(&chamber);
}

static void test_espec_takes_over(void)
{
    static const char *const cases[][2] = {{"profile", "6 16566 148, " START_AT_60},
                                           {"paused", "6 16566 148, " START_AT_60},
                                           {"timed", "6 16566 148, " START_AT_60},
                                           {"manual", START_AT_60},
                                           {"slow", START_AT_60}};
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        Chamber chamber = start_espec(cases[i][0], "");
        expect_set(&chamber, (Air){60, NAN}, true, cases[i][1]);
        expect_air(&chamber, 60);
        finish(&chamber);
    }
}

static void test_espec_maintained_key(void)
{
    Chamber chamber = start_espec("maintained", "key maintained");
    expect_set(&chamber, (Air){60, NAN}, true, START_AT_60);
    expect_air(&chamber, 60);
    expect_set(&chamber, (Air){60, NAN}, false, "6 6850 1456");
    finish(&chamber);
}

/* Loop 1 is the humidity here, so a temperature written to it would be a humidity. */
static void test_espec_cascade(void)
{
    Chamber chamber = start_espec("cascade", "cascade yes temperature_register 4182 humidity yes "
                                             "humidity_register 2820");
    expect_set(&chamber, (Air){60, 0.9}, true,
               "16 2782 0 17076, 16 4042 0 17008, 6 6850 1457, 6 4010 10, 6 2730 10");
    expect_air(&chamber, 60);
    finish(&chamber);
}

static void test_espec_cascade_not_declared(void)
{
    Chamber chamber = start_espec("cascade", "");
    expect_refusal(&chamber, (Air){60, NAN}, "[chamber] cascade");
    finish(&chamber);
}

static void test_espec_alarm(void)
{
    Chamber chamber = start_espec("alarm", "");
    expect_refusal(&chamber, (Air){60, NAN}, "did not start");
    /* The key was pressed once, so the next write is the next set point. */
    expect_set(&chamber, (Air){23, NAN}, false, "16 2782 0 17008, 6 6850 1457, 16 2782 0 16824");
    finish(&chamber);
}

/* Both chambers' live set points stay far from the constant one, but the ramp's is on its way. */
static void test_espec_live_set_point(void)
{
    Chamber ramp = start_espec("ramp", "");
    GSubprocess *ramp_server = server;
    Chamber remote = start_espec("remote", "");
    g_autoptr(GError) error = NULL;
    for (int polls = 0; !error; polls++) {
        g_assert_cmpint(polls, <, 100);
        g_assert_true(ramp.set(ramp.device, (Air){60, NAN}, true, NULL));
        remote.set(remote.device, (Air){60, NAN}, true, &error);
        g_usleep(200000);
    }
    g_assert_true(ramp.set(ramp.device, (Air){60, NAN}, true, NULL));
    assert_holds(error->message, "working to 30 C, not to 60 C");
    finish(&remote);
    server = ramp_server;
    finish(&ramp);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/watlow/f4-reads-scaled-integers", test_f4_reads_scaled_integers);
    g_test_add_func("/watlow/f4-writes-only-what-differs", test_f4_writes_only_what_differs);
    g_test_add_func("/watlow/f4-port-is-locked", test_f4_port_is_locked);
    g_test_add_func("/watlow/set-point-outside-limits", test_set_point_outside_limits);
    g_test_add_func("/watlow/f4t-that-goes-away", test_f4t_that_goes_away);
    g_test_add_func("/watlow/f4t-in-fahrenheit", test_f4t_in_fahrenheit);
    g_test_add_func("/watlow/f4t-word-order", test_f4t_word_order);
    g_test_add_func("/watlow/set-point-not-taken", test_set_point_not_taken);
    g_test_add_func("/watlow/f4-profile-that-does-not-end", test_f4_profile_that_does_not_end);
    g_test_add_func("/watlow/espec-start-and-stop", test_espec_start_and_stop);
    g_test_add_func("/watlow/espec-takes-over", test_espec_takes_over);
    g_test_add_func("/watlow/espec-maintained-key", test_espec_maintained_key);
    g_test_add_func("/watlow/espec-cascade", test_espec_cascade);
    g_test_add_func("/watlow/espec-cascade-not-declared", test_espec_cascade_not_declared);
    g_test_add_func("/watlow/espec-alarm", test_espec_alarm);
    g_test_add_func("/watlow/espec-live-set-point", test_espec_live_set_point);
    return g_test_run();
}

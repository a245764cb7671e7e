/* The chamber drivers against pymodbus. The words on the wire were worked out apart from the
 * drivers. */
#include "station/devices/chamber.h"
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
static ChamberSettings settings;

static void start(const char *registers, ChamberKind kind)
{
    g_autofree char *line = g_strconcat(PYTHON " tests/peers/modbus_server.py ", registers, NULL);
    g_auto(GStrv) argv = g_strsplit(line, " ", -1);
    server = child_start(NULL, (const char *const *)argv);
    settings = equipment_defaults().chamber;
    settings.kind = kind;
    settings.address = child_line(server);
}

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

static void test_f4(void)
{
    Air air;
    start(F4, CHAMBER_F4);
    settings.humidity = settings.event = 1;
    settings.humidity_event = 2;
    Chamber chamber = chamber_of(&settings, NULL), second = chamber_of(&settings, NULL);
    g_assert_true(chamber.read(chamber.device, &air, NULL));
    g_assert_cmpfloat_with_epsilon(air.celsius, -12.3, 1e-9);
    g_assert_cmpfloat_with_epsilon(air.humidity, 0.41, 1e-9);
    expect_set(&chamber, (Air){-40, NAN}, true, "6 2010 0, 6 319 10, 6 300 65136, 6 2000 1");
    /* What is set already is not written again, so the next write is the next change. */
    expect_set(&chamber, (Air){-40, NAN}, true, "");
    expect_set(&chamber, (Air){60, 0.9}, true, "6 319 90, 6 300 600, 6 2010 1");
    expect_set(&chamber, (Air){23, NAN}, false, "6 2010 0, 6 2000 0, 6 319 10, 6 300 230");
    expect_refusal(&second, (Air){23, NAN}, "another program is using");
    expect_refusal(&chamber, (Air){-80, NAN}, "does not allow a set point of -80 C");
    chamber_close(&second);
    chamber_close(&chamber);
    child_end(server, SIGKILL);
}

static void test_f4t_in_fahrenheit(void)
{
    Air air;
    g_autoptr(GError) error = NULL;
    start(F4T, CHAMBER_F4T);
    settings.humidity = 1;
    settings.event = 5;
    Chamber chamber = chamber_of(&settings, NULL);
    g_assert_true(chamber.read(chamber.device, &air, NULL));
    g_assert_cmpfloat_with_epsilon(air.celsius, 70, 1e-6);
    g_assert_cmpfloat_with_epsilon(air.humidity, 0.41, 1e-6);
    /* 90.0 is 42B40000, and 140.0 is 430C0000. */
    expect_set(&chamber, (Air){60, 0.9}, true, "16 2942 0 17076, 16 2782 0 17164, 6 16822 63");
    child_end(server, SIGKILL);
    g_assert_false(chamber.read(chamber.device, &air, &error));
    assert_holds(error->message, "cannot reach 127.0.0.1");
    chamber_close(&chamber);
}

static void test_f4t_word_order(void)
{
    Air air;
    start(F4T_HIGH, CHAMBER_F4T);
    settings.temperature_register = 2820;
    Chamber wrong = chamber_of(&settings, NULL);
    settings.high_word_first = 1;
    Chamber chamber = chamber_of(&settings, NULL);
    expect_refusal(&wrong, (Air){0, NAN}, "word_order");
    g_assert_true(chamber.read(chamber.device, &air, NULL) && isnan(air.humidity));
    g_assert_cmpfloat_with_epsilon(air.celsius, 23.3, 1e-5);
    /* -40.0 is C2200000, and is the first write of all. */
    expect_set(&chamber, (Air){-40, NAN}, true, "16 2782 49696 0");
    chamber_close(&wrong);
    chamber_close(&chamber);
    child_end(server, SIGKILL);
}

static void test_set_point_not_taken(void)
{
    start(F4 " 9=300", CHAMBER_F4);
    Chamber chamber = chamber_of(&settings, NULL);
    expect_refusal(&chamber, (Air){70, NAN}, "did not take the set point");
    chamber_close(&chamber);
    child_end(server, SIGKILL);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/watlow/f4", test_f4);
    g_test_add_func("/watlow/f4t-in-fahrenheit", test_f4t_in_fahrenheit);
    g_test_add_func("/watlow/f4t-word-order", test_f4t_word_order);
    g_test_add_func("/watlow/set-point-not-taken", test_set_point_not_taken);
    return g_test_run();
}

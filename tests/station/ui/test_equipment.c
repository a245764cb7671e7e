/* The window with a serial fixture, a serial scanner, and switches and lamps through libgpiod. */
#include "station/sim/bench_process.h"
#include "tests/support/cable.h"
#include "tests/support/run.h"
#include "tests/support/screen.h"
#include "tests/support/synthetic.h"

#include <fcntl.h>
#include <glib/gstdio.h>
#include <unistd.h>

#define WIRING                                                                                     \
    "foot = 0, active-low, pull-up\nlid = 1\nstop = 2\ngreen = 3\namber = 4\nred = 5\nbuzzer = "   \
    "6, active-low\ndebounce = 150 ms\n"

/* The lines of WIRING. */
enum {
    FOOT,
    LID,
    STOP,
    GREEN,
    AMBER,
    RED,
    BUZZER
};

/* A file stands in for the GPIO chip. It has one character for the level of each line. */
static int chip;

static void set_level(int line, char level)
{
    g_assert_cmpint(pwrite(chip, &level, 1, line), ==, 1);
}

static void await_level(int line, char level)
{
    char now = 0;
    for (int polls = 0; polls < 6000 && (pread(chip, &now, 1, line) != 1 || now != level); polls++)
        g_usleep(5000);
    g_assert_cmpint(now, ==, level);
}

static char *wire_chip(const char *config)
{
    const char *path = scratch_file("gpiochip9", "1000000");
    chip = open(path, O_RDWR | O_CLOEXEC);
    g_setenv("TEST_GPIO", path, TRUE);
    return g_strdup_printf("%s[gpio]\nchip = %s\n" WIRING, config, path);
}

static void press_foot(void)
{
    g_usleep(300000);
    set_level(FOOT, '0');
    g_usleep(400000);
    set_level(FOOT, '1');
}

/* Opens a lot of nine units at a station that has switches and lamps. Returns the database. */
static const char *open_wired_lot(const char *options)
{
    const char *db = scratch_path("lots.db");
    g_autofree char *config = wire_chip("operator = Line 1\n");
    g_autoptr(Run) planned = run_oledqc("inspect", "--plan-only", "--lot", "G", "--part",
                                        "GDOA0069W", "--quantity", "9", "--db", db, NULL);
    g_assert_cmpint(planned->status, ==, 3);
    screen_open(db, config, options, "file_as_gpio");
    await_level(BUZZER, '1');
    screen_scan("G");
    screen_await("0 of 9");
    return db;
}

static void test_bounce_or_open_lid_starts_no_test(void)
{
    const char *db = open_wired_lot("--camera none");
    set_level(FOOT, '0');
    g_usleep(20000);
    set_level(FOOT, '1');
    g_usleep(300000);
    screen_await("0 of 9");
    set_level(LID, '1');
    press_foot();
    set_level(LID, '0');
    screen_await("0 of 9");
    screen_close();
    g_assert_cmpint(sqlite_number(db, "SELECT count(*) FROM attempts"), ==, 0);
}

/* The lid, the stop and a line that fails each end a test while the module is lit. */
static void test_interlocks_end_a_test(void)
{
    const char *db = open_wired_lot("--camera none");
    static const char interlocks[][2] = {{LID, '1'}, {STOP, '1'}, {STOP, 'x'}};
    for (size_t i = 0; i < G_N_ELEMENTS(interlocks); i++) {
        press_foot();
        screen_await("Picture 1 of 3");
        await_level(AMBER, '1');
        set_level(interlocks[i][0], interlocks[i][1]);
        screen_await("test it again");
        set_level(interlocks[i][0], '0');
    }
    g_usleep(1200000);
    static const char *const titles[] = {"Picture 1", "Picture 2", "Picture 3", "1 of 9"};
    for (size_t i = 0; i < G_N_ELEMENTS(titles); i++) {
        press_foot();
        screen_await(titles[i]);
    }
    await_level(GREEN, '1');
    screen_close();
    /* If the supplies had gone off in a wrong order, the bench's complaint would replace these
     * causes. */
    g_autoptr(Run) run = run_oledqc("lots", "show", "G", "--json", "--db", db, NULL);
    g_assert_cmpuint(json_array_size(json_at(run->json, "retests")), ==, 3);
    assert_holds(text_at(run->json, "retests.0.cause"), "the lid is open");
    assert_holds(text_at(run->json, "retests.1.cause"), "emergency stop");
    assert_holds(text_at(run->json, "retests.2.cause"), "cannot be read");
}

static void test_failure_lights_red_and_sounds_the_buzzer(void)
{
    open_wired_lot("--sim-unit 2:vcc-short");
    screen_enter_and_await("1 of 9");
    await_level(GREEN, '1');
    screen_run("xdotool key Return");
    await_level(BUZZER, '0');
    await_level(RED, '1');
    await_level(GREEN, '0');
    await_level(BUZZER, '1');
    screen_close();
    await_level(RED, '0');
}

static void await_dark_lamps(void)
{
    for (int lamp = GREEN; lamp <= RED; lamp++)
        await_level(lamp, '0');
}

static void test_lamps_never_outlast_a_verdict(void)
{
    const char *db = scratch_path("lots.db");
    g_autofree char *config = wire_chip("operator = Line 1\n");
    run_free(run_oledqc("inspect", "--plan-only", "--lot", "G", "--part", "GDOA0069W", "--quantity",
                        "3", "--db", db, NULL));
    run_free(run_oledqc("lots", "hold", "G", "--name", "QA", "--reason", "wet", "--db", db, NULL));
    screen_open(db, config, "", "file_as_gpio");
    screen_scan("G");
    screen_await("0 of 3");
    screen_keys("space");
    screen_await("1 of 3");
    await_level(GREEN, '1');
    /* The module is changed under the lid. */
    set_level(LID, '1');
    g_usleep(300000);
    set_level(LID, '0');
    await_dark_lamps();
    screen_keys("space");
    screen_await("2 of 3");
    await_level(GREEN, '1');
    set_level(LID, '1');
    press_foot();
    await_level(AMBER, '1');
    await_level(GREEN, '0');
    set_level(LID, '0');
    g_usleep(400000);
    /* The last unit passes, but the lot is on hold. */
    press_foot();
    screen_await("Lot ON HOLD");
    await_level(AMBER, '1');
    await_level(GREEN, '0');
    screen_scan("G");
    screen_await("^Is this a new delivery");
    await_dark_lamps();
    screen_close();
}

static void test_command_obeys_the_emergency_stop(void)
{
    g_autofree char *config = wire_chip("");
    const char *path = scratch_file("station.ini", config);
    set_level(STOP, '1');
    preload("file_as_gpio");
    g_autoptr(Run) run =
        run_oledqc("test", "--part", "GDOA0069W", "--json", "--config", path, NULL);
    preload(NULL);
    assert_holds(text_at(run->json, "cause"), "emergency stop");
    g_assert_cmpint(run->status, ==, 3);
    g_assert_null(json_at(run->json, "measurements.0"));
}

static void test_command_refuses_a_missing_gpio_chip(void)
{
    g_autofree char *config = wire_chip("");
    const char *path = scratch_file("station.ini", config);
    g_autoptr(Run) absent = run_oledqc("test", "--part", "GDOA0069W", "--config", path, NULL);
    g_assert_cmpint(absent->status, ==, 3);
    assert_holds(absent->err, "check [gpio]");
}

static void send_scan(const Cable *scanner, const char *text)
{
    g_assert_cmpint(write(scanner->master, text, strlen(text)), ==, strlen(text));
}

/* The fixture comes back under another name, which the station can find only by udev's link. */
static void test_lot_continues_after_a_pulled_cable(void)
{
    const char *db = scratch_path("lots.db"), *links = scratch_path("by-id");
    g_autofree char *link = g_build_filename(links, "usb-Arduino_1234", NULL);
    BenchProcess *bench =
        bench_process_start((const char *const[]){"sim-avr", "GDOA0069W", NULL}, NULL);
    g_bytes_unref(bench_process_ask(bench, "load\n1", NULL));
    Cable first = {.bench = bench, .replies_left = G_MAXINT}, second = first, scanner = {0};
    cable_plug(&first);
    cable_plug(&scanner);
    g_assert_no_errno(g_mkdir(links, 0700));
    g_assert_no_errno(symlink(first.path, link));
    g_setenv("TEST_BY_ID", links, TRUE);
    g_autofree char *config =
        g_strdup_printf("fixture = %s\n[scanner]\nport = %s\n[labels]\nacme = "
                        "(?<part>\\w+)/(?<lot>\\d+)\n[aliases]\nA69 = GDOA0069W\n",
                        first.path, scanner.path);
    screen_open(db, config, "--camera none", "pty_as_port");
    g_usleep(500000);
    send_scan(&scanner, "Line 3\r\n");
    screen_await("^Scan a tray");
    send_scan(&scanner, "A69/0042");
    screen_await("^New lot");
    screen_type("5");
    screen_keys("Return");
    screen_await("^0042: 0 of 5");
    screen_keys("Return");
    screen_await("Picture 1");
    cable_pull(&first);
    screen_await("no fixture");
    screen_keys("Return");
    cable_plug(&second);
    g_assert_cmpstr(first.path, !=, second.path);
    g_assert_no_errno(g_remove(link));
    g_assert_no_errno(symlink(second.path, link));
    static const char *const titles[] = {"test it again", "Picture 1", "Picture 2", "Picture 3"};
    for (size_t i = 0; i < G_N_ELEMENTS(titles); i++) {
        screen_await(titles[i]);
        screen_keys("Return");
    }
    screen_await("1 of 5 tested");
    screen_close();
    cable_pull(&second);
    cable_pull(&scanner);
    bench_process_stop(bench);
    g_assert_cmpint(
        sqlite_number(
            db,
            "SELECT count(*) FROM attempts WHERE operator = 'Line 3' AND cause LIKE '%USB cable%'"),
        ==, 1);
    g_assert_cmpint(sqlite_number(db, "SELECT count(*) FROM attempts"), ==, 2);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    screen_start("1366x768");
    g_test_add_func("/equipment/bounce-or-open-lid-starts-no-test",
                    test_bounce_or_open_lid_starts_no_test);
    g_test_add_func("/equipment/interlocks-end-a-test", test_interlocks_end_a_test);
    g_test_add_func("/equipment/failure-lights-red-and-sounds-the-buzzer",
                    test_failure_lights_red_and_sounds_the_buzzer);
    g_test_add_func("/equipment/lamps-never-outlast-a-verdict", test_lamps_never_outlast_a_verdict);
    g_test_add_func("/equipment/command-obeys-the-emergency-stop",
                    test_command_obeys_the_emergency_stop);
    g_test_add_func("/equipment/command-refuses-a-missing-gpio-chip",
                    test_command_refuses_a_missing_gpio_chip);
    g_test_add_func("/equipment/lot-continues-after-a-pulled-cable",
                    test_lot_continues_after_a_pulled_cable);
    const int status = g_test_run();
    screen_stop();
    return status;
}

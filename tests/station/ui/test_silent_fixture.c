/* The window while the station waits for a fixture's bootloader. */
#include "fixture-fw/protocol/frame.h"
#include "tests/support/cable.h"
#include "tests/support/run.h"
#include "tests/support/screen.h"

#include <poll.h>
#include <unistd.h>

/* HELLO is sent three times in each of three attempts, and the last attempt comes after 16 s. */
#define HELLOS_BEFORE_LAST_ATTEMPT 6

static int count_frames(const Cable *cable)
{
    FrameDecoder decoder = {0};
    Frame frame;
    int frames = 0;
    for (uint8_t byte = 0; poll(&(struct pollfd){cable->master, POLLIN, 0}, 1, 0) > 0 &&
                           read(cable->master, &byte, 1) == 1;)
        frames += frame_decode(&decoder, byte, &frame);
    return frames;
}

static void test_keys_work_and_closing_ends_the_wait(void)
{
    Cable silent = {0};
    cable_plug(&silent);
    g_autofree char *config =
        g_strdup_printf("fixture = %s\n[labels]\nacme = (?<part>\\w+)/(?<lot>\\d+)\n", silent.path);
    screen_open(scratch_path("lots.db"), config, "--camera none", "pty_as_port");
    screen_scan("Line 3");
    screen_await("^Scan a tray");
    screen_scan("GDOA0069W/0042");
    screen_await("^New lot");
    screen_type("5");
    screen_keys("Return");
    screen_await("^0042: 0 of 5");
    for (int polls = 0; cable_dtr_rises(&silent) == 0; polls++) {
        g_assert_cmpint(polls, <, 6000);
        g_usleep(10000);
    }
    screen_keys("F10");
    screen_await("^Scan a tray");
    screen_close();
    g_assert_cmpint(count_frames(&silent), <=, HELLOS_BEFORE_LAST_ATTEMPT);
    cable_pull(&silent);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    screen_start("1366x768");
    g_test_add_func("/silent-fixture/keys-work-and-closing-ends-the-wait",
                    test_keys_work_and_closing_ends_the_wait);
    const int status = g_test_run();
    screen_stop();
    return status;
}

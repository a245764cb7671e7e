/* The rack's bench itself: its cable's referee, and its file. */
#include "fixture-fw/sim/rack/i2c_cable.h"
#include "fixture-fw/sim/rack/world.h"
#include "tests/support/run.h"

#include <fcntl.h>
#include <stddef.h>
#include <unistd.h>

static bool acknowledge(uint8_t address, uint32_t index G_GNUC_UNUSED, uint8_t byte G_GNUC_UNUSED)
{
    return address == 0x70;
}

static void ignore_stop(void)
{
}

/* Sends a START and the address 70 with that clock. Returns whether it was acknowledged. */
static bool address_at(I2cCable *cable, uint32_t half_cycle_ns)
{
    uint64_t now_ns = 1000000;
    *cable = (I2cCable){.target.write = acknowledge, .on_stop = ignore_stop};
    i2c_cable_drive(cable, now_ns, false, true);
    for (int bit = 8; bit >= 0; bit--) {
        const bool low = !((0x70 << 2 | 1) >> bit & 1);
        i2c_cable_drive(cable, now_ns += half_cycle_ns, true, low);
        i2c_cable_drive(cable, now_ns += half_cycle_ns, false, low);
    }
    i2c_cable_settle(cable, now_ns + half_cycle_ns);
    return cable->sda.low;
}

static void test_slow_clock_works(void)
{
    I2cCable cable;
    g_assert_true(address_at(&cable, 5500));
    g_assert_cmpstr(cable.breach, ==, NULL);
}

static void test_fast_clock_is_a_breach(void)
{
    I2cCable cable;
    address_at(&cable, 1250);
    assert_holds(cable.breach, "too fast for the rise time");
}

/* The clock never rises far enough to be seen. */
static void test_very_fast_clock_is_not_heard(void)
{
    I2cCable cable;
    g_assert_false(address_at(&cable, 800));
}

static void test_file_of_an_earlier_release(void)
{
    const int file = open(scratch_path("world"), O_RDWR | O_CREAT, 0600);
    const uint32_t head[] = {offsetof(World, fixtures), 17};
    g_assert_cmpint(write(file, head, sizeof head), ==, sizeof head);
    g_assert_cmpint(ftruncate(file, head[0]), ==, 0);
    g_assert_true(world_map(file));
    g_assert_cmpint(world->made, ==, 17);
    g_assert_cmpint(world->size, ==, sizeof(World));
    close(file);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/rack-models/slow-clock-works", test_slow_clock_works);
    g_test_add_func("/rack-models/fast-clock-is-a-breach", test_fast_clock_is_a_breach);
    g_test_add_func("/rack-models/very-fast-clock-is-not-heard", test_very_fast_clock_is_not_heard);
    g_test_add_func("/rack-models/file-of-an-earlier-release", test_file_of_an_earlier_release);
    return g_test_run();
}

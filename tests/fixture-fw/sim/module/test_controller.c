/* The controller models, fed by a driver that is not ours: python3-luma.oled. */
#include "fixture-fw/sim/module/wiring.h"
#include "fixture-fw/sim/referee.h"
#include "patterns/image/photo.h"
#include "patterns/pictures.h"
#include "tests/support/run.h"

#include <math.h>

static Controller controller;
static Part part;
static uint8_t levels[PART_MAX_HEIGHT][PART_MAX_WIDTH];

static const char *draw_at_random(void)
{
    g_auto(Photo) picture = photo_new(part.width, part.height, 1);
    for (int32_t i = 0; i < part.width * part.height; i++) {
        const uint8_t level =
            controller.grey ? g_test_rand_int_range(0, 16) : 15 * g_test_rand_bit();
        levels[i / part.width][i % part.width] = level;
        picture.pixels[i] = controller.grey ? 16 * level + 8 : 17 * level;
    }
    g_autoptr(GBytes) png = photo_to_png(&picture);
    const char *path = scratch_path("picture.png");
    g_assert_true(
        g_file_set_contents(path, g_bytes_get_data(png, NULL), g_bytes_get_size(png), NULL));
    return path;
}

static void feed(const char *name, const char *driver, bool sh1106)
{
    g_assert_true(part_find(name, &part, NULL));
    controller = (Controller){.grey = part.controller == WIRE_SP8110, .sh1106 = sh1106};
    controller_reset(&controller);
    referee_reset();
    const char *argv[] = {"/usr/bin/python3", "tests/fixture-fw/sim/module/luma_stream.py", driver,
                          draw_at_random(), NULL};
    g_autofree char *stream = NULL;
    int status = 0;
    g_assert_true(
        g_spawn_sync(NULL, (char **)argv, NULL, 0, NULL, NULL, &stream, NULL, &status, NULL));
    g_assert_cmpint(status, ==, 0);
    for (const char *line = stream; *line; line += 4)
        controller_write(&controller, *line == 'D',
                         g_ascii_xdigit_value(line[1]) * 16 + g_ascii_xdigit_value(line[2]));
    g_assert_cmpstr(referee_complaint(), ==, "");
}

static int wrong_pixels(bool upside_down, bool mirrored)
{
    const Wiring wiring = wiring_of(&part);
    int wrong = 0;
    for (int32_t row = 0; row < part.height; row++) {
        float duties[PART_MAX_WIDTH];
        wiring_read(&wiring, &controller, row, duties);
        for (int32_t col = 0; col < part.width; col++)
            wrong += fabsf(duties[col] -
                           picture_light(levels[upside_down ? part.height - 1 - row : row]
                                               [mirrored ? part.width - 1 - col : col])) > 0.01F;
    }
    return wrong;
}

static void test_ssd1306(void)
{
    static const char *const names[] = {"QG-2864KSWEG01", "QG-2832TLBFG02", "GDOA0069W"};
    for (size_t i = 0; i < G_N_ELEMENTS(names); i++) {
        feed(names[i], "ssd1306", false);
        /* Some releases of luma put narrow glass in the middle of the RAM. */
        part.first_column = controller.first_column;
        g_assert_cmpint(wrong_pixels(false, false), ==, 0);
    }
    /* This glass is upright under A0 C0, and luma sends A1 C8. */
    feed("OED096-12864YB101-H30", "ssd1306", false);
    g_assert_cmpint(wrong_pixels(true, true), ==, 0);
    g_assert_cmpint(wrong_pixels(false, false), >, 3000);
}

static void test_sh1106(void)
{
    feed("QG-2864KSWEG01", "sh1106", true);
    g_assert_cmpint(wrong_pixels(false, false), ==, 0);
    feed("QG-2864KSWEG01", "ssd1306", true);
    g_assert_cmpint(wrong_pixels(false, false), >, 3000);
}

/* This glass is upright under A0 04, and luma sends A0 14. */
static void test_sp8110(void)
{
    feed("VGM256064A1B01", "ssd1322", false);
    g_assert_cmpint(wrong_pixels(true, false), ==, 0);
}

/* Sequential COM wiring on alternate glass interleaves the picture's halves. */
static void test_wrong_com_setting(void)
{
    feed("QG-2864KSWEG01", "ssd1306", false);
    const Wiring wiring = wiring_of(&part);
    controller_write(&controller, false, 0xDA);
    controller_write(&controller, false, 0x02);
    for (int32_t row = 0; row < 64; row++)
        g_assert_cmpint(controller_row_on(&controller, wiring.com[row]), ==,
                        row / 2 + row % 2 * 32);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/controller/ssd1306", test_ssd1306);
    g_test_add_func("/controller/sh1106", test_sh1106);
    g_test_add_func("/controller/sp8110", test_sp8110);
    g_test_add_func("/controller/wrong-com-setting", test_wrong_com_setting);
    return g_test_run();
}

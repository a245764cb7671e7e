/* The controller models. Most tests feed them the bytes of an independent driver, luma.oled. */
#include "fixture-fw/sim/module/wiring.h"
#include "fixture-fw/sim/referee.h"
#include "patterns/image/photo.h"
#include "patterns/pictures.h"
#include "tests/support/run.h"

#include <math.h>

static Controller controller;
static Part part;
static uint8_t levels[PART_MAX_HEIGHT][PART_MAX_WIDTH];

/* Fills `levels` at random, and returns the path of a PNG of them. */
static const char *draw_at_random(void)
{
    g_auto(Photo) picture = photo_new(part.width, part.height, 1);
    for (int32_t i = 0; i < part.width * part.height; i++) {
        const uint8_t level =
            controller.model->grey ? g_test_rand_int_range(0, 16) : 15 * g_test_rand_bit();
        levels[i / part.width][i % part.width] = level;
        picture.pixels[i] = controller.model->grey ? 16 * level + 8 : 17 * level;
    }
    g_autoptr(GBytes) png = photo_to_png(&picture);
    const char *path = scratch_path("picture.png");
    g_assert_true(
        g_file_set_contents(path, g_bytes_get_data(png, NULL), g_bytes_get_size(png), NULL));
    return path;
}

static void load_part(const char *name)
{
    g_autoptr(GError) error = NULL;
    part_find(name, &part, &error);
    g_assert_no_error(error);
}

static void start_chip(const char *actual, const char *sold_as)
{
    controller_init(&controller, (ControllerIdentity){.actual = model_find(actual),
                                                      .sold_as = model_find(sold_as)});
    referee_reset();
}

/* Has one of luma.oled's drivers draw a random picture on the controller. */
static void run_luma(const char *driver)
{
    const char *argv[] = {"/usr/bin/python3", "tests/fixture-fw/sim/module/luma_stream.py", driver,
                          draw_at_random(), NULL};
    g_autofree char *stream = NULL;
    g_autoptr(GError) error = NULL;
    int status = 0;
    g_spawn_sync(NULL, (char **)argv, NULL, 0, NULL, NULL, &stream, NULL, &status, &error);
    g_assert_no_error(error);
    g_assert_cmpint(status, ==, 0);
    for (const char *line = stream; *line; line += 4)
        controller_write(&controller, *line == 'D',
                         g_ascii_xdigit_value(line[1]) * 16 + g_ascii_xdigit_value(line[2]));
    g_assert_cmpstr(referee_complaint(), ==, "");
}

/* Draws on a module of that part, which has the chip `actual`. */
static void draw_with_luma(const char *part_name, const char *actual, const char *driver)
{
    load_part(part_name);
    start_chip(actual, part_controller(&part)->name);
    run_luma(driver);
}

/* luma.oled sends some of the SSD1306's commands to chips that lack them. The model ignores those
 * without complaint only while it is a substitute. */
static void draw_on_template_with_luma(const char *chip, const char *driver)
{
    g_autofree char *name = g_strconcat("TEMPLATE-", chip, NULL);
    load_part(name);
    start_chip(chip, "SSD1306");
    run_luma(driver);
    controller.identity.sold_as = controller.identity.actual;
}

static int count_wrong_pixels(bool upside_down, bool mirrored)
{
    const Wiring wiring = wiring_of(&part);
    int wrong = 0;
    for (int32_t row = 0; row < part.height; row++) {
        const uint8_t *drawn = levels[upside_down ? part.height - 1 - row : row];
        float duties[PART_MAX_WIDTH];
        wiring_read(&wiring, &controller, row, duties);
        for (int32_t col = 0; col < part.width; col++) {
            const uint8_t level = drawn[mirrored ? part.width - 1 - col : col];
            if (fabsf(duties[col] - picture_light(level)) > 0.01F)
                wrong++;
        }
    }
    return wrong;
}

#define send_commands(...)                                                                         \
    send_bytes((const uint8_t[]){__VA_ARGS__}, sizeof((const uint8_t[]){__VA_ARGS__}))

static void send_bytes(const uint8_t *bytes, size_t count)
{
    for (size_t i = 0; i < count; i++)
        controller_write(&controller, false, bytes[i]);
}

static void test_ssd1306_shows_the_picture_on_each_size_of_glass(void)
{
    static const char *const names[] = {"QG-2864KSWEG01", "QG-2832TLBFG02", "GDOA0069W"};
    for (size_t i = 0; i < G_N_ELEMENTS(names); i++) {
        draw_with_luma(names[i], "SSD1306", "ssd1306");
        /* Some releases of luma.oled put narrow glass in the middle of the RAM. */
        part.first_column = controller.first_column;
        g_assert_cmpint(count_wrong_pixels(false, false), ==, 0);
    }
}

/* This glass is upright with A0 C0, and luma.oled sends A1 C8. */
static void test_glass_that_is_bonded_the_other_way_shows_a_half_turn(void)
{
    draw_with_luma("OED096-12864YB101-H30", "SSD1306", "ssd1306");
    g_assert_cmpint(count_wrong_pixels(true, true), ==, 0);
    g_assert_cmpint(count_wrong_pixels(false, false), >, 3000);
}

/* This glass is upright with A0 04, and luma.oled sends A0 14. */
static void test_sp8110_shows_the_picture_of_the_ssd1322_driver(void)
{
    draw_with_luma("VGM256064A1B01", "SP8110", "ssd1322");
    g_assert_cmpint(count_wrong_pixels(true, false), ==, 0);
}

static void test_wrong_com_setting_interleaves_the_halves(void)
{
    draw_with_luma("QG-2864KSWEG01", "SSD1306", "ssd1306");
    const Wiring wiring = wiring_of(&part);
    send_commands(0xDA, 0x02);
    for (int32_t row = 0; row < 64; row++)
        g_assert_cmpint(controller_row_on(&controller, wiring.com[row]), ==,
                        row / 2 + row % 2 * 32);
}

static void test_substituted_sh1106_shows_the_picture_of_its_own_driver(void)
{
    draw_with_luma("QG-2864KSWEG01", "SH1106", "sh1106");
    g_assert_cmpint(count_wrong_pixels(false, false), ==, 0);
}

static void test_substituted_sh1106_garbles_the_picture_of_the_ssd1306_driver(void)
{
    draw_with_luma("QG-2864KSWEG01", "SH1106", "ssd1306");
    g_assert_cmpint(count_wrong_pixels(false, false), >, 3000);
}

static void test_sh1106_template_shows_the_picture(void)
{
    draw_on_template_with_luma("SH1106", "sh1106");
    g_assert_cmpint(count_wrong_pixels(false, false), ==, 0);
}

static void test_sh1106_refuses_an_addressing_mode(void)
{
    start_chip("SH1106", "SH1106");
    send_commands(0x20, 0x02);
    g_assert_cmpstr(referee_complaint(), ==, "an SH1106 command that is forbidden or not modelled");
}

static void test_sh1106_pump_is_on_after_a_reset(void)
{
    start_chip("SH1106", "SH1106");
    g_assert_true(controller.pump);
    send_commands(0xAD, 0x8A);
    g_assert_false(controller.pump);
}

static void test_sh1106_refuses_a_pump_command_while_lit(void)
{
    start_chip("SH1106", "SH1106");
    send_commands(0xAF, 0xAD, 0x8B);
    g_assert_cmpstr(referee_complaint(), ==, "the SH1106's pump switched while its display is on");
}

static void test_ssd1309_template_shows_the_picture(void)
{
    draw_on_template_with_luma("SSD1309", "ssd1309");
    g_assert_cmpint(count_wrong_pixels(false, false), ==, 0);
}

static void test_ssd1309_refuses_a_pump_command(void)
{
    start_chip("SSD1309", "SSD1309");
    send_commands(0x8D, 0x14);
    g_assert_cmpstr(referee_complaint(), ==,
                    "an SSD1309 command that is forbidden or not modelled");
}

static void test_ssd1309_obeys_only_the_unlock_while_locked(void)
{
    start_chip("SSD1309", "SSD1309");
    send_commands(0xFD, 0x16, 0xAF);
    controller_write(&controller, true, 0xFF);
    g_assert_false(controller.on);
    g_assert_cmpint(controller.ram[0][0], ==, 0);
    send_commands(0xFD, 0x12, 0xAF);
    g_assert_true(controller.on);
}

static void test_ssd1315_template_shows_the_picture_of_the_ssd1306_driver(void)
{
    draw_with_luma("TEMPLATE-SSD1315", "SSD1315", "ssd1306");
    g_assert_cmpint(count_wrong_pixels(false, false), ==, 0);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/controller/ssd1306-shows-the-picture-on-each-size-of-glass",
                    test_ssd1306_shows_the_picture_on_each_size_of_glass);
    g_test_add_func("/controller/glass-that-is-bonded-the-other-way-shows-a-half-turn",
                    test_glass_that_is_bonded_the_other_way_shows_a_half_turn);
    g_test_add_func("/controller/sp8110-shows-the-picture-of-the-ssd1322-driver",
                    test_sp8110_shows_the_picture_of_the_ssd1322_driver);
    g_test_add_func("/controller/wrong-com-setting-interleaves-the-halves",
                    test_wrong_com_setting_interleaves_the_halves);
    g_test_add_func("/controller/substituted-sh1106-shows-the-picture-of-its-own-driver",
                    test_substituted_sh1106_shows_the_picture_of_its_own_driver);
    g_test_add_func("/controller/substituted-sh1106-garbles-the-picture-of-the-ssd1306-driver",
                    test_substituted_sh1106_garbles_the_picture_of_the_ssd1306_driver);
    g_test_add_func("/controller/sh1106-template-shows-the-picture",
                    test_sh1106_template_shows_the_picture);
    g_test_add_func("/controller/sh1106-refuses-an-addressing-mode",
                    test_sh1106_refuses_an_addressing_mode);
    g_test_add_func("/controller/sh1106-pump-is-on-after-a-reset",
                    test_sh1106_pump_is_on_after_a_reset);
    g_test_add_func("/controller/sh1106-refuses-a-pump-command-while-lit",
                    test_sh1106_refuses_a_pump_command_while_lit);
    g_test_add_func("/controller/ssd1309-template-shows-the-picture",
                    test_ssd1309_template_shows_the_picture);
    g_test_add_func("/controller/ssd1309-refuses-a-pump-command",
                    test_ssd1309_refuses_a_pump_command);
    g_test_add_func("/controller/ssd1309-obeys-only-the-unlock-while-locked",
                    test_ssd1309_obeys_only_the_unlock_while_locked);
    g_test_add_func("/controller/ssd1315-template-shows-the-picture-of-the-ssd1306-driver",
                    test_ssd1315_template_shows_the_picture_of_the_ssd1306_driver);
    return g_test_run();
}

/* The rules of bus timing and of the reset. Each timing case breaks one rule by one nanosecond. */
#include "fixture-fw/core/board.h"
#include "fixture-fw/sim/module/pins.h"
#include "fixture-fw/sim/referee.h"

#include <glib.h>

enum {
    CS = LINE_CS,
    DC = LINE_DC,
    RW = LINE_RW,
    E = LINE_E,
    /* These are the straps of an SSD1306. */
    SPI4 = 0,
    I2C = 2,
    I8080 = 6,
    READ = 0x80, /* This is no line. It means that the data lines are read. */
};

typedef struct {
    uint32_t after_ns;
    uint8_t control, data;
} Edge;

typedef struct {
    const char *name;
    const char *complaint;
    uint8_t straps;
    Edge edges[6]; /* The first is the idle state. */
} TimingCase;

static const TimingCase cases[] = {
    {"spi-at-its-limits",
     "",
     SPI4,
     {{1, CS, 0}, {20, 0, 2}, {20, 0, 3}, {20, 0, 0}, {80, 0, 1}, {15, CS, 1}}},
    {"spi-cycle",
     "bus cycle too short",
     SPI4,
     {{1, CS, 0}, {20, 0, 2}, {20, 0, 3}, {20, 0, 0}, {79, 0, 1}}},
    {"spi-clock-high",
     "clock pause too short",
     SPI4,
     {{1, CS, 0}, {20, 0, 2}, {20, 0, 3}, {19, 0, 2}}},
    {"spi-clock-low",
     "clock pulse too short",
     SPI4,
     {{1, CS, 0}, {20, 0, 0}, {20, 0, 1}, {90, 0, 0}, {19, 0, 1}}},
    {"spi-data-set-up",
     "data set-up too short",
     SPI4,
     {{1, CS, 0}, {20, 0, 0}, {20, 0, 2}, {14, 0, 3}}},
    {"spi-data-hold",
     "data hold too short",
     SPI4,
     {{1, CS, 0}, {20, 0, 2}, {20, 0, 3}, {14, 0, 1}}},
    {"spi-select-set-up",
     "CS# or D/C# set-up too short",
     SPI4,
     {{1, CS, 0}, {20, 0, 0}, {19, 0, 1}}},
    {"spi-select-hold",
     "CS# or D/C# hold too short",
     SPI4,
     {{1, CS, 0}, {20, 0, 0}, {20, 0, 1}, {14, DC, 1}}},
    {"i2c-at-its-limits",
     "",
     I2C,
     {{1, 0, 3}, {600, 0, 1}, {600, 0, 0}, {300, 0, 2}, {1000, 0, 3}}},
    {"i2c-start-hold", "I2C START hold too short", I2C, {{1, 0, 3}, {600, 0, 1}, {599, 0, 0}}},
    {"i2c-data-hold",
     "I2C data hold too short",
     I2C,
     {{1, 0, 3}, {600, 0, 1}, {600, 0, 0}, {299, 0, 2}}},
    {"i2c-stop-set-up",
     "I2C START or STOP set-up too short",
     I2C,
     {{1, 0, 3}, {600, 0, 1}, {600, 0, 0}, {1300, 0, 1}, {599, 0, 3}}},
    {"i2c-idle",
     "I2C idle time too short",
     I2C,
     {{1, 0, 3}, {600, 0, 1}, {600, 0, 3}, {1299, 0, 1}}},
    {"8080-at-its-limits",
     "",
     I8080,
     {{1, DC | RW | E, 0},
      {10, DC | RW, 0},
      {140, READ, 0},
      {10, DC | RW | E, 0},
      {150, DC | RW, 0}}},
    {"8080-access-time",
     "data read before the access time",
     I8080,
     {{1, DC | RW | E, 0}, {10, DC | RW, 0}, {139, READ, 0}}},
    {"8080-read-cycle",
     "read cycle too short",
     I8080,
     {{1, DC | RW | E, 0}, {10, DC | RW, 0}, {150, DC | RW | E, 0}, {149, DC | RW, 0}}},
    {"8080-select-set-up",
     "CS# or D/C# set-up too short",
     I8080,
     {{1, RW | E, 0}, {100, DC | RW | E, 0}, {9, DC | E, 0}}},
    {"unknown-command",
     "an SSD1306 command that is forbidden or not modelled",
     I8080,
     {{1, RW | E, 0}, {10, E, 0xFF}, {60, RW | E, 0xFF}}},
    {"invalid-straps", "the straps select no bus", 7, {{1, CS, 0}}},
};

static Controller controller;

static void power_on(const char *name)
{
    const ControllerModel *model = model_find(name);
    controller_init(&controller, (ControllerIdentity){.actual = model, .sold_as = model});
    referee_reset();
    pins_power_on(&controller, 0x3C, 0);
}

static void test_timing(const void *data)
{
    const TimingCase *timing = data;
    const Edge *edges = timing->edges;
    uint64_t now_ns = 1000000;
    power_on("SSD1306");
    pins_set(now_ns / 4, timing->straps, edges->control, edges->data);
    pins_set(now_ns / 2, timing->straps, edges->control | LINE_RES, edges->data);
    for (size_t i = 0; i < G_N_ELEMENTS(timing->edges) && edges[i].after_ns; i++) {
        now_ns += edges[i].after_ns;
        if (edges[i].control == READ)
            pins_read(now_ns);
        else
            pins_set(now_ns, timing->straps, edges[i].control | LINE_RES, edges[i].data);
    }
    g_assert_cmpstr(referee_complaint(), ==, timing->complaint);
}

static void test_command_before_the_reset_is_a_breach(void)
{
    power_on("SSD1306");
    pins_set(1000, I8080, LINE_RES | RW | E, 0xAE);
    pins_set(2000, I8080, LINE_RES | E, 0xAE);
    pins_set(3000, I8080, LINE_RES | RW | E, 0xAE);
    g_assert_cmpstr(referee_complaint(), ==, "a command before the reset pulse");
}

static void test_sp8110_needs_1_ms_before_its_reset(void)
{
    power_on("SP8110");
    pins_set(999999, SPI4, CS, 0);
    g_assert_cmpstr(referee_complaint(), ==, "RES# within 1 ms of VCI");
}

static void test_sh1106_needs_a_reset_of_10_us(void)
{
    power_on("SH1106");
    pins_set(1000, SPI4, CS, 0);
    pins_set(10999, SPI4, CS | LINE_RES, 0);
    g_assert_cmpstr(referee_complaint(), ==, "RES# low too briefly");
}

static void test_ssd1315_needs_20_ms_before_its_reset(void)
{
    power_on("SSD1315");
    pins_set(19999999, SPI4, CS, 0);
    g_assert_cmpstr(referee_complaint(), ==, "RES# within 20 ms of VDD");
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/pins/command-before-the-reset-is-a-breach",
                    test_command_before_the_reset_is_a_breach);
    g_test_add_func("/pins/sp8110-needs-1-ms-before-its-reset",
                    test_sp8110_needs_1_ms_before_its_reset);
    g_test_add_func("/pins/sh1106-needs-a-reset-of-10-us", test_sh1106_needs_a_reset_of_10_us);
    g_test_add_func("/pins/ssd1315-needs-20-ms-before-its-reset",
                    test_ssd1315_needs_20_ms_before_its_reset);
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *path = g_strconcat("/pins/timing/", cases[i].name, NULL);
        g_test_add_data_func(path, &cases[i], test_timing);
    }
    return g_test_run();
}

/* Each timing rule, broken by one nanosecond. */
#include "fixture-fw/core/board.h"
#include "fixture-fw/sim/module/pins.h"
#include "fixture-fw/sim/referee.h"

#include <glib.h>

enum {
    CS = LINE_CS,
    DC = LINE_DC,
    RW = LINE_RW,
    E = LINE_E,
    SPI4 = 0, /* straps */
    I2C = 2,
    I8080 = 6,
    READ = 0x80, /* not a line: the data lines are read */
};

typedef struct {
    uint32_t after_ns;
    uint8_t control, data;
} Edge;

static const struct {
    const char *complaint;
    uint8_t straps;
    Edge edges[6]; /* the first is the idle state */
} cases[] = {
    {"", SPI4, {{1, CS, 0}, {20, 0, 2}, {20, 0, 3}, {20, 0, 0}, {80, 0, 1}, {15, CS, 1}}},
    {"bus cycle too short", SPI4, {{1, CS, 0}, {20, 0, 2}, {20, 0, 3}, {20, 0, 0}, {79, 0, 1}}},
    {"clock pause too short", SPI4, {{1, CS, 0}, {20, 0, 2}, {20, 0, 3}, {19, 0, 2}}},
    {"clock pulse too short", SPI4, {{1, CS, 0}, {20, 0, 0}, {20, 0, 1}, {90, 0, 0}, {19, 0, 1}}},
    {"data set-up too short", SPI4, {{1, CS, 0}, {20, 0, 0}, {20, 0, 2}, {14, 0, 3}}},
    {"data hold too short", SPI4, {{1, CS, 0}, {20, 0, 2}, {20, 0, 3}, {14, 0, 1}}},
    {"CS# or D/C# set-up too short", SPI4, {{1, CS, 0}, {20, 0, 0}, {19, 0, 1}}},
    {"CS# or D/C# hold too short", SPI4, {{1, CS, 0}, {20, 0, 0}, {20, 0, 1}, {14, DC, 1}}},
    {"", I2C, {{1, 0, 3}, {600, 0, 1}, {600, 0, 0}, {300, 0, 2}, {1000, 0, 3}}},
    {"I2C START hold too short", I2C, {{1, 0, 3}, {600, 0, 1}, {599, 0, 0}}},
    {"I2C data hold too short", I2C, {{1, 0, 3}, {600, 0, 1}, {600, 0, 0}, {299, 0, 2}}},
    {"I2C START or STOP set-up too short",
     I2C,
     {{1, 0, 3}, {600, 0, 1}, {600, 0, 0}, {1300, 0, 1}, {599, 0, 3}}},
    {"I2C idle time too short", I2C, {{1, 0, 3}, {600, 0, 1}, {600, 0, 3}, {1299, 0, 1}}},
    {"",
     I8080,
     {{1, DC | RW | E, 0},
      {10, DC | RW, 0},
      {140, READ, 0},
      {10, DC | RW | E, 0},
      {150, DC | RW, 0}}},
    {"data read before the access time",
     I8080,
     {{1, DC | RW | E, 0}, {10, DC | RW, 0}, {139, READ, 0}}},
    {"read cycle too short",
     I8080,
     {{1, DC | RW | E, 0}, {10, DC | RW, 0}, {150, DC | RW | E, 0}, {149, DC | RW, 0}}},
    {"CS# or D/C# set-up too short",
     I8080,
     {{1, RW | E, 0}, {100, DC | RW | E, 0}, {9, DC | E, 0}}},
    {"an SSD1306 command that is forbidden or not modelled",
     I8080,
     {{1, RW | E, 0}, {10, E, 0xFF}, {60, RW | E, 0xFF}}},
    {"the straps select no bus", 7, {{1, CS, 0}}},
};

static Controller controller;

static void test_timing(void)
{
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        const Edge *edges = cases[i].edges;
        uint64_t now_ns = 1000000;
        referee_reset();
        pins_power_on(&controller, 0x3C, 0);
        pins_set(now_ns / 4, cases[i].straps, edges->control, edges->data);
        pins_set(now_ns / 2, cases[i].straps, edges->control | LINE_RES, edges->data);
        for (size_t k = 0; k < G_N_ELEMENTS(cases[i].edges) && edges[k].after_ns; k++) {
            now_ns += edges[k].after_ns;
            if (edges[k].control == READ)
                pins_read(now_ns);
            else
                pins_set(now_ns, cases[i].straps, edges[k].control | LINE_RES, edges[k].data);
        }
        g_assert_cmpstr(referee_complaint(), ==, cases[i].complaint);
    }
}

static void test_reset(void)
{
    referee_reset();
    pins_power_on(&controller, 0x3C, 0);
    pins_set(1000, I8080, LINE_RES | RW | E, 0xAE);
    pins_set(2000, I8080, LINE_RES | E, 0xAE);
    pins_set(3000, I8080, LINE_RES | RW | E, 0xAE);
    g_assert_cmpstr(referee_complaint(), ==, "a command before the reset pulse");
    referee_reset();
    controller.grey = true;
    pins_power_on(&controller, 0, 0);
    pins_set(999999, SPI4, CS, 0);
    g_assert_cmpstr(referee_complaint(), ==, "RES# within 1 ms of VCI");
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/pins/timing", test_timing);
    g_test_add_func("/pins/reset", test_reset);
    return g_test_run();
}

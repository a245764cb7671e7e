#include "config/src/chamber_makes.h"

static const WatlowMap f4_registers = {
    .loop_1 = {.reading = 100,
               .set_point = 300,
               .min_set_point = 602,
               .max_set_point = 603,
               .decimals = 606},
    .loop_2 = {.reading = 104,
               .set_point = 319,
               .min_set_point = 612,
               .max_set_point = 613,
               .decimals = 616},
    .off = 0,
    .on = 1,
    .units = {.address = 901, .celsius = 1, .fahrenheit = 0},
    .events = {2000, 2010, 2020, 2030, 2040, 2050, 2060, 2070},
    /* The active states are running and holding. */
    .profile = {.state = 200, .active_states = {2, 3}, .action = 1217, .terminate = 1},
};

/* This is the F4T's data map 1. */
static const WatlowMap f4t_registers = {
    .uses_floats = true,
    .loop_1 = {.set_point = 2782,
               .min_set_point = 2774,
               .max_set_point = 2776,
               .mode = 2730,
               .live_set_points = {2810}},
    .loop_2 = {.set_point = 2942, .min_set_point = 2934, .max_set_point = 2936, .mode = 2890},
    .cascade = {.set_point = 4042,
                .min_set_point = 4034,
                .max_set_point = 4036,
                .mode = 4010,
                .live_set_points = {4188, 4190}},
    .automatic = 10,
    .off = 62,
    .on = 63,
    .units = {.address = 6730, .celsius = 15, .fahrenheit = 30},
    .events = {16594, 16596, 16598, 16600, 16822, 16824, 16826, 16828},
    /* The active states are running, paused and waiting for a timed start. */
    .profile = {.state = 16568,
                .active_states = {149, 146, 1783},
                .action = 16566,
                .terminate = 148},
    .keys = {.state = 6844, .action = 6850, .stride = 20, .up = 1456, .down = 1457},
    .outputs = {.first = 33718, .module_stride = 240, .output_stride = 40},
};

const ChamberMake chamber_makes[CHAMBER_KINDS] = {
    [CHAMBER_MANUAL] = {.name = "manual",
                        .title = "a manual chamber",
                        .driver = CHAMBER_DRIVER_MANUAL,
                        .connection = CHAMBER_NOT_CONNECTED},
    [CHAMBER_F4] = {.name = "f4",
                    .title = "an F4",
                    .driver = CHAMBER_DRIVER_WATLOW,
                    .connection = CHAMBER_MODBUS_RTU,
                    .defaults = {.baud = 9600},
                    .watlow = &f4_registers},
    [CHAMBER_F4T] = {.name = "f4t",
                     .title = "an F4T",
                     .driver = CHAMBER_DRIVER_WATLOW,
                     .connection = CHAMBER_MODBUS_TCP,
                     .features = CHAMBER_HAS_KEYS | CHAMBER_HAS_CASCADE | CHAMBER_HAS_RUN_OUTPUT,
                     .defaults = {.temperature_register = 27586, .humidity_register = 28906},
                     .watlow = &f4t_registers},
};

const ChamberMake *chamber_make(ChamberKind kind)
{
    return &chamber_makes[kind == CHAMBER_UNSET ? CHAMBER_MANUAL : kind];
}

#include "fixture-fw/core/controllers/drivers.h"

#include "fixture-fw/protocol/controllers.h"

extern const ControllerDriver ssd1306_driver;
extern const ControllerDriver sp8110_driver;
extern const ControllerDriver sh1106_driver;
extern const ControllerDriver ssd1309_driver;

// clang-format off
static const ControllerDriver *const drivers[WIRE_CONTROLLERS] = {
    [WIRE_SSD1306] = &ssd1306_driver,
    [WIRE_SP8110] = &sp8110_driver,
    [WIRE_SH1106] = &sh1106_driver,
    [WIRE_SSD1309] = &ssd1309_driver,
    [WIRE_SSD1315] = &ssd1306_driver, /* It differs only in what its row says. */
};
// clang-format on

const ControllerDriver *driver_for(const Setup *setup)
{
    return drivers[setup->controller];
}

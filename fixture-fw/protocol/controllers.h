/* The display controllers that oledqc can drive. The part file reader, the station and the firmware
 * all take their facts from this one table.
 *
 * To add a controller, give it a number in WireController and a row in controllers.c. Then name its
 * driver in core/controllers/drivers.c, and write its model for the virtual bench. The model does
 * not use this table, so that the bench can find a mistake in it. */
#ifndef FIXTURE_FW_PROTOCOL_CONTROLLERS_H
#define FIXTURE_FW_PROTOCOL_CONTROLLERS_H

#include "fixture-fw/protocol/messages.h"

/* These numbers travel in MSG_SETUP, so they never change. Firmware refuses a number that it does
 * not know. */
typedef enum {
    WIRE_SSD1306 = 0,
    WIRE_SP8110 = 1,
    WIRE_SH1106 = 2,
    WIRE_SSD1309 = 3,
    WIRE_SSD1315 = 4,
    WIRE_CONTROLLERS
} WireController;

/* How a controller stores the picture. A picture travels to it one line at a time. */
typedef enum {
    /* A line is a page of 8 rows. Each byte is one column of it, with the top row in bit 0. */
    LAYOUT_PAGES,
    /* A line is one row. Each byte holds two pixels of 16 grey levels, and one column address
     * covers GREY_PIXELS_PER_ADDRESS pixels. */
    LAYOUT_GREY_ROWS,
} RamLayout;

#define PAGE_ROWS 8
#define GREY_PIXELS_PER_BYTE 2
#define GREY_PIXELS_PER_ADDRESS 4

/* What a controller needs on one bus. */
typedef struct {
    uint8_t straps;   /* The levels of BS0 to BS2 that select the bus, as bits 0 to 2. */
    uint16_t byte_ns; /* The shortest legal time for one byte, or 0 if the chip lacks this bus. */
} ControllerBus;

/* The command that switches the charge pump. It takes one argument. */
typedef struct {
    uint8_t command; /* It is 0 for a controller that has no pump. */
    uint8_t on_mask; /* This bit of the argument enables the pump. */
    uint8_t off_argument;
    uint8_t reset_argument; /* This argument is in force after a reset. */
} ChargePump;

/* The most arguments that any command of a paged controller takes. */
#define CONTROLLER_MAX_ARGUMENTS 7

typedef struct {
    const char *name; /* Part files use this name. It never changes. */
    RamLayout layout;
    uint16_t ram_columns; /* The width of the RAM in pixels. */
    uint8_t ram_rows;
    ControllerBus buses[WIRE_BUSES];
    bool reads_ram_over_i2c; /* Its datasheet promises that RAM can be read back over I2C. */
    /* Below this VDD, the fixture's SPI and parallel buses are too fast for it. */
    uint16_t min_fast_bus_mv;
    uint16_t absolute_max_mv[WIRE_RAILS];
    uint8_t contrast_command;
    ChargePump pump;
    /* A command's arguments are sent with D/C# high. Otherwise they are sent like commands. */
    bool arguments_are_data;
    /* AuditEntry N is a string of the commands that take N arguments, or NULL. Every other command
     * takes none. It is needed only where arguments are sent like commands. */
    const char *commands_by_arguments[CONTROLLER_MAX_ARGUMENTS + 1];
} ControllerInfo;

extern const ControllerInfo controller_table[WIRE_CONTROLLERS];

/* Returns whether the controller has that bus. */
bool controller_has_bus(const ControllerInfo *controller, WireBus bus);

/* Returns whether the controller has a charge pump. */
bool controller_has_pump(const ControllerInfo *controller);

/* Returns whether glass that is `width` pixels wide, with its left edge at the column address
 * `first_column`, lies within the RAM, and whether one line of it fits into a message. */
bool controller_fits_width(const ControllerInfo *controller, uint16_t first_column, uint16_t width);

/* Returns the argument of the pump's command that is in force after an initialisation. `init` has
 * the form of Setup.init. The result means nothing for a controller without a pump. */
uint8_t controller_pump_argument(const ControllerInfo *controller, const uint8_t *init,
                                 uint8_t init_length);

/* Returns whether an initialisation leaves the charge pump enabled. `init` has the form of
 * Setup.init. */
bool controller_runs_pump(const ControllerInfo *controller, const uint8_t *init,
                          uint8_t init_length);

/* Returns the row of the setup's controller, which must be a WireController. setup_decode() checks
 * that. */
const ControllerInfo *setup_controller(const Setup *setup);

#endif

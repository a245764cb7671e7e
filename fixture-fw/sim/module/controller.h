/* A simulated display controller. It takes bytes, and says what its SEG and COM pins drive. All
 * that differs between controllers is in models/. */
#ifndef FIXTURE_FW_SIM_MODULE_CONTROLLER_H
#define FIXTURE_FW_SIM_MODULE_CONTROLLER_H

#include "fixture-fw/sim/module/models/model.h"

#define GREY_LEVELS 16
#define MAX_COMMONS 128
#define MAX_SEGMENTS 480

typedef enum {
    SHOW_RAM,
    SHOW_ALL_ON,
    SHOW_ALL_OFF
} Show;

/* How the address moves after each byte. */
typedef enum {
    STEP_ALONG,  /* The column moves first, and then the line. */
    STEP_DOWN,   /* The line moves first, and then the column. */
    STEP_IN_PAGE /* Only the column moves. */
} Stepping;

/* What a chip sends when its RAM is read over I2C. Most datasheets leave that open. */
typedef enum {
    I2C_READ_AS_MODEL, /* It sends the RAM if its model says so, and otherwise its status. */
    I2C_READ_RAM,
    I2C_READ_STATUS,
    I2C_READ_ONES,      /* It leaves SDA high. */
    I2C_READ_LAST_BYTE, /* It repeats the last byte that it was sent. */
    I2C_READ_NACK,      /* It does not acknowledge its address. */
    I2C_READ_KINDS
} I2cRead;

/* A zeroed RamFaults has no fault. */
typedef struct {
    bool has_stuck_bit, stuck_high;
    int32_t stuck_row, stuck_segment;
    uint8_t dead_line_bits, dead_column_bits; /* These bits of the address are stuck at 0. */
} RamFaults;

/* Which chip a module has. A reset does not change this. */
typedef struct {
    const ControllerModel *actual;
    /* The firmware drives the chip as this one, so the referee applies this one's rules. */
    const ControllerModel *sold_as;
    I2cRead i2c_read;
    /* At the end of a page, the column returns to the one that was set last, and not to 0. The
     * datasheets can be read either way. */
    bool wraps_to_page_start;
    /* A faulty pin changes what the chip receives, so the referee does not blame the firmware for
     * it. The referee still watches the supplies, and the lines on the fixture's side. */
    bool hears_garbage;
    RamFaults ram_faults;
} ControllerIdentity;

struct Controller {
    ControllerIdentity identity;
    const ControllerModel *model; /* It is the same as identity.actual. */
    uint32_t changes;             /* It grows whenever the picture may have changed. */
    bool on, pump, locked, inverse;
    bool dummy_read;    /* The next read gives no data. */
    bool read_disabled; /* The chip needs a command before its RAM can be read. */
    bool mirror, nibbles_in_order, scan_reversed, com_split, com_swapped;
    Show show;
    Stepping stepping;
    const CommandModel *pending; /* The command that waits for its arguments, or NULL. */
    uint8_t command, arguments[16], argument_count;
    uint8_t last_byte;
    /* A line is a page of 8 rows, or one row on a grey controller. Columns count bytes. */
    uint8_t column, line, first_column, last_column, first_line, last_line;
    uint8_t page_start; /* The column that was set last. */
    uint8_t rows, start_line, offset, contrast;
    uint8_t master;              /* It scales the current by (master + 1) / 16. */
    uint8_t pulses[GREY_LEVELS]; /* The pulse width of each grey level. */
    /* It holds a level from 0 to 15 for each row and SEG pin. It must stay the last field. */
    uint8_t ram[MAX_COMMONS][MAX_SEGMENTS];
};

/* Makes `controller` a chip of that identity that has just been reset, with a RAM of zeros. */
void controller_init(Controller *controller, ControllerIdentity identity);

/* Sets every register to its value after a reset. It leaves the RAM as it is. */
void controller_reset(Controller *controller);

/* Returns whether the chip is another one than the module was sold with. */
bool controller_is_substitute(const Controller *controller);

/* Takes one byte from the bus. `is_data` is the level of D/C#. */
void controller_write(Controller *controller, bool is_data, uint8_t byte);

/* Returns the next byte of the RAM, or the status byte unless `is_data` is set. The first read of
 * the RAM after any write is a dummy read, and returns a meaningless byte. */
uint8_t controller_read(Controller *controller, bool is_data);

/* Returns the next byte that the chip sends in a read over I2C. `is_data` is the D/C# bit of the
 * last control byte. */
uint8_t controller_read_i2c(Controller *controller, bool is_data);

/* Returns the SEG pin that shows the pixel with that number in a row of the RAM. */
int32_t controller_segment(const Controller *controller, int32_t pixel);

/* Returns the row of the RAM that a COM pin shows, or -1 if that pin is not scanned. */
int32_t controller_row_on(const Controller *controller, int32_t com);

/* Fills in, for each level, the share of a row's time for which a pixel of that level is driven. */
void controller_duties(const Controller *controller, float duties[GREY_LEVELS]);

/* Returns the segment current, as a share of the most that the chip can give. */
double controller_drive(const Controller *controller);

/* Writes a byte to the RAM, and moves the address on. It is for the models. */
void controller_write_ram(Controller *controller, uint8_t byte);

/* Tells the referee of a breach in what the chip has received, unless `holds` is set or the chip
 * hears garbage. */
void controller_require(const Controller *controller, bool holds, const char *breach);

/* Tells the referee that the chip was sent a command which it lacks. It is for the models. A
 * substitute makes no complaint, because the firmware cannot know that it is one. */
void controller_reject_command(const Controller *controller);

#endif

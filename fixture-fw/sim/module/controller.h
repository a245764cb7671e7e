/* The SSD1306, the SH1106 and the SP8110 (as an SSD1322): from bytes to what each pin drives. */
#ifndef FIXTURE_FW_SIM_MODULE_CONTROLLER_H
#define FIXTURE_FW_SIM_MODULE_CONTROLLER_H

#include <stdbool.h>
#include <stdint.h>

typedef enum {
    SHOW_RAM,
    SHOW_ALL_ON,
    SHOW_ALL_OFF
} Show;

typedef enum {
    STEP_ALONG, /* the column, then the line */
    STEP_DOWN,  /* the line, then the column */
    STEP_IN_PAGE
} Stepping;

typedef struct {
    bool grey, sh1106; /* which chip; neither for the SSD1306 */
    uint32_t changes;  /* counts the bytes that it has taken */
    bool on, pump, locked, inverse, dummy_read;
    bool mirror, nibbles_in_order, scan_reversed, com_split, com_swapped;
    Show show;
    Stepping stepping;
    uint8_t command, arguments[16], argument_count, arguments_due;
    /* A line is a page of 8 rows, or a row on the SP8110, whose columns count bytes here. */
    uint8_t column, line, first_column, last_column, first_line, last_line;
    uint8_t rows, start_line, offset, contrast, master, pulses[16];
    uint8_t ram[128][480]; /* a level from 0 to 15, by row and SEG pin */
} Controller;

/* Leaves the RAM as it is. */
void controller_reset(Controller *controller);
void controller_write(Controller *controller, bool is_data, uint8_t byte);
uint8_t controller_read(Controller *controller);

/* The SEG pin of the `pixel`th column of RAM. */
int32_t controller_segment(const Controller *controller, int32_t pixel);
/* The RAM row that a COM pin shows, or -1 when it is not scanned. */
int32_t controller_row_on(const Controller *controller, int32_t com);
/* The share of a row's time for which a pixel of each level is driven. */
void controller_duties(const Controller *controller, float duties[16]);
/* The segment current, as a share of the most that the chip can give. */
double controller_drive(const Controller *controller);

/* The command sets, for controller.c. */
void ssd1306_command(Controller *controller, uint8_t byte);
void sp8110_command(Controller *controller, uint8_t byte);
void sp8110_argument(Controller *controller, uint8_t byte);

#endif

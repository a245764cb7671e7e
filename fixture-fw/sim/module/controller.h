/* The SSD1306's and SP8110's commands and RAM, as far as they decide the supply currents. */
#ifndef FIXTURE_FW_SIM_MODULE_CONTROLLER_H
#define FIXTURE_FW_SIM_MODULE_CONTROLLER_H

#include <stdbool.h>
#include <stdint.h>

typedef struct {
    bool grey; /* the SP8110 */
    bool on, pump, dummy_read;
    uint8_t command, arguments[16], argument_count, arguments_due;
    uint8_t column, line, first_column, last_column, first_line, last_line;
    uint8_t ram[128][240];
} Controller;

void controller_reset(Controller *controller);
void controller_write(Controller *controller, bool is_data, uint8_t byte);
uint8_t controller_read(Controller *controller);
/* How much of the glass is lit, from 0 to 1. */
double controller_lit_share(const Controller *controller, int first_column, int width, int height);

#endif

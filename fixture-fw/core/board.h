/* What a board gives the portable core, beside the analog side in analog/board.h. */
#ifndef FIXTURE_FW_CORE_BOARD_H
#define FIXTURE_FW_CORE_BOARD_H

#include <stdbool.h>
#include <stdint.h>

/* The module's control lines. */
enum {
    LINE_CS = 0x01,
    LINE_RES = 0x02,
    LINE_DC = 0x04,
    LINE_RW = 0x08,
    LINE_E = 0x10,
    LINE_ALL = 0x1F,
};

/* Each call of the three pin functions lasts at least this long. The bus drivers count on it. */
#define BOARD_PIN_NS 125

/* Lines outside `driven` float. */
void board_control(uint8_t levels, uint8_t driven);
void board_data(uint8_t levels, uint8_t driven);
uint8_t board_data_read(void);

/* Sets the BS0-BS2 straps (bits 0 to 2). They follow the logic supply, so they are dead with it. */
void board_straps(uint8_t straps);

void board_wait_1us(void);
uint32_t board_millis(void);
void board_watchdog_feed(void);
/* True when the watchdog caused this start. */
bool board_watchdog_fired(void);

/* False when no byte from the host is waiting. */
bool board_receive(uint8_t *byte);
void board_send(const uint8_t *bytes, uint16_t count);

#endif

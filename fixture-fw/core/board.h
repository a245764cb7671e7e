/* What a board gives the portable core: its pins, its clock, its EEPROM and its serial line. Each
 * folder in fixture-fw/boards implements these functions. None of them can fail. */
#ifndef FIXTURE_FW_CORE_BOARD_H
#define FIXTURE_FW_CORE_BOARD_H

#include <stdbool.h>
#include <stdint.h>

/* The module's control lines, which are the bits of PORT_CONTROL. */
enum {
    LINE_CS = 0x01,
    LINE_RES = 0x02,
    LINE_DC = 0x04,
    LINE_RW = 0x08,
    LINE_E = 0x10,
    LINE_ALL = 0x1F,
};

/* The fixture's 8-bit ports. docs/hardware.md has the wiring. */
typedef enum {
    PORT_DATA,    /* The module's D0 to D7. */
    PORT_CONTROL, /* The LINE_* bits. */
    PORT_METERS,  /* The instruments' SCL and SDA, and the METERS_ALERT() inputs. */
    PORT_SWITCH,  /* The SWITCH_* bits. */
    PORT_AUX,     /* The AUX_* bits. */
    PORT_SELECT,  /* On a rack, it selects the socket that the signal lines reach. */
    PORT_ALERTS,  /* On a rack, a socket's bit is low while it is over a trip current. */
    PORTS
} Port;

/* On a rack, these two ports have one supply switch for each socket. */
#define PORT_PANELS PORT_SWITCH
#define PORT_LOGICS PORT_AUX
#define SELECT_SHIFT 3
#define SELECT_ENABLE 0x40U
#define SELECT_PINS 0x78U

/* I2C is on these bits of PORT_METERS, and of PORT_DATA, where they are D0 and D1. */
#define PIN_SCL 0x01
#define PIN_SDA 0x02
/* It is low while the rail is over its trip current. */
#define METERS_ALERT(rail) (0x04U << (rail))
#define SWITCH_OUTPUT(rail) (0x01U << (rail)) /* It connects the rail to the socket. */
#define SWITCH_BYPASS(rail) (0x08U << (rail)) /* It shorts the fine shunt. */
#define SWITCH_LINES 0x40U                    /* It enables the level shifters. */
#define AUX_SENSE(rail) (0x01U << (rail)) /* It connects the fine monitor's VBUS to the socket. */
#define AUX_STRAPS_SHIFT 3                /* The module's bus-select pins start at this bit. */
#define AUX_STRAPS 0x38U                  /* They are BS0 to BS2. */
#define AUX_TEST_LOADS 0x40U /* It loads each rail with a known resistor, ahead of its output. */

/* The test fixture has no socket to select, so those pins switch a bleeder onto each
 * rail instead. */
#define PORT_BLEEDERS PORT_SELECT
#define BLEEDER(rail) (0x08U << (rail))
#define BLEEDERS_ALL 0x38U

/* The I2C addresses of the test fixture's two INA228s on each rail. The sensors have 44 to 47. */
#define MONITOR_COARSE(rail) (0x40 + (rail))
#define MONITOR_FINE(rail) (0x48 + (rail))

/* Each call of board_write() or board_read() lasts at least this long. The bus drivers rely
 * on it. */
#define BOARD_PIN_NS 125

/* The buses' inner loops are fast enough only if the port is known at compile time. */
#define BOARD_INLINE inline __attribute__((always_inline))

/* Drives the pins in `driven` to `levels`. The port's other pins float. */
void board_write(Port port, uint8_t levels, uint8_t driven);

/* Returns the levels on a port's pins. */
uint8_t board_read(Port port);

/* Holds or releases the tick. The board calls fixture_tick() from an interrupt every millisecond,
 * except while it is held. Holds do not nest. */
void board_hold_tick(bool held);

/* Sleeps until the next interrupt, which is the next tick at the latest. */
void board_idle(void);

/* Waits for at least 1 us. */
void board_wait_1us(void);

/* Waits for at least half of BOARD_PIN_NS. */
void board_pause(void);

/* Returns the milliseconds since the firmware started. The count wraps after 49 days. */
uint32_t board_millis(void);

/* Restarts the watchdog's period. The board restarts the firmware if this is not called for
 * 0.8 s. */
void board_watchdog_feed(void);

/* Returns whether the watchdog caused this start of the firmware. */
bool board_watchdog_fired(void);

/* Returns one byte of the EEPROM. A byte that has never been written is FF. */
uint8_t board_eeprom_read(uint16_t address);

/* Writes one byte of the EEPROM, which takes up to 4 ms. */
void board_eeprom_write(uint16_t address, uint8_t byte);

/* Takes the next byte from the host. Returns false at once if none is waiting. */
bool board_receive(uint8_t *byte);

/* Sends bytes to the host, and returns when the last one has gone to the UART. */
void board_send(const uint8_t *bytes, uint16_t count);

#endif

/* Implements board.h on the Arduino Mega 2560 at 16 MHz, and holds the main loop. */
#include "fixture-fw/core/board.h"

#include "fixture-fw/core/fixture.h"
#include "fixture-fw/protocol/messages.h"

#include <avr/eeprom.h>
#include <avr/interrupt.h>
#include <avr/io.h>
#include <avr/sleep.h>
#include <util/atomic.h>
#include <util/delay_basic.h>

#define CLOCK_HZ 16000000UL

/* The registers of a port follow each other in this order. */
typedef struct {
    uint8_t pin, ddr, port;
} PortRegisters;

enum {
    /* The watchdog's 1,024 ms may be a tenth short, and the restart must come before it. */
    RESTART_AFTER_MS = 800,
    MS_PER_COUNT = 4, /* With this the count fits in one byte, which is written atomically. */
    RESTARTED_MARK = 0xA5,
    /* The USB bridge holds 128 bytes, and the host may fetch as few as 64 of them a millisecond. So
     * each later byte of a reply is followed by a pause. */
    BRIDGE_BYTES = 128,
    BRIDGE_PAUSE_US = 25,
};

static volatile uint32_t clock_ms;
/* The bytes from the host wait in a ring, whose indices wrap by themselves. */
static volatile uint8_t received[256], received_in, received_out;
static volatile uint8_t unfed_counts;
static bool watchdog_fired;

/* `port` is a constant in the buses' inner loops, so the compiler removes the switch there. */
static BOARD_INLINE volatile PortRegisters *registers_of(Port port)
{
    switch (port) {
    case PORT_DATA:
        return (volatile PortRegisters *)&PINA;
    case PORT_CONTROL:
        return (volatile PortRegisters *)&PINC;
    case PORT_METERS:
        return (volatile PortRegisters *)&PINL;
    case PORT_SWITCH:
        return (volatile PortRegisters *)&PINK;
    case PORT_AUX:
        return (volatile PortRegisters *)&PINF;
    case PORT_SELECT:
        return (volatile PortRegisters *)&PINH;
    case PORT_ALERTS:
    default:
        return (volatile PortRegisters *)&PINB;
    }
}

static void float_pins(void)
{
    for (int8_t port = PORTS - 1; port >= 0; port--)
        board_write((Port)port, 0, 0);
}

/* Starts the firmware afresh without a reset, because a reset would go through the bootloader.
 * Today's bootloader clears MCUSR, and so hides the cause. The bootloader of 2011 leaves the
 * watchdog running, and so loops until the power is cut. The hardware watchdog is left to catch a
 * hang with interrupts off. GPIOR0 carries the cause, because only a real reset clears it. */
static void restart(void)
{
    float_pins();
    board_watchdog_feed();
    GPIOR0 = RESTARTED_MARK;
    __asm__ volatile("jmp 0");
}

ISR(TIMER0_COMPA_vect)
{
    clock_ms++;
    fixture_tick();
    if ((uint8_t)clock_ms % MS_PER_COUNT == 0 && ++unfed_counts == RESTART_AFTER_MS / MS_PER_COUNT)
        restart();
}

ISR(USART0_RX_vect)
{
    received[received_in] = UDR0;
    if ((uint8_t)(received_in + 1) != received_out)
        received_in++;
}

BOARD_INLINE void board_write(Port port, uint8_t levels, uint8_t driven)
{
    registers_of(port)->port = levels & driven;
    registers_of(port)->ddr = driven;
}

BOARD_INLINE uint8_t board_read(Port port)
{
    board_pause();
    return registers_of(port)->pin;
}

void board_hold_tick(bool held)
{
    if (held)
        cli();
    else
        sei();
}

void board_idle(void)
{
    sleep_mode();
}

BOARD_INLINE void board_wait_1us(void)
{
    _delay_loop_1(5);
    board_pause(); /* This is the 16th cycle. */
}

BOARD_INLINE void board_pause(void)
{
    __asm__ volatile("nop");
}

uint32_t board_millis(void)
{
    uint32_t now = 0;
    ATOMIC_BLOCK(ATOMIC_RESTORESTATE)
    {
        now = clock_ms;
    }
    return now;
}

void board_watchdog_feed(void)
{
    __asm__ volatile("wdr");
    unfed_counts = 0;
}

bool board_watchdog_fired(void)
{
    return watchdog_fired;
}

uint8_t board_eeprom_read(uint16_t address)
{
    return eeprom_read_byte((const uint8_t *)address);
}

void board_eeprom_write(uint16_t address, uint8_t byte)
{
    eeprom_update_byte((uint8_t *)address, byte);
}

bool board_receive(uint8_t *byte)
{
    if (received_out == received_in)
        return false;
    *byte = received[received_out];
    received_out++;
    return true;
}

void board_send(const uint8_t *bytes, uint16_t count)
{
    for (uint16_t i = 0; i < count; i++) {
        loop_until_bit_is_set(UCSR0A, UDRE0);
        UDR0 = bytes[i];
        for (uint8_t us = 0; i >= BRIDGE_BYTES && us < BRIDGE_PAUSE_US; us++)
            board_wait_1us();
    }
}

/* avr/wdt.h would do this, but clang-tidy cannot parse it. The period is 1 s. */
static void start_watchdog(void)
{
    WDTCSR = _BV(WDCE) | _BV(WDE);
    WDTCSR = _BV(WDE) | _BV(WDP2) | _BV(WDP1);
}

static void start_uart(void)
{
    UCSR0A = _BV(U2X0);
    UBRR0 = CLOCK_HZ / 8 / PROTOCOL_BAUD - 1;
    UCSR0B = _BV(RXEN0) | _BV(TXEN0) | _BV(RXCIE0);
}

/* Timer 0 counts a 64th of the clock, and interrupts once a millisecond. */
static void start_tick(void)
{
    TCCR0A = _BV(WGM01);
    TCCR0B = _BV(CS01) | _BV(CS00);
    OCR0A = CLOCK_HZ / 64 / 1000 - 1;
    TIMSK0 = _BV(OCIE0A);
}

int main(void)
{
    watchdog_fired = (MCUSR & _BV(WDRF)) || GPIOR0 == RESTARTED_MARK;
    MCUSR = GPIOR0 = 0;
    /* A bootloader that has timed out still drives its LED, which is on an alert line of a rack. */
    float_pins();
    start_watchdog();
    start_uart();
    start_tick();
    fixture_start();
    for (;;) {
        fixture_poll();
        if (received_out == received_in)
            board_idle();
    }
}

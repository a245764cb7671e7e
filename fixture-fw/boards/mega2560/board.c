/* The Arduino Mega 2560 at 16 MHz. */
#include "fixture-fw/core/board.h"

#include "fixture-fw/core/fixture.h"
#include "fixture-fw/protocol/messages.h"

#include <avr/eeprom.h>
#include <avr/interrupt.h>
#include <avr/io.h>
#include <avr/sleep.h>
#include <util/atomic.h>
#include <util/delay_basic.h>

/* DDRx and PORTx follow each PINx. */
#define PINS(port)                                                                                 \
    ((port) == PORT_DATA      ? &PINA                                                              \
     : (port) == PORT_CONTROL ? &PINC                                                              \
     : (port) == PORT_METERS  ? &PINL                                                              \
     : (port) == PORT_SWITCH  ? &PINK                                                              \
     : (port) == PORT_AUX     ? &PINF                                                              \
     : (port) == PORT_SELECT  ? &PINH                                                              \
                              : &PINB)

static volatile uint32_t clock_ms;
static volatile uint8_t received[256], received_in, received_out;
static uint8_t reset_flags;

ISR(TIMER0_COMPA_vect)
{
    clock_ms++;
    fixture_tick();
}

ISR(USART0_RX_vect)
{
    received[received_in] = UDR0;
    if ((uint8_t)(received_in + 1) != received_out)
        received_in++;
}

BOARD_INLINE void board_write(Port port, uint8_t levels, uint8_t driven)
{
    PINS(port)[2] = levels & driven;
    PINS(port)[1] = driven;
}

BOARD_INLINE uint8_t board_read(Port port)
{
    board_pause();
    return PINS(port)[0];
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
    board_pause(); /* the 16th cycle */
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
}

bool board_watchdog_fired(void)
{
    return (reset_flags & _BV(WDRF)) != 0;
}

uint8_t board_recall(uint16_t address)
{
    return eeprom_read_byte((const uint8_t *)address);
}

void board_remember(uint16_t address, uint8_t byte)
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
    }
}

int main(void)
{
    reset_flags = MCUSR;
    MCUSR = 0;
    /* A 1 s watchdog. avr/wdt.h would do this, but clang-tidy cannot parse it. */
    WDTCSR = _BV(WDCE) | _BV(WDE);
    WDTCSR = _BV(WDE) | _BV(WDP2) | _BV(WDP1);
    UCSR0A = _BV(U2X0);
    UBRR0 = 16000000UL / 8 / PROTOCOL_BAUD - 1;
    UCSR0B = _BV(RXEN0) | _BV(TXEN0) | _BV(RXCIE0);
    TCCR0A = _BV(WGM01);
    TCCR0B = _BV(CS01) | _BV(CS00);
    OCR0A = 249;
    TIMSK0 = _BV(OCIE0A);
    fixture_start();
    for (;;) {
        fixture_poll();
        if (received_out == received_in)
            board_idle();
    }
}

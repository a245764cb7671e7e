/* Implements board.h on the host, for the virtual bench. Time passes only in the firmware's pin
 * accesses and waits. */
#include "fixture-fw/core/fixture.h"
#include "fixture-fw/sim/bench.h"

#define TICK_NS UINT64_C(1000000)

static uint64_t now_ns, started_ns, next_tick_ns = TICK_NS;
static bool tick_held;
static GQueue received = G_QUEUE_INIT;
static GByteArray *sending;
static uint8_t
    eeprom[4096]; /* Its bytes are inverted, so that it starts as FF like a new EEPROM. */

static void advance_clock(uint64_t ns)
{
    now_ns += ns;
    if (now_ns >= next_tick_ns && !tick_held) {
        next_tick_ns += TICK_NS;
        fixture_tick();
    }
}

void board_write(Port port, uint8_t levels, uint8_t driven)
{
    bench_write(now_ns, port, levels, driven);
    advance_clock(BOARD_PIN_NS);
}

uint8_t board_read(Port port)
{
    advance_clock(BOARD_PIN_NS);
    return bench_read(now_ns, port);
}

void board_hold_tick(bool held)
{
    tick_held = held;
}

void board_idle(void)
{
    advance_clock(next_tick_ns > now_ns ? next_tick_ns - now_ns : 0);
}

void board_wait_1us(void)
{
    advance_clock(1000);
}

void board_pause(void)
{
    advance_clock(BOARD_PIN_NS / 2 + 1);
}

uint32_t board_millis(void)
{
    return (uint32_t)((now_ns - started_ns) / TICK_NS);
}

/* This board has no watchdog. Only the shipped image has one. */
void board_watchdog_feed(void)
{
}

bool board_watchdog_fired(void)
{
    return false;
}

uint8_t board_eeprom_read(uint16_t address)
{
    return ~eeprom[address];
}

void board_eeprom_write(uint16_t address, uint8_t byte)
{
    eeprom[address] = ~byte;
}

bool board_receive(uint8_t *byte)
{
    if (received.length == 0)
        return false;
    *byte = (uint8_t)GPOINTER_TO_UINT(g_queue_pop_head(&received));
    return true;
}

void board_send(const uint8_t *bytes, uint16_t count)
{
    g_byte_array_append(sending, bytes, count);
}

static void receive(uint8_t byte)
{
    g_queue_push_tail(&received, GUINT_TO_POINTER(byte));
}

static void run(GByteArray *sent)
{
    sending = sent;
    fixture_poll();
    board_idle();
}

static void skip(uint64_t ns)
{
    now_ns += ns;
    next_tick_ns = now_ns / TICK_NS * TICK_NS;
}

static uint64_t read_clock(void)
{
    return now_ns;
}

static void reset(void)
{
    bench_float(now_ns);
    g_queue_clear(&received);
    skip(TICK_NS);
    started_ns = next_tick_ns;
    fixture_start();
}

Processor native_start(void)
{
    fixture_start();
    return (Processor){
        .receive = receive, .run = run, .skip = skip, .now_ns = read_clock, .reset = reset};
}

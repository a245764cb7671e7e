#include "fixture-fw/core/i2c.h"

/* This is D2. On the 30-pin tails, D1 is only the controller's SDA input, and the controller
 * answers on D2. */
#define PIN_SDA_OUTPUT 0x04
#define UNUSED_DATA_PINS 0xF8
#define ADDRESS_READ 0x01

static uint8_t sda = PIN_SDA; /* The level that was last set. It is high between transfers. */
static bool meters_fast;

/* The slow bus adds these times to each wait of 1 us. A line may take 1.4 us to be seen as high. */
enum {
    SLOW_LOW_US = 4,
    SLOW_HIGH_US = 6,
};

void i2c_set_meters_fast(bool fast)
{
    meters_fast = fast;
}

static BOARD_INLINE bool is_slow(Port port)
{
    return port == PORT_METERS && !meters_fast;
}

static BOARD_INLINE void wait_if(bool slow, uint8_t us)
{
    for (; slow && us > 0; us--)
        board_wait_1us();
}

/* Releases the lines in `high`, and pulls the other one low. The module's unused D3 to D7 are held
 * low. */
static BOARD_INLINE void drive_lines(Port port, uint8_t high)
{
    board_write(port, 0, (port == PORT_DATA ? UNUSED_DATA_PINS : 0) | ((PIN_SCL | PIN_SDA) ^ high));
}

/* A module pulls SDA low on D1 or on D2, depending on its tail. The other pin stays pulled up. */
static BOARD_INLINE bool sda_is_high(Port port)
{
    const uint8_t pins = port == PORT_DATA ? PIN_SDA | PIN_SDA_OUTPUT : PIN_SDA;
    return (board_read(port) & pins) == pins;
}

static void set_lines(Port port, uint8_t high)
{
    sda = high & PIN_SDA;
    drive_lines(port, high);
}

void i2c_idle(Port port)
{
    set_lines(port, PIN_SCL | PIN_SDA);
    board_wait_1us();
    board_wait_1us();
    wait_if(is_slow(port), SLOW_HIGH_US);
}

/* Gives one clock of 2.5 us or more, from SCL high to SCL high. The repeated write makes up the low
 * time. */
static BOARD_INLINE void pulse(Port port, bool slow, uint8_t sda_before, uint8_t sda_after)
{
    drive_lines(port, sda_before);
    board_wait_1us();
    drive_lines(port, sda_after);
    drive_lines(port, sda_after);
    wait_if(slow, SLOW_LOW_US);
    drive_lines(port, sda_after | PIN_SCL);
    board_wait_1us();
    wait_if(slow, SLOW_HIGH_US);
}

/* Sends one bit, and returns the level that SDA then has. */
static bool clock_bit(Port port, bool high)
{
    const uint8_t before = sda;
    sda = high ? PIN_SDA : 0;
    pulse(port, is_slow(port), before, sda);
    return sda_is_high(port);
}

static BOARD_INLINE bool shift_out(Port port, bool slow, uint8_t byte)
{
    uint8_t level = sda;
    for (uint8_t bit = 0; bit < 8; bit++, byte <<= 1) {
        const uint8_t before = level;
        level = byte & 0x80 ? PIN_SDA : 0;
        pulse(port, slow, before, level);
    }
    pulse(port, slow, level, PIN_SDA);
    sda = PIN_SDA;
    return !sda_is_high(port);
}

/* Returns whether the byte was acknowledged. Each call of shift_out() has constant arguments, so
 * that the compiler makes a copy of the loop that is fast enough for that bus. */
static bool send_byte(Port port, uint8_t byte)
{
    if (port == PORT_DATA)
        return shift_out(PORT_DATA, false, byte);
    return meters_fast ? shift_out(PORT_METERS, false, byte) : shift_out(PORT_METERS, true, byte);
}

static BOARD_INLINE uint8_t shift_in(Port port, bool slow)
{
    uint8_t byte = 0;
    for (uint8_t bit = 0, before = sda; bit < 8; bit++, before = PIN_SDA) {
        pulse(port, slow, before, PIN_SDA);
        byte = (uint8_t)(byte * 2 + sda_is_high(port));
    }
    sda = PIN_SDA;
    return byte;
}

static uint8_t receive_byte(Port port)
{
    if (port == PORT_METERS && meters_fast)
        return shift_in(PORT_METERS, false);
    return shift_in(port, is_slow(port));
}

static Outcome stop(Port port, bool acknowledged)
{
    clock_bit(port, false);
    i2c_idle(port);
    return acknowledged ? OUTCOME_OK : OUTCOME_NO_ACK;
}

/* Sends a START. Returns false if SDA stays low. A chip that has lost count holds SDA low until it
 * has had the rest of its byte, so it gets up to nine clocks first. */
static bool start(Port port)
{
    bool released = sda_is_high(port);
    for (uint8_t clocks = 0; !released && clocks < 9; clocks++)
        released = clock_bit(port, true);
    if (released) {
        set_lines(port, PIN_SCL);
        board_wait_1us();
        wait_if(is_slow(port), SLOW_LOW_US);
    }
    return released;
}

Outcome i2c_send(Port port, uint8_t address, uint8_t first, const uint8_t *bytes, uint8_t count)
{
    if (!start(port))
        return OUTCOME_BUS_STUCK;
    bool acknowledged = send_byte(port, (uint8_t)(address << 1)) && send_byte(port, first);
    for (uint8_t i = 0; acknowledged && i < count; i++)
        acknowledged = send_byte(port, bytes[i]);
    return stop(port, acknowledged);
}

Outcome i2c_receive(Port port, uint8_t address, uint8_t *bytes, uint8_t count)
{
    if (!start(port))
        return OUTCOME_BUS_STUCK;
    const bool acknowledged = send_byte(port, (uint8_t)(address << 1 | ADDRESS_READ));
    for (uint8_t i = 0; acknowledged && i < count; i++) {
        bytes[i] = receive_byte(port);
        /* Every byte but the last is acknowledged. */
        clock_bit(port, i + 1 == count);
    }
    const Outcome outcome = stop(port, acknowledged);
    return sda_is_high(port) ? outcome : OUTCOME_BUS_STUCK;
}

bool i2c_read_register(Port port, uint8_t address, uint8_t reg, uint8_t *bytes, uint8_t count)
{
    return i2c_send(port, address, reg, bytes, 0) == OUTCOME_OK &&
           i2c_receive(port, address, bytes, count) == OUTCOME_OK;
}

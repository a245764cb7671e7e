/* The timing comes from counting calls to the ports, each of which lasts BOARD_PIN_NS or more.
 * Three calls, or two and a pause, make a cycle of 300 ns. A read strobe lasts three calls. */
#include "fixture-fw/core/display/bus.h"

#include "fixture-fw/core/board.h"
#include "fixture-fw/core/i2c.h"
#include "fixture-fw/core/timing.h"

#include <string.h>

enum {
    CLOCK = 0x01,         /* D0 */
    SERIAL_IN = 0x02,     /* D1 */
    SERIAL_DRIVEN = 0xFB, /* D2 stays open on SPI. */
    /* An I2C transfer starts with one of these control bytes. */
    I2C_COMMANDS_FOLLOW = 0x00,
    I2C_DATA_FOLLOWS = 0x40,
    /* The chance that a RAM holds this many bytes of FF at power-on is small enough to ignore. */
    LISTENING_STROBES = 8,
    /* A released line has risen by this time, through 10 k into 25 pF. */
    RISE_US = 2,
};

static WireBus open_bus;
static uint8_t address;
static uint8_t idle_lines;            /* The levels of the control lines between transfers. */
static uint8_t select_line = LINE_CS; /* A write pulls it low. It is 0 for none. */

static BOARD_INLINE void control(uint8_t levels)
{
    board_write(PORT_CONTROL, levels, LINE_ALL);
}

static Outcome i2c_write(bool is_data, const uint8_t *bytes, uint8_t count)
{
    const uint8_t control_byte = is_data ? I2C_DATA_FOLLOWS : I2C_COMMANDS_FOLLOW;
    return i2c_send(PORT_DATA, address, control_byte, bytes, count);
}

/* A control byte with nothing after it chooses between the RAM and the status for the next read. */
static bool i2c_read_ram(uint8_t *bytes, uint8_t count)
{
    uint8_t dummy_and_bytes[1 + BUS_MAX_TRY_READ];
    if (!i2c_read_register(PORT_DATA, address, I2C_DATA_FOLLOWS, dummy_and_bytes, 1 + count))
        return false;
    memcpy(bytes, dummy_and_bytes + 1, count);
    return true;
}

/* The clock is left high, and falls as the next bit is set up. */
static BOARD_INLINE void spi_bit(bool high)
{
    if (high) {
        board_write(PORT_DATA, SERIAL_IN, SERIAL_DRIVEN);
        board_write(PORT_DATA, SERIAL_IN | CLOCK, SERIAL_DRIVEN);
        board_pause();
    } else {
        board_write(PORT_DATA, 0, SERIAL_DRIVEN);
        board_write(PORT_DATA, CLOCK, SERIAL_DRIVEN);
        board_pause();
    }
}

static BOARD_INLINE void spi_nibble(uint8_t byte, uint8_t top)
{
    spi_bit(byte & top);
    spi_bit(byte & top >> 1);
    spi_bit(byte & top >> 2);
    spi_bit(byte & top >> 3);
}

static void spi_write(bool is_data, const uint8_t *bytes, uint8_t count)
{
    const uint8_t lines = idle_lines | (is_data && open_bus == WIRE_SPI4 ? LINE_DC : 0);
    control(lines & ~select_line);
    for (uint8_t i = 0; i < count; i++) {
        if (open_bus == WIRE_SPI3)
            spi_bit(is_data);
        const uint8_t byte = bytes[i];
        spi_nibble(byte, 0x80);
        spi_nibble(byte, 0x08);
    }
    board_write(PORT_DATA, 0, SERIAL_DRIVEN);
    control(lines);
}

/* The 8080 writes on a low pulse of R/W#. The 6800 writes on a high pulse of E, with R/W# low. */
static uint8_t write_strobe(void)
{
    return open_bus == WIRE_8080 ? LINE_RW : LINE_E;
}

static void parallel_write(bool is_data, const uint8_t *bytes, uint8_t count)
{
    const uint8_t lines = idle_lines | (is_data ? LINE_DC : 0);
    const uint8_t selected = lines & ~select_line;
    const uint8_t strobe = write_strobe();
    control(lines);
    control(selected);
    for (uint8_t i = 0; i < count; i++) {
        board_write(PORT_DATA, bytes[i], 0xFF);
        control(selected ^ strobe);
        control(selected);
    }
    control(lines);
}

static void choose_bus(WireBus bus, uint8_t i2c_address)
{
    open_bus = bus;
    address = i2c_address & 0x7F;
    /* On I2C, D/C# is the address's lowest bit, and CS# is tied low. */
    if (bus == WIRE_I2C)
        idle_lines = LINE_RES | ((address & 1) ? LINE_DC : 0);
    else
        idle_lines = LINE_RES | LINE_CS | (bus == WIRE_8080 ? LINE_RW | LINE_E : 0);
}

static void drive_idle_data(void)
{
    if (open_bus == WIRE_I2C)
        i2c_idle(PORT_DATA);
    else
        board_write(PORT_DATA, 0, bus_is_parallel() ? 0xFF : SERIAL_DRIVEN);
}

void bus_open(WireBus bus, uint8_t i2c_address)
{
    choose_bus(bus, i2c_address);
    drive_idle_data();
    control(idle_lines);
}

void bus_set_reset(bool held, uint16_t wait_us)
{
    idle_lines = held ? idle_lines & ~LINE_RES : idle_lines | LINE_RES;
    control(idle_lines);
    timing_wait_us(wait_us);
}

void bus_hold_reset(void)
{
    control(board_read(PORT_CONTROL) & ~LINE_RES);
    control((board_read(PORT_CONTROL) & ~LINE_RES) | LINE_CS);
    board_write(PORT_DATA, 0, 0);
}

/* Sets the control lines, and returns the data lines that are then low. */
static uint8_t listen(uint8_t lines)
{
    control(lines);
    timing_wait_us(RISE_US);
    return ~board_read(PORT_DATA);
}

/* Goes through the states of a write with the data lines released. */
static bool controller_drives_data(void)
{
    const uint8_t selected = (idle_lines & ~LINE_CS) | (bus_is_parallel() ? LINE_DC : 0);
    uint8_t low = listen(selected | (idle_lines & LINE_CS));
    low |= listen(selected);
    for (uint8_t i = 0; bus_is_parallel() && i < (uint8_t)LISTENING_STROBES; i++) {
        low |= listen(selected ^ write_strobe());
        low |= listen(selected);
    }
    control(selected | (idle_lines & LINE_CS));
    control(idle_lines);
    /* D2 is an output of the controller on the serial buses, and the fixture never drives it. */
    return low & (bus_is_parallel() ? 0xFF : SERIAL_DRIVEN);
}

bool bus_open_from_reset(WireBus bus, uint8_t i2c_address, uint16_t reset_us)
{
    choose_bus(bus, i2c_address);
    bus_set_reset(true, reset_us);
    bus_set_reset(false, reset_us);
    if (controller_drives_data())
        return false;
    drive_idle_data();
    return true;
}

void bus_set_selecting(bool selecting)
{
    select_line = selecting ? LINE_CS : 0;
}

void bus_release(void)
{
    board_write(PORT_CONTROL, 0, 0);
    board_write(PORT_DATA, 0, 0);
}

void bus_reset_pulse(uint16_t low_us)
{
    control(idle_lines & ~LINE_RES);
    for (uint16_t i = 0; i < low_us; i++)
        board_wait_1us();
    control(idle_lines);
    for (uint16_t i = 0; i < low_us; i++)
        board_wait_1us();
}

Outcome bus_write(BusContent content, const uint8_t *bytes, uint8_t count)
{
    const bool is_data = content == BUS_DATA;
    if (open_bus == WIRE_I2C)
        return i2c_write(is_data, bytes, count);
    if (bus_is_parallel())
        parallel_write(is_data, bytes, count);
    else
        spi_write(is_data, bytes, count);
    return OUTCOME_OK;
}

bool bus_is_parallel(void)
{
    return open_bus == WIRE_8080 || open_bus == WIRE_6800;
}

/* E/RD# pulses low on the 8080 and high on the 6800. */
static uint8_t read_cycle(uint8_t selected)
{
    control(selected ^ LINE_E);
    control(selected ^ LINE_E);
    control(selected ^ LINE_E);
    const uint8_t byte = board_read(PORT_DATA);
    control(selected);
    return byte;
}

void bus_read(uint8_t *bytes, uint8_t count)
{
    const uint8_t lines = idle_lines | LINE_DC | LINE_RW;
    const uint8_t selected = lines & ~LINE_CS;
    board_write(PORT_DATA, 0, 0);
    control(lines);
    control(selected);
    read_cycle(selected); /* The first read is a dummy. */
    for (uint8_t i = 0; i < count; i++)
        bytes[i] = read_cycle(selected);
    control(lines);
    control(idle_lines);
    board_write(PORT_DATA, 0, 0xFF);
}

bool bus_try_read(uint8_t *bytes, uint8_t count)
{
    if (open_bus == WIRE_I2C)
        return i2c_read_ram(bytes, count);
    if (!bus_is_parallel())
        return false;
    bus_read(bytes, count);
    return true;
}

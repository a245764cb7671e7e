#include "fixture-fw/sim/module/pins.h"

#include "fixture-fw/core/board.h"
#include "fixture-fw/protocol/messages.h"
#include "fixture-fw/sim/i2c_target.h"

#include <glib.h>

/* These minimum times are the same for every controller. */
enum {
    I2C_START_STOP_NS = 600, /* The set-up and hold of a START, and the set-up of a STOP. */
    I2C_IDLE_NS = 1300,
    I2C_DATA_HOLD_NS = 300,
    READ_CYCLE_NS = 300,
};

/* The bits of an I2C control byte. */
enum {
    CONTROL_ONE_BYTE = 0x80, /* Another control byte follows the next byte. */
    CONTROL_DATA = 0x40,
};

static struct Pins {
    Controller *controller;
    I2cTarget i2c;
    uint8_t address;
    uint8_t control, data; /* The levels at the last call of pins_set(). */
    uint8_t output;        /* The byte that the chip drives during a parallel read. */
    uint8_t sda_out;
    uint16_t shifted, bits; /* The part of an SPI word that has arrived, and its length. */
    bool clock, reading, was_reset;
    bool i2c_data, i2c_control_due, i2c_one_byte;
    uint32_t access_ns; /* The access time of the present read. */
    /* Each of these is the time at which something last happened. */
    uint64_t on_ns, reset_ns, rise_ns, fall_ns, data_ns, read_ns, select_ns, start_ns, stop_ns;
} sockets[RACK_SOCKETS], *pins = sockets;

static uint64_t now; /* The time of the present call of pins_set(), in ns. */

void pins_select_socket(uint8_t socket)
{
    pins = &sockets[socket];
}

static const ControllerModel *datasheet(void)
{
    return pins->controller->identity.sold_as;
}

static void require(bool holds, const char *breach)
{
    controller_require(pins->controller, holds, breach);
}

static void require_since(uint64_t since_ns, uint64_t minimum_ns, const char *complaint)
{
    require(now - since_ns >= minimum_ns, complaint);
}

static void require_wait(uint64_t since_ns, MinimumTime wait)
{
    require_since(since_ns, wait.ns, wait.complaint);
}

static void deliver(bool is_data, uint8_t byte)
{
    require(pins->was_reset, "a command before the reset pulse");
    require_wait(pins->on_ns, datasheet()->power.logic_to_command);
    controller_write(pins->controller, is_data, byte);
}

static bool acknowledges_address(uint8_t address, bool read)
{
    if (read && pins->controller->identity.i2c_read == I2C_READ_NACK)
        return false;
    return address == pins->address;
}

static bool i2c_write(uint8_t address, uint32_t index, uint8_t byte)
{
    if (index == 0) {
        pins->i2c_control_due = true;
        return acknowledges_address(address, byte & 1);
    }
    if (pins->i2c_control_due) {
        pins->i2c_control_due = false;
        pins->i2c_one_byte = byte & CONTROL_ONE_BYTE;
        pins->i2c_data = byte & CONTROL_DATA;
    } else {
        deliver(pins->i2c_data, byte);
        pins->i2c_control_due = pins->i2c_one_byte;
    }
    return true;
}

static uint8_t i2c_read(uint8_t address G_GNUC_UNUSED, uint32_t index G_GNUC_UNUSED)
{
    return controller_read_i2c(pins->controller, pins->i2c_data);
}

void pins_power_on(Controller *controller, uint8_t i2c_address, uint64_t now_ns)
{
    *pins = (struct Pins){.controller = controller,
                          .i2c = {.write = i2c_write, .read = i2c_read},
                          .address = i2c_address,
                          .control = LINE_ALL,
                          .data = 0xFF,
                          .sda_out = PIN_SDA,
                          .clock = true,
                          .on_ns = now_ns};
    controller_reset(controller);
}

void pins_set_sda_out(uint8_t pin)
{
    pins->sda_out = pin;
}

static void decode_reset(uint8_t control)
{
    const bool was_high = pins->control & LINE_RES;
    const bool is_high = control & LINE_RES;
    if (was_high && !is_high) {
        require_wait(pins->on_ns, datasheet()->power.logic_to_reset);
        pins->reset_ns = now;
        controller_reset(pins->controller);
    } else if (is_high && !was_high) {
        require_wait(pins->reset_ns, datasheet()->power.reset_low);
        pins->was_reset = true;
    }
}

/* Checks the timing of a clock whose rising edge latches the data. Returns whether it just rose. */
static bool follow_clock(const BusModel *timing, bool clock, bool data_changed)
{
    const bool rose = clock && !pins->clock;
    if (data_changed) {
        require_since(pins->rise_ns, timing->hold, "data hold too short");
        pins->data_ns = now;
    }
    if (rose) {
        require_since(pins->rise_ns, timing->cycle, "bus cycle too short");
        require_since(pins->fall_ns, timing->before, "clock pulse too short");
        require_since(pins->data_ns, timing->setup, "data set-up too short");
        pins->rise_ns = now;
    } else if (!clock && pins->clock) {
        require_since(pins->rise_ns, timing->after, "clock pause too short");
        pins->fall_ns = now;
    }
    pins->clock = clock;
    return rose;
}

static void check_start_or_stop(bool is_stop)
{
    require_since(pins->rise_ns, I2C_START_STOP_NS, "I2C START or STOP set-up too short");
    if (is_stop) {
        pins->stop_ns = now;
        return;
    }
    require_since(pins->stop_ns, I2C_IDLE_NS, "I2C idle time too short");
    pins->start_ns = now;
}

static void decode_i2c(const BusModel *timing, uint8_t data)
{
    const bool data_changed = (data ^ pins->data) & PIN_SDA;
    follow_clock(timing, data & PIN_SCL, data_changed);
    if (data_changed && pins->clock)
        check_start_or_stop(data & PIN_SDA);
    else if (data_changed)
        require_since(pins->fall_ns, I2C_DATA_HOLD_NS, "I2C data hold too short");
    if (!pins->clock)
        require_since(pins->start_ns, I2C_START_STOP_NS, "I2C START hold too short");
    i2c_target_pins(&pins->i2c, !(data & PIN_SCL), !(data & PIN_SDA));
}

static void check_select_setup(const BusModel *timing)
{
    require_since(pins->select_ns, timing->select_setup, "CS# or D/C# set-up too short");
}

/* With three wires, each word has nine bits, and the first one takes the place of D/C#. */
static void decode_spi(bool three_wire, const BusModel *timing, uint8_t control, uint8_t data)
{
    const bool rose = follow_clock(timing, data & PIN_SCL, (data ^ pins->data) & PIN_SDA);
    if (control & LINE_CS) {
        pins->bits = 0;
        return;
    }
    if (!rose)
        return;
    check_select_setup(timing);
    pins->shifted = (uint16_t)(pins->shifted << 1 | (data & PIN_SDA ? 1 : 0));
    if (++pins->bits < (three_wire ? 9 : 8))
        return;
    deliver(three_wire ? pins->shifted & 0x100 : control & LINE_DC, (uint8_t)pins->shifted);
    pins->bits = 0;
}

static bool is_writing(uint8_t control)
{
    return (control & (LINE_CS | LINE_RW | LINE_E)) == LINE_E;
}

/* On both buses, a write lasts while CS# and R/W# are low and E/RD# is high, and its end latches
 * the data. A read lasts while those three lines are in `read_state`. */
static void decode_parallel(uint8_t read_state, const BusModel *timing, uint8_t control,
                            uint8_t data)
{
    const uint8_t state = control & (LINE_CS | LINE_RW | LINE_E);
    const bool writing = is_writing(control);
    const bool read_starts = state == read_state && !pins->reading;
    if ((writing && pins->clock) || read_starts)
        check_select_setup(timing);
    if (follow_clock(timing, !writing, data != pins->data))
        deliver(control & LINE_DC, data);
    if (read_starts) {
        require_since(pins->read_ns, READ_CYCLE_NS, "read cycle too short");
        pins->read_ns = now;
        pins->access_ns = timing->access;
        pins->output = controller_read(pins->controller, control & LINE_DC);
    }
    pins->reading = state == read_state;
}

/* Returns the bus that the straps select, or WIRE_BUSES if they select none. */
static WireBus strapped_bus(uint8_t straps)
{
    const BusModel *buses = datasheet()->buses;
    for (int bus = 0; bus < WIRE_BUSES; bus++) {
        if (buses[bus].cycle > 0 && buses[bus].straps == (straps & 7))
            return bus;
    }
    return WIRE_BUSES;
}

static void decode_bus(WireBus bus, const BusModel *timing, uint8_t control, uint8_t data)
{
    switch (bus) {
    case WIRE_I2C:
        decode_i2c(timing, data);
        break;
    case WIRE_SPI4:
    case WIRE_SPI3:
        decode_spi(bus == WIRE_SPI3, timing, control, data);
        break;
    case WIRE_8080:
        decode_parallel(LINE_RW, timing, control, data);
        break;
    case WIRE_6800:
        decode_parallel(LINE_RW | LINE_E, timing, control, data);
        break;
    case WIRE_BUSES:
        break;
    }
}

/* A chip in reset ignores its bus and its straps, and drives nothing. It starts from the levels
 * that it finds when the reset ends. */
static void rest_in_reset(WireBus bus, uint8_t control, uint8_t data)
{
    const bool parallel = bus == WIRE_8080 || bus == WIRE_6800;
    pins->clock = parallel ? !is_writing(control) : data & PIN_SCL;
    pins->reading = pins->i2c.active = pins->i2c.holding = false;
    pins->i2c.scl_low = !(data & PIN_SCL);
    pins->i2c.sda_low = !(data & PIN_SDA);
    pins->bits = 0;
    pins->control = control;
    pins->data = data;
}

void pins_set(uint64_t now_ns, uint8_t straps, uint8_t control, uint8_t data)
{
    const WireBus bus = strapped_bus(straps);
    now = now_ns;
    decode_reset(control);
    if (!(control & pins->control & LINE_RES)) {
        rest_in_reset(bus, control, data);
        return;
    }
    require(bus != WIRE_BUSES, "the straps select no bus");
    if (bus == WIRE_BUSES) {
        pins->control = control;
        return;
    }
    const BusModel *timing = &datasheet()->buses[bus];
    const bool selection_changed = (control ^ pins->control) & (LINE_CS | LINE_DC);
    const bool was_selected = !(pins->control & LINE_CS);
    if (selection_changed)
        pins->select_ns = now;
    decode_bus(bus, timing, control, data);
    if (selection_changed && was_selected)
        require_since(pins->rise_ns, timing->select_hold, "CS# or D/C# hold too short");
    pins->control = control;
    pins->data = data;
}

bool pins_were_reset(void)
{
    return pins->was_reset;
}

void pins_get_drive(uint8_t *low, uint8_t *high)
{
    *high = pins->reading ? pins->output : 0;
    *low = pins->reading ? ~pins->output : 0;
    if (pins->i2c.holding)
        *low |= pins->sda_out;
}

uint8_t pins_read(uint64_t now_ns)
{
    if (!pins->reading)
        return pins->i2c.holding ? pins->data & ~pins->sda_out : pins->data;
    require(now_ns - pins->read_ns >= pins->access_ns, "data read before the access time");
    return pins->output;
}

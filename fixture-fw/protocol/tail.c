#include "fixture-fw/protocol/tail.h"

/* The size of both reports on the wire. */
#define REPORTS_BYTES (1 + 2 * TAIL_MAX_BRIDGES + 3 * 2 + 2 + 6)

PinSet tail_pins_of_bus(WireBus bus, uint8_t buses)
{
    const PinSet serial = PIN_SET(TAIL_RES) | PIN_SET(TAIL_D0) | PIN_SET(TAIL_D1);
    switch (bus) {
    case WIRE_I2C:
        return buses == 1U << WIRE_I2C ? serial : serial | PIN_SET(TAIL_D2);
    case WIRE_SPI3:
        return serial | PIN_SET(TAIL_CS);
    case WIRE_SPI4:
        return serial | PIN_SET(TAIL_CS) | PIN_SET(TAIL_DC);
    default:
        return (PinSet)~PIN_SET_STRAPS;
    }
}

PinSet tail_pins(const ControllerInfo *controller, uint8_t buses)
{
    PinSet pins = 0;
    PinSet straps = 0;
    for (uint8_t bus = 0; bus < (uint8_t)WIRE_BUSES; bus++) {
        straps |= (PinSet)((PinSet)controller->buses[bus].straps << TAIL_BS0);
        if (buses & 1U << bus)
            pins |= tail_pins_of_bus(bus, buses);
    }
    const bool several_buses = (buses & (buses - 1)) != 0;
    return several_buses ? pins | straps : pins;
}

uint8_t pin_set_count(PinSet pins)
{
    uint8_t count = 0;
    for (; pins; pins &= pins - 1)
        count++;
    return count;
}

bool pin_report_has_fault(const PinReport *report)
{
    return report->bridges[0] || report->grounded || report->open || report->suspects ||
           report->failed_buses;
}

void tail_reports_encode(const PinReport *pins, const MemoryReport *memory, Frame *frame)
{
    frame_put(frame, pins->checked, 1);
    for (uint8_t i = 0; i < TAIL_MAX_BRIDGES; i++)
        frame_put(frame, pins->bridges[i], 2);
    frame_put(frame, pins->grounded, 2);
    frame_put(frame, pins->open, 2);
    frame_put(frame, pins->suspects, 2);
    frame_put(frame, pins->working_buses, 1);
    frame_put(frame, pins->failed_buses, 1);
    frame_put(frame, memory->state, 1);
    frame_put(frame, memory->errors, 2);
    frame_put(frame, memory->line, 1);
    frame_put(frame, memory->byte, 1);
    frame_put(frame, memory->bits, 1);
}

bool tail_reports_decode(const Frame *reply, PinReport *pins, MemoryReport *memory)
{
    uint8_t at = PROTOCOL_REPLY_HEAD;
    if (reply->length < PROTOCOL_REPLY_HEAD + REPORTS_BYTES)
        return false;
    pins->checked = frame_get(reply, &at, 1) != 0;
    for (uint8_t i = 0; i < TAIL_MAX_BRIDGES; i++)
        pins->bridges[i] = (PinSet)frame_get(reply, &at, 2);
    pins->grounded = (PinSet)frame_get(reply, &at, 2);
    pins->open = (PinSet)frame_get(reply, &at, 2);
    pins->suspects = (PinSet)frame_get(reply, &at, 2);
    pins->working_buses = (uint8_t)frame_get(reply, &at, 1);
    pins->failed_buses = (uint8_t)frame_get(reply, &at, 1);
    memory->state = (uint8_t)frame_get(reply, &at, 1);
    memory->errors = (uint16_t)frame_get(reply, &at, 2);
    memory->line = (uint8_t)frame_get(reply, &at, 1);
    memory->byte = (uint8_t)frame_get(reply, &at, 1);
    memory->bits = (uint8_t)frame_get(reply, &at, 1);
    return memory->state <= MEMORY_TESTED;
}

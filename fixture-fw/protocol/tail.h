/* The signal pins on a module's tail, and what the fixture finds out about them and about the RAM
 * behind them. docs/protocol.md says how it does that. */
#ifndef FIXTURE_FW_PROTOCOL_TAIL_H
#define FIXTURE_FW_PROTOCOL_TAIL_H

#include "fixture-fw/protocol/controllers.h"

/* These numbers travel on the wire, so they never change. D0 to D7 have the numbers 0 to 7. */
typedef enum {
    TAIL_D0 = 0, /* On I2C it is SCL. */
    TAIL_D1 = 1, /* On I2C it is SDA. */
    TAIL_D2 = 2,
    TAIL_CS = 8,
    TAIL_RES = 9,
    TAIL_DC = 10,
    TAIL_WR = 11,
    TAIL_RD = 12,
    TAIL_BS0 = 13, /* BS1 and BS2 follow it. */
    TAIL_PINS = 16
} TailPin;

/* A set of pins has a bit for each TailPin. */
typedef uint16_t PinSet;

#define PIN_SET(pin) ((PinSet)(1U << (pin)))
#define PIN_SET_DATA ((PinSet)0x00FFU)
#define PIN_SET_STRAPS ((PinSet)0xE000U)

/* A PinReport tells this many separate bridges apart. Any further ones are merged into the last. */
#define TAIL_MAX_BRIDGES 3

typedef struct {
    bool checked;                     /* The other fields are 0 unless this is set. */
    PinSet bridges[TAIL_MAX_BRIDGES]; /* The pins of each set are joined to each other. */
    PinSet grounded;                  /* These pins are low although nothing drives them. */
    PinSet open;                      /* Each of these pins is open. */
    PinSet suspects;                  /* One or more of these pins are open. */
    /* These two have a bit for each WireBus. A bus that could not be tried is in neither. */
    uint8_t working_buses, failed_buses;
} PinReport;

typedef enum {
    MEMORY_NOT_TESTED = 0,
    MEMORY_UNREADABLE = 1, /* None of the module's buses can read its RAM. */
    MEMORY_TESTED = 2,
} MemoryState;

typedef struct {
    uint8_t state;   /* A MemoryState. */
    uint16_t errors; /* The number of bytes that were read back wrong. */
    /* These describe the first such byte: its line, its place in the line, and its wrong bits. */
    uint8_t line, byte, bits;
} MemoryReport;

/* Returns the pins that a bus needs, apart from the straps. `buses` has a bit for each WireBus that
 * the module has. It matters for I2C, whose SDA is split over D1 and D2 on a tail that has other
 * buses too. */
PinSet tail_pins_of_bus(WireBus bus, uint8_t buses);

/* Returns the signal pins of a module that has those buses. With more than one bus, they include
 * the controller's straps. */
PinSet tail_pins(const ControllerInfo *controller, uint8_t buses);

/* Returns the number of pins in a set. */
uint8_t pin_set_count(PinSet pins);

/* Returns whether the report shows a faulty pin, or a bus that does not work. */
bool pin_report_has_fault(const PinReport *report);

/* Appends both reports to the payload of a frame. They always fit into a reply. */
void tail_reports_encode(const PinReport *pins, const MemoryReport *memory, Frame *frame);

/* Reads both reports from a reply. Returns false if the reply is too short, or if it has a state
 * that is unknown. The reports are then not valid. */
bool tail_reports_decode(const Frame *reply, PinReport *pins, MemoryReport *memory);

#endif

/* The makes of climatic chamber that [chamber] kind in station.ini can name.
 *
 * To add a make, give it a name in ChamberKind and a row in chamber_makes.c. A make that no driver
 * fits also needs a name in ChamberDriverId, and a driver in station/devices/chamber/. */
#ifndef CONFIG_SRC_CHAMBER_MAKES_H
#define CONFIG_SRC_CHAMBER_MAKES_H

#include <stdbool.h>
#include <stdint.h>

/* A controller's events 1 to 8 are outputs. Events 9 to 12 are the keys on its panel. */
#define CHAMBER_FIRST_KEY 9
#define CHAMBER_LAST_KEY 12

typedef enum {
    CHAMBER_MANUAL,
    CHAMBER_F4,
    CHAMBER_F4T,
    CHAMBER_KINDS,
    /* station.ini names no kind. A real station then has a manual chamber, and a simulated one has
     * the bench's automatic chamber. */
    CHAMBER_UNSET = CHAMBER_KINDS,
} ChamberKind;

typedef enum {
    CHAMBER_DRIVER_MANUAL,
    CHAMBER_DRIVER_WATLOW,
    CHAMBER_DRIVERS
} ChamberDriverId;

typedef enum {
    CHAMBER_NOT_CONNECTED,
    CHAMBER_MODBUS_RTU, /* [chamber] address is a serial port. */
    CHAMBER_MODBUS_TCP, /* [chamber] address is a host or host:port. */
} ChamberConnection;

/* What a controller has beyond set points and event outputs. Each allows some keys of [chamber]. */
enum {
    CHAMBER_HAS_KEYS = 1U << 0,       /* event and humidity_event may be 9 to 12. */
    CHAMBER_HAS_CASCADE = 1U << 1,    /* cascade may be yes. */
    CHAMBER_HAS_RUN_OUTPUT = 1U << 2, /* run_module and run_output may be given. */
};

/* The holding registers of one control loop. A register that the controller lacks is 0. */
typedef struct {
    int32_t reading; /* If it is 0, the settings name the register. */
    int32_t set_point, min_set_point, max_set_point;
    int32_t decimals; /* It holds the number of decimal places in the loop's integer registers. */
    int32_t mode;
    /* These hold the set point in force. A cascade has one for the air and one for the product. */
    int32_t live_set_points[2];
} WatlowLoop;

/* The holding registers of a Watlow controller, and the values that they take. */
typedef struct {
    bool uses_floats; /* A number is a float in two registers, and not a scaled integer in one. */
    WatlowLoop loop_1, loop_2, cascade;
    int32_t automatic; /* The value of a loop's mode register while it controls. */
    int32_t off, on;   /* The values of an event, a key's state and the run output. */
    struct {
        int32_t address, celsius, fahrenheit;
    } units;
    int32_t events[CHAMBER_FIRST_KEY - 1];
    /* A profile is a program of the controller's own. `active_states` ends at the first 0. */
    struct {
        int32_t state, active_states[3], action, terminate;
    } profile;
    /* `state` and `action` are the first key's registers. Each later key's are `stride` higher. */
    struct {
        int32_t state, action, stride, up, down;
    } keys;
    struct {
        int32_t first, module_stride, output_stride;
    } outputs;
} WatlowMap;

typedef struct {
    const char *name;  /* station.ini uses this name. It never changes. */
    const char *title; /* Messages use this name, with its article. */
    ChamberDriverId driver;
    ChamberConnection connection;
    uint32_t features; /* These are CHAMBER_HAS_* bits. */
    /* These apply where station.ini leaves out the key of the same name. */
    struct {
        int32_t baud, temperature_register, humidity_register;
    } defaults;
    const WatlowMap *watlow; /* Only CHAMBER_DRIVER_WATLOW reads it. */
} ChamberMake;

extern const ChamberMake chamber_makes[CHAMBER_KINDS];

/* Returns the row of a kind, or the manual chamber's row for CHAMBER_UNSET. */
const ChamberMake *chamber_make(ChamberKind kind);

#endif

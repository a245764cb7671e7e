/* Reads the [rack] and [chamber] sections of station.ini, which describe the burn-in equipment. */
#ifndef CONFIG_SRC_EQUIPMENT_H
#define CONFIG_SRC_EQUIPMENT_H

#include "config/src/chamber_makes.h"
#include "config/src/wiring.h"

/* The limit applies to each site. */
#define RACK_MAX_FIXTURES 16

/* Where the sockets of a rack's fixture stand. */
typedef enum {
    SITE_CHAMBER,
    SITE_ROOM,
    SITES
} Site;

/* Whether the chamber's controller holds the temperature with a cascade loop. */
typedef enum {
    CASCADE_NO,
    CASCADE_YES,
    CASCADE_UNSET
} Cascade;

/* The name of each Site, followed by NULL. */
extern const char *const site_names[];

/* The [chamber] section. A key that is yes or no is held as 1 or 0. */
typedef struct {
    int32_t kind;        /* It is a ChamberKind. */
    const char *address; /* It is an interned serial port or host:port, or NULL. */
    int32_t baud;
    int32_t unit; /* The controller's Modbus address. */
    int32_t high_word_first;
    int32_t humidity; /* The chamber can control the humidity. */
    /* These events start the chamber and its humidifier. Each is 0 if there is none. */
    int32_t event, humidity_event;
    int32_t temperature_register, humidity_register;
    int32_t key_maintained; /* The start key holds its state, and is not a push button. */
    /* These name the output that is on while the chamber runs. Each is 0 if it is not given. */
    int32_t run_module, run_output;
    int32_t cascade; /* It is a Cascade. */
} ChamberSettings;

typedef struct {
    /* The serial numbers of the fixtures at each site, and how many there are. */
    uint32_t serials[SITES][RACK_MAX_FIXTURES], counts[SITES];
    const char *ports; /* An interned glob pattern for the serial ports to search. */
    double poll_s;     /* The time between two polls of a run. */
    double lease_s;    /* A fixture that is not polled for this long switches its sockets off. */
    double speed; /* The bench runs this many times faster than real time. It may be INFINITY. */
    ChamberSettings chamber;
    Wiring door; /* The chamber's door switch is this wiring's PIN_LID. */
} Equipment;

/* Returns the equipment of an empty station.ini. Defaults that depend on the make of the chamber
 * are left for equipment_finish(). */
Equipment equipment_defaults(void);

/* Reads one entry. `name` is the section and the key, such as "[rack] lease". Returns NULL on
 * success, or a message that says what is wrong, which the caller frees. */
char *equipment_take_entry(Equipment *equipment, const char *name, const char *value);

/* Completes the equipment after its last entry, and checks the entries against each other. The door
 * switch gets the GPIO chip of the station's `wiring`. Returns NULL on success, or a message that
 * says what is wrong, which the caller frees. */
char *equipment_finish(Equipment *equipment, const Wiring *wiring);

#endif

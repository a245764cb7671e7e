/* The [rack] and [chamber] sections of station.ini. See docs/burnin.md. */
#ifndef CONFIG_SRC_EQUIPMENT_H
#define CONFIG_SRC_EQUIPMENT_H

#include "config/src/wiring.h"

#define RACK_MAX_FIXTURES 16 /* in each of the two sites */
/* A controller's events 1 to 8 are outputs, and an F4T's 9 to 12 are the keys on its panel. */
#define CHAMBER_FIRST_KEY 9
#define CHAMBER_LAST_KEY 12

typedef enum {
    SITE_CHAMBER,
    SITE_ROOM,
    SITES
} Site;
/* Left open, it is manual, or with a simulated fixture the bench's. */
typedef enum {
    CHAMBER_MANUAL,
    CHAMBER_F4,
    CHAMBER_F4T,
    CHAMBER_UNSET
} ChamberKind;

/* Whether an F4T holds the temperature with a cascade loop. */
typedef enum {
    CASCADE_NO,
    CASCADE_YES,
    CASCADE_UNSET
} Cascade;

extern const char *const site_names[];

/* The strings are interned. */
typedef struct {
    int32_t kind;
    const char *address; /* a serial port, or host:port */
    int32_t baud, unit, high_word_first;
    int32_t humidity;                                /* it can hold one */
    int32_t event, humidity_event;                   /* the outputs that make it run, or 0 */
    int32_t temperature_register, humidity_register; /* an F4T's */
    int32_t key_maintained;         /* the start key holds its state, and is not a push button */
    int32_t run_module, run_output; /* an F4T's output that shows that it runs, or 0 if not given */
    int32_t cascade;                /* a Cascade */
} ChamberSettings;

typedef struct {
    uint32_t serials[SITES][RACK_MAX_FIXTURES], counts[SITES];
    const char *ports;
    double watch_s, lease_s;
    double speed; /* of the bench, against real time; INFINITY for its most */
    ChamberSettings chamber;
    Wiring door; /* as its PIN_LID */
} Equipment;

Equipment equipment_defaults(void);
/* Each returns NULL, or the cause of refusal as a new string. `name` is such as "[rack] lease". */
char *equipment_take_entry(Equipment *equipment, const char *name, const char *value);
/* Once all entries are in. The door shares the chip of the station's own `wiring`. */
char *equipment_finish(Equipment *equipment, const Wiring *wiring);

#endif

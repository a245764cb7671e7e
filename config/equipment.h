/* The [rack] and [chamber] sections of station.ini. See docs/burnin.md. */
#ifndef CONFIG_EQUIPMENT_H
#define CONFIG_EQUIPMENT_H

#include "config/wiring.h"

#define RACK_MAX_FIXTURES 16 /* in each of the two sites */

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

extern const char *const site_names[];

/* The strings are interned. */
typedef struct {
    int32_t kind;
    const char *address; /* a serial port, or host:port */
    int32_t baud, unit, high_word_first;
    int32_t humidity;                                /* it can hold one */
    int32_t event, humidity_event;                   /* the outputs that make it run, or 0 */
    int32_t temperature_register, humidity_register; /* an F4T's */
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

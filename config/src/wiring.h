/* Reads the [gpio] section of station.ini, which says which line carries each switch and lamp. */
#ifndef CONFIG_SRC_WIRING_H
#define CONFIG_SRC_WIRING_H

#include <stdbool.h>
#include <stdint.h>

/* An input is active while its switch is pressed, or while the lid is open. */
typedef enum {
    PIN_FOOT,
    PIN_LID,
    PIN_STOP,
    PIN_GREEN,
    PIN_AMBER,
    PIN_RED,
    PIN_BUZZER,
    PINS
} Pin;

/* The key of each Pin in [gpio], followed by NULL. */
extern const char *const pin_names[PINS + 1];

typedef struct {
    bool wired; /* If it is false, the other fields mean nothing. */
    bool active_low, pull_up, pull_down;
    uint32_t line; /* The line's offset on the chip. */
} PinWiring;

typedef struct {
    const char *chip; /* The interned path of the GPIO chip. */
    int32_t debounce_ms;
    PinWiring pins[PINS];
} Wiring;

/* Returns true for a switch, and false for a lamp or the buzzer. */
bool pin_is_input(Pin pin);

/* Reads one entry, such as lid = "27, active-low, pull-up". Returns NULL on success, or a message
 * that says what is wrong, which the caller frees. */
char *wiring_take_entry(Wiring *wiring, const char *key, const char *value);

/* Returns whether any pin is wired. */
bool wiring_is_used(const Wiring *wiring);

#endif

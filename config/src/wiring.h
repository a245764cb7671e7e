/* The [gpio] section of station.ini: which line carries which button or lamp. */
#ifndef CONFIG_SRC_WIRING_H
#define CONFIG_SRC_WIRING_H

#include <stdbool.h>
#include <stdint.h>

/* An input is active when the switch is pressed, or the lid open. */
typedef enum {
    PIN_FOOT,
    PIN_LID,
    PIN_STOP,
    PIN_INPUTS,
    PIN_GREEN = PIN_INPUTS,
    PIN_AMBER,
    PIN_RED,
    PIN_BUZZER,
    PINS
} Pin;

extern const char *const pin_names[PINS + 1];

typedef struct {
    bool wired, active_low, pull_up, pull_down;
    uint32_t line;
} PinWiring;

typedef struct {
    const char *chip; /* interned */
    int32_t debounce_ms;
    PinWiring pins[PINS];
} Wiring;

/* Reads one entry, such as lid = "27, active-low, pull-up". Returns NULL, or the cause of refusal
 * as a new string. */
char *wiring_take_entry(Wiring *wiring, const char *key, const char *value);
bool wiring_is_used(const Wiring *wiring);

#endif

/* Reads and writes the wired lines of a GPIO chip, through libgpiod 1.6 or 2. Values are logical: 1
 * is active, whatever the polarity of the line. */
#ifndef STATION_DEVICES_GPIO_GPIO_H
#define STATION_DEVICES_GPIO_GPIO_H

#include "config/src/wiring.h"

typedef struct Gpio Gpio;

/* Opens the chip, and requests every wired line. The outputs start inactive. The caller calls
 * gpio_close(). Returns NULL with errno set on failure. */
Gpio *gpio_open(const Wiring *wiring);

/* Releases the lines, and frees `gpio`. */
void gpio_close(Gpio *gpio);

/* Returns 1 if an input is active, 0 if it is inactive or not wired, or -1 if it cannot be read. */
int gpio_get(Gpio *gpio, Pin pin);

/* Sets an output. It does nothing if the pin is not wired, and it ignores a failure. */
void gpio_set(Gpio *gpio, Pin pin, bool active);

#endif

/* The wired lines of a GPIO chip, through libgpiod 1.6 or 2. Values have the polarity applied. */
#ifndef STATION_DEVICES_GPIO_GPIO_H
#define STATION_DEVICES_GPIO_GPIO_H

#include "config/src/wiring.h"

typedef struct Gpio Gpio;

/* Outputs start inactive. NULL, with errno, on failure. */
Gpio *gpio_open(const Wiring *wiring);
void gpio_close(Gpio *gpio);
/* 0 or 1, or -1 on failure. */
int gpio_get(Gpio *gpio, Pin pin);
void gpio_set(Gpio *gpio, Pin pin, bool active);

#endif

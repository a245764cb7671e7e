#include "station/devices/gpio/gpio.h"

#include <errno.h>
#include <glib.h>
#include <gpiod.h>

#define CONSUMER "oledqc"

/* Only version 1 of libgpiod has this macro. Each branch gives the same four operations on
 * a line. */
#ifdef GPIOD_LINE_BULK_MAX_LINES

typedef struct gpiod_line *Line;

static Line line_request(struct gpiod_chip *chip, const PinWiring *pin, bool input)
{
    const struct gpiod_line_request_config config = {
        .consumer = CONSUMER,
        .request_type =
            input ? GPIOD_LINE_REQUEST_DIRECTION_INPUT : GPIOD_LINE_REQUEST_DIRECTION_OUTPUT,
        .flags = (pin->active_low ? GPIOD_LINE_REQUEST_FLAG_ACTIVE_LOW : 0) |
                 (pin->pull_up ? GPIOD_LINE_REQUEST_FLAG_BIAS_PULL_UP : 0) |
                 (pin->pull_down ? GPIOD_LINE_REQUEST_FLAG_BIAS_PULL_DOWN : 0)};
    Line line = gpiod_chip_get_line(chip, pin->line);
    return line && gpiod_line_request(line, &config, 0) == 0 ? line : NULL;
}

#define line_release(line) gpiod_line_release(line)
#define line_get(line, offset) gpiod_line_get_value(line)
#define line_set(line, offset, value) gpiod_line_set_value(line, value)

#else

typedef struct gpiod_line_request *Line;

static Line line_request(struct gpiod_chip *chip, const PinWiring *pin, bool input)
{
    struct gpiod_line_settings *settings = gpiod_line_settings_new();
    struct gpiod_line_config *lines = gpiod_line_config_new();
    struct gpiod_request_config *config = gpiod_request_config_new();
    gpiod_line_settings_set_direction(settings, input ? GPIOD_LINE_DIRECTION_INPUT
                                                      : GPIOD_LINE_DIRECTION_OUTPUT);
    gpiod_line_settings_set_active_low(settings, pin->active_low);
    if (pin->pull_up)
        gpiod_line_settings_set_bias(settings, GPIOD_LINE_BIAS_PULL_UP);
    if (pin->pull_down)
        gpiod_line_settings_set_bias(settings, GPIOD_LINE_BIAS_PULL_DOWN);
    gpiod_line_config_add_line_settings(lines, &pin->line, 1, settings);
    gpiod_request_config_set_consumer(config, CONSUMER);
    Line line = gpiod_chip_request_lines(chip, config, lines);
    const int cause = errno;
    gpiod_request_config_free(config);
    gpiod_line_config_free(lines);
    gpiod_line_settings_free(settings);
    errno = cause;
    return line;
}

#define line_release(line) gpiod_line_request_release(line)
#define line_get(line, offset) gpiod_line_request_get_value(line, offset)
#define line_set(line, offset, value) gpiod_line_request_set_value(line, offset, value)

#endif

struct Gpio {
    Wiring wiring;
    struct gpiod_chip *chip;
    Line lines[PINS];
};

Gpio *gpio_open(const Wiring *wiring)
{
    struct gpiod_chip *chip = gpiod_chip_open(wiring->chip);
    if (!chip)
        return NULL;
    Gpio *gpio = g_new(Gpio, 1);
    *gpio = (Gpio){.wiring = *wiring, .chip = chip};
    for (int pin = 0; pin < PINS; pin++) {
        if (!wiring->pins[pin].wired)
            continue;
        gpio->lines[pin] = line_request(chip, &wiring->pins[pin], pin_is_input(pin));
        if (!gpio->lines[pin]) {
            const int cause = errno;
            gpio_close(gpio);
            errno = cause;
            return NULL;
        }
    }
    return gpio;
}

void gpio_close(Gpio *gpio)
{
    for (int pin = 0; pin < PINS; pin++) {
        if (gpio->lines[pin])
            line_release(gpio->lines[pin]);
    }
    gpiod_chip_close(gpio->chip);
    g_free(gpio);
}

int gpio_get(Gpio *gpio, Pin pin)
{
    return gpio->lines[pin] ? line_get(gpio->lines[pin], gpio->wiring.pins[pin].line) : 0;
}

void gpio_set(Gpio *gpio, Pin pin, bool active)
{
    if (gpio->lines[pin])
        line_set(gpio->lines[pin], gpio->wiring.pins[pin].line, active);
}

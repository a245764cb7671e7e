#include "station/devices/gpio/controls.h"

#include "config/src/language.h"
#include "station/devices/gpio/gpio.h"

#include <errno.h>

enum {
    POLL_US = 2000,
    BUZZ_US = 500000,
    REOPEN_US = 1000000
};

struct Controls {
    Wiring wiring;
    ControlsListener listener;
    void *user;
    GThread *thread;
    /* The thread's own. */
    Gpio *gpio;
    bool active[PIN_INPUTS];
    int64_t differs_since_us[PIN_INPUTS], lost_us;
    uint32_t shown; /* a bit for each output that is active */
    /* Shared. */
    GMutex lock;
    const char *hindrance, *tripped;
    Pin lamp;
    int64_t buzz_until_us;
    bool closing;
};

/* The stop and the lid act at once, and only their release waits for the contact to settle. */
static bool read_inputs(Controls *c, int64_t now_us, bool *foot)
{
    for (int pin = 0; pin < PIN_INPUTS; pin++) {
        const int value = gpio_get(c->gpio, pin);
        if (value < 0)
            return false;
        if (value == c->active[pin]) {
            c->differs_since_us[pin] = now_us;
        } else if ((value && pin != PIN_FOOT) ||
                   now_us - c->differs_since_us[pin] >= 1000 * c->wiring.debounce_ms) {
            c->active[pin] = value;
            c->differs_since_us[pin] = now_us;
            *foot |= value && pin == PIN_FOOT;
        }
    }
    return true;
}

static void show(Controls *c, uint32_t outputs)
{
    for (int pin = PIN_INPUTS; pin < PINS && c->gpio; pin++) {
        if ((outputs ^ c->shown) >> pin & 1)
            gpio_set(c->gpio, pin, outputs >> pin & 1);
    }
    c->shown = c->gpio ? outputs : 0;
}

/* Returns false once it is to stop. */
static bool look(Controls *c)
{
    const int64_t now_us = g_get_monotonic_time();
    bool foot = false;
    if (!c->gpio && now_us - c->lost_us > REOPEN_US) {
        c->gpio = gpio_open(&c->wiring);
        c->lost_us = now_us;
    }
    if (c->gpio && !read_inputs(c, now_us, &foot)) {
        gpio_close(c->gpio);
        c->gpio = NULL;
        c->active[PIN_FOOT] = true;
    }
    const char *hindrance = !c->gpio
                                ? N_("the lid and the stop cannot be read; check the GPIO chip")
                            : c->active[PIN_STOP] ? N_("the emergency stop is pressed; release it")
                            : c->active[PIN_LID]  ? N_("the lid is open; close it")
                                                  : NULL;
    g_mutex_lock(&c->lock);
    const bool changed = hindrance != c->hindrance, closing = c->closing;
    const uint32_t outputs = 1U << c->lamp | (uint32_t)(now_us < c->buzz_until_us) << PIN_BUZZER;
    c->hindrance = hindrance;
    c->tripped = c->tripped ? c->tripped : hindrance;
    g_mutex_unlock(&c->lock);
    show(c, closing ? 0 : outputs);
    if ((changed || foot) && c->listener)
        c->listener(foot, c->user);
    return !closing;
}

static void *watch(void *controls)
{
    while (look(controls))
        g_usleep(POLL_US);
    return NULL;
}

bool controls_open(const Wiring *wiring, ControlsListener listener, void *user, Controls **controls,
                   GError **error)
{
    *controls = NULL;
    if (!wiring_is_used(wiring))
        return true;
    Gpio *gpio = gpio_open(wiring);
    if (!gpio) {
        g_set_error(error, DEVICE_ERROR, DEVICE_ERROR_IO,
                    "cannot use the lines of %s: %s; check [gpio] in station.ini", wiring->chip,
                    g_strerror(errno));
        return false;
    }
    Controls *c = *controls = g_new(Controls, 1);
    /* A foot switch that is down at the start has not been pressed. */
    *c = (Controls){.wiring = *wiring,
                    .listener = listener,
                    .user = user,
                    .gpio = gpio,
                    .lamp = PINS,
                    .active[PIN_FOOT] = true};
    g_mutex_init(&c->lock);
    look(c);
    c->thread = g_thread_new("controls", watch, c);
    return true;
}

void controls_close(Controls *c)
{
    if (!c)
        return;
    g_mutex_lock(&c->lock);
    c->closing = true;
    g_mutex_unlock(&c->lock);
    g_thread_join(c->thread);
    if (c->gpio)
        gpio_close(c->gpio);
    g_mutex_clear(&c->lock);
    g_free(c);
}

static const char *read_shared(Controls *c, const char *const *field)
{
    g_mutex_lock(&c->lock);
    const char *cause = *field;
    g_mutex_unlock(&c->lock);
    return cause;
}

const char *controls_hindrance(Controls *c)
{
    return c ? read_shared(c, &c->hindrance) : NULL;
}

const char *controls_tripped(Controls *c)
{
    return c ? read_shared(c, &c->tripped) : NULL;
}

void controls_arm(Controls *c)
{
    if (!c)
        return;
    g_mutex_lock(&c->lock);
    c->tripped = c->hindrance;
    g_mutex_unlock(&c->lock);
}

void controls_light(Controls *c, Pin lamp)
{
    if (!c)
        return;
    g_mutex_lock(&c->lock);
    c->lamp = lamp;
    c->buzz_until_us = lamp == PIN_RED ? g_get_monotonic_time() + BUZZ_US : 0;
    g_mutex_unlock(&c->lock);
}

#include "station/devices/gpio/controls.h"

#include "config/src/language.h"
#include "station/devices/gpio/gpio.h"

#include <errno.h>

enum {
    POLL_US = 2000,
    BUZZ_US = 500000,
    REOPEN_US = 1000000 /* A chip that was lost is opened again at this interval. */
};

struct Controls {
    Wiring wiring;
    ControlsListener listener;
    void *user;
    GThread *thread;
    /* Only the polling thread uses these. */
    Gpio *gpio;        /* It is NULL while the chip is lost. */
    bool active[PINS]; /* The debounced state of each input. */
    int64_t differs_since_us[PINS], opened_us;
    uint32_t written; /* A bit for each output that is active. */
    /* The lock guards these. */
    GMutex lock;
    const char *open_interlock, *tripped;
    Pin lamp;
    int64_t buzz_until_us;
    bool closing;
};

/* Returns whether the input has just become active. The stop and the lid act at once, and only
 * their release waits for the contact to settle. */
static bool debounce(Controls *controls, Pin pin, bool value, int64_t now_us)
{
    if (value == controls->active[pin]) {
        controls->differs_since_us[pin] = now_us;
        return false;
    }
    const bool acts_at_once = value && pin != PIN_FOOT;
    const bool settled =
        now_us - controls->differs_since_us[pin] >= 1000 * controls->wiring.debounce_ms;
    if (!acts_at_once && !settled)
        return false;
    controls->active[pin] = value;
    controls->differs_since_us[pin] = now_us;
    return value;
}

/* Sets *foot if the foot switch has just been pressed. Returns false if a line cannot be read. */
static bool read_inputs(Controls *controls, int64_t now_us, bool *foot)
{
    for (int pin = 0; pin < PINS; pin++) {
        if (!pin_is_input(pin))
            continue;
        const int value = gpio_get(controls->gpio, pin);
        if (value < 0)
            return false;
        if (debounce(controls, pin, value, now_us) && pin == PIN_FOOT)
            *foot = true;
    }
    return true;
}

static void write_outputs(Controls *controls, uint32_t outputs)
{
    if (!controls->gpio) {
        controls->written = 0;
        return;
    }
    for (int pin = 0; pin < PINS; pin++) {
        const uint32_t bit = 1U << pin;
        if (!pin_is_input(pin) && ((outputs ^ controls->written) & bit))
            gpio_set(controls->gpio, pin, outputs & bit);
    }
    controls->written = outputs;
}

static const char *find_open_interlock(const Controls *controls)
{
    if (!controls->gpio)
        return N_("the lid and the stop cannot be read; check the GPIO chip");
    if (controls->active[PIN_STOP])
        return N_("the emergency stop is pressed; release it");
    if (controls->active[PIN_LID])
        return N_("the lid is open; close it");
    return NULL;
}

/* Reads the inputs and writes the outputs once. Returns false when the thread is to end. */
static bool poll_once(Controls *controls)
{
    const int64_t now_us = g_get_monotonic_time();
    bool foot = false;
    if (!controls->gpio && now_us - controls->opened_us > REOPEN_US) {
        controls->gpio = gpio_open(&controls->wiring);
        controls->opened_us = now_us;
    }
    if (controls->gpio && !read_inputs(controls, now_us, &foot)) {
        gpio_close(controls->gpio);
        controls->gpio = NULL;
        /* A foot switch that is down when the chip comes back must not count as a press. */
        controls->active[PIN_FOOT] = true;
    }
    const char *open_interlock = find_open_interlock(controls);
    g_mutex_lock(&controls->lock);
    const bool changed = open_interlock != controls->open_interlock, closing = controls->closing;
    uint32_t outputs = 1U << controls->lamp;
    if (now_us < controls->buzz_until_us)
        outputs |= 1U << PIN_BUZZER;
    controls->open_interlock = open_interlock;
    if (!controls->tripped)
        controls->tripped = open_interlock;
    g_mutex_unlock(&controls->lock);
    write_outputs(controls, closing ? 0 : outputs);
    if ((changed || foot) && controls->listener)
        controls->listener(foot, controls->user);
    return !closing;
}

static void *poll_until_closed(void *controls)
{
    while (poll_once(controls))
        g_usleep(POLL_US);
    return NULL;
}

bool controls_open(const Wiring *wiring, ControlsListener listener, void *user, Controls **opened,
                   GError **error)
{
    *opened = NULL;
    if (!wiring_is_used(wiring))
        return true;
    Gpio *gpio = gpio_open(wiring);
    if (!gpio)
        return device_fail(error, "cannot use the lines of %s: %s; check [gpio] in station.ini",
                           wiring->chip, g_strerror(errno));
    Controls *controls = g_new(Controls, 1);
    /* A foot switch that is down at the start has not been pressed. */
    *controls = (Controls){.wiring = *wiring,
                           .listener = listener,
                           .user = user,
                           .gpio = gpio,
                           .lamp = PINS,
                           .active[PIN_FOOT] = true};
    g_mutex_init(&controls->lock);
    poll_once(controls);
    controls->thread = g_thread_new("controls", poll_until_closed, controls);
    *opened = controls;
    return true;
}

void controls_close(Controls *controls)
{
    if (!controls)
        return;
    g_mutex_lock(&controls->lock);
    controls->closing = true;
    g_mutex_unlock(&controls->lock);
    g_thread_join(controls->thread);
    if (controls->gpio)
        gpio_close(controls->gpio);
    g_mutex_clear(&controls->lock);
    g_free(controls);
}

static const char *read_shared(Controls *controls, const char *const *field)
{
    g_mutex_lock(&controls->lock);
    const char *cause = *field;
    g_mutex_unlock(&controls->lock);
    return cause;
}

const char *controls_open_interlock(Controls *controls)
{
    return controls ? read_shared(controls, &controls->open_interlock) : NULL;
}

const char *controls_tripped(Controls *controls)
{
    return controls ? read_shared(controls, &controls->tripped) : NULL;
}

void controls_arm(Controls *controls)
{
    if (!controls)
        return;
    g_mutex_lock(&controls->lock);
    controls->tripped = controls->open_interlock;
    g_mutex_unlock(&controls->lock);
}

void controls_light(Controls *controls, Pin lamp)
{
    if (!controls)
        return;
    g_mutex_lock(&controls->lock);
    controls->lamp = lamp;
    controls->buzz_until_us = lamp == PIN_RED ? g_get_monotonic_time() + BUZZ_US : 0;
    g_mutex_unlock(&controls->lock);
}

#include "station/devices/chamber/watlow_start.h"

enum {
    POLL_US = 50000,
    /* ESPEC's own software allows up to 2 s for a profile to end. */
    CONFIRM_US = 3 * G_USEC_PER_SEC,
    /* A second press would undo the first, so the first is given this long to take effect. */
    BETWEEN_PRESSES_US = 30 * G_USEC_PER_SEC,
};

/* The F4T's registers and enumerated values. */
enum {
    F4T_OFF = 62,
    F4T_ON = 63,
    AUTOMATIC = 10,
    KEY_UP = 1456,
    KEY_DOWN = 1457,
    KEY_STATE = 6844,
    KEY_ACTION = 6850,
    KEY_STRIDE = 20,
    FIRST_OUTPUT = 33718,
    MODULE_STRIDE = 240,
    OUTPUT_STRIDE = 40,
};

typedef struct {
    int events[CHAMBER_FIRST_KEY - 1], off, on;
    int profile_state, active_states[3];
    int profile_action, terminate;
} Model;

static const Model f4 = {.events = {2000, 2010, 2020, 2030, 2040, 2050, 2060, 2070},
                         .off = 0,
                         .on = 1,
                         .profile_state = 200,
                         .active_states = {2, 3, 3}, /* running, holding */
                         .profile_action = 1217,
                         .terminate = 1};
static const Model f4t = {.events = {16594, 16596, 16598, 16600, 16822, 16824, 16826, 16828},
                          .off = F4T_OFF,
                          .on = F4T_ON,
                          .profile_state = 16568,
                          .active_states = {149, 146, 1783}, /* running, paused, timed start */
                          .profile_action = 16566,
                          .terminate = 148};

static const Model *model_of(const ModbusLink *link)
{
    return link->settings.kind == CHAMBER_F4 ? &f4 : &f4t;
}

/* Pauses between two polls. Returns false when it is no use to poll again. */
static bool keep_polling(const ModbusLink *link, int64_t start_us)
{
    if (link->failure || g_get_monotonic_time() - start_us > CONFIRM_US)
        return false;
    g_usleep(POLL_US);
    return true;
}

static bool await_value(ModbusLink *link, int address, int value)
{
    const int64_t start_us = g_get_monotonic_time();
    while (modbus_link_get(link, address) != value) {
        if (!keep_polling(link, start_us))
            return false;
    }
    return !link->failure;
}

static bool profile_is_active(ModbusLink *link)
{
    const Model *model = model_of(link);
    const int state = modbus_link_get_optional(link, model->profile_state);
    for (size_t i = 0; i < G_N_ELEMENTS(model->active_states); i++) {
        if (state == model->active_states[i])
            return true;
    }
    return false;
}

void watlow_end_profile(ModbusLink *link)
{
    if (!profile_is_active(link))
        return;
    modbus_link_put(link, model_of(link)->profile_action, model_of(link)->terminate);
    for (const int64_t start_us = g_get_monotonic_time(); profile_is_active(link);) {
        if (!keep_polling(link, start_us))
            modbus_link_refuse(link, "its controller did not end its own profile; end it at the "
                                     "chamber's panel");
    }
}

void watlow_set_automatic(ModbusLink *link, int address)
{
    const int mode = modbus_link_get_optional(link, address);
    if (mode == AUTOMATIC || mode == MODBUS_LINK_ABSENT)
        return;
    modbus_link_put(link, address, AUTOMATIC);
    if (!await_value(link, address, AUTOMATIC))
        modbus_link_refuse(link, "its control loop did not go to automatic mode (register %d)",
                           address);
}

static int key_register(int first, int event)
{
    return first + KEY_STRIDE * (event - CHAMBER_FIRST_KEY);
}

void watlow_set_event(ModbusLink *link, int event, bool on)
{
    if (!event)
        return;
    const Model *model = model_of(link);
    const bool is_key = event >= CHAMBER_FIRST_KEY;
    const int state = is_key ? key_register(KEY_STATE, event) : model->events[event - 1],
              wanted = on ? model->on : model->off;
    if (modbus_link_get(link, state) == wanted)
        return;
    if (is_key)
        modbus_link_put(link, key_register(KEY_ACTION, event), on ? KEY_DOWN : KEY_UP);
    else
        modbus_link_put(link, state, wanted);
    if (!await_value(link, state, wanted))
        modbus_link_refuse(link, "its controller did not switch event %d %s", event,
                           on ? "on" : "off");
}

/* Returns the register of the output that is on while the chamber runs, or 0 if none is known. A
 * chamber that is started by a key has one, and ESPEC's is the first output of the first module. */
static int run_output_register(const ChamberSettings *s)
{
    if (s->event < CHAMBER_FIRST_KEY && !s->run_module && !s->run_output)
        return 0;
    return FIRST_OUTPUT + MODULE_STRIDE * (MAX(s->run_module, 1) - 1) +
           OUTPUT_STRIDE * (MAX(s->run_output, 1) - 1);
}

/* One press starts a stopped chamber, and stops a running one. The press is noted before it is
 * sent, because it may act although its reply is lost. */
static void press_if_needed(ModbusLink *link, KeyPress *press, int output, bool running)
{
    const int state = modbus_link_get(link, output);
    const int64_t now_us = g_get_monotonic_time();
    if (state != F4T_ON && state != F4T_OFF)
        modbus_link_refuse(link,
                           "its run output reads %d, which is neither on nor off; check "
                           "[chamber] run_module and run_output",
                           state);
    if (link->failure)
        return;
    if (press->to_start == (state == F4T_ON) || now_us - press->at_us > BETWEEN_PRESSES_US)
        press->at_us = 0;
    if (running == (state == F4T_ON) || press->at_us)
        return;
    *press = (KeyPress){now_us, running};
    modbus_link_put(link, key_register(KEY_ACTION, link->settings.event), KEY_DOWN);
}

void watlow_set_running(ModbusLink *link, KeyPress *press, bool running)
{
    const ChamberSettings *s = &link->settings;
    const int output = run_output_register(s);
    if (s->event >= CHAMBER_FIRST_KEY && !s->key_maintained)
        press_if_needed(link, press, output, running);
    else
        watlow_set_event(link, s->event, running);
    /* With no event, only a person can stop it. */
    if (!output || (!running && !s->event))
        return;
    if (!await_value(link, output, running ? F4T_ON : F4T_OFF))
        modbus_link_refuse(link,
                           "the chamber did not %s; look for an alarm on its panel, and check "
                           "[chamber] event, key, run_module and run_output",
                           running ? "start" : "stop");
    else if (press->to_start == running)
        press->at_us = 0;
}

#include "station/devices/chamber/watlow_start.h"

enum {
    POLL_US = 50000,
    /* ESPEC's own software allows up to 2 s for a profile to end. */
    CONFIRM_US = 3 * G_USEC_PER_SEC,
    /* A second press would undo the first, so the first is given this long to take effect. */
    BETWEEN_PRESSES_US = 30 * G_USEC_PER_SEC,
};

static const WatlowMap *map_of(const ModbusLink *link)
{
    return chamber_make(link->settings.kind)->watlow;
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
    const WatlowMap *map = map_of(link);
    const int32_t *active = map->profile.active_states;
    const int state = modbus_link_get_optional(link, map->profile.state);
    for (size_t i = 0; i < G_N_ELEMENTS(map->profile.active_states) && active[i]; i++) {
        if (state == active[i])
            return true;
    }
    return false;
}

void watlow_end_profile(ModbusLink *link)
{
    if (!profile_is_active(link))
        return;
    modbus_link_put(link, map_of(link)->profile.action, map_of(link)->profile.terminate);
    const int64_t start_us = g_get_monotonic_time();
    /* A refusal fails the link, and a failed link reads no active profile. That ends the loop. */
    while (profile_is_active(link)) {
        if (!keep_polling(link, start_us))
            modbus_link_refuse(link, "its controller did not end its own profile; end it at the "
                                     "chamber's panel");
    }
}

void watlow_set_automatic(ModbusLink *link, const WatlowLoop *loop)
{
    if (!loop->mode)
        return;
    const int automatic = map_of(link)->automatic;
    const int mode = modbus_link_get_optional(link, loop->mode);
    if (mode == automatic || mode == MODBUS_LINK_ABSENT)
        return;
    modbus_link_put(link, loop->mode, automatic);
    if (!await_value(link, loop->mode, automatic))
        modbus_link_refuse(link, "its control loop did not go to automatic mode (register %d)",
                           loop->mode);
}

static bool is_key(int event)
{
    return event >= CHAMBER_FIRST_KEY;
}

static int key_offset(const WatlowMap *map, int event)
{
    return map->keys.stride * (event - CHAMBER_FIRST_KEY);
}

static void move_key(ModbusLink *link, int event, bool down)
{
    const WatlowMap *map = map_of(link);
    modbus_link_put(link, map->keys.action + key_offset(map, event),
                    down ? map->keys.down : map->keys.up);
}

void watlow_set_event(ModbusLink *link, int event, bool on)
{
    if (!event)
        return;
    const WatlowMap *map = map_of(link);
    const int address =
        is_key(event) ? map->keys.state + key_offset(map, event) : map->events[event - 1];
    const int wanted = on ? map->on : map->off;
    if (modbus_link_get(link, address) == wanted)
        return;
    if (is_key(event))
        move_key(link, event, on);
    else
        modbus_link_put(link, address, wanted);
    if (!await_value(link, address, wanted))
        modbus_link_refuse(link, "its controller did not switch event %d %s", event,
                           on ? "on" : "off");
}

/* Returns the register of the output that is on while the chamber runs, or 0 if none is known. A
 * chamber that is started by a key has one, and ESPEC's is the first output of the first module. */
static int run_output_register(const WatlowMap *map, const ChamberSettings *settings)
{
    if (!is_key(settings->event) && !settings->run_module && !settings->run_output)
        return 0;
    return map->outputs.first + map->outputs.module_stride * (MAX(settings->run_module, 1) - 1) +
           map->outputs.output_stride * (MAX(settings->run_output, 1) - 1);
}

/* One press starts a stopped chamber, and stops a running one. The press is noted before it is
 * sent, because it may act although its reply is lost. */
static void press_if_needed(ModbusLink *link, KeyPress *press, int output, bool running)
{
    const WatlowMap *map = map_of(link);
    const int state = modbus_link_get(link, output);
    const bool is_running = state == map->on;
    const int64_t now_us = g_get_monotonic_time();
    if (state != map->on && state != map->off)
        modbus_link_refuse(link,
                           "its run output reads %d, which is neither on nor off; check "
                           "[chamber] run_module and run_output",
                           state);
    if (link->failure)
        return;
    if (press->to_start == is_running || now_us - press->at_us > BETWEEN_PRESSES_US)
        press->at_us = 0;
    if (running == is_running || press->at_us)
        return;
    *press = (KeyPress){now_us, running};
    move_key(link, link->settings.event, true);
}

void watlow_set_running(ModbusLink *link, KeyPress *press, bool running)
{
    const ChamberSettings *settings = &link->settings;
    const WatlowMap *map = map_of(link);
    const int output = run_output_register(map, settings);
    if (is_key(settings->event) && !settings->key_maintained)
        press_if_needed(link, press, output, running);
    else
        watlow_set_event(link, settings->event, running);
    /* With no event, only a person can stop it. */
    if (!output || (!running && !settings->event))
        return;
    if (!await_value(link, output, running ? map->on : map->off))
        modbus_link_refuse(link,
                           "the chamber did not %s; look for an alarm on its panel, and check "
                           "[chamber] event, key, run_module and run_output",
                           running ? "start" : "stop");
    else if (press->to_start == running)
        press->at_us = 0;
}

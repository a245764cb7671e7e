#include "station/burnin/handling.h"

#include "station/burnin/safety.h"

#include <math.h>

/* Without its bleeder, a socket discharges through its monitor's input in about 25 s. */
#define DISCHARGE_S 60
/* The time between two polls while a socket discharges. */
#define CHARGED_POLL_S 5
/* These two keep a warning and a list of units within one status line. */
#define MAX_SOCKETS_NAMED 3
#define MAX_RESEAT_BYTES (RUN_TEXT / 4)

/* The sockets that are not proved dead. */
typedef struct {
    uint32_t count;
    bool charged;  /* One of them was measured, and holds a voltage. */
    GString *text; /* It names the first few. */
} UnsafeSockets;

/* Returns a bit for each socket of the fixture that has or had a unit of this run. */
static uint8_t used_sockets(const RunContext *ctx, uint32_t serial)
{
    uint8_t sockets = 0;
    for (uint32_t i = 0; i < ctx->run.pieces; i++) {
        const RunUnit *unit = context_unit(ctx, i);
        if (unit->fixture == serial)
            sockets |= 1U << (unit->socket - 1);
    }
    return sockets;
}

static void add_unsafe(UnsafeSockets *unsafe, uint32_t serial, int socket, double volts)
{
    if (!isnan(volts))
        unsafe->charged = true;
    if (++unsafe->count > MAX_SOCKETS_NAMED)
        return;
    g_string_append_printf(unsafe->text, "%ssocket %d of fixture %u ",
                           unsafe->count > 1 ? "; " : "", socket + 1, serial);
    if (isnan(volts))
        g_string_append(unsafe->text, "cannot be measured");
    else
        g_string_append_printf(unsafe->text, "is at %.1f V", volts);
}

static void measure_sockets(RunContext *ctx, UnsafeSockets *unsafe)
{
    for (uint32_t i = 0; i < ctx->fixture_count; i++) {
        RackFixture *fixture = context_fixture(ctx, i);
        const uint8_t used = used_sockets(ctx, ctx->serials[i]);
        if (!used)
            continue;
        const bool measured = fixture && rack_sockets_down(fixture, used | fixture->on, NULL);
        for (int socket = 0; socket < RACK_SOCKETS; socket++) {
            const double volts = measured ? fixture->left_v[socket] : NAN;
            const bool proved_dead = volts < RACK_DEAD_V;
            if ((used >> socket & 1) && !proved_dead)
                add_unsafe(unsafe, ctx->serials[i], socket, volts);
        }
    }
    if (unsafe->count > MAX_SOCKETS_NAMED)
        g_string_append_printf(unsafe->text, "; and %u more", unsafe->count - MAX_SOCKETS_NAMED);
}

/* Returns true until a charged socket has had DISCHARGE_S to discharge. */
static bool wait_for_discharge(RunContext *ctx)
{
    if (isnan(ctx->charged_since_s))
        ctx->charged_since_s = ctx->now_s;
    if (ctx->now_s - ctx->charged_since_s >= DISCHARGE_S)
        return false;
    context_set_status(ctx, N_("Do not touch the modules. A socket is still discharging"));
    ctx->wait_s = fmin(ctx->wait_s, CHARGED_POLL_S);
    return true;
}

bool handling_prepare(RunContext *ctx, GString *warning)
{
    g_autoptr(GString) places = g_string_new("");
    UnsafeSockets unsafe = {.text = places};
    measure_sockets(ctx, &unsafe);
    if (unsafe.charged && wait_for_discharge(ctx))
        return false;
    ctx->charged_since_s = NAN;
    if (unsafe.count == 0)
        return true;
    const char *const advice = N_(
        "A socket may still be charged. Before you touch a module, switch off the fixture's 18 V "
        "supply and wait one minute. Switch it on again when you have finished:");
    g_string_append_printf(warning, "%s %s.", advice, places->str);
    context_event(ctx, EVENT_ALARM, "%s %s", advice, places->str);
    /* A simulated operator follows that advice, and waits. */
    if (ctx->scheduler->simulation)
        ctx->scheduler->simulation->pass_time(&ctx->scheduler->rack, DISCHARGE_S);
    return true;
}

/* Returns whether any unit has to be seated again. */
static bool explain_reseating(const RunContext *ctx, GString *text)
{
    const gsize start = text->len;
    for (uint32_t i = 0; i < ctx->run.pieces && text->len < start + MAX_RESEAT_BYTES; i++) {
        const RunUnit *unit = context_unit(ctx, i);
        if (unit->misses && unit->result == RESULT_OPEN)
            g_string_append_printf(text, "%sSeat unit %u again.", text->len > start ? " " : "",
                                   unit->unit);
    }
    return text->len > start;
}

static bool any_fixture_has_probe(const RunContext *ctx)
{
    for (uint32_t i = 0; i < ctx->fixture_count; i++) {
        const RackFixture *fixture = context_fixture(ctx, i);
        if (fixture && fixture->plug == RACK_PLUG_PROBE)
            return true;
    }
    return false;
}

void handling_explain_loading(const RunContext *ctx, GString *text)
{
    if (ctx->on_tray) {
        g_string_append_printf(
            text, "%s %u",
            N_("Take every carrier out of the chamber. Put the units and the tray probe on a tray "
               "in the chamber, and close the door. Plug the probe, in place of the carrier, into "
               "fixture"),
            ctx->serials[0]);
        return;
    }
    if (explain_reseating(ctx, text))
        return;
    if (ctx->run.site != SITE_CHAMBER)
        g_string_append(text, N_("Put each unit in its socket"));
    else if (any_fixture_has_probe(ctx))
        g_string_append(text,
                        N_("Plug the carrier in, in place of the tray probe. Put each unit in "
                           "its socket and the carriers in the chamber, and close the door"));
    else
        g_string_append(text, N_("Put each unit in its socket, and close the door"));
}

void handling_check_plug(RunContext *ctx, const RackFixture *fixture)
{
    if (ctx->on_tray && fixture->plug == RACK_PLUG_CARRIER)
        safety_raise_trouble(
            ctx, TROUBLE_FIXTURE, "%s %u",
            N_("this run needs the tray probe, and the carrier is plugged into fixture"),
            fixture->serial);
    else if (!ctx->on_tray && fixture->plug == RACK_PLUG_PROBE)
        safety_raise_trouble(ctx, TROUBLE_FIXTURE, "%s %u",
                             N_("the carrier is unplugged or has failed on fixture"),
                             fixture->serial);
}

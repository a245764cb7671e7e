/* The moments at which a person handles the modules: what they are told, and what is proved first.
 */
#include "station/burnin/run_context.h"

#include <math.h>

/* Without its bleeder, a socket discharges through its monitor's input in about 25 s. */
#define DISCHARGE_S 60
#define CHARGED_POLL_S 5
#define MAX_NAMED 3

/* Returns a bit for each socket of the fixture that has or had a unit of this run. */
static uint8_t used_sockets(const RunContext *ctx, uint32_t serial)
{
    uint8_t sockets = 0;
    for (uint32_t i = 0; i < ctx->run.pieces; i++) {
        const RunUnit *unit = context_unit(ctx, i);
        sockets |= unit->fixture == serial ? 1U << (unit->socket - 1) : 0;
    }
    return sockets;
}

typedef struct {
    uint32_t count;
    bool charged;
    GString *places;
} Doubts;

static void add_doubt(Doubts *doubts, uint32_t serial, int socket, double volts)
{
    doubts->charged |= !isnan(volts);
    if (++doubts->count > MAX_NAMED)
        return;
    g_string_append_printf(doubts->places, "%ssocket %d of fixture %u ",
                           doubts->count > 1 ? "; " : "", socket + 1, serial);
    if (isnan(volts))
        g_string_append(doubts->places, "cannot be measured");
    else
        g_string_append_printf(doubts->places, "is at %.1f V", volts);
}

static void measure_sockets(RunContext *ctx, Doubts *doubts)
{
    for (uint32_t i = 0; i < ctx->fixture_count; i++) {
        RackFixture *fixture = context_fixture(ctx, i);
        const uint8_t sockets = used_sockets(ctx, ctx->serials[i]);
        const bool measured =
            fixture && sockets && rack_sockets_down(fixture, sockets | fixture->on, NULL);
        for (int socket = 0; socket < RACK_SOCKETS; socket++) {
            const double volts = measured ? fixture->left_v[socket] : NAN;
            if ((sockets >> socket & 1) && !(volts < RACK_DEAD_V))
                add_doubt(doubts, ctx->serials[i], socket, volts);
        }
    }
    if (doubts->count > MAX_NAMED)
        g_string_append_printf(doubts->places, "; and %u more", doubts->count - MAX_NAMED);
}

bool handling_prepare(RunContext *ctx, GString *warning)
{
    g_autoptr(GString) places = g_string_new("");
    Doubts doubts = {.places = places};
    measure_sockets(ctx, &doubts);
    if (doubts.charged && isnan(ctx->charged_since_s))
        ctx->charged_since_s = ctx->now_s;
    if (doubts.charged && ctx->now_s - ctx->charged_since_s < DISCHARGE_S) {
        context_set_status(ctx, N_("Do not touch the modules. A socket is still discharging"));
        ctx->wait_s = fmin(ctx->wait_s, CHARGED_POLL_S);
        return false;
    }
    ctx->charged_since_s = NAN;
    if (doubts.count == 0)
        return true;
    const char *const advice = N_(
        "A socket may still be charged. Before you touch a module, switch off the fixture's 18 V "
        "supply and wait one minute. Switch it on again when you have finished:");
    g_string_append_printf(warning, "%s %s.", advice, places->str);
    context_event(ctx, EVENT_ALARM, "%s %s", advice, places->str);
    if (ctx->scheduler->simulation)
        ctx->scheduler->simulation->pass_time(&ctx->scheduler->rack, DISCHARGE_S);
    return true;
}

void handling_explain_loading(const RunContext *ctx, GString *words)
{
    if (ctx->on_tray) {
        g_string_append_printf(
            words, "%s %u",
            N_("Take every carrier out of the chamber. Put the units and the tray probe on a tray "
               "in the chamber, and close the door. Plug the probe, in place of the carrier, into "
               "fixture"),
            ctx->serials[0]);
        return;
    }
    const gsize start = words->len;
    for (uint32_t i = 0; i < ctx->run.pieces && words->len < start + RUN_WORDS / 4; i++) {
        const RunUnit *unit = context_unit(ctx, i);
        if (unit->misses && unit->result == RESULT_OPEN)
            g_string_append_printf(words, "%sSeat unit %u again.", words->len > start ? " " : "",
                                   unit->unit);
    }
    if (words->len > start)
        return;
    bool has_probe = false;
    for (uint32_t i = 0; i < ctx->fixture_count; i++)
        has_probe |= context_fixture(ctx, i) && context_fixture(ctx, i)->plug == RACK_PLUG_PROBE;
    if (ctx->run.site != SITE_CHAMBER)
        g_string_append(words, N_("Put each unit in its socket"));
    else if (has_probe)
        g_string_append(words,
                        N_("Plug the carrier in, in place of the tray probe. Put each unit in "
                           "its socket and the carriers in the chamber, and close the door"));
    else
        g_string_append(words, N_("Put each unit in its socket, and close the door"));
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

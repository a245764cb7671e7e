/* Hands out the sockets and the chamber: first come, first served at each site. A fixture's sockets
 * share their supplies, so a run takes whole fixtures. */
#include "station/burnin/run_context.h"

#include <math.h>

Site queue_site(const Rack *rack, const Profile *profile)
{
    return isnan(profile_hottest(profile)) && rack_sockets_at(rack, SITE_ROOM) > 0 ? SITE_ROOM
                                                                                   : SITE_CHAMBER;
}

static bool is_free(const Scheduler *scheduler, const RackFixture *fixture)
{
    for (guint i = 0; i < scheduler->contexts->len; i++) {
        const RunContext *other = scheduler->contexts->pdata[i];
        for (uint32_t n = 0; n < other->fixture_count; n++) {
            if (other->serials[n] == fixture->serial ||
                (fixture->site == SITE_CHAMBER && other->run.site == SITE_CHAMBER))
                return false;
        }
    }
    return true;
}

const char *queue_assign_equipment(Scheduler *scheduler, RunContext *ctx)
{
    const Site site = queue_site(&scheduler->rack, &ctx->profile);
    uint32_t serials[RACK_MAX_FIXTURES] = {0}, count = 0, placed = 0;
    /* A tray takes no socket, but one fixture reads its probe. */
    const bool tray = profile_uses_tray(&ctx->profile);
    const uint32_t needed = tray ? 1 : context_live_units(ctx);
    if (needed > rack_sockets_at(&scheduler->rack, site))
        return "Waiting for more sockets than [rack] in station.ini has";
    for (uint32_t i = 0; i < scheduler->rack.count; i++) {
        if (scheduler->rack.fixtures[i].site == site &&
            is_free(scheduler, &scheduler->rack.fixtures[i]))
            serials[count++] = scheduler->rack.fixtures[i].serial;
    }
    scheduler->closed[site] |= count * RACK_SOCKETS < needed;
    if (scheduler->closed[site])
        return site == SITE_CHAMBER ? N_("Waiting for the chamber") : N_("Waiting for sockets");
    for (uint32_t i = 0; !tray && i < ctx->run.pieces; i++) {
        RunUnit *unit = context_unit(ctx, i);
        if (unit->result == RESULT_OPEN) {
            unit->fixture = serials[placed / RACK_SOCKETS];
            unit->socket = placed++ % RACK_SOCKETS + 1;
        }
    }
    ctx->run.site = site;
    ctx->units_changed = true;
    context_list_fixtures(ctx);
    return NULL;
}

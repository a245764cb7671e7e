#include "station/burnin/queue.h"

#include <math.h>

Site queue_site(const Rack *rack, const Profile *profile)
{
    const bool needs_chamber = !isnan(profile_hottest(profile));
    if (!needs_chamber && rack_sockets_at(rack, SITE_ROOM) > 0)
        return SITE_ROOM;
    return SITE_CHAMBER;
}

/* The chamber has one climate, so a run that is in it keeps all its fixtures from the others. */
static bool is_free(const Scheduler *scheduler, const RackFixture *fixture)
{
    for (guint i = 0; i < scheduler->contexts->len; i++) {
        const RunContext *other = scheduler->contexts->pdata[i];
        for (uint32_t n = 0; n < other->fixture_count; n++) {
            if (other->serials[n] == fixture->serial)
                return false;
            if (fixture->site == SITE_CHAMBER && other->run.site == SITE_CHAMBER)
                return false;
        }
    }
    return true;
}

/* Writes the serial numbers of the site's free fixtures, and returns how many there are. */
static uint32_t list_free_fixtures(const Scheduler *scheduler, Site site,
                                   uint32_t serials[RACK_MAX_FIXTURES])
{
    uint32_t count = 0;
    for (uint32_t i = 0; i < scheduler->rack.count; i++) {
        const RackFixture *fixture = &scheduler->rack.fixtures[i];
        if (fixture->site == site && is_free(scheduler, fixture))
            serials[count++] = fixture->serial;
    }
    return count;
}

static void assign_sockets(RunContext *ctx, const uint32_t serials[RACK_MAX_FIXTURES])
{
    uint32_t placed = 0;
    for (uint32_t i = 0; i < ctx->run.pieces; i++) {
        RunUnit *unit = context_unit(ctx, i);
        if (unit->result != RESULT_OPEN)
            continue;
        unit->fixture = serials[placed / RACK_SOCKETS];
        unit->socket = placed % RACK_SOCKETS + 1;
        placed++;
    }
}

bool queue_assign_equipment(RunContext *ctx)
{
    Scheduler *scheduler = ctx->scheduler;
    const Site site = queue_site(&scheduler->rack, &ctx->profile);
    /* A tray takes no socket, but one fixture reads its probe. */
    const bool tray = profile_uses_tray(&ctx->profile);
    const uint32_t needed = tray ? 1 : context_live_units(ctx);
    if (needed > rack_sockets_at(&scheduler->rack, site)) {
        context_set_status(ctx, "Waiting for more sockets than [rack] in station.ini has");
        return false;
    }
    uint32_t serials[RACK_MAX_FIXTURES] = {0};
    if (list_free_fixtures(scheduler, site, serials) * RACK_SOCKETS < needed)
        scheduler->site_blocked[site] = true;
    if (scheduler->site_blocked[site]) {
        context_set_status(ctx, "%s",
                           site == SITE_CHAMBER ? N_("Waiting for the chamber")
                                                : N_("Waiting for sockets"));
        return false;
    }
    if (!tray)
        assign_sockets(ctx, serials);
    ctx->run.site = site;
    ctx->units_changed = true;
    context_list_fixtures(ctx);
    return true;
}

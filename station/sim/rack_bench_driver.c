#include "station/sim/rack_bench_driver.h"

#include "station/sim/rack_bench.h"

#define DEFAULT_FIXTURES_PER_SITE 8

/* The bench has RACK_MAX_FIXTURES places in its chamber, and after them as many in the room. */
static void assign_places(Rack *rack)
{
    uint8_t next[SITES] = {[SITE_CHAMBER] = 0, [SITE_ROOM] = RACK_MAX_FIXTURES};
    for (uint32_t i = 0; i < rack->count; i++)
        rack->fixtures[i].place = next[rack->fixtures[i].site]++;
}

static void add_default_fixtures(Rack *rack)
{
    for (int site = 0; site < SITES; site++) {
        for (int i = 0; i < DEFAULT_FIXTURES_PER_SITE; i++)
            rack_add_fixture(rack, rack->count + 1, site);
    }
}

static void init_rack(Rack *rack)
{
    rack->bench = rack_bench_new(rack->settings->fixture, settings_database(rack->settings));
    if (rack->count == 0)
        add_default_fixtures(rack);
    assign_places(rack);
}

/* A fixture of the bench is new, so it is given its serial number here. */
static bool connect_fixture(Rack *rack, RackFixture *fixture, GError **error)
{
    uint32_t serial = fixture->serial, sockets = 0;
    fixture->fixture = fixture_on_line(rack_bench_line(rack->bench, fixture->place));
    if (fixture_await_firmware(&fixture->fixture, NULL, error) &&
        rack_identify(&fixture->fixture, &serial, &sockets, error))
        return true;
    fixture_close(&fixture->fixture);
    return false;
}

static void clear_rack(Rack *rack)
{
    rack_bench_free(rack->bench);
}

const RackDriver rack_driver_bench = {
    .init = init_rack, .connect = connect_fixture, .clear = clear_rack};

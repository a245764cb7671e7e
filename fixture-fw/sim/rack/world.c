#include "fixture-fw/sim/rack/world.h"

#include "fixture-fw/sim/instruments/opt4048.h"
#include "fixture-fw/sim/instruments/sht31.h"

#include <math.h>
#include <stddef.h>
#include <sys/mman.h>
#include <unistd.h>

#define LIVE_V 0.2

World *world;

bool world_map(int file)
{
    uint32_t size = 0;
    /* The first release had no fields from `fixtures` on. */
    const bool kept = pread(file, &size, sizeof size, 0) == sizeof size &&
                      (size == sizeof(World) || size == offsetof(World, fixtures));
    if ((!kept && ftruncate(file, 0) != 0) || ftruncate(file, sizeof(World)) != 0)
        return false;
    world = mmap(NULL, sizeof(World), PROT_READ | PROT_WRITE, MAP_SHARED, file, 0);
    if (world == MAP_FAILED)
        return false;
    if (!kept)
        world->chamber = climate_of_room();
    world->size = sizeof(World);
    return true;
}

RackModule *world_seated(int fixture, int socket)
{
    const uint32_t place = world->seated[fixture][socket];
    return place ? &world->modules[place - 1] : NULL;
}

static bool is_in_chamber(int fixture)
{
    return fixture < WORLD_FIXTURES / 2 && world->fixtures[fixture].plug != PLUG_CARRIER_OUTSIDE;
}

const Climate *world_climate(int fixture)
{
    static Climate room;
    if (room.vapour_hpa == 0)
        room = climate_of_room();
    return is_in_chamber(fixture) ? &world->chamber : &room;
}

double world_sensed_humidity(int fixture)
{
    const FixtureState *state = &world->fixtures[fixture];
    const Climate *climate = world_climate(fixture);
    /* Steps of the golden ratio spread the fixtures evenly over the sensor's tolerance. */
    const double own_error = SHT31_HUMIDITY_ERROR * (2 * fmod(0.9 + 0.618034 * fixture, 1) - 1);
    const double humidity = climate_humidity(climate, climate->load_celsius) +
                            (state->humidity_error_given ? state->humidity_error : own_error) +
                            (is_in_chamber(fixture) ? world->humidity_drift : 0);
    return CLAMP(humidity, 0, 1);
}

bool world_socket_is_live(int fixture, int socket)
{
    const double *volts = world->fixtures[fixture].socket_v[socket];
    return fmax(volts[WIRE_VDD], volts[WIRE_VCC]) > LIVE_V;
}

static bool carrier_is_too_hot(void)
{
    if (world->chamber.set_celsius + CHAMBER_TOLERANCE_K <= OPT4048_MAX_CELSIUS)
        return false;
    bool inside = false;
    for (int i = 0; i < WORLD_FIXTURES / 2; i++)
        inside |= world->fixtures[i].used && world->fixtures[i].plug == PLUG_CARRIER;
    return inside;
}

static void age_module(RackModule *module, const Climate *climate, double seconds,
                       bool carrier_too_hot)
{
    rack_module_age(module, climate, seconds);
    rack_module_require(module, climate != &world->chamber || !carrier_too_hot,
                        "a carrier in a chamber that may be too hot for its light sensors");
}

void world_pass(uint64_t ns)
{
    const double seconds = (double)ns / 1e9;
    Climate *chamber = &world->chamber;
    const bool too_hot = carrier_is_too_hot();
    world->now_ns += ns;
    climate_step(chamber, seconds);
    world->humidity_drift = sht31_model_drift(
        world->humidity_drift, climate_humidity(chamber, chamber->load_celsius), seconds);
    for (int i = 0; i < WORLD_FIXTURES * RACK_SOCKETS; i++) {
        RackModule *module = world_seated(i / RACK_SOCKETS, i % RACK_SOCKETS);
        const bool unplugged = world->fixtures[i / RACK_SOCKETS].plug == PLUG_TRAY_PROBE;
        if (module && !unplugged)
            age_module(module, world_climate(i / RACK_SOCKETS), seconds, too_hot);
    }
    for (uint32_t i = 0; i < world->tray_count; i++)
        age_module(&world->modules[world->tray[i]], chamber, seconds, too_hot);
}

#include "fixture-fw/sim/rack/world.h"

#include <sys/mman.h>
#include <unistd.h>

World *world;

bool world_map(int file)
{
    uint32_t size = 0;
    const bool kept = pread(file, &size, sizeof size, 0) == sizeof size && size == sizeof(World);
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

Piece *world_seated(int fixture, int socket)
{
    const uint32_t place = world->seated[fixture][socket];
    return place ? &world->pieces[place - 1] : NULL;
}

const Climate *world_climate(int fixture)
{
    static Climate room;
    if (room.vapour_hpa == 0)
        room = climate_of_room();
    return fixture < WORLD_FIXTURES / 2 ? &world->chamber : &room;
}

void world_pass(uint64_t ns)
{
    world->now_ns += ns;
    climate_step(&world->chamber, (double)ns / 1e9);
    for (int i = 0; i < WORLD_FIXTURES * RACK_SOCKETS; i++) {
        Piece *piece = world_seated(i / RACK_SOCKETS, i % RACK_SOCKETS);
        if (piece)
            piece_live(piece, world_climate(i / RACK_SOCKETS), (double)ns / 1e9);
    }
}

/* All that outlasts a host: virtual time, the chamber, and the modules with their past. It lies in
 * a file that the bench and its fixtures' processes all map. */
#ifndef FIXTURE_FW_SIM_RACK_WORLD_H
#define FIXTURE_FW_SIM_RACK_WORLD_H

#include "config/part.h"
#include "fixture-fw/sim/rack/climate.h"

/* The first half of the fixtures stand in the chamber, and the others in the room. */
#define WORLD_FIXTURES 32
#define WORLD_PIECES 1024
#define COLDEST_CELSIUS (-80)
#define DEGREES 240

typedef struct {
    char name[32], part[PART_TEXT], faults[1024], complaint[96];
    uint32_t seed;
    uint32_t revision; /* rises when a fault strikes */
    double half_life_h, rated_luminance, rated_celsius;
    Figures operating, storage;
    double rest_s;
    double stressed_h, next_fault_h; /* lit, or out of the room's temperature */
    double lives;                    /* half-lives used up */
    double rested_s;
    double seconds[2][DEGREES]; /* in all and lit, by whole degrees from COLDEST_CELSIUS */
    /* Its fixture keeps these up to date. */
    bool powered;
    double luminance; /* 0 while dark; as if it were new */
    double last_luminance;
} Piece;

typedef struct {
    uint32_t size;
    uint32_t made; /* pieces, of which the oldest give way */
    uint64_t now_ns;
    Climate chamber;
    bool unplugged[WORLD_FIXTURES];
    uint32_t seated[WORLD_FIXTURES][RACK_SOCKETS]; /* a piece's place plus 1, or 0 */
    Piece pieces[WORLD_PIECES];
} World;

extern World *world;

/* Maps that open file, and starts afresh unless it holds a world. */
bool world_map(int file);
Piece *world_seated(int fixture, int socket);
const Climate *world_climate(int fixture);
/* Lets the chamber and the seated modules live through that time. */
void world_pass(uint64_t ns);

/* pieces.c */
Piece *piece_find(const char *name);
/* Does nothing when it exists. Each fault may end in @HOURS of stress. */
bool piece_make(const char *name, const char *part, const char *const *faults, GError **error);
/* Those that have struck, with its wear. */
GStrv piece_faults(const Piece *piece);
double piece_light_left(const Piece *piece);
void piece_stress(Piece *piece, double hours);
void piece_live(Piece *piece, const Climate *climate, double seconds);
/* Keeps the first complaint. */
void piece_require(Piece *piece, bool holds, const char *breach);

#endif

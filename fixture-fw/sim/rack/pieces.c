/* What time, heat and light do to a module, and the referee's rules for its climate. */
#include "fixture-fw/sim/module/specimen.h"
#include "fixture-fw/sim/rack/world.h"

#include <math.h>
#include <string.h>

#define BETA 0.6
#define ACTIVATION_KELVIN (0.3 / 8.617333262e-5) /* 0.3 eV */
#define LUMINANCE_EXPONENT 1.7
#define ROOM_WITHIN 5

Piece *piece_find(const char *name)
{
    for (uint32_t i = 0; i < MIN(world->made, WORLD_PIECES); i++) {
        if (strcmp(world->pieces[i].name, name) == 0)
            return &world->pieces[i];
    }
    return NULL;
}

/* Cuts the @HOURS off, and returns them; or -1 for a fault that it was made with. */
static double take_hours(char *fault)
{
    char *at = strrchr(fault, '@');
    if (!at)
        return -1;
    *at = '\0';
    return g_ascii_strtod(at + 1, NULL);
}

void piece_stress(Piece *piece, double hours)
{
    piece->stressed_h += hours;
    if (piece->stressed_h <= piece->next_fault_h)
        return;
    g_auto(GStrv) faults = g_strsplit(piece->faults, "\n", -1);
    piece->revision++;
    piece->next_fault_h = INFINITY;
    for (size_t i = 0; faults[i]; i++) {
        const double due_h = take_hours(faults[i]);
        if (due_h >= piece->stressed_h)
            piece->next_fault_h = fmin(piece->next_fault_h, due_h);
    }
}

static Piece *vacancy(void)
{
    for (;;) {
        const uint32_t place = world->made++ % WORLD_PIECES;
        bool seated = false;
        for (int i = 0; i < WORLD_FIXTURES * RACK_SOCKETS; i++)
            seated |= world->seated[i / RACK_SOCKETS][i % RACK_SOCKETS] == place + 1;
        for (uint32_t i = 0; i < world->tray_count; i++)
            seated |= world->tray[i] == place;
        if (!seated)
            return &world->pieces[place];
    }
}

bool piece_make(const char *name, const char *part_name, const char *const *faults, GError **error)
{
    static Part part;
    static Specimen specimen;
    if (piece_find(name))
        return true;
    g_autofree char *text = g_strjoinv("\n", (char **)faults);
    g_autoptr(GRand) chance = g_rand_new_with_seed(g_str_hash(name));
    if (strlen(text) >= sizeof world->pieces->faults || strlen(name) >= sizeof world->pieces->name)
        return input_error(error, "too many faults for one unit");
    if ((strcmp(part.name, part_name) != 0 && !part_find(part_name, &part, error)) ||
        !specimen_make(&specimen, &part, faults, chance, error))
        return false;
    Piece *piece = vacancy();
    *piece = (Piece){.seed = g_str_hash(name),
                     .half_life_h = fmax(specimen.half_life_h, 1e-3),
                     .rated_luminance = part.life_count ? part.lives[0].luminance : 100,
                     .rated_celsius = part.life_count ? part.lives[0].celsius : 25,
                     .operating = part.endurance.operating,
                     .storage = part.endurance.storage,
                     .rest_s = part.endurance.rest_s,
                     .rested_s = part.endurance.rest_s,
                     .next_fault_h = -1};
    g_strlcpy(piece->name, name, sizeof piece->name);
    g_strlcpy(piece->part, part.name, sizeof piece->part);
    g_strlcpy(piece->faults, text, sizeof piece->faults);
    piece_stress(piece, 0);
    return true;
}

double piece_light_left(const Piece *piece)
{
    return exp2(-pow(piece->lives, BETA));
}

GStrv piece_faults(const Piece *piece)
{
    g_auto(GStrv) faults = g_strsplit(piece->faults, "\n", -1);
    g_autoptr(GStrvBuilder) struck = g_strv_builder_new();
    g_autofree char *wear = g_strdup_printf("wear=%.6f", piece_light_left(piece));
    g_strv_builder_add(struck, wear);
    for (size_t i = 0; faults[i]; i++) {
        if (take_hours(faults[i]) < piece->stressed_h)
            g_strv_builder_add(struck, faults[i]);
    }
    return g_strv_builder_end(struck);
}

void piece_require(Piece *piece, bool holds, const char *breach)
{
    if (!holds && !*piece->complaint)
        g_strlcpy(piece->complaint, breach, sizeof piece->complaint);
}

static bool within(double celsius, const Figures *rating)
{
    return !(celsius < rating->min - CHAMBER_WITHIN || celsius > rating->max + CHAMBER_WITHIN);
}

/* Time counts as lit only between two moments at which it was. */
void piece_live(Piece *piece, const Climate *climate, double seconds)
{
    const double celsius = climate->load_celsius,
                 luminance = fmin(piece->luminance, piece->last_luminance);
    const int degree = CLAMP((int)floor(celsius) - COLDEST_CELSIUS, 0, DEGREES - 1);
    const bool stressed = luminance > 0 || fabs(celsius - ROOM_CELSIUS) > ROOM_WITHIN;
    piece->last_luminance = piece->luminance;
    piece->seconds[0][degree] += seconds;
    piece->seconds[1][degree] += luminance > 0 ? seconds : 0;
    if (luminance > 0)
        piece->lives +=
            seconds / 3600 / piece->half_life_h *
            exp(ACTIVATION_KELVIN * (1 / (piece->rated_celsius + 273.15) - 1 / (celsius + 273.15)) +
                LUMINANCE_EXPONENT * log(luminance / piece->rated_luminance));
    piece->rested_s = fabs(celsius - ROOM_CELSIUS) > ROOM_WITHIN ? 0 : piece->rested_s + seconds;
    piece_stress(piece, stressed ? seconds / 3600 : 0);
    /* Nobody can help the moments after a door has opened or a heater has stuck. */
    if (climate->door_open || climate->runaway)
        return;
    piece_require(piece, !piece->powered || climate->water_s == 0,
                  "a module powered with dew on it");
    piece_require(piece, !piece->powered || within(celsius, &piece->operating),
                  "a module powered outside its operating temperature");
    piece_require(piece, within(climate->set_celsius, &piece->storage),
                  "a module outside its storage temperature");
}

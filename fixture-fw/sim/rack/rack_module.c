#include "fixture-fw/sim/rack/rack_module.h"

#include "fixture-fw/sim/module/specimen.h"
#include "fixture-fw/sim/rack/world.h"

#include <math.h>
#include <string.h>

/* The light falls as a stretched exponential with this exponent. Heat speeds that up by the
 * Arrhenius law, and luminance by a power law. */
#define BETA 0.6
#define ACTIVATION_KELVIN (0.3 / 8.617333262e-5) /* 0.3 eV */
#define LUMINANCE_EXPONENT 1.7
/* A module within this of the room's temperature is at rest. */
#define ROOM_TOLERANCE_K 5

RackModule *rack_module_find(const char *name)
{
    for (uint32_t i = 0; i < MIN(world->made, WORLD_MODULES); i++) {
        if (strcmp(world->modules[i].name, name) == 0)
            return &world->modules[i];
    }
    return NULL;
}

/* Cuts @HOURS off the fault, and returns the hours. Returns -1 for a fault that is there from the
 * start. */
static double take_hours(char *fault)
{
    char *at = strrchr(fault, '@');
    if (!at)
        return -1;
    *at = '\0';
    return g_ascii_strtod(at + 1, NULL);
}

void rack_module_stress(RackModule *module, double hours)
{
    module->stressed_h += hours;
    if (module->stressed_h <= module->next_fault_h)
        return;
    g_auto(GStrv) faults = g_strsplit(module->faults, "\n", -1);
    module->revision++;
    module->next_fault_h = INFINITY;
    for (size_t i = 0; faults[i]; i++) {
        const double due_h = take_hours(faults[i]);
        if (due_h >= module->stressed_h)
            module->next_fault_h = fmin(module->next_fault_h, due_h);
    }
}

/* Returns the place for a new module, which is the oldest that is neither seated nor on
 * the tray. */
static RackModule *find_free_slot(void)
{
    for (;;) {
        const uint32_t place = world->made++ % WORLD_MODULES;
        bool seated = false;
        for (int i = 0; i < WORLD_FIXTURES * RACK_SOCKETS; i++)
            seated |= world->seated[i / RACK_SOCKETS][i % RACK_SOCKETS] == place + 1;
        for (uint32_t i = 0; i < world->tray_count; i++)
            seated |= world->tray[i] == place;
        if (!seated)
            return &world->modules[place];
    }
}

bool rack_module_make(const char *name, const char *part_name, const char *const *faults,
                      GError **error)
{
    static Part part;
    static Specimen specimen;
    if (rack_module_find(name))
        return true;
    g_autofree char *text = g_strjoinv("\n", (char **)faults);
    g_autoptr(GRand) rng = g_rand_new_with_seed(g_str_hash(name));
    if (strlen(text) >= sizeof world->modules->faults ||
        strlen(name) >= sizeof world->modules->name)
        return input_error(error, "too many faults for one unit");
    if ((strcmp(part.name, part_name) != 0 && !part_find(part_name, &part, error)) ||
        !specimen_make(&specimen, &part, faults, rng, error))
        return false;
    RackModule *module = find_free_slot();
    *module = (RackModule){.seed = g_str_hash(name),
                           .half_life_h = fmax(specimen.half_life_h, 1e-3),
                           .rated_luminance = part.life_count ? part.lives[0].luminance : 100,
                           .rated_celsius = part.life_count ? part.lives[0].celsius : 25,
                           .operating = part.reliability.operating,
                           .storage = part.reliability.storage,
                           .rest_s = part.reliability.rest_s,
                           .rested_s = part.reliability.rest_s,
                           .next_fault_h = -1};
    g_strlcpy(module->name, name, sizeof module->name);
    g_strlcpy(module->part, part.name, sizeof module->part);
    g_strlcpy(module->faults, text, sizeof module->faults);
    rack_module_stress(module, 0);
    return true;
}

double rack_module_light_left(const RackModule *module)
{
    return exp2(-pow(module->lives, BETA));
}

GStrv rack_module_faults(const RackModule *module)
{
    g_auto(GStrv) faults = g_strsplit(module->faults, "\n", -1);
    g_autoptr(GStrvBuilder) begun = g_strv_builder_new();
    g_autofree char *wear = g_strdup_printf("wear=%.6f", rack_module_light_left(module));
    g_strv_builder_add(begun, wear);
    for (size_t i = 0; faults[i]; i++) {
        if (take_hours(faults[i]) < module->stressed_h)
            g_strv_builder_add(begun, faults[i]);
    }
    return g_strv_builder_end(begun);
}

void rack_module_require(RackModule *module, bool holds, const char *breach)
{
    if (!holds && !*module->complaint)
        g_strlcpy(module->complaint, breach, sizeof module->complaint);
}

/* A rating that the part file leaves out is NAN, and then any temperature is within it. */
static bool is_within_rating(double celsius, const Figures *rating)
{
    return !(celsius < rating->min - CHAMBER_TOLERANCE_K ||
             celsius > rating->max + CHAMBER_TOLERANCE_K);
}

/* A step counts as lit only if the module was lit at both of its ends. */
void rack_module_age(RackModule *module, const Climate *climate, double seconds)
{
    const double celsius = climate->load_celsius,
                 luminance = fmin(module->luminance, module->last_luminance);
    const int degree = CLAMP((int)floor(celsius) - COLDEST_CELSIUS, 0, DEGREES - 1);
    const bool at_room = fabs(celsius - ROOM_CELSIUS) <= ROOM_TOLERANCE_K;
    const bool stressed = luminance > 0 || !at_room;
    module->last_luminance = module->luminance;
    module->seconds[TIME_IN_ALL][degree] += seconds;
    module->seconds[TIME_LIT][degree] += luminance > 0 ? seconds : 0;
    if (luminance > 0)
        module->lives += seconds / 3600 / module->half_life_h *
                         exp(ACTIVATION_KELVIN *
                                 (1 / (module->rated_celsius + 273.15) - 1 / (celsius + 273.15)) +
                             LUMINANCE_EXPONENT * log(luminance / module->rated_luminance));
    module->rested_s = at_room ? module->rested_s + seconds : 0;
    rack_module_stress(module, stressed ? seconds / 3600 : 0);
    /* The station is not to blame for the moments after a door has opened or a heater has stuck. */
    if (climate->door_open || climate->runaway)
        return;
    rack_module_require(module, !module->powered || climate->water_s == 0,
                        "a module powered with dew on it");
    rack_module_require(module, !module->powered || is_within_rating(celsius, &module->operating),
                        "a module powered outside its operating temperature");
    rack_module_require(module, is_within_rating(climate->set_celsius, &module->storage),
                        "a module outside its storage temperature");
}

#include "fixture-fw/sim/rack/requests.h"

#include "fixture-fw/sim/rack/fixtures.h"
#include "fixture-fw/sim/rack/world.h"

#include <math.h>
#include <string.h>

#define MAX_WAIT_S 1e8

static double number(const char *word)
{
    return g_ascii_strtod(word, NULL);
}

static int index_of(const char *word, int count)
{
    return (int)(g_ascii_strtoull(word, NULL, 10) % count);
}

static void take_out_of(RackModule *module, const Climate *climate)
{
    rack_module_require(module, climate->water_s == 0, "a module taken out with dew on it");
    rack_module_require(module, module->rested_s >= module->rest_s,
                        "a module tested before its rest");
}

static void unseat(RackModule *module)
{
    for (int i = 0; i < WORLD_FIXTURES * RACK_SOCKETS; i++) {
        const int fixture = i / RACK_SOCKETS, socket = i % RACK_SOCKETS;
        if (world_seated(fixture, socket) != module)
            continue;
        rack_module_require(module, !module->powered && !world_socket_is_live(fixture, socket),
                            "a module taken from a live socket");
        take_out_of(module, world_climate(fixture));
        world->seated[fixture][socket] = 0;
    }
    for (uint32_t i = world->tray_count; i-- > 0;) {
        if (&world->modules[world->tray[i]] != module)
            continue;
        take_out_of(module, &world->chamber);
        world->tray[i] = world->tray[--world->tray_count];
    }
}

static void seat(RackModule *module, int fixture, int socket)
{
    rack_module_require(module, !world_socket_is_live(fixture, socket),
                        "a module put into a live socket");
    world->seated[fixture][socket] = module - world->modules + 1;
    world->fixtures[fixture].used = true;
}

/* Modules that nobody came for give way when the tray is full. */
static void put_on_tray(const RackModule *module)
{
    const uint32_t place = module - world->modules;
    for (uint32_t i = 0; i < world->tray_count; i++) {
        if (world->tray[i] == place)
            return;
    }
    if (world->tray_count == WORLD_TRAY_MODULES)
        memmove(world->tray, world->tray + 1, --world->tray_count * sizeof *world->tray);
    world->tray[world->tray_count++] = place;
}

static void take(RackModule *module, GString *answer)
{
    g_auto(GStrv) faults = rack_module_faults(module);
    g_autofree char *text = g_strjoinv("\n", faults);
    unseat(module);
    g_string_append_printf(answer, "%u\n%s", module->seed, text);
}

static void tell_truth(const RackModule *module, double low, double high, GString *answer)
{
    double seconds[2] = {0};
    for (int i = 0; i < 2 * DEGREES; i++) {
        const int celsius = i / 2 + COLDEST_CELSIUS;
        seconds[i % 2] += celsius >= low && celsius < high ? module->seconds[i % 2][i / 2] : 0;
    }
    g_string_append_printf(answer, "%.6f\n%.6f\n%d\n%.1f", seconds[0] / 3600, seconds[1] / 3600,
                           module->powered, module->half_life_h);
}

static bool answer_of_piece(char **words, guint count, GString *answer)
{
    RackModule *module = count > 1 ? rack_module_find(words[1]) : NULL;
    if (!module)
        return false;
    if (strcmp(words[0], "take") == 0)
        take(module, answer);
    else if (strcmp(words[0], "seat") == 0 && count == 4)
        seat(module, index_of(words[2], WORLD_FIXTURES), index_of(words[3], RACK_SOCKETS));
    else if (strcmp(words[0], "tray") == 0)
        put_on_tray(module);
    else if (strcmp(words[0], "handle") == 0)
        rack_module_stress(module, 1e-6);
    else if (strcmp(words[0], "referee") == 0)
        g_string_append(answer, module->complaint);
    else if (strcmp(words[0], "truth") == 0 && count == 4)
        tell_truth(module, number(words[2]), number(words[3]), answer);
    else
        return false;
    return true;
}

static bool answer_of_chamber(char **words, guint count, GString *answer)
{
    static const char *const troubles[] = {"door", "runaway", "slow", "lost", NULL};
    Climate *c = &world->chamber;
    bool *const flags[] = {&c->door_open, &c->runaway, &c->slow, &c->lost};
    const int trouble = name_index(troubles, words[0]);
    if (trouble >= 0 && count == 2) {
        *flags[trouble] = number(words[1]) != 0;
    } else if (strcmp(words[0], "chamber") == 0 && !c->lost) {
        g_string_append_printf(answer, "%.2f\n%.4f", c->air_celsius,
                               climate_humidity(c, c->air_celsius));
    } else if (strcmp(words[0], "set") == 0 && count == 3 && !c->lost) {
        c->set_celsius = number(words[1]);
        c->set_humidity = number(words[2]);
    } else {
        return false;
    }
    return true;
}

static void tell_volts(const FixtureState *state, int socket, GString *answer)
{
    g_string_append_printf(answer, "%.4f\n%.4f\n%.4f\n%.4f", state->socket_v[socket][WIRE_VDD],
                           state->socket_v[socket][WIRE_VCC], state->regulator_v[WIRE_VDD],
                           state->regulator_v[WIRE_VCC]);
}

static bool answer_of_fixture(char **words, guint count, GString *answer)
{
    static const char *const plugs[] = {"carrier", "outside", "probe", NULL}; /* as in Plug */
    const int fixture = count > 1 ? index_of(words[1], WORLD_FIXTURES) : 0;
    FixtureState *state = &world->fixtures[fixture];
    if (count == 2 && strcmp(words[0], "reset") == 0)
        return fixtures_inflict(fixture, FIXTURE_RESET);
    if (count == 2 && strcmp(words[0], "hang") == 0)
        return fixtures_inflict(fixture, FIXTURE_HANG);
    if (count != 3)
        return false;
    if (strcmp(words[0], "unplug") == 0) {
        world->unplugged[fixture] = number(words[2]) != 0;
    } else if (strcmp(words[0], "plug") == 0 && name_index(plugs, words[2]) >= 0) {
        state->plug = name_index(plugs, words[2]);
    } else if (strcmp(words[0], "humidity-error") == 0) {
        state->humidity_error = number(words[2]);
        state->humidity_error_given = true;
    } else if (strcmp(words[0], "volts") == 0) {
        tell_volts(state, index_of(words[2], RACK_SOCKETS), answer);
    } else {
        return false;
    }
    return true;
}

static bool answer_words(char **words, GString *answer)
{
    const guint count = g_strv_length(words);
    g_autoptr(GError) error = NULL;
    if (count == 2 && strcmp(words[0], "wait") == 0)
        fixtures_wait(fmin(fmax(number(words[1]), 0), MAX_WAIT_S));
    else if (count == 1 && strcmp(words[0], "power-cut") == 0)
        fixtures_cut_power();
    else if (count >= 3 && strcmp(words[0], "make") == 0)
        rack_module_make(words[1], words[2], (const char *const *)words + 3, &error);
    else
        return count > 0 &&
               (answer_of_chamber(words, count, answer) ||
                answer_of_fixture(words, count, answer) || answer_of_piece(words, count, answer));
    if (error)
        g_string_append(answer, error->message);
    return !error;
}

void rack_requests_answer(const char *request, size_t size, GString *answer)
{
    const gsize start = answer->len;
    bool done = false;
    g_string_append_c(answer, '-');
    if (size > strlen("line\n") && g_str_has_prefix(request, "line\n")) {
        const uint8_t *bytes = (const uint8_t *)request + strlen("line\n");
        done = !world->unplugged[*bytes % WORLD_FIXTURES];
        if (done)
            fixtures_talk(*bytes % WORLD_FIXTURES, bytes + 1, size - strlen("line\n") - 1, answer);
    } else {
        g_auto(GStrv) words = g_strsplit(request, "\n", -1);
        done = answer_words(words, answer);
    }
    answer->str[start] = done ? '+' : '-';
}

#include "fixture-fw/sim/rack/requests.h"

#include "fixture-fw/sim/rack/fixtures.h"
#include "fixture-fw/sim/rack/world.h"

#include <math.h>
#include <string.h>

#define MAX_WAIT_S 1e8
/* Handling counts as this much stress, which begins the faults that are written with @0. */
#define HANDLING_H 1e-6
#define LINE_PREFIX "line\n"

/* A request, with its first argument already looked up if that names a fixture or a module. */
typedef struct {
    char **arguments; /* The words after the request's name. The list ends in NULL. */
    int fixture;
    RackModule *module;
    GString *answer;
} Request;

static double number_at(const Request *request, int argument)
{
    return g_ascii_strtod(request->arguments[argument], NULL);
}

/* An index that is too large wraps round. */
static int index_at(const Request *request, int argument, int count)
{
    return (int)(g_ascii_strtoull(request->arguments[argument], NULL, 10) % count);
}

/* Each handler below returns false to refuse its request. */

static bool wait_seconds(const Request *request)
{
    fixtures_wait(fmin(fmax(number_at(request, 0), 0), MAX_WAIT_S));
    return true;
}

static bool cut_power(const Request *request G_GNUC_UNUSED)
{
    fixtures_cut_power();
    return true;
}

static bool set_door_open(const Request *request)
{
    world->chamber.door_open = number_at(request, 0) != 0;
    return true;
}

static bool set_runaway(const Request *request)
{
    world->chamber.runaway = number_at(request, 0) != 0;
    return true;
}

static bool set_slow(const Request *request)
{
    world->chamber.slow = number_at(request, 0) != 0;
    return true;
}

static bool set_lost(const Request *request)
{
    world->chamber.lost = number_at(request, 0) != 0;
    return true;
}

static bool read_chamber(const Request *request)
{
    const Climate *chamber = &world->chamber;
    if (chamber->lost)
        return false;
    g_string_append_printf(request->answer, "%.2f\n%.4f", chamber->air_celsius,
                           climate_humidity(chamber, chamber->air_celsius));
    return true;
}

static bool set_chamber(const Request *request)
{
    if (world->chamber.lost)
        return false;
    world->chamber.set_celsius = number_at(request, 0);
    world->chamber.set_humidity = number_at(request, 1);
    return true;
}

static bool reset_fixture(const Request *request)
{
    return fixtures_inflict(request->fixture, FIXTURE_RESET);
}

static bool hang_fixture(const Request *request)
{
    return fixtures_inflict(request->fixture, FIXTURE_HANG);
}

static bool set_unplugged(const Request *request)
{
    world->unplugged[request->fixture] = number_at(request, 1) != 0;
    return true;
}

static bool set_plug(const Request *request)
{
    static const char *const names[] = {[PLUG_CARRIER] = "carrier",
                                        [PLUG_CARRIER_OUTSIDE] = "outside",
                                        [PLUG_TRAY_PROBE] = "probe",
                                        NULL};
    const int plug = name_index(names, request->arguments[1]);
    if (plug < 0)
        return false;
    world->fixtures[request->fixture].plug = plug;
    return true;
}

static bool set_humidity_error(const Request *request)
{
    FixtureState *state = &world->fixtures[request->fixture];
    state->humidity_error = number_at(request, 1);
    state->humidity_error_given = true;
    return true;
}

static bool read_volts(const Request *request)
{
    const FixtureState *state = &world->fixtures[request->fixture];
    const double *socket_v = state->socket_v[index_at(request, 1, RACK_SOCKETS)];
    g_string_append_printf(request->answer, "%.4f\n%.4f\n%.4f\n%.4f", socket_v[WIRE_VDD],
                           socket_v[WIRE_VCC], state->regulator_v[WIRE_VDD],
                           state->regulator_v[WIRE_VCC]);
    return true;
}

static bool make_module(const Request *request)
{
    const char *const *words = (const char *const *)request->arguments;
    g_autoptr(GError) error = NULL;
    if (rack_module_make(words[0], words[1], words + 2, &error))
        return true;
    g_string_append(request->answer, error->message);
    return false;
}

static void check_removal(RackModule *module, const Climate *climate)
{
    rack_module_require(module, climate->water_s == 0, "a module taken out with dew on it");
    rack_module_require(module, module->rested_s >= module->rest_s,
                        "a module tested before its rest");
}

static void take_from_sockets(RackModule *module)
{
    for (int fixture = 0; fixture < WORLD_FIXTURES; fixture++) {
        for (int socket = 0; socket < RACK_SOCKETS; socket++) {
            if (world_seated(fixture, socket) != module)
                continue;
            rack_module_require(module, !module->powered && !world_socket_is_live(fixture, socket),
                                "a module taken from a live socket");
            check_removal(module, world_climate(fixture));
            world->seated[fixture][socket] = 0;
        }
    }
}

static void take_from_tray(RackModule *module)
{
    for (uint32_t i = world->tray_count; i-- > 0;) {
        if (&world->modules[world->tray[i]] != module)
            continue;
        check_removal(module, &world->chamber);
        world->tray[i] = world->tray[--world->tray_count];
    }
}

/* The answer is what the test fixture's bench needs to load the same module. */
static bool take_module(const Request *request)
{
    g_auto(GStrv) faults = rack_module_faults(request->module);
    g_autofree char *text = g_strjoinv("\n", faults);
    take_from_sockets(request->module);
    take_from_tray(request->module);
    g_string_append_printf(request->answer, "%u\n%s", request->module->seed, text);
    return true;
}

static bool seat_module(const Request *request)
{
    const int fixture = index_at(request, 1, WORLD_FIXTURES),
              socket = index_at(request, 2, RACK_SOCKETS);
    rack_module_require(request->module, !world_socket_is_live(fixture, socket),
                        "a module put into a live socket");
    world->seated[fixture][socket] = request->module - world->modules + 1;
    world->fixtures[fixture].used = true;
    return true;
}

/* On a full tray, the module that has been there longest makes room. */
static bool put_on_tray(const Request *request)
{
    const uint32_t index = request->module - world->modules;
    for (uint32_t i = 0; i < world->tray_count; i++) {
        if (world->tray[i] == index)
            return true;
    }
    if (world->tray_count == WORLD_TRAY_MODULES)
        memmove(world->tray, world->tray + 1, --world->tray_count * sizeof *world->tray);
    world->tray[world->tray_count++] = index;
    return true;
}

static bool handle_module(const Request *request)
{
    rack_module_stress(request->module, HANDLING_H);
    return true;
}

static bool read_complaint(const Request *request)
{
    g_string_append(request->answer, request->module->complaint);
    return true;
}

/* Only tests ask for this. It gives the hours that the module has spent between
 * two temperatures. */
static bool read_truth(const Request *request)
{
    const RackModule *module = request->module;
    const double low = number_at(request, 1), high = number_at(request, 2);
    double all_s = 0, lit_s = 0;
    for (int degree = 0; degree < DEGREES; degree++) {
        const int celsius = degree + COLDEST_CELSIUS;
        if (celsius >= low && celsius < high) {
            all_s += module->seconds[TIME_IN_ALL][degree];
            lit_s += module->seconds[TIME_LIT][degree];
        }
    }
    g_string_append_printf(request->answer, "%.6f\n%.6f\n%d\n%.1f", all_s / 3600, lit_s / 3600,
                           module->powered, module->half_life_h);
    return true;
}

/* What the first argument of a request names. */
typedef enum {
    TARGET_NONE,
    TARGET_FIXTURE,
    TARGET_MODULE,
} Target;

typedef struct {
    const char *name;
    bool (*handle)(const Request *request);
    guint arguments;
    bool takes_more; /* More arguments than that are allowed. */
    Target target;
} RequestKind;

static const RequestKind kinds[] = {
    {"wait", wait_seconds, .arguments = 1},
    {"power-cut", cut_power, .arguments = 0},
    {"door", set_door_open, .arguments = 1},
    {"runaway", set_runaway, .arguments = 1},
    {"slow", set_slow, .arguments = 1},
    {"lost", set_lost, .arguments = 1},
    {"chamber", read_chamber, .arguments = 0, .takes_more = true},
    {"set", set_chamber, .arguments = 2},
    {"reset", reset_fixture, .arguments = 1, .target = TARGET_FIXTURE},
    {"hang", hang_fixture, .arguments = 1, .target = TARGET_FIXTURE},
    {"unplug", set_unplugged, .arguments = 2, .target = TARGET_FIXTURE},
    {"plug", set_plug, .arguments = 2, .target = TARGET_FIXTURE},
    {"humidity-error", set_humidity_error, .arguments = 2, .target = TARGET_FIXTURE},
    {"volts", read_volts, .arguments = 2, .target = TARGET_FIXTURE},
    {"make", make_module, .arguments = 2, .takes_more = true},
    {"take", take_module, .arguments = 1, .takes_more = true, .target = TARGET_MODULE},
    {"seat", seat_module, .arguments = 3, .target = TARGET_MODULE},
    {"tray", put_on_tray, .arguments = 1, .takes_more = true, .target = TARGET_MODULE},
    {"handle", handle_module, .arguments = 1, .takes_more = true, .target = TARGET_MODULE},
    {"referee", read_complaint, .arguments = 1, .takes_more = true, .target = TARGET_MODULE},
    {"truth", read_truth, .arguments = 3, .target = TARGET_MODULE},
};

static const RequestKind *find_kind(const char *name)
{
    for (size_t i = 0; i < G_N_ELEMENTS(kinds); i++) {
        if (g_strcmp0(name, kinds[i].name) == 0)
            return &kinds[i];
    }
    return NULL;
}

static bool answer_words(const char *text, GString *answer)
{
    g_auto(GStrv) words = g_strsplit(text, "\n", -1);
    const RequestKind *kind = find_kind(words[0]);
    if (!kind)
        return false;
    Request request = {.arguments = words + 1, .answer = answer};
    const guint count = g_strv_length(request.arguments);
    if (count < kind->arguments || (count > kind->arguments && !kind->takes_more))
        return false;
    if (kind->target == TARGET_FIXTURE)
        request.fixture = index_at(&request, 0, WORLD_FIXTURES);
    if (kind->target == TARGET_MODULE) {
        request.module = rack_module_find(request.arguments[0]);
        if (!request.module)
            return false;
    }
    return kind->handle(&request);
}

/* The first byte is the fixture's place, and the others go onto its serial line. */
static bool answer_line(const uint8_t *bytes, size_t count, GString *answer)
{
    const int fixture = bytes[0] % WORLD_FIXTURES;
    if (world->unplugged[fixture])
        return false;
    fixtures_talk(fixture, bytes + 1, count - 1, answer);
    return true;
}

void rack_requests_answer(const char *request, size_t size, GString *answer)
{
    const size_t prefix = strlen(LINE_PREFIX);
    const bool is_line = size > prefix && g_str_has_prefix(request, LINE_PREFIX);
    const gsize status_at = answer->len;
    g_string_append_c(answer, '-');
    const bool done = is_line
                          ? answer_line((const uint8_t *)request + prefix, size - prefix, answer)
                          : answer_words(request, answer);
    if (done)
        answer->str[status_at] = '+';
}

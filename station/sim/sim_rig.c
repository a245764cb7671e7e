#include "station/sim/sim_rig.h"

#include "station/sim/bench_process.h"
#include "station/unit/visual_check.h"

#include <string.h>

/* The longest request that the bench takes. */
#define MAX_REQUEST 4096
/* The seeds of two lots lie a multiple of this prime apart, so that they seldom share a module. */
#define SEEDS_PER_LOT 4099

/* Sends one request to the bench, and opens the rig if it is closed. Returns the answer, which the
 * caller frees, or NULL with `error` set. */
static char *ask_bench(Rig *rig, const char *request, GError **error)
{
    if (!rig_open(rig, error))
        return NULL;
    g_autoptr(GBytes) answer = bench_process_ask(rig->fixture.bench, request, error);
    return answer ? g_strdup(g_bytes_get_data(answer, NULL)) : NULL;
}

bool sim_load_module(Rig *rig, uint32_t seed, const char *const *faults, GError **error)
{
    g_autoptr(GString) request = g_string_new("");
    g_string_printf(request, "load\n%u", seed);
    for (size_t i = 0; faults && faults[i]; i++)
        g_string_append_printf(request, "\n%s", faults[i]);
    g_autofree char *refusal = request->len < MAX_REQUEST
                                   ? ask_bench(rig, request->str, error)
                                   : g_strdup("too many faults for one unit");
    if (refusal && *refusal)
        g_set_error_literal(error, DEVICE_ERROR, DEVICE_ERROR_INPUT, refusal);
    return refusal && !*refusal;
}

char *sim_read_meter(Rig *rig, GError **error)
{
    return ask_bench(rig, "meter", error);
}

char *sim_read_light_calibration(Rig *rig)
{
    return ask_bench(rig, "light", NULL);
}

bool sim_reseat_module(Rig *rig, GError **error)
{
    g_autofree char *cleaned = ask_bench(rig, "clean", error);
    g_autofree char *seated = cleaned ? ask_bench(rig, "reseat", error) : NULL;
    return seated != NULL;
}

MarkAnswer sim_judge_mark(void *rig, const MarkQuestion *question, char **corrected G_GNUC_UNUSED)
{
    g_autofree char *request =
        g_strdup_printf("look-at\n%d\n%d", question->mark->row, question->mark->col);
    g_autofree char *blemish = ask_bench(rig, request, NULL);
    if (!blemish)
        return MARK_UNANSWERED;
    return *blemish ? MARK_CONFIRMED : MARK_DISMISSED;
}

bool sim_inspect_module(Rig *rig, Findings *seen, GError **error)
{
    g_autofree char *words = ask_bench(rig, "look", error);
    return words && visual_check_parse(&rig->part, words, seen, error);
}

uint32_t sim_fault_sample(const char *fault)
{
    char *rest = NULL;
    const guint64 sample = g_ascii_strtoull(fault, &rest, 10);
    return g_ascii_isdigit(*fault) && *rest == ':' && sample <= UINT32_MAX ? (uint32_t)sample : 0;
}

bool sim_seat_sample(Rig *rig, const char *lot_code, uint32_t sample, const char *const *faults,
                     bool reseat, Findings *seen, GError **error)
{
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    for (; faults && *faults; faults++) {
        if (sim_fault_sample(*faults) == sample || g_str_has_prefix(*faults, "*:"))
            g_strv_builder_add(builder, strchr(*faults, ':') + 1);
    }
    g_auto(GStrv) own = g_strv_builder_end(builder);
    const uint32_t seed = g_str_hash(lot_code) * SEEDS_PER_LOT + sample - 1;
    if (!sim_load_module(rig, seed, (const char *const *)own, error))
        return false;
    if (reseat && !sim_reseat_module(rig, error))
        return false;
    return sim_inspect_module(rig, seen, error);
}

bool sim_prove_socket(Rig *rig, SocketCheck *check, GError **error)
{
    const uint32_t good_module_seed = 1;
    return sim_load_module(rig, good_module_seed, NULL, error) &&
           socket_check_prove(check, rig, error);
}

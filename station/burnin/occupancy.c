#include "station/burnin/occupancy.h"

#include "reports/records/run_report.h"
#include "station/devices/rack/rack.h"

#include <math.h>

static GArray *list_free_sockets(const Rack *rack)
{
    GArray *sockets = g_array_new(FALSE, FALSE, sizeof(SocketUse));
    for (uint32_t i = 0; i < rack->count; i++) {
        for (uint32_t socket = 1; socket <= RACK_SOCKETS; socket++) {
            const SocketUse use = {.site = rack->fixtures[i].site,
                                   .fixture = rack->fixtures[i].serial,
                                   .socket = socket,
                                   .state = "free",
                                   .light = NAN,
                                   .icc = NAN,
                                   .hours_left = NAN};
            g_array_append_val(sockets, use);
        }
    }
    return sockets;
}

/* Returns NULL for a unit in no socket, or in a fixture that station.ini no longer names. */
static SocketUse *find_socket(GArray *sockets, const RunUnit *unit)
{
    for (guint i = 0; i < sockets->len; i++) {
        SocketUse *use = &g_array_index(sockets, SocketUse, i);
        if (use->fixture == unit->fixture && use->socket == unit->socket)
            return use;
    }
    return NULL;
}

static void fill_socket(SocketUse *use, const BurninRun *run, const RunUnit *unit,
                        const GArray *last_round)
{
    use->run_id = run->id;
    use->unit = unit->unit;
    use->result = unit->result;
    if (unit->result != RESULT_OPEN) {
        use->state = result_names[unit->result];
        return;
    }
    const bool paused = run->paused && !run->aborted;
    use->under_stress = run->phase == PHASE_STRESS && !paused;
    use->state = run_state(run);
    use->hours_left = run_hours_left(run);
    for (guint i = 0; i < last_round->len; i++) {
        const RunReading *reading = &g_array_index(last_round, RunReading, i);
        if (reading->unit == unit->unit) {
            use->light = reading->light;
            use->icc = reading->icc;
        }
    }
}

static void add_run(Store *store, const BurninRun *run, GArray *sockets)
{
    g_autoptr(GArray) units = run_list_units(store, run->id, NULL);
    g_autoptr(GArray) last_round = run_list_round(store, run->id, run->rounds, NULL);
    if (!units || !last_round)
        return;
    for (guint i = 0; i < units->len; i++) {
        const RunUnit *unit = &g_array_index(units, RunUnit, i);
        SocketUse *use = find_socket(sockets, unit);
        if (use)
            fill_socket(use, run, unit, last_round);
    }
}

GArray *occupancy_list(Store *store, const Settings *settings, GError **error)
{
    g_auto(Rack) rack;
    rack_init(&rack, settings);
    g_autoptr(GArray) sockets = list_free_sockets(&rack);
    store_begin(store, false);
    g_autoptr(GArray) runs = runs_list(store, 0, NULL);
    for (guint i = 0; runs && i < runs->len; i++) {
        const BurninRun *run = &g_array_index(runs, BurninRun, i);
        if (run->site != NOWHERE)
            add_run(store, run, sockets);
    }
    return store_end(store, true, error) ? g_steal_pointer(&sockets) : NULL;
}

Sheet *occupancy_sheet(Store *store, const Settings *settings, GError **error)
{
    static const Column columns[] = {{"site", "Site", CELL_TEXT},
                                     {"fixture", "Fixture", CELL_COUNT},
                                     {"socket", "Socket", CELL_COUNT},
                                     {"run", "Run", CELL_COUNT},
                                     {"unit", "Unit", CELL_COUNT},
                                     {"state", "State", CELL_TEXT},
                                     {"light", "Light", CELL_SHARE},
                                     {"icc", "ICC", CELL_VALUE},
                                     {"hours_left", "Hours left", CELL_INDEX},
                                     {0}};
    g_autoptr(GArray) sockets = occupancy_list(store, settings, error);
    if (!sockets)
        return NULL;
    Sheet *sheet = sheet_new(columns);
    sheet->simulated = settings_simulated(settings);
    for (guint i = 0; i < sockets->len; i++) {
        const SocketUse *use = &g_array_index(sockets, SocketUse, i);
        sheet_add(sheet, {.text = site_names[use->site], .alarm = use->result == RESULT_FAIL},
                  NUMBER(use->fixture), NUMBER(use->socket),
                  NUMBER(use->run_id ? (double)use->run_id : NAN), COUNT_UNLESS_ZERO(use->unit),
                  TEXT(use->state), NUMBER(use->light), VALUE(MEASURE_ICC, use->icc),
                  NUMBER(use->hours_left));
    }
    return sheet;
}

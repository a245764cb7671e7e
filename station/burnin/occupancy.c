#include "station/burnin/occupancy.h"

#include "reports/records/runs.h"
#include "station/devices/rack/rack.h"

#include <math.h>

typedef struct {
    const BurninRun *run;
    RunUnit unit;
    double light, icc;
} Seat;

static void seat_run(Store *store, Rack *rack, const BurninRun *run, Seat *seats)
{
    g_autoptr(GArray) units = run_list_units(store, run->id, NULL),
                      readings = run_list_round(store, run->id, run->rounds, NULL);
    for (guint i = 0; units && readings && i < units->len; i++) {
        Seat seat = {run, g_array_index(units, RunUnit, i), NAN, NAN};
        const RackFixture *fixture = rack_find(rack, seat.unit.fixture);
        for (guint n = 0; n < readings->len; n++) {
            const RunReading *r = &g_array_index(readings, RunReading, n);
            if (r->unit == seat.unit.unit)
                seat = (Seat){run, seat.unit, r->light, r->icc};
        }
        if (fixture)
            seats[(fixture - rack->fixtures) * RACK_SOCKETS + seat.unit.socket - 1] = seat;
    }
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
    g_auto(Rack) rack;
    rack_init(&rack, settings);
    Seat *seats = g_new0(Seat, G_N_ELEMENTS(rack.fixtures) * RACK_SOCKETS);
    g_autoptr(Sheet) sheet = sheet_new(columns);
    sheet->simulated = settings_simulated(settings);
    store_begin(store, false);
    g_autoptr(GArray) runs = runs_list(store, 0, NULL);
    for (guint i = 0; runs && i < runs->len; i++) {
        if (g_array_index(runs, BurninRun, i).site != NOWHERE)
            seat_run(store, &rack, &g_array_index(runs, BurninRun, i), seats);
    }
    for (uint32_t i = 0; i < rack.count * RACK_SOCKETS; i++) {
        const RackFixture *fixture = &rack.fixtures[i / RACK_SOCKETS];
        const Seat *s = &seats[i];
        const bool live = s->run && s->unit.result == RESULT_OPEN;
        sheet_add(sheet,
                  {.text = site_names[fixture->site], .alarm = s->unit.result == RESULT_FAIL},
                  NUMBER(fixture->serial), NUMBER(i % RACK_SOCKETS + 1),
                  NUMBER(s->run ? (double)s->run->id : NAN), COUNT_UNLESS_ZERO(s->unit.unit),
                  TEXT(live     ? run_state(s->run)
                       : s->run ? result_names[s->unit.result]
                                : "free"),
                  NUMBER(live ? s->light : NAN), VALUE(MEASURE_ICC, live ? s->icc : NAN),
                  NUMBER(live ? run_hours_left(s->run) : NAN));
    }
    g_free(seats);
    return store_end(store, true, error) ? g_steal_pointer(&sheet) : NULL;
}

#include "tests/support/limit_sweep.h"

#include "fixture-fw/sim/referee.h"
#include "station/unit/sequence.h"
#include "tests/support/direct.h"

#include <math.h>
#include <stdio.h>

/* A module's true values. NAN leaves one typical. */
typedef struct {
    double at[MODES][MEASURES];
} Truth;

typedef struct {
    Rig rig;
    uint32_t fixture, stride;
    LimitSweep *sweep;
} Run;

static Truth typical_module(void)
{
    Truth truth;
    for (int i = 0; i < MODES * MEASURES; i++)
        truth.at[i / MEASURES][i % MEASURES] = NAN;
    return truth;
}

/* Only luminance has a true value for each supply mode. */
static void set_true_value(Truth *truth, SupplyMode mode, Measure measure, double value)
{
    for (int other = 0; other < MODES; other++) {
        if (other == (int)mode || measure != MEASURE_LUMINANCE)
            truth->at[other][measure] = value;
    }
}

static char *faults_of(const Run *run, const Truth *truth)
{
    static const double diode_ohms[] = {10, 100, 30, 10, 55, 100, 18};
    const double pump_luminance = truth->at[MODE_PUMP][MEASURE_LUMINANCE];
    GString *faults = g_string_new("");
    g_string_printf(faults, "%s=%u diode-ohms=%g", run->fixture % 2 ? "fixture" : "corner",
                    run->fixture, diode_ohms[run->fixture % G_N_ELEMENTS(diode_ohms)]);
    for (int m = 0; m < MEASURES; m++) {
        if (!isnan(truth->at[MODE_EXTERNAL][m]))
            g_string_append_printf(faults, " %s=%g", measure_table[m].name,
                                   truth->at[MODE_EXTERNAL][m]);
    }
    /* The fault `luminance` sets both modes, so the pump's is always given after it. */
    g_string_append_printf(faults, " pump-luminance=%g",
                           isnan(pump_luminance) ? 200 : pump_luminance);
    return g_string_free(faults, FALSE);
}

/* `outside` is the measurement that must fail, or NOWHERE. */
static void try_module(Run *run, const Truth *truth, int outside)
{
    LimitSweep *sweep = run->sweep;
    g_autofree char *faults = faults_of(run, truth);
    g_auto(Unit) unit;
    direct_load(run->fixture * 100 + sweep->units++ % 100, faults);
    sequence_run(&run->rig, &(Operator){0}, &unit);
    bool right = unit.verdict == (outside == NOWHERE ? VERDICT_PASS : VERDICT_FAIL) &&
                 unit.findings.count == (outside == NOWHERE ? 0 : 1) && !*unit.cause;
    for (const Reading *r = unit.readings; r < unit.readings + unit.reading_count; r++) {
        const double value = truth->at[r->mode][r->measure];
        right &= r->failed == (value < r->min || value > r->max);
        sweep->worst[r->measure] = fmax(sweep->worst[r->measure], fabs(r->value / value - 1));
    }
    if (!right && outside == NOWHERE)
        sweep->false_calls++;
    else if (!right)
        sweep->escapes++;
    if (*referee_complaint())
        sweep->complaints++;
    if (!right || *referee_complaint())
        printf("# %s with %s: %s. %s %s\n", run->rig.part.name, faults, verdict_names[unit.verdict],
               unit.cause, referee_complaint());
    run->fixture += run->stride;
}

/* Each limit gets a module of its own outside it. One module lies inside all the lower limits at
 * once, and another inside all the upper ones. */
static void try_side(Run *run, bool upper)
{
    const double outwards = upper ? LIMIT_SWEEP_MARGIN : -LIMIT_SWEEP_MARGIN;
    Truth inside = typical_module();
    for (int i = 0; i < MODES * MEASURES; i++) {
        const SupplyMode which = i / MEASURES;
        const Measure measure = i % MEASURES;
        const PartMode *mode = &run->rig.part.modes[which];
        const double limit = upper ? mode->limits[measure].max : mode->limits[measure].min;
        /* The contrast is only a bound, which cannot be resolved within the sweep's margin. */
        if (!mode->measured[measure] || isnan(limit) || measure_table[measure].is_lower_bound)
            continue;
        /* No module lies just inside a limit on ICC that is wider than the one on its power. */
        if (measure == MEASURE_ICC && mode->measured[MEASURE_POWER] &&
            limit * mode->supply.set > mode->limits[MEASURE_POWER].max)
            continue;
        run->sweep->limits++;
        /* The other mode has the same limit, and its module was judged in both. */
        if (inside.at[which][measure] == limit * (1 - outwards))
            continue;
        /* With VCC off, its leakage is fed from VDD and adds to idd_sleep, so it is tried alone. */
        const bool apart = measure == MEASURE_ICC_SLEEP && run->rig.part.sleep_vdd_v > 0;
        Truth outside = typical_module(), alone = typical_module();
        set_true_value(apart ? &alone : &inside, which, measure, limit * (1 - outwards));
        if (apart)
            try_module(run, &alone, NOWHERE);
        set_true_value(&outside, which, measure, limit * (1 + outwards));
        try_module(run, &outside, measure);
    }
    try_module(run, &inside, NOWHERE);
}

void limit_sweep_run(const Part *part, uint32_t fixture, uint32_t stride, LimitSweep *sweep)
{
    Run run = {.fixture = fixture, .stride = stride, .sweep = sweep};
    direct_open(&run.rig, part, DIRECT_HOST_BUILD);
    try_side(&run, false);
    try_side(&run, true);
    rig_clear(&run.rig);
}

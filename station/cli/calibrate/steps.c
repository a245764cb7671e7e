#include "station/cli/calibrate/steps.h"

#include "station/cli/terminal.h"
#include "station/sim/sim_calibration.h"
#include "station/unit/range_check.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

/* The fixture switches its supplies off after 3 s without a message from the station. */
#define KEEP_ALIVE_MS 1000
/* The operator must confirm a gain that changes by more than this share. */
#define MAX_USUAL_CHANGE 0.01

static const char *const rail_labels[] = {
    [WIRE_VDD] = "VDD", [WIRE_VBAT] = "VBAT", [WIRE_VCC] = "VCC"};

double calibrate_gain(const Calibration *calibration, const ReferenceStep *step)
{
    return step->of_voltage ? calibration->vcc_gain : calibration->gains[step->rail][step->range];
}

/* Returns the operator's next line as a new string, or NULL with `error` set if they quit. While
 * the load is `powered`, it keeps the fixture from switching the supply off. */
static char *await_answer(Rig *rig, bool powered, GError **error)
{
    while (powered && !terminal_wait(KEEP_ALIVE_MS)) {
        if (!test_load_keep_alive(rig, error))
            return NULL;
    }
    g_autofree char *line = terminal_read_line();
    if (line && strcmp(line, "quit") != 0)
        return g_steal_pointer(&line);
    device_fail(error, "stopped; take any load out. The fixture keeps the calibration that it had");
    return NULL;
}

/* Returns whether the cause is a typing error or a wrong load, after which the step is repeated. */
static bool is_operator_mistake(const Rig *rig, const GError *cause)
{
    return cause->domain == INPUT_ERROR || rig->fixture.outcome == OUTCOME_OCCUPIED ||
           rig->fixture.outcome == OUTCOME_OVER_CURRENT;
}

static bool ask_step_once(Rig *rig, const ReferenceStep *step, Calibration *calibration,
                          StepResult *result, GError **error)
{
    fprintf(stderr,
            "%s: with no module and no other load, put about %g ohm between %s and ground. Enter, "
            "or quit: ",
            step->name, step->ohms, rail_labels[step->rail]);
    g_autofree char *ready = await_answer(rig, false, error);
    if (!ready || !test_load_feed(rig, step->rail, error))
        return false;
    fputs(step->of_voltage ? "The voltage across it, such as 8.998 V: "
                           : "Its resistance, such as 20.01 kohm, or a meter's current through it, "
                             "such as 150.2 uA: ",
          stderr);
    g_autofree char *typed = await_answer(rig, true, error);
    if (!typed ||
        !reference_finish(rig, step, typed, calibration, &result->read, &result->truth, error))
        return false;
    const double change =
        calibrate_gain(calibration, step) / calibrate_gain(&rig->calibration, step) - 1;
    if (fabs(change) <= MAX_USUAL_CHANGE)
        return true;
    fprintf(stderr,
            "That changes the range by %+.1f %%, which is unusual. If %s is right, type yes: ",
            100 * change, typed);
    g_autofree char *sure = await_answer(rig, false, error);
    if (!sure)
        return false;
    if (strcmp(sure, "yes") != 0)
        return input_error(error, "once more, then");
    return true;
}

static bool ask_step(Rig *rig, const ReferenceStep *step, Calibration *calibration,
                     StepResult *result, GError **error)
{
    for (;;) {
        g_autoptr(GError) cause = NULL;
        rig->fixture.outcome = OUTCOME_OK;
        if (ask_step_once(rig, step, calibration, result, &cause))
            return true;
        if (!is_operator_mistake(rig, cause))
            return device_fail(error, "%s", cause->message);
        fixture_call_simple(&rig->fixture, MSG_POWER_DOWN, -1, NULL);
        fprintf(stderr, "%s\n", cause->message);
    }
}

/* A load that is left in, or a dirty adapter, would fail good modules. */
static bool ask_for_empty_socket(Rig *rig, GError **error)
{
    for (;;) {
        g_autoptr(GError) cause = NULL;
        fputs("Take the load out. Enter, or quit: ", stderr);
        g_autofree char *ready = await_answer(rig, false, error);
        if (!ready)
            return false;
        if (range_check_leakage(rig, &cause))
            return true;
        if (!is_operator_mistake(rig, cause))
            return device_fail(error, "%s", cause->message);
        fprintf(stderr, "%s\n", cause->message);
    }
}

static bool simulate_step(Rig *rig, const ReferenceStep *step, const char *const *faults,
                          Calibration *calibration, StepResult *result, GError **error)
{
    if (!sim_connect_load(rig, step->rail, step->ohms, faults, error) ||
        !test_load_feed(rig, step->rail, error))
        return false;
    g_autofree char *typed = sim_describe_load(rig, step->of_voltage, step->ohms, error);
    return typed &&
           reference_finish(rig, step, typed, calibration, &result->read, &result->truth, error);
}

bool calibrate_take_steps(Rig *rig, const char *const *faults, Calibration *calibration,
                          StepResult results[REFERENCE_STEPS], GError **error)
{
    const bool simulated = rig->fixture.bench != NULL;
    for (size_t i = 0; i < REFERENCE_STEPS; i++) {
        const ReferenceStep *step = &reference_steps[i];
        const double old_gain = calibrate_gain(calibration, step);
        const bool done = simulated
                              ? simulate_step(rig, step, faults, calibration, &results[i], error)
                              : ask_step(rig, step, calibration, &results[i], error);
        if (!done) {
            if (!rig->fixture.line_down)
                fixture_call_simple(&rig->fixture, MSG_POWER_DOWN, -1, NULL);
            return false;
        }
        results[i].as_found = results[i].read * old_gain;
    }
    if (simulated)
        return sim_remove_load(rig, faults, error) && range_check_leakage(rig, error);
    return ask_for_empty_socket(rig, error);
}

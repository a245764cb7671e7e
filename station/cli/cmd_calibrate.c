#include "reports/records/json.h"
#include "station/calibration/reference.h"
#include "station/cli/line.h"
#include "station/cli/print.h"
#include "station/sim/sim_rig.h"
#include "station/unit/range_check.h"
#include "station/unit/readiness.h"

#include <math.h>
#include <poll.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#define ALIVE_MS 1000
#define USUAL_CHANGE 0.01

static const char *const rail_names[] = {"vdd", "vbat", "vcc"};

/* While the load is fed. NULL when the operator stops. */
static char *await_answer(Rig *rig, bool fed, GError **error)
{
    while (fed && poll(&(struct pollfd){STDIN_FILENO, POLLIN, 0}, 1, ALIVE_MS) == 0) {
        if (!reference_keep_alive(rig, error))
            return NULL;
    }
    g_autofree char *line = line_read();
    if (line && strcmp(line, "quit") != 0)
        return g_steal_pointer(&line);
    device_fail(error, "stopped; take any load out. The fixture keeps the calibration that it had");
    return NULL;
}

static double *gain_of(Calibration *c, const ReferenceStep *step)
{
    return step->of_voltage ? &c->vcc_gain : &c->gains[step->rail][step->range];
}

/* A slip of the hand or the finger, after which the step is asked for again. */
static bool is_slip(const Rig *rig, const GError *cause)
{
    return cause->domain == INPUT_ERROR || rig->fixture.outcome == OUTCOME_OCCUPIED ||
           rig->fixture.outcome == OUTCOME_OVER_CURRENT;
}

static bool try_step(Rig *rig, const ReferenceStep *step, Calibration *c, double *read,
                     double *truth, GError **error)
{
    g_autofree char *rail = g_ascii_strup(rail_names[step->rail], -1);
    fprintf(stderr,
            "%s: with no module and no other load, put about %g ohm between %s and ground. Enter, "
            "or quit: ",
            step->name, step->ohms, rail);
    g_autofree char *ready = await_answer(rig, false, error);
    if (!ready || !reference_feed(rig, step->rail, error))
        return false;
    fputs(step->of_voltage ? "The voltage across it, such as 8.998 V: "
                           : "Its resistance, such as 20.01 kohm, or a meter's current through it, "
                             "such as 150.2 uA: ",
          stderr);
    g_autofree char *told = await_answer(rig, true, error);
    if (!told || !reference_finish(rig, step, told, c, read, truth, error))
        return false;
    const double change = *gain_of(c, step) / *gain_of(&rig->calibration, step) - 1;
    if (fabs(change) <= USUAL_CHANGE)
        return true;
    fprintf(stderr,
            "That changes the range by %+.1f %%, which is unusual. If %s is right, type yes: ",
            100 * change, told);
    g_autofree char *sure = await_answer(rig, false, error);
    return sure && (strcmp(sure, "yes") == 0 || input_error(error, "once more, then"));
}

static bool ask_step(Rig *rig, const ReferenceStep *step, Calibration *c, double *read,
                     double *truth, GError **error)
{
    for (;;) {
        g_autoptr(GError) cause = NULL;
        rig->fixture.outcome = OUTCOME_OK;
        if (try_step(rig, step, c, read, truth, &cause))
            return true;
        if (!is_slip(rig, cause))
            return device_fail(error, "%s", cause->message);
        fixture_do(&rig->fixture, MSG_POWER_DOWN, -1, NULL);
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
        if (!is_slip(rig, cause))
            return device_fail(error, "%s", cause->message);
        fprintf(stderr, "%s\n", cause->message);
    }
}

/* `load` is a fault that puts a resistor on a rail, or NULL. */
static bool simulate_load(Rig *rig, const char *load, char **faults, GError **error)
{
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    g_strv_builder_add_many(builder, "empty", load, NULL);
    if (faults)
        g_strv_builder_addv(builder, (const char **)faults);
    g_auto(GStrv) all = g_strv_builder_end(builder);
    return sim_load_module(rig, 1, (const char *const *)all, error);
}

static bool simulate_empty_socket(Rig *rig, char **faults, GError **error)
{
    return simulate_load(rig, NULL, faults, error) && range_check_leakage(rig, error);
}

/* The simulated operator has exact resistors, and a meter. */
static bool simulate_step(Rig *rig, const ReferenceStep *step, char **faults, Calibration *c,
                          double *read, double *truth, GError **error)
{
    g_autofree char *load = g_strdup_printf("%s-load=%g", rail_names[step->rail], step->ohms);
    if (!simulate_load(rig, load, faults, error) || !reference_feed(rig, step->rail, error))
        return false;
    g_autofree char *told =
        step->of_voltage ? sim_read_meter(rig, error) : g_strdup_printf("%g ohm", step->ohms);
    return told && reference_finish(rig, step, told, c, read, truth, error);
}

static bool calibrate(Rig *rig, const char *name, const char *reference, char **faults,
                      json_t *steps, GError **error)
{
    Calibration c = rig->calibration;
    char now[RECORD_TIME];
    for (const ReferenceStep *step = reference_steps; step < reference_steps + REFERENCE_STEPS;
         step++) {
        const double before = *gain_of(&c, step);
        double read = 0, truth = 0;
        if (!(rig->fixture.bench ? simulate_step(rig, step, faults, &c, &read, &truth, error)
                                 : ask_step(rig, step, &c, &read, &truth, error))) {
            if (!rig->fixture.line_down)
                fixture_do(&rig->fixture, MSG_POWER_DOWN, -1, NULL);
            return false;
        }
        json_array_append_new(steps, json_pack("{ss sf sf sf}", "range", step->name, "truth", truth,
                                               "as_found", read * before, "gain", truth / read));
    }
    record_now(now);
    g_strlcpy(c.date, now, sizeof c.date);
    g_strlcpy(c.name, name, sizeof c.name);
    g_strlcpy(c.reference, reference, sizeof c.reference);
    if (!(rig->fixture.bench ? simulate_empty_socket(rig, faults, error)
                             : ask_for_empty_socket(rig, error)))
        return false;
    rig->calibration = c;
    /* Each write mends one copy. */
    return calibration_write(&rig->fixture, &rig->calibration, error) &&
           (!rig->calibration.damaged ||
            calibration_write(&rig->fixture, &rig->calibration, error));
}

static json_t *describe(const Rig *rig, json_t *steps)
{
    const Calibration *c = &rig->calibration;
    json_t *gains = json_object(), *lights = json_array();
    for (const ReferenceStep *step = reference_steps; step < reference_steps + REFERENCE_STEPS;
         step++)
        json_object_set_new(
            gains, step->name,
            json_real(step->of_voltage ? c->vcc_gain : c->gains[step->rail][step->range]));
    for (const LightCalibration *l = c->lights; l < c->lights + c->light_count; l++)
        json_array_append_new(lights, json_pack("{ss ss s[fff]}", "part", l->part, "date", l->date,
                                                "per_count", l->per_count[0], l->per_count[1],
                                                l->per_count[2]));
    return json_pack("{ss? ss ss so so sO ss? sb}", "date", *c->date ? c->date : NULL, "operator",
                     c->name, "reference", c->reference, "gains", gains, "lights", lights, "steps",
                     steps, "trouble", readiness_of_calibration(rig), "simulated",
                     rig->fixture.bench != NULL);
}

static void print_calibration(const Rig *rig, const json_t *json)
{
    const Calibration *c = &rig->calibration;
    if (*c->date)
        printf("Calibrated on %s by %s against %s\n", c->date, c->name, c->reference);
    for (size_t i = 0; *c->date && i < REFERENCE_STEPS; i++) {
        const json_t *step = json_array_get(json_object_get(json, "steps"), i);
        printf("  %-12s gain %.5f", reference_steps[i].name,
               json_real_value(
                   json_object_get(json_object_get(json, "gains"), reference_steps[i].name)));
        if (step)
            printf(", found %+.2f %% off",
                   100 * (json_real_value(json_object_get(step, "as_found")) /
                              json_real_value(json_object_get(step, "truth")) -
                          1));
        putchar('\n');
    }
    for (const LightCalibration *l = c->lights; l < c->lights + c->light_count; l++)
        printf("Light of %s: %s\n", l->part, l->date);
    if (readiness_of_calibration(rig))
        cli_error(CLI_OK, "%s", readiness_of_calibration(rig));
    if (rig->fixture.bench)
        puts("Simulated: each command gets a new bench, which keeps no calibration.");
}

static CliStatus run(int argc, char **argv)
{
    g_auto(Options) options = {0};
    g_autofree char *given = NULL, *reference = NULL;
    g_auto(GStrv) faults = NULL;
    gboolean show = FALSE;
    const GOptionEntry own[] = {
        {"reference", 0, 0, G_OPTION_ARG_STRING, &reference,
         "The meter or loads, with their certificate", "TEXT"},
        {"operator", 0, 0, G_OPTION_ARG_STRING, &given, "Who calibrates", "NAME"},
        {"show", 0, 0, G_OPTION_ARG_NONE, &show, "Only show what the fixture keeps", NULL},
        {"fixture", 0, 0, G_OPTION_ARG_STRING, &options.fixture, "sim, sim-avr, auto or a path",
         "F"},
        {"sim-fault", 0, 0, G_OPTION_ARG_STRING_ARRAY, &faults,
         "A fault for the bench, such as coarse-gain=1.02", "FAULT"},
        G_OPTION_ENTRY_NULL};
    if (!options_parse(&options, 0, &argc, &argv, own, NULL, 0))
        return CLI_BAD_INPUT;
    const bool simulated = settings_simulated(&options.settings);
    const char *name = given ? given : settings_operator(&options.settings),
               *against = reference || !simulated ? reference : "the bench's loads";
    if ((!show && !against) || (faults && !simulated))
        return cli_error(CLI_BAD_INPUT, "%s",
                         faults ? "faults need a simulated fixture"
                                : "--reference is needed, for the record");
    g_autoptr(GError) error = NULL;
    g_auto(Rig) rig = {0};
    json_auto_t *steps = json_array();
    options.settings.camera = "none";
    if ((!show && (!record_check_text("operator", name, RECORD_TEXT, &error) ||
                   !record_check_text("reference", against, RECORD_TEXT, &error))) ||
        !options_any_rig(&options, &rig, &error) || !rig_open(&rig, &error) ||
        (!show && !calibrate(&rig, name, against, faults, steps, &error)))
        return cli_fail(error);
    json_auto_t *json = describe(&rig, steps);
    if (options.json)
        cli_print_json(json_incref(json));
    else
        print_calibration(&rig, json);
    return show && readiness_of_calibration(&rig) ? CLI_NO_VERDICT : CLI_OK;
}

const CliCommand cli_cmd_calibrate = {
    "Calibrate the fixture's ranges against reference loads or a meter", run};

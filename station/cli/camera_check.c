#include "station/cli/camera_check.h"

#include "reports/records/json.h"
#include "station/devices/camera/response_store.h"
#include "station/unit/pattern_test.h"

#include <glib/gstdio.h>
#include <math.h>
#include <stdio.h>

/* A stated response may differ from the measured one by this share of its exponent. */
#define MAX_EXPONENT_ERROR 0.2

/* Indexed by ResponseOrigin. */
static const char *const response_origins[] = {"stated", "kept", "measured", "assumed"};

/* The camera envelope, with what to do on either side of it. */
static const struct {
    const char *key, *name;
    size_t offset;
    double least, most, scale;
    const char *too_low, *too_high;
} gauges[] = {
    {"pitch_px", "Scale, camera pixels a pitch", offsetof(Quality, pitch_px), 3.5, 10, 1,
     "move the camera closer", "move the camera away"},
    {"spill", "Focus, % spilt on a neighbour", offsetof(Quality, spill), 0, 0.22, 100, "",
     "turn the focus ring, or change focus_absolute, until this is least"},
    {"level", "Exposure, % of white", offsetof(Quality, level), 0.3, 0.9, 100,
     "open the aperture or raise the gain", "close the aperture or lower the gain"},
    {"clipped", "Clipped, % of the lit pixels", offsetof(Quality, clipped), 0, 0.2, 100, "",
     "close the aperture or lower the gain"},
    {"noise", "Noise, % of a pixel's light", offsetof(Quality, noise), 0, 0.05, 100, "",
     "lower the gain and raise scans in station.ini"},
    {"band_span", "Bands, most over least", offsetof(Quality, band_span), 0, 1.27, 1, "",
     "raise scans in station.ini"},
};

typedef struct {
    Rig *rig;
    bool as_json;
    bool tested; /* `test` holds a result */
    ResponseTest test;
    json_t *object, *advice; /* of the present round */
} CameraCheck;

/* The exponent of the power law that meets the response at 40 % and 85 % of its codes. */
static double exponent_of(const Response *response, double top_code)
{
    const double range = (response->white > 0 ? response->white : top_code) - response->black;
    return log(response_light(response, response->black + 0.85 * range, top_code) /
               response_light(response, response->black + 0.4 * range, top_code)) /
           log(0.85 / 0.4);
}

/* Measures the response and keeps it, unless that is done or cannot be done. */
static bool measure_once(CameraCheck *check, GError **error)
{
    Rig *rig = check->rig;
    if (!rig_open(rig, error))
        return false;
    if ((check->tested && check->test.outcome != BRACKET_TOO_LITTLE) || !rig->camera.set_exposure ||
        rig_camera_fault(rig))
        return true;
    if (!pattern_test_measure_response(rig, &check->test, error))
        return false;
    check->tested = true;
    rig->exposure_has_no_effect = check->test.outcome == BRACKET_NO_EFFECT;
    if (check->test.outcome == BRACKET_TOO_LITTLE)
        return true;
    const CameraState *state = rig->camera.read_state(rig->camera.device);
    g_autofree char *path = response_store_path(rig->settings.camera, state);
    if (check->test.outcome == BRACKET_MEASURED)
        return response_store_write(path, state, &check->test.response, error);
    /* The camera no longer behaves as it did when an earlier response was kept. */
    g_unlink(path);
    return true;
}

static void advise(CameraCheck *check, const char *text)
{
    const json_t *last = json_array_get(check->advice, json_array_size(check->advice) - 1);
    if (g_strcmp0(json_string_value(last), text) != 0)
        json_array_append_new(check->advice, json_string(text));
}

static void report_gauges(CameraCheck *check, const Quality *quality)
{
    for (size_t i = 0; i < G_N_ELEMENTS(gauges); i++) {
        const double value = *(const double *)((const char *)quality + gauges[i].offset);
        const char *remedy = value < gauges[i].least  ? gauges[i].too_low
                             : value > gauges[i].most ? gauges[i].too_high
                                                      : NULL;
        json_object_set_new(check->object, gauges[i].key, json_of_number(value));
        if (remedy)
            advise(check, remedy);
        if (!check->as_json && !isnan(value))
            printf("%-30s %6.2f  (%g to %g)  %s\n", gauges[i].name, value * gauges[i].scale,
                   gauges[i].least * gauges[i].scale, gauges[i].most * gauges[i].scale,
                   remedy ? remedy : "good");
    }
}

static void report_controls(CameraCheck *check)
{
    const Camera *camera = &check->rig->camera;
    const CameraState *now = camera->read_state(camera->device);
    const CameraState *at_start = &check->rig->camera_at_start;
    json_t *values = json_object(), *refused = json_array();
    if (!check->as_json)
        printf("%s%s%s, exposure %.1f ms%s\n", now->model, *now->model ? ", " : "", now->format,
               1e3 * camera->exposure_s,
               camera->set_exposure ? "" : " wanted; the station cannot set it");
    for (int32_t i = 0; i < now->control_count; i++) {
        const CameraControl *control = &now->controls[i];
        json_object_set_new(values, control->name, json_string(control->value));
        /* The exposure has since been cut to what the camera takes. */
        if (control->is_exposure && i < at_start->control_count && !*control->refusal)
            control = &at_start->controls[i];
        if (!*control->refusal)
            continue;
        json_array_append_new(refused,
                              json_pack("{ss ss sb}", "control", control->name, "cause",
                                        control->refusal, "stops_verdict", control->vital));
        if (!check->as_json)
            printf("The camera refused %s: %s\n", control->name, control->refusal);
    }
    json_object_update_new(
        check->object, json_pack("{ss ss sf sb so so so}", "model", now->model, "format",
                                 now->format, "exposure_s", camera->exposure_s, "exposure_locked",
                                 camera->set_exposure && !check->rig->exposure_has_no_effect,
                                 "frame_s", json_of_number(now->frame_s > 0 ? now->frame_s : NAN),
                                 "controls", values, "refused", refused));
}

/* Returns what is wrong with the response in use, and the remedy; or NULL. */
static const char *find_response_trouble(const CameraCheck *check, const PatternTest *pattern_test)
{
    const bool measured = check->tested && check->test.outcome == BRACKET_MEASURED;
    if (pattern_test->origin == RESPONSE_WAS_STATED && measured) {
        const double white = check->test.response.white;
        const double ratio =
            exponent_of(&pattern_test->response, white) / exponent_of(&check->test.response, white);
        return fabs(ratio - 1) > MAX_EXPONENT_ERROR
                   ? "[camera] response in station.ini is not what was measured; remove that line"
                   : NULL;
    }
    if (pattern_test->origin == RESPONSE_WAS_STATED && check->test.outcome != BRACKET_NO_EFFECT)
        return NULL;
    if (check->tested)
        return response_test_cause(check->test.outcome);
    return pattern_test->origin == RESPONSE_WAS_ASSUMED && !pattern_test->camera_fault
               ? "the camera's response cannot be measured, because the station cannot set its "
                 "exposure; state it as [camera] response"
               : NULL;
}

static void report_response(CameraCheck *check, const PatternTest *pattern_test)
{
    const Response *response = &pattern_test->response;
    const bool fresh = pattern_test->origin == RESPONSE_WAS_KEPT && check->tested &&
                       check->test.outcome == BRACKET_MEASURED;
    const char *origin = response_origins[fresh ? RESPONSE_WAS_MEASURED : pattern_test->origin];
    const char *trouble = find_response_trouble(check, pattern_test);
    const bool white_known = fresh ? check->test.white_seen : response->white > 0;
    const double exponent = exponent_of(response, UINT16_MAX);
    g_autofree char *text = response_format(response);
    json_object_update_new(check->object,
                           json_pack("{ss ss sf sf so}", "response", text, "response_origin",
                                     origin, "gamma", exponent, "black", response->black, "white",
                                     json_of_number(white_known ? response->white : NAN)));
    if (trouble)
        advise(check, trouble);
    if (check->as_json)
        return;
    printf("%-30s %6.2f  %s", "Response, as a gamma", exponent, origin);
    if (white_known)
        printf(", from black at %g to white at %g", response->black, response->white);
    printf("%s%s\n", trouble ? "; " : "", trouble ? trouble : "");
    if (fresh)
        printf("For 'oledqc analyze': --response '%s'\n", text);
}

static bool report(CameraCheck *check, const PatternTest *pattern_test)
{
    const Analysis *analysis = &pattern_test->analysis;
    json_auto_t *object = check->object = json_object(), *advice = check->advice = json_array();
    const char *trouble = analysis->luminance.at || analysis->trouble
                              ? analysis->trouble
                              : "the test picture is not to be seen; seat a good module, uncover "
                                "the lens, and check that the camera is upright";
    if (trouble)
        advise(check, trouble);
    report_controls(check);
    report_gauges(check, &analysis->quality);
    report_response(check, pattern_test);
    const bool ready = json_array_size(advice) == 0;
    json_object_update_new(object, json_pack("{sb sO}", "ready", ready, "advice", advice));
    if (check->as_json)
        cli_print_json(json_incref(object));
    else
        printf("The camera is %s%s%s\n", ready ? "ready" : "not ready", trouble ? ": " : "",
               trouble ? trouble : "");
    return ready;
}

CliStatus camera_check(Rig *rig, int rounds, bool as_json)
{
    CameraCheck check = {.rig = rig, .as_json = as_json};
    bool ready = false;
    for (int i = 0; i < MAX(1, rounds); i++) {
        g_autoptr(GError) error = NULL;
        g_auto(PatternTest) pattern_test = {0};
        if (!measure_once(&check, &error) || !pattern_test_run_alone(&pattern_test, rig, &error))
            return cli_fail(error);
        ready = report(&check, &pattern_test);
        fflush(stdout);
    }
    return ready ? CLI_OK : CLI_FAIL;
}

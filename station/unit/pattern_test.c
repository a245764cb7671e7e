#include "station/unit/pattern_test.h"

#include "config/src/language.h"
#include "patterns/image/develop.h"

#include <math.h>

/* A row with fewer lit pixels is brighter, so on good glass the scatter is up to 1.41 times as
 * bright as all pixels on. Automatic exposure makes it up to twice as bright. */
#define MAX_GAIN_IN_DOUBT 1.5
/* The low contrast is this share of the usual one. A leak then takes five times its usual share of
 * a pixel's current, and the picture is still well above the camera's noise. */
#define LOW_CONTRAST_SHARE 0.2
/* `oledqc camera check` takes this many shots at each exposure. */
#define CAREFUL_REPEATS 2

static const char *intern_and_free(char *text)
{
    const char *interned = g_intern_string(text);
    g_free(text);
    return interned;
}

/* Returns what keeps this camera's photographs from giving a verdict, or NULL. */
static const char *find_camera_trouble(const PatternTest *pattern_test)
{
    const Analysis *analysis = &pattern_test->analysis;
    if (pattern_test->camera_fault)
        return pattern_test->camera_fault;
    /* Automatic exposure also looks like an unknown response, and is then the true cause. */
    if (analysis->trouble && analysis->trouble != trouble_response)
        return analysis->trouble;
    const bool response_unknown = !settings_simulated(&pattern_test->rig->settings) &&
                                  pattern_test->origin == RESPONSE_WAS_ASSUMED;
    if ((pattern_test->exposure_in_doubt || response_unknown) &&
        analysis->quality.shot_gain > MAX_GAIN_IN_DOUBT)
        return trouble_exposure;
    if (pattern_test->exposure_in_doubt && findings_have_kind(&analysis->findings, DEFECT_FLICKER))
        return trouble_exposure;
    if (analysis->trouble)
        return analysis->trouble;
    if (response_unknown && analysis->near_miss)
        return trouble_response;
    return NULL;
}

static void *analyse(void *user)
{
    PatternTest *pattern_test = user;
    const Rig *rig = pattern_test->rig;
    Analysis *analysis = &pattern_test->analysis;
    g_autoptr(GError) error = NULL;
    pattern_test->top_code = develop_top_code(&pattern_test->photos[PICTURE_ALL_ON], 1);
    if (!develop_photos(pattern_test->photos, SHOT_COUNT, &pattern_test->response, &error))
        pattern_test->camera_fault = g_intern_string(error->message);
    analysis_run_shots(&rig->part, pattern_test->photos, rig->flat, analysis);
    const char *trouble = find_camera_trouble(pattern_test);
    if (trouble && !pattern_test->camera_fault && pattern_test->camera_remark)
        trouble = intern_and_free(g_strconcat(trouble, "; ", pattern_test->camera_remark, NULL));
    analysis->trouble = trouble;
    if (trouble)
        analysis->findings.count = 0;
    return NULL;
}

/* A slow camera can take longer over a shot than the fixture waits for a silent host. */
static void keep_fixture_awake(void *steps)
{
    step_keep_alive(steps);
}

/* Has the camera keep the fixture awake while it waits. With `steps` NULL, it stops doing so. */
static void set_camera_idle(const Camera *camera, Steps *steps)
{
    if (camera->set_idle)
        camera->set_idle(camera->device, steps ? keep_fixture_awake : NULL, steps);
}

/* The bench's camera is always read with the assumed response. */
static bool can_measure_response(const Rig *rig)
{
    return !rig->fixture.bench && rig->camera.set_exposure && !rig->exposure_has_no_effect &&
           !rig_camera_fault(rig);
}

/* Chooses the camera's response, and measures it if need be. The module must be showing the
 * scatter, whose blurred edges have every level between dark and lit. */
static void find_response(PatternTest *pattern_test, Steps *steps)
{
    Rig *rig = steps->rig;
    pattern_test->origin = rig_response(rig, &pattern_test->response);
    if (pattern_test->origin != RESPONSE_WAS_ASSUMED || !can_measure_response(rig))
        return;
    const ResponseTest test = response_test_run(steps, 1);
    rig->exposure_has_no_effect = test.outcome == BRACKET_NO_EFFECT;
    if (test.outcome != BRACKET_MEASURED)
        return;
    pattern_test->response = test.response;
    pattern_test->origin = RESPONSE_WAS_MEASURED;
    pattern_test->measured_now = !findings_have_kind(&steps->unit->findings, DEFECT_FLICKER);
}

static void record_camera_state(PatternTest *pattern_test)
{
    const Rig *rig = pattern_test->rig;
    pattern_test->camera_fault = rig_camera_fault(rig);
    pattern_test->camera_remark =
        rig->exposure_has_no_effect
            ? response_test_cause(BRACKET_NO_EFFECT)
            : intern_and_free(camera_refusals(&rig->camera_at_start, false));
    pattern_test->exposure_in_doubt =
        rig->camera.read_state && (!rig->camera.set_exposure || pattern_test->camera_remark);
}

/* Twelve linear bits in 16-bit samples would look black, so such a photograph is converted before
 * it is shown. */
static void show_photo(const PatternTest *pattern_test, int32_t shot, const Steps *steps,
                       const Operator *person)
{
    const Photo *photo = &pattern_test->photos[shot];
    const Photo *brightest =
        shot == SHOT_OTHER_MODE ? photo : &pattern_test->photos[PICTURE_ALL_ON];
    g_auto(Photo) shown = {0};
    if (photo->deep) {
        const Response linear = {.curve = RESPONSE_LINEAR, .white = develop_top_code(brightest, 1)};
        shown = photo_new(photo->width, photo->height, photo->channels);
        shown.deep_top = photo->deep_top;
        shown.deep = g_memdup2(photo->deep, sizeof *photo->deep * photo->width * photo->height *
                                                photo->channels);
        develop_photos(&shown, 1, &linear, NULL);
    }
    person->watch(person->user, steps->unit, NAN, photo->deep ? &shown : photo);
}

void pattern_test_shoot(PatternTest *pattern_test, Steps *steps, const Operator *person,
                        int32_t shot)
{
    set_camera_idle(&steps->rig->camera, steps);
    step_photo(steps, &pattern_test->photos[shot]);
    set_camera_idle(&steps->rig->camera, NULL);
    if (person->watch && !steps->failure)
        show_photo(pattern_test, shot, steps, person);
}

void pattern_test_shoot_lit(PatternTest *pattern_test, Steps *steps, const Operator *person)
{
    pattern_test_shoot(pattern_test, steps, person, PICTURE_ALL_ON);
    if (steps->rig->part.criteria.flicker_share > 0)
        pattern_test_shoot(pattern_test, steps, person, SHOT_REPEAT);
}

/* Has the scatter drawn behind the flooded picture, and leaves it on show. */
static void shoot_low_contrast(PatternTest *pattern_test, Steps *steps, const Operator *person)
{
    if (!step_flood(steps, LOW_CONTRAST_SHARE, PICTURE_SCATTER)) {
        pattern_test->firmware_too_old = true;
        step_draw(steps, PICTURE_SCATTER);
        return;
    }
    pattern_test_shoot(pattern_test, steps, person, SHOT_LOW_CONTRAST);
    step_show_ram(steps);
}

static void shoot_scatter(PatternTest *pattern_test, Steps *steps, const Operator *person)
{
    pattern_test_shoot(pattern_test, steps, person, PICTURE_SCATTER);
    if (steps->failure)
        return;
    set_camera_idle(&steps->rig->camera, steps);
    find_response(pattern_test, steps);
    set_camera_idle(&steps->rig->camera, NULL);
}

void pattern_test_finish(PatternTest *pattern_test, Steps *steps, const Operator *person)
{
    pattern_test->rig = steps->rig;
    shoot_low_contrast(pattern_test, steps, person);
    shoot_scatter(pattern_test, steps, person);
    if (step_invert(steps))
        pattern_test_shoot(pattern_test, steps, person, PICTURE_INVERSE);
    if (expected_has_picture(&steps->rig->part, PICTURE_GREY)) {
        step_draw(steps, PICTURE_GREY);
        pattern_test_shoot(pattern_test, steps, person, PICTURE_GREY);
    }
    if (steps->failure)
        return;
    record_camera_state(pattern_test);
    pattern_test->thread = g_thread_new("analysis", analyse, pattern_test);
}

void pattern_test_ask_operator(PatternTest *pattern_test, Steps *steps, const Operator *person)
{
    enum Answer answer = person->judge_picture ? ANSWER_GIVEN : ANSWER_DECLINED;
    for (int32_t p = 0; p < expected_picture_count(&steps->rig->part) && answer == ANSWER_GIVEN;
         p++) {
        step_draw(steps, p);
        answer = ANSWER_PENDING;
        for (bool first = true; answer == ANSWER_PENDING && !steps->failure; first = false) {
            Findings seen = steps->unit->findings;
            answer = person->judge_picture(person->user, p, first, &seen);
            step_keep_alive(steps);
            /* A fixture that has reset or powered down shows the operator a dark module. */
            if (!steps->failure || steps->halted)
                steps->unit->findings = seen;
        }
    }
    if (answer == ANSWER_CANCELLED)
        steps_halt(steps, N_("the operator left before the last picture"));
    pattern_test->judged_by_eye = answer == ANSWER_GIVEN && !steps->failure;
}

bool pattern_test_run_alone(PatternTest *pattern_test, Rig *rig, GError **error)
{
    const Operator nobody = {0};
    Unit unit = {0};
    Steps steps = steps_start(rig, &unit);
    steps_light_up(&steps, steps_setup(&rig->part, part_last_mode(&rig->part), rig->bus));
    pattern_test_shoot_lit(pattern_test, &steps, &nobody);
    step_draw(&steps, PICTURE_ALL_OFF);
    pattern_test_shoot(pattern_test, &steps, &nobody, PICTURE_ALL_OFF);
    pattern_test_finish(pattern_test, &steps, &nobody);
    pattern_test_wait(pattern_test);
    steps_finish(&steps);
    if (steps.failure)
        g_propagate_error(error, steps.failure);
    return !steps.failure;
}

bool pattern_test_measure_response(Rig *rig, ResponseTest *test, GError **error)
{
    Unit unit = {0};
    if (!rig_reopen_camera(rig, RESPONSE_TEST_REACH, error))
        return false;
    Steps steps = steps_start(rig, &unit);
    *test = (ResponseTest){.outcome = BRACKET_NO_EFFECT};
    steps_light_up(&steps, steps_setup(&rig->part, part_last_mode(&rig->part), rig->bus));
    step_draw(&steps, PICTURE_SCATTER);
    set_camera_idle(&rig->camera, &steps);
    if (!steps.failure && rig->camera.set_exposure)
        *test = response_test_run(&steps, CAREFUL_REPEATS);
    set_camera_idle(&rig->camera, NULL);
    steps_finish(&steps);
    if (steps.failure) {
        g_propagate_error(error, steps.failure);
        return false;
    }
    return rig_reopen_camera(rig, 1, error);
}

static void add_observation(Unit *unit, const char *note)
{
    Finding finding = {.kind = DEFECT_UN_UNIFORM,
                       .severity = CLASS_ACCEPTABLE,
                       .row = NOWHERE,
                       .col = NOWHERE,
                       .source = FOUND_BY_CAMERA};
    g_strlcpy(finding.note, note, sizeof finding.note);
    findings_add(&unit->findings, finding);
}

void pattern_test_note_omissions(const PatternTest *pattern_test, Unit *unit)
{
    static const char *const unjudged[SHOT_COUNT] = {
        [PICTURE_INVERSE] = N_("not judged: the inverse picture was too poor"),
        [SHOT_REPEAT] = N_("not judged: the repeated picture was too poor"),
        [SHOT_OTHER_MODE] = N_("not judged: the picture in the other supply mode was too poor"),
        [SHOT_LOW_CONTRAST] = N_("not judged: the picture at low contrast was too poor")};
    if (!unit->photographed || pattern_test->analysis.trouble)
        return;
    if (pattern_test->firmware_too_old)
        add_observation(unit, N_("no inverse picture or low contrast: the firmware is too old"));
    /* A wrong picture spoils the other shots too, through no fault of the camera. */
    if (findings_have_kind(&pattern_test->analysis.findings, DEFECT_WRONG_DISPLAY))
        return;
    for (int shot = 0; shot < SHOT_COUNT; shot++) {
        if (unjudged[shot] && (pattern_test->analysis.unjudged_shots >> shot & 1))
            add_observation(unit, unjudged[shot]);
    }
}

bool pattern_test_wait(PatternTest *pattern_test)
{
    if (!pattern_test->thread)
        return false;
    g_thread_join(pattern_test->thread);
    pattern_test->thread = NULL;
    /* A bad module or a bad photograph may have spoilt the measurement, so the next unit repeats
     * it. */
    if (pattern_test->measured_now && analysis_verdict(&pattern_test->analysis) == VERDICT_PASS)
        pattern_test->rig->measured_response = pattern_test->response;
    return true;
}

void pattern_test_clear(PatternTest *pattern_test)
{
    pattern_test_wait(pattern_test);
    analysis_clear(&pattern_test->analysis);
    for (int p = 0; p < SHOT_COUNT; p++)
        photo_clear(&pattern_test->photos[p]);
}

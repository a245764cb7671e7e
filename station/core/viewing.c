#include "station/core/viewing.h"

#include "config/language.h"

#include <math.h>

static void *analyse(void *user)
{
    Viewing *viewing = user;
    analysis_run(&viewing->rig->part, viewing->photos, viewing->rig->flat, &viewing->analysis);
    return NULL;
}

void viewing_photograph(Viewing *viewing, Steps *steps, const Operator *person)
{
    viewing->rig = steps->rig;
    const int32_t count = analysis_picture_count(&steps->rig->part);
    for (int32_t i = 0; i < count; i++) {
        const Picture picture = (PICTURE_ALL_ON + i) % count;
        if (i > 0)
            step_draw(steps, picture);
        step_photo(steps, &viewing->photos[picture]);
        if (person->watch && !steps->failure)
            person->watch(person->user, steps->unit, NAN, &viewing->photos[picture]);
    }
    if (!steps->failure)
        viewing->thread = g_thread_new("analysis", analyse, viewing);
}

void viewing_ask_operator(Viewing *viewing, Steps *steps, const Operator *person)
{
    enum Answer answer = person->judge_picture ? ANSWER_GIVEN : ANSWER_DECLINED;
    for (int32_t p = 0; p < analysis_picture_count(&steps->rig->part) && answer == ANSWER_GIVEN;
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
    viewing->judged_by_eye = answer == ANSWER_GIVEN && !steps->failure;
}

bool viewing_alone(Viewing *viewing, Rig *rig, GError **error)
{
    Unit unit = {0};
    Steps steps = steps_start(rig, &unit);
    steps_light_up(&steps, steps_setup(&rig->part, part_last_mode(&rig->part), rig->bus));
    viewing_photograph(viewing, &steps, &(Operator){0});
    viewing_wait(viewing);
    steps_finish(&steps);
    if (steps.failure)
        g_propagate_error(error, steps.failure);
    return !steps.failure;
}

bool viewing_wait(Viewing *viewing)
{
    if (!viewing->thread)
        return false;
    g_thread_join(viewing->thread);
    viewing->thread = NULL;
    return true;
}

void viewing_clear(Viewing *viewing)
{
    viewing_wait(viewing);
    analysis_clear(&viewing->analysis);
    for (int p = 0; p < PICTURE_COUNT; p++)
        photo_clear(&viewing->photos[p]);
}

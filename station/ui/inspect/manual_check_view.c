#include "station/ui/inspect/manual_check_view.h"

#include "patterns/analysis.h"
#include "station/ui/app.h"
#include "station/ui/inspect/banner.h"
#include "station/ui/inspect/lot_session.h"
#include "station/ui/inspect/lot_view.h"
#include "station/ui/window.h"
#include "station/unit/visual_check.h"

/* A module's pixel is drawn this many pixels wide, of which one is the gap to the next. */
#define PIXEL_PITCH 4
#define UNLIT_PIXEL_GREY 40
/* The job must return this often, to keep the fixture awake. */
#define ANSWER_WAIT_US 50000

static GAsyncQueue *answers; /* It passes each answer to the job, as a text that may be empty. */
/* Unless this is ANSWER_PENDING, it answers every question. The job reads it, so it is atomic. */
static int forced_answer;
static char *question;

/* A copy of a question about a mark. The job's own ends when the test is cancelled. */
typedef struct {
    MarkQuestion question;
    Finding mark;
    Findings earlier;
    cairo_surface_t *picture;
} AskedMark;

static AskedMark *asked_mark; /* It is NULL unless the open question is about a mark. */

static cairo_surface_t *draw_expected_picture(const Part *part, Picture picture)
{
    g_auto(Plane) light = expected_light(part, picture);
    /* It has a black border of one module pixel. */
    g_auto(Photo) photo =
        photo_new(PIXEL_PITCH * (part->width + 2), PIXEL_PITCH * (part->height + 2), 1);
    for (int32_t y = 0; y < PIXEL_PITCH * part->height; y++) {
        for (int32_t x = 0; x < PIXEL_PITCH * part->width; x++) {
            const bool is_gap = x % PIXEL_PITCH == 0 || y % PIXEL_PITCH == 0;
            const uint8_t grey = photo_code(plane_row(light, y / PIXEL_PITCH)[x / PIXEL_PITCH]);
            *photo_at(&photo, PIXEL_PITCH + x, PIXEL_PITCH + y) =
                is_gap ? 0 : MAX(UNLIT_PIXEL_GREY, grey);
        }
    }
    return picture_from_photo(&photo);
}

static gboolean ask_about_picture(void *user)
{
    const int picture = GPOINTER_TO_INT(user);
    g_free(question);
    question =
        g_strdup_printf(_("Picture %d of %d"), picture + 1, expected_picture_count(&session.part));
    banner_show(BANNER_BUSY, question,
                _("Does the module show the picture below? Press Enter for yes, or F5 for no."));
    unit_pane_set_picture(lot_view_pane(), draw_expected_picture(&session.part, picture), NULL);
    lot_view_refresh();
    return G_SOURCE_REMOVE;
}

enum Answer manual_check_view_judge(void *unused G_GNUC_UNUSED, Picture picture, bool first,
                                    Findings *findings)
{
    const enum Answer forced = g_atomic_int_get(&forced_answer);
    if (forced != ANSWER_PENDING)
        return forced;
    if (first)
        g_idle_add(ask_about_picture, GINT_TO_POINTER(picture));
    g_autofree char *answer = g_async_queue_timeout_pop(answers, ANSWER_WAIT_US);
    if (!answer)
        return ANSWER_PENDING;
    visual_check_parse(&session.inspection.rig.part, answer, findings, NULL);
    return ANSWER_GIVEN;
}

static void forget_question(void)
{
    g_clear_pointer(&question, g_free);
    g_clear_pointer(&asked_mark, g_free);
}

static gboolean ask_about_mark(void *user)
{
    forget_question();
    asked_mark = user;
    const Finding *mark = &asked_mark->mark;
    question = g_strdup_printf(_("Mark %u of %u"), asked_mark->question.number,
                               asked_mark->question.count);
    g_autofree char *text = g_strdup_printf(
        _("Possible %s, %.2f x %.2f mm, at row %d, column %d. Press F5 if it is a blemish that you "
          "have not reported yet. Press Enter if it is dust or only on the film."),
        _(mark->rule), mark->length_mm, mark->width_mm, mark->row, mark->col);
    banner_show(BANNER_BUSY, question, text);
    unit_pane_set_picture(lot_view_pane(), g_steal_pointer(&asked_mark->picture), NULL);
    lot_view_refresh();
    return G_SOURCE_REMOVE;
}

MarkAnswer manual_check_view_judge_mark(void *unused G_GNUC_UNUSED, const MarkQuestion *asked,
                                        char **corrected)
{
    AskedMark *copy = g_new(AskedMark, 1);
    *copy =
        (AskedMark){.question = {&copy->mark, asked->number, asked->count, &copy->earlier, NULL},
                    .mark = *asked->mark,
                    .earlier = *asked->earlier,
                    .picture = picture_from_photo(asked->picture)};
    g_idle_add(ask_about_mark, copy);
    while (g_atomic_int_get(&forced_answer) != ANSWER_CANCELLED) {
        g_autofree char *answer = g_async_queue_timeout_pop(answers, ANSWER_WAIT_US);
        if (answer && !*answer)
            return MARK_DISMISSED;
        if (answer) {
            *corrected = g_steal_pointer(&answer);
            return MARK_CONFIRMED;
        }
    }
    return MARK_CANCELLED;
}

const MarkQuestion *manual_check_view_mark(void)
{
    return asked_mark ? &asked_mark->question : NULL;
}

bool manual_check_view_is_asking(void)
{
    return question != NULL;
}

const char *manual_check_view_question(void)
{
    return question;
}

void manual_check_view_answer(const char *defect)
{
    forget_question();
    banner_show(BANNER_BUSY, _("Testing…"), NULL);
    lot_view_refresh();
    g_async_queue_push(answers, g_strdup(defect ? defect : ""));
}

void manual_check_view_cancel(void)
{
    g_atomic_int_set(&forced_answer, ANSWER_CANCELLED);
}

void manual_check_view_reset(bool skip_pictures)
{
    if (answers)
        g_async_queue_unref(answers);
    answers = g_async_queue_new_full(g_free);
    if (question && window_card() == CARD_DEFECT)
        window_show_card(CARD_NONE);
    forget_question();
    g_atomic_int_set(&forced_answer, skip_pictures ? ANSWER_DECLINED : ANSWER_PENDING);
}

/* Without a camera: shows each picture as it should look, and takes the operator's word on it. */
#include "patterns/analysis.h"
#include "station/ui/inspect/inspect.h"
#include "station/unit/visual_check.h"

#define SCALE 4

static GAsyncQueue *answers; /* of Findings, to the job */
static int standing_answer;  /* shared with the job, so atomic */
static bool asking;

static cairo_surface_t *draw_expected(const Part *part, Picture picture)
{
    g_auto(Plane) light = analysis_expected(part, picture);
    g_auto(Photo) photo = photo_new(SCALE * (part->width + 2), SCALE * (part->height + 2), 1);
    for (int32_t y = 0; y < SCALE * part->height; y++) {
        for (int32_t x = 0; x < SCALE * part->width; x++)
            *photo_at(&photo, SCALE + x, SCALE + y) =
                x % SCALE && y % SCALE ? MAX(40, photo_code(plane_row(light, y / SCALE)[x / SCALE]))
                                       : 0;
    }
    return picture_of_photo(&photo);
}

static gboolean ask(void *number)
{
    const int picture = GPOINTER_TO_INT(number);
    g_autofree char *question =
        g_strdup_printf(_("Picture %d of %d"), picture + 1, analysis_picture_count(&session.part));
    asking = true;
    banner_show("busy", question,
                _("Does the module look like the drawing? Press Enter if it does, and F5 if not."));
    unit_pane_picture(&session.pane, draw_expected(&session.part, picture), NULL);
    lot_view_refresh();
    return G_SOURCE_REMOVE;
}

enum Answer manual_check_view_judge(void *unused G_GNUC_UNUSED, Picture picture, bool first,
                                    Findings *findings)
{
    const enum Answer standing = g_atomic_int_get(&standing_answer);
    if (standing != ANSWER_PENDING)
        return standing;
    if (first)
        g_idle_add(ask, GINT_TO_POINTER(picture));
    g_autofree Findings *answer = g_async_queue_timeout_pop(answers, G_USEC_PER_SEC / 20);
    for (uint32_t i = 0; answer && i < answer->count; i++)
        findings_add(findings, answer->at[i]);
    return answer ? ANSWER_GIVEN : ANSWER_PENDING;
}

bool manual_check_view_is_asking(void)
{
    return asking;
}

void manual_check_view_answer(const char *defect)
{
    Findings seen = {0};
    visual_check_parse(&session.part, defect ? defect : "", &seen, NULL);
    asking = false;
    banner_show("busy", _("Testing…"), NULL);
    lot_view_refresh();
    g_async_queue_push(answers, g_memdup2(&seen, sizeof seen));
}

void manual_check_view_cancel(void)
{
    g_atomic_int_set(&standing_answer, ANSWER_CANCELLED);
}

void manual_check_view_reset(bool declined)
{
    if (answers)
        g_async_queue_unref(answers);
    answers = g_async_queue_new_full(g_free);
    if (asking && g_strcmp0(window_card(), "blemish_card") == 0)
        window_show_card(NULL);
    asking = false;
    g_atomic_int_set(&standing_answer, declined ? ANSWER_DECLINED : ANSWER_PENDING);
}

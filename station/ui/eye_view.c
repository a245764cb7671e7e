/* Without a camera: shows each picture as it should look, and takes the operator's word on it. */
#include "patterns/analysis.h"
#include "station/core/sighting.h"
#include "station/ui/window.h"

#define SCALE 4

static GBytes *draw_expected(const Part *part, Picture picture)
{
    g_auto(Plane) light = analysis_expected(part, picture);
    g_auto(Photo) photo = photo_new(SCALE * (part->width + 2), SCALE * (part->height + 2), 1);
    for (int32_t y = 0; y < SCALE * part->height; y++) {
        for (int32_t x = 0; x < SCALE * part->width; x++)
            *photo_at(&photo, SCALE + x, SCALE + y) =
                x % SCALE && y % SCALE ? MAX(24, photo_code(plane_row(light, y / SCALE)[x / SCALE]))
                                       : 0;
    }
    return photo_to_png(&photo);
}

static gboolean ask(void *user)
{
    Window *window = user;
    const Part *part = &window->inspection.rig.part;
    const int picture = g_atomic_int_get(&window->eye.picture);
    g_autoptr(GBytes) png = draw_expected(part, picture);
    g_autofree char *question =
        g_strdup_printf("Picture %d of %d", picture + 1, analysis_picture_count(part));
    g_autofree char *title = g_strdup_printf("%s - oledqc station", question);
    window->eye.asking = true;
    unit_view_show(window, NULL, question);
    unit_view_picture(window, png);
    window_say(window, "outcome",
               "Does the module look like this? Press Enter if it does. If not, first type "
               "missing-line, pixel-short, darker-pixel, wrong-display or un-uniform.");
    gtk_window_set_title(window_get(window, "window"), title);
    gtk_entry_set_text(window_get(window, "seen"), "");
    gtk_button_set_label(window_get(window, "test"), "_Confirm");
    gtk_widget_set_sensitive(window_get(window, "controls"), TRUE);
    gtk_widget_grab_focus(window_get(window, "seen"));
    return G_SOURCE_REMOVE;
}

enum Answer eye_view_judge(void *user, Picture picture, bool first, Findings *findings)
{
    Window *window = user;
    if (g_atomic_int_get(&window->eye.declined))
        return ANSWER_DECLINED;
    if (first) {
        g_atomic_int_set(&window->eye.picture, picture);
        g_idle_add(ask, window);
    }
    g_autofree Findings *answer =
        g_async_queue_timeout_pop(window->eye.answers, G_USEC_PER_SEC / 2);
    for (uint32_t i = 0; answer && i < answer->count; i++)
        findings_add(findings, answer->at[i]);
    return answer ? ANSWER_GIVEN : ANSWER_PENDING;
}

void eye_view_answer(Window *window)
{
    g_autoptr(GError) error = NULL;
    Findings seen = {0};
    sighting_parse(&window->inspection.rig.part, gtk_entry_get_text(window_get(window, "seen")),
                   &seen, &error);
    window_say(window, "lot_problem", error ? error->message : NULL);
    if (error)
        return;
    window->eye.asking = false;
    gtk_entry_set_text(window_get(window, "seen"), "");
    gtk_widget_set_sensitive(window_get(window, "controls"), FALSE);
    unit_view_show(window, NULL, "Testing\u2026");
    g_async_queue_push(window->eye.answers, g_memdup2(&seen, sizeof seen));
}

void eye_view_reset(Window *window, bool declined)
{
    if (window->eye.answers)
        g_async_queue_unref(window->eye.answers);
    window->eye.answers = g_async_queue_new_full(g_free);
    window->eye.declined = declined;
}

#include "station/ui/notice.h"

#include "station/ui/app.h"
#include "station/ui/jobs.h"
#include "station/ui/widgets.h"

#define NOTICE_S 20

static guint hide_timer;

static gboolean on_hide_timer(void *unused G_GNUC_UNUSED)
{
    hide_timer = 0;
    notice_clear();
    return G_SOURCE_REMOVE;
}

static void show_in_style(const char *text, const char *style)
{
    g_clear_handle_id(&hide_timer, g_source_remove);
    if (text && *text)
        hide_timer = g_timeout_add_seconds(NOTICE_S, on_hide_timer, NULL);
    widget_set_style("notice", style);
    widget_show_text("notice", text);
}

void notice_show(const char *text)
{
    show_in_style(text, NULL);
}

void notice_warn(const char *text)
{
    show_in_style(text, "warning");
    notice_sound(TONE_ATTENTION);
}

void notice_error(const char *cause)
{
    g_autofree char *sentence = language_sentence(cause);
    show_in_style(sentence, "alarm");
    notice_sound(TONE_ATTENTION);
}

void notice_clear(void)
{
    show_in_style(NULL, NULL);
}

static bool play_tone(void *tone, GError **error)
{
    if (!sound_play(app.settings.sound, *(Tone *)tone))
        return input_error(error, "the tone cannot be played");
    return true;
}

static void on_tone_played(void *tone G_GNUC_UNUSED, const GError *error)
{
    if (error)
        gdk_display_beep(gdk_display_get_default());
}

void notice_sound(Tone tone)
{
    if (g_str_equal(app.settings.sound, "none"))
        return;
    if (tone == TONE_GOOD && job_queue_is_busy(QUEUE_SOUND))
        return;
    job_start(QUEUE_SOUND, play_tone, on_tone_played, g_memdup2(&tone, sizeof tone));
}

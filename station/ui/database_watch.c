/* Notices a database that has failed, or that has been deleted or replaced under the window. */
#include "station/ui/inspect/inspect.h"

bool database_is_sound(GError **error)
{
    g_autoptr(GError) trouble = NULL;
    Lot none;
    const bool sound = store_get_lot(station.lookup, 0, 0, &none, &trouble);
    const bool was_sound = !gtk_widget_get_visible(widget("database_trouble"));
    g_autofree char *cause = sound ? NULL : language_sentence(trouble->message);
    g_autofree char *text =
        sound ? NULL
              : g_strjoin(" ", _("The database cannot be used, so nothing is tested or recorded."),
                          cause, NULL);
    widget_say("database_trouble", text);
    if (!sound && was_sound) {
        window_notice(NULL);
        banner_withdraw();
        window_sound(TONE_BAD);
    }
    if (sound != was_sound)
        lot_view_refresh();
    return sound || input_error(error, "%s", _("the database cannot be used; tell QA"));
}

static gboolean on_second(void *unused G_GNUC_UNUSED)
{
    if (database_is_sound(NULL))
        lot_session_follow_database();
    return G_SOURCE_CONTINUE;
}

void database_watch_connect(void)
{
    g_timeout_add(1000, on_second, NULL);
}

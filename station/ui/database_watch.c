#include "station/ui/database_watch.h"

#include "station/ui/app.h"
#include "station/ui/inspect/banner.h"
#include "station/ui/inspect/lot_session.h"
#include "station/ui/inspect/lot_view.h"
#include "station/ui/notice.h"
#include "station/ui/widgets.h"

#define POLL_MS 1000

static bool failed;

static void show_failure(const GError *failure)
{
    g_autofree char *cause = language_sentence(failure->message);
    g_autofree char *text = g_strjoin(
        " ", _("The database cannot be used, so nothing is tested or recorded."), cause, NULL);
    widget_show_text("database_error", text);
    if (failed)
        return;
    failed = true;
    notice_clear();
    banner_clear_verdict();
    notice_sound(TONE_BAD);
    lot_view_refresh();
}

static void clear_failure(void)
{
    if (!failed)
        return;
    failed = false;
    widget_show_text("database_error", NULL);
    lot_view_refresh();
}

bool database_watch_check(GError **error)
{
    g_autoptr(GError) failure = NULL;
    Lot unused;
    /* Any query makes the store check its file. This one is quick, because no delivery is 0. */
    if (!store_get_lot(app.main_store, 0, 0, &unused, &failure)) {
        show_failure(failure);
        return input_error(error, "%s", _("the database cannot be used; tell QA"));
    }
    clear_failure();
    return true;
}

bool database_watch_has_failed(void)
{
    return failed;
}

static gboolean on_poll(void *unused G_GNUC_UNUSED)
{
    if (database_watch_check(NULL))
        lot_session_poll_database();
    return G_SOURCE_CONTINUE;
}

void database_watch_start(void)
{
    g_timeout_add(POLL_MS, on_poll, NULL);
}

/* Delivers a message as files in a folder. */
#include "db/sqlite/output.h"
#include "reports/delivery/transport.h"

#include <errno.h>
#include <unistd.h>

/* The folder is never created. If a network share were not mounted, the files would fill the local
 * disk unnoticed. The JSON is written last, so a program that watches for it finds the PDF already
 * there. */
static void write_files(SendAttempt *attempt)
{
    g_autoptr(GError) error = NULL;
    g_autofree char *stem =
        g_strdup_printf("%s/%s_%s", attempt->to->folder, attempt->stem, attempt->message->key);
    g_autofree char *pdf = g_strconcat(stem, ".pdf", NULL),
                    *json = g_strconcat(stem, ".json", NULL);
    if ((!attempt->pdf || output_save(attempt->pdf, pdf, &error)) &&
        output_save(attempt->json, json, &error))
        attempt->state = SEND_SENT;
    else
        g_string_assign(attempt->answer, error->message);
}

static bool is_configured(const Destinations *to)
{
    return to->folder != NULL;
}

static bool probe(SendAttempt *attempt)
{
    /* The "." makes the check fail for a file that is not a folder. */
    g_autofree char *inside = g_build_filename(attempt->to->folder, ".", NULL);
    if (access(inside, W_OK | X_OK) == 0)
        return true;
    g_string_printf(attempt->answer, "%s: %s", attempt->to->folder, g_strerror(errno));
    return false;
}

const DeliveryTransport transport_folder = {
    .is_configured = is_configured, .send = write_files, .probe = probe};

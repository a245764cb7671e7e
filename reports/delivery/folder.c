#include "reports/delivery/transport.h"
#include "reports/formats/formats.h"

/* The folder is never made, since a share that is not mounted would then fill the local disk
 * unseen. The JSON comes last, so whoever watches for it finds the PDF there. */
void transport_send_to_folder(SendAttempt *attempt)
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

#include "reports/delivery/transport.h"
#include "reports/formats/formats.h"

/* The folder is never made, since a share that is not mounted would then fill the local disk
 * unseen. The JSON comes last, so whoever watches for it finds the PDF there. */
void carry_to_folder(Try *try)
{
    g_autoptr(GError) error = NULL;
    g_autofree char *stem =
        g_strdup_printf("%s/%s_%s", try->to->folder, try->stem, try->letter->key);
    g_autofree char *pdf = g_strconcat(stem, ".pdf", NULL),
                    *json = g_strconcat(stem, ".json", NULL);
    if ((!try->pdf || output_save(try->pdf, pdf, &error)) && output_save(try->json, json, &error))
        try->state = DELIVERY_SENT;
    else
        g_string_assign(try->answer, error->message);
}

/* Tries a destination without sending anything. */
#include "config/src/text.h"
#include "reports/delivery/transport.h"

#include <errno.h>
#include <unistd.h>

static bool connect_to(Try *try, Channel channel)
{
    const Destinations *to = try->to;
    const bool mail = channel == CHANNEL_MAIL;
    const char *secret = NULL;
    if (mail ? to->mail_user &&
                   !carrier_secret(try, "OLEDQC_MAIL_PASSWORD", to->mail_password_file, &secret)
             : !carrier_secret(try, "OLEDQC_POST_TOKEN", to->token_file, &secret) ||
                   !carrier_secret(try, "OLEDQC_POST_SECRET", to->secret_file, &secret))
        return false;
    CURL *curl =
        carrier_start(try, mail ? to->mail_server : to->url, mail ? "smtp,smtps" : "http,https");
    curl_easy_setopt(curl, CURLOPT_CONNECT_ONLY, 1L);
    if (mail)
        carrier_log_in(try, curl, secret);
    const bool reached = carrier_perform(try, curl, &(long){0}) == CURLE_OK;
    curl_easy_cleanup(curl);
    return reached;
}

bool post_probe(const Destinations *to, Channel channel, GError **error)
{
    if (channel == CHANNEL_FOLDER) {
        g_autofree char *inside = g_build_filename(to->folder, ".", NULL);
        return access(inside, W_OK | X_OK) == 0 ||
               config_refuse(error, "%s: %s", to->folder, g_strerror(errno));
    }
    g_autoptr(GString) answer = g_string_new("");
    g_autoptr(GPtrArray) secrets = g_ptr_array_new_with_free_func(g_free);
    return connect_to(&(Try){.to = to, .answer = answer, .secrets = secrets}, channel) ||
           config_refuse(error, "%s", answer->str);
}

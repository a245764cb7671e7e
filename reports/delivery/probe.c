/* Tries a destination without sending anything. */
#include "config/src/text.h"
#include "reports/delivery/transport.h"

#include <errno.h>
#include <unistd.h>

static bool connect_to(SendAttempt *attempt, Channel channel)
{
    const Destinations *to = attempt->to;
    const bool mail = channel == CHANNEL_MAIL;
    const char *secret = NULL;
    if (mail ? to->mail_user && !transport_secret(attempt, "OLEDQC_MAIL_PASSWORD",
                                                  to->mail_password_file, &secret)
             : !transport_secret(attempt, "OLEDQC_POST_TOKEN", to->token_file, &secret) ||
                   !transport_secret(attempt, "OLEDQC_POST_SECRET", to->secret_file, &secret))
        return false;
    CURL *curl = transport_start(attempt, mail ? to->mail_server : to->url,
                                 mail ? "smtp,smtps" : "http,https");
    curl_easy_setopt(curl, CURLOPT_CONNECT_ONLY, 1L);
    if (mail)
        transport_log_in(attempt, curl, secret);
    const bool reached = transport_perform(attempt, curl, &(long){0}) == CURLE_OK;
    curl_easy_cleanup(curl);
    return reached;
}

bool post_probe(const Destinations *to, Channel channel, GError **error)
{
    if (channel == CHANNEL_FOLDER) {
        g_autofree char *inside = g_build_filename(to->folder, ".", NULL);
        return access(inside, W_OK | X_OK) == 0 ||
               input_error(error, "%s: %s", to->folder, g_strerror(errno));
    }
    g_autoptr(GString) answer = g_string_new("");
    g_autoptr(GPtrArray) secrets = g_ptr_array_new_with_free_func(g_free);
    return connect_to(&(SendAttempt){.to = to, .answer = answer, .secrets = secrets}, channel) ||
           input_error(error, "%s", answer->str);
}

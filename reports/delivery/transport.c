#include "reports/delivery/transport.h"

#include "config/src/text.h"

#include <string.h>

enum {
    MAX_ANSWER_BYTES = 4096, /* The rest of a server's reply is dropped. */
    MAX_SECRET_MEGABYTES = 1,
    MAX_CONNECT_S = 10
};

bool transport_secret(SendAttempt *attempt, const char *variable, const char *file,
                      const char **secret)
{
    const char *given = g_getenv(variable);
    const bool from_variable = given && *given;
    *secret = NULL;
    if (!from_variable && !file)
        return true;
    g_autoptr(GError) error = NULL;
    char *text =
        from_variable ? g_strdup(given) : text_read(file, MAX_SECRET_MEGABYTES, NULL, &error);
    if (error) {
        g_string_assign(attempt->answer, error->message);
        return false;
    }
    g_ptr_array_add(attempt->secrets, g_strstrip(text));
    if (!*text || strpbrk(text, "\r\n")) {
        g_string_printf(attempt->answer, "the secret in %s must be one line",
                        from_variable ? variable : file);
        return false;
    }
    *secret = text;
    return true;
}

static size_t collect_answer(char *bytes, size_t size, size_t count, void *answer)
{
    GString *text = answer;
    g_string_append_len(
        text, bytes,
        (gssize)MIN(size * count, MAX_ANSWER_BYTES - MIN(text->len, MAX_ANSWER_BYTES)));
    return size * count;
}

static int is_stopping(void *stop, curl_off_t download_total G_GNUC_UNUSED,
                       curl_off_t downloaded G_GNUC_UNUSED, curl_off_t upload_total G_GNUC_UNUSED,
                       curl_off_t uploaded G_GNUC_UNUSED)
{
    return stop && g_atomic_int_get((const int *)stop);
}

CURL *transport_start(SendAttempt *attempt, const char *url, const char *protocols)
{
    CURL *curl = curl_easy_init();
    curl_easy_setopt(curl, CURLOPT_URL, url);
    curl_easy_setopt(curl, CURLOPT_PROTOCOLS_STR, protocols);
    curl_easy_setopt(curl, CURLOPT_NOSIGNAL, 1L);
    curl_easy_setopt(curl, CURLOPT_TIMEOUT, (long)attempt->to->timeout_s);
    curl_easy_setopt(curl, CURLOPT_CONNECTTIMEOUT,
                     (long)MIN(attempt->to->timeout_s, MAX_CONNECT_S));
    curl_easy_setopt(curl, CURLOPT_SSLVERSION, (long)CURL_SSLVERSION_TLSv1_2);
    if (attempt->to->ca_file)
        curl_easy_setopt(curl, CURLOPT_CAINFO, attempt->to->ca_file);
    curl_easy_setopt(curl, CURLOPT_WRITEFUNCTION, collect_answer);
    curl_easy_setopt(curl, CURLOPT_WRITEDATA, attempt->answer);
    curl_easy_setopt(curl, CURLOPT_XFERINFOFUNCTION, is_stopping);
    curl_easy_setopt(curl, CURLOPT_XFERINFODATA, attempt->stop);
    curl_easy_setopt(curl, CURLOPT_NOPROGRESS, 0L);
    return curl;
}

CURLcode transport_perform(SendAttempt *attempt, CURL *curl, long *status)
{
    char cause[CURL_ERROR_SIZE] = "";
    curl_easy_setopt(curl, CURLOPT_ERRORBUFFER, cause);
    const CURLcode result = curl_easy_perform(curl);
    curl_easy_setopt(curl, CURLOPT_ERRORBUFFER, NULL);
    curl_easy_getinfo(curl, CURLINFO_RESPONSE_CODE, status);
    if (result != CURLE_OK)
        g_string_assign(attempt->answer, *cause ? cause : curl_easy_strerror(result));
    return result;
}

bool transport_connect_only(SendAttempt *attempt, CURL *curl)
{
    long status = 0;
    curl_easy_setopt(curl, CURLOPT_CONNECT_ONLY, 1L);
    const CURLcode result = transport_perform(attempt, curl, &status);
    curl_easy_cleanup(curl);
    return result == CURLE_OK;
}

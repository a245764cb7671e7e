#include "reports/delivery/transport.h"

#include "config/src/text.h"

#include <string.h>

#define MOST_ANSWER 4096

bool transport_secret(SendAttempt *attempt, const char *variable, const char *file,
                      const char **secret)
{
    g_autoptr(GError) error = NULL;
    const char *given = g_getenv(variable);
    char *text = given && *given ? g_strdup(given) : file ? text_read(file, 1, NULL, &error) : NULL;
    *secret = text;
    if (text)
        g_ptr_array_add(attempt->secrets, g_strstrip(text));
    if (text && (!*text || strpbrk(text, "\r\n")))
        input_error(&error, "the secret in %s must be one line", given && *given ? variable : file);
    if (error)
        g_string_assign(attempt->answer, error->message);
    return !error;
}

static size_t keep_answer(char *bytes, size_t size, size_t count, void *answer)
{
    GString *text = answer;
    g_string_append_len(text, bytes,
                        (gssize)MIN(size * count, MOST_ANSWER - MIN(text->len, MOST_ANSWER)));
    return size * count;
}

static int is_stopping(void *stop, curl_off_t a G_GNUC_UNUSED, curl_off_t b G_GNUC_UNUSED,
                       curl_off_t c G_GNUC_UNUSED, curl_off_t d G_GNUC_UNUSED)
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
    curl_easy_setopt(curl, CURLOPT_CONNECTTIMEOUT, (long)MIN(attempt->to->timeout_s, 10));
    curl_easy_setopt(curl, CURLOPT_SSLVERSION, (long)CURL_SSLVERSION_TLSv1_2);
    if (attempt->to->ca_file)
        curl_easy_setopt(curl, CURLOPT_CAINFO, attempt->to->ca_file);
    curl_easy_setopt(curl, CURLOPT_WRITEFUNCTION, keep_answer);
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

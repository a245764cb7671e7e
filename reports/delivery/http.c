#include "reports/delivery/transport.h"

#include <string.h>

static void append_bytes(GString *body, GBytes *bytes)
{
    g_string_append_len(body, g_bytes_get_data(bytes, NULL), (gssize)g_bytes_get_size(bytes));
}

/* Made here, and not by libcurl, because the signature needs the very bytes. The key is random and
 * in neither part, so it can be the boundary. */
static GString *make_body(const SendAttempt *attempt)
{
    static const char *const parts[][3] = {{"report", "json", "application/json"},
                                           {"pdf", "pdf", "application/pdf"}};
    GString *body = g_string_new("");
    if (!attempt->to->with_pdf) {
        append_bytes(body, attempt->json);
        return body;
    }
    for (int i = 0; i < 1 + (attempt->pdf != NULL); i++) {
        g_string_append_printf(body,
                               "--%s\r\nContent-Disposition: form-data; name=\"%s\"; "
                               "filename=\"%s.%s\"\r\nContent-Type: %s\r\n\r\n",
                               attempt->message->key, parts[i][0], attempt->stem, parts[i][1],
                               parts[i][2]);
        append_bytes(body, i ? attempt->pdf : attempt->json);
        g_string_append(body, "\r\n");
    }
    g_string_append_printf(body, "--%s--\r\n", attempt->message->key);
    return body;
}

static void add_header(struct curl_slist **headers, const char *start, const char *value)
{
    g_autofree char *line = g_strconcat(start, value, NULL);
    *headers = curl_slist_append(*headers, line);
}

/* Standard Webhooks: HMAC-SHA256 of "id.timestamp.body", under the secret's decoded bytes. */
static bool sign(SendAttempt *attempt, const char *secret, const GString *body,
                 struct curl_slist **headers)
{
    const char *encoded = secret + (g_str_has_prefix(secret, "whsec_") ? strlen("whsec_") : 0);
    gsize size = 0, digest_size = 32;
    uint8_t digest[32];
    if (!g_regex_match_simple(
            "^([A-Za-z0-9+/]{4})*([A-Za-z0-9+/]{4}|[A-Za-z0-9+/]{3}=|[A-Za-z0-9+/]{2}==)$", encoded,
            0, 0)) {
        g_string_assign(attempt->answer, "the signing secret must be whsec_ and base64");
        return false;
    }
    g_autofree guchar *key = g_base64_decode(encoded, &size);
    g_autofree char *time =
        g_strdup_printf("%" G_GINT64_FORMAT, g_get_real_time() / G_USEC_PER_SEC);
    g_autofree char *opening = g_strconcat(attempt->message->key, ".", time, ".", NULL);
    g_autoptr(GHmac) hmac = g_hmac_new(G_CHECKSUM_SHA256, key, size);
    g_hmac_update(hmac, (const guchar *)opening, -1);
    g_hmac_update(hmac, (const guchar *)body->str, (gssize)body->len);
    g_hmac_get_digest(hmac, digest, &digest_size);
    g_autofree char *signature = g_base64_encode(digest, digest_size);
    add_header(headers, "webhook-id: ", attempt->message->key);
    add_header(headers, "webhook-timestamp: ", time);
    add_header(headers, "webhook-signature: v1,", signature);
    return true;
}

static void send_request(SendAttempt *attempt, const GString *body, struct curl_slist *headers)
{
    CURL *curl = transport_start(attempt, attempt->to->url, "http,https");
    long status = 0;
    curl_off_t retry_after_s = 0;
    curl_easy_setopt(curl, CURLOPT_USERAGENT, "oledqc");
    curl_easy_setopt(curl, CURLOPT_HTTPHEADER, headers);
    curl_easy_setopt(curl, CURLOPT_POSTFIELDS, body->str);
    curl_easy_setopt(curl, CURLOPT_POSTFIELDSIZE_LARGE, (curl_off_t)body->len);
    if (transport_perform(attempt, curl, &status) == CURLE_OK) {
        g_autofree char *opening = g_strdup_printf(
            "HTTP %ld%s ", status, status / 100 == 3 ? ", a redirect, which is not followed" : "");
        g_string_prepend(attempt->answer, opening);
        curl_easy_getinfo(curl, CURLINFO_RETRY_AFTER, &retry_after_s);
        attempt->retry_after_s = retry_after_s;
        attempt->state = status / 100 == 2                                 ? SEND_SENT
                         : status == 408 || status == 429 || status >= 500 ? SEND_WAITING
                                                                           : SEND_PARKED;
    }
    curl_easy_cleanup(curl);
}

void transport_send_http(SendAttempt *attempt)
{
    const char *token = NULL, *secret = NULL;
    if (!transport_secret(attempt, "OLEDQC_POST_TOKEN", attempt->to->token_file, &token) ||
        !transport_secret(attempt, "OLEDQC_POST_SECRET", attempt->to->secret_file, &secret))
        return;
    g_autoptr(GString) body = make_body(attempt);
    struct curl_slist *headers = curl_slist_append(NULL, "Expect:");
    add_header(&headers,
               attempt->to->with_pdf ? "Content-Type: multipart/form-data; boundary="
                                     : "Content-Type: ",
               attempt->to->with_pdf ? attempt->message->key : "application/json");
    add_header(&headers, "Idempotency-Key: ", attempt->message->key);
    if (token)
        add_header(&headers, "Authorization: Bearer ", token);
    if (!secret || sign(attempt, secret, body, &headers))
        send_request(attempt, body, headers);
    curl_slist_free_all(headers);
}

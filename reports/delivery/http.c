/* Delivers a message by an HTTP POST, with an optional bearer token and signature. */
#include "reports/delivery/transport.h"

#include <string.h>

#define PROTOCOLS "http,https"

static void append_bytes(GString *body, GBytes *bytes)
{
    g_string_append_len(body, g_bytes_get_data(bytes, NULL), (gssize)g_bytes_get_size(bytes));
}

/* The message's key is random and occurs in neither part, so it can be the boundary. */
static void append_part(GString *body, const SendAttempt *attempt, const char *name,
                        const char *type, GBytes *bytes)
{
    g_string_append_printf(body,
                           "--%s\r\nContent-Disposition: form-data; name=\"%s\"; "
                           "filename=\"%s.%s\"\r\nContent-Type: application/%s\r\n\r\n",
                           attempt->message->key, name, attempt->stem, type, type);
    append_bytes(body, bytes);
    g_string_append(body, "\r\n");
}

/* The body is built here and not by libcurl, because the signature needs its exact bytes. */
static GString *make_body(const SendAttempt *attempt)
{
    GString *body = g_string_new("");
    if (!attempt->to->with_pdf) {
        append_bytes(body, attempt->json);
        return body;
    }
    append_part(body, attempt, "report", "json", attempt->json);
    if (attempt->pdf)
        append_part(body, attempt, "pdf", "pdf", attempt->pdf);
    g_string_append_printf(body, "--%s--\r\n", attempt->message->key);
    return body;
}

static void add_header(struct curl_slist **headers, const char *start, const char *value)
{
    g_autofree char *line = g_strconcat(start, value, NULL);
    *headers = curl_slist_append(*headers, line);
}

/* Adds the headers of the Standard Webhooks specification. The signature is the HMAC-SHA256 of
 * "id.timestamp.body", with the decoded secret as its key. Returns false if the secret is not
 * base64. */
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

static SendState state_after(long status)
{
    enum {
        REQUEST_TIMEOUT = 408,
        TOO_MANY_REQUESTS = 429,
        FIRST_SERVER_ERROR = 500
    };
    if (status / 100 == 2)
        return SEND_SENT;
    if (status == REQUEST_TIMEOUT || status == TOO_MANY_REQUESTS || status >= FIRST_SERVER_ERROR)
        return SEND_WAITING;
    return SEND_PARKED;
}

static void send_request(SendAttempt *attempt, const GString *body, struct curl_slist *headers)
{
    CURL *curl = transport_start(attempt, attempt->to->url, PROTOCOLS);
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
        attempt->state = state_after(status);
    }
    curl_easy_cleanup(curl);
}

static bool read_secrets(SendAttempt *attempt, const char **token, const char **secret)
{
    return transport_secret(attempt, "OLEDQC_POST_TOKEN", attempt->to->token_file, token) &&
           transport_secret(attempt, "OLEDQC_POST_SECRET", attempt->to->secret_file, secret);
}

static void post_message(SendAttempt *attempt)
{
    const char *token = NULL, *secret = NULL;
    if (!read_secrets(attempt, &token, &secret))
        return;
    g_autoptr(GString) body = make_body(attempt);
    /* The empty header stops libcurl from waiting for "100 Continue". */
    struct curl_slist *headers = curl_slist_append(NULL, "Expect:");
    if (attempt->to->with_pdf)
        add_header(&headers, "Content-Type: multipart/form-data; boundary=", attempt->message->key);
    else
        add_header(&headers, "Content-Type: ", "application/json");
    add_header(&headers, "Idempotency-Key: ", attempt->message->key);
    if (token)
        add_header(&headers, "Authorization: Bearer ", token);
    if (!secret || sign(attempt, secret, body, &headers))
        send_request(attempt, body, headers);
    curl_slist_free_all(headers);
}

static bool is_configured(const Destinations *to)
{
    return to->url != NULL;
}

static bool wants_pdf(const Destinations *to)
{
    return to->with_pdf;
}

static bool probe(SendAttempt *attempt)
{
    const char *token = NULL, *secret = NULL;
    if (!read_secrets(attempt, &token, &secret))
        return false;
    return transport_connect_only(attempt, transport_start(attempt, attempt->to->url, PROTOCOLS));
}

const DeliveryTransport transport_http = {
    .is_configured = is_configured, .wants_pdf = wants_pdf, .send = post_message, .probe = probe};

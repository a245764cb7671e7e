/* The interface of a delivery channel, and the helpers that the channels share. Only the files in
 * this folder use it. To add a channel, give it a name in Channel, a DeliveryTransport in a file of
 * its own, and a row in post.c. */
#ifndef REPORTS_DELIVERY_TRANSPORT_H
#define REPORTS_DELIVERY_TRANSPORT_H

#include "config/src/destinations.h"
#include "db/store/outbox.h"

#include <curl/curl.h>

/* One attempt to send one message on one channel. */
typedef struct {
    const Destinations *to;
    const Message *message;
    const char *stem; /* The name of its files without an ending, in ASCII. */
    GBytes *json;
    GBytes *pdf;     /* It is NULL if the message has none. */
    const int *stop; /* Unless it is NULL, another thread can set it to end the transfer. */
    /* The transport sets the remaining fields. `state` starts as SEND_WAITING. */
    SendState state;
    int64_t retry_after_s; /* The pause that the server has asked for, or 0. */
    GString *answer;       /* The server's answer, or the cause of a failure. */
    /* The secrets that were used, so that they can be removed from the answer. */
    GPtrArray *secrets;
} SendAttempt;

typedef struct {
    /* Returns whether station.ini sets up this channel. */
    bool (*is_configured)(const Destinations *to);
    /* Returns whether the channel sends the PDF too. If this is NULL, it always does. */
    bool (*wants_pdf)(const Destinations *to);
    /* Sends the message once, and sets the attempt's state and answer. */
    void (*send)(SendAttempt *attempt);
    /* Checks the destination without sending anything. The attempt has no message. Returns false
     * with the cause in the answer. */
    bool (*probe)(SendAttempt *attempt);
} DeliveryTransport;

extern const DeliveryTransport transport_http, transport_mail, transport_folder;

/* Sets `secret` from the environment variable, or else from `file`, or to NULL if neither is given.
 * The text belongs to the attempt. Returns false, with the cause in the answer, if the file cannot
 * be read or the secret is not one line. */
bool transport_secret(SendAttempt *attempt, const char *variable, const char *file,
                      const char **secret);

/* Returns a libcurl handle for `url` that allows only those protocols. It has the time limits,
 * verifies TLS, follows no redirect, and collects the start of the reply in the answer. The caller
 * frees it with curl_easy_cleanup(). */
CURL *transport_start(SendAttempt *attempt, const char *url, const char *protocols);

/* Performs the transfer, and returns libcurl's result. On failure the cause replaces the answer.
 * `status` is set to the server's last status code, or to 0. */
CURLcode transport_perform(SendAttempt *attempt, CURL *curl, long *status);

/* Connects with that handle, sends no message, and frees the handle. Returns false with the cause
 * in the answer. */
bool transport_connect_only(SendAttempt *attempt, CURL *curl);

#endif

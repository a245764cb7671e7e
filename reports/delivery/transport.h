/* One try at one letter on one channel, for post/ alone. */
#ifndef REPORTS_DELIVERY_TRANSPORT_H
#define REPORTS_DELIVERY_TRANSPORT_H

#include "reports/delivery/post.h"

#include <curl/curl.h>

typedef struct {
    const Destinations *to;
    const Message *message;
    const char *stem; /* of its files' names, in ASCII */
    GBytes *json, *pdf;
    const int *stop;
    /* The outcome. */
    SendState state;
    int64_t retry_after_s;
    GString *answer;
    GPtrArray *secrets; /* those used, to be struck from the answer */
} SendAttempt;

void transport_send_http(SendAttempt *attempt);
void transport_send_mail(SendAttempt *attempt);
void transport_send_to_folder(SendAttempt *attempt);
/* mail.c: with TLS, unless the relay has none. */
void transport_log_in(const SendAttempt *attempt, CURL *curl, const char *password);

/* From the environment variable, or else the file. *secret is NULL where neither is set. A failure
 * goes into the answer. */
bool transport_secret(SendAttempt *attempt, const char *variable, const char *file,
                      const char **secret);
/* With the time-outs and the checks of TLS. Redirects are never followed. */
CURL *transport_start(SendAttempt *attempt, const char *url, const char *protocols);
/* Performs, and puts a failure's cause into the answer. *status is the server's last, or 0. */
CURLcode transport_perform(SendAttempt *attempt, CURL *curl, long *status);

#endif

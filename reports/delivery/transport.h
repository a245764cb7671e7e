/* One try at one letter on one channel, for post/ alone. */
#ifndef REPORTS_DELIVERY_TRANSPORT_H
#define REPORTS_DELIVERY_TRANSPORT_H

#include "reports/delivery/post.h"

#include <curl/curl.h>

typedef struct {
    const Destinations *to;
    const Letter *letter;
    const char *stem; /* of its files' names, in ASCII */
    GBytes *json, *pdf;
    const int *stop;
    /* The outcome. */
    DeliveryState state;
    int64_t retry_after_s;
    GString *answer;
    GPtrArray *secrets; /* those used, to be struck from the answer */
} Try;

void carry_by_http(Try *try);
void carry_by_mail(Try *try);
void carry_to_folder(Try *try);
/* mail.c: with TLS, unless the relay has none. */
void carrier_log_in(const Try *try, CURL *curl, const char *password);

/* From the environment variable, or else the file. *secret is NULL where neither is set. A failure
 * goes into the answer. */
bool carrier_secret(Try *try, const char *variable, const char *file, const char **secret);
/* With the time-outs and the checks of TLS. Redirects are never followed. */
CURL *carrier_start(Try *try, const char *url, const char *protocols);
/* Performs, and puts a failure's cause into the answer. *status is the server's last, or 0. */
CURLcode carrier_perform(Try *try, CURL *curl, long *status);

#endif

/* Delivers the outbox. See docs/posting.md. */
#ifndef REPORTS_DELIVERY_POST_H
#define REPORTS_DELIVERY_POST_H

#include "config/src/destinations.h"
#include "db/store/outbox.h"
#include "db/store/runs.h"
#include "reports/delivery/queue.h" /* TRANSITIONAL */

/* A bit for each Channel that is set up. */
uint32_t post_channels(const Destinations *to);

typedef struct {
    const Destinations *to;
    /* With `now`, every waiting letter is tried once, after any other sender has finished. Without,
     * only those that are due; a channel rests after a failure, and so does all while another
     * sends. */
    bool now;
    const int *stop;                                       /* or NULL; it also ends a transfer */
    void (*tell)(const Message *message, Channel channel); /* or NULL; after each try */
    int32_t sent, failed, parked;
} Round;

bool post_round(Store *store, Round *round, GError **error);

/* probe.c: reads the secrets and reaches the destination, with TLS and any login, and sends
 * nothing. */
bool post_probe(const Destinations *to, Channel channel, GError **error);

/* The wait after that many failures in a row. */
int64_t post_back_off_s(int32_t tries);

#endif

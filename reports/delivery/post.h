/* Delivers the messages in the outbox on each channel that is set up. docs/posting.md describes the
 * channels. */
#ifndef REPORTS_DELIVERY_POST_H
#define REPORTS_DELIVERY_POST_H

#include "config/src/destinations.h"
#include "db/store/outbox.h"

/* Returns a bit for each Channel that is set up. */
uint32_t post_channels(const Destinations *to);

/* One pass over the outbox. */
typedef struct {
    const Destinations *to;
    /* If this is true, the pass waits for any other sender, and then tries every waiting message
     * once. If it is false, the pass does nothing while another program sends, tries only the
     * messages that are due, and leaves a channel after its first temporary failure. */
    bool now;
    const int *stop; /* Unless it is NULL, any thread can set it atomically to end the pass. */
    /* Unless it is NULL, this is called after each attempt. */
    void (*tell)(const Message *message, Channel channel);
    int32_t sent, failed, parked; /* post_round() counts its attempts here. */
} PostRound;

/* Makes one pass, and blocks until that ends. A message that cannot be sent is not an error; its
 * state is stored in the outbox. Returns false with `error` set if the lock file, the database or
 * the making of a PDF fails. */
bool post_round(Store *store, PostRound *round, GError **error);

/* Checks a channel that is set up, without sending anything. It reads the secrets and connects,
 * with TLS and any login. Returns false with an INPUT_ERROR that gives the cause. */
bool post_probe(const Destinations *to, Channel channel, GError **error);

/* Returns the seconds to wait after that many failures in a row. The wait doubles from 5 s up to 15
 * min. A random part of up to a quarter is taken off, so that stations do not all retry at once. */
int64_t post_back_off_s(int32_t tries);

#endif

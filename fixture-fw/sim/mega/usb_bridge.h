/* The Mega's ATmega16U2, as it passes bytes from the processor to the host. It collects them in a
 * ring of 128 bytes with no check for overflow, and sends them on every 4.096 ms or when more than
 * 96 are waiting. The host takes one packet of up to 64 bytes each millisecond, which is the
 * slowest that a USB host polls. The other direction has flow control, and needs no model. */
#ifndef FIXTURE_FW_SIM_MEGA_USB_BRIDGE_H
#define FIXTURE_FW_SIM_MEGA_USB_BRIDGE_H

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

/* Start it zeroed. */
typedef struct {
    uint64_t now_ns;
    uint8_t ring[128];
    uint8_t in, out, waiting;
    bool timer_expired;
    uint8_t to_flush; /* The number of bytes that the present flush has yet to move. */
    uint8_t packet[64];
    uint8_t packet_size;
    bool packet_ready;
} UsbBridge;

/* Runs the bridge up to `now_ns`, and appends what the host has received to `to_host`. */
void usb_bridge_advance(UsbBridge *bridge, uint64_t now_ns, GByteArray *to_host);

/* Takes a byte from the processor. In a full ring it overwrites the oldest byte. */
void usb_bridge_put(UsbBridge *bridge, uint8_t byte);

/* Returns whether every byte has reached the host. */
bool usb_bridge_is_empty(const UsbBridge *bridge);

#endif

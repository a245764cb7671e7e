#include "fixture-fw/sim/mega/usb_bridge.h"

enum {
    NEARLY_FULL = 96,
    FLUSH_NS = 4096000,
    USB_FRAME_NS = 1000000,
    STEP_NS =
        8000, /* This is an estimate of the time to move a byte from the ring to the packet. */
};

static void step(UsbBridge *bridge, GByteArray *to_host)
{
    bridge->now_ns += STEP_NS;
    bridge->timer_expired |= bridge->now_ns % FLUSH_NS == 0;
    if (bridge->packet_ready && bridge->now_ns % USB_FRAME_NS == 0) {
        g_byte_array_append(to_host, bridge->packet, bridge->packet_size);
        bridge->packet_size = 0;
        bridge->packet_ready = false;
    }
    if (bridge->to_flush == 0 && (bridge->timer_expired || bridge->waiting > NEARLY_FULL)) {
        bridge->to_flush = bridge->waiting;
        bridge->timer_expired = false;
    }
    if (bridge->to_flush == 0 || bridge->packet_ready)
        return;
    bridge->packet[bridge->packet_size++] = bridge->ring[bridge->out];
    bridge->out = (bridge->out + 1) % sizeof bridge->ring;
    bridge->waiting--;
    bridge->to_flush--;
    bridge->packet_ready = bridge->to_flush == 0 || bridge->packet_size == sizeof bridge->packet;
}

void usb_bridge_advance(UsbBridge *bridge, uint64_t now_ns, GByteArray *to_host)
{
    while (bridge->now_ns + STEP_NS <= now_ns && !usb_bridge_is_empty(bridge))
        step(bridge, to_host);
    bridge->now_ns = now_ns - now_ns % STEP_NS;
}

void usb_bridge_put(UsbBridge *bridge, uint8_t byte)
{
    bridge->ring[bridge->in] = byte;
    bridge->in = (bridge->in + 1) % sizeof bridge->ring;
    bridge->waiting++;
}

bool usb_bridge_is_empty(const UsbBridge *bridge)
{
    return bridge->waiting == 0 && bridge->to_flush == 0 && bridge->packet_size == 0;
}

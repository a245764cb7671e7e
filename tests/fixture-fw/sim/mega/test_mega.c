/* The models of the Mega's serial line, and the pins that its bootloader leaves behind. */
#include "fixture-fw/protocol/messages.h"
#include "fixture-fw/sim/emulator.h"
#include "fixture-fw/sim/mega/mega.h"
#include "fixture-fw/sim/mega/uart.h"
#include "fixture-fw/sim/mega/usb_bridge.h"

#include <string.h>

/* Cycles of 16 MHz in one bit. */
enum {
    HOST_BIT = 16,
    BOOTLOADER_BIT = 136,
};

#define MS UINT64_C(1000000)

static void test_near_baud_rates_agree(void)
{
    uint8_t bytes[256];
    for (int i = 0; i < 256; i++)
        bytes[i] = (uint8_t)i;
    g_autoptr(GByteArray) received = uart_sample(bytes, sizeof bytes, 139, BOOTLOADER_BIT);
    g_assert_cmpmem(received->data, received->len, bytes, sizeof bytes);
}

/* 55 is five low bits with high ones between them. A fast receiver hears each as a byte: low for
 * 8.5 of its bits, so that only the last data bit is high. A slow one samples the start bit at
 * 4.25 bits, and after that only the idle line. */
static void test_wrong_baud_rate(void)
{
    static const uint8_t byte = 0x55, fast[] = {0x80, 0x80, 0x80, 0x80, 0x80}, slow[] = {0xFF};
    g_autoptr(GByteArray) by_host = uart_sample(&byte, 1, BOOTLOADER_BIT, HOST_BIT),
                          by_bootloader = uart_sample(&byte, 1, HOST_BIT, BOOTLOADER_BIT);
    g_assert_cmpmem(by_host->data, by_host->len, fast, sizeof fast);
    g_assert_cmpmem(by_bootloader->data, by_bootloader->len, slow, sizeof slow);
}

/* Three '!' start the bootloader's monitor, which no silence ends. */
static void test_hello_never_starts_the_monitor(void)
{
    for (int sequence = 0; sequence < 256; sequence++) {
        uint8_t wire[FRAME_MAX_WIRE];
        const size_t size =
            frame_encode(&(Frame){.sequence = (uint8_t)sequence, .type = MSG_HELLO}, wire);
        g_autoptr(GByteArray) received = uart_sample(wire, size, HOST_BIT, BOOTLOADER_BIT);
        g_assert_cmpuint(received->len, >, 0);
        g_assert_null(memchr(received->data, '!', received->len));
    }
}

/* Sends `count` bytes that count upwards, at 1 Mbaud. Returns what the host has at `until_ns`. */
static GByteArray *through_bridge(uint32_t count, uint64_t until_ns)
{
    UsbBridge bridge = {0};
    GByteArray *to_host = g_byte_array_new();
    for (uint32_t i = 0; i < count; i++) {
        usb_bridge_advance(&bridge, i * UINT64_C(10000), to_host);
        usb_bridge_put(&bridge, (uint8_t)i);
    }
    usb_bridge_advance(&bridge, until_ns, to_host);
    return to_host;
}

static bool counts_upwards(const GByteArray *bytes, uint32_t count)
{
    bool in_order = bytes->len == count;
    for (guint i = 0; i < bytes->len; i++)
        in_order &= bytes->data[i] == (uint8_t)i;
    return in_order;
}

static void test_bridge_holds_bytes_until_its_timer(void)
{
    g_autoptr(GByteArray) held = through_bridge(96, 4 * MS), flushed = through_bridge(96, 7 * MS);
    g_assert_cmpuint(held->len, ==, 0);
    g_assert_true(counts_upwards(flushed, 96));
}

static void test_bridge_flushes_when_nearly_full(void)
{
    g_autoptr(GByteArray) hurried = through_bridge(97, 4 * MS);
    g_assert_true(counts_upwards(hurried, 97));
}

static void test_bridge_loses_a_long_burst(void)
{
    g_autoptr(GByteArray) overrun = through_bridge(300, 50 * MS);
    g_assert_false(counts_upwards(overrun, 300));
}

static uint8_t driven_pins[PORTS];

static void record(uint64_t now_ns G_GNUC_UNUSED, Port port, uint8_t levels G_GNUC_UNUSED,
                   uint8_t driven)
{
    driven_pins[port] = driven;
}

static uint8_t read_high(uint64_t now_ns G_GNUC_UNUSED, Port port G_GNUC_UNUSED)
{
    return 0xFF;
}

static void run_ms(const Processor *processor, int ms)
{
    g_autoptr(GByteArray) sent = g_byte_array_new();
    while (ms-- > 0)
        processor->run(sent);
}

/* The LED shares its pin with a rack's alert line, which would be deaf if it stayed driven. */
static void test_led_pin_is_released(void)
{
    Processor processor;
    g_autofree char *folder = g_path_get_dirname(g_getenv("OLEDQC_SIM")),
                    *image = g_build_filename(folder, "oledqc-fixture.hex", NULL);
    bench_rewire(record, read_high);
    g_assert_true(mega_start(&(MegaOptions){.image = image}, &processor, NULL));
    run_ms(&processor, 5);
    processor.receive(0x55);
    run_ms(&processor, 1500);
    g_assert_true(emulator_in_bootloader());
    g_assert_cmphex(driven_pins[PORT_ALERTS], ==, 0x80);
    run_ms(&processor, 8500);
    g_assert_false(emulator_in_bootloader());
    g_assert_cmphex(driven_pins[PORT_ALERTS], ==, 0);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/mega/near-baud-rates-agree", test_near_baud_rates_agree);
    g_test_add_func("/mega/wrong-baud-rate", test_wrong_baud_rate);
    g_test_add_func("/mega/hello-never-starts-the-monitor", test_hello_never_starts_the_monitor);
    g_test_add_func("/mega/bridge-holds-bytes-until-its-timer",
                    test_bridge_holds_bytes_until_its_timer);
    g_test_add_func("/mega/bridge-flushes-when-nearly-full", test_bridge_flushes_when_nearly_full);
    g_test_add_func("/mega/bridge-loses-a-long-burst", test_bridge_loses_a_long_burst);
    g_test_add_func("/mega/led-pin-is-released", test_led_pin_is_released);
    return g_test_run();
}

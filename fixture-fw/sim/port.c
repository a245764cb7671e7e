#include "fixture-fw/sim/port.h"

#include "fixture-fw/sim/emulator.h"
#include "fixture-fw/sim/mega/mega.h"

#include <string.h>
#include <sys/socket.h>

enum {
    IDLE_MS = 200,
    MAX_REQUEST_MS = 2000,
    MAX_BOOTLOADER_REQUEST_MS = 100,
    MAX_WAIT_MS = 60000,
    MIN_BAUD = 300,
    MAX_BAUD = 2000000,
};

static struct {
    const Processor *processor;
    int line;
    bool is_mega;
    /* The wall clock and the virtual clock at the last event on the line. */
    int64_t event_wall_ms, event_virtual_ms;
    /* Whether bytes have gone to the host since the last `listen`, and if not, for how long the
     * last request has already been run. */
    bool replied;
    int64_t awaited_ms;
} port;

static int64_t virtual_ms(void)
{
    return (int64_t)(port.processor->now_ns() / 1000000);
}

static void note_event(int64_t ago_ms)
{
    port.event_wall_ms = g_get_monotonic_time() / 1000 - ago_ms;
    port.event_virtual_ms = virtual_ms();
}

static bool in_bootloader(void)
{
    return port.is_mega && emulator_in_bootloader();
}

/* Lets time pass until the processor has sent something and fallen quiet, or for `ms`. It also
 * stops when the watchdog restarts the bootloader, so that the host's next bytes reach it
 * in time. */
static void run_for(int64_t ms)
{
    g_autoptr(GByteArray) sent = g_byte_array_new();
    const int64_t end_ms = virtual_ms() + ms;
    const bool was_in_firmware = !in_bootloader();
    for (guint before = 0; virtual_ms() < end_ms || sent->len > 0; before = sent->len) {
        port.processor->run(sent);
        /* The Mega's run() ends only when its bridge is empty, so its reply is complete at once. */
        if (sent->len > 0 && (sent->len == before || port.is_mega)) {
            send(port.line, sent->data, sent->len, MSG_NOSIGNAL);
            port.replied = true;
            note_event(0);
            return;
        }
        if (was_in_firmware && in_bootloader()) {
            note_event(0);
            return;
        }
    }
}

/* Returns how far virtual time has fallen behind the wall clock in the bootloader. The bootloader
 * times the host's silence, and a host behind a pseudo-terminal keeps silent by the wall clock. So
 * in the bootloader no silence may be shorter in virtual time than it really was. */
static int64_t bootloader_lag_ms(void)
{
    const int64_t wall_ms = g_get_monotonic_time() / 1000 - port.event_wall_ms;
    return in_bootloader() ? wall_ms - (virtual_ms() - port.event_virtual_ms) : 0;
}

static void catch_up(int64_t max_ms)
{
    const int64_t end_ms = virtual_ms() + MIN(bootloader_lag_ms(), max_ms);
    while (in_bootloader() && virtual_ms() < end_ms)
        run_for(1);
}

void port_start(const Processor *processor, int line, bool is_mega)
{
    port.processor = processor;
    port.line = line;
    port.is_mega = is_mega;
    note_event(0);
    run_for(5);
}

void port_receive(const uint8_t *bytes, size_t count)
{
    catch_up(MAX_WAIT_MS);
    note_event(0);
    const int64_t start_ms = virtual_ms();
    for (size_t i = 0; i < count; i++)
        port.processor->receive(bytes[i]);
    port.replied = false;
    run_for(in_bootloader() ? MAX_BOOTLOADER_REQUEST_MS : MAX_REQUEST_MS);
    port.awaited_ms = port.replied ? 0 : virtual_ms() - start_ms;
}

int port_timeout_ms(void)
{
    return (int)(IDLE_MS - CLAMP(bootloader_lag_ms(), 0, IDLE_MS));
}

void port_idle(void)
{
    if (in_bootloader())
        catch_up(IDLE_MS);
    else
        run_for(IDLE_MS);
}

static void listen_for(uint64_t ms)
{
    const int64_t end_ms = virtual_ms() + (int64_t)ms - port.awaited_ms;
    while (!port.replied && virtual_ms() < end_ms)
        run_for(end_ms - virtual_ms());
    port.replied = false;
    port.awaited_ms = 0;
}

static void raise_dtr(uint64_t ago_ms)
{
    catch_up(MAX_WAIT_MS);
    mega_raise_dtr();
    note_event((int64_t)ago_ms);
}

static void set_baud(uint64_t baud)
{
    mega_set_baud((uint32_t)baud);
}

static void cycle_power(uint64_t unused G_GNUC_UNUSED)
{
    mega_cycle_power();
    note_event(0);
}

static void freeze(uint64_t unused G_GNUC_UNUSED)
{
    emulator_hang_with_interrupts_off();
}

const char *port_answer(const char *request)
{
    static const struct {
        const char *name;
        void (*act)(uint64_t number);
        bool needs_mega;
        uint64_t min, max;
    } requests[] = {
        {"listen", listen_for, .max = MAX_WAIT_MS},
        {"dtr", raise_dtr, .needs_mega = true, .max = MAX_WAIT_MS},
        {"baud", set_baud, .needs_mega = true, .min = MIN_BAUD, .max = MAX_BAUD},
        {"power-cycle", cycle_power, .needs_mega = true},
        {"freeze", freeze, .needs_mega = true},
    };
    g_auto(GStrv) words = g_strsplit(request, "\n", 2);
    if (g_strcmp0(words[0], "running") == 0)
        return in_bootloader() ? "bootloader" : "firmware";
    for (size_t i = 0; i < G_N_ELEMENTS(requests); i++) {
        guint64 number = 0;
        if (g_strcmp0(words[0], requests[i].name) != 0)
            continue;
        if (!g_ascii_string_to_unsigned(words[1] ? words[1] : "0", 10, requests[i].min,
                                        requests[i].max, &number, NULL))
            return "the number is missing or out of range";
        if (port.is_mega || !requests[i].needs_mega)
            requests[i].act(number);
        return "";
    }
    return NULL;
}

#include "fixture-fw/sim/rack/fixtures.h"

#include "fixture-fw/sim/emulator.h"
#include "fixture-fw/sim/mega/mega.h"
#include "fixture-fw/sim/rack/carrier.h"
#include "fixture-fw/sim/rack/world.h"

#include <signal.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#define MS UINT64_C(1000000)
#define CHANGING_NS (10000 * MS) /* This is the longest step while the chamber is changing. */
#define STEADY_NS (1200000 * MS)
#define MAX_REQUEST_MS 5000
#define MAX_BOOTLOADER_REQUEST_MS 100
/* The firmware runs for this long after a module has changed, so that it can notice a new fault. */
#define FAULT_SHOWS_MS 20
#define DISCHARGE_MS 100
#define BOOTLOADER_NS (840 * MS)

/* The bench sends this to a fixture, which answers with another. */
typedef struct {
    uint64_t took_ns;
    FixtureMishap mishap;
    uint32_t count;
    uint8_t bytes[2 * FRAME_MAX_WIRE];
} Message;

static const char *image;
static struct {
    pid_t process;
    int socket;
} children[WORLD_FIXTURES];

/* Bytes that do not fit are lost. */
static void set_bytes(Message *message, const uint8_t *bytes, size_t count)
{
    message->count = MIN(count, sizeof message->bytes);
    if (message->count > 0)
        memcpy(message->bytes, bytes, message->count);
}

static bool is_powered(int fixture)
{
    bool powered = false;
    for (int socket = 0; socket < RACK_SOCKETS; socket++) {
        const RackModule *module = world_seated(fixture, socket);
        powered |= (module && module->powered) || world_socket_is_live(fixture, socket);
    }
    return powered;
}

static bool in_bootloader(void)
{
    return image && emulator_in_bootloader();
}

static void run_until(const Processor *processor, uint64_t goal_ns, GByteArray *sent)
{
    for (uint64_t now_ns; (now_ns = processor->now_ns()) < goal_ns; processor->run(sent)) {
        if (processor->skip && goal_ns - now_ns > 2 * MS)
            processor->skip(goal_ns - now_ns - MS);
    }
}

/* After a reset the pins float for as long as the bootloader waits. The host build has no
 * bootloader, so that time is skipped. */
static void apply_mishap(const Processor *processor, FixtureMishap mishap)
{
    if (mishap == FIXTURE_HANG && processor->hang) {
        carrier_excuse_hang();
        processor->hang();
    } else if (mishap == FIXTURE_RESET) {
        if (processor->skip) {
            bench_float(processor->now_ns());
            processor->skip(BOOTLOADER_NS);
        }
        processor->reset();
    }
}

/* Runs the fixture through the `elapsed_ns` that the world has advanced since its last message. The
 * clock of an idle image stands still, since emulating it would take too long. */
static void catch_up(const Processor *processor, int fixture, uint64_t elapsed_ns, GByteArray *sent)
{
    const uint64_t goal_ns = processor->now_ns() + elapsed_ns;
    if (carrier_refresh()) {
        for (int ms = 0; ms < FAULT_SHOWS_MS; ms++)
            processor->run(sent);
    }
    while (in_bootloader() && processor->now_ns() < goal_ns)
        processor->run(sent);
    if (processor->skip || is_powered(fixture))
        run_until(processor, goal_ns, sent);
    /* After skipped time, the firmware has only just seen that its lease is over. */
    for (int ms = 0; processor->skip && ms < DISCHARGE_MS && carrier_is_discharging(); ms++)
        processor->run(sent);
}

/* Runs until the firmware has sent something and fallen quiet, or until `deadline_ns`. */
static void await_reply(const Processor *processor, uint64_t deadline_ns, GByteArray *sent)
{
    guint before = 0;
    while ((sent->len == 0 || sent->len > before) && processor->now_ns() < deadline_ns) {
        before = sent->len;
        processor->run(sent);
    }
}

/* Acts on the message, and replaces its bytes with the firmware's reply. */
static void handle_message(const Processor *processor, Message *message, GByteArray *sent)
{
    const uint64_t start_ns = processor->now_ns();
    const uint64_t max_ms = in_bootloader() ? MAX_BOOTLOADER_REQUEST_MS : MAX_REQUEST_MS;
    apply_mishap(processor, message->mishap);
    for (uint32_t i = 0; i < message->count; i++)
        processor->receive(message->bytes[i]);
    if (message->count > 0)
        await_reply(processor, start_ns + max_ms * MS, sent);
    carrier_publish();
    message->took_ns = processor->now_ns() - start_ns;
    set_bytes(message, sent->data, sent->len);
}

/* This is the main function of a fixture's process. */
G_GNUC_NORETURN static void serve(int fixture, int socket)
{
    Processor processor;
    Message message;
    carrier_wire(fixture);
    if (!image)
        processor = native_start();
    else if (!mega_start(&(MegaOptions){.image = image, .reset_cut = true}, &processor, NULL))
        _exit(2);
    GByteArray *sent = g_byte_array_new();
    run_until(&processor, 5 * MS, sent);
    uint64_t synced_ns = world->now_ns;
    while (recv(socket, &message, sizeof message, 0) > 0) {
        catch_up(&processor, fixture, world->now_ns - synced_ns, sent);
        handle_message(&processor, &message, sent);
        synced_ns = world->now_ns + message.took_ns;
        send(socket, &message, sizeof message, MSG_NOSIGNAL);
        g_byte_array_set_size(sent, 0);
    }
    _exit(0);
}

static void switch_on(int fixture)
{
    int pair[2];
    if (children[fixture].process > 0 || socketpair(AF_UNIX, SOCK_SEQPACKET, 0, pair) != 0)
        return;
    children[fixture].socket = pair[0];
    children[fixture].process = fork();
    if (children[fixture].process == 0) {
        /* It must hold open no host's connection, nor the bench's lock. */
        prctl(PR_SET_PDEATHSIG, SIGKILL);
        for (int other = STDERR_FILENO + 1; other < 256; other++) {
            if (other != pair[1])
                close(other);
        }
        serve(fixture, pair[1]);
    }
    close(pair[1]);
}

void fixtures_use_image(const char *hex_path)
{
    image = hex_path;
}

/* Sends the message, and replaces it with the fixture's answer. Returns false if its process has
 * failed. */
static bool exchange(int fixture, Message *message)
{
    switch_on(fixture);
    if (send(children[fixture].socket, message, sizeof *message, MSG_NOSIGNAL) < 0 ||
        recv(children[fixture].socket, message, sizeof *message, 0) <= 0)
        return false;
    world_pass(message->took_ns);
    return true;
}

void fixtures_talk(int fixture, const uint8_t *bytes, size_t count, GString *answer)
{
    Message message = {0};
    set_bytes(&message, bytes, count);
    if (exchange(fixture, &message))
        g_string_append_len(answer, (const char *)message.bytes, message.count);
}

bool fixtures_inflict(int fixture, FixtureMishap mishap)
{
    if (mishap == FIXTURE_HANG && !image)
        return false;
    return exchange(fixture, &(Message){.mishap = mishap});
}

void fixtures_wait(double seconds)
{
    for (uint64_t left_ns = (uint64_t)(seconds * 1e9); left_ns > 0;) {
        const uint64_t ns =
            MIN(left_ns, climate_is_steady(&world->chamber) ? STEADY_NS : CHANGING_NS);
        bool asked[WORLD_FIXTURES];
        Message message = {0};
        /* The fixtures go first, so that a module which goes dark on the way is not aged. */
        world->now_ns += ns;
        for (int i = 0; i < WORLD_FIXTURES; i++)
            asked[i] = is_powered(i) &&
                       send(children[i].socket, &message, sizeof message, MSG_NOSIGNAL) > 0;
        for (int i = 0; i < WORLD_FIXTURES; i++) {
            if (asked[i])
                recv(children[i].socket, &message, sizeof message, 0);
        }
        world->now_ns -= ns;
        world_pass(ns);
        left_ns -= ns;
    }
}

void fixtures_cut_power(void)
{
    for (int i = 0; i < WORLD_FIXTURES; i++) {
        if (children[i].process > 0) {
            close(children[i].socket);
            waitpid(children[i].process, NULL, 0);
            children[i].process = 0;
        }
        /* The bleeders' relays close when they lose their power. */
        memset(world->fixtures[i].socket_v, 0, sizeof world->fixtures[i].socket_v);
        memset(world->fixtures[i].regulator_v, 0, sizeof world->fixtures[i].regulator_v);
    }
    for (uint32_t i = 0; i < MIN(world->made, WORLD_MODULES); i++) {
        world->modules[i].powered = false;
        world->modules[i].luminance = 0;
    }
}

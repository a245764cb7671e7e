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
#define CHANGING_NS (10000 * MS) /* the longest step while the chamber is on its way */
#define STEADY_NS (1200000 * MS)
#define MAX_REQUEST_MS 5000
#define MAX_BOOTLOADER_REQUEST_MS 100
#define FAULT_SHOWS_MS 20
#define DISCHARGE_MS 100
#define BOOTLOADER_NS (840 * MS)

/* Both ways between the bench and a fixture. */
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

/* After a reset the pins float for as long as the bootloader waits. */
static void suffer(const Processor *processor, FixtureMishap mishap)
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

/* The clock of an idle image stands still, since emulating it would take too long. */
G_GNUC_NORETURN static void serve(int fixture, int socket)
{
    Processor processor;
    carrier_wire(fixture);
    if (!image)
        processor = native_start();
    else if (!mega_start(&(MegaOptions){.image = image, .reset_cut = true}, &processor, NULL))
        _exit(2);
    GByteArray *sent = g_byte_array_new();
    run_until(&processor, 5 * MS, sent);
    uint64_t heard_ns = world->now_ns;
    for (Message m; recv(socket, &m, sizeof m, 0) > 0; g_byte_array_set_size(sent, 0)) {
        const uint64_t goal_ns = processor.now_ns() + world->now_ns - heard_ns;
        for (int ms = carrier_refresh() ? FAULT_SHOWS_MS : 0; ms > 0; ms--)
            processor.run(sent);
        while (in_bootloader() && processor.now_ns() < goal_ns)
            processor.run(sent);
        if (processor.skip || is_powered(fixture))
            run_until(&processor, goal_ns, sent);
        /* Time that was skipped has shown the firmware a lapsed lease only at its very end. */
        for (int ms = 0; processor.skip && ms < DISCHARGE_MS && carrier_is_discharging(); ms++)
            processor.run(sent);
        const uint64_t start_ns = processor.now_ns(),
                       longest_ms = in_bootloader() ? MAX_BOOTLOADER_REQUEST_MS : MAX_REQUEST_MS;
        suffer(&processor, m.mishap);
        for (uint32_t i = 0; i < m.count; i++)
            processor.receive(m.bytes[i]);
        for (guint before = 0; m.count && (sent->len == 0 || sent->len > before) &&
                               processor.now_ns() - start_ns < longest_ms * MS;) {
            before = sent->len;
            processor.run(sent);
        }
        carrier_publish();
        m.took_ns = processor.now_ns() - start_ns;
        heard_ns = world->now_ns + m.took_ns;
        for (m.count = 0; m.count < MIN(sent->len, sizeof m.bytes); m.count++)
            m.bytes[m.count] = sent->data[m.count];
        send(socket, &m, sizeof m, MSG_NOSIGNAL);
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

void fixtures_talk(int fixture, const uint8_t *bytes, size_t count, GString *answer)
{
    Message m = {0};
    for (; m.count < MIN(count, sizeof m.bytes); m.count++)
        m.bytes[m.count] = bytes[m.count];
    switch_on(fixture);
    if (send(children[fixture].socket, &m, sizeof m, MSG_NOSIGNAL) < 0 ||
        recv(children[fixture].socket, &m, sizeof m, 0) <= 0)
        return;
    g_string_append_len(answer, (const char *)m.bytes, m.count);
    world_pass(m.took_ns);
}

bool fixtures_inflict(int fixture, FixtureMishap mishap)
{
    Message m = {.mishap = mishap};
    if (mishap == FIXTURE_HANG && !image)
        return false;
    switch_on(fixture);
    if (send(children[fixture].socket, &m, sizeof m, MSG_NOSIGNAL) < 0 ||
        recv(children[fixture].socket, &m, sizeof m, 0) <= 0)
        return false;
    world_pass(m.took_ns);
    return true;
}

void fixtures_wait(double seconds)
{
    for (uint64_t left_ns = (uint64_t)(seconds * 1e9); left_ns > 0;) {
        const uint64_t ns =
            MIN(left_ns, climate_is_steady(&world->chamber) ? STEADY_NS : CHANGING_NS);
        bool asked[WORLD_FIXTURES];
        Message m = {0};
        /* The fixtures go first, so that a module which goes dark on the way is not aged. */
        world->now_ns += ns;
        for (int i = 0; i < WORLD_FIXTURES; i++)
            asked[i] = is_powered(i) && send(children[i].socket, &m, sizeof m, MSG_NOSIGNAL) > 0;
        for (int i = 0; i < WORLD_FIXTURES; i++) {
            if (asked[i])
                recv(children[i].socket, &m, sizeof m, 0);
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

#include "station/sim/rack_bench.h"

#include "station/sim/bench.h"

#include <fcntl.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

struct RackBench {
    const char *kind;
    char *folder;
    int socket;
    uint64_t now_ns;
};

typedef struct {
    RackBench *bench;
    uint8_t fixture;
    GString *heard;
} Line;

RackBench *rack_bench_new(const char *kind, const char *database)
{
    return g_memdup2(&(RackBench){kind, g_strconcat(database, "-bench", NULL), -1, 0},
                     sizeof(RackBench));
}

static void hang_up(RackBench *bench)
{
    if (bench->socket >= 0)
        close(bench->socket);
    bench->socket = -1;
}

void rack_bench_free(RackBench *bench)
{
    hang_up(bench);
    g_free(bench->folder);
    g_free(bench);
}

static bool dial(RackBench *bench)
{
    struct sockaddr_un address = {.sun_family = AF_UNIX};
    const int folder = open(bench->folder, O_RDONLY | O_CLOEXEC);
    if (folder < 0)
        return false;
    /* The folder's own path may be too long for a socket. */
    g_snprintf(address.sun_path, sizeof address.sun_path, "/proc/self/fd/%d/bench", folder);
    bench->socket = socket(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC, 0);
    if (connect(bench->socket, (const struct sockaddr *)&address, sizeof address) != 0)
        hang_up(bench);
    close(folder);
    return bench->socket >= 0;
}

static bool reach(RackBench *bench, GError **error)
{
    for (int tries = 0; bench->socket < 0 && !dial(bench); tries++) {
        g_autofree char *program = bench_program(), *refusal = NULL;
        const char *const argv[] = {program, "rack", bench->kind, bench->folder, NULL};
        g_usleep(tries * 20000UL);
        if (!g_spawn_sync(NULL, (char **)argv, NULL, G_SPAWN_STDOUT_TO_DEV_NULL, NULL, NULL, NULL,
                          &refusal, NULL, error))
            return false;
        if (*refusal || tries == 10)
            return device_fail(error, "the rack's bench does not start. %s", g_strchomp(refusal));
    }
    return true;
}

static bool exchange(RackBench *bench, const GString *request, GString *answer, GError **error)
{
    char reply[4096];
    const size_t head = sizeof bench->now_ns + 1;
    if (!reach(bench, error))
        return false;
    const ssize_t size = send(bench->socket, request->str, request->len, MSG_NOSIGNAL) < 0
                             ? -1
                             : recv(bench->socket, reply, sizeof reply, 0);
    if (size < (ssize_t)head) {
        hang_up(bench);
        return device_fail(error, "the rack's bench has stopped");
    }
    memcpy(&bench->now_ns, reply, sizeof bench->now_ns);
    g_string_append_len(answer, reply + head, size - (ssize_t)head);
    return reply[head - 1] == '+' ||
           device_fail(error, "%s", answer->len ? answer->str : "no answer");
}

GStrv rack_bench_ask(RackBench *bench, GError **error, const char *format, ...)
{
    g_autoptr(GString) request = g_string_new(""), answer = g_string_new("");
    va_list arguments;
    va_start(arguments, format);
    g_string_vprintf(request, format, arguments);
    va_end(arguments);
    return exchange(bench, request, answer, error) ? g_strsplit(answer->str, "\n", -1) : NULL;
}

double rack_bench_now_s(const RackBench *bench)
{
    return (double)bench->now_ns / 1e9;
}

static bool line_write(void *port, const uint8_t *bytes, size_t count, GError **error)
{
    Line *line = port;
    g_autoptr(GString) request = g_string_append_c(g_string_new("line\n"), (char)line->fixture);
    g_string_append_len(request, (const char *)bytes, (gssize)count);
    return exchange(line->bench, request, g_string_truncate(line->heard, 0), error);
}

/* The first write, of no bytes, gives the fixture its power if it has none yet. */
static bool let_time_pass(Line *line, int ms, GError **error)
{
    if (!line_write(line, (const uint8_t *)"", 0, error))
        return false;
    g_auto(GStrv) answer = rack_bench_ask(line->bench, error, "wait\n%de-3", ms);
    return answer != NULL;
}

/* Only the image has a bootloader, for which the length of a silence matters. */
static int line_read(void *port, uint8_t *bytes, size_t count, int timeout_ms, GError **error)
{
    Line *line = port;
    if (line->heard->len == 0 && strcmp(line->bench->kind, "sim-avr") == 0 &&
        !let_time_pass(line, timeout_ms, error))
        return -1;
    count = MIN(count, line->heard->len);
    memcpy(bytes, line->heard->str, count);
    g_string_erase(line->heard, 0, (gssize)count);
    return (int)count;
}

static void line_close(void *port)
{
    g_string_free(((Line *)port)->heard, TRUE);
    g_free(port);
}

Transport rack_bench_line(RackBench *bench, uint8_t fixture)
{
    return (Transport){line_write, line_read, line_close,
                       g_memdup2(&(Line){bench, fixture, g_string_new("")}, sizeof(Line))};
}

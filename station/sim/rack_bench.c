#include "station/sim/rack_bench.h"

#include "station/sim/bench_process.h"

#include <fcntl.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

/* A bench that is just ending still holds its lock, so a new one may need several attempts. */
#define MAX_START_ATTEMPTS 10
#define START_BACKOFF_US 20000UL
#define MAX_REPLY 4096

struct RackBench {
    const char *kind;
    char *folder;
    int socket;
    uint64_t now_ns;
};

typedef struct {
    RackBench *bench;
    uint8_t fixture;
    GString *received; /* What the fixture has sent, and the station has not yet read. */
} Line;

RackBench *rack_bench_new(const char *kind, const char *database)
{
    RackBench *bench = g_new(RackBench, 1);
    *bench =
        (RackBench){.kind = kind, .folder = g_strconcat(database, "-bench", NULL), .socket = -1};
    return bench;
}

static void disconnect(RackBench *bench)
{
    if (bench->socket >= 0)
        close(bench->socket);
    bench->socket = -1;
}

void rack_bench_free(RackBench *bench)
{
    disconnect(bench);
    g_free(bench->folder);
    g_free(bench);
}

static bool connect_socket(RackBench *bench)
{
    struct sockaddr_un address = {.sun_family = AF_UNIX};
    const int folder = open(bench->folder, O_RDONLY | O_CLOEXEC);
    if (folder < 0)
        return false;
    /* The folder's own path may be too long for a socket. */
    g_snprintf(address.sun_path, sizeof address.sun_path, "/proc/self/fd/%d/bench", folder);
    bench->socket = socket(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC, 0);
    if (connect(bench->socket, (const struct sockaddr *)&address, sizeof address) != 0)
        disconnect(bench);
    close(folder);
    return bench->socket >= 0;
}

static bool connect_or_start(RackBench *bench, GError **error)
{
    for (int attempt = 0; bench->socket < 0 && !connect_socket(bench); attempt++) {
        g_autofree char *program = bench_program(), *refusal = NULL;
        const char *const argv[] = {program, "rack", bench->kind, bench->folder, NULL};
        g_usleep(attempt * START_BACKOFF_US);
        if (!g_spawn_sync(NULL, (char **)argv, NULL, G_SPAWN_STDOUT_TO_DEV_NULL, NULL, NULL, NULL,
                          &refusal, NULL, error))
            return false;
        if (*refusal || attempt == MAX_START_ATTEMPTS)
            return device_fail(error, "the rack's bench does not start. %s", g_strchomp(refusal));
    }
    return true;
}

/* A reply holds the virtual time, then '+' for success or '-' for a refusal, and then
 * the answer. */
static bool exchange(RackBench *bench, const GString *request, GString *answer, GError **error)
{
    char reply[MAX_REPLY];
    const size_t head = sizeof bench->now_ns + 1;
    if (!connect_or_start(bench, error))
        return false;
    const bool sent = send(bench->socket, request->str, request->len, MSG_NOSIGNAL) >= 0;
    const ssize_t size = sent ? recv(bench->socket, reply, sizeof reply, 0) : -1;
    if (size < (ssize_t)head) {
        disconnect(bench);
        return device_fail(error, "the rack's bench has stopped");
    }
    memcpy(&bench->now_ns, reply, sizeof bench->now_ns);
    g_string_append_len(answer, reply + head, size - (ssize_t)head);
    if (reply[head - 1] != '+')
        return device_fail(error, "%s", answer->len ? answer->str : "no answer");
    return true;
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
    return exchange(line->bench, request, g_string_truncate(line->received, 0), error);
}

/* The first write, of no bytes, gives the fixture its power if it has none yet. */
static bool let_time_pass(Line *line, int ms, GError **error)
{
    if (!line_write(line, (const uint8_t *)"", 0, error))
        return false;
    g_auto(GStrv) answer = rack_bench_ask(line->bench, error, "wait\n%de-3", ms);
    return answer != NULL;
}

/* Time passes in a read only on sim-avr. It alone has a bootloader, for which the length of a
 * silence matters. */
static int line_read(void *port, uint8_t *bytes, size_t count, int timeout_ms, GError **error)
{
    Line *line = port;
    if (line->received->len == 0 && strcmp(line->bench->kind, "sim-avr") == 0 &&
        !let_time_pass(line, timeout_ms, error))
        return -1;
    count = MIN(count, line->received->len);
    memcpy(bytes, line->received->str, count);
    g_string_erase(line->received, 0, (gssize)count);
    return (int)count;
}

static void line_close(void *port)
{
    g_string_free(((Line *)port)->received, TRUE);
    g_free(port);
}

Transport rack_bench_line(RackBench *bench, uint8_t fixture)
{
    Line *line = g_new(Line, 1);
    *line = (Line){.bench = bench, .fixture = fixture, .received = g_string_new("")};
    return (Transport){.write = line_write, .read = line_read, .close = line_close, .port = line};
}

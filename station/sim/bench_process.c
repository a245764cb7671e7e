#include "station/sim/bench_process.h"

#include "config/src/language.h"
#include "config/src/places.h"

#include <gio/gio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>

enum {
    LINE_FD = 3,
    CONTROL_FD = 4,
    MAX_ANSWER = 64 << 20,
    ANSWER_TIMEOUT_S = 120, /* A bench that gives no answer for this long has stopped working. */
};

struct BenchProcess {
    GSubprocess *process;
    GSocket *line;
    GSocket *control;
    GMutex request_lock;
};

static bool fail_line_broken(GError **error)
{
    return device_fail(error, N_("the line to the simulated fixture is broken; check its cable"));
}

static bool send_all(GSocket *socket, const void *bytes, size_t count, GError **error)
{
    if (g_socket_send(socket, bytes, count, NULL, NULL) != (gssize)count)
        return fail_line_broken(error);
    return true;
}

static bool line_write(void *port, const uint8_t *bytes, size_t count, GError **error)
{
    return send_all(((BenchProcess *)port)->line, bytes, count, error);
}

static int line_read(void *port, uint8_t *bytes, size_t count, int timeout_ms, GError **error)
{
    GSocket *line = ((BenchProcess *)port)->line;
    if (!g_socket_condition_timed_wait(line, G_IO_IN, timeout_ms * INT64_C(1000), NULL, NULL))
        return 0;
    const gssize got = g_socket_receive(line, (char *)bytes, count, NULL, NULL);
    if (got > 0)
        return (int)got;
    fail_line_broken(error);
    return -1;
}

/* A bench that has ended does not answer `listen`, but its last reply may still be on the line. */
static int line_read_virtual(void *port, uint8_t *bytes, size_t count, int timeout_ms,
                             GError **error)
{
    char request[32];
    g_snprintf(request, sizeof request, "listen\n%d", timeout_ms);
    g_autoptr(GBytes) answer = bench_process_ask(port, request, NULL);
    const int got = line_read(port, bytes, count, 0, error);
    if (got == 0 && !answer) {
        fail_line_broken(error);
        return -1;
    }
    return got;
}

static bool receive(GSocket *socket, void *bytes, size_t count, GError **error)
{
    for (size_t done = 0; done < count;) {
        const gssize got = g_socket_receive(socket, (char *)bytes + done, count - done, NULL, NULL);
        if (got <= 0)
            return fail_line_broken(error);
        done += (size_t)got;
    }
    return true;
}

static GBytes *receive_answer(BenchProcess *bench, GError **error)
{
    uint32_t size = 0;
    if (!receive(bench->control, &size, sizeof size, error))
        return NULL;
    if (size > MAX_ANSWER) {
        fail_line_broken(error);
        return NULL;
    }
    char *answer = g_malloc(size + 1);
    answer[size] = '\0';
    if (receive(bench->control, answer, size, error))
        return g_bytes_new_take(answer, size);
    g_free(answer);
    return NULL;
}

static GSocket *connect_child(GSubprocessLauncher *launcher, int child_fd, GError **error)
{
    int pair[2];
    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, pair) != 0) {
        fail_line_broken(error);
        return NULL;
    }
    g_subprocess_launcher_take_fd(launcher, pair[1], child_fd);
    return g_socket_new_from_fd(pair[0], error);
}

char *bench_program(void)
{
    if (g_getenv("OLEDQC_SIM"))
        return g_strdup(g_getenv("OLEDQC_SIM"));
    return places_built("libexec/oledqc", "oledqc-sim");
}

static bool spawn(BenchProcess *bench, const char *const *arguments, GError **error)
{
    g_autofree char *program = bench_program();
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    g_strv_builder_add(builder, program);
    g_strv_builder_addv(builder, (const char **)arguments);
    g_auto(GStrv) argv = g_strv_builder_end(builder);
    g_autoptr(GSubprocessLauncher) launcher =
        g_subprocess_launcher_new(G_SUBPROCESS_FLAGS_STDOUT_SILENCE);
    bench->line = connect_child(launcher, LINE_FD, error);
    bench->control = bench->line ? connect_child(launcher, CONTROL_FD, error) : NULL;
    if (!bench->control)
        return false;
    g_socket_set_timeout(bench->control, ANSWER_TIMEOUT_S);
    bench->process = g_subprocess_launcher_spawnv(launcher, (const char *const *)argv, error);
    return bench->process != NULL;
}

BenchProcess *bench_process_start(const char *const *arguments, GError **error)
{
    BenchProcess *bench = g_new0(BenchProcess, 1);
    g_mutex_init(&bench->request_lock);
    /* The bench's first answer is empty if it has started, and otherwise says why it has not. */
    g_autoptr(GBytes) refusal =
        spawn(bench, arguments, error) ? receive_answer(bench, error) : NULL;
    if (refusal && g_bytes_get_size(refusal) == 0)
        return bench;
    if (refusal)
        g_set_error_literal(error, DEVICE_ERROR, DEVICE_ERROR_INPUT,
                            g_bytes_get_data(refusal, NULL));
    bench_process_stop(bench);
    return NULL;
}

void bench_process_stop(BenchProcess *bench)
{
    if (bench->line)
        g_object_unref(bench->line);
    if (bench->control)
        g_object_unref(bench->control);
    if (bench->process) {
        g_subprocess_wait(bench->process, NULL, NULL);
        g_object_unref(bench->process);
    }
    g_mutex_clear(&bench->request_lock);
    g_free(bench);
}

Transport bench_process_line(BenchProcess *bench)
{
    return (Transport){.write = line_write, .read = line_read_virtual, .port = bench};
}

Transport bench_process_wall_clock_line(BenchProcess *bench)
{
    return (Transport){.write = line_write, .read = line_read, .port = bench};
}

GBytes *bench_process_ask(BenchProcess *bench, const char *request, GError **error)
{
    g_mutex_lock(&bench->request_lock);
    GBytes *answer = send_all(bench->control, request, strlen(request) + 1, error)
                         ? receive_answer(bench, error)
                         : NULL;
    g_mutex_unlock(&bench->request_lock);
    return answer;
}

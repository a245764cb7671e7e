#include "fixture-fw/sim/rack/server.h"

#include "fixture-fw/sim/rack/fixtures.h"
#include "fixture-fw/sim/rack/requests.h"
#include "fixture-fw/sim/rack/world.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <string.h>
#include <sys/file.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

enum {
    MAX_HOSTS = 16,
    ALONE_MS = 10000, /* The daemon ends when it has had no host for this long. */
    MAX_REQUEST = 8192
};

/* Answers one request, with the world's time in front. Returns false when the host has gone. */
static bool serve_request(int host)
{
    char request[MAX_REQUEST + 1];
    const ssize_t size = recv(host, request, MAX_REQUEST, 0);
    if (size <= 0)
        return false;
    request[size] = '\0';
    g_autoptr(GString) reply = g_string_set_size(g_string_new(""), sizeof world->now_ns);
    rack_requests_answer(request, (size_t)size, reply);
    memcpy(reply->str, &world->now_ns, sizeof world->now_ns);
    return send(host, reply->str, reply->len, MSG_NOSIGNAL) > 0;
}

/* The first entry of `waiting` is the listener, and the others are the hosts. */
static void serve(int listener)
{
    struct pollfd waiting[1 + MAX_HOSTS] = {{listener, POLLIN, 0}};
    for (nfds_t count = 1; poll(waiting, count, count > 1 ? -1 : ALONE_MS) != 0;) {
        for (nfds_t i = count; i-- > 1;) {
            if (waiting[i].revents && !serve_request(waiting[i].fd)) {
                close(waiting[i].fd);
                waiting[i] = waiting[--count];
            }
        }
        const int host = waiting[0].revents ? accept(listener, NULL, NULL) : -1;
        if (host >= 0 && count <= MAX_HOSTS)
            waiting[count++] = (struct pollfd){host, POLLIN, 0};
        else if (host >= 0)
            close(host);
    }
}

/* Returns the listening socket in the folder, or -1 with errno set. */
static int listen_in(int folder_fd)
{
    struct sockaddr_un address = {.sun_family = AF_UNIX};
    /* The folder's own path may be too long for a socket. */
    g_snprintf(address.sun_path, sizeof address.sun_path, "/proc/self/fd/%d/bench", folder_fd);
    if (unlink(address.sun_path) != 0 && errno != ENOENT)
        return -1;
    const int listener = socket(AF_UNIX, SOCK_SEQPACKET, 0);
    if (listener < 0 || bind(listener, (const struct sockaddr *)&address, sizeof address) != 0)
        return -1;
    return listen(listener, MAX_HOSTS) == 0 ? listener : -1;
}

static bool fail_with_errno(const char *folder, GError **error)
{
    return input_error(error, "cannot keep the rack's bench in %s: %s", folder, g_strerror(errno));
}

bool server_start(const char *folder, const char *hex_path, GError **error)
{
    const int folder_fd = g_mkdir_with_parents(folder, 0700) == 0 ? open(folder, O_RDONLY) : -1;
    if (folder_fd < 0)
        return fail_with_errno(folder, error);
    const int file = openat(folder_fd, "world", O_RDWR | O_CREAT, 0600);
    if (file < 0)
        return fail_with_errno(folder, error);
    /* The daemon that serves the folder holds this lock. */
    if (flock(file, LOCK_EX | LOCK_NB) != 0)
        return true;
    if (!world_map(file))
        return fail_with_errno(folder, error);
    const int listener = listen_in(folder_fd);
    if (listener < 0 || daemon(true, false) != 0)
        return fail_with_errno(folder, error);
    fixtures_use_image(hex_path);
    /* The fixtures of the last daemon ended with it, so the world must show their sockets
     * as dead. */
    fixtures_cut_power();
    serve(listener);
    _exit(0);
}

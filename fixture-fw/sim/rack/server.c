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
    ALONE_MS = 10000,
    MAX_REQUEST = 8192
};

/* Each answer starts with the world's time in ns. */
static bool answer(int host)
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

static void serve(int listener)
{
    struct pollfd waiting[1 + MAX_HOSTS] = {{listener, POLLIN, 0}};
    for (nfds_t count = 1; poll(waiting, count, count > 1 ? -1 : ALONE_MS) != 0;) {
        for (nfds_t i = count; i-- > 1;) {
            if (waiting[i].revents && !answer(waiting[i].fd)) {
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

bool server_start(const char *folder, const char *hex_path, GError **error)
{
    struct sockaddr_un address = {.sun_family = AF_UNIX};
    const int place = g_mkdir_with_parents(folder, 0700) == 0 ? open(folder, O_RDONLY) : -1;
    const int file = place >= 0 ? openat(place, "world", O_RDWR | O_CREAT, 0600) : -1;
    /* The folder's own path may be too long for a socket. */
    g_snprintf(address.sun_path, sizeof address.sun_path, "/proc/self/fd/%d/bench", place);
    if (file >= 0 && flock(file, LOCK_EX | LOCK_NB) != 0)
        return true;
    const int listener = socket(AF_UNIX, SOCK_SEQPACKET, 0);
    if (file < 0 || !world_map(file) || (unlink(address.sun_path) != 0 && errno != ENOENT) ||
        bind(listener, (const struct sockaddr *)&address, sizeof address) != 0 ||
        listen(listener, MAX_HOSTS) != 0 || daemon(true, false) != 0)
        return input_error(error, "cannot keep the rack's bench in %s: %s", folder,
                           g_strerror(errno));
    fixtures_use_image(hex_path);
    /* The last one's fixtures ended with it. */
    fixtures_cut_power();
    serve(listener);
    _exit(0);
}

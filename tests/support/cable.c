#include "tests/support/cable.h"

#include <fcntl.h>
#include <poll.h>
#include <stdlib.h>
#include <unistd.h>

static void *relay(void *user)
{
    Cable *cable = user;
    const Transport line = cable->bench ? bench_process_line(cable->bench) : cable->line;
    uint8_t bytes[FRAME_MAX_WIRE];
    while (g_atomic_int_get(&cable->replies_left) > 0) {
        struct pollfd waiting = {cable->master, POLLIN, 0};
        const ssize_t asked =
            poll(&waiting, 1, 1) > 0 ? read(cable->master, bytes, sizeof bytes) : 0;
        g_assert_true(asked <= 0 || line.write(line.port, bytes, (size_t)asked, NULL));
        const int count = line.read(line.port, bytes, sizeof bytes, 1, NULL);
        if (count > 0) {
            if (cable->before_reply)
                cable->before_reply(cable->bench);
            g_assert_cmpint(write(cable->master, bytes, (size_t)count), ==, count);
            g_atomic_int_add(&cable->replies_left, -1);
        }
    }
    close(cable->master);
    return NULL;
}

void cable_plug(Cable *cable)
{
    cable->master = posix_openpt(O_RDWR | O_NOCTTY | O_CLOEXEC);
    g_assert_true(grantpt(cable->master) == 0 && unlockpt(cable->master) == 0);
    g_strlcpy(cable->path, ptsname(cable->master), sizeof cable->path);
    /* Held open, so that the cable is in before the station opens its end, and so that no other
     * program gets this name while the station may still try it. */
    cable->held = open(cable->path, O_RDWR | O_NOCTTY | O_CLOEXEC);
    cable->thread = cable->bench || cable->line.port ? g_thread_new("cable", relay, cable) : NULL;
}

void cable_pull(Cable *cable)
{
    g_atomic_int_set(&cable->replies_left, 0);
    if (cable->thread)
        g_thread_join(cable->thread);
    else
        close(cable->master);
}

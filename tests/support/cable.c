#include "tests/support/cable.h"

#include "tests/support/modem_lines.h"

#include <asm/termbits.h>
#include <fcntl.h>
#include <poll.h>
#include <stdlib.h>
#include <unistd.h>

#define MAX_DELAY_MS 60000

/* What the bench has been told about the port. */
typedef struct {
    uint16_t rises;
    uint32_t baud;
} PortState;

static void tell_bench(BenchProcess *bench, const char *name, int number)
{
    g_autofree char *request = g_strdup_printf("%s\n%d", name, number);
    g_autoptr(GBytes) refusal = bench_process_ask(bench, request, NULL);
    if (refusal)
        g_assert_cmpstr(g_bytes_get_data(refusal, NULL), ==, "");
}

static void pass_on_settings(const Cable *cable, PortState *known)
{
    const ModemLines lines = modem_lines_get(cable->master);
    const uint16_t ago_ms = modem_lines_now_ms() - lines.rise_ms;
    struct termios2 settings;
    g_assert_cmpint(ioctl(cable->master, TCGETS2, &settings), ==, 0);
    if (lines.rises != known->rises)
        tell_bench(cable->bench, "dtr", MIN(ago_ms, MAX_DELAY_MS));
    if (settings.c_ospeed != known->baud)
        tell_bench(cable->bench, "baud", (int)settings.c_ospeed);
    *known = (PortState){lines.rises, settings.c_ospeed};
}

static void *relay(void *user)
{
    Cable *cable = user;
    const Transport line = cable->bench ? bench_process_wall_clock_line(cable->bench) : cable->line;
    uint8_t bytes[FRAME_MAX_WIRE];
    PortState known = {0};
    while (g_atomic_int_get(&cable->replies_left) > 0) {
        struct pollfd waiting = {cable->master, POLLIN, 0};
        const ssize_t asked =
            poll(&waiting, 1, 1) > 0 ? read(cable->master, bytes, sizeof bytes) : 0;
        if (cable->bench)
            pass_on_settings(cable, &known);
        if (asked > 0)
            g_assert_true(line.write(line.port, bytes, (size_t)asked, NULL));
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
    g_assert_cmpint(grantpt(cable->master), ==, 0);
    g_assert_cmpint(unlockpt(cable->master), ==, 0);
    g_strlcpy(cable->path, ptsname(cable->master), sizeof cable->path);
    /* The port is held open, so that the cable is in before the station opens its end. That also
     * keeps any other program from getting this name while the station may still try it. */
    cable->held = open(cable->path, O_RDWR | O_NOCTTY | O_CLOEXEC);
    struct termios2 settings;
    g_assert_cmpint(ioctl(cable->held, TCGETS2, &settings), ==, 0);
    settings.c_cflag = (settings.c_cflag & ~CBAUD) | B9600 | HUPCL;
    g_assert_cmpint(ioctl(cable->held, TCSETS2, &settings), ==, 0);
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

int cable_dtr_rises(const Cable *cable)
{
    return modem_lines_get(cable->master).rises;
}

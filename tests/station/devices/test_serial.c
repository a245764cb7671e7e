/* libserialport against the emulated image, over a pseudo-terminal. */
#include "station/core/inspection.h"
#include "tests/support/run.h"

#include <fcntl.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <unistd.h>

/* libserialport wants a port to be in /sys/class/tty and to have modem lines. These stand in for
 * the C library's calls, to give a pseudo-terminal both. */
int shim_lxstat(int version, const char *path, struct stat *status) __asm__("__lxstat");
int shim_lstat(const char *path, struct stat *status) __asm__("lstat");
ssize_t shim_readlink(const char *path, char *target, size_t size) __asm__("readlink");
int shim_ioctl(int fd, unsigned long request, void *argument) __asm__("ioctl");

static const char *disguise(const char *path)
{
    return g_str_has_prefix(path, "/sys/class/tty/pts/") ? "/proc/self" : path;
}

int shim_lstat(const char *path, struct stat *status)
{
    return fstatat(AT_FDCWD, disguise(path), status, AT_SYMLINK_NOFOLLOW);
}

int shim_lxstat(int version G_GNUC_UNUSED, const char *path, struct stat *status)
{
    return shim_lstat(path, status);
}

ssize_t shim_readlink(const char *path, char *target, size_t size)
{
    return readlinkat(AT_FDCWD, disguise(path), target, size);
}

int shim_ioctl(int fd, unsigned long request, void *argument)
{
    if (request == TIOCMGET)
        *(int *)argument = 0;
    if (request == TIOCMGET || request == TIOCMSET || request == TIOCMBIS || request == TIOCMBIC)
        return 0;
    return (int)syscall(SYS_ioctl, fd, request, argument);
}

static int master;
static int requests_left;
static const char *film; /* NULL, or a PNG that is kept up to date with what the module shows */

static void expose_film(BenchProcess *source)
{
    g_autoptr(GBytes) image = bench_process_ask(source, "photo\n1000", NULL);
    g_auto(Photo) photo;
    g_assert_true(
        photo_decode(g_bytes_get_data(image, NULL), g_bytes_get_size(image), &photo, NULL));
    g_autoptr(GBytes) png = photo_to_png(&photo);
    g_assert_true(g_file_set_contents_full(film, g_bytes_get_data(png, NULL), g_bytes_get_size(png),
                                           G_FILE_SET_CONTENTS_CONSISTENT, 0600, NULL));
}

/* The cable. It is pulled out after `requests_left` requests, or when the station hangs up. */
static void *relay(void *bench)
{
    const Transport line = bench_process_line(bench);
    uint8_t bytes[FRAME_MAX_WIRE];
    while (requests_left > 0) {
        struct pollfd waiting = {master, POLLIN, 0};
        if (poll(&waiting, 1, 1) > 0) {
            const ssize_t count = read(master, bytes, sizeof bytes);
            if (count <= 0)
                break;
            g_assert_true(line.write(line.port, bytes, (size_t)count, NULL));
        }
        const int count = line.read(line.port, bytes, sizeof bytes, 1, NULL);
        if (count > 0) {
            if (film)
                expose_film(bench);
            g_assert_cmpint(write(master, bytes, (size_t)count), ==, count);
            requests_left--;
        }
    }
    close(master);
    return NULL;
}

static BenchProcess *bench;
static GThread *cable;

static Settings plug_in(int requests, const char *load)
{
    bench = bench_process_start((const char *const[]){"sim-avr", "GDOA0069W", NULL}, NULL);
    g_assert_nonnull(bench);
    g_bytes_unref(bench_process_ask(bench, load, NULL));
    /* The queue holds frames back for 300 ms, as a camera's buffers do. */
    g_autofree char *camera =
        g_strdup_printf("multifilesrc location=%s caps=image/png,framerate=20/1 ! pngdec ! "
                        "identity sync=true ! queue min-threshold-buffers=6",
                        film ? film : "");
    if (film)
        expose_film(bench);
    master = posix_openpt(O_RDWR | O_NOCTTY);
    g_assert_true(grantpt(master) == 0 && unlockpt(master) == 0);
    requests_left = requests;
    cable = g_thread_new("cable", relay, bench);
    return (Settings){.fixture = g_intern_string(ptsname(master)),
                      .camera = film ? g_intern_string(camera) : "none",
                      .exposure_scans = 10,
                      .database = scratch_path("real.db")};
}

static Unit test_through_cable(int requests, const char *load, const Operator *person)
{
    const Settings settings = plug_in(requests, load);
    const LotRequest request = {.code = "L", .part = "GDOA0069W", .quantity = 2};
    Inspection inspection;
    Unit unit = {0};
    g_assert_true(inspection_prepare(&inspection, &settings, &request, NULL) &&
                  inspection_begin(&inspection, NULL) &&
                  inspection_test(&inspection, person, &unit, NULL));
    g_assert_false(inspection.lot.simulated || unit.simulated);
    g_assert_cmpuint(inspection.lot.tested, ==, unit.verdict != VERDICT_RETEST);
    inspection_end(&inspection);
    g_thread_join(cable);
    bench_process_stop(bench);
    return unit;
}

/* With no camera, no calibration and nobody looking, the record says so. */
static void test_whole_unit(void)
{
    const Unit unit = test_through_cable(G_MAXINT, "load\n1", &(Operator){0});
    g_assert_cmpstr(unit.cause, ==, "");
    g_assert_cmpint(unit.verdict, ==, VERDICT_PASS);
    g_assert_cmpuint(unit.reading_count, ==, 9);
    g_assert_cmpuint(unit.not_checked, ==,
                     1U << CHECK_PATTERNS | 1U << CHECK_LUMINANCE | 1U << CHECK_COLOUR |
                         1U << CHECK_COSMETIC);
}

static void test_pulled_cable(void)
{
    const Unit unit = test_through_cable(8, "load\n1", &(Operator){0});
    g_assert_cmpint(unit.verdict, ==, VERDICT_RETEST);
    assert_holds(unit.cause, "USB cable");
}

/* A stale frame would show the picture before, and make this a wrong display. */
static void test_camera_pipeline(void)
{
    film = scratch_path("film.png");
    g_auto(Unit) unit = test_through_cable(G_MAXINT, "load\n1\nshort-col=33", &(Operator){0});
    film = NULL;
    g_assert_cmpstr(unit.cause, ==, "");
    g_assert_cmpuint(unit.findings.count, ==, 1);
    g_assert_true(unit.findings.at[0].kind == DEFECT_PIXEL_SHORT && unit.findings.at[0].col == 33);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/serial/whole-unit", test_whole_unit);
    g_test_add_func("/serial/pulled-cable", test_pulled_cable);
    g_test_add_func("/serial/camera-pipeline", test_camera_pipeline);
    return g_test_run();
}

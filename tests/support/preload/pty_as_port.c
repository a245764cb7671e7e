/* Preloaded, this makes a pseudo-terminal look like a USB serial port to libserialport, and hides
 * the real ports of the machine. */
#include "tests/support/modem_lines.h"

#include <dirent.h>
#include <dlfcn.h>
#include <fcntl.h>
#include <limits.h>
#include <linux/major.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <sys/sysmacros.h>
#include <termios.h>
#include <unistd.h>

/* libserialport wants a port to be in /sys/class/tty and to have modem lines. Preloaded, these
 * stand in for the C library's calls, to give a pseudo-terminal both. */
int shim_lxstat(int version, const char *path, struct stat *status) __asm__("__lxstat");
int shim_lstat(const char *path, struct stat *status) __asm__("lstat");
ssize_t shim_readlink(const char *path, char *target, size_t size) __asm__("readlink");
int shim_ioctl(int fd, unsigned long request, void *argument) __asm__("ioctl");
int shim_open(const char *path, int flags, ...) __asm__("open");
int shim_open64(const char *path, int flags, ...) __asm__("open64");
int shim_open_checked(const char *path, int flags) __asm__("__open_2");
int shim_open64_checked(const char *path, int flags) __asm__("__open64_2");

/* The machine's own ports are never seen. $TEST_BY_ID stands in for udev's folder of links, and
 * $TEST_ROOT is a folder with a sys/class/tty and a dev of the test's own. */
DIR *shim_opendir(const char *path) __asm__("opendir");
char *shim_realpath(const char *path, char *resolved) __asm__("realpath");
char *shim_realpath_checked(const char *path, char *resolved,
                            size_t size) __asm__("__realpath_chk");
FILE *shim_fopen(const char *path, const char *mode) __asm__("fopen");
FILE *shim_fopen64(const char *path, const char *mode) __asm__("fopen64");

/* Returns the path in the test's own folders that stands in for `path`, or `path` itself. */
static const char *redirect(const char *path, char moved[PATH_MAX])
{
    static const struct {
        const char *start, *variable;
        bool keeps_start;
    } places[] = {{"/dev/serial/by-id", "TEST_BY_ID", false},
                  {"/sys/class/tty", "TEST_ROOT", true},
                  {"/dev/ttyACM", "TEST_ROOT", true},
                  {"/dev/ttyUSB", "TEST_ROOT", true}};
    if (strstr(path, "/sys/class/tty/pts/") == path)
        return "/proc/self";
    for (size_t i = 0; i < sizeof places / sizeof *places; i++) {
        const size_t length = strlen(places[i].start);
        if (strncmp(path, places[i].start, length) != 0)
            continue;
        const char *folder = getenv(places[i].variable);
        snprintf(moved, PATH_MAX, "%s%s", folder ? folder : "/nonexistent",
                 places[i].keeps_start ? path : path + length);
        return moved;
    }
    return path;
}

DIR *shim_opendir(const char *path)
{
    char moved[PATH_MAX];
    return ((DIR * (*)(const char *)) dlsym(RTLD_NEXT, "opendir"))(redirect(path, moved));
}

/* A port in the test's own dev is a link to a pseudo-terminal, but it keeps its name. */
char *shim_realpath(const char *path, char *resolved)
{
    char moved[PATH_MAX];
    const char *place = redirect(path, moved);
    if (place == path || strstr(path, "/dev/tty") != path || access(place, F_OK) != 0)
        return ((char *(*)(const char *, char *))dlsym(RTLD_NEXT, "realpath"))(place, resolved);
    if (!resolved)
        return strdup(path);
    snprintf(resolved, PATH_MAX, "%s", path);
    return resolved;
}

char *shim_realpath_checked(const char *path, char *resolved, size_t size __attribute__((unused)))
{
    return shim_realpath(path, resolved);
}

FILE *shim_fopen(const char *path, const char *mode)
{
    char moved[PATH_MAX];
    return ((FILE * (*)(const char *, const char *))
                dlsym(RTLD_NEXT, "fopen64"))(redirect(path, moved), mode);
}

FILE *shim_fopen64(const char *path, const char *mode)
{
    return shim_fopen(path, mode);
}

int shim_lstat(const char *path, struct stat *status)
{
    char moved[PATH_MAX];
    return fstatat(AT_FDCWD, redirect(path, moved), status, AT_SYMLINK_NOFOLLOW);
}

int shim_lxstat(int version __attribute__((unused)), const char *path, struct stat *status)
{
    return shim_lstat(path, status);
}

ssize_t shim_readlink(const char *path, char *target, size_t size)
{
    char moved[PATH_MAX];
    return readlinkat(AT_FDCWD, redirect(path, moved), target, size);
}

static void set_dtr(int fd, bool high)
{
    ModemLines lines = modem_lines_get(fd);
    if (high && !lines.dtr) {
        lines.rises++;
        lines.rise_ms = modem_lines_now_ms();
    }
    lines.dtr = high;
    modem_lines_set(fd, lines);
}

int shim_ioctl(int fd, unsigned long request, void *argument)
{
    if (request == TIOCMGET)
        *(int *)argument = modem_lines_get(fd).dtr ? TIOCM_DTR : 0;
    else if (request == TIOCMSET)
        set_dtr(fd, *(int *)argument & TIOCM_DTR);
    else if (request != TIOCMBIS && request != TIOCMBIC)
        return (int)syscall(SYS_ioctl, fd, request, argument);
    else if (*(int *)argument & TIOCM_DTR)
        set_dtr(fd, request == TIOCMBIS);
    return 0;
}

static bool is_pseudo_terminal(int fd)
{
    struct stat status;
    return fd >= 0 && fstat(fd, &status) == 0 && S_ISCHR(status.st_mode) &&
           major(status.st_rdev) == UNIX98_PTY_SLAVE_MAJOR;
}

/* Linux raises DTR when a port is opened. It has dropped DTR at the last close if HUPCL was set,
 * and the port still has that setting now. */
static int opened(int fd)
{
    struct termios settings;
    if (is_pseudo_terminal(fd) && tcgetattr(fd, &settings) == 0) {
        if (settings.c_cflag & HUPCL)
            set_dtr(fd, false);
        set_dtr(fd, true);
    }
    return fd;
}

static int open_with(const char *name, const char *path, int flags, va_list rest)
{
    char moved[PATH_MAX];
    const mode_t mode = flags & (O_CREAT | __O_TMPFILE) ? va_arg(rest, mode_t) : 0;
    return opened(((int (*)(const char *, int, ...))dlsym(RTLD_NEXT, name))(redirect(path, moved),
                                                                            flags, mode));
}

int shim_open(const char *path, int flags, ...)
{
    va_list rest;
    va_start(rest, flags);
    const int fd = open_with("open", path, flags, rest);
    va_end(rest);
    return fd;
}

int shim_open64(const char *path, int flags, ...)
{
    va_list rest;
    va_start(rest, flags);
    const int fd = open_with("open64", path, flags, rest);
    va_end(rest);
    return fd;
}

int shim_open_checked(const char *path, int flags)
{
    return shim_open(path, flags, 0);
}

int shim_open64_checked(const char *path, int flags)
{
    return shim_open64(path, flags, 0);
}

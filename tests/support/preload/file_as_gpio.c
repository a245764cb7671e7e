/* Preloaded, this makes the file $TEST_GPIO a GPIO chip for libgpiod 1.6 and 2. Its Nth byte is the
 * level on line N, '0' or '1'; any other byte fails that line. A requested line is that file opened
 * again. */
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <linux/gpio.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <unistd.h>

#define NEXT(type, name) ((type)dlsym(RTLD_NEXT, name))

int shim_stat(const char *path, struct stat *status) __asm__("stat");
int shim_lstat(const char *path, struct stat *status) __asm__("lstat");
int shim_access(const char *path, int mode) __asm__("access");
int shim_open(const char *path, int flags, mode_t mode) __asm__("open");
char *shim_realpath(const char *path, char *resolved) __asm__("realpath");
int shim_ioctl(int fd, unsigned long request, void *argument) __asm__("ioctl");

/* The line behind each descriptor that a request has been given. */
static struct {
    off_t line;
    bool inverted;
} handles[1024];

static int as_device(const char *path, struct stat *status, int result)
{
    const char *chip = getenv("TEST_GPIO");
    if (result == 0 && chip && strcmp(path, chip) == 0) {
        status->st_mode = S_IFCHR | 0600;
        status->st_rdev = makedev(254, 99);
    }
    return result;
}

int shim_stat(const char *path, struct stat *status)
{
    return as_device(path, status, fstatat(AT_FDCWD, path, status, 0));
}

int shim_lstat(const char *path, struct stat *status)
{
    return as_device(path, status,
                     NEXT(int (*)(const char *, struct stat *), "lstat")(path, status));
}

static bool is_sysfs_entry(const char *path)
{
    return strstr(path, "/sys/bus/gpio/devices/") == path;
}

int shim_access(const char *path, int mode)
{
    return is_sysfs_entry(path) ? 0 : faccessat(AT_FDCWD, path, mode, 0);
}

int shim_open(const char *path, int flags, mode_t mode)
{
    int ends[2];
    if (!is_sysfs_entry(path))
        return openat(AT_FDCWD, path, flags, mode);
    if (pipe(ends) != 0 || write(ends[1], "254:99\n", 7) != 7)
        return -1;
    close(ends[1]);
    return ends[0];
}

char *shim_realpath(const char *path, char *resolved)
{
    if (strcmp(path, "/sys/dev/char/254:99/subsystem") == 0)
        return strdup("/sys/bus/gpio");
    return NEXT(char *(*)(const char *, char *), "realpath")(path, resolved);
}

static int write_line(int fd, bool value)
{
    return pwrite(fd, value != handles[fd].inverted ? "1" : "0", 1, handles[fd].line) == 1 ? 0 : -1;
}

static int read_line(int fd)
{
    char level = 0;
    errno = EIO;
    if (pread(fd, &level, 1, handles[fd].line) != 1 || (level != '0' && level != '1'))
        return -1;
    return (level == '1') != handles[fd].inverted;
}

static int take_line(int chip, off_t line, bool inverted, bool output)
{
    const int fd = dup(chip);
    handles[fd].line = line;
    handles[fd].inverted = inverted;
    return output && write_line(fd, false) != 0 ? -1 : fd;
}

int shim_ioctl(int fd, unsigned long request, void *argument)
{
    struct gpiohandle_request *old_request = argument;
    struct gpiohandle_data *old_values = argument;
    struct gpio_v2_line_request *new_request = argument;
    struct gpio_v2_line_values *new_values = argument;
    int value = 0;
    switch (request) {
    case GPIO_GET_CHIPINFO_IOCTL:
        *(struct gpiochip_info *)argument = (struct gpiochip_info){"gpiochip9", "test", 16};
        return 0;
    case GPIO_GET_LINEINFO_IOCTL:
        return 0;
    case GPIO_GET_LINEHANDLE_IOCTL:
        old_request->fd = take_line(fd, old_request->lineoffsets[0],
                                    old_request->flags & GPIOHANDLE_REQUEST_ACTIVE_LOW,
                                    old_request->flags & GPIOHANDLE_REQUEST_OUTPUT);
        return 0;
    case GPIO_V2_GET_LINE_IOCTL:
        new_request->fd = take_line(fd, new_request->offsets[0],
                                    new_request->config.flags & GPIO_V2_LINE_FLAG_ACTIVE_LOW,
                                    new_request->config.flags & GPIO_V2_LINE_FLAG_OUTPUT);
        return 0;
    case GPIOHANDLE_GET_LINE_VALUES_IOCTL:
        value = read_line(fd);
        old_values->values[0] = value > 0;
        return value < 0 ? -1 : 0;
    case GPIO_V2_LINE_GET_VALUES_IOCTL:
        value = read_line(fd);
        new_values->bits = value > 0;
        return value < 0 ? -1 : 0;
    case GPIOHANDLE_SET_LINE_VALUES_IOCTL:
        return write_line(fd, old_values->values[0]);
    case GPIO_V2_LINE_SET_VALUES_IOCTL:
        return write_line(fd, new_values->bits & 1);
    default:
        return NEXT(int (*)(int, unsigned long, void *), "ioctl")(fd, request, argument);
    }
}

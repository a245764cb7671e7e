#include <dirent.h>
#include <dlfcn.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <unistd.h>

/* libserialport wants a port to be in /sys/class/tty and to have modem lines. Preloaded, these
 * stand in for the C library's calls, to give a pseudo-terminal both. */
int shim_lxstat(int version, const char *path, struct stat *status) __asm__("__lxstat");
int shim_lstat(const char *path, struct stat *status) __asm__("lstat");
ssize_t shim_readlink(const char *path, char *target, size_t size) __asm__("readlink");
int shim_ioctl(int fd, unsigned long request, void *argument) __asm__("ioctl");

/* And $TEST_BY_ID stands in for udev's folder of links, so that the machine's own is never read. */
DIR *shim_opendir(const char *path) __asm__("opendir");
char *shim_realpath(const char *path, char *resolved) __asm__("realpath");

static const char *own_links(const char *path, char moved[4096])
{
    static const char links[] = "/dev/serial/by-id";
    if (strncmp(path, links, strlen(links)) != 0)
        return path;
    snprintf(moved, 4096, "%s%s", getenv("TEST_BY_ID") ? getenv("TEST_BY_ID") : "/nonexistent",
             path + strlen(links));
    return moved;
}

DIR *shim_opendir(const char *path)
{
    char moved[4096];
    return ((DIR * (*)(const char *)) dlsym(RTLD_NEXT, "opendir"))(own_links(path, moved));
}

char *shim_realpath(const char *path, char *resolved)
{
    char moved[4096];
    return ((char *(*)(const char *, char *))dlsym(RTLD_NEXT, "realpath"))(own_links(path, moved),
                                                                           resolved);
}

static const char *disguise(const char *path)
{
    return strstr(path, "/sys/class/tty/pts/") == path ? "/proc/self" : path;
}

int shim_lstat(const char *path, struct stat *status)
{
    return fstatat(AT_FDCWD, disguise(path), status, AT_SYMLINK_NOFOLLOW);
}

int shim_lxstat(int version __attribute__((unused)), const char *path, struct stat *status)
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

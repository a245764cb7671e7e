/* Preloaded, this moves the wall clock by the seconds that the file $TEST_CLOCK holds just then. */
#include <dlfcn.h>
#include <fcntl.h>
#include <stdlib.h>
#include <sys/time.h>
#include <time.h>
#include <unistd.h>

int shim_clock_gettime(clockid_t clock, struct timespec *now) __asm__("clock_gettime");
int shim_gettimeofday(struct timeval *now, void *zone) __asm__("gettimeofday");

int shim_clock_gettime(clockid_t clock, struct timespec *now)
{
    const int result =
        ((int (*)(clockid_t, struct timespec *))dlsym(RTLD_NEXT, "clock_gettime"))(clock, now);
    const char *path = clock == CLOCK_REALTIME ? getenv("TEST_CLOCK") : NULL;
    const int file = path ? open(path, O_RDONLY | O_CLOEXEC) : -1;
    char digits[32] = "";
    if (file >= 0 && read(file, digits, sizeof digits - 1) > 0)
        now->tv_sec += strtol(digits, NULL, 10);
    if (file >= 0)
        close(file);
    return result;
}

int shim_gettimeofday(struct timeval *now, void *zone)
{
    struct timespec fine;
    const int result = shim_clock_gettime(CLOCK_REALTIME, &fine);
    (void)zone;
    *now = (struct timeval){fine.tv_sec, fine.tv_nsec / 1000};
    return result;
}

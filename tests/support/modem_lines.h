/* A pseudo-terminal has no DTR line. Both of its ends can read its window size, so the stand-in for
 * a serial port (tests/support/preload/pty_as_port.c) keeps DTR there, and the cable reads it. */
#ifndef TESTS_SUPPORT_MODEM_LINES_H
#define TESTS_SUPPORT_MODEM_LINES_H

#include <stdbool.h>
#include <stdint.h>
#include <sys/ioctl.h>
#include <time.h>

typedef struct {
    bool dtr;
    uint16_t rises;   /* How often DTR has gone high. */
    uint16_t rise_ms; /* modem_lines_now_ms() at the last rise */
} ModemLines;

/* Returns the monotonic clock in milliseconds, modulo 65536. */
static inline uint16_t modem_lines_now_ms(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (uint16_t)(now.tv_sec * 1000 + now.tv_nsec / 1000000);
}

/* Returns the lines of the pseudo-terminal that `fd` is an end of. */
static inline ModemLines modem_lines_get(int fd)
{
    struct winsize size = {0};
    ioctl(fd, TIOCGWINSZ, &size);
    return (ModemLines){.dtr = size.ws_row != 0, .rises = size.ws_col, .rise_ms = size.ws_xpixel};
}

/* Stores the lines for both ends to read. */
static inline void modem_lines_set(int fd, ModemLines lines)
{
    const struct winsize size = {
        .ws_row = lines.dtr, .ws_col = lines.rises, .ws_xpixel = lines.rise_ms};
    ioctl(fd, TIOCSWINSZ, &size);
}

#endif

/* Injects noise, a reset or a pulled cable at every step of a unit's test, and counts the
 * outcomes. */
#include "station/devices/fixture/serial.h"
#include "tests/support/line_sweep.h"

#include <stdio.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

/* This replaces the real serial port with the simulated wire. */
bool serial_open(const char *device G_GNUC_UNUSED, bool reset, Transport *transport, GError **error)
{
    return wire_open(reset, transport, error);
}

static void sweep(const Subject *subject)
{
    /* Only the image can be stopped in the middle of a request, and it is slow. */
    const LineTally tally =
        line_sweep(subject, subject->image ? 1U << MISHAP_RESET_DURING : EVERY_MISHAP, 1, 1);
    printf("line %-7s %-14s %-14s %-6s: %d steps, %d trials: %d right at once, %d right after a "
           "retest; %d resets of a powered module\n",
           subject->image ? "sim-avr" : "sim", subject->part,
           subject->fault ? subject->fault : "good", subject->by_eye ? "by eye" : "camera",
           tally.steps, tally.trials, tally.verdicts, tally.retests, tally.cut_live);
}

int main(void)
{
    static const Subject subjects[] = {
        {.part = "QG-2864KSWEG01"},
        {.part = "QG-2864KSWEG01", .fault = "missing-row=21"},
        {.part = "GDOA0069W", .fault = "idd=0.002"},
        {.part = "GDOA0069W", .fault = "vcc-short"},
        {.part = "GDOA0069W", .by_eye = true},
        {.part = "GDOA0069W", .image = true},
        {.part = "GDOA0069W", .fault = "missing-row=2", .image = true},
    };
    bool met = true;
    /* A process can hold only one simulated processor, so each subject gets a process of its
     * own. */
    for (size_t i = 0; i < G_N_ELEMENTS(subjects); i++) {
        int status = 1;
        const pid_t child = fork();
        if (child == 0) {
            sweep(&subjects[i]);
            exit(0);
        }
        met &= child > 0 && waitpid(child, &status, 0) == child && status == 0;
    }
    return !met;
}

/* The fixtures of the rack's bench. Each runs its firmware in a process of its own, which starts at
 * its first use. It runs only while it is asked to, so that all keep the world's time. */
#ifndef FIXTURE_FW_SIM_RACK_FIXTURES_H
#define FIXTURE_FW_SIM_RACK_FIXTURES_H

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

typedef enum {
    FIXTURE_UNHARMED,
    FIXTURE_RESET,
    FIXTURE_HANG,
} FixtureMishap;

/* Chooses the firmware of the fixtures that start from now on. `hex_path` is the image, and must
 * stay valid. NULL chooses the firmware's core as it is built for the host. */
void fixtures_use_image(const char *hex_path);

/* Gives a fixture bytes from the host, runs it until it has replied, and appends the reply to
 * `answer`. The world's time advances meanwhile. It appends nothing if the fixture is silent or its
 * process has failed. */
void fixtures_talk(int fixture, const uint8_t *bytes, size_t count, GString *answer);

/* Resets a fixture's processor, or makes its firmware loop. Returns false if it cannot: only the
 * shipped image can hang. */
bool fixtures_inflict(int fixture, FixtureMishap mishap);

/* Advances the world's time, and runs each fixture that has a live socket through it. */
void fixtures_wait(double seconds);

/* Ends the process of every fixture, so that each socket is dead. A fixture starts afresh at its
 * next use. */
void fixtures_cut_power(void);

#endif

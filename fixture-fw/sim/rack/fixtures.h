/* The rack's fixtures. Each runs its firmware in a process of its own, and only while it is asked
 * to, so that all keep the world's time. */
#ifndef FIXTURE_FW_SIM_RACK_FIXTURES_H
#define FIXTURE_FW_SIM_RACK_FIXTURES_H

#include <glib.h>
#include <stdint.h>

/* NULL is the firmware's core on the host. */
void fixtures_use_image(const char *hex_path);
/* Gives it bytes from the host, and appends its answer. */
void fixtures_talk(int fixture, const uint8_t *bytes, size_t count, GString *answer);
void fixtures_wait(double seconds);
void fixtures_cut_power(void);

#endif

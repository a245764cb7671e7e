/* Tests the fixture's instruments. Every output stays open, so a module may be in the socket. */
#ifndef FIXTURE_FW_CORE_SELF_TEST_H
#define FIXTURE_FW_CORE_SELF_TEST_H

#include <stdint.h>

/* Tests the climate sensor, the monitors, the regulators and the alerts. Returns the SELF_TEST_*
 * bits of those that failed, or 0. If the monitors fail, the regulators and the alerts are not
 * tested. Every output must be open. */
uint8_t self_test_run(void);

#endif

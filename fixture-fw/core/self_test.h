/* Proves the instruments with every output open, so that a module may be in the socket. */
#ifndef FIXTURE_FW_CORE_SELF_TEST_H
#define FIXTURE_FW_CORE_SELF_TEST_H

#include <stdint.h>

/* Returns the SELF_TEST_* bits of what failed. */
uint8_t self_test_run(void);

#endif

/* The bench's serial port: it carries bytes between a descriptor and the processor, and answers the
 * requests of docs/bench.md that concern the port and the board. Each process has one. */
#ifndef FIXTURE_FW_SIM_PORT_H
#define FIXTURE_FW_SIM_PORT_H

#include "fixture-fw/sim/bench.h"

/* Connects the processor to the descriptor `line`. `is_mega` says that mega_start() made it. */
void port_start(const Processor *processor, int line, bool is_mega);

/* Gives the host's bytes to the processor, and runs it until it has replied or clearly will not. */
void port_receive(const uint8_t *bytes, size_t count);

/* Returns how many milliseconds the caller may wait for input before it calls port_idle(). */
int port_timeout_ms(void);

/* Lets virtual time follow the wall clock while the host sends nothing. */
void port_idle(void);

/* Returns the answer to `request` as a constant string, or NULL if the request is not
 * the port's. */
const char *port_answer(const char *request);

#endif

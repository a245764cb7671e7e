/* The fixture's EEPROM: its serial number, under a CRC, and the part that is the host's. */
#ifndef FIXTURE_FW_CORE_MEMORY_H
#define FIXTURE_FW_CORE_MEMORY_H

#include "fixture-fw/protocol/messages.h"

/* 0 until one is set. */
uint32_t serial_get(void);
void serial_set(uint32_t number);

/* For MSG_RECALL and MSG_REMEMBER. */
Outcome memory_run(const Frame *request, Frame *reply);

#endif

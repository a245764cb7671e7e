/* The steps that start and stop a chamber with a Watlow controller. Each reads before it writes,
 * and confirms what it wrote. A failure is left in the link. docs/chambers.md gives
 * the sequence. */
#ifndef STATION_DEVICES_CHAMBER_WATLOW_START_H
#define STATION_DEVICES_CHAMBER_WATLOW_START_H

#include "station/devices/chamber/modbus_link.h"

/* The last press of a momentary start key, while its effect is awaited. Start it zeroed. */
typedef struct {
    int64_t at_us; /* It is 0 when no press is awaited. */
    bool to_start;
} KeyPress;

/* Ends a profile that is running, paused or waiting for its start time, because a profile
 * overrides the set points and the events. */
void watlow_end_profile(ModbusLink *link);

/* Puts a control loop in automatic mode. It does nothing if the loop has no mode register. */
void watlow_set_automatic(ModbusLink *link, const WatlowLoop *loop);

/* Switches an event output, or holds or releases a key. Event 0 is none, and nothing is done. */
void watlow_set_event(ModbusLink *link, int event, bool on);

/* Starts or stops the chamber by the event of its settings. Where the controller has an output that
 * shows whether the chamber runs, this waits up to 3 s for that output to agree. */
void watlow_set_running(ModbusLink *link, KeyPress *press, bool running);

#endif

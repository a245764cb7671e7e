#include "fixture-fw/core/socket_probe.h"

#include "fixture-fw/core/meter.h"
#include "fixture-fw/core/rails.h"
#include "fixture-fw/core/voltmeter.h"

enum {
    RISE_MS = 3,
    RISEN_MV = 400,        /* This is twice the most that a discharged socket keeps. */
    PULLED_DOWN_MV = 1000, /* VDD is below this only if its load drops a third of the supply. */
    GROUNDED_MV = 300,     /* A short on VCC leaves VDD above this, by the drop of the diode. */
};

/* A good module takes much less than this at SUPPLY_SAFE_MV. */
#define SHORT_NA 300000L

bool socket_probe_read(SocketProbe *probe)
{
    int32_t mv[WIRE_RAILS] = {0};
    timing_wait_ms(RISE_MS);
    const bool ok = voltmeter_socket_mv(mv);
    *probe = (SocketProbe){.vdd_mv = mv[WIRE_VDD], .vcc_rose = mv[WIRE_VCC] >= RISEN_MV};
    return ok;
}

/* The diode's own resistance can keep VDD up when VCC is shorted, so only the current tells a short
 * from an empty socket. VDD that is low with no current is a break in the fixture. */
Outcome socket_probe_judge(const SocketProbe *probe, WireRail *culprit)
{
    const bool pulled_down = probe->vdd_mv < PULLED_DOWN_MV;
    int32_t na = 0;
    *culprit = WIRE_VDD;
    if (probe->vcc_rose && !pulled_down)
        return OUTCOME_OK;
    if (!meter_quick_na(WIRE_VDD, &na) || (pulled_down && na < SHORT_NA))
        return OUTCOME_INSTRUMENT;
    if (probe->vdd_mv > GROUNDED_MV)
        *culprit = WIRE_VCC;
    return na < SHORT_NA ? OUTCOME_NO_CONTACT : OUTCOME_SHORT;
}

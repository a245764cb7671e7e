/* The steps that a unit's test is made of. Each adds to the unit's floor_ms the least time that it
 * could take: the datasheet's waits, the bytes at the bus's fastest legal rate, the conversions.
 * The first failure sticks and silences all later steps, whose readings are then NAN. */
#ifndef STATION_UNIT_STEPS_H
#define STATION_UNIT_STEPS_H

#include "patterns/pictures.h"
#include "station/unit/rig.h"

#define STEPS_SUPPLY_OFF                                                                           \
    N_("a supply does not hold its setting at the lit module; check the fixture's relays, "        \
       "whether the module flickers, and whether the part file sets it too near its absolute "     \
       "maximum")

typedef struct {
    Rig *rig;
    Unit *unit;
    SupplyMode mode;
    Setup setup;
    bool powered;
    bool halted; /* the failure is the lid, the stop or the operator, and the equipment is sound */
    bool lit;    /* the display is on */
    bool stopping;           /* it was switched off, and no current has been read since */
    double range_off_share;  /* of the fixture's worst range; 0 when all are sound */
    double supply_off_share; /* of the worst supply in this mode; 0 when all hold their settings */
    uint32_t start_ms;
    GError *failure;
    Outcome outcome; /* the fixture's part in the failure, or OUTCOME_OK */
} Steps;

/* The fixture's settings for one supply mode. */
Setup steps_setup(const Part *part, SupplyMode mode, WireBus bus);

/* Opens the rig if need be, and clears the fixture's latched fault. */
Steps steps_start(Rig *rig, Unit *unit);
/* Powers down, after a failure too, and sets the unit's fixture_ms. The bench's referee has the
 * last word. A rig whose line or camera failed is closed, so that the next test opens it afresh. */
void steps_finish(Steps *steps);

void steps_halt(Steps *steps, const char *cause);

/* Has the unpowered fixture prove its current ranges. */
void step_check_ranges(Steps *steps);
void step_room(Steps *steps);
/* Powers down first. The module is left initialised and cleared, with its display off. */
void step_power_up(Steps *steps, Setup setup);
void step_power_down(Steps *steps);
/* Keeps the fixture from taking the host for silent. Fails if it has powered down. */
void step_keep_alive(Steps *steps);
void step_display(Steps *steps, bool on);
void step_draw(Steps *steps, Picture picture);
/* As MSG_LINES. */
void step_lines(Steps *steps, bool rows, int32_t first, int32_t step);
void step_photo(Steps *steps, Photo *photo);

double step_amps(Steps *steps, WireRail rail);
double step_long_amps(Steps *steps, WireRail rail);
double step_volts(Steps *steps, WireRail rail);
/* By how much the current falls short of its peak at its lowest, as a share of that peak. */
double step_ripple(Steps *steps, WireRail rail);
void step_light(Steps *steps, double counts[3]);

/* Powers up, and switches the display on with every pixel lit. */
void steps_light_up(Steps *steps, Setup setup);
/* Judges a reading by the present mode's limits, and keeps it if that mode names it. A reading that
 * is nearer to its limit than the ranges and supplies can be trusted ends the test with no verdict.
 */
void steps_record(Steps *steps, Measure measure, double value);

#endif

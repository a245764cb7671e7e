/* The steps that a unit's test is made of.
 *
 * No step returns an error. The first failure is kept in Steps.failure. Every later step then does
 * nothing, and its readings are NAN, so a caller can run a whole sequence and check once.
 *
 * Each step adds the shortest time that it could take to the unit's floor_ms. That is the sum of
 * the datasheet's waits, the bytes at the bus's fastest legal rate, and the conversion times. */
#ifndef STATION_UNIT_STEPS_H
#define STATION_UNIT_STEPS_H

#include "patterns/pictures.h"
#include "station/unit/rig.h"

#define STEPS_SUPPLY_OFF                                                                           \
    N_("a supply does not hold its setting at the lit module; check the fixture's relays, "        \
       "whether the module flickers, and whether the part file sets it too near its absolute "     \
       "maximum")

/* The state of one test. The caller frees `failure` at the end. */
typedef struct {
    Rig *rig;
    Unit *unit;
    SupplyMode mode; /* The caller sets it. steps_record() uses the limits of this mode. */
    Setup setup;     /* The setup of the latest power-up. */
    bool powered;
    bool halted;   /* The failure came from steps_halt(), and not from a device. */
    bool lit;      /* The display is on. */
    bool stopping; /* The display was switched off, and no current has been read since. */
    bool controller_checked;
    double range_off_share;  /* The error of the fixture's worst range, or 0 if all are good. */
    double supply_off_share; /* The error of the worst supply in this mode, or 0 if all hold. */
    uint32_t start_ms;       /* The fixture's clock when the test started. */
    GError *failure;
    Outcome outcome; /* steps_finish() sets it to the outcome behind the failure, or OUTCOME_OK. */
} Steps;

/* Returns the fixture's settings for a part in one supply mode, on one bus. */
Setup steps_setup(const Part *part, SupplyMode mode, WireBus bus);

/* Starts a test. It opens the rig if that is closed, and clears the fixture's latched fault. The
 * rig and the unit must outlive the result. */
Steps steps_start(Rig *rig, Unit *unit);

/* Ends a test. It powers down, even after a failure, and sets the unit's fixture_ms. On the bench,
 * a complaint of the referee replaces any other failure. If the serial line or the camera failed,
 * it closes the rig, so that the next test opens it again. */
void steps_finish(Steps *steps);

/* Fails the test for a cause that is no device's error, such as an open lid. It does nothing if
 * `cause` is NULL, or if the test has failed already. */
void steps_halt(Steps *steps, const char *cause);

/* Has the unpowered fixture check its current ranges, and sets `range_off_share`. */
void step_check_ranges(Steps *steps);

/* Stores the room's temperature and humidity in the unit, and whether they are out of range. */
void step_room(Steps *steps);

/* Powers down, and then powers up with that setup. The module is left initialised and cleared, with
 * its display off. A real fixture is never powered for a part whose limits are placeholders: that
 * halts the test. */
void step_power_up(Steps *steps, Setup setup);

/* Powers the module down. It is harmless if the power is off. */
void step_power_down(Steps *steps);

/* Sends a request, so that the fixture does not power down for lack of one. It fails the test if
 * the fixture has powered down already. */
void step_keep_alive(Steps *steps);

/* Switches the display off, or switches it on and waits until it is lit. */
void step_display(Steps *steps, bool on);

/* Draws a test picture. */
void step_draw(Steps *steps, Picture picture);

/* Lights the row `first` if `rows` is set, and otherwise the column `first`. Unless `step` is 0, it
 * also lights every `step`th one after that. */
void step_lines(Steps *steps, bool rows, int32_t first, int32_t step);

/* Has the fixture probe the controller's RAM, which overwrites a part of the picture. Returns false
 * if there is no result. That is no failure of the test if the firmware is too old to probe. */
bool step_probe_controller(Steps *steps, RamProbe *probe);

/* Takes a photograph with the rig's camera. The caller clears `photo`, which is left untouched if
 * the test has failed before. */
void step_photo(Steps *steps, Photo *photo);

/* Returns a rail's current in A, corrected by the fixture's calibration. */
double step_amps(Steps *steps, WireRail rail);

/* Returns a rail's current in A, averaged for longer and not calibrated. Use it to compare currents
 * with each other. */
double step_long_amps(Steps *steps, WireRail rail);

/* Returns a rail's voltage at the module. VCC is corrected by the fixture's calibration. */
double step_volts(Steps *steps, WireRail rail);

/* Returns how far a rail's current dips below its peak, as a share of that peak. */
double step_ripple(Steps *steps, WireRail rail);

/* Reads the light sensor's three channels into `counts`. */
void step_light(Steps *steps, double counts[3]);

/* Powers up, and switches the display on with every pixel lit. */
void steps_light_up(Steps *steps, Setup setup);

/* Stores a reading in the unit, if the present mode names that measurement. It adds a defect for a
 * reading outside its limits, and an observation for one within a guard band. If the fixture's
 * ranges or supplies are too far off to tell on which side of a limit the reading lies, it halts
 * the test instead. */
void steps_record(Steps *steps, Measure measure, double value);

#endif

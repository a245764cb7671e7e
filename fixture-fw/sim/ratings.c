#include "fixture-fw/sim/ratings.h"

#include "fixture-fw/core/board.h"
#include "fixture-fw/sim/module/module.h"
#include "fixture-fw/sim/module/pins.h"
#include "fixture-fw/sim/referee.h"

/* The fixture must cut an over-current within this time. */
#define MAX_OVERLOAD_NS 2000000
/* A current counts as too high from this multiple of the trip, which allows for the monitor. */
#define TRIP_TOLERANCE 1.02
/* A rail below this voltage counts as discharged. */
#define DISCHARGED_V 0.2
/* The datasheets allow an input this far above VDD. */
#define PIN_MARGIN_V 0.3
/* VBAT or VCC counts as charged from this far above VDD. */
#define CHARGED_MARGIN_V 0.5

#define VDD_SWITCH SWITCH_OUTPUT(WIRE_VDD)
#define VBAT_SWITCH SWITCH_OUTPUT(WIRE_VBAT)
#define VCC_SWITCH SWITCH_OUTPUT(WIRE_VCC)
#define PANEL_SWITCHES (VBAT_SWITCH | VCC_SWITCH)

/* Returns NULL for a rack's socket that has never held a module. */
static const ControllerModel *datasheet(void)
{
    return module_controller()->identity.sold_as;
}

static void require_wait(uint64_t waited_ns, MinimumTime wait)
{
    referee_require(waited_ns >= wait.ns, wait.complaint);
}

static bool is_live(const Circuit *circuit)
{
    const double *volts = circuit->node_v;
    return MAX(volts[WIRE_VDD], MAX(volts[WIRE_VBAT], volts[WIRE_VCC])) > DISCHARGED_V;
}

void ratings_check_seating(const Circuit *circuit)
{
    referee_require(!is_live(circuit), "a module put into a live socket");
}

static const Figures *supply_of(WireRail rail)
{
    const Part *part = module_specimen()->part;
    if (rail == WIRE_VDD)
        return &part->vdd;
    return &part->modes[rail == WIRE_VBAT ? MODE_PUMP : MODE_EXTERNAL].supply;
}

static void check_absolute_maxima(const Circuit *circuit)
{
    for (int rail = 0; rail < WIRE_RAILS; rail++) {
        if (!(circuit->switches & SWITCH_OUTPUT(rail)))
            continue;
        const double max_v = MIN(supply_of(rail)->absolute, datasheet()->absolute_max_v[rail]);
        referee_require(circuit->instruments->source_v[rail] <= max_v,
                        "a supply above its absolute maximum");
    }
}

static void check_pump(Ratings *ratings, const Circuit *circuit, uint64_t step_start_ns)
{
    const Controller *chip = module_controller();
    /* The firmware cannot know how to switch the pump of a substitute. */
    if (!chip->pump || controller_is_substitute(chip))
        return;
    referee_require(!chip->on || !(circuit->switches & VCC_SWITCH),
                    "the charge pump on with external VCC");
    if (module_logic_on())
        ratings->pump_stopped_ns = step_start_ns + datasheet()->power.pump_off_to_vbat_off.ns;
}

static void check_socket(Ratings *ratings, const Circuit *circuit)
{
    const double *volts = circuit->node_v;
    const bool occupied = !module_has(FAULT_EMPTY);
    ratings->live = is_live(circuit);
    ratings->panel_charged =
        occupied && MAX(volts[WIRE_VBAT], volts[WIRE_VCC]) > volts[WIRE_VDD] + CHARGED_MARGIN_V;
    referee_require(!occupied || circuit->pin_v <= volts[WIRE_VDD] + PIN_MARGIN_V,
                    "a pin above VDD");
}

static bool is_overloaded(const Circuit *circuit)
{
    for (int rail = 0; rail < WIRE_RAILS; rail++) {
        if (circuit->amps[rail] > TRIP_TOLERANCE * supply_of(rail)->trip)
            return true;
    }
    return false;
}

static void check_overload(Ratings *ratings, const Circuit *circuit, uint64_t now_ns,
                           uint32_t step_ns)
{
    if (!is_overloaded(circuit)) {
        ratings->overload_ns = 0;
        return;
    }
    ratings->cut_due_ns = now_ns + MAX_OVERLOAD_NS;
    ratings->overload_ns += step_ns;
    referee_require(ratings->overload_ns <= MAX_OVERLOAD_NS, "an over-current for more than 2 ms");
}

void ratings_check_step(Ratings *ratings, const Circuit *circuit, uint64_t now_ns, uint32_t step_ns)
{
    check_absolute_maxima(circuit);
    check_pump(ratings, circuit, now_ns - step_ns);
    check_socket(ratings, circuit);
    check_overload(ratings, circuit, now_ns, step_ns);
    if (module_controller()->on && (circuit->switches & PANEL_SWITCHES))
        require_wait(now_ns - ratings->panel_rose_ns, datasheet()->power.panel_to_display_on);
}

static void check_switching_on(const Ratings *ratings, uint8_t before, uint8_t after)
{
    const uint8_t closed = after & ~before;
    if (!(after & VDD_SWITCH)) {
        referee_require(!(after & PANEL_SWITCHES), "VCC or VBAT on without the logic supply");
        referee_require(!(after & SWITCH_LINES), "signals driven without the logic supply");
    }
    if ((closed & VCC_SWITCH) && module_logic_on())
        referee_require(pins_were_reset(), "VCC on before the reset pulse");
    if (closed & VDD_SWITCH)
        referee_require(!ratings->live, "VDD switched on into a live socket");
}

static void check_switching_off(const Ratings *ratings, uint8_t opened, uint64_t now_ns)
{
    const PowerRules *rules = &datasheet()->power;
    if (opened & PANEL_SWITCHES)
        referee_require(!module_controller()->on, "panel supply off before display off");
    if ((opened & VBAT_SWITCH) && rules->pump_off_to_vbat_off.ns > 0)
        referee_require(now_ns >= ratings->pump_stopped_ns, rules->pump_off_to_vbat_off.complaint);
    if (!(opened & VDD_SWITCH))
        return;
    if (ratings->panel_fell_ns > 0)
        require_wait(now_ns - ratings->panel_fell_ns, rules->panel_off_to_logic_off);
    referee_require(!ratings->panel_charged, "VDD off while VCC or VBAT is still charged");
}

void ratings_check_switching(Ratings *ratings, uint8_t before, uint8_t after, uint64_t now_ns)
{
    const uint8_t opened = before & ~after;
    if ((opened & (VDD_SWITCH | PANEL_SWITCHES)) && now_ns < ratings->cut_due_ns)
        ratings->overloaded = true;
    if (after & ~before & PANEL_SWITCHES)
        ratings->panel_rose_ns = now_ns;
    if (before & PANEL_SWITCHES)
        ratings->panel_fell_ns = now_ns;
    check_switching_on(ratings, before, after);
    /* Cutting an over-current matters more than the order of going down. A reset of the processor
     * breaks that order too, and no firmware can prevent that. */
    if (datasheet() && !ratings->overloaded && !ratings->resetting)
        check_switching_off(ratings, opened, now_ns);
    if (opened & VDD_SWITCH)
        ratings->overloaded = false;
}

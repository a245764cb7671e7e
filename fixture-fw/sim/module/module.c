#include "fixture-fw/sim/module/module.h"

#include "fixture-fw/core/board.h"
#include "fixture-fw/sim/module/pins.h"
#include "fixture-fw/sim/module/tail_lines.h"
#include "fixture-fw/sim/module/wiring.h"

#include <math.h>
#include <string.h>

#define SCANNING_SHARE 0.05 /* A black picture takes this share of the full load. */
#define WARMING_SHARE 0.004 /* The load rises by this share as the lit panel warms up. */
#define WARMING_S 5.0       /* Half of that rise takes this long. */
#define STOP_NS 100000000   /* The controller is asleep this long after display off. */
#define PUMP_MIN_V 2.5      /* Without its supply, the pump runs until VBAT falls below this. */
#define D2_PIN 0x04
/* A flickering module is at full drive for this long, and then as long at half. */
#define FLICKER_NS 70000000

/* The current and the mean light of one row. Both are 1 for a healthy row that is fully lit. */
typedef struct {
    uint32_t changes; /* The controller's count when these were calculated. */
    double current, light;
} Row;

static struct Module {
    uint64_t now_ns, before_ns; /* The times of this step and of the one before it. */
    uint64_t dark_ns;           /* The last time at which the panel had no supply. */
    uint64_t asleep_ns;         /* The time at which the controller will have stopped. */
    double volts[WIRE_RAILS];
    double inputs_a; /* The current that the switching of its inputs took in the last step. */
    Wiring wiring;
    Row rows[PART_MAX_HEIGHT];
    Controller controller;
    Specimen specimen;
    WireRail scanning_rail; /* The rail that fed the panel when it was last on. */
    uint32_t seed, ram_seed;
    bool logic_on, pumping, panel_fed;
} modules[RACK_SOCKETS], *module = modules;

void module_select_socket(uint8_t socket)
{
    module = &modules[socket];
    pins_select_socket(socket);
}

void module_replace_faults(const char *const *faults, uint32_t seed)
{
    g_autoptr(GRand) generator = g_rand_new_with_seed(seed);
    specimen_make(&module->specimen, module->specimen.part, faults, generator, NULL);
    module->controller.changes++;
    if (module_has(FAULT_BLANK))
        module->controller.on = false;
}

static RamFaults ram_faults_of(const TailFaults *faults, const Wiring *wiring)
{
    return (RamFaults){.has_stuck_bit = faults->has_stuck_bit,
                       .stuck_high = faults->stuck_high,
                       .stuck_row = faults->stuck_row,
                       .stuck_segment = wiring->seg[faults->stuck_col],
                       .dead_line_bits = faults->dead_line_bits,
                       .dead_column_bits = faults->dead_column_bits};
}

bool module_load(const Part *part, const char *const *faults, uint32_t seed, GError **error)
{
    g_autoptr(GRand) generator = g_rand_new_with_seed(seed);
    memset(module, 0, sizeof *module);
    const bool made = specimen_make(&module->specimen, part, faults, generator, error);
    const Specimen *specimen = &module->specimen;
    const ControllerModel *sold_as = wiring_model_of(part);
    if (!made)
        module->specimen.has[FAULT_EMPTY] = true;
    module->seed = module->ram_seed = seed;
    module->wiring = wiring_of(part);
    controller_init(
        &module->controller,
        (ControllerIdentity){.actual = specimen->substitute ? specimen->substitute : sold_as,
                             .sold_as = sold_as,
                             .i2c_read = specimen->i2c_read,
                             .ram_faults = ram_faults_of(&specimen->tail, &module->wiring),
                             .wraps_to_page_start = specimen->has[FAULT_WRAP_TO_START]});
    return made;
}

void module_reseat(void)
{
    module->specimen.has[FAULT_EMPTY] = module->specimen.has[FAULT_LOOSE_CABLE] =
        module->specimen.has[FAULT_OPEN_DATA] = false;
    module->specimen.tail.loose = 0;
}

const Specimen *module_specimen(void)
{
    return &module->specimen;
}

bool module_has(Fault fault)
{
    return module->specimen.has[fault];
}

const Controller *module_controller(void)
{
    return &module->controller;
}

static void connect_tail(void)
{
    TailFaults faults = module->specimen.tail;
    if (module_has(FAULT_OPEN_DATA)) {
        faults.loose |= PIN_SET(TAIL_D0) | PIN_SET(TAIL_D1);
        faults.floating = FLOATS_HIGH;
    }
    module->controller.identity.hears_garbage = tail_lines_power_on(&faults, module->seed);
}

static void power_on(void)
{
    /* The RAM starts with random contents. */
    uint8_t *levels = (uint8_t *)module->controller.ram;
    for (size_t i = 0; i < sizeof module->controller.ram; i++) {
        const uint32_t random = module->ram_seed = module->ram_seed * 1664525 + 1013904223;
        levels[i] = module->controller.model->grey ? random >> 28 : (random >> 31) * 15;
    }
    connect_tail();
    pins_power_on(&module->controller, module->specimen.part->i2c_address, module->now_ns);
    /* A tail that has only I2C has one SDA pin. The other tails have D1 and D2 as separate pins. */
    pins_set_sda_out(module->specimen.part->buses == 1U << WIRE_I2C ? PIN_SDA : D2_PIN);
    module->asleep_ns = 0;
}

static bool pump_runs(const bool fed[WIRE_RAILS])
{
    if (!module->controller.on || !module->controller.pump || fed[WIRE_VCC])
        return false;
    return fed[WIRE_VBAT] || module->volts[WIRE_VBAT] >= PUMP_MIN_V;
}

static WireRail panel_rail(void)
{
    return module->pumping ? WIRE_VBAT : WIRE_VCC;
}

void module_supply(uint64_t now_ns, const double volts[WIRE_RAILS], const bool fed[WIRE_RAILS])
{
    Controller *chip = &module->controller;
    const bool logic_on = !module_has(FAULT_EMPTY) && volts[WIRE_VDD] >= MODULE_LOGIC_ON_V;
    module->before_ns = module->now_ns ? module->now_ns : now_ns;
    module->now_ns = now_ns;
    memcpy(module->volts, volts, sizeof module->volts);
    module->inputs_a = tail_lines_take_switched_farads() * volts[WIRE_VDD] /
                       (1e-9 * (double)MAX(1, now_ns - module->before_ns));
    if (logic_on && !module->logic_on)
        power_on();
    module->logic_on = logic_on;
    if (!logic_on)
        chip->on = false;
    /* Some faults of the glass depend on the supply, so the rows must be calculated again. */
    if (pump_runs(fed) != module->pumping)
        chip->changes++;
    module->pumping = pump_runs(fed);
    module->panel_fed = module->pumping || (chip->on && volts[WIRE_VCC] > volts[WIRE_VDD]);
    if (chip->on) {
        module->scanning_rail = panel_rail();
        module->asleep_ns = now_ns + STOP_NS;
    }
    if (!module->panel_fed)
        module->dark_ns = now_ns;
}

void module_skip_to(uint64_t now_ns)
{
    module->before_ns = module->now_ns = now_ns;
}

double module_vcc_v(void)
{
    return module->volts[WIRE_VCC];
}

bool module_logic_on(void)
{
    return module->logic_on;
}

bool module_pumping(void)
{
    return module->pumping;
}

static void read_signal(const void *user G_GNUC_UNUSED, int32_t row, float *duties)
{
    wiring_read(&module->wiring, &module->controller, row, duties);
}

/* Returns the segments' current as a share of what the initialisation gives. */
static double contrast_share(void)
{
    const double rated = module->wiring.drive[module->pumping ? MODE_PUMP : MODE_EXTERNAL];
    return rated > 0 ? controller_drive(&module->controller) / rated : 0;
}

Signal module_signal(void)
{
    return (Signal){
        .read = read_signal, .dimming = (float)(1 - contrast_share()), .pumping = module->pumping};
}

/* Returns a rail's voltage as a share of the one at which its currents are specified. */
static double supply_share(WireRail rail, bool asleep)
{
    const Part *part = module->specimen.part;
    double rated_v = part->modes[rail == WIRE_VBAT ? MODE_PUMP : MODE_EXTERNAL].supply.set;
    if (rail == WIRE_VDD)
        rated_v = asleep && part->sleep_vdd_v > 0 ? part->sleep_vdd_v : part->vdd.set;
    return rated_v > 0 ? module->volts[rail] / rated_v : 0;
}

/* Returns the factor by which the present supply changes the panel's current. It is 1 at a VCC of
 * `rated_v`. The reference current follows VCC, less a drop in the chip. No datasheet says how the
 * pump's load follows VBAT, so it is taken as proportional. */
static double supply_factor(double rated_v)
{
    const double drop_v = module->controller.model->iref_drop_v;
    if (module->pumping)
        return supply_share(WIRE_VBAT, false);
    return rated_v > drop_v ? fmax(0, module->volts[WIRE_VCC] - drop_v) / (rated_v - drop_v) : 0;
}

/* Returns the segments' current as a share of what the initialisation gives at the rated supply. */
static double drive_setting(void)
{
    const bool dip = module_has(FAULT_FLICKER) && module->now_ns / FLICKER_NS % 2;
    return module->panel_fed ? contrast_share() * (dip ? 0.5 : 1) : 0;
}

static double drive(double rated_v)
{
    return drive_setting() * supply_factor(rated_v);
}

static const Row *row_at(uint64_t turn)
{
    const Part *part = module->specimen.part;
    const int32_t index = (int32_t)(turn % part->height);
    Row *row = &module->rows[index];
    if (row->changes != module->controller.changes) {
        float light[PART_MAX_WIDTH];
        *row = (Row){.changes = module->controller.changes,
                     .current = glass_row(&module->specimen, module_signal(), index, light)};
        for (int32_t col = 0; col < part->width; col++)
            row->light += light[col] / (double)part->width;
    }
    return row;
}

/* Returns the mean of the rows that were scanned since the last step. Taking only the row of one
 * instant would cause a beat between the scan and the steps. */
static Row mean_of_scanned_rows(void)
{
    const Part *part = module->specimen.part;
    const double rows_per_ns = 1e-9 * part->scan_hz * part->height;
    /* The rows count from the start of the frame, because after months a double cannot hold the
     * whole time to a nanosecond. */
    const double from = fmod((double)module->before_ns * rows_per_ns, part->height);
    const double to = from + (double)(module->now_ns - module->before_ns + 1) * rows_per_ns;
    Row mean = {0};
    for (uint64_t turn = (uint64_t)from; (double)turn < to; turn++) {
        const double share = (MIN(to, (double)turn + 1) - MAX(from, (double)turn)) / (to - from);
        mean.current += share * row_at(turn)->current;
        mean.light += share * row_at(turn)->light;
    }
    return mean;
}

static double panel_load_a(double full_a)
{
    const double lit_s = (double)(module->now_ns - module->dark_ns) * 1e-9;
    const double pixels = mean_of_scanned_rows().current * drive_setting();
    return full_a * supply_factor(module->specimen.part->modes[MODE_EXTERNAL].supply.set) *
           (SCANNING_SHARE + (1 - SCANNING_SHARE) * pixels) *
           (1 + WARMING_SHARE * lit_s / (lit_s + WARMING_S));
}

static double steady_load_a(WireRail rail)
{
    static const Measure running[WIRE_RAILS] = {
        [WIRE_VDD] = MEASURE_IDD, [WIRE_VBAT] = MEASURE_IBAT, [WIRE_VCC] = MEASURE_ICC};
    static const Measure asleep[WIRE_RAILS] = {[WIRE_VDD] = MEASURE_IDD_SLEEP,
                                               [WIRE_VBAT] = MEASURE_IBAT_SLEEP,
                                               [WIRE_VCC] = MEASURE_ICC_SLEEP};
    const double *truth = module->specimen.truth;
    const bool awake =
        module->logic_on && (module->controller.on || module->now_ns < module->asleep_ns);
    if (module_has(FAULT_EMPTY))
        return 0;
    if (rail == WIRE_VDD && awake)
        return truth[MEASURE_IDD] * supply_share(rail, false);
    if (module->panel_fed && rail == panel_rail())
        return panel_load_a(truth[running[rail]]);
    /* A chip that was told to switch off scans a black picture until it has stopped. */
    const bool stopping = awake && !module->controller.on && module->scanning_rail == rail;
    return (stopping ? SCANNING_SHARE * truth[running[rail]] : truth[asleep[rail]]) *
           supply_share(rail, true);
}

double module_load_a(WireRail rail)
{
    return steady_load_a(rail) + (rail == WIRE_VDD ? module->inputs_a : 0);
}

double module_brightness(void)
{
    return drive(module->specimen.part->modes[MODE_EXTERNAL].supply.set);
}

double module_new_luminance(void)
{
    const Part *part = module->specimen.part;
    const double rated_v =
        part->luminance_vcc_v > 0 ? part->luminance_vcc_v : part->modes[MODE_EXTERNAL].supply.set;
    return (module->pumping ? module->specimen.pump_luminance
                            : module->specimen.truth[MEASURE_LUMINANCE]) *
           drive(rated_v);
}

void module_set_retained_luminance(double left)
{
    module->specimen.retained_luminance = left;
}

void module_light(double xyz[3])
{
    const double x = module->specimen.truth[MEASURE_CIE_X];
    /* An injected y of 0 must not cause a division by zero. */
    const double y = fmax(0.01, module->specimen.truth[MEASURE_CIE_Y]);
    xyz[1] =
        module_new_luminance() * module->specimen.retained_luminance * mean_of_scanned_rows().light;
    xyz[0] = xyz[1] * x / y;
    xyz[2] = xyz[1] * fmax(0, 1 - x - y) / y;
}

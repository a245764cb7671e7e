#include "fixture-fw/sim/module/module.h"

#include "fixture-fw/sim/module/pins.h"
#include "fixture-fw/sim/module/wiring.h"

#include <math.h>
#include <string.h>

#define SCANNING_SHARE 0.05 /* of the full load, which a black picture takes too */
#define WARMING_SHARE 0.004 /* by which the load drifts once it is lit */
#define WARMING_S 5.0
#define FLICKER_NS 70000000 /* at full drive, and then as long at half */

typedef struct {
    uint32_t changes; /* the controller's, when this was worked out */
    double current, light;
} Row;

static struct Module {
    Specimen specimen;
    Controller controller;
    Wiring wiring;
    uint64_t now_ns, before_ns, dark_ns;
    double vcc_v;
    uint32_t seed;
    bool logic_on, pumping, panel_fed;
    Row rows[PART_MAX_HEIGHT];
} modules[RACK_SOCKETS], *m = modules;

void module_choose(uint8_t socket)
{
    m = &modules[socket];
    pins_choose(socket);
}

void module_alter(const char *const *faults, uint32_t seed)
{
    g_autoptr(GRand) chance = g_rand_new_with_seed(seed);
    specimen_make(&m->specimen, m->specimen.part, faults, chance, NULL);
    m->controller.changes++;
    m->controller.on &= !module_has(FAULT_BLANK);
}

bool module_load(const Part *part, const char *const *faults, uint32_t seed, GError **error)
{
    g_autoptr(GRand) chance = g_rand_new_with_seed(seed);
    memset(m, 0, sizeof *m);
    const bool made = specimen_make(&m->specimen, part, faults, chance, error);
    m->specimen.has[FAULT_EMPTY] |= !made;
    m->seed = seed;
    m->wiring = wiring_of(part);
    m->controller.grey = part->controller == WIRE_SP8110;
    m->controller.sh1106 = m->specimen.has[FAULT_SH1106];
    return made;
}

void module_reseat(void)
{
    m->specimen.has[FAULT_EMPTY] = m->specimen.has[FAULT_LOOSE_CABLE] =
        m->specimen.has[FAULT_OPEN_DATA] = false;
}

const Specimen *module_specimen(void)
{
    return &m->specimen;
}

bool module_has(Fault fault)
{
    return m->specimen.has[fault];
}

const Controller *module_controller(void)
{
    return &m->controller;
}

/* RAM wakes up holding noise. */
static void wake(void)
{
    uint8_t *levels = (uint8_t *)m->controller.ram;
    for (size_t i = 0; i < sizeof m->controller.ram; i++) {
        m->seed = m->seed * 1664525 + 1013904223;
        levels[i] = m->controller.grey ? m->seed >> 28 : (m->seed >> 31) * 15;
    }
    pins_power_on(&m->controller, m->specimen.part->i2c_address, m->now_ns);
}

void module_supply(uint64_t now_ns, const double volts[WIRE_RAILS], const bool fed[WIRE_RAILS])
{
    const bool logic_on =
        !module_has(FAULT_EMPTY) && fed[WIRE_VDD] && volts[WIRE_VDD] >= MODULE_LOGIC_ON_V;
    m->before_ns = m->now_ns ? m->now_ns : now_ns;
    m->now_ns = now_ns;
    if (logic_on && !m->logic_on)
        wake();
    m->logic_on = logic_on;
    m->controller.on &= logic_on;
    m->pumping = m->controller.on && m->controller.pump && fed[WIRE_VBAT] && !fed[WIRE_VCC];
    m->panel_fed = m->pumping || (m->controller.on && fed[WIRE_VCC]);
    m->vcc_v = volts[WIRE_VCC];
    m->dark_ns = m->panel_fed ? m->dark_ns : now_ns;
}

void module_skip_to(uint64_t now_ns)
{
    m->before_ns = m->now_ns = now_ns;
}

double module_vcc_v(void)
{
    return m->vcc_v;
}

bool module_logic_on(void)
{
    return m->logic_on;
}

bool module_pumping(void)
{
    return m->pumping;
}

static void read_signal(const void *user G_GNUC_UNUSED, int32_t row, float *duties)
{
    wiring_read(&m->wiring, &m->controller, row, duties);
}

Signal module_signal(void)
{
    return (Signal){read_signal, NULL};
}

/* The reference current follows VCC, less a drop in the chip. `rated_v` is where the truth holds.
 */
static double drive(double rated_v)
{
    const double drop_v = m->controller.grey ? 6 : 2.5;
    const double by_vcc = m->pumping ? 1 : fmax(0, m->vcc_v - drop_v) / (rated_v - drop_v);
    const bool dip = module_has(FAULT_FLICKER) && m->now_ns / FLICKER_NS % 2;
    /* Near its rating the truth holds as given, whatever the shunts drop. */
    return !m->panel_fed ? 0
                         : controller_drive(&m->controller) /
                               m->wiring.drive[m->pumping ? MODE_PUMP : MODE_EXTERNAL] *
                               (fabs(m->vcc_v - rated_v) < 0.25 ? 1 : by_vcc) * (dip ? 0.5 : 1);
}

static const Row *row_at(uint64_t turn)
{
    const Part *part = m->specimen.part;
    const int32_t index = (int32_t)(turn % part->height);
    Row *row = &m->rows[index];
    if (row->changes != m->controller.changes) {
        float light[PART_MAX_WIDTH];
        *row =
            (Row){m->controller.changes, glass_row(&m->specimen, module_signal(), index, light), 0};
        for (int32_t col = 0; col < part->width; col++)
            row->light += light[col] / (double)part->width;
    }
    return row;
}

/* The mean of the rows scanned since the last step. One instant's row would beat with the steps. */
static Row scanned(void)
{
    const double rows_a_ns = 1e-9 * m->specimen.part->scan_hz * m->specimen.part->height;
    /* Counted from the frame's start: after months, a double loses a nanosecond of the whole time.
     */
    const double from = fmod((double)m->before_ns * rows_a_ns, m->specimen.part->height),
                 to = from + (double)(m->now_ns - m->before_ns + 1) * rows_a_ns;
    Row mean = {0};
    for (uint64_t turn = (uint64_t)from; (double)turn < to; turn++) {
        const double share = (MIN(to, (double)turn + 1) - MAX(from, (double)turn)) / (to - from);
        mean.current += share * row_at(turn)->current;
        mean.light += share * row_at(turn)->light;
    }
    return mean;
}

double module_load_a(WireRail rail)
{
    const double *truth = m->specimen.truth;
    if (module_has(FAULT_EMPTY))
        return 0;
    if (rail == WIRE_VDD)
        return truth[m->controller.on ? MEASURE_IDD : MEASURE_IDD_SLEEP];
    if (!m->panel_fed || m->pumping != (rail == WIRE_VBAT))
        return truth[rail == WIRE_VBAT ? MEASURE_IBAT_SLEEP : MEASURE_ICC_SLEEP];
    const double lit_s = (double)(m->now_ns - m->dark_ns) * 1e-9;
    const double pixels =
        scanned().current * drive(m->specimen.part->modes[MODE_EXTERNAL].supply.set);
    return truth[rail == WIRE_VBAT ? MEASURE_IBAT : MEASURE_ICC] *
           (SCANNING_SHARE + (1 - SCANNING_SHARE) * pixels) *
           (1 + WARMING_SHARE * lit_s / (lit_s + WARMING_S));
}

double module_brightness(void)
{
    return drive(m->specimen.part->modes[MODE_EXTERNAL].supply.set);
}

double module_new_luminance(void)
{
    const Part *part = m->specimen.part;
    const double rated_v =
        part->luminance_vcc_v > 0 ? part->luminance_vcc_v : part->modes[MODE_EXTERNAL].supply.set;
    return (m->pumping ? m->specimen.pump_luminance : m->specimen.truth[MEASURE_LUMINANCE]) *
           drive(rated_v);
}

void module_wear(double left)
{
    m->specimen.light_left = left;
}

void module_light(double xyz[3])
{
    const double *truth = m->specimen.truth, x = truth[MEASURE_CIE_X],
                 y = fmax(0.01, truth[MEASURE_CIE_Y]);
    xyz[1] = module_new_luminance() * m->specimen.light_left * scanned().light;
    xyz[0] = xyz[1] * x / y;
    xyz[2] = xyz[1] * fmax(0, 1 - x - y) / y;
}

#include "config/src/part_check.h"

#include "config/src/init.h"

#include <math.h>

/* A trip must lie this far above a current's limit. Otherwise a module within its limits could
 * trip the supply, and the supplier would be blamed. */
#define TRIP_MARGIN 1.1
/* The fixture probes the socket at this voltage, so no supply can be lower. */
#define MIN_SUPPLY_V 1.5
/* The analysis of photographs needs at least this much glass, and this frame rate. */
#define MIN_WIDTH 32
#define MIN_HEIGHT 16
#define MIN_SCAN_HZ 20
/* With lower thresholds, the first and the last would find almost nothing, and the second would
 * take noise for stuck pixels. */
#define MIN_DARKER_SHARE 0.1
#define MIN_STUCK_SHARE 0.05
#define MIN_UNIFORM_SHARE 0.1
#define MIN_BRIGHTER_SHARE 1.05
#define MIN_DEVIATION_SHARE 0.02

const char *part_supply_key(SupplyMode mode)
{
    return mode == MODE_PUMP ? "vbat" : "vcc";
}

static int line_of(const PartFile *file, const char *section, const char *key)
{
    g_autofree char *name = g_strjoin(" ", section, key, NULL);
    return GPOINTER_TO_INT(g_hash_table_lookup(file->lines, name));
}

/* Sets the error for a key, and returns false. The error names the key's line, or the line of its
 * section if the key is absent. */
G_GNUC_PRINTF(5, 6)
static bool refuse(const PartFile *file, GError **error, const char *section, const char *key,
                   const char *format, ...)
{
    const int line = MAX(line_of(file, section, key), line_of(file, section, ""));
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *cause = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    return input_error(error, "%d: '%s' in [%s] %s", MAX(line, 1), key, section, cause);
}

bool part_require(const PartFile *file, const char *section, const char *key, GError **error)
{
    return line_of(file, section, key) > 0 || refuse(file, error, section, key, "is missing");
}

static bool check_glass(const PartFile *file, GError **error)
{
    const Part *part = file->part;
    if (part->width < MIN_WIDTH ||
        !controller_fits_width(part_controller(part), part->first_column, part->width))
        return refuse(file, error, "glass", "width", "does not fit the controller, or is below %d",
                      MIN_WIDTH);
    if (part->height < MIN_HEIGHT || part->height % PAGE_ROWS != 0)
        return refuse(file, error, "glass", "height", "must be a multiple of %d from %d", PAGE_ROWS,
                      MIN_HEIGHT);
    if (part->pixel_x_m <= 0 || part->pixel_x_m > part->pitch_x_m)
        return refuse(file, error, "glass", "pixel_x", "must be above 0 and within pitch_x");
    if (part->pixel_y_m <= 0 || part->pixel_y_m > part->pitch_y_m)
        return refuse(file, error, "glass", "pixel_y", "must be above 0 and within pitch_y");
    if (part->zone_rows % PAGE_ROWS != 0 || part->zone_rows >= part->height)
        return refuse(file, error, "glass", "zone_rows",
                      "must be a multiple of %d below the height", PAGE_ROWS);
    if (part->zone_gap > 0 && part->zone_rows == 0)
        return refuse(file, error, "glass", "zone_gap", "needs zone_rows");
    if (part->scan_hz < MIN_SCAN_HZ)
        return refuse(file, error, "glass", "scan_rate", "must be %d Hz or more", MIN_SCAN_HZ);
    return true;
}

/* A file that names a table may leave its scheme at the default, which is single. */
static bool scheme_agrees_with_table(const Part *part)
{
    if (part->plan_table)
        return part->scheme == SCHEME_SINGLE || part->scheme == SCHEME_TABLE;
    return part->scheme != SCHEME_TABLE;
}

static bool check_sampling(const PartFile *file, GError **error)
{
    const Part *part = file->part;
    const char *const not_an_aql = "is not an AQL of the standard, such as 0.40, 0.65 or 1.0";
    if (aql_index(part->aql[CLASS_MAJOR]) < 0)
        return refuse(file, error, "sampling", "major_aql", "%s", not_an_aql);
    if (aql_index(part->aql[CLASS_MINOR]) < 0)
        return refuse(file, error, "sampling", "minor_aql", "%s", not_an_aql);
    if (part->scheme == SCHEME_DOUBLE && part->standard != STANDARD_105E)
        return refuse(file, error, "sampling", "scheme", "can be double only under mil-std-105e");
    if (!scheme_agrees_with_table(part))
        return refuse(file, error, "sampling", "scheme",
                      "is table when, and only when, a table is named");
    return true;
}

static bool check_packing(const PartFile *file, GError **error)
{
    const Packing *packing = &file->part->packing;
    if (packing->tray_rows < 1)
        return refuse(file, error, "packing", "tray_rows", "must be 1 or more");
    if (packing->tray_columns < 1)
        return refuse(file, error, "packing", "tray_columns", "must be 1 or more");
    if (packing->box_trays < 1)
        return refuse(file, error, "packing", "box_trays", "must be 1 or more");
    return true;
}

static bool check_criteria(const PartFile *file, GError **error)
{
    const Criteria *criteria = &file->part->criteria;
    const struct {
        const char *key;
        double share, min;
    } thresholds[] = {
        {"darker_below", criteria->darker_share, MIN_DARKER_SHARE},
        {"stuck_above", criteria->stuck_share, MIN_STUCK_SHARE},
        {"uniform_from", criteria->uniform_share, MIN_UNIFORM_SHARE},
        {"brighter_above", criteria->brighter_share, MIN_BRIGHTER_SHARE},
        {"glow_above", criteria->glow_share, MIN_DEVIATION_SHARE},
        {"line_glow_above", criteria->line_glow_share, MIN_DEVIATION_SHARE},
        {"line_within", criteria->line_share, MIN_DEVIATION_SHARE},
        {"mura_within", criteria->mura_share, MIN_DEVIATION_SHARE},
        {"fall_within", criteria->fall_share, MIN_DEVIATION_SHARE},
        {"bridge_above", criteria->bridge_share, MIN_DEVIATION_SHARE},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(thresholds); i++) {
        if (thresholds[i].share < thresholds[i].min)
            return refuse(file, error, "defects", thresholds[i].key, "must be %g %% or more",
                          100 * thresholds[i].min);
    }
    if (criteria->grey_share > 0 && part_controller(file->part)->layout != LAYOUT_GREY_ROWS)
        return refuse(file, error, "defects", "grey_within", "needs a controller with grey levels");
    if (cosmetic_rule_needs(&criteria->spot, SIZE_DEPTH))
        return refuse(file, error, "defects", "spot", "cannot depend on depth");
    return true;
}

static bool check_buses(const PartFile *file, GError **error)
{
    const Part *part = file->part;
    const ControllerInfo *controller = part_controller(part);
    const double lowest_vdd_v =
        part->sleep_vdd_v > 0 ? fmin(part->sleep_vdd_v, part->vdd.set) : part->vdd.set;
    for (int bus = 0; bus < WIRE_BUSES; bus++) {
        if (!(part->buses >> bus & 1))
            continue;
        if (!controller_has_bus(controller, bus))
            return refuse(file, error, "part", "buses", "has %s, which the %s lacks",
                          bus_names[bus], controller->name);
        if (bus == WIRE_I2C && !part_require(file, "part", "i2c_address", error))
            return false;
        if (bus != WIRE_I2C && lround(1e3 * lowest_vdd_v) < controller->min_fast_bus_mv)
            return refuse(file, error, "part", "buses",
                          "has %s, which is too fast for the %s below a VDD of %g V",
                          bus_names[bus], controller->name, controller->min_fast_bus_mv / 1e3);
    }
    return true;
}

/* A voltage of 0 stands for an optional key that is absent. */
static bool is_in_range(const Figures *supply, double volts)
{
    if (volts == 0)
        return true;
    if (volts < MIN_SUPPLY_V || volts > supply->absolute)
        return false;
    /* A min or max that is absent is NAN, and every comparison with NAN is false. */
    return !(volts < supply->min || volts > supply->max);
}

static bool check_supplies(const PartFile *file, GError **error)
{
    const Part *part = file->part;
    const ControllerInfo *controller = part_controller(part);
    if (part->modes[MODE_PUMP].present && !controller_has_pump(controller))
        return refuse(file, error, "pump", "vbat", "needs a pump, which the %s lacks",
                      controller->name);
    if (!is_in_range(&part->vdd, part->vdd.set))
        return refuse(file, error, "power", "vdd", "must be set to %g V or more", MIN_SUPPLY_V);
    if (!is_in_range(&part->vdd, part->sleep_vdd_v))
        return refuse(file, error, "power", "sleep_vdd", "is outside the range of vdd");
    if (!is_in_range(&part->modes[MODE_EXTERNAL].supply, part->luminance_vcc_v))
        return refuse(file, error, "power", "luminance_vcc", "is outside the range of vcc");
    return part->modes[MODE_PUMP].present || part_require(file, "external", "vcc", error);
}

static bool check_argument_counts(const PartFile *file, SupplyMode which, GError **error)
{
    const ControllerInfo *controller = part_controller(file->part);
    uint8_t command = 0;
    if (!init_find_wrong_count(controller, &file->part->modes[which], &command))
        return true;
    return refuse(file, error, mode_names[which], "init",
                  "gives a command the wrong number of arguments: %02X takes %d on the %s", command,
                  init_argument_count(controller, command), controller->name);
}

static bool check_pump_setting(const PartFile *file, SupplyMode which, GError **error)
{
    const ControllerInfo *controller = part_controller(file->part);
    const PartMode *mode = &file->part->modes[which];
    const bool runs_pump = controller_runs_pump(controller, mode->init, mode->init_length);
    if (which == MODE_PUMP && !runs_pump)
        return refuse(file, error, mode_names[which], "init", "must turn the charge pump on");
    if (which == MODE_EXTERNAL && runs_pump)
        return refuse(file, error, mode_names[which], "init",
                      "must leave the charge pump off, with %02X(%02X)", controller->pump.command,
                      controller->pump.off_argument);
    return true;
}

/* `to_amps` converts the measurement into the supply's current. */
static bool trip_is_too_low(const Figures *supply, const PartMode *mode, Measure measure,
                            double to_amps)
{
    const Figures *limit = &mode->limits[measure];
    return mode->measured[measure] &&
           fmax(limit->typ, limit->max) * to_amps * TRIP_MARGIN > supply->trip;
}

static Measure panel_current(SupplyMode which)
{
    return which == MODE_PUMP ? MEASURE_IBAT : MEASURE_ICC;
}

static bool check_trips(const PartFile *file, SupplyMode which, GError **error)
{
    const PartMode *mode = &file->part->modes[which];
    const char *const too_low = "needs a trip at least 10 % above the limit on its current";
    if (trip_is_too_low(&mode->supply, mode, panel_current(which), 1) ||
        trip_is_too_low(&mode->supply, mode, MEASURE_POWER, 1 / mode->supply.set))
        return refuse(file, error, mode_names[which], part_supply_key(which), "%s", too_low);
    if (trip_is_too_low(&file->part->vdd, mode, MEASURE_IDD, 1))
        return refuse(file, error, "power", "vdd", "%s", too_low);
    return true;
}

/* The glass is measured only in the supply mode of the pictures. */
static bool check_glass_limits(const PartFile *file, SupplyMode which, GError **error)
{
    const PartMode *mode = &file->part->modes[which];
    const char *section = mode_names[which];
    const SupplyMode last = part_last_mode(file->part);
    for (int measure = 0; measure < MEASURES; measure++) {
        const MeasureInfo *info = &measure_table[measure];
        if (!info->is_of_glass || !mode->measured[measure])
            continue;
        if (which != last)
            return refuse(file, error, section, info->name,
                          "belongs in [%s], in which the pictures are taken", mode_names[last]);
        if (info->is_lower_bound && !isnan(mode->limits[measure].max))
            return refuse(file, error, section, info->name, "can have no max");
    }
    if (mode->limits[MEASURE_ROW_LOADING].max >= 1)
        return refuse(file, error, section, "row_loading", "is a share of 1, such as max 0.45");
    return true;
}

static bool check_mode(const PartFile *file, SupplyMode which, GError **error)
{
    const PartMode *mode = &file->part->modes[which];
    const char *section = mode_names[which];
    const Measure load = mode->measured[MEASURE_POWER] ? MEASURE_POWER : panel_current(which);
    if (!part_require(file, section, "init", error) || !check_argument_counts(file, which, error))
        return false;
    if (!part_require(file, section, part_supply_key(which), error))
        return false;
    if (isnan(mode->limits[load].typ) || mode->limits[load].typ <= 0)
        return refuse(file, error, section, measure_table[load].name,
                      "needs a typ figure, which the station uses to recognise a dark module");
    return check_pump_setting(file, which, error) && check_trips(file, which, error) &&
           check_glass_limits(file, which, error);
}

bool part_check(const PartFile *file, GError **error)
{
    static bool (*const checks[])(const PartFile *, GError **) = {
        check_glass, check_sampling, check_packing, check_criteria, check_buses, check_supplies};
    for (size_t i = 0; i < G_N_ELEMENTS(checks); i++) {
        if (!checks[i](file, error))
            return false;
    }
    for (int mode = 0; mode < MODES; mode++) {
        if (file->part->modes[mode].present && !check_mode(file, mode, error))
            return false;
    }
    return true;
}

bool part_check_fixture_range(const PartFile *file, GError **error)
{
    const Part *part = file->part;
    const struct {
        const char *section, *key;
        WireRail rail;
        double volts;
    } settings[] = {
        {"power", "vdd", .rail = WIRE_VDD, .volts = part->vdd.set},
        {"power", "sleep_vdd", .rail = WIRE_VDD, .volts = part->sleep_vdd_v},
        {"power", "luminance_vcc", .rail = WIRE_VCC, .volts = part->luminance_vcc_v},
        {"pump", "vbat", .rail = WIRE_VBAT, .volts = part->modes[MODE_PUMP].supply.set},
        {"external", "vcc", .rail = WIRE_VCC, .volts = part->modes[MODE_EXTERNAL].supply.set},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(settings); i++) {
        const long max_mv = SETUP_MAX_MV(settings[i].rail);
        if (lround(1e3 * settings[i].volts) > max_mv)
            return refuse(file, error, settings[i].section, settings[i].key,
                          "is above the %g V that the fixture can supply", (double)max_mv / 1e3);
    }
    return true;
}

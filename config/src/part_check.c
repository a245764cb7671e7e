#include "config/src/part_check.h"

#include "config/src/init.h"

#include <math.h>

const char *part_supply_key(SupplyMode mode)
{
    return mode == MODE_PUMP ? "vbat" : "vcc";
}

static int line_of(const PartFile *file, const char *section, const char *key)
{
    g_autofree char *name = g_strjoin(" ", section, key, NULL);
    return GPOINTER_TO_INT(g_hash_table_lookup(file->lines, name));
}

/* Blames the key's line, or failing that its section's. */
static bool require(bool holds, const PartFile *file, const char *section, const char *key,
                    const char *cause, GError **error)
{
    const int line = MAX(line_of(file, section, key), line_of(file, section, ""));
    if (!holds)
        g_set_error(error, INPUT_ERROR, 0, "%d: '%s' in [%s] %s", MAX(line, 1), key, section,
                    cause);
    return holds;
}

bool part_require(const PartFile *file, const char *section, const char *key, GError **error)
{
    return require(line_of(file, section, key) > 0, file, section, key, "is missing", error);
}

/* A trip that a module within its limits reaches would be charged to the supplier. */
static bool trips_above(const Figures *supply, const PartMode *mode, Measure measure,
                        double to_amps)
{
    return !mode->measured[measure] ||
           !(fmax(mode->limits[measure].typ, mode->limits[measure].max) * to_amps * 1.1 >
             supply->trip);
}

static bool within(const Figures *supply, double volts)
{
    return volts == 0 || (volts >= 1.5 && volts <= supply->absolute &&
                          !(volts < supply->min || volts > supply->max));
}

static bool check_mode(const PartFile *file, SupplyMode which, GError **error)
{
    const PartMode *mode = &file->part->modes[which];
    const char *section = mode_names[which];
    const Measure current = which == MODE_PUMP ? MEASURE_IBAT : MEASURE_ICC;
    const Measure load = mode->measured[MEASURE_POWER] ? MEASURE_POWER : current;
    const char *const too_low = "needs a trip at least 10 % above the limit on its current";
    return !mode->present ||
           (part_require(file, section, "init", error) &&
            require(file->part->controller != WIRE_SSD1306 || init_suits_ssd1306(mode), file,
                    section, "init", "gives a command the wrong number of arguments", error) &&
            part_require(file, section, part_supply_key(which), error) &&
            require(mode->limits[load].typ > 0, file, section, measure_table[load].name,
                    "needs a typ figure, by which a dark module is known", error) &&
            require(init_runs_pump(mode) == (which == MODE_PUMP), file, section, "init",
                    which == MODE_PUMP ? "must turn the charge pump on"
                                       : "must leave the charge pump off",
                    error) &&
            require(trips_above(&mode->supply, mode, current, 1) &&
                        trips_above(&mode->supply, mode, MEASURE_POWER, 1 / mode->supply.set),
                    file, section, part_supply_key(which), too_low, error) &&
            require(trips_above(&file->part->vdd, mode, MEASURE_IDD, 1), file, "power", "vdd",
                    too_low, error));
}

static bool check_glass(const PartFile *file, GError **error)
{
    const Part *part = file->part;
    const bool fits = part->controller == WIRE_SP8110
                          ? part->width % 4 == 0 && part->first_column + part->width / 4 <= 120
                          : part->first_column + part->width <= 128;
    return require(fits && part->width >= 32, file, "glass", "width",
                   "does not fit the controller, or is below 32", error) &&
           require(part->height >= 16 && part->height % 8 == 0, file, "glass", "height",
                   "must be a multiple of 8 from 16", error) &&
           require(part->pixel_x_m > 0 && part->pixel_x_m <= part->pitch_x_m, file, "glass",
                   "pixel_x", "must be above 0 and within pitch_x", error) &&
           require(part->pixel_y_m > 0 && part->pixel_y_m <= part->pitch_y_m, file, "glass",
                   "pixel_y", "must be above 0 and within pitch_y", error) &&
           require(part->zone_rows % 8 == 0 && part->zone_rows < part->height, file, "glass",
                   "zone_rows", "must be a multiple of 8 below the height", error) &&
           require(part->zone_rows > 0 || part->zone_gap == 0, file, "glass", "zone_gap",
                   "needs zone_rows", error) &&
           require(part->scan_hz >= 20, file, "glass", "scan_rate", "must be 20 Hz or more", error);
}

static bool check_judging(const PartFile *file, GError **error)
{
    const Part *part = file->part;
    const char *const no_aql = "is not an AQL of the standard, such as 0.40, 0.65 or 1.0";
    return require(aql_index(part->aql[CLASS_MAJOR]) >= 0, file, "sampling", "major_aql", no_aql,
                   error) &&
           require(aql_index(part->aql[CLASS_MINOR]) >= 0, file, "sampling", "minor_aql", no_aql,
                   error) &&
           require(part->scheme != SCHEME_DOUBLE || part->standard == STANDARD_105E, file,
                   "sampling", "scheme", "can be double only under mil-std-105e", error) &&
           require(part->plan_table ? part->scheme == SCHEME_SINGLE || part->scheme == SCHEME_TABLE
                                    : part->scheme != SCHEME_TABLE,
                   file, "sampling", "scheme", "is table when, and only when, a table is named",
                   error) &&
           require(part->packing.tray_rows > 0, file, "packing", "tray_rows", "must be 1 or more",
                   error) &&
           require(part->packing.tray_columns > 0, file, "packing", "tray_columns",
                   "must be 1 or more", error) &&
           require(part->packing.box_trays > 0, file, "packing", "box_trays", "must be 1 or more",
                   error) &&
           require(part->criteria.darker_share >= 0.1, file, "defects", "darker_below",
                   "must be 10 % or more", error) &&
           require(part->criteria.stuck_share >= 0.05, file, "defects", "stuck_above",
                   "must be 5 % or more", error) &&
           require(part->criteria.uniform_share >= 0.1, file, "defects", "uniform_from",
                   "must be 10 % or more", error) &&
           require(part->criteria.grey_share == 0 || part->controller == WIRE_SP8110, file,
                   "defects", "grey_within", "needs a controller with grey levels", error) &&
           require(!cosmetic_rule_needs(&part->criteria.spot, SIZE_DEPTH), file, "defects", "spot",
                   "cannot depend on depth", error);
}

bool part_check(const PartFile *file, GError **error)
{
    const Part *part = file->part;
    const bool grey = part->controller == WIRE_SP8110;
    const bool i2c = part->buses >> WIRE_I2C & 1;
    return check_glass(file, error) && check_judging(file, error) &&
           require(!(grey && i2c), file, "part", "buses", "has i2c, which the SP8110 lacks",
                   error) &&
           (!i2c || part_require(file, "part", "i2c_address", error)) &&
           require(!(grey && part->modes[MODE_PUMP].present), file, "pump", "vbat",
                   "needs a pump, which the SP8110 lacks", error) &&
           require(within(&part->vdd, part->vdd.set), file, "power", "vdd",
                   "must be set to 1.5 V or more", error) &&
           require(within(&part->vdd, part->sleep_vdd_v), file, "power", "sleep_vdd",
                   "is outside the range of vdd", error) &&
           require(within(&part->modes[MODE_EXTERNAL].supply, part->luminance_vcc_v), file, "power",
                   "luminance_vcc", "is outside the range of vcc", error) &&
           (part->modes[MODE_PUMP].present || part_require(file, "external", "vcc", error)) &&
           check_mode(file, MODE_PUMP, error) && check_mode(file, MODE_EXTERNAL, error);
}

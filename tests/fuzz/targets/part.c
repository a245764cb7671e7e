/* Fuzzes the reader of part files. A part that it accepts must give setups that the firmware
 * takes. */
#include "fixture-fw/core/power.h"
#include "station/unit/steps.h"
#include "tests/fuzz/target.h"

#include <math.h>
#include <string.h>

static void check_setup(const Part *part, SupplyMode mode)
{
    const Setup setup = steps_setup(part, mode, part->default_bus);
    Setup decoded;
    Frame frame = {0};
    setup_encode(&setup, &frame);
    g_assert_true(setup_decode(&frame, &decoded));
    g_assert_cmpmem(decoded.init, decoded.init_length, part->modes[mode].init,
                    part->modes[mode].init_length);
    g_assert_cmpfloat(fabs(decoded.rails[WIRE_VDD].set_mv - 1e3 * part->vdd.set), <=, 0.51);
    g_assert_cmpint(power_configure(&decoded), !=, OUTCOME_MALFORMED);
}

static void check(const Part *part)
{
    g_assert_true(*part->name);
    g_assert_true(g_utf8_validate(part->name, -1, NULL));
    g_assert_cmpint(part->width, >=, 32);
    g_assert_cmpint(part->width, <=, PART_MAX_WIDTH);
    g_assert_cmpint(part->height, >=, 16);
    g_assert_cmpint(part->height, <=, PART_MAX_HEIGHT);
    g_assert_cmpint(part->zone_rows, <, part->height);
    g_assert_true(part->modes[part_last_mode(part)].present);
    g_assert_true(part->buses >> part->default_bus & 1);
    g_assert_cmpint(aql_index(part->aql[CLASS_MAJOR]), >=, 0);
    g_assert_cmpint(aql_index(part->aql[CLASS_MINOR]), >=, 0);
    g_assert_cmpint(part->packing.tray_rows * part->packing.tray_columns * part->packing.box_trays,
                    >, 0);
    for (uint32_t i = 0; i < part->life_count; i++) {
        g_assert_cmpfloat(part->lives[i].luminance, >, 0);
        g_assert_cmpfloat(part->lives[i].hours, >, 0);
        g_assert_cmpfloat(part->lives[i].celsius, >, -273);
    }
    for (int mode = 0; mode < MODES; mode++) {
        if (part->modes[mode].present)
            check_setup(part, mode);
        for (int measure = 0; measure < MEASURES; measure++)
            g_assert_false(part->modes[mode].limits[measure].min >
                           part->modes[mode].limits[measure].max);
    }
}

static bool run(const uint8_t *bytes, size_t size)
{
    static const char plans[] = "lot_max,n,ac\n500,20,0\n,50,1\n";
    const char *path = input_file("part.ini", bytes, size);
    g_autofree char *text = text_read(path, 1, NULL, NULL),
                    *table = text ? ini_find(text, "sampling", "table") : NULL;
    /* No input may open a file outside the folder. */
    if (table && strchr(table, '/'))
        return false;
    if (table)
        input_file("plans.csv", plans, strlen(plans));
    Part part;
    g_autoptr(GError) error = NULL;
    if (!accepted_or_explained(part_load(path, &part, &error), &error))
        return false;
    check(&part);
    return true;
}

static void seed(GPtrArray *seeds)
{
    seeds_add_folder(seeds, "config/parts");
    seeds_add_folder(seeds, "config/parts/templates");
}

const Target target_part = {
    .name = "part",
    .run = run,
    .seed = seed,
    .words =
        "table = plans.csv\n|scheme = double\n|scheme = table\n|common_letter = "
        "yes\n|[pump]\n|[life]\n|"
        "[external]\n|zone_rows = 16\n|zone_gap = 2\n|sleep_vdd = 2.5 V\n|luminance_vcc = 12 V\n|"
        "spot = minor, allow 2 if depth < 1 %\n|minor = colour, spot\n|grey_within = 9 %\n|"
        "power = typ 90 mW\n|, ignore in zone C|, allow 3 if width < 1 mm| or length < 2 mm|"
        " and depth <= 5 %|, min 1 V|, max 1 A| AF| 8D(14)| 26(00 01)|record|, i2c| h| min|\u00B5",
    .rounds = 200};

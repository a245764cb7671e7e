#include "tests/support/synthetic.h"

#include "db/model/record_text.h"
#include "station/lot/planning.h"
#include "station/sampling/verdict.h"

#include <glib/gstdio.h>
#include <math.h>
#include <sqlite3.h>

enum {
    FIRST_DAY_UNIX_S = 1704067200, /* 2024-01-01 */
    SECONDS_PER_DAY = 86400,
    /* In synthetic_database(), a lot of this quantity has a sample of this size. */
    LOT_QUANTITY = 810,
    SAMPLE_SIZE = 80,
    HISTORY_DAYS = 1080
};

/* Returns a number from the standard normal distribution, by the method of Box and Muller. */
static double normal(GRand *random)
{
    const double radius = sqrt(-2 * log(1 - g_rand_double(random)));
    return radius * cos(2 * G_PI * g_rand_double(random));
}

Lot synthetic_lot(const Synthesizer *synthesizer, const Part *part, const char *code,
                  const char *supplier, uint32_t quantity)
{
    Lot lot = lot_received(code, part->name, supplier, quantity);
    const Switching classes[] = {switching_start(), switching_start()};
    lot.simulated = true;
    lot.packing = part->packing;
    g_assert_true(lot_choose_plans(&lot, part, part->scheme, classes, NULL));
    g_assert_true(store_put_lot(synthesizer->store, &lot, NULL, NULL));
    return lot;
}

static void add_defect(const Synthesizer *synthesizer, const Part *part, Unit *unit)
{
    static const DefectKind kinds[] = {
        DEFECT_MISSING_LINE, DEFECT_MISSING_LINE, DEFECT_MISSING_LINE, DEFECT_DARKER_PIXEL,
        DEFECT_DARKER_PIXEL, DEFECT_UN_UNIFORM,   DEFECT_COSMETIC};
    const DefectKind kind = kinds[g_rand_int_range(synthesizer->random, 0, G_N_ELEMENTS(kinds))];
    Finding finding = {.kind = kind, .severity = CLASS_MAJOR, .row = NOWHERE, .col = NOWHERE};
    if (kind == DEFECT_COSMETIC) {
        finding.severity = CLASS_MINOR;
        g_strlcpy(finding.note, "crack", sizeof finding.note);
    } else {
        finding.row = g_rand_int_range(synthesizer->random, 0, part->height);
        if (kind != DEFECT_MISSING_LINE)
            finding.col = g_rand_int_range(synthesizer->random, 0, part->width);
    }
    record_decode_finding(&finding);
    findings_add(&unit->findings, finding);
}

/* Returns a value that lies well inside the limits. */
static double typical_value(const Figures *limit)
{
    if (!isnan(limit->typ))
        return limit->typ;
    if (isnan(limit->min))
        return fmin(0.5 * limit->max, 1e-6);
    if (isnan(limit->max))
        return 1.3 * limit->min;
    return (limit->min + limit->max) / 2;
}

static void add_readings(const Synthesizer *synthesizer, const Part *part, SupplyMode mode,
                         Unit *unit)
{
    for (int measure = 0; measure < MEASURES; measure++) {
        if (!part->modes[mode].measured[measure] || measure_is_of_glass(measure))
            continue;
        const Figures *limit = &part->modes[mode].limits[measure];
        const double scatter = (0.01 + synthesizer->widen) * normal(synthesizer->random);
        const double value = typical_value(limit) * (1 + synthesizer->shift[measure] + scatter);
        unit->readings[unit->reading_count++] = (Reading){
            .measure = measure, .mode = mode, .value = value, .min = limit->min, .max = limit->max};
    }
}

Unit synthetic_unit(const Synthesizer *synthesizer, const Part *part, uint32_t sample, int32_t day)
{
    Unit unit = {.sample = sample,
                 .place.position = sample,
                 .operator_name = "Line 1",
                 .fixture = "sim",
                 .room_celsius = 23,
                 .room_humidity = 0.55};
    g_autoptr(GDateTime) time =
        g_date_time_new_from_unix_utc(FIRST_DAY_UNIX_S + (int64_t)day * SECONDS_PER_DAY);
    record_time(time, unit.tested);
    g_strlcpy(unit.part_sha256, part->name, sizeof unit.part_sha256);
    for (int mode = 0; mode < MODES; mode++)
        add_readings(synthesizer, part, mode, &unit);
    /* A unit with a defect has a one in five chance of each further defect. */
    while (g_rand_double(synthesizer->random) <
           (unit.findings.count ? 0.2 : synthesizer->defective))
        add_defect(synthesizer, part, &unit);
    unit.verdict = findings_fail(&unit.findings) ? VERDICT_FAIL : VERDICT_PASS;
    return unit;
}

void synthetic_finish_lot(const Synthesizer *synthesizer, const Part *part, Lot *lot, int32_t day)
{
    store_begin(synthesizer->store, true);
    for (uint32_t sample = lot->tested + 1; sample <= lot_sample_size(lot); sample++) {
        Unit unit = synthetic_unit(synthesizer, part, sample, day);
        g_assert_true(store_add_unit(synthesizer->store, lot, part, false, &unit, NULL));
    }
    /* The verdict is stored directly. The station would also queue a report, which takes longer
     * than all the units. */
    g_assert_true(store_reload_lot(synthesizer->store, lot, NULL));
    lot->status = lot_verdict(lot, false);
    lot->turn = store_next_turn(synthesizer->store, lot->part, lot->supplier);
    g_strlcpy(lot->closed, synthetic_unit(synthesizer, part, 1, day).tested, sizeof lot->closed);
    g_assert_true(store_set_status(synthesizer->store, lot, "Line 1", "finished", NULL));
    g_assert_true(store_end(synthesizer->store, true, NULL));
}

const char *synthetic_database(int32_t units)
{
    static const char *const suppliers[] = {"North", "East", "South"};
    g_autofree char *path = g_strdup_printf("build/bench/units-%d.db", units),
                    *draft = g_strconcat(path, ".new", NULL);
    if (g_file_test(path, G_FILE_TEST_EXISTS))
        return g_intern_string(path);
    g_remove(draft);
    g_autoptr(GArray) parts = parts_load_all(NULL);
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    Synthesizer synthesizer = {
        .store = store_open(draft, true, NULL), .random = random, .defective = 0.01};
    for (int32_t i = 0, lots = (units + SAMPLE_SIZE - 1) / SAMPLE_SIZE; i < lots; i++) {
        const Part *part = &g_array_index(parts, Part, i % parts->len);
        g_autofree char *code = g_strdup_printf("L%06d", i);
        for (int m = 0; m < MEASURES; m++)
            synthesizer.shift[m] = 0.003 * normal(random);
        Lot lot = synthetic_lot(&synthesizer, part, code, suppliers[i % G_N_ELEMENTS(suppliers)],
                                LOT_QUANTITY);
        synthetic_finish_lot(&synthesizer, part, &lot, (int32_t)((int64_t)i * HISTORY_DAYS / lots));
    }
    store_close(synthesizer.store);
    g_assert_cmpint(g_rename(draft, path), ==, 0);
    return g_intern_string(path);
}

double sqlite_number(const char *database, const char *sql)
{
    sqlite3 *db = NULL;
    sqlite3_stmt *query = NULL;
    sqlite3_open(database, &db);
    sqlite3_prepare_v2(db, sql, -1, &query, NULL);
    const int result = sqlite3_step(query);
    double answer = NAN;
    if (result == SQLITE_ROW)
        answer = sqlite3_column_double(query, 0);
    else if (result == SQLITE_DONE)
        answer = 0;
    sqlite3_finalize(query);
    sqlite3_close(db);
    return answer;
}

#include "station/burnin/life/ageing.h"

#include <math.h>

#define LEVEL_GAP_CELSIUS 5

enum {
    HOURS,
    LIGHT,
    CELSIUS,
    UNIT
};

static const TableColumn columns[] = {
    {"hours", "hour h hrs timeh timehours elapsedhours", false},
    {"luminance", "luminosity light brightness relativeluminance cdm2 ll0", false},
    {"celsius", "temperature temp tempc temperaturec degc", true},
    {"unit", "unitid module sample serial socket", true},
    {NULL, NULL, false}};

static int by_unit_and_time(const void *a, const void *b)
{
    const AgePoint *left = a, *right = b;
    return left->unit != right->unit ? (left->unit > right->unit ? 1 : -1)
                                     : (left->hours > right->hours) - (left->hours < right->hours);
}

static int by_value(const void *a, const void *b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

/* Labs number the units afresh in each chamber, and log its temperature as it wavers. So a level
 * starts only after a gap among the temperatures. */
static GArray *find_levels(const GArray *celsius)
{
    g_autoptr(GArray) sorted = g_array_new(FALSE, FALSE, sizeof(double));
    GArray *starts = g_array_new(FALSE, FALSE, sizeof(double));
    for (guint row = 0; celsius && row < celsius->len; row++) {
        if (fabs(g_array_index(celsius, double, row)) <= 200)
            g_array_append_vals(sorted, &g_array_index(celsius, double, row), 1);
    }
    g_array_sort(sorted, by_value);
    for (guint i = 1; i < sorted->len; i++) {
        if (g_array_index(sorted, double, i) - g_array_index(sorted, double, i - 1) >=
            LEVEL_GAP_CELSIUS)
            g_array_append_vals(starts, &g_array_index(sorted, double, i), 1);
    }
    return starts;
}

static guint level_of(const GArray *starts, double celsius)
{
    guint level = 0;
    while (level < starts->len && celsius >= g_array_index(starts, double, level))
        level++;
    return level;
}

GArray *ageing_read(const char *path, const TableHints *hints, GError **error)
{
    g_autoptr(Table) table = table_read(path, columns, hints, error);
    g_autoptr(GArray) hours = table ? table_numbers(table, HOURS, false, error) : NULL;
    g_autoptr(GArray) light = hours ? table_numbers(table, LIGHT, false, error) : NULL;
    g_autoptr(GArray) celsius = light ? table_numbers(table, CELSIUS, false, error) : NULL;
    g_autoptr(GArray) levels = find_levels(celsius);
    g_autoptr(GArray) points = g_array_new(FALSE, FALSE, sizeof(AgePoint));
    g_autoptr(GHashTable) units = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    for (guint row = 0; celsius && row < table->rows->len; row++) {
        AgePoint point = {g_array_index(hours, double, row), g_array_index(light, double, row),
                          g_array_index(celsius, double, row), 0};
        const char *cause =
            !(point.hours >= 0) ? "the hours are empty or below 0"
            : point.light < 0   ? "the luminance is below 0"
            : table->places[CELSIUS] >= 0 && !(point.celsius >= -100 && point.celsius <= 200)
                ? "the temperature must be from -100 to 200 in Celsius"
                : NULL;
        if (cause) {
            table_refuse(table, row, error, "%s; correct the cell", cause);
            return NULL;
        }
        /* A reading that was not taken. */
        if (isnan(point.light))
            continue;
        g_autofree char *name = g_strdup_printf("%s\n%u", table_text(table, row, UNIT),
                                                level_of(levels, point.celsius));
        if (!g_hash_table_contains(units, name))
            g_hash_table_insert(units, g_strdup(name), GUINT_TO_POINTER(g_hash_table_size(units)));
        point.unit = GPOINTER_TO_UINT(g_hash_table_lookup(units, name));
        g_array_append_val(points, point);
    }
    if (celsius && points->len == 0)
        input_error(error, "%s: it holds no reading", table->path);
    g_array_sort(points, by_unit_and_time);
    return points->len > 0 ? g_steal_pointer(&points) : NULL;
}

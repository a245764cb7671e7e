#include "station/burnin/ageing.h"

#include <math.h>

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

GArray *ageing_read(const char *path, const TableHints *hints, GError **error)
{
    g_autoptr(Table) table = table_read(path, columns, hints, error);
    g_autoptr(GArray) hours = table ? table_numbers(table, HOURS, false, error) : NULL;
    g_autoptr(GArray) light = hours ? table_numbers(table, LIGHT, false, error) : NULL;
    g_autoptr(GArray) celsius = light ? table_numbers(table, CELSIUS, false, error) : NULL;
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
        /* Labs number the units afresh in each chamber, and log its temperature as it wavers. */
        g_autofree char *name = g_strdup_printf("%s\n%.0f", table_text(table, row, UNIT),
                                                round(point.celsius / 5) + 0.0);
        if (!g_hash_table_contains(units, name))
            g_hash_table_insert(units, g_strdup(name), GUINT_TO_POINTER(g_hash_table_size(units)));
        point.unit = GPOINTER_TO_UINT(g_hash_table_lookup(units, name));
        g_array_append_val(points, point);
    }
    if (celsius && points->len == 0)
        config_refuse(error, "%s: it holds no reading", table->path);
    g_array_sort(points, by_unit_and_time);
    return points->len > 0 ? g_steal_pointer(&points) : NULL;
}

#include "station/core/import.h"

#include "station/core/course.h"
#include "station/sampling/judge.h"

#include <math.h>
#include <string.h>

enum {
    LOT,
    PART,
    SUPPLIER,
    QUANTITY,
    RECEIVED,
    MAJOR,
    MINOR
};

static const TableColumn columns[] = {
    {"lot", "lotno lotnumber lotcode lotid batch batchno batchnumber 批号 批次 批次号", false},
    {"part", "partno partnumber pn mpn model 料号 型号", false},
    {"supplier", "suppliername vendor vendorname 供应商", false},
    {"quantity", "qty lotsize lotqty lotquantity qtyreceived quantityreceived 数量", false},
    {"received", "receiveddate datereceived receivedon receiptdate date 到货日期 收货日期 日期",
     false},
    {"major", "majors majordefects majordefectives majordefective 主要缺陷", true},
    {"minor", "minors minordefects minordefectives minordefective 次要缺陷", true},
    {NULL, NULL, false}};

typedef struct {
    guint row;
    char part[PART_TEXT];
    uint32_t quantity;
    int64_t seconds;
    int32_t counts[CLASSES]; /* NOWHERE in a receipt */
} Row;

/* One part and supplier, while their rows are judged. */
typedef struct {
    Part part;
    History history;
} Series;

static bool blame(const Table *table, guint row, const GError *cause, GError **error)
{
    if (cause->domain == CONFIG_ERROR)
        return table_refuse(table, row, error, "%s", cause->message);
    g_propagate_error(error, g_error_copy(cause));
    return false;
}

static bool read_names(const Table *table, const GArray *parts, Row *row, GError **error)
{
    static GRegex *rounded;
    if (g_once_init_enter(&rounded))
        g_once_init_leave(&rounded, g_regex_new("^[0-9]([.,][0-9]+)?E\\+[0-9]+$", 0, 0, NULL));
    const char *code = table_text(table, row->row, LOT), *part = table_text(table, row->row, PART);
    if (!record_check_text("lot code", code, RECORD_TEXT, error) ||
        !record_check_text("supplier", table_text(table, row->row, SUPPLIER), RECORD_TEXT, error))
        return false;
    if (g_regex_match(rounded, code, 0, NULL))
        return config_refuse(error,
                             "the spreadsheet has rounded the lot code to '%s'; format that column "
                             "as text and export it again",
                             code);
    for (guint i = 0; i < parts->len; i++) {
        if (g_ascii_strcasecmp(g_array_index(parts, Part, i).name, part) == 0)
            return g_strlcpy(row->part, g_array_index(parts, Part, i).name, sizeof row->part);
    }
    return config_refuse(error, "no part is called '%s'; 'oledqc parts' lists them", part);
}

static bool read_figures(Row *row, double quantity, double major, double minor, GError **error)
{
    if (!(quantity >= 1))
        return config_refuse(error, "the quantity is empty or 0; fill it in, or remove the row");
    if (row->seconds < 0)
        return config_refuse(error, "the date of receipt is empty; fill it in");
    if (isnan(major) != isnan(minor))
        return config_refuse(error, "a past inspection needs both major and minor; write 0 where "
                                    "none was found, or leave both empty for a receipt");
    /* The date is in no zone, so it may be up to a day ahead of UTC. */
    if (!isnan(major) && row->seconds > (g_get_real_time() + G_TIME_SPAN_DAY) / G_USEC_PER_SEC) {
        g_autoptr(GDateTime) time = g_date_time_new_from_unix_utc(row->seconds);
        g_autofree char *day = g_date_time_format(time, "%F");
        return config_refuse(error,
                             "a past inspection is dated %s, which is in the future; correct the "
                             "date, or give --date-order if it was misread",
                             day);
    }
    row->quantity = (uint32_t)quantity;
    row->counts[CLASS_MAJOR] = isnan(major) ? NOWHERE : (int32_t)major;
    row->counts[CLASS_MINOR] = isnan(minor) ? NOWHERE : (int32_t)minor;
    return true;
}

/* g_array_sort() is stable, so rows of one date keep the file's order. */
static int by_date(const void *a, const void *b)
{
    const int64_t left = ((const Row *)a)->seconds, right = ((const Row *)b)->seconds;
    return (left > right) - (left < right);
}

bool import_read(const char *path, const TableHints *hints, Import *import, GError **error)
{
    *import = (Import){.table = table_read(path, columns, hints, error),
                       .rows = g_array_new(FALSE, FALSE, sizeof(Row))};
    const Table *table = import->table;
    g_autoptr(GArray) parts = table ? parts_load_all(error) : NULL;
    g_autoptr(GArray) quantities = parts ? table_numbers(table, QUANTITY, true, error) : NULL;
    g_autoptr(GArray) majors = quantities ? table_numbers(table, MAJOR, true, error) : NULL;
    g_autoptr(GArray) minors = majors ? table_numbers(table, MINOR, true, error) : NULL;
    g_autoptr(GArray) dates = minors ? table_dates(table, RECEIVED, error) : NULL;
    for (guint i = 0; dates && i < table->rows->len; i++) {
        g_autoptr(GError) cause = NULL;
        Row row = {.row = i, .seconds = g_array_index(dates, int64_t, i)};
        if (!read_names(table, parts, &row, &cause) ||
            !read_figures(&row, g_array_index(quantities, double, i),
                          g_array_index(majors, double, i), g_array_index(minors, double, i),
                          &cause))
            return blame(table, i, cause, error);
        g_array_append_val(import->rows, row);
    }
    g_array_sort(import->rows, by_date);
    return dates != NULL;
}

static void free_series(void *series)
{
    history_clear(&((Series *)series)->history);
    g_free(series);
}

static Series *series_of(GHashTable *all, Store *store, const Lot *lot, GError **error)
{
    g_autofree char *names = g_strconcat(lot->part, "\n", lot->supplier, NULL);
    g_autofree char *key = g_ascii_strdown(names, -1);
    Series *series = g_hash_table_lookup(all, key);
    if (series)
        return series;
    series = g_new0(Series, 1);
    g_hash_table_insert(all, g_steal_pointer(&key), series);
    return part_find(lot->part, &series->part, error) &&
                   history_load(store, lot->part, lot->supplier, 0, &series->history, error)
               ? series
               : NULL;
}

/* One count cannot say how a double plan's two samples shared it, so the single plan judges it. */
static bool judge_past(Lot *lot, const Row *row, Series *series, GError **error)
{
    History *history = &series->history;
    const Scheme scheme = series->part.scheme == SCHEME_TABLE ? SCHEME_TABLE : SCHEME_SINGLE;
    history_advance(history, (row->seconds + 1) * G_USEC_PER_SEC);
    if (!course_plan(lot, &series->part, scheme, history->classes, error))
        return false;
    for (int c = 0; c < CLASSES; c++) {
        if (!lot_check_count(lot, c, row->counts[c], error))
            return false;
        lot->plans[c].found[0] = row->counts[c];
    }
    lot->origin = ORIGIN_PAST;
    lot->status = judge_status(lot, true);
    lot->turn = MAX(row->seconds * G_USEC_PER_SEC, history->turn + 1);
    history_take(history, lot);
    return true;
}

/* Whether the row says nothing against the lot on record. A lot that began at the station has that
 * day as its receipt, so the dates may differ. */
static bool agrees(const Lot *old, const Lot *lot, const Row *row, GError **error)
{
    if (strcmp(old->part, lot->part) != 0 ||
        g_ascii_strcasecmp(old->supplier, lot->supplier) != 0 || old->quantity != lot->quantity ||
        (old->origin != ORIGIN_STATION && strcmp(old->received, lot->received) != 0))
        return config_refuse(error,
                             "lot %s is already on record, or elsewhere in this file, as %u of %s "
                             "from %s, received %s; correct the row, or give it another code",
                             old->code, old->quantity, old->part, old->supplier, old->received);
    for (int c = 0; c < CLASSES && old->status != LOT_PENDING; c++) {
        if (row->counts[c] != NOWHERE && (uint32_t)row->counts[c] != lot_class_count(old, c))
            return config_refuse(
                error,
                "lot %s is already on record, or elsewhere in this file, with %u %s; "
                "correct the row, or the record with 'oledqc lots correct'",
                old->code, lot_class_count(old, c), class_names[c]);
    }
    return true;
}

/* Two like rows may be two deliveries, which as one would get too small a sample. A lot's receipt
 * and its inspection may each have a row. */
static bool is_first(const Table *table, const Row *row, GHashTable *lines, GError **error)
{
    const char *code = table_text(table, row->row, LOT);
    char *key = g_strconcat(row->counts[CLASS_MAJOR] == NOWHERE ? "receipt " : "past ", code, NULL);
    const int earlier = GPOINTER_TO_INT(g_hash_table_lookup(lines, key));
    g_hash_table_insert(lines, key,
                        GINT_TO_POINTER(g_array_index(table->lines, int32_t, row->row)));
    return !earlier || config_refuse(error,
                                     "this row repeats lot %s of line %d; remove one, or if they "
                                     "are two deliveries, add them up or give each its own code",
                                     code, earlier);
}

static bool store_row(Import *import, const Row *row, Store *store, GHashTable *all_series,
                      const char *name, GError **error)
{
    const bool past = row->counts[CLASS_MAJOR] != NOWHERE;
    g_autoptr(GDateTime) time = g_date_time_new_from_unix_utc(row->seconds);
    Lot old, lot = lot_received(table_text(import->table, row->row, LOT), row->part,
                                table_text(import->table, row->row, SUPPLIER), row->quantity);
    lot.origin = ORIGIN_RECEIPT;
    record_time(time, lot.closed);
    g_strlcpy(lot.received, lot.closed, RECORD_DAY + 1);
    if (!store_find_lot(store, lot.code, 1, &old, error) ||
        (old.id && !agrees(&old, &lot, row, error)))
        return false;
    if (old.id && (!past || old.status != LOT_PENDING)) {
        import->known++;
        return true;
    }
    if (!past) {
        import->receipts++;
        return store_put_lot(store, &lot, error);
    }
    Series *series = series_of(all_series, store, &lot, error);
    if (!series || !judge_past(&lot, row, series, error))
        return false;
    *(lot.status == LOT_ACCEPTED ? &import->accepted : &import->rejected) += 1;
    g_autofree char *file = g_path_get_basename(import->table->path);
    g_autofree char *reason = g_strconcat("a past inspection, imported from ", file, NULL);
    return store_put_lot(store, &lot, error) && store_set_status(store, &lot, name, reason, error);
}

bool import_store(Import *import, Store *store, const char *name, GError **error)
{
    g_autoptr(GHashTable) all_series =
        g_hash_table_new_full(g_str_hash, g_str_equal, g_free, free_series);
    g_autoptr(GHashTable) lines = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    bool sound = true;
    store_begin(store, true);
    for (guint i = 0; i < import->rows->len && sound; i++) {
        g_autoptr(GError) cause = NULL;
        const Row *row = &g_array_index(import->rows, Row, i);
        sound = (store_row(import, row, store, all_series, name, &cause) &&
                 is_first(import->table, row, lines, &cause)) ||
                blame(import->table, row->row, cause, error);
    }
    return store_end(store, sound, error);
}

void import_clear(Import *import)
{
    if (import->table)
        table_free(import->table);
    if (import->rows)
        g_array_unref(import->rows);
    *import = (Import){0};
}

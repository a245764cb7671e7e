/* Dates in the usual spellings. A column has one order of day and month throughout. */
#include "config/src/table/table.h"

#include <stdlib.h>
#include <string.h>

#define DAY_S 86400
#define SPREADSHEET_1970 25569 /* its number for that year's first day */

typedef struct {
    int32_t fields[3];
    DateOrder order; /* where the spelling itself tells */
    int32_t seconds; /* into the day */
    bool sound;
} Spelling;

static int32_t month_named(const char *word)
{
    static const char *const months[] = {"january",   "february", "march",    "april",
                                         "may",       "june",     "july",     "august",
                                         "september", "october",  "november", "december"};
    for (int32_t i = 0; i < 12; i++) {
        if (strlen(word) >= 3 && g_str_has_prefix(months[i], word))
            return i + 1;
    }
    return 0;
}

static GRegex *compiled(GRegex **place, const char *pattern)
{
    if (g_once_init_enter(place))
        g_once_init_leave(place, g_regex_new(pattern, 0, 0, NULL));
    return *place;
}

static int32_t group_number(const GMatchInfo *match, int group)
{
    g_autofree char *digits = g_match_info_fetch(match, group);
    return digits ? (int32_t)strtol(digits, NULL, 10) : 0;
}

/* Cuts a time of day off the end, and returns it in seconds. */
static int32_t cut_time(char *text)
{
    static GRegex *form;
    g_autoptr(GMatchInfo) match = NULL;
    if (!g_regex_match(compiled(&form, "(?:t|,? +)([01]?\\d|2[0-3]):([0-5]\\d)(?::([0-5]\\d)(?:[.,]"
                                       "\\d+)?)? *([ap]m)? *(?:z|utc|gmt)?(?:[-+][\\d:]+)?$"),
                       text, 0, &match))
        return 0;
    g_autofree char *half = g_match_info_fetch(match, 4);
    int32_t hour = group_number(match, 1), start = 0;
    if (half && *half)
        hour = hour % 12 + (*half == 'p' ? 12 : 0);
    const int32_t seconds = 3600 * hour + 60 * group_number(match, 2) + group_number(match, 3);
    g_match_info_fetch_pos(match, 0, &start, NULL);
    text[start] = '\0';
    return seconds;
}

/* 20260304, or a spreadsheet's count of days. */
static void read_digits(const char *text, Spelling *s)
{
    const double number = g_ascii_strtod(text, NULL);
    const int32_t whole = (int32_t)number;
    if (whole > 99999) {
        *s = (Spelling){
            {whole / 10000, whole / 100 % 100, whole % 100}, DATES_YMD, s->seconds, true};
        return;
    }
    g_autoptr(GDateTime) time =
        g_date_time_new_from_unix_utc((int64_t)(whole - SPREADSHEET_1970) * DAY_S);
    *s = (Spelling){
        .order = DATES_YMD, .seconds = (int32_t)((number - whole) * DAY_S), .sound = true};
    g_date_time_get_ymd(time, &s->fields[0], &s->fields[1], &s->fields[2]);
}

static Spelling read_spelling(const char *cell)
{
    static GRegex *digits, *three;
    g_autofree char *plain = g_utf8_normalize(cell, -1, G_NORMALIZE_NFKC);
    g_autofree char *text = g_utf8_strdown(plain, -1);
    Spelling s = {.seconds = cut_time(text)};
    if (g_regex_match(compiled(&digits, "^([0-9]{8}|[3-6][0-9]{4}([.][0-9]+)?)$"), text, 0, NULL)) {
        read_digits(text, &s);
        return s;
    }
    g_autoptr(GMatchInfo) match = NULL;
    s.sound = g_regex_match(
        compiled(&three, "^(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*[., ]+)?([0-9]{1,4}|[a-z]+)"
                         "(?:st|nd|rd|th)?[-/., \u5E74]+([0-9]{1,2}|[a-z]+)(?:st|nd|rd|th)?"
                         "[-/., \u6708]+([0-9]{1,4})[.\u65E5]?$"),
        text, 0, &match);
    for (int i = 0; i < 3 && s.sound; i++) {
        g_autofree char *field = g_match_info_fetch(match, i + 1);
        const bool named = g_ascii_isalpha(*field);
        s.fields[i] = named ? month_named(field) : group_number(match, i + 1);
        if (named && !s.order)
            s.order = i == 0 ? DATES_MDY : DATES_DMY;
        if (i == 0 && !named && (strlen(field) == 4 || strstr(text, "\u5E74")))
            s.order = DATES_YMD;
    }
    return s;
}

/* -1 where that order gives no date. */
static int64_t read_as(const Spelling *s, DateOrder order)
{
    static const int places[][3] = {
        [DATES_DMY] = {2, 1, 0}, [DATES_MDY] = {2, 0, 1}, [DATES_YMD] = {0, 1, 2}};
    const int *ymd = places[s->order ? s->order : order];
    const int32_t year = s->fields[ymd[0]] + (s->fields[ymd[0]] < 70 ? 2000 : 0);
    g_autoptr(GDateTime) day =
        s->sound && year >= 1970 && year < 2200
            ? g_date_time_new_utc(year, s->fields[ymd[1]], s->fields[ymd[2]], 0, 0, 0)
            : NULL;
    return day ? g_date_time_to_unix(day) + s->seconds : -1;
}

typedef struct {
    int64_t first, last;
} Period;

/* What the dates that do not tell their own order cover in this one; `first` is -1 if it does not
 * fit them all. */
static Period period_as(const Spelling *spellings, guint count, DateOrder order)
{
    Period period = {INT64_MAX, -1};
    for (guint i = 0; i < count; i++) {
        if (spellings[i].sound && !spellings[i].order) {
            const int64_t date = read_as(&spellings[i], order);
            period = (Period){MIN(period.first, date), MAX(period.last, date)};
        }
    }
    return period;
}

/* Whether dates such as 26/03/04 are as likely with the year first as in `order`: they then lie
 * within a year or closer together, or are more recent without being in the future. One date with
 * dots is too little to go by its spread. */
static bool year_may_lead(const Spelling *spellings, guint count, DateOrder order, bool dotted)
{
    const Period led = period_as(spellings, count, DATES_YMD),
                 other = period_as(spellings, count, order);
    if (led.first < 0 || led.last < 0)
        return false;
    const int64_t spread = led.last - led.first;
    const bool close = spread < 365L * DAY_S || spread <= other.last - other.first;
    return (close && !(dotted && spread < DAY_S)) ||
           (led.last > other.last && led.last <= g_get_real_time() / G_USEC_PER_SEC + DAY_S);
}

/* A bit for each order that the column allows. Refuses a column that needs two. */
static uint32_t settle(const Table *table, int column, const Spelling *spellings, GError **error)
{
    uint32_t orders = 1U << DATES_DMY | 1U << DATES_MDY;
    bool dotted = true;
    for (guint row = 0; row < table->rows->len; row++) {
        const Spelling *s = &spellings[row];
        const uint32_t fitting = (uint32_t)(read_as(s, DATES_DMY) >= 0) << DATES_DMY |
                                 (uint32_t)(read_as(s, DATES_MDY) >= 0) << DATES_MDY;
        if (s->order || !fitting)
            continue;
        if (!(orders &= fitting))
            return table_refuse(table, row, error,
                                "the date '%s' has day and month the other way round from those "
                                "above; write all as 2026-03-31",
                                table_text(table, row, column));
        dotted &= strchr(table_text(table, row, column), '.') != NULL;
    }
    /* Whoever writes dots puts the day before the month. */
    if (dotted && orders >> DATES_DMY & 1)
        orders = 1U << DATES_DMY;
    const DateOrder order = orders >> DATES_DMY & 1 ? DATES_DMY : DATES_MDY;
    return orders | (uint32_t)year_may_lead(spellings, table->rows->len, order, dotted)
                        << DATES_YMD;
}

GArray *table_dates(const Table *table, int column, GError **error)
{
    g_autoptr(GArray) spellings = g_array_new(FALSE, FALSE, sizeof(Spelling));
    for (guint row = 0; row < table->rows->len; row++) {
        const Spelling spelling = read_spelling(table_text(table, row, column));
        g_array_append_val(spellings, spelling);
    }
    const uint32_t orders = table->hints.dates
                                ? 1U << table->hints.dates
                                : settle(table, column, (Spelling *)spellings->data, error);
    g_autoptr(GArray) dates = g_array_new(FALSE, FALSE, sizeof(int64_t));
    for (guint row = 0; row < table->rows->len && orders; row++) {
        const char *cell = table_text(table, row, column), *name = table->columns[column].name;
        int64_t date = -1;
        bool ambiguous = false;
        for (DateOrder order = DATES_DMY; order <= DATES_YMD; order++) {
            const int64_t reading =
                orders >> order & 1 ? read_as(&g_array_index(spellings, Spelling, row), order) : -1;
            ambiguous |= date >= 0 && reading >= 0 && reading != date;
            date = MAX(date, reading);
        }
        if (ambiguous || (*cell && date < 0)) {
            table_refuse(table, row, error, "%s '%s' is %s", name, cell,
                         ambiguous ? "an ambiguous date: nothing in the file tells which part is "
                                     "the day; write it as 2026-03-31, or give --date-order dmy, "
                                     "mdy or ymd"
                                   : "not a date; write it as 2026-03-31");
            return NULL;
        }
        g_array_append_val(dates, date);
    }
    return orders ? g_steal_pointer(&dates) : NULL;
}

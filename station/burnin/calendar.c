#include "station/burnin/calendar.h"

#include "config/src/names.h"

#include <stdlib.h>

/* A start time from this year on is taken for a typing mistake. */
#define YEAR_2200_S INT64_C(7258118400)
#define TIME_OF_DAY "([01]?[0-9]|2[0-3]):([0-5][0-9])"
#define EVERY_DAY 0

static const char *const day_names[] = {
    [EVERY_DAY] = "day",        [G_DATE_MONDAY] = "mon",   [G_DATE_TUESDAY] = "tue",
    [G_DATE_WEDNESDAY] = "wed", [G_DATE_THURSDAY] = "thu", [G_DATE_FRIDAY] = "fri",
    [G_DATE_SATURDAY] = "sat",  [G_DATE_SUNDAY] = "sun",   NULL,
};

typedef struct {
    uint32_t days; /* A bit for each of day_names. */
    int hour, minute;
} Rule;

static int fetch_number(const GMatchInfo *match, int group)
{
    g_autofree char *digits = g_match_info_fetch(match, group);
    return (int)strtol(digits, NULL, 10);
}

static bool parse_rule(const char *text, Rule *rule)
{
    g_autoptr(GRegex) form =
        g_regex_new("^\\s*([a-z, ]*[a-z])\\s+" TIME_OF_DAY "\\s*$", G_REGEX_CASELESS, 0, NULL);
    g_autoptr(GMatchInfo) match = NULL;
    if (!g_regex_match(form, text, 0, &match))
        return false;
    *rule = (Rule){.hour = fetch_number(match, 2), .minute = fetch_number(match, 3)};
    g_autofree char *days = g_match_info_fetch(match, 1);
    g_autofree char *refusal = names_parse(days, day_names, &rule->days, NULL);
    return refusal == NULL;
}

static bool includes_day(const Rule *rule, const GDate *day)
{
    return rule->days & (1U << EVERY_DAY | 1U << g_date_get_weekday(day));
}

bool calendar_next(const char *rule, int64_t now_s, int64_t *time_s, GError **error)
{
    g_autoptr(GDateTime) now = g_date_time_new_from_unix_local(now_s);
    Rule parsed;
    if (!now || !parse_rule(rule, &parsed))
        return input_error(error, "'%s' is not a schedule; write 'day 06:00' or 'mon, thu 06:00'",
                           rule);
    GDate day;
    g_date_set_dmy(&day, g_date_time_get_day_of_month(now), g_date_time_get_month(now),
                   g_date_time_get_year(now));
    for (*time_s = now_s; *time_s <= now_s; g_date_add_days(&day, 1)) {
        if (!includes_day(&parsed, &day))
            continue;
        g_autoptr(GDateTime) time =
            g_date_time_new_local(g_date_get_year(&day), g_date_get_month(&day),
                                  g_date_get_day(&day), parsed.hour, parsed.minute, 0);
        *time_s = g_date_time_to_unix(time);
    }
    return true;
}

/* Returns a new string in which a time such as 6:00 is completed to ISO 8601's 06:00:00. */
static char *complete_time(const char *text)
{
    g_autoptr(GRegex) one_digit_hour = g_regex_new("[ T]0?(\\d):(\\d\\d)$", 0, 0, NULL);
    g_autofree char *padded = g_regex_replace(one_digit_hour, text, -1, 0, " 0\\1:\\2", 0, NULL);
    const bool lacks_seconds = g_regex_match_simple("[ T][0-9]{1,2}:[0-9]{2}$", text, 0, 0);
    return g_strconcat(padded ? padded : text, lacks_seconds ? ":00" : "", NULL);
}

bool calendar_time(const char *text, int64_t now_s, int64_t *time_s, GError **error)
{
    if (g_regex_match_simple("^" TIME_OF_DAY "$", text, 0, 0)) {
        g_autofree char *rule = g_strconcat("day ", text, NULL);
        return calendar_next(rule, now_s, time_s, error);
    }
    g_autofree char *whole = complete_time(text);
    g_autoptr(GTimeZone) zone = g_time_zone_new_local();
    g_autoptr(GDateTime) time = g_date_time_new_from_iso8601(whole, zone);
    if (!time)
        return input_error(error, "'%s' is not a time; write '22:00' or '2026-12-24 22:00'", text);
    *time_s = g_date_time_to_unix(time);
    if (*time_s >= YEAR_2200_S)
        return input_error(error, "%s is too far ahead; check its year", text);
    if (*time_s <= now_s)
        return input_error(error, "%s has passed", text);
    return true;
}

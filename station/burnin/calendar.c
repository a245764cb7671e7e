#include "station/burnin/calendar.h"

#include "config/src/names.h"

#include <stdlib.h>

#define YEAR_2200_S INT64_C(7258118400)
#define CLOCK "([01]?[0-9]|2[0-3]):([0-5][0-9])"

static int number_in(const GMatchInfo *match, int group)
{
    g_autofree char *digits = g_match_info_fetch(match, group);
    return (int)strtol(digits, NULL, 10);
}

bool calendar_next(const char *rule, int64_t now_s, int64_t *time_s, GError **error)
{
    static const char *const days[] = {"day", "mon", "tue", "wed", "thu",
                                       "fri", "sat", "sun", NULL};
    g_autoptr(GRegex) form =
        g_regex_new("^\\s*([a-z, ]*[a-z])\\s+" CLOCK "\\s*$", G_REGEX_CASELESS, 0, NULL);
    g_autoptr(GMatchInfo) match = NULL;
    g_autofree char *names =
        g_regex_match(form, rule, 0, &match) ? g_match_info_fetch(match, 1) : NULL;
    uint32_t wanted = 0;
    g_autofree char *cause = names ? names_parse(names, days, &wanted, NULL) : NULL;
    g_autoptr(GDateTime) now = g_date_time_new_from_unix_local(now_s);
    if (!names || cause || !now)
        return input_error(error, "'%s' is no schedule; write 'day 06:00' or 'mon, thu 06:00'",
                           rule);
    GDate day;
    g_date_set_dmy(&day, g_date_time_get_day_of_month(now), g_date_time_get_month(now),
                   g_date_time_get_year(now));
    for (*time_s = now_s; *time_s <= now_s; g_date_add_days(&day, 1)) {
        g_autoptr(GDateTime) time = g_date_time_new_local(
            g_date_get_year(&day), g_date_get_month(&day), g_date_get_day(&day),
            number_in(match, 2), number_in(match, 3), 0);
        if (wanted & (1U | 1U << g_date_get_weekday(&day)))
            *time_s = g_date_time_to_unix(time);
    }
    return true;
}

bool calendar_time(const char *text, int64_t now_s, int64_t *time_s, GError **error)
{
    g_autofree char *rule = g_strconcat("day ", text, NULL);
    if (g_regex_match_simple("^" CLOCK "$", text, 0, 0))
        return calendar_next(rule, now_s, time_s, error);
    g_autoptr(GRegex) clock = g_regex_new("[ T]0?(\\d):(\\d\\d)$", 0, 0, NULL);
    g_autofree char *padded = g_regex_replace(clock, text, -1, 0, " 0\\1:\\2", 0, NULL);
    g_autofree char *whole = g_strconcat(
        padded ? padded : text,
        g_regex_match_simple("[ T][0-9]{1,2}:[0-9]{2}$", text, 0, 0) ? ":00" : "", NULL);
    g_autoptr(GTimeZone) zone = g_time_zone_new_local();
    g_autoptr(GDateTime) time = g_date_time_new_from_iso8601(whole, zone);
    if (!time)
        return input_error(error, "'%s' is no time; write '22:00' or '2026-12-24 22:00'", text);
    *time_s = g_date_time_to_unix(time);
    if (*time_s >= YEAR_2200_S)
        return input_error(error, "%s is too far ahead; check its year", text);
    return *time_s > now_s || input_error(error, "%s has passed", text);
}

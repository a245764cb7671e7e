/* Fuzzes the readers of schedule rules and of times. A time that they accept must be in the future,
 * and must read the same after it has been written down. */
#include "station/burnin/calendar.h"
#include "tests/fuzz/target.h"

#define DAY_S 86400

static bool read_rule(const char *text, int64_t now_s)
{
    g_autoptr(GError) error = NULL;
    int64_t time_s = 0, again_s = 0;
    if (!accepted_or_explained(calendar_next(text, now_s, &time_s, &error), &error))
        return false;
    g_assert_cmpint(time_s, >, now_s);
    g_assert_cmpint(time_s, <=, now_s + 7 * DAY_S + 3600);
    g_assert_true(calendar_next(text, time_s - 1, &again_s, NULL));
    g_assert_cmpint(again_s, ==, time_s);
    g_assert_true(calendar_next(text, time_s, &again_s, NULL));
    g_assert_cmpint(again_s, >=, time_s + DAY_S - 7200);
    return true;
}

static bool read_time(const char *text, int64_t now_s)
{
    g_autoptr(GError) error = NULL;
    int64_t time_s = 0, again_s = 0;
    if (!accepted_or_explained(calendar_time(text, now_s, &time_s, &error), &error))
        return false;
    g_autoptr(GDateTime) time = g_date_time_new_from_unix_utc(time_s);
    g_assert_cmpint(time_s, >, now_s);
    g_assert_true(time);
    g_autofree char *written = g_date_time_format_iso8601(time);
    g_assert_true(calendar_time(written, now_s, &again_s, NULL));
    g_assert_cmpint(again_s, ==, time_s);
    return true;
}

static bool run(const uint8_t *bytes, size_t size)
{
    /* Some hour of a week in 2027 in which the clocks of Berlin go forward. */
    const int64_t now_s = 1806000000 + (int64_t)(size * 37 % 168) * 3600;
    g_autofree char *text = input_line(bytes, size);
    g_setenv("TZ", "Europe/Berlin", TRUE);
    const bool rule = read_rule(text, now_s), time = read_time(text, now_s);
    g_assert_false(rule && time);
    return rule || time;
}

static void seed(GPtrArray *seeds)
{
    seeds_add_texts(seeds, (const char *const[]){"day 02:30", "Mon, thu 6:00", "22:00",
                                                 "2027-12-24 22:00", "2028-02-29T23:59:59-05:00",
                                                 "2028-W07-3T06:00:00.5Z", NULL});
}

const Target target_calendar = {.name = "calendar",
                                .run = run,
                                .seed = seed,
                                .words = ", sun|, day|Z|+14|:60|9999-12-31T23:59:59-12|2199|T",
                                .rounds = 1000};

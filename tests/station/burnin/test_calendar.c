/* Start times and schedules, in the time zone of Central Europe. */
#include "station/burnin/calendar.h"

static int64_t utc(const char *text)
{
    g_autoptr(GDateTime) time = g_date_time_new_from_iso8601(text, NULL);
    return g_date_time_to_unix(time);
}

static int64_t next_time(const char *rule, int64_t now_s)
{
    g_autoptr(GError) error = NULL;
    int64_t time_s = 0;
    calendar_next(rule, now_s, &time_s, &error);
    g_assert_no_error(error);
    return time_s;
}

static void test_rule_follows_summer_time(void)
{
    g_assert_cmpint(next_time("day 06:00", utc("2027-03-27T05:00:00Z")), ==,
                    utc("2027-03-28T04:00:00Z"));
}

static void test_skipped_hour_comes_when_the_clocks_change(void)
{
    g_assert_cmpint(next_time("day 2:30", utc("2027-03-27T12:00:00Z")), ==,
                    utc("2027-03-28T01:00:00Z"));
}

static void test_repeated_hour_comes_once(void)
{
    const int64_t first_s = next_time("day 02:30", utc("2027-10-30T12:00:00Z"));
    g_assert_cmpint(next_time("day 02:30", first_s), ==, utc("2027-11-01T01:30:00Z"));
}

static void test_rule_keeps_to_its_weekdays(void)
{
    g_assert_cmpint(next_time("Mon, thu 06:00", utc("2026-12-31T05:00:01Z")), ==,
                    utc("2027-01-04T05:00:00Z"));
}

static void test_date_is_in_local_time(void)
{
    int64_t time_s = 0;
    g_assert_true(calendar_time("2027-07-02 6:00", 0, &time_s, NULL));
    g_assert_cmpint(time_s, ==, utc("2027-07-02T04:00:00Z"));
}

static void test_past_time_is_refused(void)
{
    int64_t time_s = 0;
    g_assert_false(calendar_time("2027-07-01 22:00", utc("2027-07-02T04:00:00Z"), &time_s, NULL));
}

static void test_impossible_time_is_refused(void)
{
    int64_t time_s = 0;
    g_assert_false(calendar_time("25:00", 0, &time_s, NULL));
}

static void test_unknown_rule_is_refused(void)
{
    int64_t time_s = 0;
    g_assert_false(calendar_next("monthly 06:00", 0, &time_s, NULL));
}

int main(int argc, char **argv)
{
    g_setenv("TZ", "CET-1CEST,M3.5.0,M10.5.0/3", TRUE);
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/calendar/rule-follows-summer-time", test_rule_follows_summer_time);
    g_test_add_func("/calendar/skipped-hour-comes-when-the-clocks-change",
                    test_skipped_hour_comes_when_the_clocks_change);
    g_test_add_func("/calendar/repeated-hour-comes-once", test_repeated_hour_comes_once);
    g_test_add_func("/calendar/rule-keeps-to-its-weekdays", test_rule_keeps_to_its_weekdays);
    g_test_add_func("/calendar/date-is-in-local-time", test_date_is_in_local_time);
    g_test_add_func("/calendar/past-time-is-refused", test_past_time_is_refused);
    g_test_add_func("/calendar/impossible-time-is-refused", test_impossible_time_is_refused);
    g_test_add_func("/calendar/unknown-rule-is-refused", test_unknown_rule_is_refused);
    return g_test_run();
}

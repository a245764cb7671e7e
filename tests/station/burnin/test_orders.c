/* Which runs a station accepts. No test here opens any equipment. */
#include "tests/support/burn.h"
#include "tests/support/run.h"

typedef struct {
    Burn *burn;
    Settings real; /* The station's settings, with a real fixture in place of the bench. */
    Part part;     /* Its limits are placeholders. */
    Profile profile;
} Station;

static void set_up(Station *station, gconstpointer unused G_GNUC_UNUSED)
{
    g_autoptr(GError) error = NULL;
    station->burn = burn_new("chamber = 1\n");
    station->real = station->burn->settings;
    station->real.fixture = scratch_path("no-such-port");
    part_find("GDOA0069W", &station->part, &error);
    g_assert_no_error(error);
    g_autoptr(GString) text = g_string_new(station->part.text);
    g_assert_cmpuint(g_string_replace(text, "[part]\n", "[part]\nplaceholders = yes\n", 1), ==, 1);
    part_parse("template.ini", text->str, &station->part, &error);
    g_assert_no_error(error);
    profile_find("burn-in", &station->part, NULL, &station->profile, &error);
    g_assert_no_error(error);
}

static void tear_down(Station *station, gconstpointer unused G_GNUC_UNUSED)
{
    burn_free(station->burn);
}

static void test_real_station_refuses_placeholders(Station *station,
                                                   gconstpointer unused G_GNUC_UNUSED)
{
    g_autoptr(GError) error = NULL;
    g_assert_false(orders_check(&station->real, &station->part, &station->profile, 1, &error));
    assert_holds(error->message, "are placeholders");
}

static void test_real_run_with_placeholders_is_not_stored(Station *station,
                                                          gconstpointer unused G_GNUC_UNUSED)
{
    g_autoptr(GError) error = NULL;
    BurninRun run = orders_draft(&station->real, &station->part, &station->profile, 1, "Line 1");
    g_assert_false(orders_add(station->burn->scheduler.store, &run, "start", &error));
    assert_holds(error->message, "are placeholders");
    g_assert_cmpstr(burn_query(station->burn, "SELECT count(*) FROM runs"), ==, "0");
}

static void test_bench_accepts_placeholders(Station *station, gconstpointer unused G_GNUC_UNUSED)
{
    const Settings *settings = &station->burn->settings;
    g_autoptr(GError) error = NULL;
    orders_check(settings, &station->part, &station->profile, 1, &error);
    g_assert_no_error(error);
    BurninRun run = orders_draft(settings, &station->part, &station->profile, 1, "Line 1");
    orders_add(station->burn->scheduler.store, &run, "start", &error);
    g_assert_no_error(error);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add("/orders/real-station-refuses-placeholders", Station, NULL, set_up,
               test_real_station_refuses_placeholders, tear_down);
    g_test_add("/orders/real-run-with-placeholders-is-not-stored", Station, NULL, set_up,
               test_real_run_with_placeholders_is_not_stored, tear_down);
    g_test_add("/orders/bench-accepts-placeholders", Station, NULL, set_up,
               test_bench_accepts_placeholders, tear_down);
    return g_test_run();
}

/* Tests the reading of station.ini. */
#include "config/src/settings.h"
#include "tests/support/run.h"

static void load(const char *path, Settings *settings)
{
    g_autoptr(GError) error = NULL;
    settings_load(path, settings, &error);
    g_assert_no_error(error);
}

static void test_values_are_read_as_people_type_them(void)
{
    Settings settings;
    const char *path = scratch_file(
        "station.ini", "[Station]\r\nFixture = /dev/ttyACM0 # left\r\ndatabase = lots#2.db\r\n"
                       "[camera]\nsource = v4l2src device=/dev/video2\nscans = 12\n[light]\nAB-1 = "
                       "1e-3, 2e-3, 3e-3\n");
    load(path, &settings);
    g_autofree char *folder = g_path_get_dirname(path),
                    *database = g_build_filename(folder, "lots#2.db", NULL);
    g_assert_cmpstr(settings_database(&settings), ==, database);
    g_assert_cmpstr(settings.fixture, ==, "/dev/ttyACM0");
    g_assert_cmpstr(settings.camera, ==, "v4l2src device=/dev/video2");
    g_assert_cmpint(settings.exposure_scans, ==, 12);
    double per_count[3];
    g_assert_null(settings_parse_light(pairs_find(&settings.lights, "ab-1"), per_count));
    g_assert_cmpfloat(per_count[2], ==, 3e-3);
    g_assert_null(pairs_find(&settings.lights, "AB-2"));
}

static void test_default_database_follows_the_fixture(void)
{
    Settings settings;
    load("config/station.ini", &settings);
    g_assert_cmpstr(strrchr(settings_database(&settings), '/'), ==, "/simulated.db");
    settings_override(&settings, "auto", NULL, NULL);
    g_assert_cmpstr(strrchr(settings_database(&settings), '/'), ==, "/inspections.db");
}

static void test_wrong_entry_is_refused_with_its_line(void)
{
    static const char *const cases[][2] = {
        {"\n[stations]", ":2: unknown section"},
        {"[station]\nfixtur = sim", ":2: unknown key"},
        {"[gpio]\nlid = 4\nstop = 4, active-low", ":3: that line is already lid"},
        {"[gpio]\nlid = 4, inverted", ":2: 'inverted' is not"},
        {"[gpio]\ndebounce = 2 s", ":2: debounce can be"},
        {"[labels]\nacme = (?<code>.*)", ":2: the pattern needs"},
        {"[camera]\nscans = 3", ":2: scans must"},
        {"[light]\nA = 1, 0, 1", ":2: expected three"},
        {"[camera]\nscans = 10\nSCANS = 11", ":3: 'SCANS' is given twice"}};
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        Settings settings;
        g_autoptr(GError) error = NULL;
        g_assert_false(settings_load(scratch_file("station.ini", cases[i][0]), &settings, &error));
        assert_holds(error ? error->message : NULL, cases[i][1]);
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/settings/values-are-read-as-people-type-them",
                    test_values_are_read_as_people_type_them);
    g_test_add_func("/settings/default-database-follows-the-fixture",
                    test_default_database_follows_the_fixture);
    g_test_add_func("/settings/wrong-entry-is-refused-with-its-line",
                    test_wrong_entry_is_refused_with_its_line);
    return g_test_run();
}

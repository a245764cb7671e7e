/* The real window, under Xvfb. */
#include "tests/support/run.h"

static void work_window(const char *script, const char *db, const char *page)
{
    /* GTK and fontconfig keep memory to the end, which is no leak of ours. */
    const char *argv[] = {"env",
                          "ASAN_OPTIONS=detect_leaks=0",
                          "NO_AT_BRIDGE=1",
                          "GSETTINGS_BACKEND=memory",
                          "GIO_USE_VFS=local",
                          "GDK_BACKEND=x11",
                          "DBUS_SESSION_BUS_ADDRESS=disabled:",
                          "xvfb-run",
                          "-a",
                          "-s",
                          "-screen 0 1366x768x24",
                          script,
                          db,
                          page,
                          NULL};
    g_autofree char *out = NULL, *err = NULL;
    int status = 0;
    g_assert_true(g_spawn_sync(NULL, (char **)argv, NULL, G_SPAWN_SEARCH_PATH, NULL, NULL, &out,
                               &err, &status, NULL));
    g_assert_cmpstr(out, ==, "");
    g_assert_cmpstr(err, ==, "");
    g_assert_cmpint(status, ==, 0);
}

static void test_rejected_lot(void)
{
    const char *db = scratch_path("lots.db"), *page = scratch_path("report.html");
    g_autofree char *report = NULL;
    work_window("tests/station/ui/rejected_lot.sh", db, page);
    g_autoptr(Run) run = run_oledqc("lots", "show", "W<1>", "--json", "--db", db, NULL);
    g_assert_cmpstr(text_at(run->json, "status"), ==, "rejected");
    g_assert_cmpuint(json_array_size(json_at(run->json, "units")), ==, 4);
    g_assert_cmpint(number_at(run->json, "units.1.defects.0.col"), ==, 7);
    g_assert_cmpstr(text_at(run->json, "units.1.observations.0.note"), ==, "dirt 0.2 0.2");
    g_assert_null(json_at(run->json, "units.2.observations.0"));
    g_assert_true(g_file_get_contents(page, &report, NULL, NULL));
    assert_holds(report, "missing-line, column 7");
}

static void test_without_camera(void)
{
    const char *db = scratch_path("lots.db");
    work_window("tests/station/ui/without_camera.sh", db, NULL);
    g_autoptr(Run) run = run_oledqc("lots", "show", "E", "--json", "--db", db, NULL);
    g_assert_cmpstr(text_at(run->json, "units.0.defects.0.kind"), ==, "un-uniform");
    g_assert_null(json_at(run->json, "units.0.not_checked.0"));
    g_assert_cmpstr(text_at(run->json, "units.1.not_checked.0"), ==, "patterns");
    g_assert_cmpint(number_at(run->json, "incomplete"), ==, 1);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/window/rejected-lot", test_rejected_lot);
    g_test_add_func("/window/without-camera", test_without_camera);
    return g_test_run();
}

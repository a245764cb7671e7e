/* Tests `oledqc doctor` on a station that is in order, and on one where everything is wrong. */
#include "db/store.h"
#include "tests/support/cable.h"
#include "tests/support/child.h"
#include "tests/support/run.h"

#include <signal.h>

/* Returns the row of that check as "state; detail; remedy", interned, or NULL. */
static const char *row_of(const Run *run, const char *check)
{
    for (size_t i = 0; i < json_array_size(run->json); i++) {
        const json_t *row = json_array_get(run->json, i);
        g_autofree char *words = g_strjoin("; ", text_at(row, "state"), text_at(row, "detail"),
                                           text_at(row, "remedy"), NULL);
        if (strcmp(text_at(row, "check"), check) == 0)
            return g_intern_string(words);
    }
    return NULL;
}

static const char *new_database(void)
{
    const char *db = scratch_path("lots.db");
    store_close(store_open(db, true, NULL));
    return db;
}

static void test_working_station_passes_and_nothing_is_sent(void)
{
    const char *db = new_database(), *log = scratch_file("requests", "");
    GSubprocess *server =
        child_start(NULL, (const char *[]){PYTHON, "tests/support/peers/web_server.py", log, NULL});
    g_autofree char *folder = g_path_get_dirname(db),
                    *config = g_strdup_printf("[post]\nurl = http://127.0.0.1:%s/\nfolder = %s\n",
                                              child_line(server), folder);
    g_autoptr(Run) run = run_oledqc("doctor", "--json", "--db", db, "--config",
                                    scratch_file("station.ini", config), NULL);
    static const char *const checks[] = {"parts",     "profiles",    "fixture", "firmware",
                                         "self-test", "calibration", "camera",  "database",
                                         "http",      "folder"};
    g_assert_cmpint(run->status, ==, 0);
    for (size_t i = 0; i < G_N_ELEMENTS(checks); i++)
        assert_holds(row_of(run, checks[i]), "ok; ");
    assert_holds(row_of(run, "station"), "warning; it is simulated");
    g_assert_cmpstr(child_output("cat '%s'", log), ==, "");
    child_end(server, SIGKILL);
}

static void test_each_fault_has_its_remedy(void)
{
    const char *db = new_database(), *gone = scratch_path("gone");
    Cable cable = {bench_process_start((const char *[]){"sim", "GDOA0069W", NULL}, NULL),
                   .replies_left = G_MAXINT};
    g_bytes_unref(bench_process_ask(cable.bench, "load\n1\ndead-alert", NULL));
    cable_plug(&cable);
    child_output("dd if=/dev/zero of='%s' bs=4096 seek=1 count=1 conv=notrunc", db);
    g_autofree char *config = g_strdup_printf(
        "[station]\nfixture = %s\n[camera]\nsource = filesrc location=%s\n[scanner]\nport = "
        "%s\n[gpio]\nchip = %s\nlid = 1\n[post]\nurl = http://127.0.0.1:1/\nfolder = "
        "%s\ntoken_file = %s\n[plant]\nurl = postgresql:///none?host=%s\n[calibration]\noverdue = "
        "block\n[rack]\nchamber = 5\nports = %s\n[chamber]\nkind = f4\naddress = %s\n",
        cable.path, gone, gone, gone, gone, gone, gone, gone, gone);
    preload("pty_as_port");
    g_autoptr(Run) run = run_oledqc("doctor", "--json", "--db", db, "--config",
                                    scratch_file("station.ini", config), NULL);
    preload(NULL);
    static const char *const remedies[][2] = {{"self-test", "over-current alert"},
                                              {"calibration", "oledqc calibrate"},
                                              {"camera", "[camera] source"},
                                              {"scanner", "plug it in"},
                                              {"gpio", "plug it in"},
                                              {"database", "oledqc restore"},
                                              {"http", "gone"},
                                              {"folder", "mount or make"},
                                              {"plant", "[plant] url"},
                                              {"fixture 5", "burnin fixtures"},
                                              {"chamber", "plug it in"}};
    g_assert_cmpint(run->status, ==, 3);
    for (size_t i = 0; i < G_N_ELEMENTS(remedies); i++) {
        assert_holds(row_of(run, remedies[i][0]), "failed; ");
        assert_holds(row_of(run, remedies[i][0]), remedies[i][1]);
    }
    assert_holds(row_of(run, "light"), "warning; not calibrated");
    cable_pull(&cable);
    bench_process_stop(cable.bench);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/doctor/working-station-passes-and-nothing-is-sent",
                    test_working_station_passes_and_nothing_is_sent);
    g_test_add_func("/doctor/each-fault-has-its-remedy", test_each_fault_has_its_remedy);
    return g_test_run();
}

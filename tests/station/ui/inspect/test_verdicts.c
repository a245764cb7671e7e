/* The window shows a verdict only for the module that earned it, and only once it is stored. */
#include "tests/support/made.h"
#include "tests/support/run.h"
#include "tests/support/screen.h"
#include "tests/support/ui_database.h"

#include <glib/gstdio.h>

static const char *open_lot(const char *options)
{
    const char *db = ui_database_new("V1,GDOA0069W,Acme,4,2026-01-05,\n");
    screen_open(db, "operator = Line 1\n", options, NULL);
    screen_scan("V1");
    screen_await("^V1: 0 of 4");
    return db;
}

static void pass_sample(int sample)
{
    g_autofree char *label =
        g_strdup_printf("^verdict: ✔ PASS\ndetail: Put it back.  Sample %d ", sample);
    screen_keys("space");
    screen_await_label(label);
}

static void test_verdict_goes_with_its_module(void)
{
    const char *db = open_lot("");
    pass_sample(1);
    /* A stray key takes the verdict away, and does not disable the space bar. */
    screen_keys("x");
    screen_await_label("^verdict: Ready");
    g_usleep(1100000);
    pass_sample(2);
    screen_scan("OTHER-7");
    screen_await_label("^verdict: Not ready");
    screen_keys("space");
    screen_await_label("^verdict: NOT TESTED");
    screen_keys("Escape");
    pass_sample(3);
    screen_keys("F2 F1");
    screen_await_label("^verdict: Ready\ndetail: .*\nPrevious unit: Sample 3 ");
    screen_keys("space");
    screen_await_label("^verdict: ✔ LOT ACCEPTED");
    /* One module too many must not seem to pass with the lot. */
    screen_keys("space");
    screen_await_label("^verdict: NOT TESTED\ndetail: This lot is finished");
    screen_close();
    g_assert_cmpint(made_ask(db, "SELECT count(*) FROM attempts"), ==, 4);
}

static void answer_socket_card(const char *keys, const char *label)
{
    screen_keys("Return");
    screen_await("^What is in the socket");
    screen_keys(keys);
    screen_await_label(label);
}

static void test_dead_module(void)
{
    const char *db = open_lot("--sim-unit 1:open-data");
    screen_keys("Return");
    screen_await_label("^verdict: ↻ RETEST");
    answer_socket_card("Return", "^verdict: Socket checked");
    g_assert_cmpint(made_ask(db, "SELECT count(*) FROM attempts"), ==, 1);
    answer_socket_card("Return", "^verdict: ✖ FAIL");
    screen_close();
    g_autoptr(Run) run = run_oledqc("lots", "show", "V1", "--json", "--db", db, NULL);
    g_assert_cmpstr(text_at(run->json, "units.0.defects.0.kind"), ==, "no-display");
    g_assert_cmpint(made_ask(db, "SELECT count(*) FROM attempts WHERE verdict = 'pass'"), ==, 0);
}

/* The module answers again, as the good one does when it is left in the socket. */
static void test_good_module_is_not_stored_as_dead(void)
{
    const char *db = open_lot("");
    screen_keys("alt+f e m p t y Return");
    screen_await_label("^verdict: ↻ RETEST");
    answer_socket_card("Return", "^verdict: Socket checked");
    screen_keys("alt+f BackSpace");
    answer_socket_card("Return", "^verdict: ↻ No verdict\ndetail: Nothing was stored");
    screen_close();
    g_assert_cmpint(made_ask(db, "SELECT count(*) FROM attempts"), ==, 1);
}

static void test_blemish_fields(void)
{
    const char *db = open_lot("");
    screen_keys("F5 Down Down Down Down Down Down");
    screen_await_label("^defect_length_label: [Ll]ength");
    screen_await_label("^defect_width_label: [Ww]idth");
    screen_keys("0 period 2 Return 6 Return");
    screen_await_label("^seen_defects: .*Minor.*scratch");
    screen_keys("Return");
    screen_await_label("^verdict: ✖ FAIL");
    screen_close();
    g_assert_cmpint(made_ask(db, "SELECT count(*) FROM attempts WHERE verdict = 'fail'"), ==, 1);
}

static void test_database_deleted_in_mid_lot(void)
{
    const char *db = open_lot("");
    pass_sample(1);
    g_assert_cmpint(g_remove(db), ==, 0);
    screen_await_label("^database_error: The database cannot be used");
    screen_run("xdotool sleep 2");
    g_assert_null(strstr(screen_await_label("^verdict: Not ready"), "as soon as this is fixed"));
    screen_keys("space");
    screen_await_label("^verdict: NOT TESTED");
    screen_keys("F10");
    screen_scan("V1");
    screen_await("^Scan a tray");
    screen_close();
    g_assert_false(g_file_test(db, G_FILE_TEST_EXISTS));
}

static void test_database_replaced_while_qa_signs(void)
{
    const char *rows = "V1,GDOA0069W,Acme,4,2026-01-05,\n";
    const char *db = ui_database_new(rows), *other = ui_database_new(rows);
    screen_open(db, "", "", NULL);
    screen_keys("F2");
    screen_await_label("^lots_status: pending");
    screen_keys("F7 Return");
    screen_await("^QA sign-in");
    g_assert_cmpint(g_rename(other, db), ==, 0);
    screen_sign(UI_QA_PIN);
    g_assert_null(strstr(screen_await_label("^qa_error: "), "Signed and recorded"));
    screen_close();
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    screen_start("1366x768");
    screen_watch_labels();
    g_test_add_func("/verdicts/goes-with-its-module", test_verdict_goes_with_its_module);
    g_test_add_func("/verdicts/dead-module", test_dead_module);
    g_test_add_func("/verdicts/good-module-is-not-stored", test_good_module_is_not_stored_as_dead);
    g_test_add_func("/verdicts/blemish-fields", test_blemish_fields);
    g_test_add_func("/verdicts/database-deleted", test_database_deleted_in_mid_lot);
    g_test_add_func("/verdicts/database-replaced", test_database_replaced_while_qa_signs);
    const int status = g_test_run();
    screen_stop();
    return status;
}

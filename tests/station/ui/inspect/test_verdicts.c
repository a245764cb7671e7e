/* The window shows a verdict only for the module that earned it, and only once it is stored. */
#include "config/src/defects.h"
#include "tests/support/run.h"
#include "tests/support/screen.h"
#include "tests/support/synthetic.h"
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

static void test_verdict_goes_when_the_operator_acts(void)
{
    open_lot("");
    pass_sample(1);
    screen_keys("x");
    screen_await_label("^verdict: Ready");
    /* After a pause, that key no longer blocks the space bar. */
    g_usleep(1100000);
    pass_sample(2);
    screen_keys("F2 F1");
    screen_await_label("^verdict: Ready\ndetail: .*\nPrevious unit: Sample 2 ");
    screen_close();
}

static void test_wrong_tray_blocks_testing(void)
{
    const char *db = open_lot("");
    pass_sample(1);
    screen_scan("OTHER-7");
    screen_await_label("^verdict: Not ready");
    screen_keys("space");
    screen_await_label("^verdict: NOT TESTED");
    screen_keys("Escape");
    pass_sample(2);
    screen_close();
    g_assert_cmpint(sqlite_number(db, "SELECT count(*) FROM attempts"), ==, 2);
}

static void test_extra_module_does_not_pass_with_the_lot(void)
{
    const char *db = open_lot("");
    for (int sample = 1; sample <= 3; sample++)
        pass_sample(sample);
    screen_keys("space");
    screen_await_label("^verdict: ✔ LOT ACCEPTED");
    screen_keys("space");
    screen_await_label("^verdict: NOT TESTED\ndetail: This lot is finished");
    screen_close();
    g_assert_cmpint(sqlite_number(db, "SELECT count(*) FROM attempts"), ==, 4);
}

static void answer_socket_card(const char *keys, const char *label)
{
    screen_keys("Return");
    screen_await("^What is in the socket");
    screen_keys(keys);
    screen_await_label(label);
}

static void test_dead_module_fails_after_the_socket_check(void)
{
    const char *db = open_lot("--sim-unit 1:open-data");
    screen_keys("Return");
    screen_await_label("^verdict: ↻ RETEST");
    answer_socket_card("Return", "^verdict: Socket checked");
    g_assert_cmpint(sqlite_number(db, "SELECT count(*) FROM attempts"), ==, 1);
    answer_socket_card("Return", "^verdict: ✖ FAIL");
    screen_close();
    g_autoptr(Run) run = run_oledqc("lots", "show", "V1", "--json", "--db", db, NULL);
    g_assert_cmpstr(text_at(run->json, "units.0.defects.0.kind"), ==, "no-display");
    g_assert_cmpint(sqlite_number(db, "SELECT count(*) FROM attempts WHERE verdict = 'pass'"), ==,
                    0);
}

static void test_open_pin_fails_after_one_reseat(void)
{
    const char *db = open_lot("--sim-unit 1:open-pin=D1");
    screen_keys("Return");
    screen_await_label("^verdict: ↻ RETEST\ndetail: .*\n.*D1 is open");
    screen_keys("Return");
    screen_await_label("^verdict: ✖ FAIL");
    screen_close();
    g_autoptr(Run) run = run_oledqc("lots", "show", "V1", "--json", "--db", db, NULL);
    g_assert_cmpstr(text_at(run->json, "units.0.defects.0.kind"), ==, "signal-pin");
    g_assert_cmpstr(text_at(run->json, "units.0.defects.0.note"), ==, "D1 is open");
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
    g_assert_cmpint(sqlite_number(db, "SELECT count(*) FROM attempts"), ==, 1);
}

static void test_typed_scratch_fails_the_unit(void)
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
    g_assert_cmpint(sqlite_number(db, "SELECT count(*) FROM attempts WHERE verdict = 'fail'"), ==,
                    1);
}

/* Without a camera, the card lists only the defects of the lit display. */
static void test_defect_card_ends_with_the_last_visible_kind(void)
{
    const char *last_visible = NULL;
    const char *db = open_lot("--camera none");
    screen_enter_and_await("Picture 1");
    screen_keys("F5");
    for (int kind = 0; kind < DEFECT_KINDS; kind++) {
        screen_keys("Down");
        if (defect_table[kind].visible)
            last_visible = defect_table[kind].name;
    }
    screen_enter_and_await("Picture 2");
    screen_enter_and_await("Picture 3");
    screen_enter_and_await("^V1: 1 of 4");
    screen_close();
    g_autoptr(Run) run = run_oledqc("lots", "show", "V1", "--json", "--db", db, NULL);
    g_assert_cmpstr(text_at(run->json, "units.0.defects.0.kind"), ==, last_visible);
}

static void test_deleted_database_stops_testing(void)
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

static void test_signature_fails_on_a_replaced_database(void)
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
    g_test_add_func("/verdicts/verdict-goes-when-the-operator-acts",
                    test_verdict_goes_when_the_operator_acts);
    g_test_add_func("/verdicts/open-pin-fails-after-one-reseat",
                    test_open_pin_fails_after_one_reseat);
    g_test_add_func("/verdicts/wrong-tray-blocks-testing", test_wrong_tray_blocks_testing);
    g_test_add_func("/verdicts/extra-module-does-not-pass-with-the-lot",
                    test_extra_module_does_not_pass_with_the_lot);
    g_test_add_func("/verdicts/dead-module-fails-after-the-socket-check",
                    test_dead_module_fails_after_the_socket_check);
    g_test_add_func("/verdicts/good-module-is-not-stored-as-dead",
                    test_good_module_is_not_stored_as_dead);
    g_test_add_func("/verdicts/typed-scratch-fails-the-unit", test_typed_scratch_fails_the_unit);
    g_test_add_func("/verdicts/defect-card-ends-with-the-last-visible-kind",
                    test_defect_card_ends_with_the_last_visible_kind);
    g_test_add_func("/verdicts/deleted-database-stops-testing",
                    test_deleted_database_stops_testing);
    g_test_add_func("/verdicts/signature-fails-on-a-replaced-database",
                    test_signature_fails_on_a_replaced_database);
    const int status = g_test_run();
    screen_stop();
    return status;
}

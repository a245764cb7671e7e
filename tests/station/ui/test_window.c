/* The operator's and QA's work in the real window. */
#include "tests/support/burn.h"
#include "tests/support/made.h"
#include "tests/support/run.h"
#include "tests/support/screen.h"

#include <glib/gstdio.h>

#define GS "\x1D"
#define RS "\x1E"
#define TRAY(part, lot) "[)>" RS "06" GS "1P" part GS "1T" lot GS "Q54" RS

static const char *with_receipt(const char *lot, const char *quantity)
{
    const char *db = scratch_path("lots.db");
    g_autofree char *text = g_strdup_printf(
        "lot,part,supplier,quantity,received\n%s,GDOA0069W,Acme,%s,2026-01-05\n", lot, quantity);
    g_autoptr(Run) run =
        run_oledqc("lots", "import", scratch_file("receipts.csv", text), "--db", db, NULL);
    g_assert_cmpint(run->status, ==, 0);
    return db;
}

static void test_unit(const char *title)
{
    screen_keys("Return");
    screen_await(title);
}

static void test_badge_to_rejected_lot(void)
{
    const char *db = with_receipt("W<1>", "810"), *page = scratch_path("report.html"),
               *heard = scratch_path("sound.raw");
    g_autoptr(Run) added =
        run_with_input("2468\n", (const char *const[]){"qa", "add", "QA 1", "--db", db, NULL});
    g_autofree char *folder = g_path_get_dirname(page);
    g_autofree char *config =
        g_strdup_printf("[station]\nsound = filesink append=true location=%s\n[badges]\nB-0042 = "
                        "Line 2\n[post]\nfolder = %s\n",
                        heard, folder);
    screen_open(
        db, config,
        "--fixture sim-avr --sim-unit 3:missing-col=7 --sim-unit 4:empty --sim-unit 4:ibat=0.02",
        NULL);
    screen_scan(TRAY("GDOA0069W", "W<1>"));
    screen_scan("B-0099");
    screen_await("^Scan your badge");
    screen_scan("B-0042");
    screen_await("^Scan a tray");
    screen_scan(TRAY("QG-2864KSWEG01", "W<1>"));
    screen_await("^Scan a tray");
    screen_scan(TRAY("GDOA0069W", "W<1>"));
    screen_await("^W<1>: 0 of 80 tested");
    /* A key that is held down tests one unit. */
    screen_run("xdotool keydown space");
    screen_await("1 of 80 tested");
    screen_run("xdotool sleep 1 keyup space");
    screen_await("1 of 80 tested");

    /* The scan comes while an entry has the focus, and leaves its text as it was. */
    screen_keys("F5 Down Down Down Down Down Down Down");
    screen_type("0.3x0.3");
    screen_scan("OTHER-7");
    screen_keys("Return");
    screen_await("wrong tray");
    screen_keys("Return");
    screen_scan("W<1>");
    test_unit("2 of 80 tested");
    test_unit("3 of 80 tested");
    test_unit("test it again");
    test_unit("^What is in the socket");
    screen_keys("Down");
    test_unit("4 of 80 tested; rejection is certain");
    screen_keys("F7");
    screen_await("Lot rejected");

    screen_keys("F2");
    screen_scan("W<1>");
    screen_keys("F7");
    screen_await("^QA sign-in");
    screen_keys("Down Return");
    screen_type("urgent");
    screen_keys("Return");
    screen_type("1111");
    screen_keys("Return");
    while (made_ask(db, "SELECT failures FROM people") < 1)
        g_usleep(20000);
    screen_run("xdotool sleep 1");
    screen_await("^QA sign-in");
    screen_type("2468");
    screen_keys("Return");
    screen_await("^Lots");
    screen_run("xdotool sleep 0.5 key F5");
    screen_await("Save the report");
    screen_keys("ctrl+a");
    screen_scan(page);
    for (int tries = 0; tries < 100 && !g_file_test(page, G_FILE_TEST_EXISTS); tries++)
        screen_run("xdotool sleep 0.3 key Return");
    screen_await("^Lots");
    screen_keys("F3");
    screen_await("^Quality - ");
    screen_keys("F6 F7 F4 F1");
    screen_scan("W<1>");
    screen_await("0 of 807 tested");
    /* The window has delivered the verdict and the disposition. */
    for (int tries = 0; tries < 1000 && made_ask(db, "SELECT count(delivered) FROM outbox") != 2;
         tries++)
        g_usleep(20000);
    g_assert_cmpint(made_ask(db, "SELECT count(delivered) FROM outbox"), ==, 2);
    screen_close();

    g_autoptr(Run) run =
        run_oledqc("lots", "show", "W<1>", "--submission", "1", "--json", "--db", db, NULL);
    static const char *const expected[][2] = {{"status", "rejected"},
                                              {"disposition", "screen"},
                                              {"units.0.operator", "Line 2"},
                                              {"units.0.verdict", "pass"},
                                              {"units.1.defects.0.note", "dirt 0.3 0.3"},
                                              {"units.1.defects.0.class", "minor"},
                                              {"units.2.defects.0.kind", "missing-line"},
                                              {"units.3.defects.0.kind", "over-current"},
                                              {"retests.0.verdict", "retest"},
                                              {"audit.1.name", "QA 1"},
                                              {"audit.1.reason", "urgent"}};
    for (size_t i = 0; i < G_N_ELEMENTS(expected); i++)
        g_assert_cmpstr(text_at(run->json, expected[i][0]), ==, expected[i][1]);
    g_assert_true(added->status == 0 && number_at(run->json, "tested") == 4);
    g_autofree char *report = NULL;
    GStatBuf sound;
    g_assert_true(g_file_get_contents(page, &report, NULL, NULL));
    assert_holds(report, "missing-line, column 7");
    /* Three failures and a wrong tray sound for 0.6 s each. */
    g_assert_true(g_stat(heard, &sound) == 0 && sound.st_size > 4 * 0.6 * 88200);
}

static void test_killed_and_resumed(void)
{
    const char *db = scratch_path("lots.db");
    screen_open(db, "operator = Line 1\n", "", NULL);
    screen_scan("]C11000123");
    screen_await("^New lot");
    screen_keys("Down Return");
    screen_type("810");
    screen_keys("Return");
    screen_await("^00123: 0 of 80 tested");
    test_unit("1 of 80 tested");
    screen_keys("F9");
    while (made_ask(db, "SELECT count(*) FROM unit_results") < 5)
        g_usleep(5000);
    screen_kill();
    const int stored = (int)made_ask(db, "SELECT count(*) FROM unit_results");
    g_autofree char *resumed = g_strdup_printf("^00123: %d of 80 tested", stored),
                    *next = g_strdup_printf("%d of 80 tested", stored + 1);
    g_assert_cmpint(stored, <, 80);

    screen_open(db, "operator = Line 1\n", "", NULL);
    screen_run("xdotool sleep 0.5");
    test_unit(resumed);
    test_unit(next);
    screen_close();
    g_autoptr(Run) picks = run_oledqc("lots", "picks", "00123", "--json", "--db", db, NULL);
    g_assert_cmpint(made_ask(db, "SELECT count(*) FROM attempts"), ==, stored + 1);
    g_assert_cmpint(made_ask(db, "SELECT position FROM attempts ORDER BY id DESC"), ==,
                    number_at(json_array_get(picks->json, stored), "position"));
}

/* In Chinese, which must not reach the record. The window is closed amid the second unit's
 * pictures. */
static void test_without_camera(void)
{
    const char *db = with_receipt("E", "3");
    screen_open(db, "operator = Line 1\nlanguage = zh_CN\n", "--camera none", NULL);
    screen_await("^请扫描托盘");
    screen_scan("E");
    screen_await("已测 0 / 3");
    test_unit("画面 1 / 3");
    test_unit("画面 2 / 3");
    screen_keys("F5 Down Down Down Down Down");
    test_unit("画面 3 / 3");
    test_unit("已测 1 / 3");
    test_unit("画面 1 / 3");
    screen_close();
    g_autoptr(Run) run = run_oledqc("lots", "show", "E", "--json", "--db", db, NULL);
    g_assert_cmpstr(text_at(run->json, "units.0.defects.0.kind"), ==, "un-uniform");
    g_assert_null(json_at(run->json, "units.0.not_checked.0"));
    g_assert_cmpint(number_at(run->json, "tested"), ==, 1);
    assert_holds(text_at(run->json, "retests.0.cause"), "the operator left");
}

static void test_last_unit(void)
{
    const char *db = with_receipt("Z", "2");
    screen_watch_labels();
    screen_open(db, "operator = Line 1\n", "--sim-unit 1:crack", NULL);
    screen_scan("[)>" RS "06" GS "1TZ" GS "Q3" RS);
    screen_await_label("^notice: This label counts 3");
    screen_scan("[)>" RS "06" GS "1TZ" GS "1VV3" RS);
    screen_await_label("^notice: The label's supplier is V3");
    screen_await("0 of 2 tested");
    test_unit("1 of 2 tested");
    screen_keys("Return");
    g_assert_null(
        strstr(screen_await_label("^verdict: ✖ LOT REJECTED\ndetail: The last unit passed"),
               "last_failed"));
    screen_keys("F6 alt+f");
    screen_await_label("^next_pick: Test again:\nBox 1, tray 1, pocket 2$");
    screen_type("dead");
    screen_keys("Return");
    screen_await_label(
        "^last_failed: ✖ LAST UNIT FAILED\nverdict: ✖ LOT REJECTED\ndetail: The last unit failed");
    screen_scan("[)>" RS "06" GS "1TZ" GS "Q3" RS);
    screen_await("^Is this a new delivery");
    screen_close();
    g_unsetenv("TEST_LABELS");
}

/* The key codes of YZ-10 on a US keyboard, which a German one makes ZYß10. */
static void test_layout_and_caps_lock(void)
{
    const char *db = with_receipt("YZ-10", "3");
    screen_run("setxkbmap de");
    screen_open(db, "operator = Line 1\n", "", NULL);
    screen_run("xdotool key Caps_Lock keydown 50 key 29 52 keyup 50 key 20 10 19 Return Caps_Lock");
    screen_await("^YZ-10: 0 of 3");
    screen_close();
    screen_run("setxkbmap us");
}

static void test_golden_module(void)
{
    const char *db = with_receipt("G1", "3");
    run_free(
        run_oledqc("golden", "set", "--part", "GDOA0069W", "--camera", "none", "--db", db, NULL));
    made_ask(db, "INSERT INTO golden VALUES (NULL, 'GDOA0069W', 'fail', '2026-01-01T00:00:00Z', "
                 "'', '', '')");
    screen_open(db, "operator = Line 1\n", "", NULL);
    screen_scan("G1");
    screen_await("^G1: blocked");
    screen_keys("space");
    screen_scan("GOLDEN");
    screen_await("^G1: 0 of 3");
    screen_close();
    g_assert_cmpfloat(made_ask(db, "SELECT count(*) FROM attempts"), ==, 0);
}

static void test_burn_in(void)
{
    g_autoptr(Burn) burn = burn_new("watch = 3 min\n");
    g_autoptr(Run) added = run_with_input(
        "2468\n", (const char *const[]){"qa", "add", "QA 1", "--db", burn->database, NULL});
    g_assert_cmpint(added->status, ==, 0);
    burn_until(burn, burn_order(burn, "GDOA0069W", "burn-in", 2, "2:vcc-short@0.8", NULL),
               PHASE_STRESS, 1);
    screen_open(burn->database, "operator = Line 1\n", "", NULL);
    screen_keys("F11");
    screen_await("^Burn-in: stress");
    screen_keys("F6");
    screen_await("^Burn-in: paused");
    screen_keys("F7");
    screen_await("^QA");
    screen_type("wrong lot");
    screen_keys("Return");
    screen_type("2468");
    screen_keys("Return");
    screen_await("^Burn-in: stress");
    burn_until(burn, 1, PHASE_DONE, 1);
    screen_await("^Burn-in: fail");
    screen_close();
    g_assert_cmpstr(
        burn_ask(
            burn,
            "SELECT group_concat(name || ' ' || text, ', ') FROM run_events WHERE kind = 'order'"),
        ==, "Line 1 start, Line 1 pause, QA 1 abort: wrong lot");
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    screen_start("1366x768");
    g_test_add_func("/window/badge-to-rejected-lot", test_badge_to_rejected_lot);
    g_test_add_func("/window/killed-and-resumed", test_killed_and_resumed);
    g_test_add_func("/window/without-camera", test_without_camera);
    g_test_add_func("/window/last-unit", test_last_unit);
    g_test_add_func("/window/layout-and-caps-lock", test_layout_and_caps_lock);
    g_test_add_func("/window/burn-in", test_burn_in);
    g_test_add_func("/window/golden-module", test_golden_module);
    const int status = g_test_run();
    screen_stop();
    return status;
}

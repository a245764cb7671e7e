/* The operator's and QA's work in the real window. */
#include "config/src/version.h"
#include "tests/support/burn.h"
#include "tests/support/run.h"
#include "tests/support/screen.h"
#include "tests/support/synthetic.h"
#include "tests/support/ui_database.h"

#include <gio/gio.h>
#include <glib/gstdio.h>

#define GS "\x1D"
#define RS "\x1E"
#define TRAY(part, lot) "[)>" RS "06" GS "1P" part GS "1T" lot GS "Q54" RS
#define OPERATOR "operator = Line 1\n"
#define BADGES "[badges]\nB-0042 = Line 2\n"

/* A tone for a failure lasts 0.6 s, and a second of sound has this many bytes. */
#define FAILURE_TONE_S 0.6
#define SOUND_BYTES_PER_S 88200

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

static void test_version_needs_no_display(void)
{
    g_autofree char *command =
        g_strdup_printf("env -u DISPLAY '%s' --version", g_getenv("OLEDQC_STATION"));
    g_autofree char *out = NULL;
    g_autoptr(GError) error = NULL;
    int status = 1;
    g_spawn_command_line_sync(command, &out, NULL, &status, &error);
    g_assert_no_error(error);
    g_assert_cmpint(status, ==, 0);
    g_assert_cmpstr(out, ==, "oledqc-station " OLEDQC_VERSION "\n");
}

static void test_wrong_part_file_is_named_and_other_parts_work(void)
{
    const char *db = with_receipt("P", "3"), *etc = scratch_path("etc");
    g_autofree char *folder = g_build_filename(etc, "parts", NULL);
    g_autofree char *file = g_build_filename(folder, "BROKEN.ini", NULL);
    g_autofree char *usual_etc = g_strdup(g_getenv("OLEDQC_ETC"));
    g_assert_no_errno(g_mkdir_with_parents(folder, 0700));
    g_assert_true(g_file_set_contents(file, "this is no part file\n", -1, NULL));
    g_setenv("OLEDQC_ETC", etc, TRUE);
    screen_open(db, OPERATOR, "", NULL);
    if (usual_etc)
        g_setenv("OLEDQC_ETC", usual_etc, TRUE);
    else
        g_unsetenv("OLEDQC_ETC");
    screen_await_label("^parts_warning: A part file is wrong.*\n.*/parts/BROKEN.ini");
    screen_scan("P");
    screen_await("^P: 0 of 3");
    screen_enter_and_await("^P: 1 of 3");
    screen_close();
}

static void test_only_a_known_badge_signs_in(void)
{
    screen_open(with_receipt("W<1>", "810"), BADGES, "", NULL);
    screen_scan(TRAY("GDOA0069W", "W<1>"));
    screen_scan("B-0099");
    screen_await("^Scan your badge");
    screen_scan("B-0042");
    screen_await("^Scan a tray");
    screen_close();
}

static void test_tray_of_another_part_opens_no_lot(void)
{
    screen_open(with_receipt("W<1>", "810"), OPERATOR, "", NULL);
    screen_scan(TRAY("QG-2864KSWEG01", "W<1>"));
    screen_await_label("^notice: .*QG-2864KSWEG01");
    screen_await("^Scan a tray");
    screen_close();
}

static void test_held_key_tests_one_unit(void)
{
    screen_open(with_receipt("K", "810"), OPERATOR, "", NULL);
    screen_scan("K");
    screen_await("^K: 0 of 80 tested");
    screen_run("xdotool keydown space");
    screen_await("1 of 80 tested");
    screen_run("xdotool sleep 1 keyup space");
    screen_await(": 1 of 80 tested");
    screen_close();
}

/* What an operator's work on one lot leaves behind. */
typedef struct {
    const char *database, *sound_file;
    Run *shown; /* The output of `oledqc lots show`. */
} RejectedLot;

/* Types a defect's size, and scans a wrong tray while that field has the focus. */
static void report_dirt_and_scan_a_wrong_tray(void)
{
    screen_keys("F5 Down Down Down Down Down Down Down");
    screen_type("0.3x0.3");
    screen_scan("OTHER-7");
    screen_enter_and_await("wrong tray");
    screen_keys("Return");
    screen_scan("W<1>");
}

/* Has an operator reject a lot on the firmware's image. That is slow, so it is done only once. The
 * first unit is good, and the others have dirt, a missing column and too much current. */
static const RejectedLot *rejected_lot(void)
{
    static RejectedLot lot;
    if (lot.database)
        return &lot;
    lot.database = with_receipt("W<1>", "810");
    lot.sound_file = scratch_path("sound.raw");
    ui_database_add_qa(lot.database);
    g_autofree char *config = g_strdup_printf(
        "[station]\nsound = filesink append=true location=%s\n" BADGES, lot.sound_file);
    screen_open(
        lot.database, config,
        "--fixture sim-avr --sim-unit 3:missing-col=7 --sim-unit 4:empty --sim-unit 4:ibat=0.02",
        NULL);
    screen_scan("B-0042");
    screen_await("^Scan a tray");
    screen_scan(TRAY("GDOA0069W", "W<1>"));
    screen_await("^W<1>: 0 of 80 tested");
    screen_enter_and_await("1 of 80 tested");
    report_dirt_and_scan_a_wrong_tray();
    screen_enter_and_await("2 of 80 tested");
    screen_enter_and_await("3 of 80 tested");
    screen_enter_and_await("test it again");
    screen_enter_and_await("^What is in the socket");
    screen_keys("Down");
    screen_enter_and_await("4 of 80 tested; rejection is certain");
    screen_keys("F7");
    screen_await("Lot rejected");
    screen_close();
    lot.shown = run_oledqc("lots", "show", "W<1>", "--json", "--db", lot.database, NULL);
    return &lot;
}

static const char *copy_of_rejected_lot(void)
{
    g_autoptr(GFile) original = g_file_new_for_path(rejected_lot()->database);
    const char *db = scratch_path("lots.db");
    g_autoptr(GFile) copy = g_file_new_for_path(db);
    g_autoptr(GError) error = NULL;
    g_file_copy(original, copy, G_FILE_COPY_NONE, NULL, NULL, NULL, &error);
    g_assert_no_error(error);
    return db;
}

static void test_lot_is_rejected_early(void)
{
    const json_t *lot = rejected_lot()->shown->json;
    g_assert_cmpstr(text_at(lot, "status"), ==, "rejected");
    g_assert_cmpfloat(number_at(lot, "tested"), ==, 4);
}

static void test_every_attempt_is_recorded(void)
{
    const json_t *lot = rejected_lot()->shown->json;
    g_assert_cmpstr(text_at(lot, "units.0.operator"), ==, "Line 2");
    g_assert_cmpstr(text_at(lot, "units.0.verdict"), ==, "pass");
    g_assert_cmpstr(text_at(lot, "units.2.defects.0.kind"), ==, "missing-line");
    g_assert_cmpstr(text_at(lot, "units.3.defects.0.kind"), ==, "over-current");
    g_assert_cmpstr(text_at(lot, "retests.0.verdict"), ==, "retest");
}

static void test_scan_leaves_a_field_as_it_was(void)
{
    const json_t *lot = rejected_lot()->shown->json;
    g_assert_cmpstr(text_at(lot, "units.1.defects.0.note"), ==, "dirt 0.3 0.3");
    g_assert_cmpstr(text_at(lot, "units.1.defects.0.class"), ==, "minor");
}

static void test_three_failures_and_a_wrong_tray_sound(void)
{
    GStatBuf sound;
    g_assert_no_errno(g_stat(rejected_lot()->sound_file, &sound));
    g_assert_cmpfloat((double)sound.st_size, >, 4 * FAILURE_TONE_S * SOUND_BYTES_PER_S);
}

static void await_number(const char *db, const char *query, double expected)
{
    for (int polls = 0; polls < 1000 && sqlite_number(db, query) != expected; polls++)
        g_usleep(20000);
    g_assert_cmpfloat(sqlite_number(db, query), ==, expected);
}

static void test_screening_starts_after_qa_signs_with_the_right_pin(void)
{
    const char *db = copy_of_rejected_lot();
    g_autofree char *folder = g_path_get_dirname(db);
    g_autofree char *config = g_strdup_printf(OPERATOR "[post]\nfolder = %s\n", folder);
    screen_open(db, config, "--fixture sim-avr", NULL);
    screen_keys("F2");
    screen_scan("W<1>");
    screen_keys("F7");
    screen_await("^QA sign-in");
    screen_keys("Down Return");
    screen_type("urgent");
    screen_keys("Return");
    screen_type("1111");
    screen_keys("Return");
    await_number(db, "SELECT failures FROM people", 1);
    screen_await_label("^qa_error: ");
    screen_await("^QA sign-in");
    screen_type(UI_QA_PIN);
    screen_enter_and_await("^Lots");
    screen_keys("F1");
    screen_scan("W<1>");
    screen_await("0 of 807 tested");
    /* The window delivers one message for the verdict, and one for the disposition. */
    await_number(db, "SELECT count(delivered) FROM outbox", 2);
    screen_close();
    g_autoptr(Run) run =
        run_oledqc("lots", "show", "W<1>", "--submission", "1", "--json", "--db", db, NULL);
    g_assert_cmpstr(text_at(run->json, "status"), ==, "rejected");
    g_assert_cmpstr(text_at(run->json, "disposition"), ==, "screen");
    g_assert_cmpstr(text_at(run->json, "audit.1.name"), ==, "QA 1");
    g_assert_cmpstr(text_at(run->json, "audit.1.reason"), ==, "urgent");
}

static void test_report_is_saved_under_a_scanned_name(void)
{
    const char *path = scratch_path("report.html");
    screen_open(copy_of_rejected_lot(), OPERATOR, "", NULL);
    screen_keys("F2");
    screen_await_label("^lots_title: Lot W<1>");
    screen_keys("F5");
    screen_await("Save the report");
    screen_keys("ctrl+a");
    screen_scan(path);
    for (int polls = 0; polls < 100 && !g_file_test(path, G_FILE_TEST_EXISTS); polls++)
        screen_run("xdotool sleep 0.3 key Return");
    screen_await("^Lots");
    screen_close();
    g_autofree char *report = NULL;
    g_assert_true(g_file_get_contents(path, &report, NULL, NULL));
    assert_holds(report, "missing-line, column 7");
}

static void test_quality_and_outbox_views_open(void)
{
    screen_open(copy_of_rejected_lot(), OPERATOR, "", NULL);
    screen_keys("F3");
    screen_await("^Quality - ");
    screen_keys("F6");
    screen_await_label("^capability: 4 units, 1 outside the limits");
    screen_keys("F7");
    screen_await_label("^risks_major: The plan of lot W<1>: n 80");
    screen_keys("F4");
    screen_await("^Outbox");
    screen_close();
}

static void test_killed_window_resumes_its_lot(void)
{
    const char *db = scratch_path("lots.db");
    screen_open(db, OPERATOR, "", NULL);
    screen_scan("]C11000123");
    screen_await("^New lot");
    screen_keys("Down Return");
    screen_type("810");
    screen_keys("Return");
    screen_await("^00123: 0 of 80 tested");
    screen_enter_and_await("1 of 80 tested");
    screen_keys("F9");
    while (sqlite_number(db, "SELECT count(*) FROM unit_results") < 5)
        g_usleep(5000);
    screen_kill();
    const int stored = (int)sqlite_number(db, "SELECT count(*) FROM unit_results");
    g_autofree char *resumed = g_strdup_printf("^00123: %d of 80 tested", stored),
                    *next = g_strdup_printf("%d of 80 tested", stored + 1);
    g_assert_cmpint(stored, <, 80);

    screen_open(db, OPERATOR, "", NULL);
    screen_run("xdotool sleep 0.5");
    screen_enter_and_await(resumed);
    screen_enter_and_await(next);
    screen_close();
    g_autoptr(Run) picks = run_oledqc("lots", "picks", "00123", "--json", "--db", db, NULL);
    g_assert_cmpint(sqlite_number(db, "SELECT count(*) FROM attempts"), ==, stored + 1);
    g_assert_cmpint(sqlite_number(db, "SELECT position FROM attempts ORDER BY id DESC"), ==,
                    number_at(json_array_get(picks->json, stored), "position"));
}

/* The window speaks Chinese, but the record must be in English. The window is closed while it asks
 * about the second unit's first picture. */
static void test_pictures_are_judged_by_eye_in_chinese(void)
{
    const char *db = with_receipt("E", "3");
    screen_open(db, "operator = Line 1\nlanguage = zh_CN\n", "--camera none", NULL);
    screen_await("^请扫描托盘");
    screen_scan("E");
    screen_await("已测 0 / 3");
    screen_enter_and_await("画面 1 / 3");
    screen_enter_and_await("画面 2 / 3");
    screen_keys("F5 Down Down Down Down Down");
    screen_enter_and_await("画面 3 / 3");
    screen_enter_and_await("已测 1 / 3");
    screen_enter_and_await("画面 1 / 3");
    screen_close();
    g_autoptr(Run) run = run_oledqc("lots", "show", "E", "--json", "--db", db, NULL);
    g_assert_cmpstr(text_at(run->json, "units.0.defects.0.kind"), ==, "un-uniform");
    g_assert_null(json_at(run->json, "units.0.not_checked.0"));
    g_assert_cmpint(number_at(run->json, "tested"), ==, 1);
    assert_holds(text_at(run->json, "retests.0.cause"), "the operator left");
}

static void test_label_that_differs_from_the_receipt_is_reported(void)
{
    screen_open(with_receipt("Z", "2"), OPERATOR, "", NULL);
    screen_scan("[)>" RS "06" GS "1TZ" GS "Q3" RS);
    screen_await_label("^notice: This label counts 3");
    screen_scan("[)>" RS "06" GS "1TZ" GS "1VV3" RS);
    screen_await_label("^notice: The label's supplier is V3");
    screen_await("0 of 2 tested");
    screen_close();
}

static void test_last_unit_has_its_verdict_beside_the_lots(void)
{
    screen_open(with_receipt("Z", "2"), OPERATOR, "--sim-unit 1:crack", NULL);
    screen_scan("Z");
    screen_await("0 of 2 tested");
    screen_enter_and_await("1 of 2 tested");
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
}

/* The scanner sends the key codes of YZ-10 on a US keyboard. A German layout reads them as
 * ZYß10. */
static void test_scan_survives_layout_and_caps_lock(void)
{
    const char *db = with_receipt("YZ-10", "3");
    screen_run("setxkbmap de");
    screen_open(db, OPERATOR, "", NULL);
    screen_run("xdotool key Caps_Lock keydown 50 key 29 52 keyup 50 key 20 10 19 Return Caps_Lock");
    screen_await("^YZ-10: 0 of 3");
    screen_close();
    screen_run("setxkbmap us");
}

static void test_golden_module_unblocks_testing(void)
{
    const char *db = with_receipt("G1", "3");
    run_free(
        run_oledqc("golden", "set", "--part", "GDOA0069W", "--camera", "none", "--db", db, NULL));
    sqlite_number(db,
                  "INSERT INTO golden VALUES (NULL, 'GDOA0069W', 'fail', '2026-01-01T00:00:00Z', "
                  "'', '', '')");
    screen_open(db, OPERATOR, "", NULL);
    screen_scan("G1");
    screen_await("^G1: blocked");
    screen_keys("space");
    screen_scan("GOLDEN");
    screen_await("^G1: 0 of 3");
    screen_close();
    g_assert_cmpfloat(sqlite_number(db, "SELECT count(*) FROM attempts"), ==, 0);
}

static void test_burn_in_run_is_paused_and_aborted(void)
{
    g_autoptr(Burn) burn = burn_new("watch = 3 min\n");
    ui_database_add_qa(burn->database);
    burn_until(burn, burn_order(burn, "GDOA0069W", "burn-in", 2, "2:vcc-short@0.8", NULL),
               PHASE_STRESS, 1);
    screen_open(burn->database, OPERATOR, "", NULL);
    screen_keys("F11");
    screen_await("^Burn-in: stress");
    screen_keys("F6");
    screen_await("^Burn-in: paused");
    screen_keys("F7");
    screen_await("^QA");
    screen_type("wrong lot");
    screen_keys("Return");
    screen_type(UI_QA_PIN);
    screen_keys("Return");
    screen_await("^Burn-in: stress");
    burn_until(burn, 1, PHASE_DONE, 1);
    screen_await("^Burn-in: fail");
    screen_close();
    g_assert_cmpstr(
        burn_query(
            burn,
            "SELECT group_concat(name || ' ' || text, ', ') FROM run_events WHERE kind = 'order'"),
        ==, "Line 1 start, Line 1 pause, QA 1 abort: wrong lot");
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    screen_start("1366x768");
    screen_watch_labels();
    g_test_add_func("/window/version-needs-no-display", test_version_needs_no_display);
    g_test_add_func("/window/wrong-part-file-is-named-and-other-parts-work",
                    test_wrong_part_file_is_named_and_other_parts_work);
    g_test_add_func("/window/only-a-known-badge-signs-in", test_only_a_known_badge_signs_in);
    g_test_add_func("/window/tray-of-another-part-opens-no-lot",
                    test_tray_of_another_part_opens_no_lot);
    g_test_add_func("/window/held-key-tests-one-unit", test_held_key_tests_one_unit);
    g_test_add_func("/window/lot-is-rejected-early", test_lot_is_rejected_early);
    g_test_add_func("/window/every-attempt-is-recorded", test_every_attempt_is_recorded);
    g_test_add_func("/window/scan-leaves-a-field-as-it-was", test_scan_leaves_a_field_as_it_was);
    g_test_add_func("/window/three-failures-and-a-wrong-tray-sound",
                    test_three_failures_and_a_wrong_tray_sound);
    g_test_add_func("/window/screening-starts-after-qa-signs-with-the-right-pin",
                    test_screening_starts_after_qa_signs_with_the_right_pin);
    g_test_add_func("/window/report-is-saved-under-a-scanned-name",
                    test_report_is_saved_under_a_scanned_name);
    g_test_add_func("/window/quality-and-outbox-views-open", test_quality_and_outbox_views_open);
    g_test_add_func("/window/killed-window-resumes-its-lot", test_killed_window_resumes_its_lot);
    g_test_add_func("/window/pictures-are-judged-by-eye-in-chinese",
                    test_pictures_are_judged_by_eye_in_chinese);
    g_test_add_func("/window/label-that-differs-from-the-receipt-is-reported",
                    test_label_that_differs_from_the_receipt_is_reported);
    g_test_add_func("/window/last-unit-has-its-verdict-beside-the-lots",
                    test_last_unit_has_its_verdict_beside_the_lots);
    g_test_add_func("/window/scan-survives-layout-and-caps-lock",
                    test_scan_survives_layout_and_caps_lock);
    g_test_add_func("/window/golden-module-unblocks-testing", test_golden_module_unblocks_testing);
    g_test_add_func("/window/burn-in-run-is-paused-and-aborted",
                    test_burn_in_run_is_paused_and_aborted);
    const int status = g_test_run();
    screen_stop();
    return status;
}

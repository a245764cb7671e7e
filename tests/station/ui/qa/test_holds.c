/* Holds in the window, and what QA signs for there. */
#include "tests/support/run.h"
#include "tests/support/screen.h"
#include "tests/support/synthetic.h"
#include "tests/support/ui_database.h"

#define OPERATOR "operator = Line 1\n"

/* Takes the decision that `keys` choose on the lot that the Lots view shows. */
static void decide(const char *keys, const char *status)
{
    g_autofree char *label = g_strconcat("^lots_status: ", status, NULL);
    screen_keys("F7");
    screen_await("^QA sign-in");
    screen_keys(keys);
    screen_sign(UI_QA_PIN);
    screen_await_label(label);
}

static void test_held_lot_is_not_accepted_until_released(void)
{
    const char *db = ui_database_new("H1,GDOA0069W,Acme,2,2026-01-05,\n");
    screen_open(db, OPERATOR, "--camera none", NULL);
    screen_scan("H1");
    screen_await("^H1: 0 of 2");
    screen_keys("F9");
    screen_await_label("^verdict: LOT ON HOLD");
    screen_await_label("^lot_status: Lot ON HOLD.*\nlot_holds: A required check was not made");
    screen_keys("F2");
    screen_await_label("^lots_status: ON HOLD.*\nlots_holds: A required check was not made");
    decide("Down Down Down Down Return", "accepted");
    screen_close();
}

static void test_hold_from_a_command_is_shown_and_rejected(void)
{
    const char *db = ui_database_new("H1,GDOA0069W,Acme,2,2026-01-05,\n");
    g_assert_cmpint(ui_database_run(db, "inspect --lot H1"), ==, 0);
    screen_open(db, OPERATOR, "", NULL);
    screen_keys("F2");
    screen_await_label("^lots_status: accepted");
    g_assert_cmpint(ui_database_run(db, "lots hold H1 --name QA --reason 'a recall'"), ==, 0);
    screen_await_label("^lots_holds: Held by QA: a recall");
    decide("Down Down Return", "rejected by QA");
    decide("Return", "rejected by QA, return");
    screen_close();
    g_autoptr(Run) run = run_oledqc("lots", "show", "H1", "--json", "--db", db, NULL);
    g_assert_cmpstr(text_at(run->json, "standing"), ==, "REJECTED");
}

static void test_lot_is_cancelled_during_its_inspection(void)
{
    const char *db = ui_database_new("C1,GDOA0069W,Acme,3,2026-01-05,\n");
    screen_open(db, OPERATOR, "", NULL);
    screen_scan("C1");
    screen_await("^C1: 0 of 3");
    screen_keys("space");
    screen_await("^C1: 1 of 3");
    screen_keys("F2");
    screen_await_label("^lots_status: open");
    decide("Down Return", "CANCELLED");
    screen_keys("F1");
    screen_scan("C1");
    screen_await_label("^choice_text: .*Its status is: CANCELLED");
    screen_close();
}

static void test_lot_shows_its_runs(void)
{
    const char *db = ui_database_new("B1,GDOA0069W,Acme,2,2026-01-05,\n");
    g_assert_cmpint(ui_database_run(db, "inspect --lot B1"), ==, 0);
    g_assert_cmpint(ui_database_run(db,
                                    "burnin start --part GDOA0069W --profile burn-in --pieces 2 "
                                    "--lot B1"),
                    ==, 0);
    screen_open(db, "", "", NULL);
    screen_keys("F2");
    screen_await_label("^lots_runs: Run 1 \\(burn-in\\): first-test");
    screen_close();
}

static void test_qa_waives_a_check(void)
{
    screen_open(ui_database_new("A,GDOA0069W,Acme,2,2026-01-05,\n"), "", "", NULL);
    screen_keys("F3 F10");
    screen_await_label("^choice_text: No check is waived");
    screen_keys("Down Down Return Down Return");
    screen_sign(UI_QA_PIN);
    screen_await("^Quality");
    screen_keys("F10");
    screen_await_label("^choice_text: The luminance check was waived on .* by QA 1: ok");
    screen_close();
}

static void test_qa_merges_two_suppliers(void)
{
    const char *db = ui_database_new("A,GDOA0069W,Acme,2,2026-01-05,\n"
                                     "B,GDOA0069W,Zenith,2,2026-01-05,\n");
    screen_open(db, "", "", NULL);
    screen_keys("F3 F10");
    screen_await("^Suppliers and waivers");
    screen_keys("Return Down Return Return");
    screen_sign(UI_QA_PIN);
    screen_await("^Quality");
    screen_close();
    g_assert_cmpint(
        sqlite_number(db, "SELECT supplier = 'Acme' FROM supplier_names WHERE name = 'Zenith'"), ==,
        1);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    screen_start("1366x768");
    screen_watch_labels();
    g_test_add_func("/holds/held-lot-is-not-accepted-until-released",
                    test_held_lot_is_not_accepted_until_released);
    g_test_add_func("/holds/hold-from-a-command-is-shown-and-rejected",
                    test_hold_from_a_command_is_shown_and_rejected);
    g_test_add_func("/holds/lot-is-cancelled-during-its-inspection",
                    test_lot_is_cancelled_during_its_inspection);
    g_test_add_func("/holds/lot-shows-its-runs", test_lot_shows_its_runs);
    g_test_add_func("/holds/qa-waives-a-check", test_qa_waives_a_check);
    g_test_add_func("/holds/qa-merges-two-suppliers", test_qa_merges_two_suppliers);
    const int status = g_test_run();
    screen_stop();
    return status;
}

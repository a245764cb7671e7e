/* The window works on deliveries: which one a label means, and how its receipt is entered. */
#include "tests/support/made.h"
#include "tests/support/run.h"
#include "tests/support/screen.h"
#include "tests/support/ui_database.h"

#define OPERATOR "operator = Line 1\n"
#define GS "\x1D"
#define RS "\x1E"
#define ECIA(fields) "[)>" RS "06" GS fields RS

static void press_enter_for(const char *title)
{
    screen_keys("Return");
    screen_await(title);
}

static void test_closed_lot_asks_for_a_new_delivery(void)
{
    const char *db = ui_database_new("AB12,GDOA0069W,East Trading,2,2026-01-05,\n");
    g_assert_cmpint(ui_database_run(db, "inspect --lot AB12"), ==, 0);
    screen_open(db, OPERATOR, "", NULL);
    screen_scan("ab12");
    const char *labels = screen_await_label("^choice_text: Delivery 1 of lot AB12 was judged on "
                                            "\\d{4}-\\d\\d-\\d\\d.*\nNothing has been tested now");
    g_assert_null(strstr(labels, "verdict:"));
    screen_keys("Down");
    press_enter_for("^Lots");
    screen_await_label("^lots_title: Lot AB12, delivery 1:");

    screen_keys("F1");
    screen_scan("AB12");
    press_enter_for("^New delivery");
    screen_keys("3 Tab Tab");
    screen_scan("PO-7");
    screen_await_label("^lot_title: Lot AB12, delivery 2: 3 of GDOA0069W from East Trading");
    screen_await("^AB12: 0 of 3");
    screen_close();
    g_autoptr(Run) run = run_oledqc("lots", "show", "AB12", "--json", "--db", db, NULL);
    g_assert_cmpstr(text_at(run->json, "order"), ==, "PO-7");
    g_assert_cmpstr(text_at(run->json, "status"), ==, "open");
}

static void test_undecided_delivery_is_asked_about(void)
{
    const char *db =
        ui_database_new("U1,GDOA0069W,East,1,2026-01-05,\nU1,GDOA0069W,East,4,2026-01-06,\n");
    g_assert_cmpint(ui_database_run(db, "inspect --delivery 1 --camera none --sim-unit 1:crack"),
                    ==, 1);
    screen_open(db, OPERATOR, "", NULL);
    screen_scan("U1");
    screen_await_label("^choice_text: Delivery 1 of the same lot code, part and supplier is REJ");
    press_enter_for("^Lots");
    screen_await_label("^lots_title: Lot U1, delivery 1:");
    screen_keys("F1");
    screen_scan("U1");
    screen_await("^Are these other goods");
    screen_keys("Down");
    press_enter_for("^U1: 0 of 4");
    screen_close();

    /* With no receipt waiting, the preselected answer is not a new delivery either. */
    g_assert_cmpint(ui_database_run(db, "lots cancel U1 --name QA --reason twice"), ==, 0);
    screen_open(db, OPERATOR, "", NULL);
    screen_scan("U1");
    screen_await("^Is this a new delivery");
    press_enter_for("^Lots");
    screen_close();
}

static void test_deliveries_of_one_code(void)
{
    const char *db = ui_database_new("L1,GDOA0069W,East Trading,4,2026-01-05,\n"
                                     "L1,GDOA0069W,North Trading,5,2026-01-06,\n"
                                     "L1,QG-2832TLBFG02,North Trading,6,2026-01-07,\n");
    screen_open(db, OPERATOR, "", NULL);
    screen_scan(ECIA("1PQG-2832TLBFG02" GS "1TL1"));
    screen_await("^L1: 0 of 6");
    screen_keys("F10");
    screen_scan("L1");
    screen_await("^Which delivery");
    screen_keys("Down");
    press_enter_for("^L1: 0 of 4");
    /* In mid-lot, the supplier alone tells the other delivery's tray from this one's. */
    screen_scan(ECIA("1PGDOA0069W" GS "1TL1" GS "1VNorth Trading"));
    screen_await_label("^tray_error: This tray belongs to delivery 2 .*not to delivery 1");
    screen_scan(ECIA("1PGDOA0069W" GS "1TL1"));
    screen_await_label("^notice: Delivery 2 has the same label");
    press_enter_for("^L1: 1 of 4");
    screen_close();
    g_assert_cmpint(made_ask(db, "SELECT sum(tested) FROM lot_results WHERE delivery = 1"), ==, 1);
}

static void test_label_without_a_lot_code(void)
{
    const char *db = ui_database_new("M1,GDOA0069W,Mouser,4,2026-01-05,PO-1\n"
                                     "M2,GDOA0069W,Mouser,5,2026-01-06,PO-2\n");
    screen_open(db, OPERATOR, "", NULL);
    screen_scan(ECIA("KPO-2" GS "1PGDOA0069W" GS "Q5"));
    screen_await("^M2: 0 of 5");
    screen_scan(ECIA("KPO-1" GS "1PGDOA0069W" GS "Q4"));
    screen_await("^M2: wrong tray");
    screen_keys("F10");
    screen_scan(ECIA("1PGDOA0069W" GS "1TN/T"));
    screen_await_label("^choice_text: The label has no lot code");
    /* No delivery of this part waits. With no supplier given, the list is offered. */
    screen_scan(ECIA("KPO-3" GS "1PQG-2832TLBFG02" GS "9D2640"));
    screen_await("^New lot");
    screen_keys("7");
    press_enter_for("^Which supplier");
    screen_keys("Return");
    screen_await_label("^lot_title: Lot 2640, delivery 3: 7 of QG-2832TLBFG02 from Mouser");
    screen_close();
}

static void test_second_delivery_of_an_order(void)
{
    const char *db = ui_database_new("M1,GDOA0069W,Mouser,2,2026-01-05,PO-1\n"
                                     "M2,GDOA0069W,Mouser,5,2026-01-06,\n");
    g_assert_cmpint(ui_database_run(db, "inspect --lot M1"), ==, 0);
    screen_open(db, OPERATOR, "", NULL);
    screen_scan(ECIA("KPO-1" GS "1PGDOA0069W"));
    screen_await("^Which delivery");
    press_enter_for("^M2: 0 of 5");
    screen_close();
}

static void test_near_supplier_and_amending(void)
{
    const char *db = ui_database_new("R1,GDOA0069W,East Trading,900,2026-01-05,\n");
    screen_open(db, OPERATOR, "", NULL);
    screen_scan(ECIA("1PGDOA0069W" GS "1TN1" GS "1VEast"));
    screen_await("^New lot");
    screen_keys("4");
    press_enter_for("^Which supplier");
    screen_keys("Return");
    screen_await_label("^lot_title: Lot N1, delivery 2: 4 of GDOA0069W from East Trading");
    /* The operator corrects what the operator typed. */
    screen_keys("F6");
    screen_await("^Amend the receipt");
    screen_keys("6");
    press_enter_for("^N1: 0 of 6");
    /* A smaller quantity on an imported receipt would shrink the sample, so QA must sign. */
    screen_keys("F10");
    screen_scan("R1");
    screen_await("^R1: 0 of 80");
    screen_keys("F6 3");
    press_enter_for("^QA sign-in");
    screen_sign(UI_QA_PIN);
    screen_await("^R1: 0 of 3");
    screen_close();
    g_autoptr(Run) run = run_oledqc("audit", "--json", "--db", db, NULL);
    assert_holds(run->out, "6 of GDOA0069W from East Trading, in place of 4");
    assert_holds(run->out, "3 of GDOA0069W from East Trading, in place of 900");
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    screen_start("1366x768");
    screen_watch_labels();
    g_test_add_func("/deliveries/closed-lot-asks", test_closed_lot_asks_for_a_new_delivery);
    g_test_add_func("/deliveries/undecided-asks", test_undecided_delivery_is_asked_about);
    g_test_add_func("/deliveries/of-one-code", test_deliveries_of_one_code);
    g_test_add_func("/deliveries/label-without-a-lot-code", test_label_without_a_lot_code);
    g_test_add_func("/deliveries/second-of-an-order", test_second_delivery_of_an_order);
    g_test_add_func("/deliveries/near-supplier-and-amending", test_near_supplier_and_amending);
    const int status = g_test_run();
    screen_stop();
    return status;
}

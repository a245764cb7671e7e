/* Which delivery a label means in the window, and how a receipt is entered and amended there. */
#include "tests/support/run.h"
#include "tests/support/screen.h"
#include "tests/support/synthetic.h"
#include "tests/support/ui_database.h"

#define OPERATOR "operator = Line 1\n"
#define TWO_ORDERS "M1,GDOA0069W,Mouser,4,2026-01-05,PO-1\nM2,GDOA0069W,Mouser,5,2026-01-06,PO-2\n"
#define GS "\x1D"
#define RS "\x1E"
#define ECIA(fields) "[)>" RS "06" GS fields RS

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
    screen_enter_and_await("^Lots");
    screen_await_label("^lots_title: Lot AB12, delivery 1:");

    screen_keys("F1");
    screen_scan("AB12");
    screen_enter_and_await("^New delivery");
    screen_keys("3 Tab Tab");
    screen_scan("PO-7");
    screen_await_label("^lot_title: Lot AB12, delivery 2: 3 of GDOA0069W from East Trading");
    screen_await("^AB12: 0 of 3");
    screen_close();
    g_autoptr(Run) run = run_oledqc("lots", "show", "AB12", "--json", "--db", db, NULL);
    g_assert_cmpstr(text_at(run->json, "order"), ==, "PO-7");
    g_assert_cmpstr(text_at(run->json, "status"), ==, "open");
}

/* Returns a database with two deliveries of U1. The first is rejected, and QA has not decided. */
static const char *with_undecided_delivery(void)
{
    const char *db =
        ui_database_new("U1,GDOA0069W,East,1,2026-01-05,\nU1,GDOA0069W,East,4,2026-01-06,\n");
    g_assert_cmpint(ui_database_run(db, "inspect --delivery 1 --camera none --sim-unit 1:crack"),
                    ==, 1);
    return db;
}

static void test_undecided_delivery_is_asked_about(void)
{
    screen_open(with_undecided_delivery(), OPERATOR, "", NULL);
    screen_scan("U1");
    screen_await_label("^choice_text: Delivery 1 of the same lot code, part and supplier is REJ");
    screen_enter_and_await("^Lots");
    screen_await_label("^lots_title: Lot U1, delivery 1:");
    screen_keys("F1");
    screen_scan("U1");
    screen_await("^Are these other goods");
    screen_keys("Down");
    screen_enter_and_await("^U1: 0 of 4");
    screen_close();
}

static void test_enter_starts_no_new_delivery_while_one_is_undecided(void)
{
    const char *db = with_undecided_delivery();
    g_assert_cmpint(ui_database_run(db, "lots cancel U1 --name QA --reason twice"), ==, 0);
    screen_open(db, OPERATOR, "", NULL);
    screen_scan("U1");
    screen_await("^Is this a new delivery");
    screen_enter_and_await("^Lots");
    screen_close();
}

static void test_deliveries_of_one_code_are_kept_apart(void)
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
    screen_enter_and_await("^L1: 0 of 4");
    /* Only the supplier shows that this tray belongs to the other delivery. */
    screen_scan(ECIA("1PGDOA0069W" GS "1TL1" GS "1VNorth Trading"));
    screen_await_label("^tray_error: This tray belongs to delivery 2 .*not to delivery 1");
    screen_scan(ECIA("1PGDOA0069W" GS "1TL1"));
    screen_await_label("^notice: Delivery 2 has the same label");
    screen_enter_and_await("^L1: 1 of 4");
    screen_close();
    g_assert_cmpint(sqlite_number(db, "SELECT sum(tested) FROM lot_results WHERE delivery = 1"), ==,
                    1);
}

static void test_order_number_stands_in_for_the_lot_code(void)
{
    screen_open(ui_database_new(TWO_ORDERS), OPERATOR, "", NULL);
    screen_scan(ECIA("KPO-2" GS "1PGDOA0069W" GS "Q5"));
    screen_await("^M2: 0 of 5");
    screen_scan(ECIA("KPO-1" GS "1PGDOA0069W" GS "Q4"));
    screen_await("^M2: wrong tray");
    screen_keys("F10");
    screen_scan(ECIA("1PGDOA0069W" GS "1TN/T"));
    screen_await_label("^choice_text: The label has no lot code");
    screen_close();
}

static void test_date_code_serves_as_the_lot_code(void)
{
    screen_open(ui_database_new(TWO_ORDERS), OPERATOR, "", NULL);
    /* No delivery of this part waits. The label names no supplier, so the window offers the
     * list. */
    screen_scan(ECIA("KPO-3" GS "1PQG-2832TLBFG02" GS "9D2640"));
    screen_await("^New lot");
    screen_keys("7");
    screen_enter_and_await("^Which supplier");
    screen_keys("Return");
    screen_await_label("^lot_title: Lot 2640, delivery 3: 7 of QG-2832TLBFG02 from Mouser");
    screen_close();
}

static void test_second_delivery_of_an_order_is_offered(void)
{
    const char *db = ui_database_new("M1,GDOA0069W,Mouser,2,2026-01-05,PO-1\n"
                                     "M2,GDOA0069W,Mouser,5,2026-01-06,\n");
    g_assert_cmpint(ui_database_run(db, "inspect --lot M1"), ==, 0);
    screen_open(db, OPERATOR, "", NULL);
    screen_scan(ECIA("KPO-1" GS "1PGDOA0069W"));
    screen_await("^Which delivery");
    screen_enter_and_await("^M2: 0 of 5");
    screen_close();
}

static void test_operator_amends_a_typed_receipt(void)
{
    const char *db = ui_database_new("R1,GDOA0069W,East Trading,900,2026-01-05,\n");
    screen_open(db, OPERATOR, "", NULL);
    screen_scan(ECIA("1PGDOA0069W" GS "1TN1" GS "1VEast"));
    screen_await("^New lot");
    screen_keys("4");
    screen_enter_and_await("^Which supplier");
    screen_keys("Return");
    screen_await_label("^lot_title: Lot N1, delivery 2: 4 of GDOA0069W from East Trading");
    screen_keys("F6");
    screen_await("^Amend the receipt");
    screen_keys("6");
    screen_enter_and_await("^N1: 0 of 6");
    screen_close();
    g_autoptr(Run) run = run_oledqc("audit", "--json", "--db", db, NULL);
    assert_holds(run->out, "6 of GDOA0069W from East Trading, in place of 4");
}

/* A smaller quantity would make the sample smaller. */
static void test_qa_signs_for_amending_an_imported_receipt(void)
{
    const char *db = ui_database_new("R1,GDOA0069W,East Trading,900,2026-01-05,\n");
    screen_open(db, OPERATOR, "", NULL);
    screen_scan("R1");
    screen_await("^R1: 0 of 80");
    screen_keys("F6 3");
    screen_enter_and_await("^QA sign-in");
    screen_sign(UI_QA_PIN);
    screen_await("^R1: 0 of 3");
    screen_close();
    g_autoptr(Run) run = run_oledqc("audit", "--json", "--db", db, NULL);
    assert_holds(run->out, "3 of GDOA0069W from East Trading, in place of 900");
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    screen_start("1366x768");
    screen_watch_labels();
    g_test_add_func("/deliveries/closed-lot-asks-for-a-new-delivery",
                    test_closed_lot_asks_for_a_new_delivery);
    g_test_add_func("/deliveries/undecided-delivery-is-asked-about",
                    test_undecided_delivery_is_asked_about);
    g_test_add_func("/deliveries/enter-starts-no-new-delivery-while-one-is-undecided",
                    test_enter_starts_no_new_delivery_while_one_is_undecided);
    g_test_add_func("/deliveries/deliveries-of-one-code-are-kept-apart",
                    test_deliveries_of_one_code_are_kept_apart);
    g_test_add_func("/deliveries/order-number-stands-in-for-the-lot-code",
                    test_order_number_stands_in_for_the_lot_code);
    g_test_add_func("/deliveries/date-code-serves-as-the-lot-code",
                    test_date_code_serves_as_the_lot_code);
    g_test_add_func("/deliveries/second-delivery-of-an-order-is-offered",
                    test_second_delivery_of_an_order_is_offered);
    g_test_add_func("/deliveries/operator-amends-a-typed-receipt",
                    test_operator_amends_a_typed_receipt);
    g_test_add_func("/deliveries/qa-signs-for-amending-an-imported-receipt",
                    test_qa_signs_for_amending_an_imported_receipt);
    const int status = g_test_run();
    screen_stop();
    return status;
}

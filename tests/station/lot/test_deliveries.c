/* A delivery is what gets inspected, and a lot code is only its label. */
#include "tests/support/commands.h"
#include "tests/support/snapshot.h"

#define RECEIPTS "tests/data/receipts/"
#define HEADER "lot,part,supplier,quantity,received"
#define NEW " --part GDOA0069W --quantity "

static const json_t *import_rows(const char *db, int status, const char *text)
{
    return command_json(db, status, "lots import %s", scratch_file("lots.csv", text));
}

static const char *with_one_delivery(void)
{
    const char *db = scratch_path("lots.db");
    command(db, 0, "inspect --lot 2645 --supplier 'North Trading'" NEW "1");
    return db;
}

static void test_closed_lot_is_not_tested_again(void)
{
    const char *db = snapshot_copy(with_one_delivery);

    const Run *closed = command(db, 0, "inspect --lot 2645");
    assert_holds(closed->out, "Nothing was tested now");
    assert_holds(closed->out, query_rows(db, "SELECT 'judged on ' || date(closed) FROM lots"));
    g_assert_cmpint(number_at(command_json(db, 0, "inspect --lot 2645"), "tested_now"), ==, 0);
    assert_holds(command(db, 2, "inspect --lot 2645" NEW "2")->err, "--new-delivery");
}

static const char *with_two_deliveries(void)
{
    const char *db = snapshot_copy(with_one_delivery);
    const json_t *second =
        command_json(db, 1,
                     "inspect --lot 2645 --new-delivery --quantity 2 --order PO-7 --delivery-note "
                     "DN-9 --sim-unit 1:crack --stop-early");
    g_assert_cmpint(number_at(second, "delivery"), ==, 2);
    g_assert_cmpstr(text_at(second, "supplier"), ==, "North Trading");
    return db;
}

static void test_each_delivery_has_its_own_verdict(void)
{
    const char *db = snapshot_copy(with_two_deliveries);

    g_assert_cmpstr(text_at(command_json(db, 0, "lots show 2645"), "status"), ==, "rejected");
    g_assert_cmpstr(query_rows(db, "SELECT delivery, standing, tested, order_number, delivery_note"
                                   " FROM lot_results"),
                    ==, "1|ACCEPTED|1|| 2|REJECTED|1|PO-7|DN-9");
    expect_standing(db, 1, "ACCEPTED");
    expect_standing(db, 2, "REJECTED");
}

static void test_queries_keep_deliveries_apart(void)
{
    const char *db = snapshot_copy(with_two_deliveries);
    g_assert_cmpuint(json_array_size(command_json(db, 0, "yield --lot 2645")), ==, 2);
    assert_holds(command(db, 0, "yield")->out, "DPPM  Delivery\n");
    assert_holds(command(db, 0, "lots list --csv")->out, ",closed,simulated,delivery,");
    g_assert_cmpint(number_at(command_json(db, 0, "yield --delivery 2"), "0.passed_first"), ==, 0);
}

static void test_contradicting_delivery_options_are_refused(void)
{
    const char *db = snapshot_copy(with_two_deliveries);
    assert_holds(command(db, 2, "inspect --lot other --delivery 1")->err, "has no delivery 1");
    assert_holds(command(db, 2, "inspect --delivery 1 --new-delivery")->err, "not both");
}

static void test_receipt_after_a_verdict_is_a_new_delivery(void)
{
    const char *db = scratch_path("lots.db");
    import_rows(db, 0, HEADER ",major,minor\n2645,GDOA0069W,North Trading,108,2026-11-03,0,0\n");
    for (int again = 0; again < 2; again++) {
        const json_t *added = command_json(db, 0, "lots import " RECEIPTS "second-delivery.csv");
        g_assert_cmpint(number_at(added, "receipts"), ==, !again);
        g_assert_cmpint(number_at(added, "known"), ==, again);
    }
    const json_t *lot = command_json(db, 3, "inspect --lot 2645 --plan-only --order PO-7");
    g_assert_cmpstr(text_at(lot, "order"), ==, "PO-7");
    g_assert_cmpstr(text_at(lot, "received"), ==, "2026-12-18");
    g_assert_cmpstr(text_at(lot, "standing"), ==, "OPEN");
}

static void test_ambiguous_code_needs_a_choice(void)
{
    static const struct {
        const char *file, *code, *choice;
    } files[] = {{"two-deliveries.csv", "a1", "--delivery 2"},
                 {"same-code-two-parts.csv", "2645", "--part QG-2832TLBFG02"},
                 {"same-code-two-suppliers.csv", "2645", "--supplier 'east trading'"}};
    for (size_t i = 0; i < G_N_ELEMENTS(files); i++) {
        const char *db = scratch_path("lots.db"), *code = files[i].code;
        for (int again = 0; again < 2; again++)
            command(db, 0, "lots import " RECEIPTS "%s", files[i].file);
        g_assert_cmpstr(query_rows(db, "SELECT delivery, quantity, status FROM lot_results"), ==,
                        "1|810|pending 2|540|pending");
        const Run *asked = command(db, 2, "inspect --lot %s", code);
        assert_holds(asked->err, "--delivery: delivery 2 (540 of ");
        assert_holds(asked->err, "delivery 1 (810 of ");
        const json_t *lot =
            command_json(db, 3, "inspect --lot %s %s --plan-only", code, files[i].choice);
        g_assert_cmpint(number_at(lot, "quantity"), ==, 540);
        /* Once only one of them waits, the code means that one, although it is the older. */
        command(db, 0, "lots cancel --delivery 2" SIGNED);
        g_assert_cmpint(number_at(command_json(db, 0, "lots show %s", code), "delivery"), ==, 1);
    }
}

static void test_papers_tell_deliveries_apart(void)
{
    const char *db = scratch_path("lots.db");
#define ROW "A,GDOA0069W,North,54,2026-11-03,"
    const char *rows = HEADER ",PO No,Delivery Note\n" ROW "7,1\n" ROW "7,2\n" ROW "8,2\n";
    g_assert_cmpint(number_at(import_rows(db, 0, rows), "receipts"), ==, 3);
    g_assert_cmpint(number_at(import_rows(db, 0, rows), "known"), ==, 3);
    g_assert_cmpstr(query_rows(db, "SELECT order_number, delivery_note FROM lot_results"), ==,
                    "7|1 7|2 8|2");
}

static void test_row_with_the_same_papers_is_refused(void)
{
    const char *db = scratch_path("lots.db");
    const char *twice = scratch_file("twice.csv", HEADER ",PO No\n" ROW "9\n" ROW "9\n");
    assert_holds(command(db, 2, "lots import %s", twice)->err, "repeats lot A of line 2");
}

/* The first delivery's receipt has a planned date, which lies after the second one's. */
static void test_latest_delivery_is_not_chosen_by_date(void)
{
    const char *db = scratch_path("lots.db");
    import_rows(db, 0, HEADER "\nA,GDOA0069W,North,1,2060-01-01\n");
    command(db, 0, "inspect --lot A --camera none");
    command(db, 1, "inspect --lot A --new-delivery --quantity 1 --camera none --sim-unit 1:crack");
    g_assert_cmpstr(text_at(command_json(db, 0, "lots show A"), "standing"), ==, "REJECTED");
}

static void test_code_ignores_case_and_width(void)
{
    static const char *const spellings[] = {"ÄB12", "äb12", "Äb１２"};
    const char *db = scratch_path("lots.db");
    command(db, 1, "inspect --lot ÄB12 --camera none --sim-unit 1:crack" NEW "1");
    for (size_t i = 0; i < G_N_ELEMENTS(spellings); i++) {
        const json_t *lot = command_json(db, 1, "inspect --lot %s" NEW "1", spellings[i]);
        g_assert_cmpint(number_at(lot, "tested_now"), ==, 0);
        g_assert_cmpuint(json_array_size(command_json(db, 0, "yield --lot %s", spellings[i])), ==,
                         1);
    }
    g_assert_cmpstr(query_rows(db, "SELECT lot FROM lot_results"), ==, "ÄB12");
}

static const char *planned_severity(const char *db, const char *code, const char *supplier)
{
    return text_at(
        command_json(db, 3, "inspect --plan-only --lot %s --supplier %s" NEW "810", code, supplier),
        "plan.major.severity");
}

static const char *with_many_spellings(void)
{
    const char *db = scratch_path("lots.db");
    command(db, 0, "lots import " RECEIPTS "supplier-spellings.csv");
    return db;
}

static void test_spellings_are_one_supplier(void)
{
    const char *db = snapshot_copy(with_many_spellings);

    g_assert_cmpuint(json_array_size(command_json(db, 0, "suppliers")), ==, 1);
    g_assert_cmpstr(planned_severity(db, "A", "'NORTH TRADING CO.,LTD'"), ==, "tightened");
}

static void test_near_name_is_refused(void)
{
    const char *db = snapshot_copy(with_many_spellings);
    assert_holds(command(db, 2, "inspect --lot B --supplier North" NEW "810")->err,
                 "is like 'North Trading Co. Ltd'");
    const char *near = scratch_file("near.csv", HEADER "\nB,GDOA0069W,Nort Trading,5,2026-11-03\n");
    assert_holds(command(db, 2, "lots import %s", near)->err, "is like 'North Trading Co. Ltd'");
}

static const char *with_near_supplier(void)
{
    const char *db = snapshot_copy(with_many_spellings);
    command(db, 3, "inspect --plan-only --lot A --supplier 'NORTH TRADING CO.,LTD'" NEW "810");
    g_assert_cmpstr(planned_severity(db, "B", "North --new-supplier"), ==, "normal");
    return db;
}

static void test_near_supplier_is_pointed_out(void)
{
    const char *db = snapshot_copy(with_near_supplier);

    g_assert_cmpstr(text_at(command_json(db, 0, "suppliers"), "0.like.0"), ==,
                    "North Trading Co. Ltd");
}

static void test_merge_needs_a_signature_and_a_known_supplier(void)
{
    const char *db = snapshot_copy(with_near_supplier);
    assert_holds(command(db, 2, "suppliers merge North 'North Trading Co Ltd'")->err, "--name");
    assert_holds(command(db, 2, "suppliers merge North Nobody" SIGNED)->err, "no supplier is");
}

static void test_merged_name_becomes_an_alias(void)
{
    const char *db = snapshot_copy(with_near_supplier);
    const json_t *merged =
        command_json(db, 0, "suppliers merge North 'North Trading Co Ltd'" SIGNED);
    g_assert_cmpuint(json_array_size(merged), ==, 1);
    g_assert_cmpstr(text_at(merged, "0.aliases.0"), ==, "North");
    g_assert_cmpstr(planned_severity(db, "C", "north"), ==, "tightened");
    g_assert_cmpuint(json_array_size(command_json(db, 0, "lots list --supplier North")), ==, 6);
    g_assert_cmpstr(query_rows(db, "SELECT name, value FROM audit_trail WHERE action = 'merge'"),
                    ==, "QA 1|North");
}

static void test_merging_joins_histories(void)
{
    const char *db = scratch_path("lots.db");
    import_rows(db, 0,
                HEADER ",major,minor\nP1,GDOA0069W,East Trading,810,2026-09-01,5,0\n"
                       "P2,GDOA0069W,东方贸易,810,2026-09-08,5,0\n");
    g_assert_cmpstr(planned_severity(db, "A", "东方贸易"), ==, "normal");
    command(db, 0, "suppliers merge 东方贸易 'East Trading'" SIGNED);
    g_assert_cmpstr(planned_severity(db, "B", "东方贸易"), ==, "tightened");
    const json_t *card = command_json(db, 0, "scorecard");
    g_assert_cmpuint(json_array_size(card), ==, 1);
    g_assert_cmpint(number_at(card, "0.lots"), ==, 2);
}

static void test_receipt_can_be_amended_until_the_first_test(void)
{
    const char *db = scratch_path("lots.db");
    const char *rows = HEADER "\nA,QG-2832TLBFG02,North,810,2026-11-03\n";
    import_rows(db, 0, rows);
    command(db, 3, "inspect --lot A --plan-only");
    const json_t *lot = command_json(db, 0, "lots correct A --supplier South" NEW "2" SIGNED);
    g_assert_cmpstr(text_at(lot, "status"), ==, "open");
    g_assert_cmpint(number_at(lot, "sample_size"), ==, 2);
    g_assert_cmpstr(query_rows(db, "SELECT value FROM audit_trail"), ==,
                    "2 of GDOA0069W from South, in place of 810 of QG-2832TLBFG02 from North");
    g_assert_cmpint(number_at(import_rows(db, 0, rows), "added"), ==, 0);

    command(db, 3, "inspect --lot A --camera none --sim-unit 2:unplugged");
    g_assert_cmpstr(text_at(command_json(db, 0, "lots show A"), "units.0.part"), ==, "GDOA0069W");
    assert_holds(command(db, 2, "lots correct A --quantity 1" SIGNED)->err, "lots cancel");
}

static void test_cancelled_clean_lot_can_start_again(void)
{
    const char *db = scratch_path("lots.db");
    command(db, 3, "inspect --lot A --sim-unit 2:unplugged" NEW "3");
    assert_holds(command(db, 2, "lots cancel A")->err, "--name");
    command(db, 0, "lots cancel A" SIGNED);
    expect_standing(db, 1, "CANCELLED");
    assert_holds(command(db, 3, "inspect --lot A")->err, "is cancelled");
    assert_holds(command(db, 2, "inspect --lot A --retest 1")->err, "is cancelled");
    command(db, 0, "inspect --lot A" NEW "1");
    expect_standing(db, 2, "ACCEPTED");
}

static void expect_restart_held(const char *db)
{
    command(db, 0, "lots cancel A" SIGNED);
    const json_t *lot = command_json(db, 3, "inspect --lot a" NEW "1");
    g_assert_cmpstr(text_at(lot, "standing"), ==, "ON HOLD");
    assert_holds(text_at(lot, "holds.0"), "cancelled: delivery 1");
}

static void test_cancelling_hides_no_certain_rejection(void)
{
    const char *db = scratch_path("doomed.db");
    command(db, 3,
            "inspect --lot A --camera none --sim-unit 1:dead --sim-unit 2:unplugged" NEW "3");
    expect_restart_held(db);
    expect_standing(db, 1, "REJECTED");
    g_assert_cmpint(
        number_at(command_json(db, 0, "switching --part GDOA0069W"), "classes.major.rejected"), ==,
        1);
    g_assert_cmpint(number_at(command_json(db, 0, "pareto"), "0.units"), ==, 1);
}

static void test_cancelling_hides_no_defect_without_a_verdict(void)
{
    const char *db = scratch_path("no-verdict.db");
    command(db, 3, "inspect --lot A --sim-unit 1:crack --sim-unit 1:defocus" NEW "1");
    expect_restart_held(db);
}

static void test_cancelling_hides_no_hold(void)
{
    const char *db = scratch_path("held.db");
    command(db, 3, "inspect --lot A --plan-only" NEW "1");
    command(db, 0, "lots hold A" SIGNED);
    expect_restart_held(db);
}

static void test_cancelling_hides_no_imported_rejection(void)
{
    const char *db = scratch_path("past.db");
    import_rows(db, 0, HEADER ",major,minor\nA,GDOA0069W,North,810,2026-09-01,5,0\n");
    expect_restart_held(db);
}

/* The receipt reaches the station only after the goods have been rejected. */
static void test_late_receipt_gives_no_second_chance(void)
{
    const char *db = scratch_path("lots.db");
    command(db, 1, "inspect --lot A --supplier North --camera none --sim-unit 1:crack" NEW "1");
    import_rows(db, 0, HEADER "\nA,GDOA0069W,North,1,2026-01-05\n");
    assert_holds(text_at(command_json(db, 3, "inspect --lot A"), "holds.0"),
                 "before their receipt was imported, as delivery 1");
}

static void test_abandoning_gives_no_second_chance(void)
{
    const char *db = scratch_path("lots.db");
    command(db, 3,
            "inspect --lot A --camera none --sim-unit 1:crack --sim-unit 2:unplugged" NEW "2");
    const json_t *lot = command_json(db, 3, "inspect --lot A --new-delivery --quantity 2");
    assert_holds(text_at(lot, "holds.0"), "left open: delivery 1");
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/deliveries/closed-lot-is-not-tested-again",
                    test_closed_lot_is_not_tested_again);
    g_test_add_func("/deliveries/each-delivery-has-its-own-verdict",
                    test_each_delivery_has_its_own_verdict);
    g_test_add_func("/deliveries/queries-keep-deliveries-apart",
                    test_queries_keep_deliveries_apart);
    g_test_add_func("/deliveries/contradicting-delivery-options-are-refused",
                    test_contradicting_delivery_options_are_refused);
    g_test_add_func("/deliveries/receipt-after-a-verdict-is-a-new-delivery",
                    test_receipt_after_a_verdict_is_a_new_delivery);
    g_test_add_func("/deliveries/ambiguous-code-needs-a-choice",
                    test_ambiguous_code_needs_a_choice);
    g_test_add_func("/deliveries/papers-tell-deliveries-apart", test_papers_tell_deliveries_apart);
    g_test_add_func("/deliveries/row-with-the-same-papers-is-refused",
                    test_row_with_the_same_papers_is_refused);
    g_test_add_func("/deliveries/latest-delivery-is-not-chosen-by-date",
                    test_latest_delivery_is_not_chosen_by_date);
    g_test_add_func("/deliveries/code-ignores-case-and-width", test_code_ignores_case_and_width);
    g_test_add_func("/deliveries/spellings-are-one-supplier", test_spellings_are_one_supplier);
    g_test_add_func("/deliveries/near-name-is-refused", test_near_name_is_refused);
    g_test_add_func("/deliveries/near-supplier-is-pointed-out", test_near_supplier_is_pointed_out);
    g_test_add_func("/deliveries/merge-needs-a-signature-and-a-known-supplier",
                    test_merge_needs_a_signature_and_a_known_supplier);
    g_test_add_func("/deliveries/merged-name-becomes-an-alias", test_merged_name_becomes_an_alias);
    g_test_add_func("/deliveries/merging-joins-histories", test_merging_joins_histories);
    g_test_add_func("/deliveries/receipt-can-be-amended-until-the-first-test",
                    test_receipt_can_be_amended_until_the_first_test);
    g_test_add_func("/deliveries/cancelled-clean-lot-can-start-again",
                    test_cancelled_clean_lot_can_start_again);
    g_test_add_func("/deliveries/cancelling-hides-no-certain-rejection",
                    test_cancelling_hides_no_certain_rejection);
    g_test_add_func("/deliveries/cancelling-hides-no-defect-without-a-verdict",
                    test_cancelling_hides_no_defect_without_a_verdict);
    g_test_add_func("/deliveries/cancelling-hides-no-hold", test_cancelling_hides_no_hold);
    g_test_add_func("/deliveries/cancelling-hides-no-imported-rejection",
                    test_cancelling_hides_no_imported_rejection);
    g_test_add_func("/deliveries/late-receipt-gives-no-second-chance",
                    test_late_receipt_gives_no_second_chance);
    g_test_add_func("/deliveries/abandoning-gives-no-second-chance",
                    test_abandoning_gives_no_second_chance);
    return g_test_run();
}

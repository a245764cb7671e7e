/* Deliveries that share a lot code: which one a row or an action means, and which one is held. */
#include "tests/support/commands.h"
#include "tests/support/snapshot.h"

#include <string.h>

#define HEADER "lot,part,supplier,quantity,received,delivery note\n"
#define INSPECT "inspect --lot A --camera none "
#define NEW INSPECT "--new-delivery --part GDOA0069W --supplier "
#define CRACKED " --sim-unit 1:crack"
#define LEFT_OPEN CRACKED " --sim-unit 2:unplugged"

/* With the waiver, no lot is held for the lack of a camera. */
static const char *with_waiver(void)
{
    const char *db = scratch_path("lots.db");
    command(db, 0, "waivers add patterns" SIGNED);
    return db;
}

/* Imports a row for each of the delivery notes, and returns the number of new deliveries. */
static int import_notes(const char *db, const char *day, const char *notes)
{
    g_autoptr(GString) text = g_string_new(HEADER);
    g_auto(GStrv) each = g_strsplit(notes, ",", -1);
    for (char **note = each; *note; note++)
        g_string_append_printf(text, "A,GDOA0069W,East,1,%s,%s\n", day, *note);
    const char *file = scratch_file("lots.csv", text->str);
    return (int)number_at(command_json(db, 0, "lots import %s", file), "receipts");
}

static void test_row_claims_its_delivery(void)
{
    const char *db = snapshot_copy(with_waiver);
    command(db, 0, NEW "East --quantity 1");
    const char *today = query_rows(db, "SELECT received FROM lots");
    g_assert_cmpint(import_notes(db, today, "DN-1,DN-2"), ==, 1);
    g_assert_cmpint(import_notes(db, today, "DN-3"), ==, 1);
    g_assert_cmpint(import_notes(db, today, "DN-3,DN-2,DN-1"), ==, 0);

    /* A receipt without papers is claimed too, and remembers both of its rows. */
    g_assert_cmpint(import_notes(db, "2026-01-05", " "), ==, 1);
    g_assert_cmpint(import_notes(db, "2026-01-05", "DN-4"), ==, 0);
    command(db, 0, "lots cancel --delivery 4" SIGNED);
    g_assert_cmpint(import_notes(db, "2026-01-05", " "), ==, 0);
    g_assert_cmpint(import_notes(db, "2026-01-05", "DN-4,DN-5"), ==, 1);
}

static void test_released_restart_is_not_held_again(void)
{
    const char *db = snapshot_copy(with_waiver);
    command(db, 3, NEW "East --quantity 3" LEFT_OPEN);
    assert_holds(text_at(command_json(db, 3, NEW "East --quantity 1"), "holds.0"), "left open");
    command(db, 0, "lots release A" SIGNED);
    command(db, 0, "lots cancel A" SIGNED);
    expect_standing(db, 2, "ACCEPTED");
}

static void test_cancelling_holds_the_accepted_successor(void)
{
    const char *db = snapshot_copy(with_waiver);
    command(db, 1, NEW "East --quantity 1" CRACKED);
    command(db, 0, NEW "East --quantity 2");
    command(db, 0, "lots cancel --delivery 1" SIGNED);
    expect_standing(db, 2, "ON HOLD");
    /* That one was judged before the cancellation, so the failed goods may still come. */
    command(db, 3, NEW "East --quantity 1");
}

static void test_other_supplier_does_not_use_up_the_hold(void)
{
    const char *db = snapshot_copy(with_waiver);
    command(db, 3, NEW "East --quantity 2" LEFT_OPEN);
    command(db, 0, "lots cancel A" SIGNED);
    command(db, 0, NEW "North --quantity 1");
    command(db, 3, NEW "North --quantity 2");
    command(db, 3, NEW "East --quantity 1");
    command(db, 0, NEW "East --quantity 1");
}

static void test_latest_is_judged_last(void)
{
    const char *db = snapshot_copy(with_waiver);
    command(db, 0, NEW "East --quantity 1");
    import_notes(db, "2026-01-05", "DN-1");
    command(db, 1, INSPECT CRACKED);
    g_assert_cmpint(number_at(command_json(db, 0, "lots show A"), "delivery"), ==, 2);
    command(db, 0, "lots import %s",
            scratch_file("past.csv", "lot,part,supplier,quantity,received,major,minor\n"
                                     "A,GDOA0069W,East,9,2026-02-05,0,0\n"));
    g_assert_cmpint(number_at(command_json(db, 0, "lots show A"), "delivery"), ==, 2);
}

static const char *with_rejected_and_pending(void)
{
    const char *db = snapshot_copy(with_waiver);
    command(db, 1, NEW "East --quantity 3" CRACKED);
    import_notes(db, "2060-01-05", "DN-1");
    return db;
}

static void test_retest_void_and_claim_find_the_tested_delivery(void)
{
    const char *db = snapshot_copy(with_rejected_and_pending);

    command(db, 1, INSPECT "--retest 2");
    command(db, 0, "lots correct A --sample 2 --void 1" SIGNED);
    const json_t *claim =
        command_json(db, 0, "report --lot A --kind claim --out %s", scratch_path("claim.html"));
    g_assert_cmpint(number_at(claim, "delivery"), ==, 1);
}

static void test_ambiguous_actions_ask_for_the_delivery(void)
{
    const char *db = snapshot_copy(with_rejected_and_pending);
    command(db, 0, "lots dispose A use-as-is" SIGNED);
    assert_holds(command(db, 2, "lots hold A" SIGNED)->err, "--delivery: delivery 2");
    assert_holds(command(db, 2, "lots hold --delivery 1" SIGNED)->err, "lots dispose");
    command(db, 0, "lots dispose A screen" SIGNED);
    assert_holds(command(db, 2, INSPECT "--screen")->err, "--delivery: delivery 2");
    command(db, 0, "lots resubmit A --severity normal --screened-by East" SIGNED);
    assert_holds(command(db, 2, "lots correct --delivery 1 --quantity 4" SIGNED)->err, "only 3");
    command(db, 0, "lots correct --delivery 1 --quantity 3" SIGNED);
}

static void test_rejection_finds_the_delivery_on_hold(void)
{
    const char *db = snapshot_copy(with_waiver);
    command(db, 0, NEW "East --quantity 1");
    import_notes(db, "2060-01-05", "DN-1");
    assert_holds(command(db, 2, "lots hold A" SIGNED)->err, "--delivery: delivery 2");
    command(db, 0, "lots hold --delivery 1" SIGNED);
    command(db, 0, "lots reject A" SIGNED);
    expect_standing(db, 1, "REJECTED");
}

static void test_undecided_delivery_is_named(void)
{
    const char *db = snapshot_copy(with_waiver),
               *words = "Delivery 1 of the same lot code, part and supplier is REJECTED";
    command(db, 1, NEW "East --quantity 1" CRACKED);
    assert_holds(command(db, 0, NEW "East --quantity 1")->err, words);
    assert_holds(command(db, 0, "report --lot A --format html --out -")->out, words);
    assert_holds(command(db, 0, "lots show A")->out, words);
    g_assert_cmpint(number_at(command_json(db, 0, "lots show A"), "undecided.delivery"), ==, 1);
    g_assert_null(strstr(command(db, 0, NEW "North --quantity 1")->err, words));
    command(db, 0, "lots dispose A return" SIGNED);
    g_assert_null(strstr(command(db, 0, NEW "East --quantity 1")->err, words));
}

static void test_maker_is_never_refused(void)
{
    const char *db = snapshot_copy(with_waiver);
    command(db, 0, "suppliers add 'Good Display Trading'" SIGNED);
    assert_holds(command(db, 0, INSPECT "--part GDOA0069W --quantity 1")->err,
                 "'Good Display Trading' does not set its severity");
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/namesakes/row-claims-its-delivery", test_row_claims_its_delivery);
    g_test_add_func("/namesakes/released-restart-is-not-held-again",
                    test_released_restart_is_not_held_again);
    g_test_add_func("/namesakes/cancelling-holds-the-accepted-successor",
                    test_cancelling_holds_the_accepted_successor);
    g_test_add_func("/namesakes/other-supplier-does-not-use-up-the-hold",
                    test_other_supplier_does_not_use_up_the_hold);
    g_test_add_func("/namesakes/latest-is-judged-last", test_latest_is_judged_last);
    g_test_add_func("/namesakes/retest-void-and-claim-find-the-tested-delivery",
                    test_retest_void_and_claim_find_the_tested_delivery);
    g_test_add_func("/namesakes/ambiguous-actions-ask-for-the-delivery",
                    test_ambiguous_actions_ask_for_the_delivery);
    g_test_add_func("/namesakes/rejection-finds-the-delivery-on-hold",
                    test_rejection_finds_the_delivery_on_hold);
    g_test_add_func("/namesakes/undecided-delivery-is-named", test_undecided_delivery_is_named);
    g_test_add_func("/namesakes/maker-is-never-refused", test_maker_is_never_refused);
    return g_test_run();
}

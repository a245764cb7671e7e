/* A lot is held where its plan's result alone must not release it, and a defect is cleared only by
 * a test that could have found it. */
#include "db/store.h"
#include "station/lot/qa_holds.h"
#include "station/sim/bench_process.h"
#include "tests/support/cable.h"
#include "tests/support/commands.h"
#include "tests/support/snapshot.h"

#include <glib/gstdio.h>

#define NEW " --part GDOA0069W --quantity "
#define BLIND " --camera none"

static const char *with_defects_beyond_the_sample(void)
{
    const char *db = scratch_path("lots.db");
    g_autoptr(GString) dead = g_string_new("");
    for (int sample = 21; sample <= 50; sample++)
        g_string_append_printf(dead, " --sim-unit %d:dead", sample);
    command(db, 0, "waivers add patterns" SIGNED);
    const json_t *lot = command_json(db, 3, "inspect --lot A" BLIND NEW "200%s", dead->str);
    g_assert_cmpstr(text_at(lot, "status"), ==, "accepted");
    g_assert_cmpuint(json_array_size(json_at(lot, "holds")), ==, 1);
    assert_holds(text_at(lot, "holds.0"), "major 30/50");
    return db;
}

static void test_defects_beyond_the_sample_hold_the_lot(void)
{
    const char *db = snapshot_copy(with_defects_beyond_the_sample);

    expect_standing(db, 1, "ON HOLD");
    assert_holds(command(db, 3, "inspect --lot A")->out, "ON HOLD");
    assert_holds(command(db, 0, "lots list")->out, "ON HOLD");
    assert_holds(command(db, 0, "lots list --csv")->out, "major 30/50");
    g_assert_cmpstr(query_rows(db, "SELECT kind FROM hold_results"), ==, "beyond-sample");
    assert_holds(command(db, 0, "report --lot A --kind claim --out -")->out, "display");
}

static void test_release_survives_a_retest_but_not_new_failures(void)
{
    const char *db = snapshot_copy(with_defects_beyond_the_sample);
    assert_holds(command(db, 2, "lots release A --name 'QA 1'")->err, "--reason");
    command(db, 0, "lots release A" SIGNED);
    command(db, 0, "inspect --lot A --retest 21" BLIND);
    expect_standing(db, 1, "ACCEPTED");
    /* QA's release covers the failures that it saw, and no further ones. */
    command(db, 0, "inspect --lot A --retest 1 --sim-unit 1:crack" BLIND);
    command(db, 1, "inspect --lot A --retest 2 --sim-unit 2:crack" BLIND);
    expect_standing(db, 1, "REJECTED");
}

static void test_hold_follows_the_checks_not_made(void)
{
    const char *db = scratch_path("lots.db");
    const json_t *lot = command_json(db, 0, "inspect --lot A" BLIND NEW "2");
    assert_holds(text_at(lot, "holds.0"), "patterns 2/2");
    expect_standing(db, 1, "ON HOLD");
    command(db, 3, "inspect --lot A --strict");
    lot = command_json(db, 0, "inspect --lot A --retest 1");
    assert_holds(text_at(lot, "holds.0"), "patterns 1/2");
    command(db, 0, "inspect --lot A --retest 2 --strict");
    expect_standing(db, 1, "ACCEPTED");
    /* The only test that saw the pictures is set aside. */
    command(db, 0, "lots correct A --sample 2 --void 2" SIGNED);
    expect_standing(db, 1, "ON HOLD");
}

/* The operator finds the module and its three pictures in order. */
static void test_uncalibrated_light_sensor_holds_the_lot(void)
{
    const char *db = scratch_path("lots.db");
    Cable cable = {bench_process_start((const char *[]){"sim", "GDOA0069W", NULL}, NULL),
                   .replies_left = G_MAXINT};
    cable_plug(&cable);
    g_bytes_unref(bench_process_ask(cable.bench, "load\n1\nluminance=15", NULL));
    preload("pty_as_port");
    g_autoptr(Run) run =
        run_with_input("\n\n\n\n\n", (const char *[]){"inspect", "--db", db, "--lot", "A", "--part",
                                                      "GDOA0069W", "--quantity", "1", "--camera",
                                                      "none", "--fixture", cable.path, NULL});
    preload(NULL);
    cable_pull(&cable);
    bench_process_stop(cable.bench);
    assert_holds(run->out, "luminance 1/1, colour 1/1");
    assert_holds(run->out, "Lot A: ON HOLD");
    g_assert_cmpint(run->status, ==, 0);
    expect_standing(db, 1, "ON HOLD");
}

static void test_waiver_needs_a_signature_and_a_sensor(void)
{
    const char *db = scratch_path("lots.db");
    assert_holds(command(db, 2, "waivers add patterns")->err, "--name");
    assert_holds(command(db, 2, "waivers add cosmetic" SIGNED)->err, "needs no sensor");
}

static void test_waiver_covers_only_its_check_and_its_time(void)
{
    const char *db = scratch_path("lots.db");
    command(db, 0, "waivers add luminance" SIGNED);
    command(db, 3, "inspect --lot A --strict" BLIND NEW "1");
    g_assert_cmpstr(text_at(command_json(db, 0, "waivers add patterns" SIGNED), "1.name"), ==,
                    "QA 1");
    command(db, 0, "inspect --lot B --strict" BLIND NEW "1");
    command(db, 0, "waivers end patterns" SIGNED);
    command(db, 3, "inspect --lot C --strict" BLIND NEW "1");
    g_assert_cmpstr(query_rows(db, "SELECT standing FROM lot_results"), ==,
                    "ON HOLD ACCEPTED ON HOLD");
    assert_holds(command(db, 0, "lots show B")->out, "patterns (as agreed)");
}

static void test_qa_holds_an_open_lot_until_use_as_is(void)
{
    const char *db = scratch_path("lots.db");
    command(db, 3, "inspect --lot A --plan-only" NEW "1");
    assert_holds(command(db, 2, "lots release A" SIGNED)->err, "only a lot on hold");
    command(db, 0, "lots hold A --name 'QA 2' --reason 'wet carton'");
    assert_holds(command(db, 2, "lots reject A" SIGNED)->err, "no verdict yet");
    assert_holds(text_at(command_json(db, 3, "inspect --lot A"), "holds.0"), "wet carton");
    expect_standing(db, 1, "ON HOLD");
    command(db, 0, "lots dispose A use-as-is" SIGNED);
    expect_standing(db, 1, "ACCEPTED");
}

static void test_later_hold_and_rejection_end_use_as_is(void)
{
    const char *db = scratch_path("lots.db");
    command(db, 0, "inspect --lot A" NEW "1");
    command(db, 0, "lots hold A" SIGNED);
    command(db, 0, "lots dispose A use-as-is" SIGNED);

    /* The earlier use-as-is must not stand beside a later hold or rejection. */
    g_assert_true(json_is_null(json_at(command_json(db, 0, "lots hold A" SIGNED), "disposition")));
    const json_t *lot = command_json(db, 0, "lots reject A" SIGNED);
    g_assert_cmpstr(text_at(lot, "status"), ==, "accepted");
    expect_standing(db, 1, "REJECTED");
    g_assert_cmpstr(query_rows(db, "SELECT disposition FROM lot_results"), ==, "");
    command(db, 1, "inspect --lot A --retest 1" BLIND);
    assert_holds(command(db, 2, "lots release A" SIGNED)->err, "is REJECTED");
    g_assert_cmpint(number_at(command_json(db, 0, "scorecard"), "0.accepted"), ==, 0);
}

static void test_release_covers_what_qa_saw(void)
{
    const char *db = scratch_path("lots.db");
    command(db, 0, "inspect --lot A" BLIND NEW "1");
    g_autoptr(Store) store = store_open(db, true, NULL);
    g_autoptr(GError) error = NULL;
    const QaSignature qa = {store, "QA 1", "no camera today"};
    Lot lot;
    g_assert_true(store_get_lot(store, 1, 0, &lot, NULL));
    command(db, 0, "lots hold A" SIGNED);
    g_assert_false(qa_release(&qa, &lot, &error));
    assert_holds(error->message, "have just changed");
    g_assert_true(qa_release(&qa, &lot, NULL));
}

static void test_retest_does_not_undo_a_return(void)
{
    const char *db = scratch_path("lots.db");
    command(db, 0, "inspect --lot A" BLIND NEW "1");
    command(db, 0, "lots dispose A return" SIGNED);
    command(db, 3, "inspect --lot A --retest 1 --strict");
    expect_standing(db, 1, "ON HOLD");
    command(db, 0, "lots release A" SIGNED);
    expect_standing(db, 1, "ACCEPTED");
}

static void test_hold_follows_the_goods(void)
{
    const char *db = scratch_path("lots.db");
    command(db, 0, "inspect --lot A" NEW "1");
    command(db, 0, "lots hold A" SIGNED);
    command(db, 0, "lots dispose A screen" SIGNED);
    command(db, 3, "inspect --lot A --screen");
    expect_standing(db, 1, "ON HOLD");
    command(db, 0, "lots release A" SIGNED);
    expect_standing(db, 1, "ACCEPTED");
    /* The third submission is pending, so the last report is still about the second. */
    command(db, 0, "lots resubmit A --severity normal" SIGNED);
    command(db, 0, "lots hold A" SIGNED);
    expect_standing(db, 1, "ON HOLD");
}

static int accepted_in_a_row(const char *db)
{
    return (int)number_at(command_json(db, 0, "switching --part GDOA0069W"),
                          "classes.major.accepted_in_a_row");
}

static void test_held_lot_earns_no_switching_credit(void)
{
    const char *db = scratch_path("lots.db");
    command(db, 0, "inspect --lot A" BLIND NEW "1");
    g_assert_cmpint(accepted_in_a_row(db), ==, 0);
    command(db, 0, "lots release A" SIGNED);
    g_assert_cmpint(accepted_in_a_row(db), ==, 1);
    command(db, 0, "lots hold A" SIGNED);
    command(db, 0, "lots reject A" SIGNED);
    g_assert_cmpint(accepted_in_a_row(db), ==, 0);
}

static void test_void_needs_the_camera(void)
{
    const char *db = scratch_path("lots.db");
    command(db, 1, "inspect --lot A --sim-unit 1:stuck-pixel=3:9" NEW "1");
    command(db, 1, "inspect --lot A --retest 1" BLIND);
    assert_holds(command(db, 2, "lots correct A --sample 1 --void 1" SIGNED)->err, "the camera");
    command(db, 1, "inspect --lot A --retest 1");
    command(db, 0, "lots correct A --sample 1 --void 1" SIGNED);
    expect_standing(db, 1, "ACCEPTED");
    assert_holds(command(db, 2, "lots correct A --sample 1 --void 3" SIGNED)->err, "the camera");
}

static void test_screening_needs_the_camera(void)
{
    const char *db = scratch_path("lots.db");
    command(db, 0, "waivers add patterns" SIGNED);
    command(db, 1, "inspect --lot A --sim-unit 1:stuck-pixel=3:9 --stop-early" NEW "2");
    command(db, 0, "lots dispose A screen" SIGNED);
    assert_holds(command(db, 2, "inspect --lot A --screen" BLIND)->err, "without the camera");
    expect_standing(db, 1, "REJECTED");
    command(db, 3, "inspect --lot A --screen --plan-only" BLIND);
    assert_holds(command(db, 2, "inspect --lot A" BLIND)->err, "without the camera");
    command(db, 0, "inspect --lot A");
    command(db, 0, "lots resubmit A --severity normal" SIGNED);
    assert_holds(command(db, 2, "inspect --lot A" BLIND)->err, "without the camera");
}

static void write_part(const char *folder, const char *limit)
{
    g_autofree char *text = NULL, *path = g_build_filename(folder, "GDOA0069W.ini", NULL);
    g_assert_true(g_file_get_contents("config/parts/GDOA0069W.ini", &text, NULL, NULL));
    g_autoptr(GString) changed = g_string_new(text);
    g_assert_cmpuint(g_string_replace(changed, "max 16 mA", limit, 0), ==, 1);
    g_assert_true(g_file_set_contents(path, changed->str, -1, NULL));
}

static void test_first_part_file_judges(void)
{
    const char *db = scratch_path("lots.db"), *folder = scratch_path("parts");
    g_assert_cmpint(g_mkdir(folder, 0700), ==, 0);
    g_setenv("OLEDQC_PARTS", folder, TRUE);
    write_part(folder, "max 16 mA");
    command(db, 3, "inspect --lot A --plan-only" NEW "3");
    write_part(folder, "max 30 mA");
    assert_holds(command(db, 1, "inspect --lot A --sim-unit 1:ibat=0.02 --stop-early" BLIND)->err,
                 "judged by the one that it started with");
    command(db, 1, "inspect --lot A --retest 1 --sim-unit 1:ibat=0.02" BLIND);
    command(db, 1, "inspect --lot A");
    command(db, 0, "lots dispose A screen" SIGNED);
    const json_t *lot =
        command_json(db, 0, "inspect --lot A --screen --sim-unit 1:ibat=0.02" BLIND);
    g_assert_cmpint(number_at(lot, "failed"), ==, 1);
    g_assert_cmpstr(query_rows(db, "SELECT count(*) FROM part_files"), ==, "1");
    command(db, 0, "inspect --lot B --sim-unit 1:ibat=0.02" BLIND NEW "1");
    g_unsetenv("OLEDQC_PARTS");
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/holds/defects-beyond-the-sample-hold-the-lot",
                    test_defects_beyond_the_sample_hold_the_lot);
    g_test_add_func("/holds/release-survives-a-retest-but-not-new-failures",
                    test_release_survives_a_retest_but_not_new_failures);
    g_test_add_func("/holds/hold-follows-the-checks-not-made",
                    test_hold_follows_the_checks_not_made);
    g_test_add_func("/holds/uncalibrated-light-sensor-holds-the-lot",
                    test_uncalibrated_light_sensor_holds_the_lot);
    g_test_add_func("/holds/waiver-needs-a-signature-and-a-sensor",
                    test_waiver_needs_a_signature_and_a_sensor);
    g_test_add_func("/holds/waiver-covers-only-its-check-and-its-time",
                    test_waiver_covers_only_its_check_and_its_time);
    g_test_add_func("/holds/qa-holds-an-open-lot-until-use-as-is",
                    test_qa_holds_an_open_lot_until_use_as_is);
    g_test_add_func("/holds/later-hold-and-rejection-end-use-as-is",
                    test_later_hold_and_rejection_end_use_as_is);
    g_test_add_func("/holds/release-covers-what-qa-saw", test_release_covers_what_qa_saw);
    g_test_add_func("/holds/retest-does-not-undo-a-return", test_retest_does_not_undo_a_return);
    g_test_add_func("/holds/hold-follows-the-goods", test_hold_follows_the_goods);
    g_test_add_func("/holds/held-lot-earns-no-switching-credit",
                    test_held_lot_earns_no_switching_credit);
    g_test_add_func("/holds/void-needs-the-camera", test_void_needs_the_camera);
    g_test_add_func("/holds/screening-needs-the-camera", test_screening_needs_the_camera);
    g_test_add_func("/holds/first-part-file-judges", test_first_part_file_judges);
    return g_test_run();
}

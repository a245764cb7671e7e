/* Runs from their order to their verdict, on the bench. */
#include "tests/support/burn.h"
#include "tests/support/child.h"
#include "tests/support/run.h"

#include <math.h>

#define SPARSE "watch = 20 min\nlease = 1 h\n"
#define SMALL "GDOA0069W"
#define GREY "VGM256064A1B01"

static const char *outcome(const Burn *burn, int64_t id, uint32_t unit)
{
    g_autofree char *sql = g_strdup_printf(
        "SELECT result || ': ' || cause FROM run_unit_results WHERE run = %d AND unit = %u",
        (int)id, unit);
    return burn_ask(burn, sql);
}

/* Each stress once, with rare readings. tests/benchmarks/every_profile.c runs them all as they are.
 */
static void test_every_stress(void)
{
    static const struct {
        const char *part, *profile;
        int celsius;  /* of its last stage */
        double hours; /* there */
    } cases[] = {{SMALL, "burn-in", 50, 4},         {SMALL, "hot-running", 70, 240},
                 {SMALL, "cold-running", -40, 240}, {SMALL, "hot-stored", 85, 240},
                 {SMALL, "cold-stored", -40, 240},  {SMALL, "damp-heat", 60, 120},
                 {GREY, "thermal-shock", 85, 15},   {"OED096-12864YB101-H30", "vibration", 0, 0},
                 {GREY, "air-discharge", 0, 0}};
    g_autoptr(Burn) burn = burn_new(SPARSE);
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        const int64_t id = burn_order(burn, cases[i].part, cases[i].profile, 1, NULL,
                                      "readings_every = 24 h\nrefresh_every = 24 h");
        const BurninRun run = burn_until(burn, id, PHASE_DONE, 0);
        const Truth truth = burn_truth(burn, id, 1, cases[i].celsius);
        g_assert_cmpstr(outcome(burn, id, 1), ==, "pass: ");
        g_assert_true(run.result == RESULT_PASS && fabs(run.exposure_s - run.planned_s) < 1e-3);
        g_assert_true(truth.hours >= cases[i].hours && truth.hours <= 1.2 * cases[i].hours);
        g_assert_cmpint(truth.lit_hours >= fmax(1, cases[i].hours), ==, i < 3 || i == 5);
    }
    g_assert_cmpstr(burn_ask(burn, "SELECT count(*) || ' ' || sum(alarm) FROM outbox"), ==, "9 0");
    g_assert_cmpstr(
        burn_ask(burn, "SELECT count(*) FROM run_events WHERE text LIKE 'done: Step % of 18.%'"),
        ==, "18");
    g_assert_cmpstr(
        burn_ask(burn, "SELECT min(hours) >= 0.25 FROM run_measurements WHERE moment = 'stress'"),
        ==, "1");
}

static void test_neighbours_go_on(void)
{
    g_autoptr(Burn) burn = burn_new("watch = 1 min\n");
    const int64_t id =
        burn_order(burn, SMALL, "burn-in", 11,
                   "1:ibat=0.02\n3:vcc-short@1.2\n4:open-data@2\n5:dead@3\n6:"
                   "missing-row=3@1\n7:half-life=5\n8:dead-monitor@1\n9:crack@1\n11:blank@1",
                   NULL);
    g_assert_cmpint(burn_until(burn, id, PHASE_DONE, 4).result, ==, RESULT_FAIL);
    static const char *const expected[] = {"fail: first test: over-current (ibat)",
                                           "pass: ",
                                           "fail: over-current, in socket 2 of fixture 1",
                                           "fail: it does not answer",
                                           "fail: it is dark",
                                           "fail: last test: missing-line, row 3",
                                           "fail: last test: luminance",
                                           "inconclusive: a monitor",
                                           "fail: last test: cosmetic (crack)",
                                           "pass: ",
                                           "inconclusive: it went dark, and lit again"};
    for (uint32_t i = 0; i < G_N_ELEMENTS(expected); i++)
        assert_holds(outcome(burn, id, i + 1), expected[i]);
    g_assert_cmpfloat_with_epsilon(
        g_ascii_strtod(burn_ask(burn, "SELECT hours FROM run_units WHERE unit = 3"), NULL),
        burn_truth(burn, id, 3, 50).lit_hours, 0.05);
    g_assert_cmpfloat(
        g_ascii_strtod(burn_ask(burn, "SELECT hours FROM run_units WHERE unit = 5"), NULL), <=,
        burn_truth(burn, id, 5, 50).lit_hours);
    g_assert_cmpfloat(burn_truth(burn, id, 10, 50).lit_hours, >=, 4);
    g_assert_cmpstr(
        burn_ask(burn,
                 "SELECT count(*) FROM run_measurements WHERE unit = 10 AND moment = 'stress'"),
        ==, "9");

    const char *path = scratch_path("run.json"), *pdf = scratch_path("run.pdf"),
               *folder = scratch_path("posted");
    g_autofree char *posting = g_strdup_printf("[post]\nfolder = %s\n", folder);
    g_autoptr(Run) shown =
        run_oledqc("burnin", "show", "1", "--json", "--config", burn->config, NULL);
    g_assert_true(shown->status == 1 && json_dump_file(shown->json, path, 0) == 0 &&
                  g_mkdir_with_parents(folder, 0700) == 0);
    g_assert_cmpstr(child_output(PYTHON " tests/support/peers/read_report.py '%s'", path), ==,
                    "[]\n");
    g_autoptr(Run) posted = run_oledqc("post", "--db", burn->database, "--config",
                                       scratch_file("post.ini", posting), NULL);
    g_assert_cmpint(posted->status, ==, 0);
    child_output("sh -c 'cp %s/run-1_*.pdf %s'", folder, pdf);
    assert_holds(child_output("pdftotext '%s' -", pdf), "Of 11 units, 2 passed and 7 failed");
}

/* The GDOA0069W need only work afterwards, and the VGM256064A1B01 must look whole too. */
static void test_by_the_parts_criteria(void)
{
    g_autoptr(Burn) burn = burn_new(SPARSE);
    const char *const brief = "duration = 3 h";
    burn_order(burn, SMALL, "hot-running", 4,
               "1:half-life=60\n2:half-life=10\n3:icc=0.0015@1\n4:crack@1", brief);
    burn_order(burn, GREY, "damp-heat", 2, "1:blemish=bubble 1 1@1\n2:crack@1", brief);
    burn_until(burn, burn_order(burn, GREY, "cold-stored", 1, "1:blemish=bubble 1 1@1", brief),
               PHASE_DONE, 0);
    g_assert_cmpstr(outcome(burn, 1, 1), ==, "pass: ");
    g_assert_cmpstr(
        burn_ask(
            burn,
            "SELECT verdict FROM run_tests WHERE run_id = 1 AND unit = 1 AND moment = 'after'"),
        ==, "fail");
    assert_holds(outcome(burn, 1, 2), "fail: luminance fell to");
    assert_holds(outcome(burn, 1, 3), "fail: a current changed by -6");
    g_assert_cmpstr(outcome(burn, 1, 4), ==, "pass: ");
    g_assert_cmpstr(outcome(burn, 2, 1), ==, "pass: ");
    assert_holds(outcome(burn, 2, 2), "fail: last test: cosmetic (crack)");
    assert_holds(outcome(burn, 3, 1), "fail: last test: cosmetic (bubble");
}

static void test_lifetime(void)
{
#define RARE "readings_every = 20 h\nrefresh_every = 20 h\nduration = 200 h\n"
    g_autoptr(Burn) burn = burn_new(SPARSE);
    burn_order(burn, SMALL, "lifetime-hot", 4, NULL, RARE "ea = 0.3 eV");
    burn_order(burn, SMALL, "lifetime-hot", 3,
               "1:half-life=3000\n2:half-life=3300\n3:half-life=3600", RARE "ea = 0.3 eV");
    burn_order(burn, SMALL, "lifetime", 2, NULL, RARE);
    const BurninRun last = burn_until(
        burn,
        burn_order(
            burn, SMALL, "lifetime-hot", 4, NULL,
            "readings_every = 40 h\nrefresh_every = 40 h\nduration = 400 h\ntemperature = 50 C"),
        PHASE_DONE, 0);
    g_assert_cmpstr(
        burn_ask(burn,
                 "SELECT group_concat(result || ' ' || (life ->> 'verdict'), ', ') FROM runs"),
        ==, "pass met, fail not met, inconclusive not yet known, inconclusive not yet known");
    assert_holds(last.life, "state the activation energy");
    g_assert_cmpstr(burn_ask(burn, "SELECT life ->> 'lt50_hours' IS NULL FROM runs WHERE id = 3"),
                    ==, "1");
    g_assert_cmpstr(burn_ask(burn, "SELECT max(abs(first_luminance * first_counts / "
                                   "reference_counts - 120)) < 1.5 FROM run_units"),
                    ==, "1");
    double truth_h = 1;
    for (uint32_t i = 0; i < 8; i++)
        truth_h *= pow(burn_truth(burn, i < 4 ? 1 : 4, i % 4 + 1, 0).half_life_h, 1.0 / 8);
    g_autoptr(Run) both = run_oledqc("life", "fit", "--run", "1", "--run", "4", "--json",
                                     "--config", burn->config, NULL);
    g_assert_cmpfloat_with_epsilon(number_at(both->json, "beta"), 0.6, 0.02);
    g_assert_cmpfloat_with_epsilon(number_at(both->json, "ea_ev"), 0.3, 0.1);
    g_assert_true(number_at(both->json, "lt50_low") < truth_h &&
                  truth_h < number_at(both->json, "lt50_high"));
}

/* The mean of the three would meet the datasheet. */
static void test_one_short_life(void)
{
    g_autoptr(Burn) burn = burn_new(SPARSE);
    const BurninRun run = burn_until(
        burn,
        burn_order(burn, SMALL, "lifetime-hot", 3, "1:half-life=8000",
                   "readings_every = 20 h\nrefresh_every = 20 h\nduration = 160 h\nea = 0.3 eV"),
        PHASE_DONE, 0);
    assert_holds(outcome(burn, 1, 1), "fail: its own half-life is");
    g_assert_cmpstr(outcome(burn, 1, 2), ==, "pass: ");
    assert_holds(run.life, "\"failed_units\": 1");
}

static void test_untimed_transfers(void)
{
    g_autoptr(Burn) burn = burn_new(SPARSE "[chamber]\nkind = manual\n");
    burn_until(burn, burn_order(burn, GREY, "thermal-shock", 1, NULL, "cycles = 1"), PHASE_DONE, 1);
    g_assert_cmpstr(
        burn_ask(burn, "SELECT count(*) FROM run_events WHERE text = '" RUN_TRANSFERS_VOUCHED "'"),
        ==, "1");
}

static void test_slow_transfer(void)
{
    g_autoptr(Burn) burn = burn_new(SPARSE);
    burn_bench(burn, "slow 1");
    const int64_t id = burn_order(burn, GREY, "thermal-shock", 1, NULL, "cycles = 1");
    const BurninRun run = burn_until(burn, id, PHASE_DONE, 1);
    g_assert_true(run.result == RESULT_INCONCLUSIVE && run.slowest_s > 1800);
    assert_holds(burn_ask(burn, "SELECT subject FROM outbox WHERE alarm"),
                 "the profile allows 180");
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/verdicts/every-stress", test_every_stress);
    g_test_add_func("/verdicts/neighbours-go-on", test_neighbours_go_on);
    g_test_add_func("/verdicts/by-the-parts-criteria", test_by_the_parts_criteria);
    g_test_add_func("/verdicts/lifetime", test_lifetime);
    g_test_add_func("/verdicts/slow-transfer", test_slow_transfer);
    g_test_add_func("/verdicts/one-short-life", test_one_short_life);
    g_test_add_func("/verdicts/untimed-transfers", test_untimed_transfers);
    return g_test_run();
}

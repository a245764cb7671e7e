/* The sync between stations and the plant, and the recovery of a restored file. The tests start
 * their own PostgreSQL, with the roles of config/system/plant-roles.sql. */
#include "db/plant/plant.h"
#include "db/store.h"
#include "station/lot/qa_actions.h"
#include "tests/support/burn.h"
#include "tests/support/child.h"
#include "tests/support/db_files.h"
#include "tests/support/postgres.h"
#include "tests/support/run.h"
#include "tests/support/synthetic.h"

#include <math.h>

#define STATIONS 8
#define QA "--name", "QA 1", "--reason", "as agreed"

static Part part;

/* Adds the station's lots from number `first` on, and leaves the last one open. A lot that is
 * already open gets a retest, and its first attempt is voided. */
static void add_lots(const char *db, int station, int first, int count)
{
    /* This makes two attempts at one sample differ, however soon the second comes. */
    static uint32_t attempts_made;
    g_autoptr(Store) store = store_open(db, true, NULL);
    g_autoptr(GRand) random = g_rand_new_with_seed(100 * station + first);
    const Synthesizer synthesizer = {.store = store, .random = random, .defective = 0.1};
    store_begin(store, true);
    for (int i = first; i < first + count; i++) {
        g_autofree char *code = g_strdup_printf("S%d-%03d", station, i);
        Lot lot;
        g_assert_true(store_find_lot(store, &(Filter){.lot = code}, &lot, NULL));
        if (!lot.id)
            lot = synthetic_lot(&synthesizer, &part, code, i % 2 ? "East" : "MÜLLER", 4);
        Unit unit = synthetic_unit(&synthesizer, &part, 1, i);
        unit.fixture_ms = ++attempts_made;
        g_assert_true(store_add_unit(store, &lot, &part, true, &unit, NULL));
        if (unit.attempt == 2)
            g_assert_true(qa_void(&(QaSignature){store, "QA 1", "a test"}, &lot, 1, 1, NULL));
        lot.tested = 1;
        if (i + 1 < first + count)
            synthetic_finish_lot(&synthesizer, &part, &lot, i);
    }
    g_assert_true(store_end(store, true, NULL));
}

static GSubprocess *start_sync(const char *db)
{
    return child_start(scratch_path("sync.log"),
                       (const char *[]){g_getenv("OLEDQC"), "sync", "--db", db, "--url",
                                        postgres_url("line", "plant"), NULL});
}

/* Each total at the plant `name` must equal the sum of that total over the stations. */
static void expect_sums(const char *name, const char *const *dbs, int count)
{
    static const char *const totals[] = {"count(*) FROM lot_results",
                                         "count(*) FROM lot_results WHERE status = 'rejected'",
                                         "count(*) FROM attempts",
                                         "count(*) FROM readings",
                                         "count(*) FROM findings",
                                         "count(*) FROM audit_trail",
                                         "sum(passed_first) FROM unit_details",
                                         "count(*) FROM unit_results",
                                         "sum(value) FROM measurement_results",
                                         "count(*) FROM defect_results",
                                         "sum(found) FROM class_results",
                                         "sum(passed_final) FROM daily_yield",
                                         "sum(tested) FROM slices",
                                         "sum(squares) FROM reading_sums",
                                         "sum(units) FROM defect_sums"};
    for (size_t i = 0; i < G_N_ELEMENTS(totals); i++) {
        g_autofree char *sql = g_strconcat("SELECT ", totals[i], NULL);
        double sum = 0;
        for (int s = 0; s < count; s++)
            sum += sqlite_number(dbs[s], sql);
        const double theirs = g_ascii_strtod(psql("qa", name, sql), NULL);
        g_test_message("%s", sql);
        g_assert_cmpfloat(sum, >, 0);
        g_assert_cmpfloat_with_epsilon(theirs, sum, 1e-12 * sum);
    }
}

static void test_eight_stations_survive_a_server_crash(void)
{
    const char *dbs[STATIONS];
    GSubprocess *syncs[STATIONS];
    for (int s = 0; s < STATIONS; s++)
        add_lots(dbs[s] = scratch_path("lots.db"), s, 0, 130);
    for (int s = 0; s < STATIONS; s++)
        syncs[s] = start_sync(dbs[s]);
    while (strcmp(psql("qa", "plant", "SELECT count(*) > 0 FROM lots"), "t\n") != 0)
        g_usleep(10000);
    postgres_stop();
    int cut_short = 0;
    for (int s = 0; s < STATIONS; s++) {
        if (child_end(syncs[s], 0) == 3)
            cut_short++;
    }
    g_assert_cmpint(cut_short, >=, STATIONS / 2);
    postgres_start();
    for (int s = 0; s < STATIONS; s++) {
        add_lots(dbs[s], s, 129, 3);
        syncs[s] = start_sync(dbs[s]);
    }
    for (int s = 0; s < STATIONS; s++)
        g_assert_cmpint(child_end(syncs[s], 0), ==, 0);
    expect_sums("plant", dbs, STATIONS);

    /* After that, a sync sends only what is new, and has every lot of the other stations. */
    add_lots(dbs[0], 0, 131, 2);
    g_autoptr(Run) more =
        run_oledqc("sync", "--json", "--db", dbs[0], "--url", postgres_url("line", "plant"), NULL);
    g_autoptr(Run) again =
        run_oledqc("sync", "--json", "--db", dbs[0], "--url", postgres_url("line", "plant"), NULL);
    g_assert_cmpfloat(number_at(more->json, "lots_sent"), ==, 2);
    g_assert_cmpfloat(number_at(more->json, "attempts_sent"), ==, 5);
    g_assert_cmpfloat(number_at(again->json, "lots_sent"), ==, 0);
    g_assert_cmpfloat(number_at(again->json, "lots_received"), ==, 0);
    g_assert_cmpint(sqlite_number(dbs[0], "SELECT count(*) FROM abroad_lots"), ==,
                    2 * 132 * (STATIONS - 1));
    expect_sums("plant", dbs, STATIONS);
}

static void test_station_role_cannot_change_results(void)
{
    g_assert_cmpstr(psql("line", "plant",
                         "SELECT has_table_privilege('attempts', 'UPDATE, DELETE') OR "
                         "has_table_privilege('lots', 'DELETE')"),
                    ==, "f\n");
}

/* The two engines add in different orders, so their real numbers may differ in the last digits. */
static bool values_match(const json_t *ours, const json_t *theirs)
{
    if (!json_is_real(ours))
        return json_equal(ours, theirs);
    const double value = json_real_value(ours);
    return fabs(value - json_number_value(theirs)) <= 1e-7 * fabs(value);
}

static void expect_alike(const json_t *ours, const json_t *theirs, const char *where)
{
    const char *key;
    json_t *value;
    if (json_is_object(ours)) {
        json_object_foreach((json_t *)ours, key, value)
        {
            const json_t *other = json_object_get(theirs, key);
            /* The plant adds the station's number to a delivery's. */
            if (strcmp(key, "delivery") == 0 && json_is_integer(value))
                g_assert_cmpint(json_integer_value(other) % PLANT_SPAN, ==,
                                json_integer_value(value));
            else
                expect_alike(value, other, where);
        }
    } else if (json_is_array(ours) && json_array_size(ours) == json_array_size(theirs)) {
        for (size_t i = 0; i < json_array_size(ours); i++)
            expect_alike(json_array_get(ours, i), json_array_get(theirs, i), where);
    } else if (!values_match(ours, theirs)) {
        g_error("%s differs at the plant", where);
    }
}

static void sync_with(const char *db, const char *name)
{
    g_autoptr(Run) run = run_oledqc("sync", "--db", db, "--url", postgres_url("owner", name), NULL);
    g_assert_cmpstr(run->err, ==, "");
}

static void test_copy_of_a_synced_file_is_refused(void)
{
    const char *db = scratch_path("lots.db"), *copy = scratch_path("copy.db");
    postgres_make_plant("copied");
    add_lots(db, 0, 0, 12);
    sync_with(db, "copied");
    child_output("cp '%s' '%s'", db, copy);
    add_lots(db, 0, 11, 2);
    sync_with(db, "copied");
    g_autoptr(Run) run =
        run_oledqc("sync", "--db", copy, "--url", postgres_url("line", "copied"), NULL);
    assert_holds(run->err, "a copy or an older backup");
    expect_sums("copied", &db, 1);
}

/* Returns the file of the only station of the plant "one". The tests only read those two. */
static const char *only_station(void)
{
    static const char *db;
    if (db)
        return db;
    db = scratch_path("lots.db");
    psql("owner", "postgres", "CREATE DATABASE one");
    add_lots(db, 0, 0, 40);
    run_free(run_oledqc("inspect", "--db", db, "--lot", "B", "--part", "QG-2832TLBFG02",
                        "--quantity", "2", "--sim-unit", "1:missing-row=3", NULL));
    sync_with(db, "one");
    return db;
}

static void test_plant_of_one_station_gives_its_answers(void)
{
    const char *db = only_station();
    static const char *const asked[][3] = {{"yield"},
                                           {"yield", "--by=all"},
                                           {"yield", "--by=supplier", "--supplier=mÜller"},
                                           {"yield", "--by=month", "--since=2024-01-09"},
                                           {"scorecard"},
                                           {"scorecard", "--by=all"},
                                           {"pareto"},
                                           {"map"},
                                           {"capability"},
                                           {"histogram", "--measure=ibat"},
                                           {"control", "--measure=idd"},
                                           {"audit"},
                                           {"lots", "list"},
                                           {"lots", "show", "B"},
                                           {"lots", "picks", "B"},
                                           {"oc", "--lot=B"},
                                           {"switching", "--part=GDOA0069W", "--supplier=east"}};
    for (size_t i = 0; i < G_N_ELEMENTS(asked); i++) {
        g_autoptr(Run) ours =
            run_oledqc(asked[i][0], "--json", "--db", db, asked[i][1], asked[i][2], NULL);
        g_autoptr(Run) theirs =
            run_oledqc(asked[i][0], "--json", "--db", postgres_url("owner", "one"), asked[i][1],
                       asked[i][2], NULL);
        g_assert_cmpstr(theirs->err, ==, "");
        g_assert_cmpuint(json_array_size(ours->json) + json_object_size(ours->json), >, 0);
        expect_alike(ours->json, theirs->json, asked[i][0]);
    }
}

static void test_claim_from_the_plant_has_its_pictures(void)
{
    only_station();
    g_autoptr(Run) claim = run_oledqc("report", "--lot", "B", "--kind", "claim", "--out", "-",
                                      "--db", postgres_url("owner", "one"), NULL);
    assert_holds(claim->out, "data:image/png;base64,iVBOR");
}

static void test_plant_refuses_actions_on_lots(void)
{
    only_station();
    g_autoptr(Run) writing = run_oledqc("lots", "dispose", "B", "return", QA, "--db",
                                        postgres_url("owner", "one"), NULL);
    assert_holds(writing->err, "only answers questions");
}

static void test_malformed_url_does_not_show_its_password(void)
{
    g_autoptr(Run) run =
        run_oledqc("yield", "--db", "postgresql://qa:hunter2@[127.0.0.1/one", NULL);
    g_assert_cmpint(run->status, ==, 2);
    g_assert_null(strstr(run->err, "hunter2"));
}

static void expect_major(const char *db, const char *state)
{
    g_autoptr(Run) run = run_oledqc("switching", "--part", "GDOA0069W", "--supplier", "Acme",
                                    "--json", "--db", db, NULL);
    g_assert_cmpstr(text_at(run->json, "major"), ==, state);
}

static Run *reject(const char *db, const char *code)
{
    return run_oledqc("inspect", "--db", db, "--lot", code, "--part", "GDOA0069W", "--supplier",
                      "Acme", "--quantity", "1", "--camera", "none", "--sim-unit", "1:dead", NULL);
}

/* Both stations import the same rejection, which must count once. */
static void test_switching_follows_the_plant(void)
{
    const char *dbs[] = {scratch_path("a.db"), scratch_path("b.db")};
    const char *past = scratch_file(
        "past.csv",
        "lot,part,supplier,quantity,received,major,minor\nP,GDOA0069W,Acme,810,2025-01-01,2,0\n");
    psql("owner", "postgres", "CREATE DATABASE two");
    for (int i = 0; i < 2; i++)
        run_free(run_oledqc("lots", "import", past, "--db", dbs[i], NULL));
    for (int i = 0; i < 3; i++)
        sync_with(dbs[i % 2], "two");
    const char *const views[] = {dbs[0], dbs[1], postgres_url("owner", "two")};
    for (size_t i = 0; i < G_N_ELEMENTS(views); i++)
        expect_major(views[i], "normal");
    for (int i = 0; i < 6; i++) {
        g_autofree char *code = g_strdup_printf("R%d", i);
        run_free(reject(dbs[i % 2], code));
        sync_with(dbs[i % 2], "two");
        sync_with(dbs[1 - i % 2], "two");
        expect_major(dbs[1 - i % 2], i < 5 ? "tightened" : "discontinued");
    }
    run_free(run_oledqc("switching", "restart", "--part", "GDOA0069W", "--supplier", "Acme", QA,
                        "--db", dbs[0], NULL));
    sync_with(dbs[0], "two");
    sync_with(dbs[1], "two");
    for (size_t i = 0; i < G_N_ELEMENTS(views); i++)
        expect_major(views[i], "tightened");
    g_autoptr(Run) second_chance = reject(dbs[1], "R0");
    assert_holds(second_chance->err, "rejected at another station");
    g_autoptr(Run) renamed =
        run_oledqc("inspect", "--db", dbs[1], "--lot", "R0", "--part", "GDOA0069W", "--supplier",
                   "Other", "--quantity", "1", NULL);
    assert_holds(renamed->err, "rejected at another station");
}

static void expect_conflict(const char *db, const char *plant, const char *words)
{
    g_autoptr(Run) run =
        run_oledqc("sync", "--json", "--db", db, "--url", postgres_url("owner", plant), NULL);
    g_assert_cmpuint(json_array_size(json_at(run->json, "conflicts")), ==, 1);
    assert_holds(text_at(run->json, "conflicts.0.text"), words);
    assert_holds(run->err, words);
}

static void test_different_past_counts_conflict_until_corrected(void)
{
    const char *dbs[] = {scratch_path("a.db"), scratch_path("b.db")};
    psql("owner", "postgres", "CREATE DATABASE three");
    const char *past = scratch_file(
        "past.csv",
        "lot,part,supplier,quantity,received,major,minor\nP,GDOA0069W,Acme,810,2025-01-01,0,1\n");
    for (int i = 0; i < 2; i++) {
        run_free(run_oledqc("lots", "import", past, "--db", dbs[i], NULL));
        sync_with(dbs[i], "three");
    }
    run_free(run_oledqc("lots", "correct", "P", "--minor", "0", QA, "--db", dbs[1], NULL));
    expect_conflict(dbs[1], "three", "past lot P has 0 minor here, but 1 at station");
    run_free(run_oledqc("lots", "correct", "P", "--minor", "0", QA, "--db", dbs[0], NULL));
    for (int i = 0; i < 2; i++)
        sync_with(dbs[i], "three");
}

static void test_different_verdicts_are_a_conflict(void)
{
    const char *dbs[] = {scratch_path("a.db"), scratch_path("b.db")};
    postgres_make_plant("verdicts");
    run_free(reject(dbs[0], "L"));
    run_free(run_oledqc("inspect", "--db", dbs[1], "--lot", "L", "--part", "GDOA0069W",
                        "--quantity", "1", "--camera", "none", NULL));
    sync_with(dbs[0], "verdicts");
    expect_conflict(dbs[1], "verdicts", "lot L is accepted here, but rejected at station");
    expect_conflict(dbs[0], "verdicts", "lot L is rejected here, but accepted at station");
}

/* It syncs under a station's role, once in the middle of the run and once after it. */
static void test_runs_reach_the_plant(void)
{
    static const char *const totals[] = {
        "SELECT count(*) || result FROM run_results GROUP BY result",
        "SELECT count(*) FROM run_unit_results WHERE result = 'fail'",
        "SELECT count(*) FROM run_measurements", "SELECT count(*) FROM run_events",
        "SELECT count(*) FROM run_tests"};
    g_autoptr(Burn) burn = burn_new("watch = 3 min\n");
    burn_order(burn, "GDOA0069W", "burn-in", 2, "2:vcc-short@1.5", "duration = 2 h");
    for (int done = 0; done < 2; done++) {
        burn_until(burn, 1, done ? PHASE_DONE : PHASE_STRESS, 1);
        g_assert_cmpint(child_end(start_sync(burn->database), 0), ==, 0);
        for (size_t i = 0; i < G_N_ELEMENTS(totals); i++) {
            g_autofree char *own = g_strconcat(burn_query(burn, totals[i]), "\n", NULL);
            g_assert_cmpstr(psql("qa", "plant", totals[i]), ==, own);
        }
    }
    g_autoptr(Run)
        again = run_oledqc("sync", "--json", "--db", burn->database, "--url",
                           postgres_url("line", "plant"), NULL),
        list = run_oledqc("burnin", "list", "--json", "--db", postgres_url("qa", "plant"), NULL);
    g_autofree char *id = g_strdup_printf("%.0f", number_at(list->json, "0.run"));
    g_autoptr(Run) shown =
        run_oledqc("burnin", "show", id, "--json", "--db", postgres_url("qa", "plant"), NULL);
    g_assert_cmpfloat(number_at(again->json, "runs_sent"), ==, 0);
    assert_holds(text_at(shown->json, "units.1.cause"), "over-current");
}

static const char *back_up(const char *db)
{
    const char *backup = scratch_path("backup.db");
    g_autoptr(Run) run = run_oledqc("backup", backup, "--db", db, NULL);
    g_assert_cmpint(run->status, ==, 0);
    return backup;
}

static const char *restore(const char *backup)
{
    const char *db = scratch_path("restored.db");
    g_autoptr(Run) run = run_oledqc("restore", backup, "--db", db, NULL);
    g_assert_cmpint(run->status, ==, 0);
    return db;
}

/* Syncs under a station's role. Returns the error's message as an interned string, or NULL. */
static const char *try_sync(const char *db, const char *name, SyncCounts *synced)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(Store) local = store_open(db, true, NULL),
                     plant = plant_open(postgres_url("line", name), true, NULL);
    if (plant_sync(local, plant, "Line", NULL, synced, &error))
        return NULL;
    return g_intern_string(error->message);
}

static SyncCounts must_sync(const char *db, const char *name)
{
    SyncCounts synced;
    g_assert_cmpstr(try_sync(db, name, &synced), ==, NULL);
    return synced;
}

static void expect_same(const char *first, const char *second, const char *word, const char *more)
{
    g_autoptr(Run) a = run_oledqc(word, "--json", "--db", first, more, NULL),
                   b = run_oledqc(word, "--json", "--db", second, more, NULL);
    g_assert_cmpuint(json_array_size(a->json), >, 0);
    expect_alike(a->json, b->json, word);
}

/* The backup has an open lot, which is finished afterwards in the file that is then lost. */
static void expect_recovery(const char *name, bool sync_before_backup)
{
    const char *lost = scratch_path("lost.db"), *other = scratch_path("other.db");
    postgres_make_plant(name);
    add_lots(lost, 0, 0, 5);
    add_lots(other, 1, 0, 3);
    must_sync(other, name);
    if (sync_before_backup)
        must_sync(lost, name);
    const char *backup = back_up(lost);
    add_lots(lost, 0, 4, 8);
    run_free(run_oledqc("inspect", "--db", lost, "--lot", "B", "--part", "QG-2832TLBFG02",
                        "--quantity", "1", "--sim-unit", "1:missing-row=3", NULL));
    run_free(run_oledqc("lots", "dispose", "B", "return", QA, "--db", lost, NULL));
    must_sync(lost, name);
    must_sync(other, name);

    const char *db = restore(backup);
    g_autoptr(Run) run =
        run_oledqc("sync", "--json", "--db", db, "--url", postgres_url("line", name), NULL);
    const char *attempts = "SELECT count(*) FROM attempts";
    g_assert_cmpstr(run->err, ==, "");
    g_assert_cmpfloat(number_at(run->json, "attempts_sent"), ==, 0);
    g_assert_cmpfloat(number_at(run->json, "attempts_recovered"), ==,
                      sqlite_number(lost, attempts) - sqlite_number(backup, attempts));
    expect_sums(name, (const char *[]){lost, other}, 2);
    expect_same(lost, db, "lots", "list");
    expect_same(lost, db, "capability", NULL);
    expect_same(lost, db, "audit", NULL);
    const char *pictures = "SELECT sum(length(png) + unicode(hex(substr(png, -9)))) FROM evidence";
    g_assert_cmpfloat(sqlite_number(db, pictures), ==, sqlite_number(lost, pictures));

    add_lots(db, 0, 11, 4);
    g_assert_cmpint(must_sync(db, name).lots_sent, ==, 4);
    expect_sums(name, (const char *[]){db, other}, 2);
    must_sync(other, name);
    g_assert_cmpint(sqlite_number(other, "SELECT count(*) FROM abroad_lots"), ==, 2 * 16);
    assert_holds(try_sync(lost, name, &(SyncCounts){0}), "a copy or an older backup");
}

static void test_restored_file_takes_back_what_it_lacks(void)
{
    expect_recovery("named", true);
}

static void test_backup_from_before_any_sync_finds_its_station(void)
{
    expect_recovery("nameless", false);
}

/* The lost file's last sync ended after one batch. That batch skipped a lot which the backup has,
 * because the lot had changed again. Its sums included a supplier whose only lot was never sent. */
static void test_restored_file_completes_a_half_done_sync(void)
{
    const char *lost = scratch_path("lost.db");
    postgres_make_plant("half");
    add_lots(lost, 0, 0, 1);
    add_lots(lost, 0, 1, 55);
    const char *backup = back_up(lost);
    add_lots(lost, 0, 0, 2);
    run_free(reject(lost, "R"));
    psql("owner", "half", "ALTER TABLE lots ADD CONSTRAINT cut CHECK (lot <> 'R')");
    g_assert_nonnull(try_sync(lost, "half", &(SyncCounts){0}));
    g_assert_cmpstr(
        psql("owner", "half", "ALTER TABLE lots DROP CONSTRAINT cut; SELECT count(*) FROM lots"),
        ==, "50\n");
    const char *db = restore(backup);
    must_sync(db, "half");
    expect_sums("half", &backup, 1);
    expect_same(backup, postgres_url("qa", "half"), "yield", "--by=supplier");
    expect_same(backup, db, "yield", "--by=supplier");
}

static void test_restored_file_with_other_results_is_refused(void)
{
    const char *lost = scratch_path("lost.db");
    postgres_make_plant("used");
    add_lots(lost, 0, 0, 6);
    must_sync(lost, "used");
    const char *backup = back_up(lost);
    add_lots(lost, 0, 5, 3);
    must_sync(lost, "used");
    /* The restored file gains either a new lot, or more results in the lot that was open. */
    static const int lot_numbers[] = {20, 5};
    for (size_t i = 0; i < G_N_ELEMENTS(lot_numbers); i++) {
        const char *db = restore(backup);
        add_lots(db, 0, lot_numbers[i], 1);
        const char *before = db_file_hash(db);
        assert_holds(try_sync(db, "used", &(SyncCounts){0}), "Restore that backup again");
        g_assert_cmpstr(db_file_hash(db), ==, before);
        expect_sums("used", &lost, 1);
    }
}

static void test_restored_file_may_be_used_if_the_plant_has_no_more(void)
{
    const char *lost = scratch_path("lost.db");
    postgres_make_plant("current");
    add_lots(lost, 0, 0, 6);
    must_sync(lost, "current");
    add_lots(lost, 0, 5, 3);
    must_sync(lost, "current");
    const char *db = restore(back_up(lost));
    add_lots(db, 0, 7, 3);
    must_sync(db, "current");
    expect_sums("current", &db, 1);
}

static void test_restored_file_takes_back_a_run(void)
{
    static const char *const totals[] = {
        "SELECT count(*) FROM runs WHERE closed IS NOT NULL", "SELECT total(hours) FROM run_units",
        "SELECT total(idd) FROM run_readings", "SELECT count(*) FROM run_events",
        "SELECT total(length(json)) FROM run_tests"};
    postgres_make_plant("runs");
    g_autoptr(Burn) burn = burn_new("watch = 3 min\n");
    burn_order(burn, "GDOA0069W", "burn-in", 1, NULL, "duration = 1 h");
    burn_until(burn, 1, PHASE_STRESS, 0.3);
    const char *db = restore(back_up(burn->database));
    burn_until(burn, 1, PHASE_DONE, 0.3);
    must_sync(burn->database, "runs");
    g_assert_cmpint(must_sync(db, "runs").runs_recovered, ==, 1);
    for (size_t i = 0; i < G_N_ELEMENTS(totals); i++)
        g_assert_cmpfloat(sqlite_number(db, totals[i]), ==,
                          sqlite_number(burn->database, totals[i]));
    g_assert_cmpstr(psql("qa", "runs", "SELECT count(*) || min(result) FROM runs"), ==, "1pass\n");
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    postgres_set_up();
    g_assert_true(part_find("GDOA0069W", &part, NULL));
    g_test_add_func("/plant/eight-stations-survive-a-server-crash",
                    test_eight_stations_survive_a_server_crash);
    g_test_add_func("/plant/station-role-cannot-change-results",
                    test_station_role_cannot_change_results);
    g_test_add_func("/plant/copy-of-a-synced-file-is-refused",
                    test_copy_of_a_synced_file_is_refused);
    g_test_add_func("/plant/plant-of-one-station-gives-its-answers",
                    test_plant_of_one_station_gives_its_answers);
    g_test_add_func("/plant/claim-from-the-plant-has-its-pictures",
                    test_claim_from_the_plant_has_its_pictures);
    g_test_add_func("/plant/plant-refuses-actions-on-lots", test_plant_refuses_actions_on_lots);
    g_test_add_func("/plant/malformed-url-does-not-show-its-password",
                    test_malformed_url_does_not_show_its_password);
    g_test_add_func("/plant/switching-follows-the-plant", test_switching_follows_the_plant);
    g_test_add_func("/plant/different-past-counts-conflict-until-corrected",
                    test_different_past_counts_conflict_until_corrected);
    g_test_add_func("/plant/different-verdicts-are-a-conflict",
                    test_different_verdicts_are_a_conflict);
    g_test_add_func("/plant/runs-reach-the-plant", test_runs_reach_the_plant);
    g_test_add_func("/plant/restored-file-takes-back-what-it-lacks",
                    test_restored_file_takes_back_what_it_lacks);
    g_test_add_func("/plant/backup-from-before-any-sync-finds-its-station",
                    test_backup_from_before_any_sync_finds_its_station);
    g_test_add_func("/plant/restored-file-completes-a-half-done-sync",
                    test_restored_file_completes_a_half_done_sync);
    g_test_add_func("/plant/restored-file-with-other-results-is-refused",
                    test_restored_file_with_other_results_is_refused);
    g_test_add_func("/plant/restored-file-may-be-used-if-the-plant-has-no-more",
                    test_restored_file_may_be_used_if_the_plant_has_no_more);
    g_test_add_func("/plant/restored-file-takes-back-a-run", test_restored_file_takes_back_a_run);
    const int status = g_test_run();
    postgres_stop();
    return status;
}

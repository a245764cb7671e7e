/* Stations and the plant, on a PostgreSQL of the test's own, under the manual's roles. */
#include "station/core/authority.h"
#include "tests/support/burn.h"
#include "tests/support/child.h"
#include "tests/support/made.h"
#include "tests/support/run.h"

#include <glib/gstdio.h>
#include <glob.h>
#include <math.h>
#include <signal.h>
#include <unistd.h>

#define STATIONS 8
#define QA "--name", "QA 1", "--reason", "as agreed"

static GSubprocess *server;
static const char *programs, *data, *as_user;
static guint16 port;
static Part part;

static const char *url(const char *user, const char *name)
{
    g_autofree char *text = g_strdup_printf("postgresql://%s@127.0.0.1:%u/%s", user, port, name);
    return g_intern_string(text);
}

static const char *psql(const char *user, const char *name, const char *sql)
{
    return child_output(
        "%s/psql -XAtq -v ON_ERROR_STOP=1 '%s' -c \"SET search_path = oledqc\" -c \"%s\"", programs,
        url(user, name), sql);
}

static void start_server(void)
{
    g_autofree char *line = g_strdup_printf("%s %s/postgres -D '%s' -p %u -h 127.0.0.1 -k ''",
                                            as_user, programs, data, port);
    g_auto(GStrv) argv = NULL;
    g_shell_parse_argv(line, NULL, &argv, NULL);
    server = child_start(scratch_path("server.log"), (const char *const *)argv);
    child_output(
        "timeout 60 sh -c 'until %s/pg_isready -q -h 127.0.0.1 -p %u; do sleep 0.05; done'",
        programs, port);
}

/* PostgreSQL will not run as root. */
static void set_up(void)
{
    glob_t found;
    g_assert_cmpint(glob("/usr/lib/postgresql/*/bin", 0, NULL, &found), ==, 0);
    programs = g_intern_string(found.gl_pathv[found.gl_pathc - 1]);
    globfree(&found);
    data = scratch_path("data");
    g_autofree char *folder = g_path_get_dirname(data);
    as_user = geteuid() == 0
                  ? "setpriv --reuid=nobody --regid=nogroup --clear-groups --pdeathsig=QUIT"
                  : "";
    g_assert_true(g_chmod(folder, 0711) == 0 && g_mkdir(data, 0700) == 0 &&
                  (geteuid() != 0 || chown(data, 65534, 65534) == 0));
    child_output("%s %s/initdb -N -A trust -U owner -E UTF8 --locale=C.UTF-8 -D '%s'", as_user,
                 programs, data);
    g_autoptr(GSocket) socket = g_socket_new(G_SOCKET_FAMILY_IPV4, G_SOCKET_TYPE_STREAM, 0, NULL);
    g_autoptr(GSocketAddress) any = g_inet_socket_address_new_from_string("127.0.0.1", 0);
    g_assert_true(g_socket_bind(socket, any, FALSE, NULL));
    g_autoptr(GSocketAddress) bound = g_socket_get_local_address(socket, NULL);
    port = g_inet_socket_address_get_port(G_INET_SOCKET_ADDRESS(bound));
    g_socket_close(socket, NULL);
    start_server();
    psql("owner", "postgres", "CREATE DATABASE plant");
    run_free(run_oledqc("sync", "--init", "--url", url("owner", "plant"), NULL));
    child_output("%s/psql -Xq -v ON_ERROR_STOP=1 '%s' -f config/plant-roles.sql", programs,
                 url("owner", "plant"));
    psql("owner", "plant",
         "CREATE ROLE line LOGIN IN ROLE oledqc_station; CREATE ROLE qa LOGIN IN ROLE "
         "oledqc_reader");
    g_assert_true(part_find("GDOA0069W", &part, NULL));
}

/* The last lot is left open. */
static void add_lots(const char *db, int station, int first, int count)
{
    g_autoptr(Store) store = store_open(db, true, NULL);
    g_autoptr(GRand) random = g_rand_new_with_seed(100 * station + first);
    const Maker maker = {.store = store, .random = random, .defective = 0.1};
    store_begin(store, true);
    for (int i = first; i < first + count; i++) {
        g_autofree char *code = g_strdup_printf("S%d-%03d", station, i);
        Lot lot;
        g_assert_true(store_find_lot(store, code, 0, &lot, NULL));
        lot = lot.id ? lot : made_lot(&maker, &part, code, i % 2 ? "East" : "MÜLLER", 4);
        Unit unit = made_unit(&maker, &part, 1, i);
        g_assert_true(store_add_unit(store, &lot, &part, true, &unit, NULL));
        if (unit.attempt == 2)
            g_assert_true(authority_void(&(Authority){store, "QA 1", "a test"}, &lot, 1, 1, NULL));
        lot.tested = 1;
        if (i + 1 < first + count)
            made_finish(&maker, &part, &lot, i);
    }
    g_assert_true(store_end(store, true, NULL));
}

static GSubprocess *start_sync(const char *db)
{
    return child_start(scratch_path("sync.log"),
                       (const char *[]){g_getenv("OLEDQC"), "sync", "--db", db, "--url",
                                        url("line", "plant"), NULL});
}

static void expect_sums(const char *const *dbs)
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
        for (int s = 0; s < STATIONS; s++)
            sum += made_ask(dbs[s], sql);
        const double theirs = g_ascii_strtod(psql("qa", "plant", sql), NULL);
        if (!(sum > 0 && fabs(theirs - sum) <= 1e-12 * sum))
            g_error("%s is %.15g at the plant, and %.15g at the stations", totals[i], theirs, sum);
    }
}

static void test_eight_at_once(void)
{
    const char *dbs[STATIONS];
    GSubprocess *syncs[STATIONS];
    for (int s = 0; s < STATIONS; s++)
        add_lots(dbs[s] = scratch_path("lots.db"), s, 0, 130);
    for (int s = 0; s < STATIONS; s++)
        syncs[s] = start_sync(dbs[s]);
    while (strcmp(psql("qa", "plant", "SELECT count(*) > 0 FROM lots"), "t\n") != 0)
        g_usleep(10000);
    child_end(server, SIGQUIT);
    int cut_short = 0;
    for (int s = 0; s < STATIONS; s++)
        cut_short += child_end(syncs[s], 0) == 3;
    g_assert_cmpint(cut_short, >=, STATIONS / 2);
    start_server();
    for (int s = 0; s < STATIONS; s++) {
        add_lots(dbs[s], s, 129, 3);
        syncs[s] = start_sync(dbs[s]);
    }
    for (int s = 0; s < STATIONS; s++)
        g_assert_cmpint(child_end(syncs[s], 0), ==, 0);
    expect_sums(dbs);

    const char *copy = scratch_path("copy.db");
    child_output("cp '%s' '%s'", dbs[0], copy);
    add_lots(dbs[0], 0, 131, 2);
    g_autoptr(Run) more =
        run_oledqc("sync", "--json", "--db", dbs[0], "--url", url("line", "plant"), NULL);
    g_autoptr(Run) again =
        run_oledqc("sync", "--json", "--db", dbs[0], "--url", url("line", "plant"), NULL);
    g_assert_true(number_at(more->json, "lots_sent") == 2 &&
                  number_at(more->json, "attempts_sent") == 5);
    g_assert_true(number_at(again->json, "lots_sent") == 0 &&
                  number_at(again->json, "lots_received") == 0);
    g_assert_cmpint(made_ask(dbs[0], "SELECT count(*) FROM abroad_lots"), ==,
                    2 * 132 * (STATIONS - 1));
    g_autoptr(Run) cloned = run_oledqc("sync", "--db", copy, "--url", url("line", "plant"), NULL);
    assert_holds(cloned->err, "a copy or an older backup");
    expect_sums(dbs);
    g_assert_cmpstr(psql("line", "plant",
                         "SELECT has_table_privilege('attempts', 'UPDATE, DELETE') OR "
                         "has_table_privilege('lots', 'DELETE')"),
                    ==, "f\n");
}

static void expect_alike(const json_t *ours, const json_t *theirs, const char *where)
{
    const char *key;
    json_t *value;
    if (json_is_object(ours)) {
        json_object_foreach((json_t *)ours, key, value)
            expect_alike(value, json_object_get(theirs, key), where);
    } else if (json_is_array(ours) && json_array_size(ours) == json_array_size(theirs)) {
        for (size_t i = 0; i < json_array_size(ours); i++)
            expect_alike(json_array_get(ours, i), json_array_get(theirs, i), where);
    } else if (json_is_real(ours) ? !(fabs(json_real_value(ours) - json_number_value(theirs)) <=
                                      1e-7 * fabs(json_real_value(ours)))
                                  : !json_equal(ours, theirs)) {
        g_error("%s differs at the plant", where);
    }
}

static void sync_with(const char *db, const char *name)
{
    g_autoptr(Run) run = run_oledqc("sync", "--db", db, "--url", url("owner", name), NULL);
    g_assert_cmpstr(run->err, ==, "");
}

/* With one station, every answer is that station's own. */
static void test_questions(void)
{
    const char *db = scratch_path("lots.db");
    psql("owner", "postgres", "CREATE DATABASE one");
    add_lots(db, 0, 0, 40);
    run_free(run_oledqc("inspect", "--db", db, "--lot", "B", "--part", "QG-2832TLBFG02",
                        "--quantity", "2", "--sim-unit", "1:missing-row=3", NULL));
    sync_with(db, "one");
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
        g_autoptr(Run) theirs = run_oledqc(asked[i][0], "--json", "--db", url("owner", "one"),
                                           asked[i][1], asked[i][2], NULL);
        g_assert_cmpstr(theirs->err, ==, "");
        g_assert_true(json_array_size(ours->json) + json_object_size(ours->json) > 0);
        expect_alike(ours->json, theirs->json, asked[i][0]);
    }
    g_autoptr(Run) claim = run_oledqc("report", "--lot", "B", "--kind", "claim", "--out", "-",
                                      "--db", url("owner", "one"), NULL);
    assert_holds(claim->out, "data:image/png;base64,iVBOR");
    g_autoptr(Run) writing =
        run_oledqc("lots", "dispose", "B", "return", QA, "--db", url("owner", "one"), NULL);
    assert_holds(writing->err, "only answers questions");
    g_autoptr(Run) slip =
        run_oledqc("yield", "--db", "postgresql://qa:hunter2@[127.0.0.1/one", NULL);
    g_assert_true(slip->status == 2 && !strstr(slip->err, "hunter2"));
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
    const char *const views[] = {dbs[0], dbs[1], url("owner", "two")};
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

static void expect_conflict(const char *db, const char *words)
{
    g_autoptr(Run) run =
        run_oledqc("sync", "--json", "--db", db, "--url", url("owner", "three"), NULL);
    g_assert_cmpuint(json_array_size(json_at(run->json, "conflicts")), ==, 1);
    assert_holds(text_at(run->json, "conflicts.0.text"), words);
    assert_holds(run->err, words);
}

static void test_conflicts(void)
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
    expect_conflict(dbs[1], "past lot P has 0 minor here, but 1 at station");
    run_free(run_oledqc("lots", "correct", "P", "--minor", "0", QA, "--db", dbs[0], NULL));
    for (int i = 0; i < 2; i++)
        sync_with(dbs[i], "three");

    run_free(reject(dbs[0], "L"));
    run_free(run_oledqc("inspect", "--db", dbs[1], "--lot", "L", "--part", "GDOA0069W",
                        "--quantity", "1", "--camera", "none", NULL));
    sync_with(dbs[0], "three");
    expect_conflict(dbs[1], "lot L is accepted here, but rejected at station");
    expect_conflict(dbs[0], "lot L is rejected here, but accepted at station");
}

/* Under the station's role, in the middle of a run and after it. */
static void test_runs(void)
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
            g_autofree char *own = g_strconcat(burn_ask(burn, totals[i]), "\n", NULL);
            g_assert_cmpstr(psql("qa", "plant", totals[i]), ==, own);
        }
    }
    g_autoptr(Run) again =
        run_oledqc("sync", "--json", "--db", burn->database, "--url", url("line", "plant"), NULL),
                   list = run_oledqc("burnin", "list", "--json", "--db", url("qa", "plant"), NULL);
    g_autofree char *id = g_strdup_printf("%.0f", number_at(list->json, "0.run"));
    g_autoptr(Run) shown =
        run_oledqc("burnin", "show", id, "--json", "--db", url("qa", "plant"), NULL);
    g_assert_cmpfloat(number_at(again->json, "runs_sent"), ==, 0);
    assert_holds(text_at(shown->json, "units.1.cause"), "over-current");
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    set_up();
    g_test_add_func("/plant/questions", test_questions);
    g_test_add_func("/plant/switching-follows-the-plant", test_switching_follows_the_plant);
    g_test_add_func("/plant/conflicts", test_conflicts);
    g_test_add_func("/plant/eight-at-once", test_eight_at_once);
    g_test_add_func("/plant/runs", test_runs);
    const int status = g_test_run();
    child_end(server, SIGQUIT);
    return status;
}

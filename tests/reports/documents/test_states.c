/* Every kind of report in every format, for lots and runs in every state. */
#include "db/store.h"
#include "reports/formats/formats.h"
#include "reports/records/run_report.h"
#include "tests/support/burn.h"
#include "tests/support/child.h"
#include "tests/support/run.h"

#include <glib/gstdio.h>

#define PART "GDOA0069W"
#define INSPECT "inspect --part " PART " --order PO-77 --delivery-note DN-5 --quantity "
#define QA " --name Quinn --reason "
#define GOOD INSPECT "1 --lot $"
#define BAD INSPECT "2 --lot $ --sim-unit 1:ibat=0.02"
#define UNCHECKED GOOD " --sim-unit 1:no-light-sensor"
#define SCREENED BAD ";lots dispose $ screen" QA "sort;inspect --lot $ --screen"

typedef struct {
    const char *code;
    const char *commands; /* They have ";" between them, and $ stands for the code. */
    const char *standing, *banner;
    const char *reason; /* The reason for its hold, or NULL. */
} State;

static const State states[] = {
    {"pending", "", "PENDING", "PENDING", NULL},
    {"past", "", "REJECTED", "REJECTED, IMPORTED", NULL},
    {"pending-held", "lots hold $" QA "recall", "ON HOLD", "ON HOLD", "recall"},
    {"open", "inspect --lot $ --sim-unit 2:unplugged", "OPEN", "OPEN", NULL},
    {"good", GOOD, "ACCEPTED", "ACCEPTED", NULL},
    {"bad", BAD, "REJECTED", "REJECTED", NULL},
    {"stopped", BAD " --stop-early", "REJECTED", "REJECTED, STOPPED EARLY", NULL},
    {"screened", SCREENED, "ACCEPTED", "ACCEPTED LESS 0 THAT FAILED", NULL},
    {"resubmitted", SCREENED ";lots resubmit $ --severity tightened" QA "again", "PENDING",
     "PENDING, SUBMISSION 3", NULL},
    {"unchecked", UNCHECKED, "ON HOLD", "ON HOLD", "a required check was not made"},
    {"held", GOOD ";lots hold $" QA "wet-box", "ON HOLD", "ON HOLD", "wet-box"},
    {"released", GOOD ";lots hold $" QA "wet-box;lots release $" QA "dry", "ACCEPTED", "ACCEPTED",
     NULL},
    {"refused", GOOD ";lots hold $" QA "wet-box;lots reject $" QA "corroded", "REJECTED",
     "REJECTED BY QA", "wet-box"},
    {"withdrawn", GOOD ";lots cancel $" QA "mistake", "CANCELLED", "CANCELLED", NULL},
};

/* Runs the commands, each of which may give any verdict but must be understood. */
static void run_commands(const char *db, const char *code, const char *commands)
{
    g_autoptr(GString) text = g_string_new(commands);
    g_string_replace(text, "$", code, 0);
    g_auto(GStrv) lines = g_strsplit(text->str, ";", -1);
    for (char **line = lines; *line; line++) {
        g_autofree char *whole = g_strconcat(*line, " --db ", db, NULL);
        g_auto(GStrv) words = g_strsplit(whole, " ", -1);
        g_autoptr(Run) run = run_with_input(NULL, (const char *const *)words);
        if (run->status == 2)
            g_error("%s: %s", whole, run->err);
    }
}

static const char *new_folder(void)
{
    const char *folder = scratch_path("reports");
    g_assert_cmpint(g_mkdir(folder, 0700), ==, 0);
    return folder;
}

/* Writes the bytes to a file in the folder, and releases them. */
static void save_report(const char *folder, const char *name, const char *kind, Format format,
                        GBytes *bytes)
{
    g_autofree char *path =
        g_strdup_printf("%s/%s-%s.%s", folder, name, kind, report_format_table[format].name);
    gsize size = 0;
    g_assert_nonnull(bytes);
    const char *data = g_bytes_get_data(bytes, &size);
    g_assert_true(
        g_file_set_contents_full(path, data, (gssize)size, G_FILE_SET_CONTENTS_NONE, 0600, NULL));
    g_bytes_unref(bytes);
}

static json_t *read_folder(const char *folder)
{
    return json_loads(child_output(PYTHON " tests/support/peers/read_folder.py '%s'", folder), 0,
                      NULL);
}

static const char *text_in(const json_t *files, const char *name, const char *kind, Format format)
{
    g_autofree char *key =
        g_strdup_printf("%s-%s.%s", name, kind, report_format_table[format].name);
    const char *words = json_string_value(json_object_get(files, key));
    if (!words)
        g_error("%s was not written", key);
    return words;
}

static bool matches(const char *pattern, const char *text)
{
    return g_regex_match_simple(pattern, text, G_REGEX_CASELESS, 0);
}

static void assert_matches(const char *pattern, const char *text)
{
    if (!matches(pattern, text))
        g_error("'%s' does not match '%s'", text, pattern);
}

static void assert_lacks(const char *text, const char *part)
{
    g_assert_cmpstr(strstr(text, part), ==, NULL);
}

static bool gives_claim(const State *state)
{
    return matches("REJECTED|ON HOLD", state->standing);
}

static void write_lot(Store *store, const char *folder, const State *state)
{
    for (DocumentKind kind = 0; kind < DOCUMENT_KINDS; kind++) {
        if (!document_table[kind].of_lot)
            continue;
        for (Format format = 0; format < FORMATS; format++) {
            g_autoptr(GError) error = NULL;
            GBytes *bytes =
                report_render(store, kind, &(Filter){.lot = state->code}, format, &error);
            if (kind == DOCUMENT_CLAIM && !gives_claim(state)) {
                g_assert_null(bytes);
                assert_holds(error->message, "only a rejected lot or one on hold");
                continue;
            }
            g_assert_no_error(error);
            save_report(folder, state->code, document_table[kind].name, format, bytes);
        }
    }
}

static void check_lot(const json_t *files, const State *state, DocumentKind kind, Format format)
{
    const char *words = text_in(files, state->code, document_table[kind].name, format);
    const bool table = format == FORMAT_CSV && kind != DOCUMENT_LABEL,
               tested =
                   strstr(state->commands, "inspect") && strcmp(state->standing, "PENDING") != 0;
    /* A table with no rows says nothing, unless the lot is held. */
    if (table && !tested && !state->reason)
        return;
    const char *expected = table || format == FORMAT_JSON ? state->standing : state->banner;
    if (!matches(expected, words))
        g_error("%s %s as %s lacks '%s': %s", state->code, document_table[kind].name,
                report_format_table[format].name, expected, words);
    if (strcmp(state->standing, "ACCEPTED") != 0) {
        assert_lacks(words, "ACCEPTED");
        assert_lacks(words, "status accepted");
        g_assert_false(matches("Status:? accepted", words));
    }
    if (state->reason)
        assert_holds(words, state->reason);
    if (strstr(state->commands, "PO-77")) {
        assert_holds(words, "PO-77");
        assert_holds(words, "DN-5");
    }
    assert_holds(words, "electrical");
    assert_matches(table ? "waivers" : "waive.*electrical", words);
}

/* The tests only read this database, so they share it. */
static const char *with_every_state(void)
{
    static const char *db;
    if (db)
        return db;
    db = scratch_path("lots.db");
    run_commands(db,
                 scratch_file("lots.csv", "lot,part,supplier,quantity,received,major,minor\n"
                                          "pending," PART ",East,2,2026-01-31,,\n"
                                          "pending-held," PART ",East,2,2026-01-31,,\n"
                                          "open," PART ",East,2,2026-01-31,,\n"
                                          "past," PART ",Northern Glass,9,2026-01-31,5,0\n"),
                 "lots import $");
    for (const State *state = states; state < states + G_N_ELEMENTS(states); state++) {
        /* A supplier of its own keeps each lot's rejection from tightening the next one's plan. */
        g_autoptr(GString) commands = g_string_new(state->commands);
        g_autofree char *hash = g_compute_checksum_for_string(G_CHECKSUM_MD5, state->code, -1),
                        *own = g_strdup_printf("--new-supplier --supplier %.12s --order", hash);
        g_string_replace(commands, "--order", own, 0);
        run_commands(db, state->code, commands->str);
    }
    run_commands(db, "", "waivers add electrical" QA "no-meter");

    return db;
}

/* Returns the text of each report by its file name. The result is made once and never freed. */
static const json_t *lot_reports(void)
{
    static json_t *files;
    if (files)
        return files;
    const char *folder = new_folder();
    g_autoptr(Store) store = store_open(with_every_state(), false, NULL);
    for (const State *state = states; state < states + G_N_ELEMENTS(states); state++)
        write_lot(store, folder, state);
    for (Format format = 0; format < FORMATS; format++) {
        save_report(
            folder, "all", "summary", format,
            report_render(store, DOCUMENT_SUMMARY, &(Filter){.submission = 1}, format, NULL));
        save_report(
            folder, "none", "summary", format,
            report_render(store, DOCUMENT_SUMMARY, &(Filter){.until = "2001-01-01"}, format, NULL));
    }
    files = read_folder(folder);
    return files;
}

static void test_every_report_shows_the_standing(void)
{
    const json_t *files = lot_reports();
    for (Format format = 0; format < FORMATS; format++) {
        for (const State *state = states; state < states + G_N_ELEMENTS(states); state++) {
            check_lot(files, state, DOCUMENT_LOT, format);
            check_lot(files, state, DOCUMENT_LABEL, format);
            if (gives_claim(state))
                check_lot(files, state, DOCUMENT_CLAIM, format);
        }
    }
}

static void test_summary_lists_the_blocked_lots_of_its_period(void)
{
    const json_t *files = lot_reports();
    for (Format format = 0; format < FORMATS; format++) {
        const char *summary = text_in(files, "all", "summary", format);
        assert_holds(summary, "electrical");
        if (format != FORMAT_CSV) {
            assert_matches("ON HOLD", summary);
            assert_holds(summary, "recall");
            assert_holds(summary, "refused");
            assert_holds(summary, "withdrawn");
            assert_holds(summary, "PO-77");
            assert_lacks(summary, "released");
        }
        g_assert_null(strstr(text_in(files, "none", "summary", format), "recall"));
    }
}

static void test_report_names_who_decided(void)
{
    const json_t *files = lot_reports();
    assert_holds(text_in(files, "released", "lot", FORMAT_PDF), "Released from its hold by Quinn");
    assert_holds(text_in(files, "refused", "lot", FORMAT_PDF), "Rejected by Quinn");
}

static void test_earlier_submission_has_no_label(void)
{
    const char *db = with_every_state();
    /* An earlier submission's label must not release goods that are to be inspected again. */
    g_autoptr(Run) stale = run_oledqc("report", "--db", db, "--lot", "resubmitted", "--submission",
                                      "2", "--kind", "label", "--out", "-", NULL);
    assert_holds(stale->err, "only its latest submission");
}

static void test_ended_waiver_stays_on_its_lot(void)
{
    const char *db = scratch_path("lots.db");
    run_commands(db, "L",
                 "waivers add luminance" QA "no-sensor;waivers add colour" QA "no-sensor;" UNCHECKED
                 ";waivers end luminance" QA "fitted");
    g_autoptr(Run) run = run_oledqc("report", "--db", db, "--lot", "L", "--out", "-", NULL);
    assert_holds(run->out,
                 "judged under a standing waiver of the luminance check, signed by Quinn");
    assert_holds(run->out, "Standing waiver of the colour check, signed by Quinn");
}

static void test_each_delivery_posts_its_own_standing(void)
{
    const char *db = scratch_path("lots.db"), *folder = new_folder();
    g_autofree char *ini = g_strdup_printf("[post]\nfolder = %s\n", folder);
    run_commands(db, "L", GOOD ";" UNCHECKED " --new-delivery");
    g_autoptr(Run) listed = run_oledqc("outbox", "--json", "--db", db, NULL),
                   named = run_oledqc("report", "--json", "--db", db, "--lot", "l", "--out",
                                      scratch_path("L.csv"), NULL);
    assert_holds(text_at(listed->json, "0.subject"), "Lot L accepted");
    assert_holds(text_at(listed->json, "1.subject"), "Lot L ON HOLD");
    g_assert_cmpint(number_at(named->json, "delivery"), ==, 2);
    run_commands(db, scratch_file("station.ini", ini), "post --config $");
    json_auto_t *files = read_folder(folder);
    g_assert_cmpuint(json_object_size(files), ==, 4);
    int held = 0;
    for (void *at = json_object_iter(files); at; at = json_object_iter_next(files, at)) {
        const char *words = json_string_value(json_object_iter_value(at));
        const bool second = matches("delivery\"?:? 2,", words);
        g_assert_cmpint(second, ==, (strstr(words, "ON HOLD") != NULL));
        g_assert_cmpint(second, ==, (strstr(words, "ACCEPTED") == NULL));
        held += second;
    }
    g_assert_cmpint(held, ==, 2);
}

/* The hold's reasons take room from the QR code. */
static void test_held_label_scans(void)
{
    const char *db = scratch_path("lots.db"), *label = scratch_path("label.pdf");
    g_autofree char *reason = g_strnfill(700, 'W');
    run_commands(db, "L", "waivers add electrical" QA "no-meter;" UNCHECKED);
    run_commands(db, reason, "lots hold L" QA "$");
    run_commands(db, label, "report --lot L --kind label --out $");
    child_output("pdftoppm -r 203 -singlefile -png '%s' '%s'", label, label);
    const char *code = child_output("zbarimg --nodbus -q --raw -Sbinary --oneshot '%s.png'", label);
    assert_holds(code, "\0351Z1\035KPO-77\03511KDN-5");
    g_autoptr(Run) run = run_oledqc("scan", "--json", "--db", db, code, NULL);
    g_assert_cmpstr(text_at(run->json, "lot"), ==, "L");
}

/* Writes the run's reports under the name of its state, unless that has been seen. */
static void write_run(Burn *burn, const BurninRun *run, const char *folder, GHashTable *seen)
{
    char *name = g_strdup_printf("%s %s", run->profile, run_state(run));
    if (!g_hash_table_add(seen, name))
        return;
    for (Format format = 0; format < FORMATS; format++)
        save_report(folder, name, "run", format,
                    report_render_run(burn->scheduler.store, run->id, format, NULL));
}

/* Stops when the run reaches `phase`. */
static void follow_run(Burn *burn, int64_t id, Phase phase, const char *folder, GHashTable *seen)
{
    BurninRun run;
    g_assert_true(run_find(burn->scheduler.store, id, &run, NULL));
    write_run(burn, &run, folder, seen);
    while (run.phase < phase) {
        run = burn_step(burn, id);
        write_run(burn, &run, folder, seen);
    }
}

/* The scheduler passes through some phases within one poll, so a stored run is put into each. */
static void write_every_phase(Burn *burn, int64_t id, const char *folder, GHashTable *seen)
{
    Store *store = burn->scheduler.store;
    BurninRun run;
    g_assert_true(run_find(store, id, &run, NULL));
    store_begin(store, true);
    for (run.phase = 0; run.phase < PHASE_DONE; run.phase++) {
        run_save(store, &run);
        write_run(burn, &run, folder, seen);
    }
    store_end(store, false, NULL);
}

typedef struct {
    const char *database;
    json_t *files; /* The text of each report, by its file name. */
} RunReports;

/* The result is made once and never freed. */
static const RunReports *run_reports(void)
{
    static RunReports made;
    if (made.files)
        return &made;
    g_autoptr(Burn) burn = burn_new("");
    g_autoptr(GHashTable) seen = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    const char *folder = new_folder();
    run_commands(burn->database, "", "waivers add patterns,colour" QA "no-sensor");
    int64_t id = burn_order(burn, PART, "burn-in", 1, NULL, "duration = 1 h");
    follow_run(burn, id, PHASE_STRESS, folder, seen);
    write_every_phase(burn, id, folder, seen);
    follow_run(burn, id, PHASE_DONE, folder, seen);

    id = burn_order(burn, PART, "lifetime", 1, NULL, NULL);
    follow_run(burn, id, PHASE_STRESS, folder, seen);
    burn_give(burn, id, ORDER_PAUSE);
    follow_run(burn, id, PHASE_STRESS, folder, seen);
    burn_give(burn, id, ORDER_ABORT);
    follow_run(burn, id, PHASE_DONE, folder, seen);

    burn_bench(burn, "slow 1");
    id = burn_order(burn, "VGM256064A1B01", "thermal-shock", 1, NULL, "cycles = 2");
    burn_until(burn, id, PHASE_DONE, 0);
    follow_run(burn, id, PHASE_DONE, folder, seen);

    run_commands(burn->database, "L",
                 GOOD ";burnin start --part " PART
                      " --profile burn-in --hours 1 --pieces 1 --lot $ "
                      "--sim-unit 1:vcc-short@0.5");
    follow_run(burn, ++id, PHASE_DONE, folder, seen);
    run_commands(burn->database, "L", "lots hold $" QA "burn-in");
    for (Format format = 0; format < FORMATS; format++) {
        for (DocumentKind kind = DOCUMENT_LOT; kind <= DOCUMENT_CLAIM; kind++)
            save_report(
                folder, "L", document_table[kind].name, format,
                report_render(burn->scheduler.store, kind, &(Filter){.lot = "L"}, format, NULL));
    }

    made = (RunReports){g_intern_string(burn->database), read_folder(folder)};
    return &made;
}

static void test_run_report_shows_every_state(void)
{
    static const char *const names[] = {"burn-in first-test",
                                        "burn-in queued",
                                        "burn-in loading",
                                        "burn-in starting",
                                        "burn-in stress",
                                        "burn-in returning",
                                        "burn-in resting",
                                        "burn-in last-test",
                                        "burn-in pass",
                                        "burn-in fail",
                                        "lifetime paused",
                                        "lifetime aborted",
                                        "thermal-shock inconclusive"};
    const json_t *files = run_reports()->files;
    for (Format format = 0; format < FORMATS; format++) {
        for (size_t i = 0; i < G_N_ELEMENTS(names); i++) {
            const char *words = text_in(files, names[i], "run", format);
            if (format != FORMAT_CSV)
                assert_matches(strchr(names[i], ' ') + 1, words);
            assert_matches("waiver.*colour", words);
        }
    }
}

static void test_lot_and_claim_show_a_failed_run(void)
{
    const json_t *files = run_reports()->files;
    for (Format format = 0; format < FORMATS; format++) {
        const char *lot = text_in(files, "L", "lot", format);
        assert_holds(lot, "ON HOLD");
        if (format == FORMAT_CSV)
            continue;
        assert_matches("runs.* 4,? .*burn-in.* \"?fail", lot);
        assert_matches("Units that failed in those runs|run_failures\": \\[\\{\"run\": 4",
                       text_in(files, "L", "claim", format));
    }
}

static void test_command_writes_a_run_workbook(void)
{

    g_autoptr(Run) run = run_oledqc("report", "--db", run_reports()->database, "--run", "1",
                                    "--out", scratch_path("r.xlsx"), NULL);
    g_assert_cmpint(run->status, ==, 0);
}

static void test_lots_show_names_runs_and_waivers(void)
{

    g_autoptr(Run) shown = run_oledqc("lots", "show", "L", "--db", run_reports()->database, NULL);
    assert_holds(shown->out, "Run 4, burn-in: fail");
    assert_holds(shown->out, "Standing waiver of the colour check");
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/states/every-report-shows-the-standing",
                    test_every_report_shows_the_standing);
    g_test_add_func("/states/summary-lists-the-blocked-lots-of-its-period",
                    test_summary_lists_the_blocked_lots_of_its_period);
    g_test_add_func("/states/report-names-who-decided", test_report_names_who_decided);
    g_test_add_func("/states/earlier-submission-has-no-label",
                    test_earlier_submission_has_no_label);
    g_test_add_func("/states/ended-waiver-stays-on-its-lot", test_ended_waiver_stays_on_its_lot);
    g_test_add_func("/states/each-delivery-posts-its-own-standing",
                    test_each_delivery_posts_its_own_standing);
    g_test_add_func("/states/held-label-scans", test_held_label_scans);
    g_test_add_func("/states/run-report-shows-every-state", test_run_report_shows_every_state);
    g_test_add_func("/states/lot-and-claim-show-a-failed-run",
                    test_lot_and_claim_show_a_failed_run);
    g_test_add_func("/states/command-writes-a-run-workbook", test_command_writes_a_run_workbook);
    g_test_add_func("/states/lots-show-names-runs-and-waivers",
                    test_lots_show_names_runs_and_waivers);
    return g_test_run();
}

/* The report of a burn-in, reliability or lifetime run. */
#include "reports/documents/document.h"
#include "reports/records/runs.h"

#include <math.h>

static const char *text_of(const json_t *object, const char *key)
{
    const char *text = json_string_value(json_object_get(object, key));
    return text ? text : "";
}

static double number_of(const json_t *object, const char *key)
{
    return json_number_value(json_object_get(object, key));
}

static void add_life(Document *d, const json_t *life)
{
    Sheet *facts = document_facts(d, "Lifetime", NULL);
    document_fact(facts, "Datasheet",
                  document_text(d, "%.0f h from %g cd/m² at %g °C: %s",
                                number_of(life, "required_hours"), number_of(life, "use_luminance"),
                                number_of(life, "use_celsius"), text_of(life, "verdict")));
    document_fact(facts, "Half-life",
                  *text_of(life, "cause")
                      ? document_text(d, "not yet known: %s", text_of(life, "cause"))
                      : document_text(d, "%.0f h, with 95 %% from %.0f to %.0f h",
                                      number_of(life, "lt50_hours"), number_of(life, "lt50_low"),
                                      number_of(life, "lt50_high")));
    if (number_of(life, "failed_units") > 0)
        document_fact(facts, "Failed",
                      document_text(d, "%.0f units, so that the life cannot be met",
                                    number_of(life, "failed_units")));
    if (number_of(life, "beta") > 0)
        document_fact(facts, "Fit",
                      document_text(d, "β %.2f over %.0f units", number_of(life, "beta"),
                                    number_of(life, "units")));
    if (number_of(life, "ea_ev") > 0)
        document_fact(facts, "Activation energy",
                      document_text(d, "%g eV, as stated", number_of(life, "ea_ev")));
    if (number_of(life, "exponent") > 0)
        document_fact(facts, "Luminance exponent",
                      document_text(d, "%g, as stated", number_of(life, "exponent")));
}

static void add_notices(Document *d, const RunReport *r)
{
    const json_t *tests = json_object_get(d->json, "tests");
    for (int check = 0; check < CHECKS; check++) {
        int missed = 0;
        for (size_t i = 0; i < json_array_size(tests); i++) {
            const json_t *test = json_array_get(tests, i),
                         *names = json_object_get(test, "not_checked");
            for (size_t n = 0; n < json_array_size(names) &&
                               g_array_index(r->tests, RunTest, i).verdict == VERDICT_PASS;
                 n++)
                missed +=
                    g_strcmp0(json_string_value(json_array_get(names, n)), check_names[check]) == 0;
        }
        if (missed)
            document_add(d, (Block){BLOCK_NOTICE,
                                    .text = document_text(
                                        d, "Not checked: %s, in %d of the full tests that passed.",
                                        check_names[check], missed)});
    }
    int doubted = 0;
    for (size_t i = 0; i < json_array_size(tests); i++)
        doubted += calibration_is_in_doubt(text_of(json_array_get(tests, i), "calibration"));
    if (doubted)
        document_add(d, (Block){BLOCK_NOTICE,
                                .text = document_text(d,
                                                      "The calibration or the golden check was "
                                                      "missing or overdue in %d of the full tests.",
                                                      doubted)});
    for (guint i = 0; i < r->events->len; i++) {
        if (g_strcmp0(g_array_index(r->events, RunEvent, i).text, RUN_TRANSFERS_VOUCHED) == 0)
            document_add(d, (Block){BLOCK_NOTICE, .text = RUN_TRANSFERS_VOUCHED});
        const RunEvent *event = &g_array_index(r->events, RunEvent, i);
        if (event->kind == EVENT_WAIVER)
            document_notice(d,
                            "This run was judged under a waiver that %s signed, of the check of %s",
                            event->name, event->text);
    }
    if (r->profile.changed)
        document_add(
            d,
            (Block){
                BLOCK_NOTICE,
                .text =
                    "The profile was changed for this run. The stress below is what was applied."});
}

static void add_facts(Document *d, const RunReport *r)
{
    const BurninRun *run = &r->run;
    const json_t *test = json_array_get(json_object_get(d->json, "tests"), 0);
    int gaps = 0, alarms = 0;
    for (guint i = 0; i < r->events->len; i++) {
        gaps += g_array_index(r->events, RunEvent, i).kind == EVENT_GAP;
        alarms += g_array_index(r->events, RunEvent, i).kind == EVENT_ALARM;
    }
    Sheet *facts = document_facts(d, NULL, NULL);
    document_fact(facts, *run->closed ? "Outcome" : "Now",
                  *run->trouble ? run->trouble : run->doing);
    document_fact(facts, "Profile", document_text(d, "%s (%s)", r->profile.title, run->profile));
    document_fact(facts, "Note", r->profile.note);
    document_fact(facts, "Part",
                  test ? document_text(d, "%s, part file version %s", run->part,
                                       text_of(test, "part_version"))
                       : run->part);
    document_fact(facts, "Calibration", text_of(test, "calibration"));
    document_fact(facts, "Supplier", run->supplier);
    document_fact(facts, "Lot", run->lot);
    if (run->delivery)
        document_fact(facts, "Delivery", document_text(d, "%" G_GINT64_FORMAT, run->delivery));
    if (run->planned_s > 0)
        document_fact(facts, "Exposure",
                      document_text(d, "%.2f of %g h inside tolerance. Gaps: %d. Alarms: %d",
                                    run->exposure_s / 3600, run->planned_s / 3600, gaps, alarms));
    document_fact(facts, "Started", document_text(d, "%s by %s", run->created, run->operator_name));
    document_fact(facts, "Closed", run->closed);
}

static void add_pictures(Document *d, const RunReport *r)
{
    for (guint i = 0; i < r->tests->len; i++) {
        const RunTest *test = &g_array_index(r->tests, RunTest, i);
        const RunUnit *unit = &g_array_index(r->units, RunUnit, test->unit - 1);
        if (test->picture && unit->result == RESULT_FAIL && test->verdict == VERDICT_FAIL)
            document_fact(document_facts(d,
                                         document_text(d, "Unit %u, %s the stress", test->unit,
                                                       moment_names[test->moment]),
                                         test->picture),
                          "Cause", unit->cause);
    }
}

/* Only a pass with no caveat is green. */
static Standing colour_of(const BurninRun *run)
{
    if (run->result == RESULT_PASS)
        return run->not_checked ? STANDING_ON_HOLD : STANDING_ACCEPTED;
    return run->result == RESULT_FAIL ? STANDING_REJECTED : STANDING_OPEN;
}

Document *document_of_run(const RunReport *r, const GArray *every_reading, const Sheet *waivers)
{
    const BurninRun *run = &r->run;
    Document *d = document_new(run->simulated, "%s: run %d", r->profile.title, (int)run->id);
    Sheet *units = document_keep(d, sheet_of_run_units(r)),
          *curves = document_keep(d, sheet_of_run_readings(r->readings)),
          *rows = every_reading && curves->rows
                      ? document_keep(d, sheet_of_run_readings(every_reading))
                      : units;
    d->json = json_of_run_report(r);
    rows->simulated = run->simulated;
    d->rows = rows;
    json_object_set_new(d->json, "waivers", sheet_as_json(waivers));
    document_add_waivers_column(d, waivers);
    document_add(
        d, (Block){BLOCK_BANNER,
                   document_text(d, "%s%s", document_take(d, g_ascii_strup(run_state(run), -1)),
                                 *run->closed ? "" : ": no verdict yet"),
                   .standing = colour_of(run)});
    document_add_waivers(d, waivers);
    add_facts(d, r);
    add_notices(d, r);
    document_add(d, (Block){BLOCK_TABLE,
                            r->profile.cycles > 1
                                ? document_text(d, "Stress, %d times over", r->profile.cycles)
                                : "Stress",
                            .sheet = document_keep(d, sheet_of_stages(&r->profile))});
    if (run->life)
        add_life(d, json_object_get(d->json, "life"));
    if (curves->rows > 0) {
        document_chart(d, chart_light, (Chart){curves, .end = curves->rows});
        document_chart(d, chart_current, (Chart){curves, .end = curves->rows});
    }
    document_add(
        d, (Block){BLOCK_TABLE, "Units, with their drift from the first test", .sheet = units});
    document_add(d, (Block){BLOCK_SIGNATURES, .text = "Run by|Approved by QA|Date"});
    add_pictures(d, r);
    document_add(d, (Block){BLOCK_TABLE, "Events",
                            .sheet = document_keep(d, sheet_of_run_events(r->events, false))});
    return d;
}

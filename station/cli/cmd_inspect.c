#include "db/store/suppliers.h"
#include "reports/records/json.h"
#include "reports/text/format.h"
#include "station/cli/lots/lots.h"
#include "station/cli/print.h"
#include "station/cli/prompt.h"
#include "station/lot/inspection.h"
#include "station/lot/status.h"
#include "station/sampling/draw.h"
#include "station/sampling/judge.h"
#include "station/sim/sim_rig.h"
#include "station/unit/range_check.h"
#include "station/unit/readiness.h"

#include <stdio.h>
#include <string.h>

/* The simulated operator gives up after this many tries at one unit. */
#define SIM_TRIES 3

typedef struct {
    Inspection inspection;
    char **sim_units; /* "K:FAULT" */
    const char *operator_name;
    uint32_t retest; /* the one sample to test again, or 0 */
    bool json, stop_early, plan_only, strict;
    bool was_closed;
    uint32_t tested_now; /* attempts */
    const char *warning;
    SocketCheck socket;
} Run;

/* Has the bench try every fault now, so that a slip in one does not leave a lot half done. */
static bool check_sim_units(Run *run, GError **error)
{
    const Lot *lot = &run->inspection.lot;
    for (char **unit = run->sim_units; unit && *unit; unit++) {
        const uint32_t sample = sim_fault_sample(*unit);
        if (!lot->simulated || sample < 1 || sample > draw_size(lot)) {
            g_set_error(
                error, INPUT_ERROR, 0,
                "--sim-unit needs a simulated fixture and K:FAULT, with K from 1 to %u; not '%s'",
                draw_size(lot), *unit);
            return false;
        }
        Findings seen = {0};
        if (!sim_seat_sample(&run->inspection.rig, run->inspection.lot.code, sample,
                             (const char *const *)run->sim_units, false, &seen, error))
            return false;
    }
    return !run->sim_units ||
           sim_load_module(&run->inspection.rig, 1, (const char *const[]){"empty", NULL}, error);
}

static PromptAnswer seat_unit(Run *run, uint32_t sample, uint32_t tries, Findings *seen,
                              Operator *person, GError **error)
{
    Inspection *inspection = &run->inspection;
    Rig *rig = &inspection->rig;
    const bool may_stop = !run->retest && judge_doomed(&inspection->lot);
    if (may_stop && run->stop_early)
        return PROMPT_STOP;
    if (!inspection->lot.simulated) {
        const PromptAnswer answer = socket_check_is_due(&run->socket, sample)
                                        ? prompt_after_silence(&run->socket, rig, may_stop, person)
                                        : PROMPT_LOADED;
        if (answer != PROMPT_LOADED || sequence_declares_dead(person))
            return answer;
        return prompt_load(&rig->part, sample, inspection_place(inspection, sample), may_stop,
                           seen);
    }
    const bool seated =
        tries < SIM_TRIES &&
        sim_seat_sample(&inspection->rig, inspection->lot.code, sample,
                        (const char *const *)run->sim_units, tries > 0, seen, error);
    return seated ? PROMPT_LOADED : PROMPT_QUIT;
}

static void announce(const Run *run, const Unit *unit, bool was_doomed)
{
    const Lot *lot = &run->inspection.lot;
    if (run->json)
        cli_print_json(json_of_unit(unit));
    else
        print_unit_line(unit);
    if (!was_doomed && judge_doomed(lot) && lot->status == LOT_OPEN)
        fprintf(run->json ? stderr : stdout,
                "Rejection is certain after sample %u, whatever the others give.\n", unit->sample);
    fflush(stdout);
}

/* Each warning is given once. */
static bool check_readiness(Run *run, GError **error)
{
    const char *warning = NULL;
    if (!readiness_check(&run->inspection.rig, run->inspection.store, &warning, error))
        return false;
    if (warning && warning != run->warning)
        cli_error(CLI_OK, "%s", warning);
    run->warning = warning;
    return true;
}

/* Stops with the lot open when the operator does. run->retest is 0 once that has its verdict. */
static bool test_units(Run *run, GError **error)
{
    Inspection *inspection = &run->inspection;
    for (uint32_t tries = 0; run->retest || inspection->lot.status == LOT_OPEN;) {
        const uint32_t sample = run->retest ? run->retest : inspection->lot.tested + 1;
        const bool doomed = judge_doomed(&inspection->lot);
        Findings seen = {0};
        Operator person = {.name = run->operator_name,
                           .seen = &seen,
                           .judge_picture = inspection->lot.simulated ? NULL : prompt_picture,
                           .user = &inspection->rig.part};
        if (tries == 0 &&
            !(check_readiness(run, error) && socket_check_resume(&run->socket, inspection->store,
                                                                 &inspection->lot, sample, error)))
            return false;
        const PromptAnswer answer = seat_unit(run, sample, tries, &seen, &person, error);
        if (answer != PROMPT_LOADED)
            return answer == PROMPT_STOP ? inspection_stop(inspection, run->operator_name, error)
                                         : *error == NULL;
        g_auto(Unit) unit = {0};
        if (!inspection_test(inspection, sample, &person, &unit, error))
            return false;
        run->tested_now++;
        socket_check_follow(&run->socket, &unit);
        announce(run, &unit, doomed);
        tries = unit.verdict == VERDICT_RETEST ? tries + 1 : 0;
        if (run->retest && tries == 0) {
            run->retest = 0;
            break;
        }
    }
    return true;
}

static void warn_of_other_part_file(const Inspection *inspection)
{
    Part present;
    if (part_find(inspection->lot.part, &present, NULL) &&
        present.text != inspection->rig.part.text)
        cli_error(
            CLI_OK,
            "the part file of %s has changed; lot %s is judged by the one that it started with",
            present.name, inspection->lot.code);
}

/* A lot that is taken as the maker's does not get the severity of a supplier with a like name. */
static void warn_of_near_suppliers(const Inspection *inspection, const LotRequest *request)
{
    const Lot *lot = &inspection->lot;
    if (request->supplier || lot->delivery ||
        strcmp(lot->supplier, inspection->rig.part.maker) != 0)
        return;
    g_auto(GStrv) near = suppliers_near(inspection->store, lot->supplier, NULL);
    for (size_t i = 0; near && near[i]; i++) {
        if (strcmp(near[i], lot->supplier) != 0)
            cli_error(CLI_OK,
                      "lot %s is taken as from the part's maker '%s', so the history of '%s' does "
                      "not set its severity. If they are one company, give --supplier, or have QA "
                      "run 'oledqc suppliers merge'",
                      lot->code, lot->supplier, near[i]);
    }
}

static bool warn_of_undecided(const Inspection *inspection, GError **error)
{
    Lot earlier;
    if (!store_find_undecided(inspection->store, &inspection->lot, &earlier, error))
        return false;
    if (earlier.id) {
        g_autofree char *words = format_undecided(&earlier);
        cli_error(CLI_OK, "%s", words);
    }
    return true;
}

static bool carry_out(Run *run, GError **error)
{
    Inspection *inspection = &run->inspection;
    const Lot *lot = &inspection->lot;
    run->was_closed = *lot->closed != '\0' && lot->status != LOT_OPEN;
    if (lot->cancelled)
        return !run->retest || lot_require_not_cancelled(lot, error);
    if (run->retest > lot->tested)
        return input_error(error, "--retest takes a sample that has a verdict, and lot %s has %u",
                           lot->code, lot->tested);
    if (lot->status == LOT_OPEN && lot_is_repacked(inspection->store, lot))
        cli_error(CLI_OK, LOT_REPACKED_NOTE);
    const bool testing =
        !run->plan_only &&
        (run->retest || (lot->status == LOT_OPEN && !(run->stop_early && judge_doomed(lot))));
    if (testing)
        warn_of_other_part_file(inspection);
    return check_sim_units(run, error) &&
           (!testing || controls_open(&inspection->rig.settings.wiring, NULL, NULL,
                                      &inspection->rig.controls, error)) &&
           (!testing ||
            (rig_open(&inspection->rig, error) && range_check_adapter(&inspection->rig, error))) &&
           inspection_begin(inspection, error) && (run->plan_only || test_units(run, error));
}

static void print_nothing_tested(const Lot *lot, bool as_json)
{
    fflush(stdout);
    fprintf(as_json ? stderr : stdout,
            "Nothing was tested now: this delivery was judged on %.10s. If the goods at hand are "
            "another delivery, give --new-delivery.\n",
            lot->closed);
}

/* Scripts that have no camera expect 0 for an accepted lot, so a check not made needs --strict. */
static CliStatus status_of_lot(const Lot *lot, bool strict)
{
    if (lot_standing(lot) == STANDING_REJECTED)
        return CLI_FAIL;
    if (lot->holds == 0 || (lot->holds == 1U << HOLD_NOT_CHECKED && !strict))
        return CLI_OK;
    fflush(stdout);
    return cli_error(CLI_NO_VERDICT, "lot %s is ON HOLD, and may not be used until QA releases it",
                     lot->code);
}

static CliStatus inspect(Run *run, const Settings *settings, const LotRequest *request)
{
    g_autoptr(GError) error = NULL;
    g_auto(Report) report = {0};
    Inspection *inspection = &run->inspection;
    const Lot *lot = &inspection->lot;
    if (!record_check_text("operator", run->operator_name, RECORD_TEXT, &error) ||
        !inspection_prepare(inspection, settings, request, &error))
        return cli_fail(error);
    warn_of_near_suppliers(inspection, request);
    if (!warn_of_undecided(inspection, &error) || !carry_out(run, &error) ||
        !report_load(inspection->store,
                     &(Filter){.delivery = lot->delivery, .submission = lot->submission}, false,
                     &report, &error))
        return cli_fail(error);
    if (run->json) {
        json_t *json = json_of_report(&report);
        json_object_set_new(json, "tested_now", json_integer(run->tested_now));
        cli_print_json(json);
    } else {
        print_report(&report);
    }
    if (run->was_closed && !run->tested_now && !lot->cancelled)
        print_nothing_tested(lot, run->json);
    if (lot->cancelled)
        return cli_error(CLI_NO_VERDICT,
                         "lot %s is cancelled, and nothing was tested now; give its "
                         "part and quantity to start it afresh",
                         lot->code);
    if (run->retest)
        return cli_error(CLI_NO_VERDICT, "the retest of sample %u has no verdict", run->retest);
    if (report.lot.status == LOT_OPEN)
        return cli_error(CLI_NO_VERDICT,
                         "the lot is open at sample %u; 'oledqc inspect --lot' resumes it",
                         report.lot.tested + 1);
    return status_of_lot(&report.lot, run->strict);
}

static CliStatus run_command(int argc, char **argv)
{
    g_auto(Options) options = {0};
    g_autofree char *code = NULL, *quantity_text = NULL, *supplier = NULL, *name = NULL,
                    *retest_text = NULL, *order = NULL, *delivery_note = NULL;
    gboolean screen = FALSE, stop_early = FALSE, plan_only = FALSE, new_delivery = FALSE,
             new_supplier = FALSE, strict = FALSE;
    g_auto(GStrv) sim_units = NULL;
    const GOptionEntry own[] = {
        {"lot", 0, 0, G_OPTION_ARG_STRING, &code, "The lot's code", "LOT"},
        {"quantity", 0, 0, G_OPTION_ARG_STRING, &quantity_text, "Units in the lot", "N"},
        {"supplier", 0, 0, G_OPTION_ARG_STRING, &supplier, "By default the part's maker", "NAME"},
        lots_new_supplier_entry(&new_supplier),
        {"new-delivery", 0, 0, G_OPTION_ARG_NONE, &new_delivery,
         "Start another delivery under a lot code that is on record", NULL},
        {"order", 0, 0, G_OPTION_ARG_STRING, &order, "A new delivery's order number", "TEXT"},
        {"delivery-note", 0, 0, G_OPTION_ARG_STRING, &delivery_note,
         "The number of its delivery note", "TEXT"},
        {"strict", 0, 0, G_OPTION_ARG_NONE, &strict,
         "Exit with 3 for every hold, a check not made too", NULL},
        {"operator", 0, 0, G_OPTION_ARG_STRING, &name, "By default station.ini's, or your login",
         "NAME"},
        {"stop-early", 0, 0, G_OPTION_ARG_NONE, &stop_early, "Stop once rejection is certain",
         NULL},
        {"screen", 0, 0, G_OPTION_ARG_NONE, &screen, "Test every unit", NULL},
        {"retest", 0, 0, G_OPTION_ARG_STRING, &retest_text,
         "Test the Kth sample again, and no other", "K"},
        {"plan-only", 0, 0, G_OPTION_ARG_NONE, &plan_only,
         "Fix the plan and draw the sample; test nothing", NULL},
        {"sim-unit", 0, 0, G_OPTION_ARG_STRING_ARRAY, &sim_units, "A fault in the Kth sample",
         "K:FAULT"},
        G_OPTION_ENTRY_NULL,
    };
    uint32_t quantity = 0, retest = 0;
    if (!options_parse(&options, WITH_PART | WITH_FIXTURE | WITH_LOT, &argc, &argv, own, NULL, 0))
        return CLI_BAD_INPUT;
    if (!code && !options.delivery)
        return cli_error(CLI_BAD_INPUT, "--lot is needed");
    if (!cli_count("--quantity", quantity_text, 1, &quantity) ||
        !cli_count("--retest", retest_text, 1, &retest))
        return CLI_BAD_INPUT;
    const LotRequest request = {code,         options.part, supplier,         quantity,
                                options.bus,  screen,       options.delivery, new_delivery,
                                new_supplier, order,        delivery_note,    retest > 0};
    Run run = {.sim_units = sim_units,
               .operator_name = name ? name : settings_operator(&options.settings),
               .retest = retest,
               .json = options.json,
               .stop_early = stop_early,
               .plan_only = plan_only,
               .strict = strict};
    const CliStatus status = inspect(&run, &options.settings, &request);
    controls_close(run.inspection.rig.controls);
    inspection_end(&run.inspection);
    return status;
}

const CliCommand cli_cmd_inspect = {"Inspect a lot's sample, or resume it", run_command};

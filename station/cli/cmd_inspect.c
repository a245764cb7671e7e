/* oledqc inspect: inspects a lot's sample, or resumes it. */
#include "reports/records/json.h"
#include "station/cli/inspect/session.h"
#include "station/cli/inspect/warnings.h"
#include "station/cli/print.h"
#include "station/lot/status.h"

#include <stdio.h>

static void print_nothing_tested(const Lot *lot, bool as_json)
{
    fflush(stdout);
    fprintf(as_json ? stderr : stdout,
            "Nothing was tested now: this delivery was judged on %.10s. If the goods at hand are "
            "another delivery, give --new-delivery.\n",
            lot->closed);
}

/* Scripts on a station without a camera expect 0 for an accepted lot. So a hold that is only for a
 * check not made changes the exit status only with --strict. */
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

static CliStatus inspect(InspectSession *session, const Settings *settings,
                         const LotRequest *request, bool strict)
{
    g_autoptr(GError) error = NULL;
    g_auto(Report) report = {0};
    Inspection *inspection = &session->inspection;
    const Lot *lot = &inspection->lot;
    if (!record_check_text("operator", session->operator_name, RECORD_TEXT, &error) ||
        !inspection_prepare(inspection, settings, request, &error))
        return cli_fail(error);
    warn_of_similar_suppliers(inspection, request);
    const bool was_closed = *lot->closed && lot->status != LOT_OPEN;
    if (!warn_of_undecided_delivery(inspection, &error) || !inspect_session_run(session, &error) ||
        !report_load(inspection->store,
                     &(Filter){.delivery = lot->delivery, .submission = lot->submission}, false,
                     &report, &error))
        return cli_fail(error);
    if (session->json) {
        json_t *json = json_of_report(&report);
        json_object_set_new(json, "tested_now", json_integer(session->tested_now));
        cli_print_json(json);
    } else {
        print_report(&report);
    }
    if (was_closed && !session->tested_now && !lot->cancelled)
        print_nothing_tested(lot, session->json);
    if (lot->cancelled)
        return cli_error(CLI_NO_VERDICT,
                         "lot %s is cancelled, and nothing was tested now; give its "
                         "part and quantity to start it afresh",
                         lot->code);
    if (session->retest)
        return cli_error(CLI_NO_VERDICT, "the retest of sample %u has no verdict", session->retest);
    if (report.lot.status == LOT_OPEN)
        return cli_error(CLI_NO_VERDICT,
                         "the lot is open at sample %u; 'oledqc inspect --lot' resumes it",
                         report.lot.tested + 1);
    return status_of_lot(&report.lot, strict);
}

static CliStatus run(int argc, char **argv)
{
    g_auto(Options) options = {0};
    g_autofree char *code = NULL, *quantity_text = NULL, *supplier = NULL, *name = NULL,
                    *retest_text = NULL, *order = NULL, *delivery_note = NULL;
    gboolean screen = FALSE, stop_early = FALSE, plan_only = FALSE, new_delivery = FALSE,
             new_supplier = FALSE, strict = FALSE, side_light = FALSE;
    g_auto(GStrv) sim_units = NULL;
    const GOptionEntry entries[] = {
        OPTION_TEXT("lot", &code, "LOT", "The lot's code"),
        OPTION_TEXT("quantity", &quantity_text, "N", "The number of modules in the lot"),
        OPTION_TEXT("supplier", &supplier, "NAME", "The supplier (default: the part's maker)"),
        OPTION_NEW_SUPPLIER(&new_supplier),
        OPTION_FLAG("new-delivery", &new_delivery,
                    "Start another delivery under a lot code that is on record"),
        OPTION_TEXT("order", &order, "TEXT", "The order number of a new delivery"),
        OPTION_TEXT("delivery-note", &delivery_note, "TEXT",
                    "The number of a new delivery's delivery note"),
        OPTION_FLAG("strict", &strict,
                    "Also exit with 3 if the lot is on hold only for a check not made"),
        OPTION_TEXT("operator", &name, "NAME",
                    "The operator (default: from station.ini, or your login name)"),
        OPTION_FLAG("stop-early", &stop_early, "Stop as soon as rejection is certain"),
        OPTION_FLAG("screen", &screen, "Test every module of the lot"),
        OPTION_TEXT("retest", &retest_text, "K", "Test sample K again, and no other"),
        OPTION_FLAG("plan-only", &plan_only,
                    "Store the plan and draw the sample, but test nothing"),
        OPTION_FLAG("side-light", &side_light, "Use the side light, whatever station.ini says"),
        OPTION_LIST("sim-unit", &sim_units, "K:FAULT",
                    "Give simulated sample K a fault; may be repeated"),
        G_OPTION_ENTRY_NULL,
    };
    uint32_t quantity = 0, retest = 0;
    if (!options_parse(&options, WITH_PART | WITH_FIXTURE | WITH_LOT, &argc, &argv, entries, NULL,
                       0))
        return CLI_BAD_INPUT;
    if (!code && !options.delivery)
        return cli_error(CLI_BAD_INPUT, "--lot is needed");
    if (!cli_count("--quantity", quantity_text, 1, &quantity) ||
        !cli_count("--retest", retest_text, 1, &retest))
        return CLI_BAD_INPUT;
    const LotRequest request = {.code = code,
                                .part = options.part,
                                .supplier = supplier,
                                .quantity = quantity,
                                .bus = options.bus,
                                .screen = screen,
                                .delivery = options.delivery,
                                .new_delivery = new_delivery,
                                .new_supplier = new_supplier,
                                .order = order,
                                .delivery_note = delivery_note,
                                .retest = retest > 0};
    InspectSession session = {.sim_units = (const char *const *)sim_units,
                              .operator_name = name ? name : settings_operator(&options.settings),
                              .retest = retest,
                              .json = options.json,
                              .stop_early = stop_early,
                              .plan_only = plan_only};
    options.settings.side_light |= side_light;
    options_warn_of_new_database(&options);
    const CliStatus status = inspect(&session, &options.settings, &request, strict);
    controls_close(session.inspection.rig.controls);
    inspection_end(&session.inspection);
    return status;
}

const CliCommand cli_cmd_inspect = {
    .name = "inspect",
    .group = GROUP_INSPECTION,
    .summary = "Inspect a lot's sample, or resume it",
    .purpose = "Plans the sample of a lot, tests it unit by unit, stores every result and gives "
               "the lot its verdict. Run it again with the same --lot to resume an open lot.",
    .examples = {"oledqc inspect --part QG-2864KSWEG01 --lot L1 --quantity 150",
                 "oledqc inspect --lot L1 --retest 3"},
    .run = run,
};

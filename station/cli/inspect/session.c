#include "station/cli/inspect/session.h"

#include "reports/records/json.h"
#include "station/cli/inspect/warnings.h"
#include "station/cli/print.h"
#include "station/cli/prompt.h"
#include "station/lot/positions.h"
#include "station/lot/status.h"
#include "station/sampling/verdict.h"
#include "station/sim/sim_rig.h"
#include "station/sim/sim_units.h"
#include "station/unit/range_check.h"
#include "station/unit/readiness.h"

#include <stdio.h>

/* Returns PROMPT_QUIT with `error` set if the bench or the database fails. */
static PromptAnswer seat_unit(InspectSession *session, uint32_t sample, uint32_t retests,
                              Findings *seen, Operator *person, GError **error)
{
    Inspection *inspection = &session->inspection;
    const bool may_stop = !session->retest && lot_rejection_is_certain(&inspection->lot);
    if (may_stop && session->stop_early)
        return PROMPT_STOP;
    Suspects earlier;
    if (!inspection_read_suspects(inspection->store, &inspection->lot, sample, &earlier, error))
        return PROMPT_QUIT;
    if (!inspection->lot.simulated) {
        const PromptUnit unit = {.sample = sample,
                                 .place = inspection_place(inspection, sample),
                                 .may_stop = may_stop,
                                 .suspects = &earlier.open};
        return prompt_seat_unit(&unit, &session->socket, &inspection->rig, person, seen);
    }
    Rig *rig = &inspection->rig;
    const bool reseat = retests > 0 || earlier.open.count > 0;
    const bool doubts_socket = socket_check_is_due(&session->socket, sample) &&
                               findings_have_kind(&earlier.open, DEFECT_PIN);
    if (sim_gives_up(retests) || (doubts_socket && !sim_prove_socket(rig, &session->socket, error)))
        return PROMPT_QUIT;
    if (!sim_seat_sample(rig, inspection->lot.code, sample, session->sim_units, reseat, seen,
                         error))
        return PROMPT_QUIT;
    if (doubts_socket && !socket_check_declare_dead(&session->socket, rig, person, error))
        return PROMPT_QUIT;
    return PROMPT_LOADED;
}

static void print_attempt(const InspectSession *session, const Unit *unit,
                          bool rejection_was_certain)
{
    const Lot *lot = &session->inspection.lot;
    if (session->json)
        cli_print_json(json_of_unit(unit));
    else
        print_unit_line(unit);
    if (!rejection_was_certain && lot_rejection_is_certain(lot) && lot->status == LOT_OPEN)
        fprintf(session->json ? stderr : stdout,
                "Rejection is certain after sample %u, whatever the others give.\n", unit->sample);
    fflush(stdout);
}

/* Checks the calibration and the golden module. A warning is printed only when it changes. */
static bool check_readiness(InspectSession *session, GError **error)
{
    const char *warning = NULL;
    if (!readiness_check(&session->inspection.rig, session->inspection.store, &warning, error))
        return false;
    if (warning && warning != session->warning)
        cli_note("%s", warning);
    session->warning = warning;
    return true;
}

static Operator operator_of(InspectSession *session, const Findings *seen)
{
    Rig *rig = &session->inspection.rig;
    if (session->inspection.lot.simulated)
        return (Operator){.name = session->operator_name,
                          .seen = seen,
                          .judge_mark = sim_judge_mark,
                          .user = rig};
    return (Operator){.name = session->operator_name,
                      .seen = seen,
                      .judge_picture = prompt_picture,
                      .judge_mark = prompt_mark,
                      .user = &rig->part};
}

/* If the operator quits, this returns true and leaves the lot open. */
static bool test_units(InspectSession *session, GError **error)
{
    Inspection *inspection = &session->inspection;
    uint32_t retests = 0; /* attempts in a row that gave the present sample no verdict */
    while (session->retest || inspection->lot.status == LOT_OPEN) {
        const uint32_t sample = session->retest ? session->retest : inspection->lot.tested + 1;
        const bool rejection_was_certain = lot_rejection_is_certain(&inspection->lot);
        Findings seen = {0};
        Operator person = operator_of(session, &seen);
        if (retests == 0 && !(check_readiness(session, error) &&
                              socket_check_resume(&session->socket, inspection->store,
                                                  &inspection->lot, sample, error)))
            return false;
        const PromptAnswer answer = seat_unit(session, sample, retests, &seen, &person, error);
        if (answer == PROMPT_STOP)
            return inspection_stop(inspection, session->operator_name, error);
        if (answer == PROMPT_QUIT)
            return *error == NULL;
        g_auto(Unit) unit = {0};
        if (!inspection_test(inspection, sample, &person, &unit, error))
            return false;
        session->tested_now++;
        socket_check_follow(&session->socket, &unit);
        print_attempt(session, &unit, rejection_was_certain);
        retests = unit.verdict == VERDICT_RETEST ? retests + 1 : 0;
        if (session->retest && retests == 0) {
            session->retest = 0;
            break;
        }
    }
    return true;
}

static bool has_units_to_test(const InspectSession *session)
{
    const Lot *lot = &session->inspection.lot;
    if (session->plan_only)
        return false;
    if (session->retest)
        return true;
    if (session->stop_early && lot_rejection_is_certain(lot))
        return false;
    return lot->status == LOT_OPEN;
}

static bool open_equipment(Rig *rig, GError **error)
{
    return controls_open(&rig->settings.wiring, NULL, NULL, &rig->controls, error) &&
           rig_open(rig, error) && range_check_adapter(rig, error);
}

bool inspect_session_run(InspectSession *session, GError **error)
{
    Inspection *inspection = &session->inspection;
    const Lot *lot = &inspection->lot;
    if (lot->cancelled)
        return !session->retest || lot_require_not_cancelled(lot, error);
    if (session->retest > lot->tested)
        return input_error(error, "--retest takes a sample that has a verdict, and lot %s has %u",
                           lot->code, lot->tested);
    if (lot->status == LOT_OPEN && lot_is_repacked(inspection->store, lot))
        cli_note(LOT_REPACKED_NOTE);
    const bool testing = has_units_to_test(session);
    if (testing)
        warn_of_changed_part_file(inspection);
    if (!sim_check_lot_faults(inspection, session->sim_units, error))
        return false;
    if (testing && !open_equipment(&inspection->rig, error))
        return false;
    if (!inspection_begin(inspection, error))
        return false;
    return session->plan_only || test_units(session, error);
}

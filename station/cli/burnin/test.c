/* oledqc burnin test: gives a run's units their first or last test at a terminal. */
#include "reports/records/json.h"
#include "station/burnin/orders.h"
#include "station/cli/burnin/commands.h"
#include "station/cli/burnin/run_helpers.h"
#include "station/cli/print.h"
#include "station/cli/prompt.h"
#include "station/unit/readiness.h"

#include <math.h>
#include <stdio.h>

static CliStatus test_units(Store *store, Rig *rig, const BurninRun *run, const char *name,
                            bool as_json)
{
    const Moment moment = run->phase == PHASE_FIRST_TEST ? MOMENT_BEFORE : MOMENT_AFTER;
    g_autoptr(GError) error = NULL;
    SocketCheck socket = {0};
    for (;;) {
        Findings seen = {0};
        g_auto(Unit) tested = {0};
        store_begin(store, false);
        const uint32_t unit = run_next_untested(store, run->id, moment);
        if (!store_end(store, true, &error))
            return cli_fail(error);
        if (!unit)
            return CLI_OK;
        const char *warning = NULL;
        Suspects earlier;
        if (!readiness_check(rig, store, &warning, &error) ||
            !orders_read_suspects(store, run, moment, unit, &earlier, &error) ||
            (!socket_check_is_due(&socket, unit) &&
             !orders_resume_socket_check(&socket, store, run, moment, unit, &error)))
            return cli_fail(error);
        if (warning)
            cli_note("%s", warning);
        Operator person = {.name = name,
                           .seen = &seen,
                           .judge_picture = prompt_picture,
                           .judge_mark = prompt_mark,
                           .user = &rig->part};
        const PromptUnit asked = {.sample = unit, .suspects = &earlier.open};
        if (prompt_seat_unit(&asked, &socket, rig, &person, &seen) != PROMPT_LOADED)
            return cli_error(CLI_NO_VERDICT, "unit %u is next; run this again to go on", unit);
        if (!orders_test_unit(store, rig, run, moment, unit, &person, &tested, &error))
            return cli_fail(error);
        socket_check_follow(&socket, &tested);
        if (as_json)
            cli_print_json(json_of_unit(&tested));
        else
            print_unit_line(&tested);
        fflush(stdout);
    }
}

/* Returns whether the run needs the test fixture's luminance. It does if the profile sets a
 * luminance, or if the modules are never in a rack socket, whose own sensor would show their drift.
 * A tray run that has rounds of readings was started in sockets by an earlier release. */
static bool needs_light_calibration(const BurninRun *run, const Profile *profile)
{
    return profile_is_manual(profile) || !isnan(profile->luminance) ||
           (profile_uses_tray(profile) && run->rounds == 0);
}

static CliStatus run_test(int argc, char **argv)
{
    g_auto(Options) options = {0};
    g_autofree char *given = NULL;
    const GOptionEntry entries[] = {
        OPTION_TEXT("operator", &given, "NAME",
                    "The operator (default: from station.ini, or your login name)"),
        G_OPTION_ENTRY_NULL,
    };
    if (!options_parse(&options, WITH_FIXTURE | WITH_DATABASE, &argc, &argv, entries, "RUN", 1))
        return CLI_BAD_INPUT;
    const uint32_t id = burnin_run_number(argc, argv);
    const char *name = given ? given : settings_operator(&options.settings);
    if (!id)
        return CLI_BAD_INPUT;
    g_autoptr(GError) error = NULL;
    g_autoptr(Store) store = options_station_store(&options, &error);
    g_auto(Rig) rig = {0};
    BurninRun run;
    if (!store || !run_find(store, id, &run, &error) ||
        !record_check_text("operator", name, RECORD_TEXT, &error))
        return cli_fail(error);
    if (run.simulated || settings_simulated(&options.settings))
        return cli_error(
            CLI_BAD_INPUT,
            "this needs a real run and a real fixture; the service tests simulated units itself");
    if (run.phase != PHASE_FIRST_TEST && run.phase != PHASE_LAST_TEST)
        return cli_error(CLI_BAD_INPUT, "run %u is not waiting for tests: it is at %s", id,
                         phase_names[run.phase]);
    Part part;
    Profile profile;
    if (!profile_parse("its profile", run.profile, run.profile_text, &profile, &error) ||
        !orders_load_part(store, &run, &part, &error) ||
        !options_rig_for(&options, &part, &rig, &error) || !rig_open(&rig, &error))
        return cli_fail(error);
    if (needs_light_calibration(&run, &profile) && !rig_light_calibration(&rig, (double[3]){0}))
        return cli_error(
            CLI_NO_VERDICT,
            "%s needs the luminance of each module; calibrate the fixture with 'oledqc light'",
            run.profile);
    return test_units(store, &rig, &run, name, options.json);
}

const CliCommand burnin_test_command = {
    .name = "test",
    .summary = "Give a run's units their first or last test",
    .purpose = "Asks for each unit of a real run in turn, and tests it on the test fixture. The "
               "service tests simulated units itself.",
    .examples = {"oledqc burnin test 1"},
    .run = run_test,
};

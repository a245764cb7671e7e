/* What the operator does to a run. */
#include "reports/records/json.h"
#include "reports/records/runs.h"
#include "station/burnin/orders.h"
#include "station/cli/burnin/burnin.h"
#include "station/cli/prompt.h"
#include "station/unit/readiness.h"

#include <math.h>
#include <stdio.h>

static CliStatus give(OrderKind kind, int argc, char **argv)
{
    g_auto(Options) options = {0};
    g_autofree char *name = NULL, *note = NULL;
    g_auto(GStrv) numbers = NULL;
    const GOptionEntry
        none = G_OPTION_ENTRY_NULL,
        own[] = {{"operator", 0, 0, G_OPTION_ARG_STRING, &name, "Who says so", "NAME"},
                 {"note", 0, 0, G_OPTION_ARG_STRING, &note, "For the record", "TEXT"},
                 kind == ORDER_CONFIRM
                     ? (GOptionEntry){"damaged", 0, 0, G_OPTION_ARG_STRING_ARRAY, &numbers,
                                      "A unit that a manual step has harmed; may be repeated",
                                      "UNIT"}
                 : kind == ORDER_DROP ? (GOptionEntry){"unit", 0, 0, G_OPTION_ARG_STRING_ARRAY,
                                                       &numbers, "May be repeated", "UNIT"}
                                      : none,
                 none};
    if (!options_parse(&options, WITH_DATABASE, &argc, &argv, own, "RUN", 1))
        return CLI_BAD_INPUT;
    const uint32_t id = burnin_operand(argc, argv);
    g_autoptr(GArray) units = g_array_new(FALSE, TRUE, sizeof(uint32_t));
    for (guint i = 0; numbers && numbers[i]; i++) {
        if (!cli_count("a unit's number", numbers[i], 1,
                       &g_array_index(g_array_set_size(units, i + 1), uint32_t, i)))
            return CLI_BAD_INPUT;
    }
    if (!id || (kind == ORDER_DROP && (!numbers || !note) &&
                cli_error(CLI_BAD_INPUT, "--unit and --note are needed")))
        return CLI_BAD_INPUT;
    g_autoptr(GError) error = NULL;
    g_autoptr(Store) store = options_own_store(&options, &error);
    const Order order = {kind, name ? name : settings_operator(&options.settings), note,
                         numbers ? units : NULL, 0};
    BurninRun run;
    if (!store || !orders_give(store, id, &order, &error) || !run_find(store, id, &run, &error))
        return cli_fail(error);
    if (options.json)
        cli_print_json(json_of_run(&run));
    else
        printf("Run %u: %s is on record\n", id, order_names[kind]);
    return CLI_OK;
}

CliStatus burnin_confirm(int argc, char **argv)
{
    return give(ORDER_CONFIRM, argc, argv);
}

CliStatus burnin_pause(int argc, char **argv)
{
    return give(ORDER_PAUSE, argc, argv);
}

CliStatus burnin_resume(int argc, char **argv)
{
    return give(ORDER_RESUME, argc, argv);
}

CliStatus burnin_abort(int argc, char **argv)
{
    return give(ORDER_ABORT, argc, argv);
}

CliStatus burnin_drop(int argc, char **argv)
{
    return give(ORDER_DROP, argc, argv);
}

/* Returns false if the operator quits. */
static bool seat_unit(SocketCheck *socket, Rig *rig, uint32_t unit, Findings *seen,
                      Operator *person)
{
    if (socket_check_is_due(socket, unit) &&
        prompt_after_silence(socket, rig, false, person) != PROMPT_LOADED)
        return false;
    return sequence_declares_dead(person) ||
           prompt_load(&rig->part, unit, (Place){0}, false, seen) == PROMPT_LOADED;
}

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
        if (!store_end(store, true, &error) || !unit)
            return error ? cli_fail(error) : CLI_OK;
        const char *warning = NULL;
        if (!readiness_check(rig, store, &warning, &error) ||
            (!socket_check_is_due(&socket, unit) &&
             !orders_resume_socket_check(&socket, store, run, moment, unit, &error)))
            return cli_fail(error);
        if (warning)
            cli_error(CLI_OK, "%s", warning);
        Operator person = {
            .name = name, .seen = &seen, .judge_picture = prompt_picture, .user = &rig->part};
        if (!seat_unit(&socket, rig, unit, &seen, &person))
            return cli_error(CLI_NO_VERDICT, "unit %u is next; run this again to go on", unit);
        if (!orders_test(store, rig, run, moment, unit, &person, &tested, &error))
            return cli_fail(error);
        socket_check_follow(&socket, &tested);
        if (as_json)
            cli_print_json(json_of_unit(&tested));
        else
            print_unit_line(&tested);
        fflush(stdout);
    }
}

/* A module that is in no socket has no other light sensor to show its drift. A stored run that was
 * read in its sockets was started by an earlier release. */
static bool needs_calibration(const BurninRun *run, const Profile *profile)
{
    return profile_is_manual(profile) || !isnan(profile->luminance) ||
           (profile_uses_tray(profile) && run->rounds == 0);
}

CliStatus burnin_test(int argc, char **argv)
{
    g_auto(Options) options = {0};
    g_autofree char *given = NULL;
    const GOptionEntry own[] = {
        {"operator", 0, 0, G_OPTION_ARG_STRING, &given, "Who tests", "NAME"}, G_OPTION_ENTRY_NULL};
    if (!options_parse(&options, WITH_FIXTURE | WITH_DATABASE, &argc, &argv, own, "RUN", 1))
        return CLI_BAD_INPUT;
    const uint32_t id = burnin_operand(argc, argv);
    const char *name = given ? given : settings_operator(&options.settings);
    if (!id)
        return CLI_BAD_INPUT;
    g_autoptr(GError) error = NULL;
    g_autoptr(Store) store = options_own_store(&options, &error);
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
        !orders_part(store, &run, &part, &error) ||
        !options_rig_for(&options, &part, &rig, &error) || !rig_open(&rig, &error))
        return cli_fail(error);
    if (needs_calibration(&run, &profile) && !rig_light_calibration(&rig, (double[3]){0}))
        return cli_error(
            CLI_NO_VERDICT,
            "%s needs the luminance of each module; calibrate the fixture with 'oledqc light'",
            run.profile);
    return test_units(store, &rig, &run, name, options.json);
}

#include "station/cli/burnin/burnin.h"

static CliStatus run(int argc, char **argv)
{
    static const CliChoice choices[] = {
        {"profiles", {"The profiles for a part", burnin_profiles}},
        {"start",
         {"Order a run: now, at a time, on a schedule, or for each accepted lot", burnin_start}},
        {"list", {"The runs, with their time left", burnin_list}},
        {"show", {"One run, with its units and events", burnin_show}},
        {"rack", {"Every socket, and what is in it", burnin_rack}},
        {"test", {"Give a run's units their first or last test", burnin_test}},
        {"confirm", {"Say that what a run asks for is done", burnin_confirm}},
        {"pause", {"Switch a run's modules off, and bring them to the room", burnin_pause}},
        {"resume", {"Go on with a paused run", burnin_resume}},
        {"abort", {"End a run early", burnin_abort}},
        {"drop", {"Take out a unit that cannot be tested", burnin_drop}},
        {"schedules", {"The schedules in force, or end one", burnin_schedules}},
        {"fixtures", {"Find the rack's fixtures, or number one", burnin_fixtures}},
        {0}};
    return cli_branch(choices, argc, argv);
}

const CliCommand cli_cmd_burnin = {"Order and follow burn-in, reliability and lifetime runs", run};
